//! Gravitational lenses.
#![allow(dead_code)]

mod enclose;
mod exact;
mod masses;
mod number;
mod output;
mod polynomial;

//! Gravitational lenses.
#![allow(dead_code)]

mod exact;
mod masses;
mod output;
mod polynomial;

//! What the operating system and the processor let other code change under us. All `unsafe` code is here.
#![allow(unsafe_code)]

pub mod float_mode;
pub mod memory;
#[cfg(feature = "cli")]
pub mod signals;

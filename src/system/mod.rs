//! What only the operating system or the processor can tell or do. All `unsafe` code is here.
#![allow(unsafe_code)]

#[cfg(feature = "cli")]
pub mod clock;
#[cfg(feature = "cli")]
pub mod environment;
pub mod float_mode;
pub mod memory;
#[cfg(feature = "cli")]
pub mod signals;
pub mod stream;

//! The number types that every formula is generic over.
//!
//! A [`Lane`] is one real number per row: a SIMD vector, a plain float, or a float with a wide
//! exponent. Formulas never branch on a value; they select, so a row's result cannot depend on its
//! neighbours. Code that runs on vectors must be `#[inline(always)]` and free of closures, or it is
//! compiled without the instruction set that [`vectorise!`] chose.
//!
//! The operations themselves are inlined only in an optimised build. Any other would keep each one's temporaries in
//! its caller's frame, and overflow a thread's stack.

mod complex;
pub mod elementary;
pub mod isa;
mod lane;
mod planes;
mod scalar;
pub mod transpose;
mod unrolled;
mod vector;
mod wide;

pub use complex::Cx;
pub use isa::Isa;
pub(crate) use isa::{vectorise, vectorise_narrow};
pub use lane::{Lane, Mask};
pub use planes::{Plane, Planes};
pub use scalar::{Double, Single};
pub(crate) use unrolled::unrolled;
pub use vector::{BLOCK, Doubles, Singles, Vector, dekkers_error};
pub use wide::Wide;

//! The images and magnification of a point source behind one, two or three point masses, proved.
//!
//! Points of the sky are complex numbers. An image z of the source y solves y = z − Σ m / conj(z − a), over the
//! masses m at positions a. So lengths are in Einstein radii of a mass of 1.
//!
//! For exactly the f64 numbers given, the number of images is proved. So is each magnification, and their total, to a
//! relative 1e-8 unless the options name another tolerance.
//!
//! ```
//! use icosolve::{Complex64, Options, lens};
//!
//! let (positions, masses) = lens::binary(1.0, 1.0);
//! let mut total = [0.0];
//! lens::magnification(&[Complex64::ZERO], &[positions], &[masses], &Options::default(), &mut total)?;
//! assert!((total[0] - 13.0 / 3.0).abs() < 5e-8);
//! # Ok::<(), icosolve::Error>(())
//! ```

mod attempts;
mod batch;
mod bounds;
mod disc;
mod enclose;
mod exact;
mod far_field;
mod masses;
mod number;
mod output;
mod polynomial;
mod sample;
#[cfg(test)]
mod tests;
mod worker;

pub use batch::{images, magnification};
pub use masses::binary;
pub use output::Counts;

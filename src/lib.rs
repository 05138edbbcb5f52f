//! Solves large batches of quintics and proves every root.
//!
//! ```
//! use icosolve::{Options, Solver};
//!
//! let solver = Solver::new(Options::default())?;
//! // (x - 1)(x - 2)(x - 3)(x - 4)(x - 5), highest power first. Rows may also be complex.
//! let solution = solver.solve(&[[1.0, -15.0, 85.0, -225.0, 274.0, -120.0]])?;
//! for (root, exact) in solution.roots[0].iter().zip([1.0, 2.0, 3.0, 4.0, 5.0]) {
//!     assert!((root.re - exact).abs() <= 1e-12 * exact && root.im == 0.0);
//! }
//! # Ok::<(), icosolve::Error>(())
//! ```
//!
//! Quintics go through the icosahedron, and [`Solver::solve_degree`] takes every other degree from 1 to 20.
//!
//! Each row is a polynomial with exactly the f64 coefficients given. Its
//! computed roots pair off one to one with the exact roots, each within the relative tolerance, even
//! for clusters and multiple roots. For real coefficients, real roots have an imaginary part of exactly
//! zero and the others are exact conjugates. Results do not depend on the thread count or on other rows.
//! Within the tolerance, they can depend on the method, the device and the instruction set.

// The tools behind the command line are the only users of some internals.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
// Formulas index several arrays by root, and iterator closures would not be inlined into SIMD code.
#![allow(clippy::needless_range_loop)]

mod batch;
mod engine;
mod exact;
mod general;
mod gpu;
mod interval;
mod lanes;
mod proof;
mod quintic;
mod radicals;
mod system;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod formats;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
#[doc(hidden)]
pub use formats::fuzz;

pub use batch::error::{Argument, Error, RowError};
pub use batch::follow::Follower;
pub use batch::options::{Device, Method, Offload, Options, Order};
pub use batch::report::{DeviceInfo, DeviceKind, Report, Solution};
pub use batch::rows::Coefficient;
pub use engine::solver::Solver;
pub use num_complex::Complex64;
pub use radicals::{Factor, GaloisGroup, Radicals, Root, radicals};

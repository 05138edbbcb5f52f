//! Finds the roots of polynomials of degree 1 to 1,000, in large batches or one at a time, and proves every root.
//!
//! # One polynomial
//!
//! Coefficients are [`f64`] or [`Complex64`], with the highest power first.
//!
//! ```
//! // x^3 - 6x^2 + 11x - 6 = (x - 1)(x - 2)(x - 3)
//! let all = icosolve::roots(&[1.0, -6.0, 11.0, -6.0])?;
//! let inside = icosolve::real_roots(&[1.0, -6.0, 11.0, -6.0], 1.5..=2.5)?;
//! assert!(all.len() == 3 && inside.len() == 1 && (inside[0] - 2.0).abs() <= 2e-12);
//! # Ok::<(), icosolve::Error>(())
//! ```
//!
//! # Many
//!
//! Every batch goes through one function, [`Solver::run`]. It puts rows side by side in SIMD lanes, and shares a large
//! batch among all cores. Eight rows a call already get most of the lanes' gain.
//!
//! ```
//! use icosolve::{Complex64, Options, Report, Request, Solver, Wanted};
//!
//! let solver = Solver::new(Options::default().tolerance(1e-14))?;
//! // Rows lie end to end. Here they are x^2 + k.
//! let rows: Vec<f64> = (1..=1000).flat_map(|k| [1.0, 0.0, k.into()]).collect();
//! let mut roots = vec![Complex64::ZERO; 2 * 1000];
//! let mut report = Report::default();
//! solver.run(Request::new(2, &rows, Wanted::Roots(&mut roots)), &mut report)?;
//! assert!(report.invalid == 0 && (roots[7].im - 2.0).abs() <= 2e-14);
//! # Ok::<(), icosolve::Error>(())
//! ```
//!
//! | Type | Says |
//! |---|---|
//! | [`Options`] | How every row is read and solved: the order, tolerance, threads, method and device |
//! | [`Request`] | Which rows, real or complex, and of what degree |
//! | [`Wanted`] | All roots, real ones between two ends, discs for rounded coefficients or counts, and where they go |
//! | [`Report`] | How the rows were solved, and which had no answer |
//!
//! The solver's other methods are shorthands for that call.
//!
//! Beside it, [`shader`] exports the solver as WGSL, [`lens`] gives the magnifications of gravitational lenses,
//! [`Follower`] orders roots along a sweep, and [`radicals()`] gives exact formulas.
//!
//! # What is proved
//!
//! Each row is a polynomial with exactly the f64 coefficients given. Its computed roots pair off one to one with the
//! exact roots, each within the relative tolerance, even for clusters and multiple roots. For real coefficients, real
//! roots have an imaginary part of exactly zero and the others are exact conjugates. Results do not depend on the
//! threads, the size of the call or other rows. Within the tolerance, they can depend on the method, the device and
//! the instruction set.
//!
//! Only [`Wanted::Discs`] allows for coefficients that were rounded before they came here: rounding can split a double
//! root into a pair that is not real. Multiple roots need exact arithmetic, which is twenty times slower or more.
//!
//! # What can go wrong
//!
//! In a batch, a row without an answer gives NaN and a [`RowError`] in the [`Report`], and affects no other. A call as
//! a whole fails with an [`Error`], whose [`argument`](Error::argument) says what to change. A GPU that fails is no
//! error: the CPU finishes, and the report says so.

// The tools behind the command line are the only users of some internals.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
// Formulas index several arrays by root, and iterator closures would not be inlined into SIMD code.
#![allow(clippy::needless_range_loop)]

mod batch;
mod engine;
mod exact;
mod expression;
mod general;
mod gpu;
mod high_degree;
mod interval;
mod lanes;
pub mod lens;
mod low_degree;
mod proof;
mod quintic;
mod radicals;
mod series;
mod system;
mod uncertainty;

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
pub use batch::options::{Basis, Boundary, Device, Method, Offload, Options, Order};
pub use batch::report::{DeviceInfo, DeviceKind, Report, Rescue, Solution};
pub use batch::rows::Coefficient;
pub use engine::module::shader;
pub use engine::one_row::{IntoIter, Roots, real_roots, roots};
pub use engine::request::{Request, Wanted};
#[doc(hidden)]
pub use engine::short_path;
pub use engine::solver::Solver;
#[doc(hidden)]
pub use exact::roots::roots_of_any_size;
pub use gpu::list_adapters as adapters;
pub use num_complex::Complex64;
pub use radicals::{Factor, GaloisGroup, Radicals, Root, radicals};

//! The solver as WGSL for users' own shaders.

use super::offload::assemble::{Precision, budget_log, solver_shader};
use super::plan::Plan;
use crate::batch::error::{Argument, Error};
use crate::batch::options::{MAX_BLOCK_DEGREE, Options};
use crate::gpu::wgsl;

const TOLERANCE: f64 = 1e-6;

/// A self-contained WGSL module that solves one polynomial of this degree in f32, with proof to a relative 1e-6.
///
/// Put it before a compute or fragment shader of your own. It has no bindings, and all its names begin with
/// `icosolve` in some case. Its opening comment describes its two functions.
///
/// ```
/// let mine = "fn hits(row: array<f32, 4>) -> u32 { return icosolve_real_roots(row, 0, 1).count; }";
/// let source = icosolve::shader(3)? + mine;
/// # assert!(source.contains("fn icosolve_real_roots("));
/// # Ok::<(), icosolve::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidOption`] for a degree that is not from 1 to 20.
pub fn shader(degree: usize) -> Result<String, Error> {
    if !(1..=MAX_BLOCK_DEGREE).contains(&degree) {
        let limit = format!("a shader takes from 1 to the limit of {MAX_BLOCK_DEGREE}, and the CPU must do the rest");
        return Err(Argument::Degree.invalid(format!("is {degree}; {limit}")).into_released());
    }
    // Holds back the rounding of a point to f32, and the step from its modulus to the root's.
    let depth = budget_log(0.99 * TOLERANCE - f64::from(f32::EPSILON) / 2.0).unsigned_abs() as usize;
    let entry = [wgsl!("interval/search"), wgsl!("engine/module")];
    let kernel = Plan::new(&Options::default(), degree).route().kernel_shader();
    let code = solver_shader(degree, Precision::Single, kernel, &[("BUDGET_DEPTH", depth)], &entry);
    let version = env!("CARGO_PKG_VERSION");
    let terms = degree + 1;
    Ok(format!(
        "// icosolve {version}: the roots of a polynomial of degree {degree}, given with its highest power first. MIT OR Apache-2.0.
//
//   icosolve_real_roots(coefficients: array<f32, {terms}>, low: f32, high: f32) -> IcosolveRealRoots
//   icosolve_roots(coefficients: array<vec2<f32>, {terms}>) -> IcosolveRoots
//
// Each result has .count roots at the front of .roots, in order, and the largest f32 in the other places. If .proved
// is true they are all the roots, each within a relative 1e-6, for exactly these coefficients. If not, they are a guess.

{}",
        code.as_module("icosolve")
    ))
}

//! Puts together the shader files that take a row to its proved roots.

use crate::batch::route::KernelShader;
use crate::gpu::{Shader, wgsl};

/// Lemma 5.2: the bits after the point in a logarithm. The shader's constants for their rounding assume this many.
const OCTAVE_BITS: usize = 8;
/// The steps of a logarithm for a factor of two.
pub const OCTAVE: f64 = (1 << OCTAVE_BITS) as f64;
/// Lemma 5.4: each gap must exceed its point's correction this many times the degree.
pub const GAP_TO_CORRECTION: usize = 17;

/// The format of the coefficients and of the roots.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Single,
    Double,
}

/// At most the logarithm of a relative error, in the shader's steps.
pub fn budget_log(budget: f64) -> i32 {
    (budget.log2() * OCTAVE).floor() as i32 - 1
}

/// The proof in integers and a route to its points, with an `entry` that supplies `degree`. Without a kernel, the
/// route is Aberth's iteration.
pub fn solver_shader(
    degree: usize,
    precision: Precision,
    kernel: Option<KernelShader>,
    constants: &[(&str, usize)],
    entry: &[&str],
) -> Shader {
    // Bernstein coefficients lose up to two bits for each degree.
    let words = if precision == Precision::Single && degree <= 8 { 2 } else { 3 };
    let log_above = |count: usize| ((count as f64).log2() * OCTAVE) as usize + 1;
    let (format, factor_limbs) = match precision {
        Precision::Single => (wgsl!("proof/singles"), 2),
        Precision::Double => (wgsl!("proof/doubles"), 4),
    };
    let own = [
        ("DEGREE", degree),
        ("PAIRS", (degree / 2).max(1)),
        ("ROOTS", kernel.map_or(0, |kernel| kernel.roots)),
        ("WORDS", words),
        ("LIMBS", 2 * words),
        ("FACTOR_LIMBS", factor_limbs),
        ("OCTAVE_BITS", OCTAVE_BITS),
        ("TERMS_LOG", log_above(degree + 1)),
        ("CROWDING", log_above(GAP_TO_CORRECTION * degree)),
    ];
    let proof = [wgsl!("proof/fixed"), wgsl!("proof/size"), wgsl!("proof/evaluate"), wgsl!("proof/enclose")];
    let route = kernel.map_or(vec![wgsl!("general/route")], |kernel| [kernel.files, &kernel.route_files].concat());
    let results = [wgsl!("proof/arrange"), wgsl!("proof/loops"), format];
    let files = [&proof[..], &results, &[wgsl!("general/aberth")], &route, entry];
    Shader::new(&[constants, &own].concat(), &files.concat())
}

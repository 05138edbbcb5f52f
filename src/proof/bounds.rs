//! The bounds on rounding errors in complex arithmetic, for a row of a given degree.
//!
//! Those for a value are shares of M, the sum of the moduli of the terms.

use super::budget::ROUNDOFF;

/// The error of a value by Horner's rule. Lemma 1.2.
#[inline(always)]
pub fn horner(degree: usize) -> f64 {
    3.6 * degree as f64 * ROUNDOFF
}

/// The error of a compensated value, apart from its last rounding. Lemma 1.3.
#[inline(always)]
pub fn compensated_horner(degree: usize) -> f64 {
    (18 * degree * (degree + 1)) as f64 * ROUNDOFF * ROUNDOFF
}

/// What computing a Weierstrass correction from a value adds, as a share of the correction. Lemma 1.4 and Lemma 2.3.
#[inline(always)]
pub fn correction(degree: usize) -> f64 {
    13.0 * degree as f64 * ROUNDOFF
}

/// The error of a value by Horner's rule at a point that may be a rounded reciprocal. Lemma 2.1.
#[inline(always)]
pub fn horner_at_reciprocal(degree: usize) -> f64 {
    8.0 * degree as f64 * ROUNDOFF
}

/// The same for a compensated value, apart from its last rounding. Lemma 2.2.
#[inline(always)]
pub fn compensated_horner_at_reciprocal(degree: usize) -> f64 {
    let n = degree as f64;
    60.0 * n * (n + 2.0) * ROUNDOFF * ROUNDOFF
}

/// The error of a step of Clenshaw's recurrence, as a share of the moduli of its three terms. Lemma 9.3.
pub const CLENSHAW_STEP: f64 = 7.0 * ROUNDOFF;

/// In the compensated recurrence, those moduli count with this weight beside the ones of what was lost. Lemma 9.4.
pub const CLENSHAW_LOSS: f64 = 11.0 * ROUNDOFF;

/// The error of a value in Bernstein's basis. Lemma 9.5.
#[inline(always)]
pub fn bernstein(degree: usize) -> f64 {
    14.0 * degree as f64 * ROUNDOFF
}

/// The same for a compensated value, apart from its last rounding. Lemma 9.5.
#[inline(always)]
pub fn compensated_bernstein(degree: usize) -> f64 {
    let n = degree as f64;
    140.0 * n * (n + 2.0) * ROUNDOFF * ROUNDOFF
}

/// The error of the leading coefficient of a row in Bernstein's basis, apart from its last rounding. Lemma 9.6.
pub fn alternating_sum(degree: usize) -> f64 {
    (2 * (degree + 2) * (degree + 2)) as f64 * ROUNDOFF * ROUNDOFF
}

/// The error of a compensated value at a reciprocal, as shares of the running sums of Horner's values and of what they
/// lost. Lemma 2.5.
pub const RUNNING_SUM_ERROR: f64 = 190.0 * ROUNDOFF * ROUNDOFF;
pub const RUNNING_LOST_ERROR: f64 = 8.0 * ROUNDOFF;

//! How much of the tolerance an enclosure may use.

/// The unit roundoff of f64.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// The relative error that an enclosure may have, so that the printed root meets the tolerance.
#[derive(Clone, Copy)]
pub struct Budget(pub f64);

/// If rounding alone takes this share of the budget, better points will not help. No proof rests on it.
pub const MOST_FOR_ROUNDING: f64 = 0.99;

impl Budget {
    /// Holds back the last rounding, the printing, and the step from the computed to the exact modulus. Lemma 1.5.
    pub fn for_tolerance(tolerance: f64) -> Self {
        Self(0.99 * tolerance - 3.0 * ROUNDOFF)
    }
}

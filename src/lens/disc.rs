//! What the samples at a point and at its partner prove about that point: Lemmas 7.3 and 7.4 of `docs/proof/lens.md`.

use super::bounds::{DISJOINT_MARGIN, JACOBIAN_TO_ERROR, LEAST_RADIUS, MOST_RELATIVE_RADIUS, RADIUS_FACTOR};
use super::number::Number;
use super::sample::Sample;
use crate::lanes::{Cx, Lane};
use crate::proof::budget::Budget;

/// The disc about one point. It proves nothing until all the discs are known to be disjoint.
pub struct Disc<L: Lane> {
    pub holds_a_solution: L::Mask,
    /// Whether its position and magnification are within the budget, should it be an image.
    pub is_accurate: L::Mask,
    pub padded_radius: L,
    /// Signed.
    pub magnification: L,
}

impl<L: Lane> Disc<L> {
    /// The residuals are the lemma's e, at the point and at its partner. The Jacobian is its D.
    #[inline(always)]
    pub fn new<T: Number<L>>(
        sample: &Sample<T, L>,
        [residual, partner_residual]: [L; 2],
        partner_slope: L,
        jacobian: Cx<L>,
        Budget(budget): Budget,
    ) -> Self {
        let jacobian_size = jacobian.modulus_below();
        let jacobian_error = sample.jacobian_error(partner_slope);
        let magnification = jacobian_size.recip();
        let radius = disc_radius(residual, partner_residual, partner_slope, magnification);
        let relative_radius = radius * sample.nearness;

        // Lemma 7.3.
        let is_jacobian_known = jacobian_error.times(JACOBIAN_TO_ERROR).lt(jacobian_size);
        let is_clear_of_masses = relative_radius.below(MOST_RELATIVE_RADIUS);
        let is_nearly_linear = sample.remainder(radius).lt(residual);

        // Lemma 7.4.
        let allowed_change = jacobian_size.times(budget) - jacobian_error;
        Self {
            holds_a_solution: is_jacobian_known & is_clear_of_masses & is_nearly_linear,
            is_accurate: relative_radius.below(budget) & sample.jacobian_change(radius).lt(allowed_change),
            padded_radius: radius.times(DISJOINT_MARGIN),
            magnification: L::select(jacobian.re.below(0.0), -magnification, magnification),
        }
    }
}

/// The radius r of Lemma 7.3. `magnification` is at least the reciprocal of the computed Jacobian's modulus.
#[inline(always)]
pub fn disc_radius<L: Lane>(residual: L, partner_residual: L, partner_slope: L, magnification: L) -> L {
    let both_residuals = partner_slope.mul_add(residual, partner_residual);
    (both_residuals * magnification).times(RADIUS_FACTOR).plus(LEAST_RADIUS)
}

/// What Newton's method on a point and its partner adds to the point. A miss is φ at one of them, less the other.
#[inline(always)]
pub fn newton_step<L: Lane>([miss, partner_miss]: [Cx<L>; 2], partner_shear: Cx<L>, jacobian: Cx<L>) -> Cx<L> {
    (partner_miss - (partner_shear * miss).conj()) / jacobian
}

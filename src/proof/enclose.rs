//! Discs that provably hold one root each, from Weierstrass corrections.
//!
//! For distinct points x_i let W_i = p(x_i) / (a_n prod (x_i - x_j)). When every W_i is small beside
//! the gap from x_i to its nearest neighbour, one root lies very close to each x_i - W_i. So the one
//! evaluation that polishes a root also proves it.

use std::ops::Add;

use super::bounds;
use super::budget::{Budget, MOST_FOR_ROUNDING};
use super::evaluate::Residual;
use crate::lanes::{Cx, Lane, unrolled};

/// The largest sum of |W_i| / gap_i under which the discs are known to hold one root each. Lemma 1.1.
pub const MAX_CROWDING: f64 = 1.0 / 16.0;
/// The gap of a point that has no neighbour. Any serves, and a huge one never limits the proof.
pub const LONE_GAP: f64 = 1e300;

/// How far a root can be from its corrected point, as a share of the bound on its correction. Lemma 1.1.
#[inline(always)]
pub fn second_order_share<T: Copy + Add<Output = T>>(crowding: T) -> T {
    crowding + crowding
}

/// What one evaluation at each of up to `N` points tells of the roots.
pub struct Enclosure<L, const N: usize> {
    /// The corrections W_i as computed.
    pub steps: [Cx<L>; N],
    /// At most the distance from each point to the nearest other one.
    pub gaps: [L; N],
    /// How far the root can be from the corrected point, provided that the points are not crowded.
    pub radii: [L; N],
    /// How far each computed correction can be from the true one. Lemma 1.4.
    pub errors: [L; N],
    crowding: L,
    /// The reciprocals of the divisors of the W_i.
    inverses: [Cx<L>; N],
    /// The least squared modulus of the divisors of the W_i.
    pub least_squared_product: L,
}

impl<L: Lane, const N: usize> Enclosure<L, N> {
    #[inline(always)]
    pub fn new(lead: Cx<L>, residuals: &[Residual<L>], points: &[Cx<L>]) -> Self {
        let count = points.len();
        let mut products = [lead; N];
        let mut gaps = [lead.re.constant(LONE_GAP); N];
        unrolled!(for (i, j) below count, at most N => {
            let difference = points[i] - points[j];
            let gap = difference.modulus_below();
            products[i] = products[i] * difference;
            products[j] = products[j] * -difference;
            gaps[i] = if i == 0 && j == 1 { gap } else { gaps[i].min(gap) };
            gaps[j] = if i == 0 { gap } else { gaps[j].min(gap) };
        });
        let mut inverses = products;
        let mut least_squared_product = products[0].norm_sqr();
        unrolled!(for i below count, at most N => {
            inverses[i] = products[i].recip();
            least_squared_product = least_squared_product.min(products[i].norm_sqr());
        });
        Self::from_divisors(inverses, gaps, least_squared_product, &residuals[..count])
    }

    /// The enclosure from other values at the same points.
    #[inline(always)]
    pub fn with_residuals(&self, residuals: &[Residual<L>]) -> Self {
        Self::from_divisors(self.inverses, self.gaps, self.least_squared_product, residuals)
    }

    #[inline(always)]
    fn from_divisors(inverses: [Cx<L>; N], gaps: [L; N], least_squared_product: L, residuals: &[Residual<L>]) -> Self {
        let count = residuals.len();
        let mut steps = inverses;
        let mut errors = gaps;
        let mut radii = gaps;
        let mut crowding = gaps[0].constant(0.0);
        unrolled!(for i below count, at most N => {
            let inverse = inverses[i];
            steps[i] = residuals[i].value * inverse;
            let step = steps[i].taxicab();
            errors[i] = residuals[i].error.mul_add(inverse.taxicab(), step.times(bounds::correction(count)));
            radii[i] = step + errors[i];
            if count > 1 {
                crowding = crowding + radii[i] / gaps[i];
            }
        });
        unrolled!(for i below count, at most N => {
            radii[i] = radii[i].mul_add(second_order_share(crowding), errors[i]);
        });
        Self { steps, gaps, radii, errors, crowding, inverses, least_squared_product }
    }

    /// Whether each disc is known to hold one root, however wide it may be.
    #[inline(always)]
    pub fn is_uncrowded(&self) -> L::Mask {
        self.crowding.below(MAX_CROWDING)
    }

    /// Whether rounding alone takes nearly all of the budget, so that better points would not help.
    #[inline(always)]
    pub fn needs_compensation(&self, centres: &[Cx<L>], budget: Budget) -> L::Mask {
        let mut needs_compensation = !self.crowding.everywhere();
        unrolled!(for i below centres.len(), at most N => {
            let allowed = centres[i].modulus_below().times(MOST_FOR_ROUNDING * budget.0);
            needs_compensation = needs_compensation | allowed.lt(self.errors[i]);
        });
        needs_compensation
    }

    /// Whether the roots pair off with `centres`, the corrected points, each within the budget. Lemma 1.5.
    #[inline(always)]
    pub fn proves(&self, centres: &[Cx<L>], budget: Budget) -> L::Mask {
        let mut proved = self.is_uncrowded();
        unrolled!(for i below centres.len(), at most N => {
            proved = proved & self.radii[i].lt(centres[i].modulus_below().times(budget.0));
        });
        proved
    }

    /// Corrections that converge faster than W_i, above all at a close pair of roots.
    ///
    /// The roots solve 1 + sum W_j / (z - x_j) = 0. Freezing every term but its own at z = x_i gives
    /// Aberth's step. Here the nearest neighbour's term stays too, which leaves a quadratic.
    #[inline(always)]
    pub fn improved_steps(&self, points: &[Cx<L>]) -> [Cx<L>; N] {
        let count = points.len();
        let mut steps = self.steps;
        if count == 1 {
            return steps;
        }
        let mut frozen = [steps[0].constant(1.0, 0.0); N];
        let mut offsets = frozen;
        let mut neighbours = frozen;
        for i in 0..count {
            for j in i + 1..count {
                let difference = points[i] - points[j];
                let inverse = difference.recip();
                let gap = difference.modulus_below();
                for (this, other, offset, inverse) in [(i, j, difference, inverse), (j, i, -difference, -inverse)] {
                    let nearest = gap.le(self.gaps[this]);
                    frozen[this] = self.steps[other].mul_add(inverse, frozen[this]);
                    offsets[this] = Cx::select(nearest, offset, offsets[this]);
                    neighbours[this] = Cx::select(nearest, self.steps[other], neighbours[this]);
                }
            }
            let own = self.steps[i];
            let neighbour = neighbours[i];
            let scaled_offset = frozen[i].mul_add(offsets[i], -neighbour);
            let linear = scaled_offset + own + neighbour;
            let radical = (own * -4.0).mul_add(scaled_offset, linear.square()).sqrt().toward(scaled_offset);
            steps[i] = (own * offsets[i] * 2.0) / (linear + radical);
        }
        steps
    }
}

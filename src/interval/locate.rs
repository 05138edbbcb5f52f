//! Finds the one root in a piece, and proves it by opposite signs a tolerance away on either side.

use super::polynomial::{LEAST_ROOT, Polynomial};
use crate::lanes::{Mask, Vector};
use crate::proof::budget::Budget;

/// Enough for bisection alone to come close.
const MAX_STEPS: usize = 64;
/// After a relative step this small, a well-conditioned root is good to about its square.
const SETTLED: f64 = 1e-7;
const COMPENSATED_STEPS: usize = 3;

/// A piece with exactly one root strictly inside it.
#[derive(Clone, Copy)]
pub struct Bracket<L> {
    pub low: L,
    pub high: L,
    /// Positive if the polynomial rises through the root, and otherwise negative.
    pub rise: L,
}

impl<L: Vector> Bracket<L> {
    /// The value with the sign that it would have if the polynomial rose.
    #[inline(always)]
    fn upright(self, value: L) -> L {
        L::select(self.rise.below(0.0), -value, value)
    }

    /// Newton's method from `x`, with bisection in place of a step that leaves the bracket.
    #[inline(always)]
    pub fn find(self, terms: impl Polynomial<L>, x: L, wanted: L::Mask, budget: Budget) -> (L, L::Mask) {
        let Self { mut low, mut high, .. } = self;
        let zero = x.constant(0.0);
        // No relative tolerance reaches around zero, but that root is known exactly.
        let is_zero = terms.value_at_zero().abs().le(zero) & low.lt(zero) & zero.lt(high);
        let mut x = x;
        let mut moving = wanted & !is_zero;
        for _ in 0..MAX_STEPS {
            let (value, slope) = terms.value_and_slope(x);
            let step = value / slope;
            let is_left = self.upright(value).below(0.0);
            low = L::select(is_left, x, low);
            high = L::select(is_left, high, x);
            let next = x - step;
            let is_settled = step.abs().le(x.abs().times(SETTLED));
            let next = L::select(is_settled | (low.lt(next) & next.lt(high)), next, (low + high).times(0.5));
            x = L::select(moving, next, x);
            moving = moving & !is_settled;
            if !moving.any() {
                break;
            }
        }
        let x = x.max(self.low).min(self.high);
        (L::select(is_zero, zero, x), is_zero | self.encloses::<false>(terms, x, budget))
    }

    /// For a root that plain evaluation is too coarse to prove.
    #[inline(always)]
    pub fn refine(self, terms: impl Polynomial<L>, mut x: L, budget: Budget) -> (L, L::Mask) {
        for _ in 0..COMPENSATED_STEPS {
            let value = terms.compensated(x).value;
            let (_, slope) = terms.value_and_slope(x);
            x = (x - value / slope).max(self.low).min(self.high);
        }
        (x, self.encloses::<true>(terms, x, budget))
    }

    /// Whether the root is within the budget of `x`, a point of the piece. Lemma 4.8.
    #[inline(always)]
    fn encloses<const COMPENSATED: bool>(self, terms: impl Polynomial<L>, x: L, budget: Budget) -> L::Mask {
        let reach = x.abs().times(budget.0);
        let [left, right] = terms.either_side::<COMPENSATED>(x, reach);
        let is_after_left = (x - reach).le(self.low) | self.upright(left.value).lt(-left.error);
        let is_before_right = self.high.le(x + reach) | right.error.lt(self.upright(right.value));
        is_after_left & is_before_right & x.abs().above(LEAST_ROOT)
    }
}

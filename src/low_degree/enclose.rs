//! Polishes and proves the roots of a real cubic or quartic by one Weierstrass step: Lemma 8.3.
//!
//! It is the enclosure of `proof/enclose.rs` for points that are real or conjugate from the start. A real point then
//! takes only real arithmetic, and a conjugate none.

use super::pair::Pair;
use crate::lanes::{Cx, Lane};
use crate::proof::bounds;
use crate::proof::budget::{Budget, ROUNDOFF};
use crate::proof::enclose::{MAX_CROWDING, second_order_share};

/// The error of Horner's rule at a real point, over its running sum: Lemma 8.2.
const REAL_HORNER_ERROR: f64 = 2.1 * ROUNDOFF;
/// The same at a complex point.
const COMPLEX_HORNER_ERROR: f64 = 4.7 * ROUNDOFF;
/// The points must lie within this of zero, and its reciprocal apart.
const LARGEST_POINT: f64 = 1e20;
/// The leading coefficient must lie within this factor of 1.
const LARGEST_LEAD: f64 = 1e70;
/// Within those limits, more than underflow can take from a correction.
const UNDERFLOW_ERROR: f64 = 1e-60;

/// The polynomial's value at `x`, and a bound on its error but for underflow.
#[inline(always)]
pub fn real_value<L: Lane>(terms: &[L], x: L) -> (L, L) {
    let mut value = terms[0];
    let mut running_sum = value.abs();
    for &term in &terms[1..] {
        value = value.mul_add(x, term);
        running_sum = running_sum.mul_add(x.abs(), value.abs());
    }
    (value, running_sum.times(REAL_HORNER_ERROR))
}

/// The same at a pair's upper point.
#[inline(always)]
pub fn upper_value<L: Lane>(terms: &[L], pair: Pair<L>) -> (Cx<L>, L) {
    let z = pair.upper();
    let modulus = z.modulus_above();
    let mut value = Cx::new(terms[0].mul_add(z.re, terms[1]), terms[0] * z.im);
    let mut running_sum = terms[0].abs().mul_add(modulus, value.taxicab());
    for &term in &terms[2..] {
        let re = (-value.im).mul_add(z.im, value.re.mul_add(z.re, term));
        value = Cx::new(re, value.im.mul_add(z.re, value.re * z.im));
        running_sum = running_sum.mul_add(modulus, value.taxicab());
    }
    let factor = L::select(pair.is_real, modulus.constant(REAL_HORNER_ERROR), modulus.constant(COMPLEX_HORNER_ERROR));
    (value, running_sum * factor)
}

/// What is known of one point's correction W.
#[derive(Clone, Copy)]
struct Correction<L> {
    /// At least the error of the computed W.
    error: L,
    /// At least |W|.
    size: L,
    /// At most the modulus of the corrected point.
    modulus: L,
}

impl<L: Lane> Correction<L> {
    /// From bounds on the computed W and on what the error of the polynomial's value adds to it.
    #[inline(always)]
    fn new(degree: usize, step: L, from_value: L, modulus: L) -> Self {
        let error = step.mul_add(step.constant(bounds::correction(degree)), from_value.plus(UNDERFLOW_ERROR));
        Self { error, size: step + error, modulus }
    }

    #[inline(always)]
    fn is_within(self, second_order: L, budget: Budget) -> L::Mask {
        self.size.mul_add(second_order, self.error).lt(self.modulus.times(budget.0))
    }
}

/// A real point, corrected. `divisor` is the leading coefficient times its differences from the other points.
#[inline(always)]
fn correct_real<L: Lane>(terms: &[L], x: L, divisor: L) -> (L, Correction<L>) {
    let (value, error) = real_value(terms, x);
    let inverse = divisor.recip();
    let step = value * inverse;
    let corrected = x - step;
    (corrected, Correction::new(terms.len() - 1, step.abs(), error * inverse.abs(), corrected.abs()))
}

/// A pair, corrected. `at_low` and `at_upper` are the products of each point's differences from those outside the pair.
#[inline(always)]
fn correct_pair<L: Lane>(terms: &[L], pair: Pair<L>, at_low: L, at_upper: Cx<L>) -> (Pair<L>, [Correction<L>; 2]) {
    let Pair { is_real, .. } = pair;
    let scaled_gap = terms[0] * pair.gap();
    // The upper point less the lower is the gap, or i times it.
    let divisor = Cx::select(is_real, at_upper, at_upper.times_i()).scale(scaled_gap);
    let (value, error) = upper_value(terms, pair);
    let inverse = divisor.recip();
    let step = value * inverse;
    let upper = pair.upper() - step;
    let of_upper = Correction::new(terms.len() - 1, step.taxicab(), error * inverse.taxicab(), upper.modulus_below());

    // The correction of a conjugate is the conjugate of the other's.
    let (low, of_low) = correct_real(terms, pair.low, -scaled_gap * at_low);
    let of_lower = Correction {
        error: L::select(is_real, of_low.error, of_upper.error),
        size: L::select(is_real, of_low.size, of_upper.size),
        modulus: L::select(is_real, of_low.modulus, of_upper.modulus),
    };
    // That of a real point is real, so its computed imaginary part is only rounding.
    let height = L::select(is_real, pair.height, upper.im);
    let corrected = Pair { low: L::select(is_real, low, upper.re), high: upper.re, height, is_real };
    (corrected, [of_lower, of_upper])
}

/// What all of a row's points have in common.
struct Separation<L: Lane> {
    /// The share of its correction by which a corrected point can miss its root.
    second_order: L,
    /// Whether each point has a root of its own near it, which is real if the point is.
    holds: L::Mask,
}

impl<L: Lane> Separation<L> {
    /// From the sum of the corrections' sizes, at most the least gap, and at least the largest part of any point.
    #[inline(always)]
    fn new(lead: L, sizes: L, gap: L, reach: L) -> Self {
        let crowding = sizes / gap;
        let points_are_in_range = gap.above(1.0 / LARGEST_POINT) & reach.below(LARGEST_POINT);
        let lead_is_in_range = lead.abs().above(1.0 / LARGEST_LEAD) & lead.abs().below(LARGEST_LEAD);
        let holds = crowding.below(MAX_CROWDING) & points_are_in_range & lead_is_in_range;
        Self { second_order: second_order_share(crowding), holds }
    }

    /// With `ONLY_REAL`, conjugates need not meet the budget.
    #[inline(always)]
    fn proves<const ONLY_REAL: bool>(&self, pair: Pair<L>, both: [Correction<L>; 2], budget: Budget) -> L::Mask {
        let is_within = both[0].is_within(self.second_order, budget) & both[1].is_within(self.second_order, budget);
        if ONLY_REAL { is_within | !pair.is_real } else { is_within }
    }
}

#[inline(always)]
fn reach<L: Lane>(pair: Pair<L>) -> L {
    pair.high.max(-pair.low).max(pair.height)
}

/// The corrected points of a cubic, and whether they are proved.
#[inline(always)]
pub fn cubic<L: Lane, const ONLY_REAL: bool>(
    terms: &[L],
    x: L,
    pair: Pair<L>,
    budget: Budget,
) -> (L, Pair<L>, L::Mask) {
    let (root, of_root) = correct_real(terms, x, terms[0] * pair.product_at(x));
    let (others, of_others) = correct_pair(terms, pair, pair.low - x, Cx::new(pair.high - x, pair.height));

    let sizes = of_root.size + (of_others[0].size + of_others[1].size);
    let gap = pair.gap().min(pair.offset_from(x).max(pair.height));
    let separation = Separation::new(terms[0], sizes, gap, reach(pair).max(x.abs()));
    let root_is_within = of_root.is_within(separation.second_order, budget);
    (root, others, separation.holds & root_is_within & separation.proves::<ONLY_REAL>(pair, of_others, budget))
}

/// The corrected points of a quartic, and whether they are proved.
#[inline(always)]
pub fn quartic<L: Lane, const ONLY_REAL: bool>(
    terms: &[L],
    [one, two]: [Pair<L>; 2],
    budget: Budget,
) -> ([Pair<L>; 2], L::Mask) {
    let at_first = (one.upper() - two.upper()) * (one.upper() - two.lower());
    let at_second = (two.upper() - one.upper()) * (two.upper() - one.lower());
    let (first, of_first) = correct_pair(terms, one, two.product_at(one.low), at_first);
    let (second, of_second) = correct_pair(terms, two, one.product_at(two.low), at_second);

    let sizes = (of_first[0].size + of_first[1].size) + (of_second[0].size + of_second[1].size);
    let between = two.offset_from(one.low).min(two.offset_from(one.high)).max((one.height - two.height).abs());
    let gap = one.gap().min(two.gap()).min(between);
    let separation = Separation::new(terms[0], sizes, gap, reach(one).max(reach(two)));
    let first_is_within = separation.proves::<ONLY_REAL>(one, of_first, budget);
    let second_is_within = separation.proves::<ONLY_REAL>(two, of_second, budget);
    ([first, second], separation.holds & first_is_within & second_is_within)
}

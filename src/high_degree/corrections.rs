//! The Weierstrass corrections of a row's points, with their error bounds.
//!
//! `docs/proof/high-degree.md` has the argument.

use super::row::{Argument, Column, Points, Row};
use crate::lanes::{Cx, Lane, Vector};
use crate::proof::bounds;
use crate::proof::budget::{Budget, MOST_FOR_ROUNDING};
use crate::proof::enclose::{LONE_GAP, MAX_CROWDING, second_order_share};
use crate::proof::evaluate::{Residual, sum_of_products};

/// Points and gaps within these keep a product of four differences in range. Lemma 2.4.
const POINTS: std::ops::Range<f64> = 1e-30..1e30;
const LEAST_GAP: f64 = 1e-45;
/// More than any correction loses to underflow. Lemma 2.4.
const LEAST_ERROR: f64 = 1e-200;

#[derive(Default)]
pub struct Corrections {
    /// Each W as computed, within its entry in `errors`.
    pub steps: Points,
    pub errors: Column,
    /// At most the distance to the nearest other point.
    pub gaps: Column,
}

pub enum Verdict {
    Proved,
    /// The discs hold one root each, but the points must be better.
    Rough,
    /// Rounding alone takes the budget, or the discs overlap.
    Unclear,
}

/// A number times 2^exponent, for products that would leave the range.
#[derive(Clone, Copy)]
struct Rescaled<L> {
    value: Cx<L>,
    exponent: L,
}

impl<L: Lane> Rescaled<L> {
    /// The same number, with a value near 1.
    #[inline(always)]
    fn new(value: Cx<L>, exponent: L) -> Self {
        let own = value.modulus_below().exponent();
        Self { value: value.scale((-own).power_of_two()), exponent: exponent + own }
    }

    #[inline(always)]
    fn power(base: Cx<L>, power: usize) -> Self {
        let mut result = Self::new(base, base.re.constant(0.0));
        for bit in (0..power.ilog2()).rev() {
            let square = result.value * result.value;
            let next = if power >> bit & 1 == 1 { square * base } else { square };
            result = Self::new(next, result.exponent.times(2.0));
        }
        result
    }
}

/// p(x), or p(x)/x^n outside the unit circle.
#[inline(always)]
pub fn value<L: Vector, const COMPENSATED: bool>(row: &Row, x: Cx<L>, at: Argument<L>) -> Residual<L> {
    let degree = row.degree;
    let y = at.value;
    let zero = x.constant(0.0, 0.0);
    let (mut value, mut size) = at.pick(&row.terms[0], &row.terms[degree]);
    let mut lost = zero;
    let (excess, lost_excess) = exact_step(x, y, x.constant(-1.0, 0.0));
    // What rounding took from 1/x.
    let tail = Cx::select(at.is_outside, -y * (excess + lost_excess), zero);
    for (forward, backward) in row.terms[1..].iter().zip(row.terms[..degree].iter().rev()) {
        let (term, term_size) = at.pick(forward, backward);
        size = size.mul_add(at.modulus, term_size);
        if COMPENSATED {
            let (next, lost_now) = exact_step(value, y, term);
            lost = lost.mul_add(y, value.mul_add(tail, lost_now));
            value = next;
        } else {
            value = value.mul_add(y, term);
        }
    }
    let share = if COMPENSATED {
        bounds::compensated_horner_at_reciprocal(degree)
    } else {
        bounds::horner_at_reciprocal(degree)
    };
    Residual { value: value + lost, error: size.times(share) }
}

/// a b + c as rounded, and what the rounding lost.
#[inline(always)]
fn exact_step<L: Vector>(a: Cx<L>, b: Cx<L>, c: Cx<L>) -> (Cx<L>, Cx<L>) {
    let re = sum_of_products(a.re, b.re, -a.im, b.im, c.re);
    let im = sum_of_products(a.re, b.im, a.im, b.re, c.im);
    (Cx::new(re.0, im.0), Cx::new(re.1, im.1))
}

impl Corrections {
    #[inline(always)]
    pub fn compute<L: Vector<Element = f64>, const COMPENSATED: bool>(&mut self, like: L, row: &Row) {
        let degree = row.degree;
        let lead = row.terms[0].value;
        let one = like.constant(1.0);
        self.steps.reset(degree);
        self.errors.reset(degree, 0.0);
        self.gaps.reset(degree, 0.0);
        let ranks = like.load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        for first in (0..degree).step_by(L::WIDTH) {
            let x = row.points.load(like, first);
            let at = Argument::new(x);
            let residual = value::<L, COMPENSATED>(row, x, at);
            let mut product = Rescaled::new(x.constant(lead.re, lead.im), like.constant(0.0));
            let mut gap = like.constant(LONE_GAP);
            for (j, (&re, &im)) in row.points.iter(degree).enumerate() {
                let mut offset = x - x.constant(re, im);
                let mut distance = offset.modulus_below();
                if j.wrapping_sub(first) < L::WIDTH {
                    let is_own = ranks.plus(first as f64 - j as f64).abs().below(0.5);
                    offset.re = L::select(is_own, one, offset.re);
                    distance = L::select(is_own, gap, distance);
                }
                product.value = product.value * offset;
                gap = gap.min(distance);
                if j % 4 == 3 || j + 1 == degree {
                    product = Rescaled::new(product.value, product.exponent);
                }
            }
            let power = Rescaled::power(Cx::select(at.is_outside, x, Cx::real(one)), degree);
            let factor = power.value * product.value.recip();
            let exponent = power.exponent - product.exponent;
            let scale = L::select(
                exponent.below(1000.0),
                exponent.clamp(-1000.0, 1000.0).power_of_two(),
                like.constant(f64::NAN),
            );
            let step = (residual.value * factor).scale(scale);
            let own_error = step.taxicab().times(bounds::correction(degree));
            let error = (residual.error * factor.taxicab()).mul_add(scale, own_error);
            self.steps.store(first, step);
            self.errors.store(first, error.plus(LEAST_ERROR));
            self.gaps.store(first, gap);
        }
    }

    /// Whether the roots pair off with the corrected points, each within the budget.
    pub fn verdict(&self, row: &Row, Budget(budget): Budget) -> Verdict {
        let reach = |i: usize| self.steps.get(i).l1_norm() + self.errors.0[i];
        let crowding: f64 = (0..row.degree).map(|i| reach(i) / self.gaps.0[i]).sum();
        let mut is_clear = crowding < MAX_CROWDING;
        let mut is_proved = true;
        for i in 0..row.degree {
            let point = row.points.get(i);
            let centre = point - self.steps.get(i);
            let allowed = budget * centre.re.abs().max(centre.im.abs());
            let is_in_range = POINTS.contains(&point.l1_norm()) && self.gaps.0[i] > LEAST_GAP;
            is_clear &= is_in_range && self.errors.0[i] < MOST_FOR_ROUNDING * allowed;
            is_proved &= self.errors.0[i] + second_order_share(crowding) * reach(i) < allowed;
        }
        match (is_clear, is_proved) {
            (true, true) => Verdict::Proved,
            (true, false) => Verdict::Rough,
            (false, _) => Verdict::Unclear,
        }
    }

    /// Turns the corrections into Aberth's steps, W/(1 + Σ W_j/(x − x_j)), in `improved`.
    #[inline(always)]
    pub fn improve<L: Vector<Element = f64>>(&self, like: L, row: &Row, improved: &mut Points) {
        improved.reset(row.degree);
        for first in (0..row.degree).step_by(L::WIDTH) {
            let x = row.points.load(like, first);
            let mut sum = x.constant(1.0, 0.0);
            for ((&re, &im), (&step_re, &step_im)) in row.points.iter(row.degree).zip(self.steps.iter(row.degree)) {
                let offset = x - x.constant(re, im);
                // The guard makes a point's own term zero.
                let inverse = offset.conj().scale(offset.norm_sqr().plus(1e-280).recip());
                sum = x.constant(step_re, step_im).mul_add(inverse, sum);
            }
            improved.store(first, self.steps.load(like, first) / sum);
        }
    }
}

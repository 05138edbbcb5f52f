//! The Weierstrass corrections of a row's points, with their error bounds.
//!
//! `docs/proof/high-degree.md` has the argument.

use super::form::{Form, Rescaled};
use super::row::Row;
use super::storage::{Column, Points};
use crate::lanes::Vector;
use crate::proof::bounds;
use crate::proof::budget::{Budget, MOST_FOR_ROUNDING};
use crate::proof::enclose::{LONE_GAP, MAX_CROWDING, second_order_share};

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

impl Corrections {
    #[inline(always)]
    pub fn compute<L: Vector<Element = f64>, const COMPENSATED: bool>(&mut self, like: L, row: &Row<impl Form>) {
        let degree = row.terms.len() - 1;
        let (lead, lead_error) = row.form.lead(&row.terms);
        let one = like.constant(1.0);
        self.steps.reset(degree);
        self.errors.reset(degree, 0.0);
        self.gaps.reset(degree, 0.0);
        let ranks = like.load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        for first in (0..row.degree).step_by(L::WIDTH) {
            let x = row.points.load(like, first);
            let (residual, power) = row.form.value::<L, COMPENSATED>(&row.terms, x);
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
            let factor = power.value * product.value.recip();
            let exponent = power.exponent - product.exponent;
            let scale = L::select(
                exponent.below(1000.0),
                exponent.clamp(-1000.0, 1000.0).power_of_two(),
                like.constant(f64::NAN),
            );
            let step = (residual.value * factor).scale(scale);
            let own_error = step.taxicab().times(bounds::correction(degree) + lead_error);
            let error = (residual.error * factor.taxicab()).mul_add(scale, own_error);
            self.steps.store(first, step);
            self.errors.store(first, error.plus(LEAST_ERROR));
            self.gaps.store(first, gap);
        }
    }

    /// Whether the roots pair off with the corrected points, each within the budget.
    pub fn verdict(&self, row: &Row<impl Form>, Budget(budget): Budget) -> Verdict {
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
    pub fn improve<L: Vector<Element = f64>>(&self, like: L, row: &Row<impl Form>, improved: &mut Points) {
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

//! The bases of Chebyshev and Legendre, by Clenshaw's recurrence.
//!
//! Both are rescaled to Q(0) = 1, Q(1) = 2x and Q(k + 1) = 2x Q(k) - β(k) Q(k - 1). Where x = (z + 1/z)/2 with |z| ≥ 1,
//! Q(k) grows as z^k.

use std::f64::consts::TAU;

use dashu_int::IBig;
use num_complex::Complex64;

use super::factors::{Factor, measure, multiply};
use crate::batch::options::Basis;
use crate::exact::dyadic::Dyadic;
use crate::high_degree::form::{Form, Rescaled, SMALL_STEP, Sample, add_repulsion, exact_step};
use crate::high_degree::row::Row;
use crate::high_degree::starts::polygon_starts;
use crate::high_degree::storage::{Points, Term};
use crate::lanes::{Cx, Lane, Vector, Wide};
use crate::proof::bounds;
use crate::proof::budget::ROUNDOFF;
use crate::proof::evaluate::{Residual, two_sum};

/// The first term must exceed this. Lemma 9.7.
const LEAST_LEAD: f64 = 1e-180;
/// The sums are scaled down after so many steps, and the terms with them by at most this power of two. Lemma 9.7.
const STEPS_PER_SCALING: usize = 8;
const MOST_SCALING: f64 = 600.0;
/// Roots with log2 |z| below this over the degree count as lying on the interval.
const NEAR_INTERVAL: f64 = 3.0;
/// Their points start where |z| - 1 is this over their number.
const START_HEIGHT: f64 = 1.0;

/// The constants that go with Q(k).
#[derive(Clone, Copy)]
struct Step {
    /// Takes a coefficient of the basis to that of Q(k).
    factor: Factor,
    /// β(k + 1).
    beta: Factor,
    /// The largest |Q(k)| on the interval. Lemma 9.2.
    peak: f64,
}

#[derive(Default)]
pub struct Recurrence {
    basis: Basis,
    /// From k = 0 up.
    steps: Vec<Step>,
    tails: Vec<Term>,
}

/// Q(k) = 2 T(k), but Q(0) = T(0).
fn chebyshev_steps(count: usize) -> Vec<Step> {
    let exactly = |head: f64| Factor { head, tail: 0.0 };
    let mut steps = vec![Step { factor: exactly(1.0), beta: exactly(1.0), peak: 2.0 }; count];
    steps[0] = Step { factor: exactly(2.0), beta: exactly(2.0), peak: 1.0 };
    steps
}

/// P(k) is Q(k) times the binomial of 2k and k over 4^k, and β(k) = 4k²/(4k² - 1).
fn legendre_steps(count: usize) -> Vec<Step> {
    let mut binomial = Dyadic::integer(1);
    let mut steps = Vec::new();
    for k in 0..count {
        let factor = Factor::new(&binomial);
        let square = 4 * (k + 1) * (k + 1);
        let beta = Dyadic { exponent: -150, ..Dyadic::integer((IBig::from(square) << 150) / (square - 1)) };
        steps.push(Step { factor, beta: Factor::new(&beta), peak: factor.head.recip() });
        binomial.re = &binomial.re * (4 * k + 2) / (k + 1);
        binomial.exponent -= 2;
    }
    steps
}

impl Row<Recurrence> {
    /// Takes coefficients whose first is not zero. Returns false if that one is too small.
    pub fn load_series(&mut self, basis: Basis, coefficients: &[Complex64]) -> bool {
        let form = &mut self.form;
        let count = coefficients.len();
        if form.basis != basis || form.steps.len() < count {
            form.basis = basis;
            form.steps = if basis == Basis::Legendre { legendre_steps(count) } else { chebyshev_steps(count) };
        }
        let factors = form.steps[..count].iter().rev().map(|step| step.factor);
        multiply(coefficients, factors, &mut self.terms, &mut form.tails);
        self.terms[0].value.l1_norm() > LEAST_LEAD
    }

    /// False only if 0 is no root. Nothing rests on it but speed, since a root at 0 that is missed is never proved.
    pub fn may_vanish_at_zero(&self) -> bool {
        let mut value = Complex64::ZERO;
        let mut size = 0.0;
        let steps = &self.form.steps[..self.terms.len()];
        for (term, step) in self.terms.iter().rev().zip(steps).step_by(2).rev() {
            value = term.value - value * step.beta.head;
            size = term.size + size * step.beta.head;
        }
        value.l1_norm() <= size * 8.0 * ROUNDOFF * self.terms.len() as f64
    }

    /// Starts the points, given that 0 is a root so many times: around the interval, and from the Newton polygon in z.
    pub fn start(&mut self, zeros: usize) {
        let degree = self.terms.len() - 1;
        self.degree = degree - zeros;
        self.points.reset(degree);
        (self.degree..degree).for_each(|i| self.points.set(i, Complex64::ZERO));
        measure(&self.terms, &mut self.heights);

        // The term that is largest just outside the unit circle has as many roots inside as its degree.
        let tilt = NEAR_INTERVAL / degree as f64;
        let tilted = |place: usize| self.heights[place] - tilt * place as f64;
        let largest = (0..=degree).max_by(|&a, &b| tilted(a).total_cmp(&tilted(b))).unwrap_or(0);
        let near = (degree - largest).saturating_sub(zeros);
        // A quarter of a turn puts the points above the interval between those below it.
        let angle = TAU / near.max(1) as f64;
        let quarter = Complex64::cis(angle / 4.0);
        let turn = quarter.powu(4);
        let first = quarter * (1.0 + START_HEIGHT / near.max(1) as f64);
        let inner = std::iter::successors(Some(first), |z| Some(z * turn)).take(near);
        let outer = polygon_starts(&self.heights[..=largest], |k| self.terms[k].value.into())
            .map(|(z, exponent)| z * Wide::new(1.0, exponent).to_f64());
        for (i, z) in inner.chain(outer).take(self.degree).enumerate() {
            self.points.set(i, (z + z.inv()) * 0.5);
        }
    }
}

/// At least |z|, and the product of the distances to both ends of the interval. Lemma 9.2.
#[inline(always)]
pub fn growth_and_distances<L: Lane>(x: Cx<L>) -> (L, L) {
    let left = (x + 1.0).norm_sqr().sqrt();
    let right = (x - 1.0).norm_sqr().sqrt();
    let axis = (left + right).times(0.5 + 8.0 * ROUNDOFF).max(left.constant(1.0));
    (axis + (axis.plus(-1.0) * axis.plus(1.0)).sqrt(), left * right)
}

/// An odd Q(k), up to this degree, is smaller near 0 by this factor. Lemma 9.2.
#[inline(always)]
pub fn odd_weight<L: Lane>(x: Cx<L>, degree: usize) -> L {
    x.modulus_above().times(degree as f64).min(x.re.constant(1.0))
}

/// The last two sums of Clenshaw's recurrence.
#[derive(Clone, Copy)]
struct Sums<L> {
    last: Cx<L>,
    before: Cx<L>,
}

impl<L: Lane> Sums<L> {
    #[inline(always)]
    fn push(&mut self, next: Cx<L>) {
        *self = Self { last: next, before: self.last };
    }

    /// Lemma 9.3 counts on this order of roundings.
    #[inline(always)]
    fn advance(&mut self, twice_x: Cx<L>, minus_beta: L, term: Cx<L>) {
        self.push(self.last.mul_add(twice_x, self.before.scale_add(minus_beta, term)));
    }

    #[inline(always)]
    fn scale(self, factor: L) -> Self {
        Self { last: self.last.scale(factor), before: self.before.scale(factor) }
    }
}

impl<L: Vector> Sums<L> {
    /// The same step, which returns what its roundings lost.
    #[inline(always)]
    fn advance_exactly(&mut self, twice_x: Cx<L>, minus_beta: L, term: Cx<L>) -> Cx<L> {
        let Cx { re, im } = self.before;
        let (sum_re, lost_re) = two_sum(re * minus_beta, term.re);
        let (sum_im, lost_im) = two_sum(im * minus_beta, term.im);
        let (next, lost) = exact_step(self.last, twice_x, Cx::new(sum_re, sum_im));
        self.push(next);
        lost + Cx::new(re.product_error(minus_beta) + lost_re, im.product_error(minus_beta) + lost_im)
    }
}

impl Form for Recurrence {
    fn least_end(&self, terms: &[Term]) -> f64 {
        terms[0].size
    }

    /// Each step is divided by |z|, so that nothing grows.
    #[inline(always)]
    fn sample<T: Copy + From<u8> + Into<f64>, L: Vector<Element = T>>(
        &self,
        terms: &[Term<T>],
        points: &Points<T>,
        x: Cx<L>,
        rounding: f64,
    ) -> Sample<L> {
        let degree = terms.len() - 1;
        let (growth, distances) = growth_and_distances(x);
        let shrink = growth.recip();
        let twice_x = x.scale(shrink + shrink);
        let minus_square = -(shrink * shrink);
        let zero = x.constant(0.0, 0.0);
        let mut values = Sums { last: x.constant(terms[0].value.re.into(), terms[0].value.im.into()), before: zero };
        let mut slopes = Sums { last: zero, before: zero };
        let mut size = x.re.constant(terms[0].size.into());
        let mut weight = x.re.constant(1.0);
        let mut repulsion = zero;
        // Lower weights would be subnormal, and slow.
        let least_weight = growth.times(L::UNDERFLOW_GUARD);
        for ((term, step), point) in terms[1..].iter().zip(self.steps[..degree].iter().rev()).zip(points.iter(degree)) {
            weight = weight.max(least_weight) * shrink;
            let minus_beta = minus_square.times(step.beta.head);
            slopes.advance(twice_x, minus_beta, values.last);
            values.advance(twice_x, minus_beta, x.constant(term.value.re.into(), term.value.im.into()).scale(weight));
            size = weight.mul_add(x.re.constant(term.size.into()), size);
            repulsion = add_repulsion(repulsion, x, point);
        }
        // Roots lie about 3 |x² - 1|^½ / n apart.
        let small_step = distances.sqrt().times(3.0 * SMALL_STEP / degree as f64);
        let least_step = small_step.max(x.modulus_below().times(4.0 * rounding));
        Sample { value: values.last, slope: slopes.last.scale(shrink + shrink), size, repulsion, least_step }
    }

    /// The polynomial is divided by 2^n, so that the first term is its leading coefficient. Lemma 9.3 and Lemma 9.4.
    #[inline(always)]
    fn value<L: Vector, const COMPENSATED: bool>(&self, terms: &[Term], x: Cx<L>) -> (Residual<L>, Rescaled<L>) {
        let degree = terms.len() - 1;
        let zero = x.constant(0.0, 0.0);
        let one = x.re.constant(1.0);
        let twice_x = x + x;
        let twice_modulus = twice_x.modulus_above();
        let (growth, _) = growth_and_distances(x);
        let odd_weight = odd_weight(x, degree);
        let mut values = Sums { last: zero, before: zero };
        let mut losses = values;
        let mut last_size = zero.re;
        let mut size_before = zero.re;
        let mut total = zero.re;
        let mut exponent = zero.re;
        let mut unit = one;
        for (place, (term, tail)) in terms.iter().zip(&self.tails).enumerate() {
            let k = degree - place;
            let Step { beta, peak, .. } = self.steps[k];
            let minus_beta = one.constant(-beta.head);
            let scaled_term = x.constant(term.value.re, term.value.im).scale(unit);
            let term_size = unit.times(if COMPENSATED { bounds::CLENSHAW_LOSS * term.size } else { term.size });
            let step_size = last_size.mul_add(twice_modulus, size_before.mul_add(one.constant(beta.head), term_size));
            let weight = if k % 2 == 1 { odd_weight.times(peak) } else { one.constant(peak) };
            total = total.mul_add(growth, step_size * weight);
            size_before = last_size;
            if COMPENSATED {
                let tails = values.before.times_add(-beta.tail, x.constant(tail.value.re, tail.value.im).scale(unit));
                let lost = values.advance_exactly(twice_x, minus_beta, scaled_term);
                losses.advance(twice_x, minus_beta, lost + tails);
                last_size = values.last.taxicab().times(bounds::CLENSHAW_LOSS) + losses.last.taxicab();
            } else {
                values.advance(twice_x, minus_beta, scaled_term);
                last_size = values.last.taxicab();
            }
            if k % STEPS_PER_SCALING == 0 {
                let excess = total.exponent().clamp(0.0, 1000.0);
                let shrink = (-excess).power_of_two();
                values = values.scale(shrink);
                losses = losses.scale(shrink);
                last_size = last_size * shrink;
                size_before = size_before * shrink;
                total = total * shrink;
                exponent = exponent + excess;
                unit = (-exponent.min(one.constant(MOST_SCALING))).power_of_two();
            }
        }
        let value = if COMPENSATED { values.last + losses.last } else { values.last };
        let factor = Rescaled { value: Cx::real(one), exponent: exponent.plus(-(degree as f64)) };
        (Residual { value, error: total.times(bounds::CLENSHAW_STEP) }, factor)
    }

    /// Lemma 9.1.
    #[inline(always)]
    fn lead(&self, terms: &[Term]) -> (Complex64, f64) {
        (terms[0].value, 2.2 * ROUNDOFF)
    }
}

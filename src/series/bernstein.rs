//! Bernstein's basis: the sum of d(k) x^k (1 - x)^(n - k), by Horner's rule in x/(1 - x) or in its reciprocal.

use num_complex::Complex64;

use super::factors::{Factor, measure, multiply};
use crate::exact::dyadic::Dyadic;
use crate::high_degree::form::{Form, Rescaled, Sample, exact_step};
use crate::high_degree::powers::{Argument, Sum};
use crate::high_degree::row::Row;
use crate::high_degree::starts::polygon_starts;
use crate::high_degree::storage::{Points, Term};
use crate::lanes::{Cx, Double, Lane, Vector, Wide};
use crate::proof::bounds;
use crate::proof::budget::ROUNDOFF;
use crate::proof::evaluate::{Residual, two_sum};

/// The binomials are divided by 2 to the degree, or to this if that is less, which keeps all in range. Lemma 9.7.
const MOST_HALVINGS: usize = 700;
/// The terms at both ends must exceed this. Lemma 9.7.
const LEAST_END: f64 = 1e-240;
/// Added to the modulus in M, so that the bounds cover an underflow in the quotient. Lemma 9.7.
const MODULUS_GUARD: f64 = 1e-100;
/// A leading coefficient with a larger relative error may be zero, or would need more than first order. Lemma 9.6.
const MOST_LEAD_ERROR: f64 = 1e-3;

#[derive(Default)]
pub struct Bernstein {
    binomials: Vec<Factor>,
    tails: Vec<Term>,
    lead: Complex64,
    lead_error: f64,
}

impl Row<Bernstein> {
    /// Takes the `coefficients` between the zeros at the ends of a row of this `degree`, which follow `skipped` zeros,
    /// and starts their points. Returns false if they are too far apart, or the leading coefficient may be zero.
    pub fn load_bernstein(&mut self, coefficients: &[Complex64], skipped: usize, degree: usize) -> bool {
        let form = &mut self.form;
        if form.binomials.len() != degree + 1 {
            form.binomials = scaled_binomials(degree);
        }
        multiply(coefficients, form.binomials[skipped..].iter().copied(), &mut self.terms, &mut form.tails);
        (form.lead, form.lead_error) = alternating_sum(&self.terms, &form.tails);
        self.degree = coefficients.len() - 1;
        let are_ends_in_range = [0, self.degree].iter().all(|&end| self.terms[end].value.l1_norm() > LEAST_END);
        let is_lead_known = form.lead_error < MOST_LEAD_ERROR;
        if !(are_ends_in_range && is_lead_known) {
            return false;
        }
        measure(&self.terms, &mut self.heights);
        self.points.reset(self.degree);
        for (i, (point, exponent)) in polygon_starts(&self.heights, |k| self.terms[k].value.into()).enumerate() {
            let ratio = point * Wide::new(1.0, exponent).to_f64();
            self.points.set(i, ratio / (ratio + 1.0));
        }
        true
    }
}

fn scaled_binomials(degree: usize) -> Vec<Factor> {
    let mut binomial = Dyadic { exponent: -(degree.min(MOST_HALVINGS) as i64), ..Dyadic::integer(1) };
    let mut factors = Vec::new();
    for k in 0..=degree {
        factors.push(Factor::new(&binomial));
        binomial.re = &binomial.re * (degree - k) / (k + 1);
    }
    factors
}

/// The coefficient of the highest power, and a bound on its relative error. Lemma 9.6.
fn alternating_sum(terms: &[Term], tails: &[Term]) -> (Complex64, f64) {
    let mut sum = Complex64::ZERO;
    let mut lost = Complex64::ZERO;
    let mut size = 0.0;
    for ((term, tail), sign) in terms.iter().zip(tails).zip([1.0, -1.0].into_iter().cycle()) {
        let (re, lost_re) = two_sum(Double(sum.re), Double(sign * term.value.re));
        let (im, lost_im) = two_sum(Double(sum.im), Double(sign * term.value.im));
        sum = Complex64::new(re.0, im.0);
        lost += Complex64::new(lost_re.0, lost_im.0) + sign * tail.value;
        size += term.size;
    }
    let lead = sum + lost;
    let error = bounds::alternating_sum(terms.len() - 1) * size;
    (lead, 1.1 * ROUNDOFF + error / lead.re.abs().max(lead.im.abs()))
}

/// x and 1 - x, as the smaller over the larger.
struct Quotient<L: Lane> {
    at: Argument<L>,
    top: Cx<L>,
    bottom: Cx<L>,
    /// Of the bottom.
    reciprocal: Cx<L>,
}

impl<L: Lane> Quotient<L> {
    #[inline(always)]
    fn new(x: Cx<L>) -> Self {
        let rest = -x + 1.0;
        let is_outside = x.re.above(0.5);
        let top = Cx::select(is_outside, rest, x);
        let bottom = Cx::select(is_outside, x, rest);
        let reciprocal = bottom.recip();
        let value = top * reciprocal;
        let modulus = value.norm_sqr().sqrt().plus(MODULUS_GUARD);
        Self { at: Argument { is_outside, value, modulus }, top, bottom, reciprocal }
    }
}

impl Form for Bernstein {
    #[inline(always)]
    fn sample<T: Copy + From<u8> + Into<f64>, L: Vector<Element = T>>(
        &self,
        terms: &[Term<T>],
        points: &Points<T>,
        x: Cx<L>,
        rounding: f64,
    ) -> Sample<L> {
        let Quotient { at, reciprocal, .. } = Quotient::new(x);
        let sample = at.sample(terms, points, x);
        // With p = b^n q(y) for the bottom b, the ratio p'/p is ±(n q - q'/b) / (b q).
        let slope = reciprocal * (-reciprocal).mul_add(sample.slope, sample.value * (terms.len() - 1) as f64);
        // Roots crowd at 1 as they do at 0.
        let crowding = (x - 1.0).modulus_below().min(x.re.constant(1.0));
        let least_step = (sample.least_step * crowding).max(x.modulus_below().times(4.0 * rounding));
        Sample { slope: Cx::select(at.is_outside, slope, -slope), least_step, ..sample }
    }

    /// The factor is the n-th power of the bottom. Lemma 9.5.
    #[inline(always)]
    fn value<L: Vector, const COMPENSATED: bool>(&self, terms: &[Term], x: Cx<L>) -> (Residual<L>, Rescaled<L>) {
        let degree = terms.len() - 1;
        let Quotient { at, top, bottom, reciprocal } = Quotient::new(x);
        // What rounding took from 1 - x, and then from the quotient.
        let (_, lost_rest) = two_sum(x.re.constant(1.0), -x.re);
        let from_rest = Cx::select(at.is_outside, Cx::real(lost_rest), -at.value.scale(lost_rest));
        let (remainder, lost_remainder) = exact_step(-at.value, bottom, top);
        let tail = (remainder + lost_remainder + from_rest) * reciprocal;
        let Sum { value, mut lost, size, .. } = at.horner::<COMPENSATED>(terms, tail);
        if COMPENSATED {
            lost = lost + at.horner::<false>(&self.tails, tail).value;
        }
        let share = if COMPENSATED { bounds::compensated_bernstein(degree) } else { bounds::bernstein(degree) };
        (Residual { value: value + lost, error: size.times(share) }, Rescaled::power(bottom, degree))
    }

    #[inline(always)]
    fn lead(&self, _: &[Term]) -> (Complex64, f64) {
        (self.lead, self.lead_error)
    }
}

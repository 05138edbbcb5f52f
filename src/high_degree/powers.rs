//! Values in the basis of powers, by Horner's rule at a modulus of at most 1.

use num_complex::Complex64;

use super::form::{Form, Rescaled, SMALL_STEP, Sample, add_repulsion, exact_step};
use super::storage::{Points, Term};
use crate::lanes::{Cx, Lane, Vector};
use crate::proof::bounds;
use crate::proof::evaluate::Residual;

#[derive(Default)]
pub struct Powers;

impl Form for Powers {
    #[inline(always)]
    fn sample<T: Copy + From<u8> + Into<f64>, L: Vector<Element = T>>(
        &self,
        terms: &[Term<T>],
        points: &Points<T>,
        x: Cx<L>,
        _: f64,
    ) -> Sample<L> {
        let degree = (terms.len() - 1) as f64;
        let at = Argument::new(x);
        let sample = at.sample(terms, points, x);
        // With q(y) = y^n p(1/y), the ratio p'/p is y (n q - y q') / q.
        let outer_slope = at.value * (-at.value).mul_add(sample.slope, sample.value * degree);
        Sample { slope: Cx::select(at.is_outside, outer_slope, sample.slope), ..sample }
    }

    /// Outside the unit circle the factor is x^n. Lemma 2.1, Lemma 2.2 and Lemma 2.5.
    #[inline(always)]
    fn value<L: Vector, const COMPENSATED: bool>(&self, terms: &[Term], x: Cx<L>) -> (Residual<L>, Rescaled<L>) {
        let degree = terms.len() - 1;
        let at = Argument::new(x);
        let (excess, lost_excess) = exact_step(x, at.value, x.constant(-1.0, 0.0));
        // What rounding took from 1/x.
        let tail = Cx::select(at.is_outside, -at.value * (excess + lost_excess), x.constant(0.0, 0.0));
        let Sum { value, lost, size, running_error } = at.horner::<COMPENSATED>(terms, tail);
        let error = if COMPENSATED {
            size.times(bounds::compensated_horner_at_reciprocal(degree)).min(running_error)
        } else {
            size.times(bounds::horner_at_reciprocal(degree))
        };

        // The terms may have been raised far above 1, which the factor takes over.
        let excess = size.exponent().max(size.constant(0.0));
        let unit = (-excess).power_of_two();
        let power = Rescaled::power(Cx::select(at.is_outside, x, x.constant(1.0, 0.0)), degree);
        let residual = Residual { value: (value + lost).scale(unit), error: error * unit };
        (residual, Rescaled { exponent: power.exponent + excess, ..power })
    }

    fn pessimism(&self, _: usize) -> f64 {
        100.0
    }

    #[inline(always)]
    fn lead(&self, terms: &[Term]) -> (Complex64, f64) {
        (terms[0].value, 0.0)
    }
}

/// What Horner's rule gives.
pub struct Sum<L> {
    pub value: Cx<L>,
    /// What rounding took from the value, if it is compensated.
    pub lost: Cx<L>,
    /// The lemmas' M.
    pub size: L,
    /// If it is compensated at a rounded reciprocal, a bound on its error from the sums on the way. Lemma 2.5.
    pub running_error: L,
}

/// Where a lane of points evaluates the polynomial: at x, or with the terms reversed at 1/x if x is outside the
/// unit circle.
#[derive(Clone, Copy)]
pub struct Argument<L: Lane> {
    pub is_outside: L::Mask,
    pub value: Cx<L>,
    pub modulus: L,
}

impl<L: Lane> Argument<L> {
    #[inline(always)]
    pub fn new(x: Cx<L>) -> Self {
        let is_outside = x.norm_sqr().above(1.0);
        let value = Cx::select(is_outside, x.recip(), x);
        Self { is_outside, value, modulus: value.norm_sqr().sqrt() }
    }

    /// The term that Horner's rule takes next, and its size, given the next from each end.
    #[inline(always)]
    fn pick<T: Copy + Into<f64>>(self, forward: &Term<T>, backward: &Term<T>) -> (Cx<L>, L) {
        let value =
            Cx::new(self.either(forward.value.re, backward.value.re), self.either(forward.value.im, backward.value.im));
        (value, self.either(forward.size, backward.size))
    }

    #[inline(always)]
    fn either<T: Into<f64>>(self, inside: T, outside: T) -> L {
        L::select(self.is_outside, self.modulus.constant(outside.into()), self.modulus.constant(inside.into()))
    }
}

impl<L: Vector> Argument<L> {
    /// `tail` is what rounding took from the argument. Only a compensated sum uses it.
    #[inline(always)]
    pub fn horner<const COMPENSATED: bool>(self, terms: &[Term], tail: Cx<L>) -> Sum<L> {
        let degree = terms.len() - 1;
        let y = self.value;
        let (mut value, mut size) = self.pick(&terms[0], &terms[degree]);
        let mut lost = y.constant(0.0, 0.0);
        let mut running_sum = size;
        let lost_weight = size.constant(bounds::RUNNING_LOST_ERROR / bounds::RUNNING_SUM_ERROR);
        for (forward, backward) in terms[1..].iter().zip(terms[..degree].iter().rev()) {
            let (term, term_size) = self.pick(forward, backward);
            size = size.mul_add(self.modulus, term_size);
            if COMPENSATED {
                let (next, lost_now) = exact_step(value, y, term);
                lost = lost.mul_add(y, value.mul_add(tail, lost_now));
                value = next;
                let both = lost.taxicab().mul_add(lost_weight, value.taxicab());
                running_sum = running_sum.mul_add(self.modulus, both.plus(L::UNDERFLOW_GUARD));
            } else {
                value = value.mul_add(y, term);
            }
        }
        Sum { value, lost, size, running_error: running_sum.times(bounds::RUNNING_SUM_ERROR) }
    }

    /// The sample at x, but with the slope taken by this argument.
    #[inline(always)]
    pub fn sample<T: Copy + From<u8> + Into<f64>>(self, terms: &[Term<T>], points: &Points<T>, x: Cx<L>) -> Sample<L> {
        let degree = terms.len() - 1;
        let (mut value, mut size) = self.pick(&terms[0], &terms[degree]);
        let mut slope = x.constant(0.0, 0.0);
        let mut repulsion = slope;
        for ((forward, backward), point) in terms[1..].iter().zip(terms[..degree].iter().rev()).zip(points.iter(degree))
        {
            let (term, term_size) = self.pick(forward, backward);
            slope = slope.mul_add(self.value, value);
            value = value.mul_add(self.value, term);
            size = size.mul_add(self.modulus, term_size);
            repulsion = add_repulsion(repulsion, x, point);
        }
        // Roots lie about |x|/n apart.
        let least_step = x.modulus_below().times(SMALL_STEP / degree as f64);
        Sample { value, slope, size, repulsion, least_step }
    }
}

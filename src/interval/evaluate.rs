//! The values of a real row of powers, with bounds on their rounding errors.

use super::polynomial::{BINOMIALS, Bounded, Form, LARGEST_SIZE, Polygon, Polynomial, two_product};
use crate::lanes::Vector;
use crate::proof::budget::ROUNDOFF;
use crate::proof::evaluate::two_sum;

pub struct Powers;

impl Form for Powers {
    #[inline(always)]
    fn polynomial<L: Vector>(terms: &[L]) -> impl Polynomial<L> {
        Terms(terms)
    }
}

/// The coefficients, highest power first. There are at least two.
#[derive(Clone, Copy)]
pub struct Terms<'a, L>(pub &'a [L]);

impl<L: Vector> Terms<'_, L> {
    /// The sum of the terms' moduli, raised so that bounds in proportion to it also cover underflow.
    #[inline(always)]
    pub fn size(self, x: L) -> L {
        let modulus = x.abs();
        let mut size = self.0[0].abs().plus(L::UNDERFLOW_GUARD);
        for term in &self.0[1..] {
            size = size.mul_add(modulus, term.abs().plus(L::UNDERFLOW_GUARD));
        }
        size
    }

    /// Whether no partial sum can overflow within `reach` of zero. Below 1, a partial sum can far exceed the whole.
    #[inline(always)]
    fn is_in_range(self, reach: L) -> L::Mask {
        self.size(reach.max(reach.constant(1.0))).below(LARGEST_SIZE)
    }

    /// How far [`Self::value`] can be off where the terms have this size. Lemma 4.5.
    #[inline(always)]
    pub fn error(self, size: L) -> L {
        size.times(2.2 * self.degree() as f64 * ROUNDOFF)
    }

    /// The same for [`Self::compensated_value`], apart from an ulp of the value. Lemma 4.6.
    #[inline(always)]
    pub fn compensated_error(self, size: L) -> L {
        size.times((5 * self.degree() * self.degree()) as f64 * ROUNDOFF * ROUNDOFF)
    }

    /// The same for a Bernstein coefficient, given the size at the end that is further from zero. Lemma 4.4.
    #[inline(always)]
    pub fn bernstein_error(self, size: L) -> L {
        size.times((3.2 * self.degree() as f64 + 2.0) * ROUNDOFF)
    }

    #[inline(always)]
    pub fn value(self, x: L) -> L {
        self.value_and_slope(x).0
    }

    /// Horner's rule that also sums its own rounding errors.
    #[inline(always)]
    pub fn compensated_value(self, x: L) -> L {
        let mut value = self.0[0];
        let mut lost = x.constant(0.0);
        for &term in &self.0[1..] {
            let product = value * x;
            let (sum, lost_sum) = two_sum(product, term);
            lost = lost.mul_add(x, value.product_error(x) + lost_sum);
            value = sum;
        }
        value + lost
    }
}

impl<L: Vector> Polynomial<L> for Terms<'_, L> {
    #[inline(always)]
    fn degree(self) -> usize {
        self.0.len() - 1
    }

    #[inline(always)]
    fn value_at_zero(self) -> L {
        self.0[self.degree()]
    }

    #[inline(always)]
    fn polygon<const TERMS: usize>(self, low: L, high: L) -> Polygon<L, TERMS> {
        let points = bernstein::<L, TERMS>(self, low, high);
        let sizes = [self.size(low), self.size(high)];
        Polygon {
            points,
            error: self.bernstein_error(sizes[0].max(sizes[1])),
            end_errors: [self.error(sizes[0]), self.error(sizes[1])],
            is_in_range: self.is_in_range(low.abs().max(high.abs())),
        }
    }

    #[inline(always)]
    fn value_and_slope(self, x: L) -> (L, L) {
        let mut value = self.0[0].mul_add(x, self.0[1]);
        let mut slope = self.0[0];
        for &term in &self.0[2..] {
            slope = slope.mul_add(x, value);
            value = value.mul_add(x, term);
        }
        (value, slope)
    }

    #[inline(always)]
    fn compensated(self, x: L) -> Bounded<L> {
        Bounded { value: self.compensated_value(x), error: self.compensated_error(self.size(x)) }
    }

    #[inline(always)]
    fn either_side<const COMPENSATED: bool>(self, x: L, reach: L) -> [Bounded<L>; 2] {
        let left = x - reach;
        let right = x + reach;
        let size = self.size(x.abs() + reach);
        let (at_left, at_right, error) = if COMPENSATED {
            (self.compensated_value(left), self.compensated_value(right), self.compensated_error(size))
        } else {
            (self.value(left), self.value(right), self.error(size))
        };
        [Bounded { value: at_left, error }, Bounded { value: at_right, error }]
    }

    /// The compensated value is zero, and lost nothing itself. Lemma 4.7.
    #[inline(always)]
    fn vanishes(self, x: L) -> L::Mask {
        let zero = x.constant(0.0);
        let mut value = self.0[0];
        let mut lost = zero;
        let mut unaccounted = zero;
        for &term in &self.0[1..] {
            let (product, lost_product) = two_product(value, x);
            let (carried, lost_carried) = two_product(lost, x);
            let (sum, lost_sum) = two_sum(product, term);
            let (fresh, lost_fresh) = two_sum(lost_product, lost_sum);
            let (total, lost_total) = two_sum(carried, fresh);
            unaccounted = unaccounted + lost_carried.abs() + lost_fresh.abs() + lost_total.abs();
            value = sum;
            lost = total;
        }
        (unaccounted + (value + lost).abs()).le(zero)
    }
}

/// The coefficients of (1 + y)^n p((low + high y) / (1 + y)), each divided by its binomial.
#[inline(always)]
pub fn bernstein<L: Vector, const TERMS: usize>(terms: Terms<L>, low: L, high: L) -> [L; TERMS] {
    let degree = terms.degree();
    let mut sums = [terms.0[0]; TERMS];
    for step in 1..degree + 1 {
        let term = terms.0[step];
        sums[step] = sums[step - 1].mul_add(high, term);
        for j in (1..step).rev() {
            sums[j] = sums[j].mul_add(low, sums[j - 1].mul_add(high, term.times(BINOMIALS[step][j])));
        }
        sums[0] = sums[0].mul_add(low, term);
    }
    for j in 1..degree {
        sums[j] = sums[j].times(1.0 / BINOMIALS[degree][j]);
    }
    sums
}

//! A polynomial's value together with a bound on its rounding error.

use super::budget::ROUNDOFF;
use crate::lanes::{Cx, Lane, Vector, unrolled};

/// A computed value of a polynomial. The true value is within `error` plus a few ulps of it.
#[derive(Clone, Copy)]
pub struct Residual<L> {
    pub value: Cx<L>,
    pub error: L,
}

/// Coefficients, highest power first, scaled by a power of two so that the leading one is near 1.
pub struct Polynomial<L: Lane> {
    pub coefficients: [Cx<L>; 6],
    sizes: [L; 6],
    pub is_real: L::Mask,
}

impl<L: Lane> Polynomial<L> {
    /// A degree below five takes the front of the array, and zeros fill the rest.
    #[inline(always)]
    pub fn new(mut coefficients: [Cx<L>; 6]) -> Self {
        let unit = (-coefficients[0].modulus_below().exponent()).power_of_two();
        let mut imaginary = unit.constant(0.0);
        let mut sizes = [unit; 6];
        unrolled!(for k below 6, at most 6 => {
            imaginary = imaginary + coefficients[k].im.abs();
            coefficients[k] = coefficients[k].scale(unit);
            sizes[k] = coefficients[k].modulus_above().plus(L::UNDERFLOW_GUARD);
        });
        Self { coefficients, sizes, is_real: imaginary.le(unit.constant(0.0)) }
    }

    #[inline(always)]
    pub fn lead(&self) -> Cx<L> {
        self.coefficients[0]
    }

    /// Something to fill an array of residuals with.
    #[inline(always)]
    pub fn blank_residual(&self) -> Residual<L> {
        Residual { value: self.lead(), error: self.sizes[0] }
    }

    /// At least the sum of the terms' moduli.
    #[inline(always)]
    fn size(&self, degree: usize, x: Cx<L>) -> L {
        let modulus = x.modulus_above();
        let mut size = self.sizes[0];
        unrolled!(for k below degree, at most 5 => {
            size = size.mul_add(modulus, self.sizes[k + 1]);
        });
        size
    }

    #[inline(always)]
    pub fn value(&self, degree: usize, x: Cx<L>) -> Residual<L> {
        let mut value = self.lead();
        unrolled!(for k below degree, at most 5 => {
            value = value.mul_add(x, self.coefficients[k + 1]);
        });
        Residual { value, error: self.size(degree, x).times(18.0 * ROUNDOFF) }
    }
}

impl<L: Vector> Polynomial<L> {
    /// Horner's rule that also sums its own rounding errors, as accurate as twice the precision.
    #[inline(always)]
    pub fn compensated_value(&self, degree: usize, x: Cx<L>) -> Residual<L> {
        let (mut value, mut lost) = (self.lead(), x.constant(0.0, 0.0));
        for coefficient in &self.coefficients[1..=degree] {
            let (re, lost_re) = sum_of_products(value.re, x.re, -value.im, x.im, coefficient.re);
            let (im, lost_im) = sum_of_products(value.re, x.im, value.im, x.re, coefficient.im);
            value = Cx::new(re, im);
            lost = lost.mul_add(x, Cx::new(lost_re, lost_im));
        }
        Residual { value: value + lost, error: self.size(degree, x).times(512.0 * ROUNDOFF * ROUNDOFF) }
    }
}

/// a b + c d + e as rounded, and what the rounding lost.
#[inline(always)]
fn sum_of_products<L: Vector>(a: L, b: L, c: L, d: L, e: L) -> (L, L) {
    let (first, second) = (a * b, c * d);
    let (partial, lost_partial) = two_sum(first, e);
    let (total, lost_total) = two_sum(partial, second);
    (total, (a.fused(b, -first) + c.fused(d, -second)) + (lost_partial + lost_total))
}

/// Knuth's error-free sum.
#[inline(always)]
fn two_sum<L: Lane>(a: L, b: L) -> (L, L) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

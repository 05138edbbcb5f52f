//! A polynomial's value together with a bound on its rounding error.

use super::bounds;
use crate::lanes::{Cx, Lane, Vector, unrolled};

/// A computed value of a polynomial. The true value is within `error` plus a few ulps of it.
#[derive(Clone, Copy)]
pub struct Residual<L> {
    pub value: Cx<L>,
    pub error: L,
}

/// A polynomial of degree at most `N`, scaled by a power of two so that its leading coefficient is near 1.
pub struct Polynomial<L: Lane, const N: usize> {
    pub degree: usize,
    pub lead: Cx<L>,
    /// The other coefficients, highest power first.
    pub rest: [Cx<L>; N],
    lead_size: L,
    sizes: [L; N],
    pub is_real: L::Mask,
}

impl<L: Lane, const N: usize> Polynomial<L, N> {
    #[inline(always)]
    pub fn new(degree: usize, lead: Cx<L>, mut rest: [Cx<L>; N]) -> Self {
        let unit = (-lead.modulus_below().exponent()).power_of_two();
        let mut imaginary = lead.im.abs();
        let mut sizes = [unit; N];
        unrolled!(for k below degree, at most N => {
            imaginary = imaginary + rest[k].im.abs();
            rest[k] = rest[k].scale(unit);
            sizes[k] = rest[k].modulus_above().plus(L::UNDERFLOW_GUARD);
        });
        let lead = lead.scale(unit);
        let is_real = imaginary.le(unit.constant(0.0));
        Self { degree, lead, rest, lead_size: lead.modulus_above(), sizes, is_real }
    }

    /// Something to fill an array of residuals with.
    #[inline(always)]
    pub fn blank_residual(&self) -> Residual<L> {
        Residual { value: self.lead, error: self.lead_size }
    }

    /// At least the sum of the terms' moduli, which the lemmas call M.
    #[inline(always)]
    fn size(&self, x: Cx<L>) -> L {
        let modulus = x.modulus_above();
        let mut size = self.lead_size;
        unrolled!(for k below self.degree, at most N => {
            size = size.mul_add(modulus, self.sizes[k]);
        });
        size
    }

    #[inline(always)]
    pub fn value(&self, x: Cx<L>) -> Residual<L> {
        let mut value = self.lead;
        unrolled!(for k below self.degree, at most N => {
            value = value.mul_add(x, self.rest[k]);
        });
        Residual { value, error: self.size(x).times(bounds::horner(self.degree)) }
    }
}

impl<L: Vector, const N: usize> Polynomial<L, N> {
    /// Horner's rule that also sums its own rounding errors, as accurate as twice the precision.
    #[inline(always)]
    pub fn compensated_value(&self, x: Cx<L>) -> Residual<L> {
        let mut value = self.lead;
        let mut lost = x.constant(0.0, 0.0);
        for coefficient in &self.rest[..self.degree] {
            let (re, lost_re) = sum_of_products(value.re, x.re, -value.im, x.im, coefficient.re);
            let (im, lost_im) = sum_of_products(value.re, x.im, value.im, x.re, coefficient.im);
            value = Cx::new(re, im);
            lost = lost.mul_add(x, Cx::new(lost_re, lost_im));
        }
        Residual { value: value + lost, error: self.size(x).times(bounds::compensated_horner(self.degree)) }
    }
}

/// a b + c d + e as rounded, and what the rounding lost.
#[inline(always)]
pub fn sum_of_products<L: Vector>(a: L, b: L, c: L, d: L, e: L) -> (L, L) {
    let first = a * b;
    let second = c * d;
    let (partial, lost_partial) = two_sum(first, e);
    let (total, lost_total) = two_sum(partial, second);
    (total, (a.product_error(b) + c.product_error(d)) + (lost_partial + lost_total))
}

/// Knuth's error-free sum.
#[inline(always)]
pub fn two_sum<L: Lane>(a: L, b: L) -> (L, L) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

//! A real polynomial's values, with bounds on their rounding errors.

use crate::lanes::Vector;
use crate::proof::budget::ROUNDOFF;
use crate::proof::evaluate::two_sum;

/// Partial sums below this leave room for the binomials of any degree. Lemma 4.4.
const LARGEST_SIZE: f64 = 1e290;
/// A smaller root other than zero is left to the route for all roots, which knows the ends of the range.
pub const LEAST_ROOT: f64 = 1e-280;
/// Above this, underflow takes nothing from the error of a product. Lemma 4.7.
const LEAST_EXACT_PRODUCT: f64 = 1e-280;

/// The coefficients, highest power first. There are at least two.
#[derive(Clone, Copy)]
pub struct Terms<'a, L>(pub &'a [L]);

impl<L: Vector> Terms<'_, L> {
    #[inline(always)]
    pub fn degree(self) -> usize {
        self.0.len() - 1
    }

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
    pub fn is_in_range(self, reach: L) -> L::Mask {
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

    #[inline(always)]
    pub fn value_and_slope(self, x: L) -> (L, L) {
        let mut value = self.0[0].mul_add(x, self.0[1]);
        let mut slope = self.0[0];
        for &term in &self.0[2..] {
            slope = slope.mul_add(x, value);
            value = value.mul_add(x, term);
        }
        (value, slope)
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

    /// Whether `x` is known to be exactly a root: the compensated value is zero, and lost nothing itself. Lemma 4.7.
    #[inline(always)]
    pub fn vanishes(self, x: L) -> L::Mask {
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

/// A product and exactly what its rounding lost, or NaN if underflow may have taken some of that.
#[inline(always)]
fn two_product<L: Vector>(a: L, b: L) -> (L, L) {
    let product = a * b;
    let is_safe = product.abs().above(LEAST_EXACT_PRODUCT) | !(a.abs().above(0.0) & b.abs().above(0.0));
    (product, L::select(is_safe, a.product_error(b), a.constant(f64::NAN)))
}

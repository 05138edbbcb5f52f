//! The two precisions of complex numbers in which the lens equation is evaluated.

use super::bounds::PAIR_ROUNDOFF;
use crate::lanes::{Cx, Lane, Vector};
use crate::proof::budget::ROUNDOFF;
use crate::proof::evaluate::two_sum;

/// A complex number in each row, whose operations err as those of a float with [`Self::ROUNDOFF`] would at most.
pub trait Number<L: Lane>: Copy {
    const ROUNDOFF: f64;

    fn from_plain(value: Cx<L>) -> Self;
    fn from_pair(pair: Compensated<L>) -> Self;
    fn rounded(self) -> Cx<L>;
    fn either(mask: L::Mask, if_true: Self, if_false: Self) -> Self;
    fn conjugate(self) -> Self;
    fn sum(self, other: Self) -> Self;
    fn difference(self, other: Self) -> Self;
    /// Errs relative to the result, even where `other` has more digits than this type.
    fn offset_from(self, other: Compensated<L>) -> Self;
    fn product(self, other: Self) -> Self;
    fn scaled(self, factor: L) -> Self;
    fn reciprocal(self) -> Self;
}

impl<L: Lane> Number<L> for Cx<L> {
    const ROUNDOFF: f64 = ROUNDOFF;

    #[inline(always)]
    fn from_plain(value: Self) -> Self {
        value
    }
    #[inline(always)]
    fn from_pair(pair: Compensated<L>) -> Self {
        pair.high
    }
    #[inline(always)]
    fn rounded(self) -> Self {
        self
    }
    #[inline(always)]
    fn either(mask: L::Mask, if_true: Self, if_false: Self) -> Self {
        Self::select(mask, if_true, if_false)
    }
    #[inline(always)]
    fn conjugate(self) -> Self {
        self.conj()
    }
    #[inline(always)]
    fn sum(self, other: Self) -> Self {
        self + other
    }
    #[inline(always)]
    fn difference(self, other: Self) -> Self {
        self - other
    }
    #[inline(always)]
    fn offset_from(self, other: Compensated<L>) -> Self {
        (self - other.high) - other.low
    }
    #[inline(always)]
    fn product(self, other: Self) -> Self {
        self * other
    }
    #[inline(always)]
    fn scaled(self, factor: L) -> Self {
        self.scale(factor)
    }
    #[inline(always)]
    fn reciprocal(self) -> Self {
        self.recip()
    }
}

/// The sum of two numbers, of which the first is that sum rounded.
#[derive(Clone, Copy)]
pub struct Compensated<L> {
    pub high: Cx<L>,
    pub low: Cx<L>,
}

impl<L: Lane> Compensated<L> {
    #[cfg_attr(optimised, inline(always))]
    pub fn exact_sum(a: Cx<L>, b: Cx<L>) -> Self {
        let re = two_sum(a.re, b.re);
        let im = two_sum(a.im, b.im);
        Self { high: Cx::new(re.0, im.0), low: Cx::new(re.1, im.1) }
    }
}

impl<L: Vector> Compensated<L> {
    #[cfg_attr(optimised, inline(always))]
    fn exact_product(a: Cx<L>, factor: L) -> Self {
        let high = a.scale(factor);
        Self { high, low: Cx::new(a.re.product_error(factor), a.im.product_error(factor)) }
    }
}

impl<L: Vector> Number<L> for Compensated<L> {
    const ROUNDOFF: f64 = PAIR_ROUNDOFF;

    #[cfg_attr(optimised, inline(always))]
    fn from_plain(high: Cx<L>) -> Self {
        Self { high, low: high.constant(0.0, 0.0) }
    }
    #[inline(always)]
    fn from_pair(pair: Self) -> Self {
        pair
    }
    #[inline(always)]
    fn rounded(self) -> Cx<L> {
        self.high
    }
    #[cfg_attr(optimised, inline(always))]
    fn either(mask: L::Mask, if_true: Self, if_false: Self) -> Self {
        Self { high: Cx::select(mask, if_true.high, if_false.high), low: Cx::select(mask, if_true.low, if_false.low) }
    }
    #[cfg_attr(optimised, inline(always))]
    fn conjugate(self) -> Self {
        Self { high: self.high.conj(), low: self.low.conj() }
    }
    /// The low parts are added without error too, so that cancellation costs no relative accuracy.
    #[cfg_attr(optimised, inline(always))]
    fn sum(self, other: Self) -> Self {
        let highs = Self::exact_sum(self.high, other.high);
        let lows = Self::exact_sum(self.low, other.low);
        let partial = Self::exact_sum(highs.high, highs.low + lows.high);
        Self::exact_sum(partial.high, partial.low + lows.low)
    }
    #[cfg_attr(optimised, inline(always))]
    fn difference(self, other: Self) -> Self {
        self.sum(Self { high: -other.high, low: -other.low })
    }
    #[inline(always)]
    fn offset_from(self, other: Self) -> Self {
        self.difference(other)
    }
    #[cfg_attr(optimised, inline(always))]
    fn product(self, other: Self) -> Self {
        let by_re = Self::exact_product(self.high, other.high.re);
        let by_im = Self::exact_product(self.high.times_i(), other.high.im);
        let leading = Self::exact_sum(by_re.high, by_im.high);
        let cross = self.high.mul_add(other.low, self.low * other.high);
        Self::exact_sum(leading.high, by_re.low + by_im.low + leading.low + cross)
    }
    #[cfg_attr(optimised, inline(always))]
    fn scaled(self, factor: L) -> Self {
        let leading = Self::exact_product(self.high, factor);
        Self::exact_sum(leading.high, self.low.scale_add(factor, leading.low))
    }
    /// One step of Newton's method from the plain reciprocal.
    #[cfg_attr(optimised, inline(always))]
    fn reciprocal(self) -> Self {
        let guess = self.high.recip();
        let near_one = self.product(Self::from_plain(guess));
        Self::exact_sum(guess, -guess * ((near_one.high - 1.0) + near_one.low))
    }
}

//! What a formula may ask of a number.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

/// One truth value per row.
pub trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// Bit i is set when row i is true.
    fn bits(self) -> u32;

    #[cfg_attr(optimised, inline(always))]
    fn any(self) -> bool {
        self.bits() != 0
    }
}

impl Mask for bool {
    #[cfg_attr(optimised, inline(always))]
    fn bits(self) -> u32 {
        self.into()
    }
}

/// One real number per row. Comparisons with NaN are false.
pub trait Lane:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    type Mask: Mask;

    /// Added to a coefficient's magnitude, so that relative error bounds also cover underflow.
    const UNDERFLOW_GUARD: f64;

    /// `value` in every row. It takes `self` because a vector carries the proof of its instruction set.
    fn constant(self, value: f64) -> Self;
    /// `self * factor + term`, fused where the processor can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    /// Either operand may come back when one is NaN.
    fn max(self, other: Self) -> Self;
    /// Either operand may come back when one is NaN.
    fn min(self, other: Self) -> Self;
    fn lt(self, other: Self) -> Self::Mask;
    fn le(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, if_true: Self, if_false: Self) -> Self;
    /// floor(log2 x) of a positive x; very negative for zero and subnormals.
    fn exponent(self) -> Self;
    /// 2^n for a whole n in the normal range.
    fn power_of_two(self) -> Self;

    #[cfg_attr(optimised, inline(always))]
    fn times(self, factor: f64) -> Self {
        self * self.constant(factor)
    }

    #[cfg_attr(optimised, inline(always))]
    fn plus(self, term: f64) -> Self {
        self + self.constant(term)
    }

    #[cfg_attr(optimised, inline(always))]
    fn recip(self) -> Self {
        self.constant(1.0) / self
    }

    #[cfg_attr(optimised, inline(always))]
    fn below(self, limit: f64) -> Self::Mask {
        self.lt(self.constant(limit))
    }

    #[cfg_attr(optimised, inline(always))]
    fn above(self, limit: f64) -> Self::Mask {
        self.constant(limit).lt(self)
    }

    #[cfg_attr(optimised, inline(always))]
    fn clamp(self, low: f64, high: f64) -> Self {
        self.max(self.constant(low)).min(self.constant(high))
    }

    /// True in every row.
    #[cfg_attr(optimised, inline(always))]
    fn everywhere(self) -> Self::Mask {
        self.constant(0.0).below(1.0)
    }
}

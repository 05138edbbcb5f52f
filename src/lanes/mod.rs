//! The number types that every formula is generic over.
//!
//! A [`Lane`] is one real number per row: a SIMD vector, a plain float, or a float with a wide
//! exponent. Formulas never branch on a value; they select, so a row's result cannot depend on its
//! neighbours. Code that runs on vectors must be `#[inline(always)]` and free of closures, or it is
//! compiled without the instruction set that [`vectorise!`] chose.

mod complex;
pub mod elementary;
mod planes;
mod scalar;
pub mod transpose;
mod vector;
mod wide;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub use complex::Cx;
pub use planes::{BLOCK, Planes};
pub use scalar::{Double, Single};
pub(crate) use vector::vectorise;
pub use vector::{Doubles, Isa, Singles, Vector};
pub use wide::Wide;

/// A loop over the indexes below `$count`, or over their pairs i < j, that is always unrolled, which
/// keeps small arrays of lanes in registers. The compiler gives up by itself on bodies of this size.
/// `$most` is a constant bound on `$count`, at most 7; the copies past it cost no compile time.
macro_rules! unrolled {
    (for $i:ident below $count:expr, at most $most:expr => $body:block) => {
        unrolled!(@each $count, $most, ($i), $body, (0) 0, (1) 1, (2) 2, (3) 3, (4) 4, (5) 5, (6) 6)
    };
    (for ($i:ident, $j:ident) below $count:expr, at most $most:expr => $body:block) => {
        unrolled!(@each $count, $most, ($i, $j), $body,
            (0, 1) 1, (0, 2) 2, (1, 2) 2, (0, 3) 3, (1, 3) 3, (2, 3) 3, (0, 4) 4, (1, 4) 4, (2, 4) 4, (3, 4) 4,
            (0, 5) 5, (1, 5) 5, (2, 5) 5, (3, 5) 5, (4, 5) 5,
            (0, 6) 6, (1, 6) 6, (2, 6) 6, (3, 6) 6, (4, 6) 6, (5, 6) 6)
    };
    (@each $count:expr, $most:expr, $names:tt, $body:block, $($values:tt $largest:literal),*) => {{
        const { assert!($most <= 7) };
        $(
            #[allow(unused_assignments, unused_parens, clippy::double_parens, clippy::len_zero, clippy::eq_op)]
            if const { $largest < $most } && $largest < $count {
                // Hidden from the lint on constant indexes, which cannot see that the test rules them out.
                let $names = std::convert::identity($values);
                $body
            }
        )*
    }};
}
pub(crate) use unrolled;

/// One truth value per row.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Bit i is set when row i is true.
    fn bits(self) -> u32;

    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }
}

impl Mask for bool {
    #[inline(always)]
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

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self * self.constant(factor)
    }

    #[inline(always)]
    fn plus(self, term: f64) -> Self {
        self + self.constant(term)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        self.constant(1.0) / self
    }

    #[inline(always)]
    fn below(self, limit: f64) -> Self::Mask {
        self.lt(self.constant(limit))
    }

    #[inline(always)]
    fn above(self, limit: f64) -> Self::Mask {
        self.constant(limit).lt(self)
    }

    #[inline(always)]
    fn clamp(self, low: f64, high: f64) -> Self {
        self.max(self.constant(low)).min(self.constant(high))
    }

    /// True in every row.
    #[inline(always)]
    fn everywhere(self) -> Self::Mask {
        self.constant(0.0).below(1.0)
    }
}

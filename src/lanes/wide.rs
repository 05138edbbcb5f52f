//! An f64 with a separate exponent: the same rounding, but no overflow or underflow.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use super::complex::Cx;
use super::lane::Lane;

/// `fraction * 2^exponent`, with the fraction's modulus in [1, 2) unless it is zero or not finite.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    fraction: f64,
    exponent: i64,
}

/// Zero's exponent, below every other. That of infinity and NaN is its negative.
const ZERO_EXPONENT: i64 = -(1 << 40);
const EXPONENT_BITS: u64 = 0x7ff << 52;

/// 2^n for n in f64's normal range.
fn two_to(n: i64) -> f64 {
    f64::from_bits(((n + 1023) as u64) << 52)
}

impl Wide {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: ZERO_EXPONENT };

    /// `value * 2^exponent`, exactly.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        let bits = value.to_bits();
        match ((bits & EXPONENT_BITS) >> 52) as i64 {
            0 if value == 0.0 => Self::ZERO,
            0 => Self::from_subnormal(value, exponent),
            0x7ff => Self { fraction: value, exponent: -ZERO_EXPONENT },
            biased => Self {
                fraction: f64::from_bits(bits & !EXPONENT_BITS | 1023 << 52),
                exponent: exponent + biased - 1023,
            },
        }
    }

    /// Apart, since a function that calls itself is not inlined.
    #[cold]
    #[inline(never)]
    fn from_subnormal(value: f64, exponent: i64) -> Self {
        Self::new(value * two_to(64), exponent - 64)
    }

    pub fn is_finite(self) -> bool {
        self.fraction.is_finite()
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The nearest f64, which may be infinite or zero.
    #[inline]
    pub fn to_f64(self) -> f64 {
        // Two factors, since either half of the range must stay normal.
        let exponent = self.exponent.clamp(-1100, 1100);
        self.fraction * two_to(exponent / 2) * two_to(exponent - exponent / 2)
    }

    /// The logarithm of the modulus to base 2, too low by at most 0.09.
    pub fn rough_log2(self) -> f64 {
        if self.is_zero() { f64::NEG_INFINITY } else { self.exponent as f64 + self.fraction.abs() - 1.0 }
    }

    /// The n-th root of a positive number, to about ten digits.
    pub fn rough_root(self, n: usize) -> Self {
        let log = (self.exponent as f64 + self.fraction.log2()) / n as f64;
        Self::new((log - log.floor()).exp2(), log.floor().clamp(-1e12, 1e12) as i64)
    }

    /// A whole number of at most 53 bits, and the power of two that it is multiplied by.
    pub fn to_whole(self) -> (i64, i64) {
        ((self.fraction * two_to(52)) as i64, self.exponent - 52)
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl From<Complex64> for Cx<Wide> {
    fn from(z: Complex64) -> Self {
        Cx::new(z.re.into(), z.im.into())
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl)]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        // A term 2^100 times smaller than the other rounds away, however much smaller it really is.
        let aligned = |x: Self| x.fraction * two_to((x.exponent - top).max(-100));
        Self::new(aligned(self) + aligned(other), top)
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { fraction: -self.fraction, ..self }
    }
}

impl Lane for Wide {
    type Mask = bool;
    const UNDERFLOW_GUARD: f64 = 0.0;

    fn constant(self, value: f64) -> Self {
        value.into()
    }
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    fn abs(self) -> Self {
        Self { fraction: self.fraction.abs(), ..self }
    }
    fn sqrt(self) -> Self {
        Self::new((self.fraction * two_to(self.exponent & 1)).sqrt(), self.exponent >> 1)
    }
    fn floor(self) -> Self {
        self.to_f64().floor().into()
    }
    fn max(self, other: Self) -> Self {
        if self.lt(other) { other } else { self }
    }
    fn min(self, other: Self) -> Self {
        if other.lt(self) { other } else { self }
    }
    fn lt(self, other: Self) -> bool {
        (self - other).fraction < 0.0
    }
    fn le(self, other: Self) -> bool {
        (self - other).fraction <= 0.0
    }
    fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
        if mask { if_true } else { if_false }
    }
    fn exponent(self) -> Self {
        (self.exponent as f64).into()
    }
    fn power_of_two(self) -> Self {
        Self::new(1.0, self.to_f64().clamp(ZERO_EXPONENT as f64, -ZERO_EXPONENT as f64) as i64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_rounds_exactly_as_f64_does_far_outside_f64s_range() {
        let values = [0.0, 1.0, -0.1, 3.7e-17, 2.5e40, -7.0 / 3.0];
        let up = Wide::new(1.0, 5000);
        let down = Wide::new(1.0, -5000);
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            let x = Wide::from(a) * up;
            let y = Wide::from(b) * up;
            assert_eq!(((x + y) * down).to_f64(), a + b);
            assert_eq!((x * y * down * down).to_f64(), a * b);
            assert_eq!((x.abs() * up).sqrt().mul(down).to_f64(), a.abs().sqrt());
            assert_eq!((x.lt(y), x.le(y)), (a < b, a <= b));
        }
    }

    #[test]
    fn the_ends_of_f64s_range_survive_a_round_trip() {
        for value in [f64::MAX, f64::MIN_POSITIVE, 5e-324, -1e-310] {
            assert_eq!(Wide::from(value).to_f64(), value);
        }
        assert_eq!(Wide::new(1.0, 1024).to_f64(), f64::INFINITY);
    }
}

//! Rounded operations on [`Dyadic`] numbers, which make them big floats.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use num_complex::Complex64;

use super::dyadic::Dyadic;

impl Dyadic {
    pub fn integer(value: impl Into<IBig>) -> Self {
        Self::whole(value.into(), IBig::ZERO)
    }

    /// Each part is below 2 to this power, and the larger is at least half that. Zero's is very negative.
    pub fn magnitude(&self) -> i64 {
        let bits = (&self.re).unsigned_abs().bit_len().max((&self.im).unsigned_abs().bit_len());
        if bits == 0 { i64::MIN / 4 } else { self.exponent + bits as i64 }
    }

    /// Without the bits below 2^exponent.
    pub fn cut_at(self, exponent: i64) -> Self {
        if self.exponent >= exponent { self } else { self.at_exponent(exponent) }
    }

    /// With at most `bits` bits in the larger part.
    pub fn rounded(self, bits: i64) -> Self {
        let exponent = self.magnitude() - bits;
        self.cut_at(exponent)
    }

    /// The quotient to about `bits` bits, unless the divisor is zero.
    pub fn divided(&self, divisor: &Self, bits: i64) -> Option<Self> {
        let divisor = divisor.clone().rounded(bits + 8);
        let top = &self.clone().rounded(bits + 8) * &divisor.conj();
        let bottom = &divisor * &divisor.conj();
        if top.is_zero() {
            return (!bottom.is_zero()).then_some(top);
        }
        let top = top.at_exponent(top.magnitude() - bits - (bottom.magnitude() - bottom.exponent));
        Some(Self { re: top.re / &bottom.re, im: top.im / &bottom.re, exponent: top.exponent - bottom.exponent })
    }

    pub fn power(&self, exponent: u32, bits: i64) -> Self {
        (0..exponent).fold(Self::integer(1), |product, _| (&product * self).rounded(bits))
    }

    /// The principal n-th root to about `bits` bits, by Newton's method.
    pub fn root(&self, n: u32, bits: i64) -> Self {
        if self.is_zero() {
            return Self::default();
        }
        let whole = self.magnitude().div_euclid(n.into());
        let near_one = Self { exponent: self.exponent - whole * i64::from(n), ..self.clone() }.to_wide();
        let guess = Complex64::new(near_one.re.to_f64(), near_one.im.to_f64()).powf(1.0 / f64::from(n));
        // The root of a real number is often exactly real or imaginary, and Newton's method keeps it so.
        let guess = if self.im.is_zero() && self.re < IBig::ZERO && n == 2 { Complex64::I * guess.im } else { guess };
        let mut root = Self::near(guess.into());
        root.exponent += whole;
        let mut known = 44;
        while known < bits {
            known = 2 * known - 4;
            let work = known.min(bits) + 16;
            let ratio = self.divided(&root.power(n - 1, work), work).unwrap_or_default();
            root = (&(&root * &Self::integer(n - 1)) + &ratio).divided(&Self::integer(n), work).unwrap_or_default();
        }
        root
    }

    /// The whole number that is within 2^-guard of this, if there is one.
    pub fn near_integer(&self, guard: i64) -> Option<IBig> {
        let whole = (self + &Self { exponent: -1, ..Self::integer(1) }).at_exponent(0).re;
        ((self - &Self::integer(whole.clone())).magnitude() <= -guard).then_some(whole)
    }
}

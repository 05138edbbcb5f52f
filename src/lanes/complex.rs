//! Complex arithmetic on lanes: the twin of `shaders/lanes/complex.wgsl`.
//!
//! `num_complex` cannot serve here, since it needs constants without a SIMD token and never fuses.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::lane::Lane;

/// One complex number per row.
#[derive(Clone, Copy, Debug)]
pub struct Cx<L> {
    pub re: L,
    pub im: L,
}

impl<L: Lane> Cx<L> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new(re: L, im: L) -> Self {
        Self { re, im }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn real(re: L) -> Self {
        Self::new(re, re.constant(0.0))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn constant(self, re: f64, im: f64) -> Self {
        Self::new(self.re.constant(re), self.re.constant(im))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn select(mask: L::Mask, if_true: Self, if_false: Self) -> Self {
        Self::new(L::select(mask, if_true.re, if_false.re), L::select(mask, if_true.im, if_false.im))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn times_i(self) -> Self {
        Self::new(-self.im, self.re)
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn scale(self, factor: L) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    /// `self * factor + term` for a real factor.
    #[cfg_attr(optimised, inline(always))]
    pub fn scale_add(self, factor: L, term: Self) -> Self {
        Self::new(self.re.mul_add(factor, term.re), self.im.mul_add(factor, term.im))
    }

    /// `self * factor + term` for a constant factor.
    #[cfg_attr(optimised, inline(always))]
    pub fn times_add(self, factor: f64, term: Self) -> Self {
        self.scale_add(self.re.constant(factor), term)
    }

    /// `self * factor + term`. The proof's bound for Horner's rule counts on this order of roundings.
    #[cfg_attr(optimised, inline(always))]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        factor.times_i().scale_add(self.im, factor.scale_add(self.re, term))
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn square(self) -> Self {
        Self::new(self.re.mul_add(self.re, -(self.im * self.im)), (self.re + self.re) * self.im)
    }

    /// The real part of `self * conj(other)`: positive when the two point the same way.
    #[cfg_attr(optimised, inline(always))]
    pub fn dot(self, other: Self) -> L {
        self.re.mul_add(other.re, self.im * other.im)
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn norm_sqr(self) -> L {
        self.dot(self)
    }

    /// Between 0.7 and 1 times the modulus.
    #[cfg_attr(optimised, inline(always))]
    pub fn modulus_below(self) -> L {
        self.re.abs().max(self.im.abs())
    }

    /// Between 1 and 1.42 times the modulus. NaN if either part is.
    #[cfg_attr(optimised, inline(always))]
    pub fn taxicab(self) -> L {
        self.re.abs() + self.im.abs()
    }

    /// Between 1 and 1.09 times the modulus.
    #[cfg_attr(optimised, inline(always))]
    pub fn modulus_above(self) -> L {
        let re = self.re.abs();
        let im = self.im.abs();
        re.min(im).mul_add(re.constant(0.4143), re.max(im))
    }

    /// The modulus, even where its square would leave the range.
    #[cfg_attr(optimised, inline(always))]
    pub fn modulus(self) -> L {
        let exponent = self.modulus_below().exponent().max(self.re.constant(-120.0));
        self.scale((-exponent).power_of_two()).norm_sqr().sqrt() * exponent.power_of_two()
    }

    /// Right only while the squared modulus is in range.
    #[cfg_attr(optimised, inline(always))]
    pub fn recip(self) -> Self {
        self.conj().scale(self.norm_sqr().recip())
    }

    /// `self` or its negative, whichever points the way of `guide`.
    #[cfg_attr(optimised, inline(always))]
    pub fn toward(self, guide: Self) -> Self {
        Self::select(self.dot(guide).below(0.0), -self, self)
    }

    /// The principal square root. If the squared modulus underflows, only its size is right.
    #[cfg_attr(optimised, inline(always))]
    pub fn sqrt(self) -> Self {
        self.sqrt_given(self.norm_sqr().sqrt().max(self.modulus_below()))
    }

    /// The principal square root of a number whose modulus is known.
    #[cfg_attr(optimised, inline(always))]
    pub fn sqrt_given(self, modulus: L) -> Self {
        // The larger part comes from a sum and the smaller from a quotient, so nothing cancels.
        let large = (modulus + self.re.abs()).times(0.5).sqrt();
        let small = L::select(large.above(0.0), self.im / (large + large), large);
        let signed = L::select(self.im.below(0.0), -large, large);
        Self::select(self.re.below(0.0), Self::new(small.abs(), signed), Self::new(large, small))
    }

    /// The polynomial with these real coefficients, highest power first, of degree at least one.
    #[cfg_attr(optimised, inline(always))]
    pub fn polynomial<const N: usize>(self, coefficients: [f64; N]) -> Self {
        let mut sum = self * coefficients[0] + coefficients[1];
        for &coefficient in &coefficients[2..] {
            sum = sum * self + coefficient;
        }
        sum
    }
}

macro_rules! operator {
    ($trait:ident<$right:ty> $method:ident: |$a:ident, $b:ident| $value:expr) => {
        impl<L: Lane> $trait<$right> for Cx<L> {
            type Output = Self;
            #[cfg_attr(optimised, inline(always))]
            #[allow(clippy::suspicious_arithmetic_impl)]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $value
            }
        }
    };
}

operator!(Add<Self> add: |a, b| Self::new(a.re + b.re, a.im + b.im));
operator!(Sub<Self> sub: |a, b| Self::new(a.re - b.re, a.im - b.im));
operator!(Mul<Self> mul: |a, b| b.times_i().scale_add(a.im, b.scale(a.re)));
operator!(Div<Self> div: |a, b| (a * b.conj()).scale(b.norm_sqr().recip()));
operator!(Add<f64> add: |a, b| Self::new(a.re.plus(b), a.im));
operator!(Sub<f64> sub: |a, b| Self::new(a.re.plus(-b), a.im));
operator!(Mul<f64> mul: |a, b| a.scale(a.re.constant(b)));

impl<L: Lane> Neg for Cx<L> {
    type Output = Self;
    #[cfg_attr(optimised, inline(always))]
    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}

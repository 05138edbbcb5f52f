//! Complex numbers (re + im i) 2^exponent with big integer parts. Sums and products are exact.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::lanes::{Cx, Wide};

#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    pub re: IBig,
    pub im: IBig,
    pub exponent: i64,
}

/// `value * 2^places`, rounded down.
pub fn shifted(value: &IBig, places: i64) -> IBig {
    if places >= 0 { value << places as usize } else { value >> places.unsigned_abs() as usize }
}

fn round_to_wide(value: &IBig, exponent: i64) -> Wide {
    let excess = value.bit_len().saturating_sub(120);
    let top = i128::try_from(value >> excess).expect("120 bits fit");
    Wide::new(top as f64, exponent + excess as i64)
}

impl Dyadic {
    pub fn whole(re: IBig, im: IBig) -> Self {
        Self { re, im, exponent: 0 }
    }

    /// The exact value of a finite number.
    pub fn exactly(z: Cx<Wide>) -> Self {
        let (re, re_exponent) = z.re.to_whole();
        let (im, im_exponent) = z.im.to_whole();
        let part = |whole: i64, exponent: i64| {
            let zeros = whole.trailing_zeros() % 64;
            (IBig::from(whole >> zeros), exponent + i64::from(zeros))
        };
        let (re, re_exponent) = part(re, re_exponent);
        let (im, im_exponent) = part(im, im_exponent);
        &Self { re, im: IBig::ZERO, exponent: re_exponent } + &Self { re: IBig::ZERO, im, exponent: im_exponent }
    }

    /// A finite number to about 64 bits of its larger part, so that a far smaller part costs nothing.
    pub fn near(z: Cx<Wide>) -> Self {
        let (re, re_exponent) = z.re.to_whole();
        let (im, im_exponent) = z.im.to_whole();
        let exponent = re_exponent.max(im_exponent) - 8;
        let part = |whole: i64, own: i64| IBig::from((whole << 8) / (1 << (exponent + 8 - own).min(62)));
        Self { re: part(re, re_exponent), im: part(im, im_exponent), exponent }
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn conj(&self) -> Self {
        Self { im: -&self.im, ..self.clone() }
    }

    /// Each part rounded to f64's precision.
    pub fn to_wide(&self) -> Cx<Wide> {
        Cx::new(round_to_wide(&self.re, self.exponent), round_to_wide(&self.im, self.exponent))
    }

    /// The same number as a multiple of 2^exponent, with each part rounded down.
    pub fn at_exponent(&self, exponent: i64) -> Self {
        let places = if self.is_zero() { 0 } else { self.exponent - exponent };
        Self { re: shifted(&self.re, places), im: shifted(&self.im, places), exponent }
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let (fine, coarse) = if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        let coarse = coarse.at_exponent(fine.exponent);
        Dyadic { re: coarse.re + &fine.re, im: coarse.im + &fine.im, exponent: fine.exponent }
    }
}

impl std::iter::Sum for Dyadic {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| &sum + &term)
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic { re: -&self.re, im: -&self.im, exponent: self.exponent }
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self + &-other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        let re = &self.re * &other.re - &self.im * &other.im;
        let im = &self.re * &other.im + &self.im * &other.re;
        let exponent = if re.is_zero() && im.is_zero() { 0 } else { self.exponent + other.exponent };
        Dyadic { re, im, exponent }
    }
}

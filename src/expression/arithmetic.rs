//! Exact arithmetic on polynomials, within limits on size and work.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::batch::rows::MAX_DEGREE;

/// A little over 10,000 decimal digits, in any numerator or denominator on the way.
const MAX_BITS: usize = 34_000;
/// Products of machine words: a fraction of a second's arithmetic.
const MAX_WORK: usize = 50_000_000;

/// An exact complex coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exact {
    pub re: RBig,
    pub im: RBig,
}

/// Coefficients from the constant term up, without leading zeros.
pub type Terms = Vec<Exact>;

/// An irrational constant is rounded to this many bits, about 120 digits.
const CONSTANT_BITS: usize = 400;
const MAX_ROOT: usize = 64;

impl Exact {
    pub fn real(re: RBig) -> Self {
        Self { re, im: RBig::ZERO }
    }

    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    fn bits(&self) -> usize {
        let bits = |part: &RBig| part.numerator().bit_len().max(part.denominator().bit_len());
        bits(&self.re).max(bits(&self.im))
    }
}

pub fn trimmed(mut terms: Terms) -> Terms {
    while terms.last() == Some(&Exact::default()) {
        terms.pop();
    }
    terms
}

/// Keeps count of the work.
#[derive(Default)]
pub struct Arithmetic {
    work: usize,
}

impl Arithmetic {
    /// Books one operation on numbers of this size.
    pub fn charge(&mut self, bits: usize) -> Result<(), String> {
        self.work += 50 + (bits / 64).saturating_pow(2);
        if bits > MAX_BITS {
            return Err("a number passes the limit of 10,000 digits".into());
        } else if self.work > MAX_WORK {
            return Err("expanding it passes the limit on arithmetic; write it out term by term".into());
        }
        Ok(())
    }

    pub fn add(&mut self, mut total: Terms, terms: &Terms, sign: i8) -> Result<Terms, String> {
        total.resize(total.len().max(terms.len()), Exact::default());
        let sign = RBig::from(sign);
        for (sum, term) in total.iter_mut().zip(terms).filter(|(_, term)| !term.is_zero()) {
            sum.re += &term.re * &sign;
            sum.im += &term.im * &sign;
            self.charge(sum.bits().max(term.bits()))?;
        }
        Ok(trimmed(total))
    }

    pub fn reciprocal(&mut self, terms: &Terms) -> Result<Terms, String> {
        let [number @ Exact { re, im }] = &terms[..] else {
            return Err("the divisor before this is not a nonzero number".into());
        };
        self.charge(number.bits())?;
        let norm = re * re + im * im;
        Ok(vec![Exact { re: re / &norm, im: -im / &norm }])
    }

    pub fn multiply(&mut self, left: &Terms, right: &Terms) -> Result<Terms, String> {
        if left.len() + right.len() > MAX_DEGREE + 2 {
            return Err(format!("the degree passes the limit of {MAX_DEGREE}"));
        }
        let mut product = vec![Exact::default(); left.len() + right.len()];
        self.work += product.len();
        for (offset, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (sum, b) in product[offset..].iter_mut().zip(right).filter(|(_, b)| !b.is_zero()) {
                sum.re += &a.re * &b.re - &a.im * &b.im;
                sum.im += &a.re * &b.im + &a.im * &b.re;
                self.charge(sum.bits().max(a.bits()).max(b.bits()))?;
            }
        }
        Ok(trimmed(product))
    }

    pub fn power(&mut self, mut base: Terms, exponent: &IBig) -> Result<Terms, String> {
        if *exponent < IBig::ZERO {
            base = self.reciprocal(&base)?;
        }
        let size = exponent.unsigned_abs();
        let mut result = vec![Exact::real(RBig::ONE)];
        for bit in (0..size.bit_len()).rev() {
            self.charge(0)?;
            result = self.multiply(&result, &result)?;
            if size.bit(bit) {
                result = self.multiply(&result, &base)?;
            }
        }
        Ok(result)
    }

    /// The principal n-th root of a real number, and whether that is exact.
    pub fn root(&mut self, radicand: &Terms, n: &UBig) -> Result<(Terms, bool), String> {
        let Some(number) = real_number(radicand) else {
            return Err(
                "only a real number can have a root taken; the variable's exponent must be a whole number, as in x^5"
                    .into(),
            );
        };
        let n = usize::try_from(n).ok().filter(|n| (1..=MAX_ROOT).contains(n));
        let n = n.ok_or(format!("the order of a root passes the limit of {MAX_ROOT}; write the constant in digits"))?;
        if number < RBig::ZERO && n != 2 {
            return Err(
                "this root of a negative number could be real or complex; take it of the positive number".into()
            );
        }
        let above = number.numerator().unsigned_abs();
        let below = number.denominator();
        self.charge(above.bit_len().max(below.bit_len()).max(n * CONSTANT_BITS))?;
        let whole_root = |whole: &UBig| {
            let root = whole.nth_root(n);
            let fine = UBig::ONE << CONSTANT_BITS;
            if root.pow(n) == *whole {
                (RBig::from(root), true)
            } else {
                (RBig::from_parts((whole << (n * CONSTANT_BITS)).nth_root(n).into(), fine), false)
            }
        };
        let (above, is_exact) = whole_root(&above);
        let (below, is_exact_too) = whole_root(below);
        let root =
            if number < RBig::ZERO { Exact { re: RBig::ZERO, im: above / below } } else { Exact::real(above / below) };
        Ok((trimmed(vec![root]), is_exact && is_exact_too))
    }
}

pub fn real_number(terms: &Terms) -> Option<RBig> {
    match &terms[..] {
        [] => Some(RBig::ZERO),
        [Exact { re, im }] if im.is_zero() => Some(re.clone()),
        _ => None,
    }
}

/// 1 + r(1) (1 + r(2) (1 + ...)), for ratios of at most a half.
fn nested_series(ratio: fn(usize) -> (usize, usize)) -> RBig {
    let one = UBig::ONE << CONSTANT_BITS;
    let sum = (1..=CONSTANT_BITS).rev().map(ratio).fold(one.clone(), |sum, (above, below)| sum * above / below + &one);
    RBig::from_parts(sum.into(), one)
}

pub fn pi() -> RBig {
    nested_series(|k| (k, 2 * k + 1)) * RBig::from(2)
}

pub fn euler() -> RBig {
    nested_series(|k| (1, k + 1)) + RBig::ONE
}

//! A polynomial as y^n + a2 y^(n-2) + ... + an with whole coefficients, and its exact invariants.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;

use super::integers::small_primes;
use super::surd::Surd;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;

pub struct NormalForm {
    /// `a[i]` belongs to y^(n-i).
    pub a: Vec<IBig>,
    /// The original variable is x = shift + scale y.
    pub shift: RBig,
    pub scale: RBig,
}

pub fn from_integers(coefficients: impl IntoIterator<Item = IBig>) -> ExactPolynomial {
    ExactPolynomial::new(coefficients.into_iter().map(Dyadic::integer))
}

pub fn from_rationals(coefficients: &[RBig]) -> ExactPolynomial {
    let zero = RBig::ZERO;
    ExactPolynomial::from_rationals(coefficients.iter().map(|term| [term, &zero])).normalised()
}

/// The coefficients of p(offset + slope t), highest power first.
fn substitute(p: impl IntoIterator<Item = IBig>, offset: &RBig, slope: &RBig) -> Vec<RBig> {
    p.into_iter().fold(Vec::new(), |sum: Vec<RBig>, term| {
        let mut next: Vec<_> = sum.iter().map(|value| value * slope).chain([term.into()]).collect();
        next[1..].iter_mut().zip(&sum).for_each(|(lower, value)| *lower += value * offset);
        next
    })
}

impl NormalForm {
    pub fn new(polynomial: &ExactPolynomial) -> Self {
        let original: Vec<_> = polynomial.coefficients().iter().map(|term| term.re.clone()).collect();
        let mut scale = RBig::ONE / RBig::from(&original[0] * polynomial.degree());
        let shift = -&scale * &original[1];
        let shifted = substitute(original, &shift, &scale);
        let mut a: Vec<_> = shifted.iter().map(|term| (term / &shifted[0]).numerator().clone()).collect();
        for prime in small_primes().map(IBig::from) {
            while a[1..].iter().any(|term| !term.is_zero())
                && a.iter().enumerate().rev().all(|(i, term)| (term % prime.pow(i)).is_zero())
            {
                a.iter_mut().enumerate().for_each(|(i, term)| *term /= prime.pow(i));
                scale = scale * &prime;
            }
        }
        Self { a, shift, scale }
    }

    pub fn degree(&self) -> usize {
        self.a.len() - 1
    }

    pub fn polynomial(&self) -> ExactPolynomial {
        from_integers(self.a.iter().cloned())
    }

    /// A polynomial in y, written in the original variable.
    pub fn in_original_variable(&self, in_y: Vec<IBig>) -> ExactPolynomial {
        from_rationals(&substitute(in_y, &(-&self.shift / &self.scale), &(RBig::ONE / &self.scale)))
    }

    /// Coefficient i of the monic polynomial in x - shift.
    pub fn centred(&self, i: usize) -> Surd {
        Surd::from(self.a[i].clone()) * Surd::from(self.scale.clone()).pow(i as i32)
    }

    /// Every root's modulus is at most 2 to this power.
    pub fn root_bits(&self) -> i64 {
        1 + (1..self.a.len()).map(|i| (&self.a[i]).unsigned_abs().bit_len().div_ceil(i)).max().unwrap_or(0) as i64
    }

    /// The sums of the roots' powers from 0 to `last`, by Newton's identities.
    fn power_sums(&self, last: usize) -> Vec<IBig> {
        let mut sums = vec![IBig::from(self.degree())];
        for m in 1..=last {
            let lower: IBig = (1..m.min(self.a.len())).map(|i| &self.a[i] * &sums[m - i]).sum();
            sums.push(-lower - self.a.get(m).map_or(IBig::ZERO, |term| term * m));
        }
        sums
    }

    /// The determinant of the power sums' Hankel matrix, by Bareiss's elimination.
    pub fn discriminant(&self) -> IBig {
        let n = self.degree();
        let sums = self.power_sums(2 * n - 2);
        let mut rows: Vec<_> = sums.windows(n).map(<[_]>::to_vec).collect();
        let mut sign = 1;
        let mut previous = IBig::ONE;
        for k in 0..n {
            let Some(pivot) = (k..n).find(|&row| !rows[row][k].is_zero()) else { return IBig::ZERO };
            rows.swap(k, pivot);
            sign *= if pivot == k { 1 } else { -1 };
            for (i, j) in (k + 1..n).flat_map(|i| (k + 1..n).map(move |j| (i, j))) {
                rows[i][j] = (&rows[i][j] * &rows[k][k] - &rows[i][k] * &rows[k][j]) / &previous;
            }
            previous = rows[k][k].clone();
        }
        previous * sign
    }

    /// The polynomial of all sums of two roots of a quintic, or of three roots of a septic.
    pub fn sums_polynomial(&self) -> ExactPolynomial {
        let count = if self.degree() == 5 { 10 } else { 35 };
        let once = self.power_sums(count);
        let multiplied =
            |factor: u8| once.iter().enumerate().map(|(m, sum)| sum * IBig::from(factor).pow(m)).collect::<Vec<_>>();
        let pairs = binomial_convolution(&once, &once);
        let doubled = multiplied(2);
        let sums: Vec<_> = if self.degree() == 5 {
            (0..=count).map(|m| (&pairs[m] - &doubled[m]) / 2).collect()
        } else {
            let triples = binomial_convolution(&pairs, &once);
            let repeats = binomial_convolution(&doubled, &once);
            let tripled = multiplied(3);
            (0..=count).map(|m| (&triples[m] - &repeats[m] * 3 + &tripled[m] * 2) / 6).collect()
        };
        let mut coefficients = vec![IBig::ONE];
        for k in 1..=count {
            coefficients.push(-(1..=k).map(|m| &sums[m] * &coefficients[k - m]).sum::<IBig>() / k);
        }
        from_integers(coefficients)
    }
}

/// The power sums of all sums u + v, from those of the u and those of the v.
fn binomial_convolution(left: &[IBig], right: &[IBig]) -> Vec<IBig> {
    let binomial = |m: usize, i: usize| (0..i as u64).fold(1, |value, k| value * (m as u64 - k) / (k + 1));
    (0..left.len()).map(|m| (0..=m).map(|i| &left[i] * &right[m - i] * binomial(m, i)).sum()).collect()
}

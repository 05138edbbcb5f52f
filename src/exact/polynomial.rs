//! Polynomials over the Gaussian integers, kept only up to a constant factor.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::dyadic::Dyadic;
use super::mersenne::gcd_candidates;
use super::modular::are_surely_coprime;
use crate::batch::interrupt;

/// After so many steps of Euclid's algorithm, it is quicker to start again modulo a prime.
const CHEAP_STEPS: usize = 2;

/// Whole coefficients, highest power first, without leading zeros or a common whole factor.
#[derive(Clone, Debug)]
pub struct ExactPolynomial(Vec<Dyadic>);

impl ExactPolynomial {
    /// The polynomial with these coefficients, times some positive number.
    pub fn new(coefficients: impl IntoIterator<Item = Dyadic>) -> Self {
        let mut terms: Vec<_> = coefficients.into_iter().skip_while(Dyadic::is_zero).collect();
        let finest = terms.iter().filter(|term| !term.is_zero()).map(|term| term.exponent).min();
        let mut content = UBig::ZERO;
        for term in &mut terms {
            *term = Dyadic { exponent: 0, ..term.at_exponent(finest.unwrap_or(0)) };
            for part in [&term.re, &term.im] {
                if !part.is_zero() && !content.is_one() {
                    content = content.gcd(part.unsigned_abs());
                }
            }
        }
        if content > UBig::ONE {
            for term in &mut terms {
                term.re /= &content;
                term.im /= &content;
            }
        }
        Self(terms)
    }

    /// From finite coefficients, highest power first.
    pub fn from_floats(coefficients: impl IntoIterator<Item = Complex64>) -> Self {
        Self::new(coefficients.into_iter().map(|coefficient| Dyadic::exactly(coefficient.into())))
    }

    /// From the real and imaginary part of each coefficient, highest power first.
    pub fn from_rationals<'a>(coefficients: impl Iterator<Item = [&'a RBig; 2]> + Clone) -> Self {
        let common =
            coefficients.clone().flatten().fold(RBig::ONE, |common, part| &common * (part * &common).denominator());
        let whole = |part: &RBig| (part * &common).numerator().clone();
        Self::new(coefficients.map(|[re, im]| Dyadic::whole(whole(re), whole(im))))
    }

    pub fn coefficients(&self) -> &[Dyadic] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn is_real(&self) -> bool {
        self.0.iter().all(|term| term.im.is_zero())
    }

    /// A real polynomial with the same real roots: the common factor of the two parts.
    pub fn real_factor(&self) -> Self {
        let part =
            |pick: fn(&Dyadic) -> &IBig| Self::new(self.0.iter().map(|term| Dyadic::integer(pick(term).clone())));
        part(|term| &term.re).gcd(&part(|term| &term.im))
    }

    /// The quotient by the highest power of x that divides it, and that power.
    pub fn without_zero_roots(&self) -> (Self, usize) {
        let zeros = self.0.iter().rev().take_while(|term| term.is_zero()).count();
        (Self(self.0[..self.0.len() - zeros].to_vec()), zeros)
    }

    pub fn value(&self, x: &Dyadic) -> Dyadic {
        self.0.iter().fold(Dyadic::default(), |sum, term| &(&sum * x) + term)
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|term| -term).collect())
    }

    /// The derivative, times some positive number.
    pub fn derivative(&self) -> Self {
        let powers = (1..=self.degree()).rev();
        Self::new(self.0.iter().zip(powers).map(|(term, power)| Dyadic::whole(&term.re * power, &term.im * power)))
    }

    /// The same roots with a positive leading coefficient, which makes the coefficients unique.
    pub fn normalised(&self) -> Self {
        match self.0.first() {
            Some(lead) if !lead.im.is_zero() => Self::new(self.0.iter().map(|term| term * &lead.conj())),
            Some(lead) if lead.re < IBig::ZERO => self.negated(),
            _ => self.clone(),
        }
    }

    /// Quotient and remainder by a nonzero divisor. The remainder is right up to a positive factor.
    pub fn divide(&self, divisor: &Self) -> (Self, Self) {
        let divisor = divisor.normalised().0;
        if divisor.len() == 1 {
            return (self.clone(), Self(Vec::new()));
        }
        let mut work = self.0.clone();
        let steps = (work.len() + 1).saturating_sub(divisor.len());
        for step in 0..steps {
            // Scaling everything else by the divisor's lead stands in for dividing this term by it.
            let factor = work[step].clone();
            for (place, term) in work.iter_mut().enumerate().filter(|&(place, _)| place != step) {
                if !divisor[0].re.is_one() {
                    *term = &*term * &divisor[0];
                }
                if let Some(below) = place.checked_sub(step).and_then(|offset| divisor.get(offset)) {
                    *term = &*term - &(&factor * below);
                }
            }
        }
        let remainder = work.split_off(steps);
        (Self::new(work), Self::new(remainder))
    }

    /// After an interrupt it may be 1 instead.
    pub fn gcd(&self, other: &Self) -> Self {
        let one = Self(vec![Dyadic::integer(1)]);
        if are_surely_coprime(&self.0, &other.0) {
            return one;
        }
        let mut a = self.normalised();
        let mut b = other.normalised();
        let mut steps = 0;
        while !b.is_zero() {
            if b.degree() == 0 || interrupt::is_raised() {
                return one;
            }
            if steps == CHEAP_STEPS
                && let Some(common) = self.gcd_modulo_primes(other)
            {
                return common;
            }
            steps += 1;
            let remainder = a.divide(&b).1.normalised();
            a = b;
            b = remainder;
        }
        a
    }

    /// `None` if its coefficients are too long for that.
    fn gcd_modulo_primes(&self, other: &Self) -> Option<Self> {
        let mut candidates = gcd_candidates(&self.0, &other.0).map(Self::new);
        let common = candidates.find(|common| [self, other].iter().all(|given| given.divide(common).1.is_zero()))?;
        Some(common.normalised())
    }

    /// The factors without repeated roots, each with the multiplicity that all its roots have.
    pub fn square_free_factors(&self) -> Vec<(Self, usize)> {
        // Layer k holds, once each, the roots of multiplicity above k.
        let mut layers = Vec::new();
        let mut rest = self.normalised();
        while rest.degree() > 0 {
            let repeated = rest.gcd(&rest.derivative());
            layers.push(rest.divide(&repeated).0);
            rest = repeated;
        }
        let factor = |k: usize| layers.get(k + 1).map_or_else(|| layers[k].clone(), |next| layers[k].divide(next).0);
        (0..layers.len()).map(|k| (factor(k), k + 1)).filter(|(factor, _)| factor.degree() > 0).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn product(a: &[Dyadic], b: &[Dyadic]) -> ExactPolynomial {
        let term = |k: usize| (0..a.len()).filter_map(|i| Some(&a[i] * b.get(k.checked_sub(i)?)?)).sum();
        ExactPolynomial::new((0..a.len() + b.len() - 1).map(term))
    }

    #[test]
    fn a_planted_common_factor_is_found_modulo_primes_however_long_its_terms_are() {
        let parts =
            |polynomial: ExactPolynomial| -> Vec<_> { polynomial.0.into_iter().map(|z| (z.re, z.im)).collect() };
        let mut state = 5i64;
        let mut random = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            state >> 10
        };
        for (span, is_complex) in [1, 127, 700, 2100].into_iter().flat_map(|span| [(span, false), (span, true)]) {
            let mut terms = |count| -> Vec<_> {
                let mut part = || IBig::from(random()) << random().rem_euclid(span) as usize;
                (0..count).map(|_| Dyadic::whole(part(), if is_complex { part() } else { IBig::ZERO })).collect()
            };
            let mut common = terms(4);
            let mut first = terms(7);
            let second = terms(6);
            // The first prime then misleads: it divides a leading term, or the cofactors agree modulo it.
            let prime = Dyadic::integer((IBig::ONE << 127) - 1);
            match span {
                1 => first = second.iter().zip(&first).map(|(term, other)| term + &(other * &prime)).collect(),
                127 => common[0] = prime,
                _ => {}
            }
            let a = product(&common, &first);
            let b = product(&common, &second);
            let expected = parts(ExactPolynomial::new(common).normalised());
            assert_eq!(a.gcd_modulo_primes(&b).map(parts).as_ref(), Some(&expected), "{span} {is_complex}");
            assert_eq!(parts(b.gcd(&a)), expected);
        }
    }
}

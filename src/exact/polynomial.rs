//! Polynomials over the Gaussian integers, kept only up to a constant factor.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::dyadic::Dyadic;
use super::modular::are_surely_coprime;
use crate::batch::interrupt;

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
        let (mut a, mut b) = (self.normalised(), other.normalised());
        while !b.is_zero() {
            if b.degree() == 0 || interrupt::is_raised() {
                return one;
            }
            let remainder = a.divide(&b).1.normalised();
            (a, b) = (b, remainder);
        }
        a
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

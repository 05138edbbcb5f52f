//! Multiplies a row's coefficients by the constants of its basis, and keeps what that rounds off. Lemma 9.1.

use num_complex::Complex64;

use crate::exact::dyadic::Dyadic;
use crate::high_degree::storage::Term;
use crate::lanes::{Cx, Double, Lane, Wide, dekkers_error};

/// A positive constant as the sum of two floats, to a relative u².
#[derive(Clone, Copy)]
pub struct Factor {
    pub head: f64,
    pub tail: f64,
}

impl Factor {
    pub fn new(exact: &Dyadic) -> Self {
        let head = exact.to_wide();
        let tail = (exact - &Dyadic::exactly(head)).to_wide();
        Self { head: head.re.to_f64(), tail: tail.re.to_f64() }
    }

    /// The product as rounded, and what is missing from it.
    fn times(self, part: f64) -> (f64, f64) {
        let Double(lost) = dekkers_error(Double(part), Double(self.head), f64::MANTISSA_DIGITS);
        (part * self.head, lost + part * self.tail)
    }
}

/// Sets `terms` to the products, all scaled by one power of two, and `tails` to what each misses.
pub fn multiply(
    coefficients: &[Complex64],
    factors: impl Iterator<Item = Factor>,
    terms: &mut Vec<Term>,
    tails: &mut Vec<Term>,
) {
    let largest = coefficients.iter().fold(0f64, |largest, term| largest.max(term.re.abs()).max(term.im.abs()));
    let unit = Wide::new(1.0, -Wide::from(largest).exponent().to_f64() as i64);
    let scaled = |part: f64| (Wide::from(part) * unit).to_f64();
    terms.clear();
    tails.clear();
    for (coefficient, factor) in coefficients.iter().zip(factors) {
        let (re, re_tail) = factor.times(scaled(coefficient.re));
        let (im, im_tail) = factor.times(scaled(coefficient.im));
        let value = Complex64::new(re, im);
        let guard = Double::UNDERFLOW_GUARD * (1.0 + factor.head);
        terms.push(Term { value, size: Cx::<Double>::from(value).modulus_above().0 + guard });
        tails.push(Term { value: Complex64::new(re_tail, im_tail), size: 0.0 });
    }
}

/// Sets `heights` to the logarithms of the terms' moduli, roughly.
pub fn measure(terms: &[Term], heights: &mut Vec<f64>) {
    heights.clear();
    heights.extend(terms.iter().map(|term| Wide::from(term.value.l1_norm()).rough_log2()));
}

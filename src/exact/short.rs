//! Splits off the multiple roots of a row whose coefficients are short, in machine integers.
//!
//! The factors are guessed modulo a prime. Multiplying them out is the proof, by Lemma 3.2.

use dashu_int::ops::Gcd;
use num_complex::{Complex, Complex64};

use super::modular::{Residue, repeated_factors};
use crate::lanes::Wide;

/// Whole numbers below 2 to this power can be told by their residues.
const MOST_BITS: i64 = 60;

/// Factors in f64, each with its power, whose product is exactly the row times a constant. `None` if there is no
/// multiple root, or if the numbers are too long. The row must be finite, with no zero at either end.
pub fn split(terms: &[Complex64]) -> Option<Vec<(Vec<Complex64>, usize)>> {
    let (whole, stretch) = as_whole(terms)?;
    let guessed = repeated_factors(&whole.iter().copied().map(Residue::new).collect::<Vec<_>>())?;
    let factors: Vec<_> = guessed.into_iter().map(|(factor, power)| (lifted(&factor), power)).collect();
    let mut product = vec![Complex::new(1, 0)];
    for factor in factors.iter().flat_map(|(factor, power)| std::iter::repeat_n(factor, *power)) {
        multiply(&mut product, factor)?;
    }
    let is_in_proportion =
        |(&ours, &given): (&Complex<i64>, &Complex<i64>)| wide(ours) * wide(whole[0]) == wide(given) * wide(product[0]);
    if product.len() != whole.len() || !product.iter().zip(&whole).all(is_in_proportion) {
        return None;
    }

    let as_float = |(k, term): (usize, &Complex<i64>)| {
        let [re, im] = [term.re, term.im].map(|part| Wide::new(part as f64, stretch * k as i64).to_f64());
        let is_exact = |part: i64, float: f64| {
            part.unsigned_abs() <= 1 << 53 && (part == 0 || float.is_finite() && float.abs() > f64::MIN_POSITIVE)
        };
        (is_exact(term.re, re) && is_exact(term.im, im)).then_some(Complex64::new(re, im))
    };
    let in_floats =
        |(factor, power): &(Vec<_>, _)| Some((factor.iter().enumerate().map(as_float).collect::<Option<_>>()?, *power));
    factors.iter().map(in_floats).collect()
}

/// The row in x / 2^stretch times a power of two, if that makes it short and whole, and the stretch.
fn as_whole(terms: &[Complex64]) -> Option<(Vec<Complex<i64>>, i64)> {
    // Each nonzero part as an odd number and its power of two.
    let odd = |part: f64| {
        let (whole, exponent) = Wide::from(part).to_whole();
        (whole != 0).then(|| (whole >> whole.trailing_zeros(), exponent + i64::from(whole.trailing_zeros())))
    };
    let lowest = |term: &Complex64| [term.re, term.im].into_iter().filter_map(odd).map(|(_, exponent)| exponent).min();
    let lead = lowest(&terms[0])?;
    // The leading term stays odd, since every factor is first found as a multiple of it.
    let stretch =
        terms.iter().zip(0..).skip(1).filter_map(|(term, k)| Some((lowest(term)? - lead).div_euclid(k))).min()?;
    let whole = |(term, k): (&Complex64, i64)| {
        let [re, im] = [term.re, term.im].map(|part| {
            let Some((odd, exponent)) = odd(part) else { return Some(0) };
            let places = exponent - lead - stretch * k;
            (i64::from(odd.unsigned_abs().ilog2()) + places < MOST_BITS).then(|| odd << places)
        });
        Some(Complex::new(re?, im?))
    };
    Some((terms.iter().zip(0..).map(whole).collect::<Option<_>>()?, stretch))
}

/// Without a common whole factor.
fn lifted(factor: &[Residue]) -> Vec<Complex<i64>> {
    let parts = factor.iter().flat_map(|term| [term.lifted().re, term.lifted().im]).map(i64::unsigned_abs);
    let content = parts.filter(|&part| part != 0).reduce(Gcd::gcd).unwrap_or(1);
    factor.iter().map(|term| term.lifted() / content as i64).collect()
}

fn wide(whole: Complex<i64>) -> Complex<i128> {
    Complex::new(whole.re.into(), whole.im.into())
}

/// `None` if a term would reach 2^62.
fn multiply(terms: &mut Vec<Complex<i64>>, factor: &[Complex<i64>]) -> Option<()> {
    let short = |part: i128| (part.unsigned_abs() < 1 << 62).then_some(part as i64);
    let length = terms.len();
    terms.resize(length + factor.len() - 1, Complex::default());
    for place in (0..length).rev() {
        let term = wide(std::mem::take(&mut terms[place]));
        for (sum, &other) in terms[place..].iter_mut().zip(factor) {
            let total = wide(*sum) + term * wide(other);
            *sum = Complex::new(short(total.re)?, short(total.im)?);
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn real(terms: &[f64]) -> Vec<Complex64> {
        terms.iter().map(Complex64::from).collect()
    }

    #[test]
    fn irrational_and_complex_multiple_roots_are_split_off_at_any_scale() {
        // 2^-1060, which `powi` gives as 0 unless the compiler folds it.
        let tiny = f64::MIN_POSITIVE * 2f64.powi(-38);
        // (3x - 1)(x^2 - 2)^2, with x and the whole row scaled
        for (size, stretch) in [(1.0, 1.0), (tiny, 2f64.powi(400)), (2f64.powi(1000), 2f64.powi(-400))] {
            let row = [3.0, -1.0, -12.0, 4.0, 12.0, -4.0]
                .iter()
                .zip(0..)
                .map(|(term, k)| (0..k).fold(term * size, |term, _| term * stretch));
            let factors = split(&real(&row.collect::<Vec<_>>())).unwrap();
            assert_eq!(factors, [(real(&[3.0, -stretch]), 1), (real(&[1.0, 0.0, -2.0 * stretch * stretch]), 2)]);
        }
        let one = Complex64::ONE;
        let i = Complex64::I;
        assert_eq!(split(&[one, -3.0 * i, -3.0 * one, i]), Some(vec![(vec![one, -i], 3)]));
    }

    #[test]
    fn a_root_that_is_multiple_only_modulo_the_prime_is_not() {
        let a = 1025i64;
        let b = 893;
        let c = 562_400_733_954_754i64;
        assert_eq!((b * b - 4 * a * c).abs(), (1 << 61) - 1);
        assert_eq!(split(&real(&[a as f64, b as f64, c as f64])), None);
        assert_eq!(split(&real(&[1.0, -2.0, 1.0 + f64::EPSILON])), None);
    }
}

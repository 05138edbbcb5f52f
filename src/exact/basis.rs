//! Turns a row in any basis into powers, without rounding.

use dashu_int::IBig;

use super::dyadic::Dyadic;
use super::polynomial::ExactPolynomial;
use crate::batch::options::Basis;
use crate::batch::rows::Rows;

/// The polynomial that a finite row stands for, times some positive number.
pub fn polynomial_of(rows: Rows, index: usize) -> ExactPolynomial {
    ExactPolynomial::new(to_powers(rows.basis, exact_terms(rows, index)).into_iter().rev())
}

/// How many times 0 is a root of a finite row in the basis of Chebyshev or Legendre. It finds only the lowest powers.
pub fn roots_at_zero(rows: Rows, index: usize) -> usize {
    let terms = exact_terms(rows, index);
    let mut count = 2;
    loop {
        let powers = from_recurrence(rows.basis, &terms, count.min(terms.len()));
        let zeros = powers.iter().take_while(|power| power.is_zero()).count();
        if zeros < count {
            return zeros;
        }
        count *= 4;
    }
}

fn exact_terms(rows: Rows, index: usize) -> Vec<Dyadic> {
    rows.row(index).rev().map(|term| Dyadic::exactly(term.into())).collect()
}

/// Both lists start with term 0.
pub fn to_powers(basis: Basis, terms: Vec<Dyadic>) -> Vec<Dyadic> {
    match basis {
        Basis::Power => terms,
        Basis::Bernstein => from_bernstein(terms),
        Basis::Chebyshev | Basis::Legendre => from_recurrence(basis, &terms, terms.len()),
    }
}

/// The coefficient of the power j is the binomial of n and j, times the j-th forward difference of the terms.
fn from_bernstein(mut terms: Vec<Dyadic>) -> Vec<Dyadic> {
    let degree = terms.len() - 1;
    let mut binomial = IBig::ONE;
    for j in 1..=degree {
        for k in (j..=degree).rev() {
            terms[k] = &terms[k] - &terms[k - 1];
        }
    }
    for j in 1..=degree {
        binomial = binomial * (degree + 1 - j) / j;
        terms[j] = times(&terms[j], &binomial);
    }
    terms
}

/// The lowest `count` powers. The basis' k-th polynomial is Q(k) / 2^(k `halvings`), where Q(0) = 1 and
/// Q(k + 1) = (a x Q(k) - b Q(k - 1)) / c has whole coefficients.
fn from_recurrence(basis: Basis, terms: &[Dyadic], count: usize) -> Vec<Dyadic> {
    let halvings = i64::from(basis == Basis::Legendre);
    let factors = |k: usize| match basis {
        Basis::Legendre => [4 * k + 2, 4 * k, k + 1],
        // T(k + 1) = 2x T(k) - T(k - 1), but T(1) = x.
        _ => [if k == 0 { 1 } else { 2 }, 1, 1],
    };
    let mut powers = vec![Dyadic::default(); count];
    let mut current = vec![IBig::ZERO; count];
    let mut previous = current.clone();
    current[0] = IBig::ONE;
    for (k, term) in terms.iter().enumerate() {
        // Each polynomial has only the powers of its own parity.
        if !term.is_zero() {
            let weight = Dyadic { exponent: term.exponent - halvings * k as i64, ..term.clone() };
            for j in (k % 2..count.min(k + 1)).step_by(2) {
                powers[j] = &powers[j] + &times(&weight, &current[j]);
            }
        }
        let [a, b, c] = factors(k);
        for j in ((k + 1) % 2..count.min(k + 2)).step_by(2) {
            let raised = if j == 0 { IBig::ZERO } else { &current[j - 1] * a };
            previous[j] = (raised - &previous[j] * b) / c;
        }
        std::mem::swap(&mut current, &mut previous);
    }
    powers
}

fn times(number: &Dyadic, factor: &IBig) -> Dyadic {
    Dyadic { re: &number.re * factor, im: &number.im * factor, exponent: number.exponent }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn converted(basis: Basis, terms: &[i64]) -> Vec<f64> {
        let powers = to_powers(basis, terms.iter().map(|&term| Dyadic::integer(term)).collect());
        powers.iter().map(|term| term.to_wide().re.to_f64()).collect()
    }

    #[test]
    fn the_textbook_polynomials_come_out() {
        assert_eq!(converted(Basis::Chebyshev, &[3, 0, 0, 0, 0, 1]), [3.0, 5.0, 0.0, -20.0, 0.0, 16.0]);
        assert_eq!(converted(Basis::Legendre, &[0, 2, 0, 0, 8]), [3.0, 2.0, -30.0, 0.0, 35.0]);
        // 3t(1 - t)^2 + 2t^3
        assert_eq!(converted(Basis::Bernstein, &[0, 1, 0, 2]), [0.0, 3.0, -6.0, 5.0]);
    }
}

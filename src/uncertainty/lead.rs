//! The coefficient of the highest power of the polynomial that a row stands for.

use dashu_int::IBig;

use super::sizes::{binomials, modulus};
use crate::batch::options::Basis;
use crate::batch::rows::Rows;
use crate::exact::dyadic::Dyadic;
use crate::lanes::{Lane, Wide};

/// Lemma 6.9: its modulus, for a row whose polynomial has this true degree.
pub fn of_row(rows: Rows, index: usize, degree: usize) -> Wide {
    if rows.basis != Basis::Bernstein {
        return modulus(rows.term(index, rows.degree - degree).into()) * of_term(rows.basis, degree);
    }
    // The terms of this difference may cancel to any depth, so it is summed exactly.
    let mut difference = Dyadic::default();
    let mut weight = IBig::ONE;
    for (k, term) in rows.row(index).rev().take(degree + 1).enumerate() {
        let summand = &Dyadic::exactly(term.into()) * &Dyadic::whole(weight.clone(), IBig::ZERO);
        difference = &difference + &summand;
        weight = -weight * (degree - k) / (k + 1);
    }
    modulus(difference.to_wide()) * binomials(rows.degree)[degree]
}

/// That of the term of this degree, in a basis that has one term of each degree.
pub fn of_term(basis: Basis, degree: usize) -> Wide {
    match basis {
        Basis::Chebyshev => Wide::new(1.0, degree.saturating_sub(1) as i64),
        Basis::Legendre => (1..=degree).fold(Wide::from(1.0), |lead, k| lead.times((2 * k - 1) as f64 / k as f64)),
        Basis::Power | Basis::Bernstein => Wide::from(1.0),
    }
}

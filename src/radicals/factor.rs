//! Factors over the rationals, by trying each subset of the roots.

use super::normal_form::NormalForm;
use super::numeric::{GUARD, Numeric};
use crate::exact::polynomial::ExactPolynomial;

pub struct Irreducible {
    pub polynomial: ExactPolynomial,
    pub form: NormalForm,
    pub numeric: Numeric,
}

/// The irreducible factors of a square-free polynomial. Rounding proposes them and exact division decides.
pub fn irreducible_factors(polynomial: ExactPolynomial) -> Option<Vec<Irreducible>> {
    let form = NormalForm::new(&polynomial);
    let n = polynomial.degree();
    let numeric = Numeric::new(&form, GUARD)?;
    let split = |subset: u32| {
        let members = || (0..n).filter(move |k| subset >> k & 1 == 1).map(|k| numeric.y(k).clone());
        numeric.integer(&members().sum())?;
        let factor = form.in_original_variable(numeric.integers(numeric.expand(members()))?);
        let (rest, remainder) = polynomial.divide(&factor);
        remainder.is_zero().then(|| (factor, rest.normalised()))
    };
    match (1..1u32 << n).filter(|subset| 2 * subset.count_ones() as usize <= n).find_map(split) {
        Some((factor, rest)) => {
            Some(irreducible_factors(factor)?.into_iter().chain(irreducible_factors(rest)?).collect())
        }
        None => Some(vec![Irreducible { polynomial, form, numeric }]),
    }
}

//! The tests' own count of a real polynomial's roots on either side of a point, by Sturm's theorem.

use dashu_int::IBig;

use super::dyadic::Dyadic;
use super::polynomial::ExactPolynomial;

/// How many real roots, with multiplicity, lie below the finite `point`, and how many equal it.
pub fn roots_below_and_at(polynomial: &ExactPolynomial, point: f64) -> (usize, usize) {
    let point = &Dyadic::exactly(num_complex::Complex64::from(point).into());
    let mut below = 0;
    let mut at = 0;
    for (factor, multiplicity) in polynomial.square_free_factors() {
        let chain = sturm_chain(&factor);
        let far_left = chain.iter().map(|link| {
            let lead = &link.coefficients()[0].re;
            if link.degree() % 2 == 0 { lead.clone() } else { -lead }
        });
        let up_to = sign_changes(far_left).saturating_sub(sign_changes(chain.iter().map(|link| link.value(point).re)));
        let hit = usize::from(factor.value(point).is_zero());
        below += up_to.saturating_sub(hit) * multiplicity;
        at += hit * multiplicity;
    }
    (below, at)
}

fn sturm_chain(square_free: &ExactPolynomial) -> Vec<ExactPolynomial> {
    let mut chain = vec![square_free.clone(), square_free.derivative()];
    while let [.., before, last] = &chain[..]
        && last.degree() > 0
    {
        chain.push(before.divide(last).1.negated());
    }
    chain
}

fn sign_changes(values: impl Iterator<Item = IBig>) -> usize {
    let signs: Vec<_> = values.filter(|value| !value.is_zero()).map(|value| value.sign()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

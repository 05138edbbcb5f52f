//! Counts a real polynomial's roots on either side of a point, exactly, by Sturm's theorem.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::dyadic::Dyadic;
use super::polynomial::ExactPolynomial;
use crate::batch::interrupt;

/// How many real roots, with multiplicity, lie below the finite `point`, and how many equal it.
#[cfg(test)]
pub fn roots_below_and_at(polynomial: &ExactPolynomial, point: f64) -> (usize, usize) {
    roots_below_and_at_dyadic(polynomial, &Dyadic::exactly(num_complex::Complex64::from(point).into()))
}

/// How many real roots, with multiplicity, lie below `point`, and how many equal it, given that `below` roots surely lie below it, `above` above it, and `near` others anywhere.
pub fn rank(polynomial: &ExactPolynomial, point: &RBig, [below, near, above]: [usize; 3]) -> (usize, usize) {
    let stretch = |(k, term): (usize, &Dyadic)| term * &Dyadic::integer(point.denominator().pow(k));
    let stretched = ExactPolynomial::new(polynomial.coefficients().iter().enumerate().map(stretch));
    let (point, mut rest, mut at) = (Dyadic::integer(point.numerator().clone()), stretched, 0);
    while rest.value(&point).is_zero() {
        (rest, at) = (rest.divide(&ExactPolynomial::new([Dyadic::integer(1), -&point])).0, at + 1);
    }
    if near > at + 1 {
        return (roots_below_and_at_dyadic(&rest, &point).0, at);
    }
    // Sturm's chain is slow at high degrees. One root's side follows from the sign, which changes at each root above.
    let is_odd_above = rest.value(&point).re.sign() != rest.coefficients()[0].re.sign();
    (below + usize::from(near > at && is_odd_above == (above % 2 == 1)), at)
}

fn roots_below_and_at_dyadic(polynomial: &ExactPolynomial, point: &Dyadic) -> (usize, usize) {
    let (mut below, mut at) = (0, 0);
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

/// An interrupt cuts it short, and then the counts mean nothing.
fn sturm_chain(square_free: &ExactPolynomial) -> Vec<ExactPolynomial> {
    let mut chain = vec![square_free.clone(), square_free.derivative()];
    while let [.., before, last] = &chain[..]
        && last.degree() > 0
        && !interrupt::is_raised()
    {
        chain.push(before.divide(last).1.negated());
    }
    chain
}

fn sign_changes(values: impl Iterator<Item = IBig>) -> usize {
    let signs: Vec<_> = values.filter(|value| !value.is_zero()).map(|value| value.sign()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

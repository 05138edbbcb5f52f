//! Counts a real polynomial's roots on either side of a point, exactly, by Sturm's theorem.

use dashu_int::IBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::dyadic::Dyadic;
use super::polynomial::ExactPolynomial;

/// How many real roots, with multiplicity, lie below the finite `point`, and how many equal it.
pub fn roots_below_and_at(polynomial: &ExactPolynomial, point: f64) -> (usize, usize) {
    roots_below_and_at_dyadic(polynomial, &Dyadic::exactly(Complex64::from(point).into()))
}

/// The same at a fraction.
pub fn roots_below_and_at_ratio(polynomial: &ExactPolynomial, point: &RBig) -> (usize, usize) {
    let stretch = |(k, term): (usize, &Dyadic)| term * &Dyadic::integer(point.denominator().pow(k));
    let stretched = ExactPolynomial::new(polynomial.coefficients().iter().enumerate().map(stretch));
    roots_below_and_at_dyadic(&stretched, &Dyadic::integer(point.numerator().clone()))
}

fn roots_below_and_at_dyadic(polynomial: &ExactPolynomial, point: &Dyadic) -> (usize, usize) {
    let (mut below, mut at) = (0, 0);
    for (factor, multiplicity) in polynomial.square_free_factors() {
        let chain = sturm_chain(&factor);
        let far_left = chain.iter().map(|link| {
            let lead = &link.coefficients()[0].re;
            if link.degree() % 2 == 0 { lead.clone() } else { -lead }
        });
        let up_to = sign_changes(far_left) - sign_changes(chain.iter().map(|link| link.value(point).re));
        let hit = usize::from(factor.value(point).is_zero());
        below += (up_to - hit) * multiplicity;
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

//! Decides exactly how many of a real polynomial's roots lie below a point, and how many on it.

use dashu_ratio::RBig;

use super::dyadic::Dyadic;
use super::isolate::isolate;
use super::polynomial::ExactPolynomial;
use crate::lanes::Lane;

/// How many `roots`, each good to a relative `margin`, surely lie below `end`, could be on either side, and are left.
#[inline]
pub fn sides<L: Lane<Mask = bool>>(roots: impl Iterator<Item = L>, end: L, margin: f64) -> [usize; 3] {
    roots.fold([0; 3], |[below, near, rest], root| {
        // A zero root is exact, so the strict comparison rightly never doubts it.
        let is_near = (root - end).abs().lt(root.abs().times(margin));
        let is_below = !is_near && root.lt(end);
        [below + usize::from(is_below), near + usize::from(is_near), rest + usize::from(!is_near && !is_below)]
    })
}

/// Counts with multiplicity, given that `below` real roots surely lie below `point`, `above` above it, and `near` others
/// anywhere. `None` if they could not be isolated.
pub fn rank(polynomial: &ExactPolynomial, point: &RBig, [below, near, above]: [usize; 3]) -> Option<(usize, usize)> {
    let stretch = |(k, term): (usize, &Dyadic)| term * &Dyadic::integer(point.denominator().pow(k));
    let stretched = ExactPolynomial::new(polynomial.coefficients().iter().enumerate().map(stretch));
    let whole = Dyadic::integer(point.numerator().clone());
    let mut rest = stretched;
    let mut at = 0;
    while rest.value(&whole).is_zero() {
        rest = rest.divide(&ExactPolynomial::new([Dyadic::integer(1), -&whole])).0;
        at += 1;
    }
    if near > at + 1 {
        return Some((below_by_discs(polynomial, point)?, at));
    }
    // One root's side follows from the sign, which changes at each root above.
    let is_odd_above = rest.value(&whole).re.sign() != rest.coefficients()[0].re.sign();
    Some((below + usize::from(near > at && is_odd_above == (above % 2 == 1)), at))
}

/// The discs of a square-free factor are so far apart that at most one is near the point.
fn below_by_discs(polynomial: &ExactPolynomial, point: &RBig) -> Option<usize> {
    let numerator = Dyadic::integer(point.numerator().clone());
    let denominator = Dyadic::integer(point.denominator().clone());
    let (rest, zeros) = polynomial.without_zero_roots();
    let mut below = if *point > RBig::ZERO { zeros } else { 0 };
    for (factor, multiplicity) in rest.square_free_factors() {
        let mut counts = [0; 3];
        for disc in isolate(&factor)?.iter().filter(|disc| disc.on_axis) {
            let offset = (&(&disc.centre * &denominator) - &numerator).to_wide().re / denominator.to_wide().re;
            let is_near = offset.abs().le(disc.radius.times(2.0));
            counts[if is_near { 1 } else { 2 * usize::from(offset.above(0.0)) }] += 1;
        }
        below += multiplicity * (counts[1] <= 1).then(|| rank(&factor, point, counts))??.0;
    }
    Some(below)
}

//! Decides exactly how many of a real polynomial's roots lie below a point, and how many on it.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::dyadic::Dyadic;
use super::isolate::{Isolated, isolate};
use super::polynomial::ExactPolynomial;
use crate::lanes::Lane;

/// What approximations tell of a polynomial's real roots and a point. Roots are counted with multiplicity.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    /// How many surely lie below the point.
    pub below: usize,
    /// How many could lie anywhere.
    pub near: usize,
    /// How many surely do not lie below it. Only a root of zero can be counted here and lie on it.
    pub above: usize,
}

/// How many real roots lie below a point and how many on it, with multiplicity.
#[derive(Clone, Copy)]
pub struct Rank {
    pub below: usize,
    pub at: usize,
}

/// Sorts `roots`, each good to a relative `margin`, by their side of `end`.
#[inline]
pub fn sides<L: Lane<Mask = bool>>(roots: impl Iterator<Item = L>, end: L, margin: f64) -> Sides {
    let mut sides = Sides::default();
    for root in roots {
        // A zero root is exact, so the strict comparison rightly never doubts it.
        let is_near = (root - end).abs().lt(root.abs().times(margin));
        let is_below = !is_near && root.lt(end);
        sides.below += usize::from(is_below);
        sides.near += usize::from(is_near);
        sides.above += usize::from(!is_near && !is_below);
    }
    sides
}

/// Settles the roots that `sides` leaves in doubt, by Lemma 4.1. `None` if they could not be isolated.
pub fn rank(polynomial: &ExactPolynomial, point: &RBig, sides: Sides) -> Option<Rank> {
    // With the roots multiplied by the point's denominator, the point is a whole number.
    let whole_point = Dyadic::integer(point.numerator().clone());
    let mut rest = with_roots_multiplied(polynomial, point.denominator());
    let mut at = 0;
    while rest.value(&whole_point).is_zero() {
        let linear_factor = ExactPolynomial::new([Dyadic::integer(1), -&whole_point]);
        (rest, _) = rest.divide(&linear_factor);
        at += 1;
    }
    let below = match sides.near.saturating_sub(at) {
        0 => sides.below,
        1 => {
            // Coming down from infinity, the sign changes at each root.
            let sign_at_infinity = rest.coefficients()[0].re.sign();
            let sign_at_point = rest.value(&whole_point).re.sign();
            let is_odd_above = sign_at_point != sign_at_infinity;
            let is_doubtful_root_below = is_odd_above == (sides.above % 2 == 1);
            sides.below + usize::from(is_doubtful_root_below)
        }
        _ => below_by_discs(polynomial, point)?,
    };
    Some(Rank { below, at })
}

fn with_roots_multiplied(polynomial: &ExactPolynomial, factor: &UBig) -> ExactPolynomial {
    let terms = polynomial.coefficients().iter().enumerate();
    ExactPolynomial::new(terms.map(|(k, term)| term * &Dyadic::integer(factor.pow(k))))
}

/// How many roots lie below the point, counted in one square-free factor at a time.
fn below_by_discs(polynomial: &ExactPolynomial, point: &RBig) -> Option<usize> {
    let (rest, zeros) = polynomial.without_zero_roots();
    let mut below = if *point > RBig::ZERO { zeros } else { 0 };
    for (factor, multiplicity) in rest.square_free_factors() {
        let sides = sides_of_discs(&isolate(&factor)?, point);
        // The discs are too far apart for this, by Lemma 4.1. It would make the recursion endless.
        if sides.near > 1 {
            return None;
        }
        below += multiplicity * rank(&factor, point, sides)?.below;
    }
    Some(below)
}

/// Sorts the discs of real roots by their side of the point.
fn sides_of_discs(discs: &[Isolated], point: &RBig) -> Sides {
    let numerator = Dyadic::integer(point.numerator().clone());
    let denominator = Dyadic::integer(point.denominator().clone());
    let mut sides = Sides::default();
    for disc in discs.iter().filter(|disc| disc.on_axis) {
        // The difference is exact, so the offset has only a relative error.
        let scaled_offset = &(&disc.centre * &denominator) - &numerator;
        let offset = scaled_offset.to_wide().re / denominator.to_wide().re;
        if offset.abs().le(disc.radius.times(2.0)) {
            sides.near += 1;
        } else if offset.above(0.0) {
            sides.above += 1;
        } else {
            sides.below += 1;
        }
    }
    sides
}

//! Proposes the roots of a real cubic or quartic, to nine digits or so. Nothing here is trusted.
//!
//! In place of Cardano's cube root and Viète's cosine, which need a branch and a library, one real root of the cubic
//! comes from a guess and two steps of Halley's method.

use super::pair::Pair;
use crate::lanes::Vector;

/// The real root of t^3 + p t + q that lies furthest from the other two.
#[inline(always)]
fn isolated_root<L: Vector>(p: L, q: L) -> L {
    // That root has the sign of -q, so its modulus is the positive root of t^3 + p t = |q|.
    let constant = q.abs();
    let by_constant = constant.power_by_bits(1.0 / 3.0);
    let by_slope = p.abs().power_by_bits(0.5);
    // Each guess joins the roots for p = 0 and for q = 0 by straight lines, and is within 8%.
    let if_falling = by_constant.max(by_slope).times(1.04).max((by_constant + by_slope).times(0.665));
    let square = constant.power_by_bits(2.0 / 3.0);
    let if_rising = constant / square.mul_add(p.constant(0.25), p).max(p.mul_add(p.constant(0.44), square));
    let mut t = L::select(p.above(0.0), if_rising, if_falling);
    for _ in 0..2 {
        let triple = t.times(3.0);
        let value = t.mul_add(t, p).mul_add(t, -constant);
        let slope = triple.mul_add(t, p);
        t = t - value * slope / (-triple).mul_add(value, slope * slope);
    }
    L::select(q.above(0.0), -t, t)
}

/// The p and q for which x = t + `shift` turns x^3 - 3 `shift` x^2 + b x + c into t^3 + p t + q.
#[inline(always)]
fn depressed<L: Vector>(shift: L, b: L, c: L) -> (L, L) {
    let square = shift * shift;
    let p = square.mul_add(shift.constant(-3.0), b);
    let q = square.mul_add(shift.constant(-2.0), b).mul_add(shift, c);
    (p, q)
}

/// A real root of the cubic, and the other two.
#[inline(always)]
pub fn cubic<L: Vector>(terms: &[L]) -> (L, Pair<L>) {
    let inverse = terms[0].recip();
    let shift = terms[1].times(-1.0 / 3.0) * inverse;
    let b = terms[2] * inverse;
    let c = terms[3] * inverse;
    let (p, q) = depressed(shift, b, c);
    let t = isolated_root(p, q);
    let root = t + shift;

    // Dividing a root out keeps the others' digits from the top if it is small, and from the bottom if it is large.
    let is_large = c.abs().lt((root * root * root).abs());
    let top_middle = t.mul_add(t.constant(-0.5), shift);
    let top_product = top_middle.mul_add(root.times(-2.0), b);
    let reciprocal = root.recip();
    let bottom_product = -c * reciprocal;
    let bottom_middle = c.mul_add(reciprocal, b) * reciprocal.times(0.5);
    let middle = L::select(is_large, bottom_middle, top_middle);
    (root, Pair::of_factor(middle, L::select(is_large, bottom_product, top_product)))
}

/// Ferrari's method. The monic quartic is (x^2 + a x / 2 + y / 2)^2 - (s x + e)^2 for a root y of its resolvent cubic.
#[inline(always)]
pub fn quartic<L: Vector>(terms: &[L]) -> [Pair<L>; 2] {
    let inverse = terms[0].recip();
    let a = terms[1] * inverse;
    let b = terms[2] * inverse;
    let c = terms[3] * inverse;
    let d = terms[4] * inverse;

    let shift = b.times(1.0 / 3.0);
    let excess = a.times(0.25).mul_add(a, -b);
    let minus_four_d = d.times(-4.0);
    let (p, q) = depressed(shift, a.mul_add(c, minus_four_d), minus_four_d.mul_add(excess, -(c * c)));
    let t = isolated_root(p, q);
    // Only the largest root of the resolvent is sure to make s and e real.
    let discriminant = t.times(-0.75).mul_add(t, -p);
    let next = t.mul_add(t.constant(-0.5), discriminant.abs().sqrt());
    let y = shift + L::select(discriminant.above(0.0) & t.below(0.0), next, t);

    // Of s and e, the one whose square has cancelled less is taken from that, and the other from their product.
    let half_y = y.times(0.5);
    let s_squared = excess + y;
    let e_squared = half_y.mul_add(half_y, -d);
    let s_terms = (a * a).mul_add(a.constant(0.25), b.abs()) + y.abs();
    let e_terms = half_y.mul_add(half_y, d.abs());
    let s_is_better = (e_squared * s_terms).lt(s_squared * e_terms);
    let better = L::select(s_is_better, s_squared, e_squared).sqrt();
    let other = a.times(0.5).mul_add(half_y, c.times(-0.5)) / better;
    let s = L::select(s_is_better, better, other);
    let e = L::select(s_is_better, other, better);

    let mean = a.times(-0.25);
    let first = Pair::of_factor(s.mul_add(s.constant(-0.5), mean), half_y + e);
    let second = Pair::of_factor(s.mul_add(s.constant(0.5), mean), half_y - e);
    [first, second]
}

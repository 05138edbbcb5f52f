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
    // Each guess joins the roots for p = 0 and for q = 0 by straight lines. Where p > 0, Halley's method forgives more.
    let if_falling = by_constant.max(by_slope).times(1.04).max((by_constant + by_slope).times(0.665));
    let steep = by_constant.mul_add(p.constant(1.03), by_slope.times(-0.36));
    let if_rising = steep.max(by_constant.times(0.44)).min(constant.times(0.96) / p);
    let mut t = L::select(p.above(0.0), if_rising, if_falling);
    for _ in 0..2 {
        let triple = t.times(3.0);
        let value = t.mul_add(t, p).mul_add(t, -constant);
        let slope = triple.mul_add(t, p);
        t = t - value * slope / (-triple).mul_add(value, slope * slope);
    }
    L::select(q.above(0.0), -t, t)
}

/// The p and q for which t = 3a x + b turns a x^3 + b x^2 + c x + d into t^3 + p t + q, with no division to wait for.
#[inline(always)]
pub fn depressed<L: Vector>(a: L, b: L, c: L, d: L) -> (L, L) {
    let nine_ac = a.times(9.0) * c;
    let p = b.times(-3.0).mul_add(b, nine_ac);
    let q = (b + b).mul_add(b, -nine_ac).mul_add(b, (a * a) * d.times(27.0));
    (p, q)
}

/// The real root of a cubic that lies furthest from the other two.
#[inline(always)]
pub fn root_of_cubic<L: Vector>(terms: &[L]) -> L {
    let (p, q) = depressed(terms[0], terms[1], terms[2], terms[3]);
    let scale = terms[0].constant(1.0 / 3.0) / terms[0];
    isolated_root(p, q).mul_add(scale, -terms[1] * scale)
}

/// The two roots of a cubic beside this one.
#[inline(always)]
pub fn rest_of_cubic<L: Vector>(terms: &[L], root: L) -> Pair<L> {
    let inverse = terms[0].recip();
    let mean = terms[1].times(-0.5) * inverse;
    let b = terms[2] * inverse;
    let c = terms[3] * inverse;

    // Dividing a root out keeps the others' digits from the top if it is small, and from the bottom if it is large.
    let is_large = c.abs().lt((root * root * root).abs());
    let top_middle = root.mul_add(root.constant(-0.5), mean);
    let top_product = top_middle.mul_add(root.times(-2.0), b);
    let reciprocal = root.recip();
    let bottom_product = -c * reciprocal;
    let bottom_middle = c.mul_add(reciprocal, b) * reciprocal.times(0.5);
    let middle = L::select(is_large, bottom_middle, top_middle);
    Pair::of_factor(middle, L::select(is_large, bottom_product, top_product))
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
    // With y = t + shift, the resolvent is t^3 + p t + q.
    let linear = a.mul_add(c, minus_four_d);
    let p = (-shift).mul_add(b, linear);
    let q = shift.times(-2.0).mul_add(shift, linear).mul_add(shift, minus_four_d.mul_add(excess, -(c * c)));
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

//! The formulas for degrees one to four, on monic polynomials without their leading 1.
//!
//! Each takes the sign of a square root that avoids cancellation. A root that is far smaller than the others
//! still loses digits, which the proof's sweeps win back.

use crate::lanes::elementary::{cardano_roots, odd_root};
use crate::lanes::{Cx, Lane};

/// The monic polynomial whose largest root is near 1, and the factor from its roots to the row's.
#[inline(always)]
pub fn scaled<L: Lane, const N: usize>(lead: Cx<L>, mut rest: [Cx<L>; N]) -> ([Cx<L>; N], L) {
    let unit = (-lead.modulus_below().exponent()).power_of_two();
    let inverse = lead.scale(unit).recip().scale(unit);
    let mut size = unit.constant(-250.0);
    for k in 0..N {
        rest[k] = rest[k] * inverse;
        size = size.max(rest[k].modulus_below().exponent().times(1.0 / (k + 1) as f64));
    }
    let size = size.floor().min(size.constant(250.0));
    let shrink = (-size).power_of_two();
    let mut power = unit.constant(1.0);
    for k in 0..N {
        power = power * shrink;
        rest[k] = rest[k].scale(power);
    }
    (rest, size.power_of_two())
}

#[inline(always)]
pub fn restored<L: Lane, const N: usize>(mut roots: [Cx<L>; N], size: L) -> [Cx<L>; N] {
    for k in 0..N {
        roots[k] = roots[k].scale(size);
    }
    roots
}

#[inline(always)]
pub fn linear<L: Lane>([a]: [Cx<L>; 1]) -> [Cx<L>; 1] {
    [-a]
}

#[inline(always)]
pub fn quadratic<L: Lane>([a, b]: [Cx<L>; 2]) -> [Cx<L>; 2] {
    let large = (a + b.times_add(-4.0, a.square()).sqrt().toward(a)) * -0.5;
    [large, b / large]
}

/// Cardano's. With x = t + shift, the cubic is t^3 - 3p t - 2q.
#[inline(always)]
pub fn cubic<L: Lane>([a, b, c]: [Cx<L>; 3]) -> [Cx<L>; 3] {
    let shift = a * (-1.0 / 3.0);
    let shift2 = shift.square();
    let p = b.times_add(-1.0 / 3.0, shift2);
    let q = shift.mul_add(b.times_add(-0.5, shift2), c * -0.5);
    let cube = q + (-p).mul_add(p.square(), q.square()).sqrt().toward(q);
    let rough = odd_root::<L, 3>(cube);
    // One Newton step on the cube root, and on its reciprocal, brings both to double precision.
    let inverse = rough.recip();
    let excess = (cube * inverse * inverse.square() - 1.0) * (1.0 / 3.0);
    let big = rough.mul_add(excess, rough);
    let small = p * inverse.mul_add(-excess, inverse);
    cardano_roots(shift, big, small)
}

/// Descartes'. With x = t + shift, the quartic is t^4 + p t^2 + q t + r, and each root of a cubic is the square
/// of the sum of two of its roots.
#[inline(always)]
pub fn quartic<L: Lane>([a, b, c, d]: [Cx<L>; 4]) -> [Cx<L>; 4] {
    let shift = a * -0.25;
    let shift2 = shift.square();
    let p = shift2.times_add(-6.0, b);
    let q = shift2.times_add(-8.0, b + b).mul_add(shift, c);
    let r = shift2.times_add(-3.0, b).mul_add(shift, c).mul_add(shift, d);
    let [mut largest, second, third] = cubic([p + p, r.times_add(-4.0, p.square()), -q.square()]);
    largest = Cx::select(largest.norm_sqr().lt(second.norm_sqr()), second, largest);
    largest = Cx::select(largest.norm_sqr().lt(third.norm_sqr()), third, largest);
    let sum = largest.sqrt();
    let common = p.times_add(-2.0, -largest);
    let ratio = (q + q) / sum;
    let low = sum.times_add(-0.5, shift);
    let high = sum.times_add(0.5, shift);
    let low_gap = (common + ratio).sqrt();
    let high_gap = (common - ratio).sqrt();
    [
        low_gap.times_add(0.5, low),
        low_gap.times_add(-0.5, low),
        high_gap.times_add(0.5, high),
        high_gap.times_add(-0.5, high),
    ]
}

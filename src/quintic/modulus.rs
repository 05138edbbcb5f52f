//! What the two elliptic kernels share: the twin of `shaders/quintic/modulus.wgsl`.
//!
//! Both start from the elliptic curve whose j-invariant is 1728 - 1/K, and both end at a resolvent r
//! for each root y, with y^2 = K r and y = 1/(r^2 - 10r + 45).

use super::parameter::Parameter;
use crate::lanes::elementary::odd_root;
use crate::lanes::{Cx, Lane};

/// cos and sin of k fifths of a turn.
const FIFTHS: [(f64, f64); 5] = [
    (1.0, 0.0),
    (0.309_016_994_374_947_4, 0.951_056_516_295_153_6),
    (-0.809_016_994_374_947_4, 0.587_785_252_292_473_1),
    (-0.809_016_994_374_947_4, -0.587_785_252_292_473_1),
    (0.309_016_994_374_947_4, -0.951_056_516_295_153_6),
];

/// z exp(2 pi i k/5).
#[inline(always)]
pub fn turn<L: Lane>(z: Cx<L>, k: usize) -> Cx<L> {
    let (cos, sin) = FIFTHS[k % 5];
    if k.is_multiple_of(5) { z } else { z * z.constant(cos, sin) }
}

#[derive(Clone, Copy)]
pub struct Curve<L> {
    /// The squared modulus. Of the six that share the j-invariant, it is the one with the smallest nome.
    pub k2: Cx<L>,
    /// A square root of the Brioschi parameter K.
    pub root_k: Cx<L>,
}

#[inline(always)]
pub fn find_curve<L: Lane>(Parameter { z, d }: Parameter<L>) -> Curve<L> {
    let root_d = d.sqrt_given(d.modulus());
    let inverse_root = root_d.recip();
    let j256 = z * inverse_root * inverse_root * -6.75;
    // Cardano's formula for t^3 = j256 (t + 1). The sign of the square root keeps the sum from cancelling.
    let big = odd_root::<L, 3>(j256 * (inverse_root + 1.0) * 0.5);
    let small = j256 * big.recip() * (1.0 / 3.0);
    let middle = (big + small) * -0.5 + 1.0;
    let offset = ((big - small).times_i() * (3f64.sqrt() / 2.0)).toward(middle);
    let first = big + small + 1.0;
    let other = middle + offset;
    let shifted = Cx::select(first.norm_sqr().lt(other.norm_sqr()), other, first);
    // k2 (1 - k2) = 1/(t + 1). The cubic gives its discriminant's root as a quotient, which cannot cancel.
    let radical = (inverse_root.times_i() * 6.75f64.sqrt() / (shifted + 0.5)).toward(z.constant(1.0, 0.0));
    Curve { k2: (shifted * (radical + 1.0)).recip() * 2.0, root_k: root_d * 1728f64.sqrt().recip() }
}

/// The reciprocal of the root that has the resolvent r.
#[inline(always)]
pub fn inverse_root<L: Lane>(r: Cx<L>) -> Cx<L> {
    (r - 10.0) * r + 45.0
}

/// The root with the resolvent r, given as a square root of K r, which is the more accurate unless r is small.
#[inline(always)]
pub fn best_root<L: Lane>(r: Cx<L>, by_square_root: Cx<L>) -> Cx<L> {
    Cx::select(r.norm_sqr().below(1.0), inverse_root(r).recip(), by_square_root)
}

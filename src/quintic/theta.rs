//! Kiepert's algorithm as King and Canfield complete it: the twin of `shaders/quintic/theta.wgsl`.
//!
//! From the curve's modulus comes its nome, from the nome six theta series that solve the Jacobi
//! sextic, and from their differences all five Brioschi roots, at a fixed cost. The worst case is Z
//! near 0, where three roots merge and single precision cannot part them.

use super::modulus::{best_root, find_curve, inverse_root, turn};
use super::parameter::Parameter;
use crate::lanes::elementary::odd_root;
use crate::lanes::{Cx, Lane, Mask};

/// The roots of the Jacobi sextic, all times one factor.
pub struct Sextic<L> {
    pub infinity: Cx<L>,
    pub finite: [Cx<L>; 5],
    /// The cube of that factor.
    pub factor_cubed: Cx<L>,
}

/// The nome q, with |q| < 0.066, so that the series' next term is below 1e-12 of it.
#[inline(always)]
pub fn nome<L: Lane>(k2: Cx<L>) -> Cx<L> {
    let complement = (-k2 + 1.0).sqrt();
    let e = k2 / ((complement + 1.0) * (complement.sqrt() + 1.0).square() * 2.0);
    e * e.square().square().polynomial([15.0, 2.0, 1.0])
}

/// Each series is Euler's P(x) = 1 - x - x^2 + x^5 + x^7 - ..., at a fifth root of q^2 or a power of it.
#[inline(always)]
pub fn sextic_roots<L: Lane>(q: Cx<L>) -> Sextic<L> {
    let p = odd_root::<L, 5>(q).square();
    let p2 = p.square();
    let p5 = q.square();
    // P(p) sorted by exponent mod 5. P(p^25) and the terms left out are within 1e-10 of 1 and 0.
    let class0 = p5.polynomial([-1.0, 0.0, 1.0, 1.0]);
    let class2 = p2 * p5.polynomial([-1.0, 1.0, -1.0]);
    let mut finite = [p; 5];
    for k in 0..5 {
        finite[k] = (turn(class0, k) - p + turn(class2, 5 - k)).square();
    }
    let euler = p5.polynomial([-1.0, -1.0, 1.0]);
    Sextic { infinity: p2 * 5.0, finite, factor_cubed: p * (euler.square() * euler).square() }
}

#[inline(always)]
pub fn resolvents<L: Lane>(sextic: &Sextic<L>) -> [Cx<L>; 5] {
    let s = &sextic.finite;
    let scale = sextic.factor_cubed.recip() * -(0.2f64.sqrt());
    let mut r = *s;
    for k in 0..5 {
        r[k] =
            (sextic.infinity - s[k]) * (s[(k + 2) % 5] - s[(k + 3) % 5]) * ((s[(k + 4) % 5] - s[(k + 1) % 5]) * scale);
    }
    r
}

/// For huge K four roots come in pairs y and -y whose resolvents agree to rounding, so both of a pair
/// may have been given the same sign.
#[inline(always)]
fn part_pairs<L: Lane>(roots: &mut [Cx<L>; 5], huge: L::Mask) {
    for k in 1..5 {
        for earlier in 0..k {
            let same = (roots[k] - roots[earlier]).taxicab().lt(roots[k].taxicab().times(0.1));
            roots[k] = Cx::select(huge & same, -roots[k], roots[k]);
        }
    }
}

#[inline(always)]
pub fn brioschi_roots<L: Lane>(parameter: Parameter<L>) -> [Cx<L>; 5] {
    let curve = find_curve(parameter);
    let mut roots = resolvents(&sextic_roots(nome(curve.k2)));
    for root in &mut roots {
        let r = *root;
        *root = best_root(r, (curve.root_k * r.sqrt()).toward(inverse_root(r).conj()));
    }
    let huge = parameter.d.modulus_below().above(1e5);
    if huge.any() {
        part_pairs(&mut roots, huge);
    }
    roots
}

//! Bartlett's algorithm: the twin of `shaders/quintic/agm.wgsl`.
//!
//! Two arithmetic-geometric means give the curve's period ratio tau. The Rogers-Ramanujan continued
//! fraction turns tau into a point on the icosahedron, and the five inscribed octahedra's polynomials at
//! that point are the Brioschi roots, at a fixed cost. The worst case is Z near 0, where three roots
//! merge and single precision cannot part them.

use std::f64::consts::TAU;

use super::modulus::{best_root, find_curve, turn};
use super::parameter::Parameter;
use crate::lanes::elementary::exp;
use crate::lanes::{Cx, Lane};

/// Enough for single precision at a modulus as small as 1e-7, and at its complement, which is near 1.
const STEPS_FOR_MODULUS: usize = 5;
const STEPS_FOR_COMPLEMENT: usize = 3;

/// The arithmetic-geometric mean of 1 and b, taking at each step the root nearer to the mean.
#[inline(always)]
pub fn agm<L: Lane>(mut b: Cx<L>, steps: usize) -> Cx<L> {
    let mut a = b.constant(1.0, 0.0);
    for _ in 0..steps {
        let mean = (a + b) * 0.5;
        b = (a * b).sqrt().toward(mean);
        a = mean;
    }
    (a + b) * 0.5
}

/// tau, with |Re tau| <= 1 and Im tau >= 0.866.
#[inline(always)]
pub fn period_ratio<L: Lane>(k2: Cx<L>) -> Cx<L> {
    (agm((-k2 + 1.0).sqrt(), STEPS_FOR_COMPLEMENT) / agm(k2.sqrt(), STEPS_FOR_MODULUS)).times_i()
}

/// Q^(1/5) / (1 + Q/(1 + Q^2/(1 + Q^3/...))) at Q = exp(2 pi i tau). Deeper levels change it by |Q|^10.
#[inline(always)]
pub fn rogers_ramanujan<L: Lane>(tau: Cx<L>) -> Cx<L> {
    let fifth_root = exp(tau.times_i() * (TAU / 5.0));
    let q = fifth_root.square().square() * fifth_root;
    let q2 = q.square();
    let third_level = q2 * q + 1.0;
    let top = third_level + q2;
    fifth_root * top / q.mul_add(third_level, top)
}

/// F12, which vanishes at the icosahedron's vertices.
#[inline(always)]
pub fn vertex_form<L: Lane>(z: Cx<L>, z5: Cx<L>) -> Cx<L> {
    z * z5.polynomial([1.0, 11.0, -1.0])
}

/// T30, which vanishes at the midpoints of its edges.
#[inline(always)]
pub fn edge_form<L: Lane>(z5: Cx<L>) -> Cx<L> {
    z5.polynomial([1.0, 522.0, -10005.0, 0.0, -10005.0, -522.0, 1.0])
}

/// The five sextics that vanish at the vertices of the inscribed octahedra.
#[inline(always)]
pub fn octahedral_values<L: Lane>(z: Cx<L>) -> [Cx<L>; 5] {
    let z2 = z.square();
    let z4 = z2.square();
    let z5 = z4 * z;
    let terms = [z4 * -5.0, z5 * 2.0 + 1.0, z * (z5 - 2.0), z2 * -5.0];
    let mut values = [z; 5];
    for k in 0..5 {
        values[k] = turn(terms[0], k) + turn(terms[1], 2 * k) + turn(terms[2], 3 * k) + turn(terms[3], 4 * k);
    }
    values
}

#[inline(always)]
pub fn brioschi_roots<L: Lane>(parameter: Parameter<L>) -> [Cx<L>; 5] {
    let curve = find_curve(parameter);
    let z = rogers_ramanujan(period_ratio(curve.k2));
    let z5 = z.square().square() * z;
    let vertex = vertex_form(z, z5);
    let inverse = vertex.recip();
    // The factor is F^2/T30, but T30 cancels for large K, so it only settles the sign.
    let factor = (curve.root_k * inverse.sqrt()).toward(vertex.square() * edge_form(z5).conj());
    let mut roots = octahedral_values(z);
    for root in &mut roots {
        *root = best_root(root.square() * inverse, *root * factor);
    }
    roots
}

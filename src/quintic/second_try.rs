//! The Möbius change x = pole + 1/t, which gives the chosen kernel a second try.
//!
//! The reduction divides by zero on symmetric quintics such as x^5 + px + q. A pole off the axes, at
//! the roots' own scale, breaks the symmetry.

use crate::lanes::{Cx, Lane};

#[inline(always)]
pub fn pole<L: Lane>(coefficients: &[Cx<L>; 6]) -> Cx<L> {
    let lead = coefficients[0].modulus_below().exponent();
    let (linear, constant) = (coefficients[4].modulus_below().exponent(), coefficients[5].modulus_below().exponent());
    // The geometric mean of the roots' sizes, or of the other four if one root is zero or tiny.
    let size = (constant - lead).times(0.2).max((linear - lead).times(0.25));
    coefficients[0].constant(0.3125, 0.53125).scale(size.floor().power_of_two())
}

/// The quintic in t.
#[inline(always)]
pub fn transform<L: Lane>(mut coefficients: [Cx<L>; 6]) -> [Cx<L>; 6] {
    let pole = pole(&coefficients);
    for last in (1..6).rev() {
        for k in 1..=last {
            coefficients[k] = coefficients[k - 1].mul_add(pole, coefficients[k]);
        }
    }
    let [a, b, c, d, e, f] = coefficients;
    [f, e, d, c, b, a]
}

/// The roots in x of the quintic with these coefficients, from those in t.
#[inline(always)]
pub fn transform_back<L: Lane>(coefficients: &[Cx<L>; 6], mut roots: [Cx<L>; 5]) -> [Cx<L>; 5] {
    let pole = pole(coefficients);
    for root in &mut roots {
        *root = pole + root.recip();
    }
    roots
}

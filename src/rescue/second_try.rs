//! The chosen kernel once more, after the Möbius change x = pole + 1/t.
//!
//! The reduction divides by zero on symmetric quintics such as x^5 + px + q. A pole off the axes, at
//! the roots' own scale, breaks the symmetry.

use crate::engine::Plan;
use crate::engine::block::Block;
use crate::engine::stages::{self, for_lanes};
use crate::lanes::{Cx, Doubles, Lane};

#[inline(always)]
pub fn pole<L: Lane>(coefficients: &[Cx<L>; 6]) -> Cx<L> {
    let span = coefficients[5].modulus_below().exponent() - coefficients[0].modulus_below().exponent();
    coefficients[0].constant(0.3125, 0.53125).scale(span.times(0.2).floor().power_of_two())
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

/// Replaces the block's `roots`, always on the CPU.
pub fn find_roots(plan: &Plan, block: &mut Block) {
    let original = block.coefficients;
    for_lanes!(plan, block, Doubles x 1, |like, first| {
        block.coefficients.store(first, &transform(original.load(like, first)));
    });
    stages::reduce(plan, block);
    stages::kernel(plan, block);
    stages::recover(plan, block);
    for_lanes!(plan, block, Doubles x 1, |like, first| {
        let roots = transform_back(&original.load(like, first), block.roots.load(like, first));
        block.roots.store(first, &roots);
    });
    block.coefficients = original;
}

//! The proof's sweeps applied to a block, on the best instruction set.

use super::plan::Plan;
use crate::batch::block::{Block, for_lanes};
use crate::lanes::{Cx, Doubles, Lane, Mask};
use crate::proof::arrange::sort;
use crate::proof::evaluate::Polynomial;
use crate::proof::sweep::{compensated_sweeps, first_sweep};

/// The first polishing sweep, which proves most rows.
pub fn prove(plan: &Plan, block: &mut Block) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let polynomial = Polynomial::new(block.coefficients.load(like, first));
        let mut roots = block.roots.load(like, first);
        block.solved |= first_sweep(&polynomial, &mut roots, plan.budget()).bits() << first;
        block.roots.store(first, &roots);
    });
}

/// More sweeps, with compensated evaluation, for polynomials of one degree.
pub fn polish(plan: &Plan, block: &mut Block, degree: usize, sweeps: usize) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let polynomial = Polynomial::new(block.coefficients.load(like, first));
        let mut roots = block.roots.load(like, first);
        block.solved |= compensated_sweeps(&polynomial, degree, &mut roots, sweeps, plan.budget()).bits() << first;
        block.roots.store(first, &roots);
    });
}

/// Stands in for the proof when polishing is off: sorts, and accepts whatever is finite.
pub fn accept_unproved(plan: &Plan, block: &mut Block) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let mut roots = block.roots.load(like, first);
        let total: Cx<_> = roots[0] + roots[1] + roots[2] + roots[3] + roots[4];
        block.solved |= total.taxicab().below(f64::INFINITY).bits() << first;
        sort(&mut roots);
        block.roots.store(first, &roots);
    });
}

//! The proof's sweeps applied to a block, on the best instruction set.

use crate::batch::block::Block;
use crate::engine::plan::Plan;
use crate::lanes::{Cx, Lane, Mask};
use crate::proof::arrange::sort;
use crate::proof::rows::for_rows;
use crate::proof::sweep::{Verdicts, compensated_sweep, plain_sweep, quintic_sweep};

/// One sweep in plain f64, which proves most rows. An ill-conditioned quintic gets compensated values too.
pub fn plain(plan: &Plan, block: &mut Block) -> Verdicts {
    let mut verdicts = Verdicts::default();
    if block.degree == 5 {
        for_rows!(plan.isa, block, only 5, |polynomial, roots, first| {
            verdicts.merge(first, quintic_sweep(&polynomial, &mut roots, plan.budget()));
        });
        return verdicts;
    }
    for_rows!(plan.isa, block, [1, 2, 3, 4, 6, 10], |polynomial, roots, first| {
        verdicts.merge(first, plain_sweep(&polynomial, &mut roots, plan.budget()));
    });
    verdicts
}

/// Only the roots of the `wanted` rows are of any use afterwards.
pub fn compensated(plan: &Plan, block: &mut Block, wanted: u32) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for_rows!(plan.isa, block, [5, 10], |polynomial, roots, first| {
        verdicts.merge(first, compensated_sweep(&polynomial, &mut roots, plan.budget(), wanted >> first));
    });
    verdicts
}

/// Stands in for the proof when polishing is off: sorts, and accepts whatever is finite.
pub fn accept_unproved(plan: &Plan, block: &mut Block) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for_rows!(plan.isa, block, [], |polynomial, roots, first| {
        let mut total: Cx<_> = polynomial.lead;
        for &root in &roots[..polynomial.degree] {
            total = total + root;
        }
        verdicts.proved |= total.taxicab().below(f64::INFINITY).bits() << first;
        sort(&mut roots, polynomial.degree);
    });
    verdicts
}

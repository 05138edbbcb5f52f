//! The ladder for rows that the first sweep did not prove. Each rung takes only what the last one left,
//! packed into full blocks, so a hard row never stalls an easy one.

use num_complex::Complex64;

use super::alone::solve_alone;
use super::plan::Plan;
use super::stages;
use crate::batch::block::{Block, for_lanes};
use crate::batch::error::RowError;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOTS, Rows, Trimmed};
use crate::general::aberth;
use crate::lanes::{BLOCK, Doubles};
use crate::proof::evaluate::Polynomial;

/// The most sweeps that a direct row's roots go through. A first sweep that fails leaves them unchanged.
const DIRECT_SWEEPS: usize = 3;
/// Enough to close in on a cluster from where f64 gave up; what is left is a multiple root or nearly one.
const RESCUE_SWEEPS: usize = 12;

/// Gives each `open` row its roots and its outcome.
pub fn finish(
    plan: &Plan,
    rows: Rows,
    roots: &mut [[Complex64; 5]],
    open: &[usize],
    outcomes: &mut [Outcome],
    block: &mut Block,
) {
    let mut ladder = Ladder { roots, outcomes, block };
    let mut by_degree: [Vec<Open>; 6] = Default::default();
    for &index in open {
        match Trimmed::new(rows.row(index)) {
            Ok(row) if plan.polish => {
                if row.degree < 5 {
                    ladder.roots[index] = row.known_roots();
                }
                by_degree[row.degree].push(Open { index, row });
            }
            Ok(_) => ladder.settle(index, Err(RowError::Degenerate)),
            Err(cause) => ladder.settle(index, Err(cause)),
        }
    }

    let quintics = &mut by_degree[5];
    ladder.packed(quintics, Outcome::Direct, |block| stages::polish(plan, block, 5, DIRECT_SWEEPS));
    if let Some(try_again) = plan.route().second_try() {
        ladder.packed(quintics, Outcome::Rescued(Rescue::SecondTry), |block| {
            try_again(plan.route(), plan.isa, block);
            stages::polish(plan, block, 5, DIRECT_SWEEPS);
        });
    }
    for (degree, mut open) in by_degree.into_iter().enumerate() {
        let outcome = Outcome::Rescued(if degree == 5 { Rescue::Aberth } else { Rescue::LowerDegree });
        if degree == 0 {
            open.iter().for_each(|open| ladder.outcomes[open.index] = outcome);
            continue;
        }
        ladder.packed(&mut open, outcome, |block| {
            start_afresh(plan, block, degree);
            stages::polish(plan, block, degree, RESCUE_SWEEPS);
        });
        for Open { index, row } in open {
            ladder.settle(index, solve_alone(&row, plan.budget()));
        }
    }
}

/// A row that is not yet solved.
struct Open {
    index: usize,
    row: Trimmed,
}

struct Ladder<'a> {
    /// Between rungs, a quintic's place holds its best approximations so far.
    roots: &'a mut [[Complex64; 5]],
    outcomes: &'a mut [Outcome],
    block: &'a mut Block,
}

impl Ladder<'_> {
    /// Runs `rung` on the rows, a block at a time, and keeps only those that it leaves unsolved.
    fn packed(&mut self, open: &mut Vec<Open>, outcome: Outcome, rung: impl Fn(&mut Block)) {
        let mut solved = Vec::with_capacity(open.len());
        for group in open.chunks(BLOCK) {
            for place in 0..BLOCK {
                let Open { index, row } = &group[place.min(group.len() - 1)];
                self.block.coefficients.set_row(place, &row.padded);
                self.block.roots.set_row(place, &self.roots[*index]);
            }
            self.block.begin(group.len(), true);
            rung(self.block);
            for (place, open) in group.iter().enumerate() {
                self.roots[open.index] = self.block.roots.row(place);
                self.outcomes[open.index] = outcome;
                solved.push(self.block.solved >> place & 1 == 1);
            }
        }
        let mut solved = solved.into_iter();
        open.retain(|_| solved.next() == Some(false));
    }

    fn settle(&mut self, index: usize, result: Result<([Complex64; 5], Rescue), RowError>) {
        (self.roots[index], self.outcomes[index]) = match result {
            Ok((roots, rescue)) => (roots, Outcome::Rescued(rescue)),
            Err(cause) => (NO_ROOTS, Outcome::Invalid(cause)),
        };
    }
}

/// Replaces the first `degree` roots by Aberth's iteration from the Newton polygon.
fn start_afresh(plan: &Plan, block: &mut Block, degree: usize) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let polynomial = Polynomial::new(block.coefficients.load(like, first));
        let coefficients = &polynomial.coefficients[..=degree];
        let mut roots = aberth::starts::<_, 5>(coefficients);
        aberth::iterate(coefficients, &mut roots, aberth::DOUBLE_LIMITS);
        block.roots.store(first, &roots[..degree]);
    });
}

//! The fallback, for rows that the first sweep did not prove. Each step takes only what the last one left,
//! packed into full blocks, so a hard row never stalls an easy one. A row's path depends on that row alone.

use num_complex::Complex64;

use super::multiple::solve_multiple;
use super::scalar::solve_scalar;
use crate::batch::block::{Block, members, padded};
use crate::batch::error::RowError;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows, Trimmed};
use crate::engine::cpu::sweeps;
use crate::engine::plan::Plan;
use crate::general::route::start_afresh;
use crate::general::split;
use crate::lanes::BLOCK;
use crate::proof::sweep::Verdicts;

/// The most sweeps that move a direct row's roots.
pub const DIRECT_SWEEPS: usize = 3;
/// Enough to close in on a cluster from where f64 gave up; what is left is a multiple root or nearly one.
const RESCUE_SWEEPS: usize = 13;
/// No route keeps roots apart whose sizes differ by more than 2 to this power.
const WIDEST_SPAN: i32 = 36;

/// What a row needs after a plain sweep that did not prove it.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Plain,
    Compensated,
    /// It has had its first compensated sweep already.
    CompensatedAgain,
    /// Its points were too crowded for a plain step, or not even finite.
    Separation,
}

/// The rows whose [`Need`] is a compensated sweep.
pub fn needing_only_compensation(verdicts: Verdicts) -> u32 {
    !verdicts.proved & verdicts.stepped & verdicts.needs_compensation
}

/// The places of a block's unproved rows, and what each needs.
pub fn unproved(verdicts: Verdicts, rows: usize) -> impl Iterator<Item = (usize, Need)> {
    members(!verdicts.proved & (u32::MAX >> (BLOCK - rows))).map(move |row| {
        match (verdicts.stepped >> row & 1, verdicts.needs_compensation >> row & 1) {
            (1, 0) => (row, Need::Plain),
            (1, _) => (row, Need::Compensated),
            _ => (row, Need::Separation),
        }
    })
}

/// A row that is not yet proved.
#[derive(Clone, Copy)]
struct Open {
    row: Trimmed,
    need: Need,
    /// How many sweeps have moved its roots since they were proposed, or `None` if they are not even finite.
    moves: Option<usize>,
}

/// The fallback's lists, kept from chunk to chunk so that a warm call allocates nothing.
#[derive(Default)]
pub struct Lists {
    near: Vec<Open>,
    wide: Vec<Open>,
    /// The quintics with one to four roots that are far larger than the rest.
    lopsided: [Vec<Open>; 4],
    /// Those of each lower degree.
    lower: Vec<Vec<Open>>,
}

impl Lists {
    pub fn reserve(&mut self, rows: usize) {
        self.near.reserve(rows);
    }
}

pub struct Fallback<'a> {
    pub plan: &'a Plan,
    pub rows: Rows<'a>,
    /// Between steps, the front of a row's places holds its best approximations so far.
    pub roots: &'a mut [Complex64],
    pub outcomes: &'a mut [Outcome],
    pub block: &'a mut Block,
}

impl Fallback<'_> {
    /// Gives each `open` row its roots and its outcome.
    pub fn finish(&mut self, open: &[(usize, Need)], Lists { near, wide, lopsided, lower }: &mut Lists) {
        let plan = self.plan;
        let full = self.rows.degree;
        for &(index, need) in open {
            let entry = |row| Open { row, need, moves: None };
            match Trimmed::new(self.rows, index) {
                Err(cause) => self.fail(index, cause),
                Ok(_) if !plan.polish => self.fail(index, RowError::Degenerate),
                Ok(row) if row.degree == 0 => self.settle(row, Outcome::Rescued(Rescue::LowerDegree)),
                Ok(row) if row.degree < full => {
                    lower.resize(lower.len().max(full), Vec::new());
                    lower[row.degree].push(entry(row));
                }
                Ok(row) if need == Need::Separation && self.has_wide_gap(row) => {
                    let large = if full == 5 { split::count_large_roots(row.terms(self.rows)) } else { None };
                    match large {
                        Some(large) => lopsided[large - 1].push(entry(row)),
                        None => wide.push(entry(row)),
                    }
                }
                Ok(row) => near.push(entry(row)),
            }
        }

        self.polish(near, DIRECT_SWEEPS, Outcome::Direct);
        self.split_multiple(near);
        if let Some(try_again) = plan.route().second_try() {
            let propose = |block: &mut Block| try_again(plan.route(), plan.isa, block);
            self.attempt(near, propose, DIRECT_SWEEPS, Rescue::SecondTry);
        }
        wide.append(near);
        for (open, large) in lopsided.iter_mut().zip(1..) {
            self.attempt(open, |block| split::propose(plan.isa, block, large), DIRECT_SWEEPS, Rescue::Aberth);
            wide.append(open);
        }
        self.start_afresh(wide, Rescue::Aberth);
        for (degree, open) in lower.iter_mut().enumerate() {
            let propose = |block: &mut Block| Plan { degree, ..*plan }.route().propose(plan.isa, block);
            self.attempt(open, propose, DIRECT_SWEEPS, Rescue::LowerDegree);
            self.split_multiple(open);
            self.start_afresh(open, Rescue::LowerDegree);
        }
    }

    /// Rows whose multiple roots can be split off at once leave the list, since no sweep could prove them.
    fn split_multiple(&mut self, open: &mut Vec<Open>) {
        open.retain(|&Open { row, .. }| {
            let terms: Vec<_> = row.terms(self.rows).collect();
            let Some(roots) = solve_multiple(self.plan, &terms, self.block) else { return true };
            self.places(row.index)[..row.degree].copy_from_slice(&roots);
            self.settle(row, Outcome::Rescued(Rescue::Exact));
            false
        });
    }

    /// The steps from Aberth's iteration on, for rows of one degree. None stays open.
    fn start_afresh(&mut self, open: &mut Vec<Open>, rescue: Rescue) {
        let plan = self.plan;
        self.attempt(open, |block| start_afresh(plan.isa, block), RESCUE_SWEEPS, rescue);
        for Open { row, .. } in open.drain(..) {
            let terms: Vec<_> = row.terms(self.rows).collect();
            match solve_scalar(&terms, plan.budget(), &mut self.places(row.index)[..row.degree]) {
                Ok(rescue) => self.settle(row, Outcome::Rescued(rescue)),
                Err(cause) => self.fail(row.index, cause),
            }
        }
    }

    /// Whether the Newton polygon's first and last slopes are so far apart that only a fresh start helps.
    fn has_wide_gap(&self, row: Trimmed) -> bool {
        fn steepest(terms: impl Iterator<Item = Complex64>) -> f32 {
            let mut heights = terms.map(|term| (term.l1_norm().to_bits() >> 52) as u16 as f32);
            let end = heights.next().unwrap_or_default();
            heights.zip(1u8..).map(|(height, run)| (height - end) / f32::from(run)).fold(f32::MIN, f32::max)
        }
        steepest(row.terms(self.rows)) + steepest(row.terms(self.rows).rev()) > WIDEST_SPAN as f32
    }

    /// Polishes the roots that `propose` gives. The rows that this proves leave the list.
    fn attempt(&mut self, open: &mut Vec<Open>, propose: impl Fn(&mut Block), sweeps: usize, rescue: Rescue) {
        if open.is_empty() {
            return;
        }
        let plan = self.plan;
        let outcome = Outcome::Rescued(rescue);
        let step = |block: &mut Block| {
            propose(block);
            sweeps::plain(plan, block)
        };
        self.packed(open, |_| true, outcome, &step);
        self.polish(open, sweeps, outcome);
    }

    /// Goes on from one plain sweep, until `sweeps` have moved a row's roots.
    fn polish(&mut self, open: &mut Vec<Open>, sweeps: usize, outcome: Outcome) {
        let plan = self.plan;
        for Open { row, need, moves } in open.iter_mut() {
            *moves = match need {
                // The second plain sweep follows at once.
                Need::Plain | Need::CompensatedAgain => Some(2),
                Need::Compensated => Some(1),
                Need::Separation => {
                    self.places(row.index)[..row.degree].iter().all(|root| root.is_finite()).then_some(0)
                }
            };
        }
        self.packed(open, |entry| entry.need == Need::Plain, outcome, &|block| sweeps::plain(plan, block));
        for done in 0..sweeps {
            let is_due = |entry: &Open| entry.moves.is_some_and(|moves| moves <= done);
            self.packed(open, is_due, outcome, &|block| sweeps::compensated(plan, block, u32::MAX));
        }
    }

    /// Runs `step` on the rows that are due, a block at a time. They have one degree, and leave the list once proved.
    fn packed(
        &mut self,
        open: &mut Vec<Open>,
        is_due: impl Fn(&Open) -> bool,
        outcome: Outcome,
        step: &dyn Fn(&mut Block) -> Verdicts,
    ) {
        let mut due = 0;
        for at in 0..open.len() {
            if is_due(&open[at]) {
                open.swap(due, at);
                due += 1;
            }
        }
        let mut kept = 0;
        for first in (0..due).step_by(BLOCK) {
            let group = &open[first..due.min(first + BLOCK)];
            let verdicts = self.run_block(group, outcome, step);
            for (place, need) in unproved(verdicts, group.len()) {
                open[kept] = Open { need, ..open[first + place] };
                kept += 1;
            }
        }
        open.drain(kept..due);
    }

    fn run_block(&mut self, group: &[Open], outcome: Outcome, step: &dyn Fn(&mut Block) -> Verdicts) -> Verdicts {
        let rows = self.rows;
        let degree = group[0].row.degree;
        self.block.begin(degree, group.len());
        for place in 0..padded(self.plan.isa, group.len()) {
            let row = group[place.min(group.len() - 1)].row;
            row.copy_terms(rows, &mut self.block.coefficients, place);
            self.block.set_roots(place, &self.roots[row.index * rows.degree..][..degree]);
        }
        let verdicts = step(self.block);
        for (place, &Open { row, .. }) in (0..BLOCK).zip(group) {
            self.block.copy_roots(place, &mut self.roots[row.index * rows.degree..][..degree]);
            if verdicts.proved >> place & 1 == 1 {
                self.settle(row, outcome);
            }
        }
        verdicts
    }

    fn places(&mut self, index: usize) -> &mut [Complex64] {
        &mut self.roots[index * self.rows.degree..][..self.rows.degree]
    }

    #[inline]
    fn settle(&mut self, row: Trimmed, outcome: Outcome) {
        row.add_known_roots(self.places(row.index));
        self.outcomes[row.index] = outcome;
    }

    fn fail(&mut self, index: usize, cause: RowError) {
        self.places(index).fill(NO_ROOT);
        self.outcomes[index] = Outcome::Invalid(cause);
    }
}

//! The ladder for rows that the first sweep did not prove. Each rung takes only what the last one left,
//! packed into full blocks, so a hard row never stalls an easy one. A row's path depends on that row alone.

use num_complex::Complex64;

use super::scalar::solve_scalar;
use crate::batch::block::{Block, members};
use crate::batch::error::RowError;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows, Trimmed};
use crate::engine::cpu::sweeps;
use crate::engine::plan::Plan;
use crate::general::route::start_afresh;
use crate::lanes::BLOCK;
use crate::proof::sweep::Verdicts;

/// The most sweeps that move a direct row's roots.
const DIRECT_SWEEPS: usize = 3;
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
pub fn only_noisy(verdicts: Verdicts) -> u32 {
    !verdicts.proved & verdicts.stepped & verdicts.noisy
}

/// The places of a block's unproved rows, and what each needs.
pub fn unproved(verdicts: Verdicts, rows: usize) -> impl Iterator<Item = (usize, Need)> {
    members(!verdicts.proved & (u32::MAX >> (BLOCK - rows))).map(move |row| {
        match (verdicts.stepped >> row & 1, verdicts.noisy >> row & 1) {
            (1, 0) => (row, Need::Plain),
            (1, _) => (row, Need::Compensated),
            _ => (row, Need::Separation),
        }
    })
}

type Open = Vec<(Trimmed, Need)>;

pub struct Ladder<'a> {
    pub plan: &'a Plan,
    pub rows: Rows<'a>,
    /// Between rungs, the front of a row's places holds its best approximations so far.
    pub roots: &'a mut [Complex64],
    pub outcomes: &'a mut [Outcome],
    pub block: &'a mut Block,
}

impl Ladder<'_> {
    /// Gives each `open` row its roots and its outcome.
    pub fn finish(&mut self, open: &[(usize, Need)]) {
        if open.is_empty() {
            return;
        }
        let (plan, full) = (self.plan, self.rows.degree);
        let (mut near, mut wide, mut lower) = (Open::new(), Open::new(), vec![Open::new(); full]);
        for &(index, need) in open {
            match Trimmed::new(self.rows, index) {
                Err(cause) => self.fail(index, cause),
                Ok(_) if !plan.polish => self.fail(index, RowError::Degenerate),
                Ok(row) if row.degree == 0 => self.settle(row, Outcome::Rescued(Rescue::LowerDegree)),
                Ok(row) if row.degree < full => lower[row.degree].push((row, need)),
                Ok(row) if need == Need::Separation && self.has_wide_gap(row) => wide.push((row, need)),
                Ok(row) => near.push((row, need)),
            }
        }

        let mut left = self.polish(near, DIRECT_SWEEPS, Outcome::Direct);
        if let Some(try_again) = plan.route().second_try() {
            let propose = |block: &mut Block| try_again(plan.route(), plan.isa, block);
            left = self.attempt(&left, propose, DIRECT_SWEEPS, Rescue::SecondTry);
        }
        wide.append(&mut left);
        self.start_afresh(&wide, Rescue::Aberth);
        for (degree, open) in lower.iter().enumerate().filter(|(_, open)| !open.is_empty()) {
            let propose = |block: &mut Block| Plan { degree, ..*plan }.route().propose(plan.isa, block);
            let left = self.attempt(open, propose, DIRECT_SWEEPS, Rescue::LowerDegree);
            self.start_afresh(&left, Rescue::LowerDegree);
        }
    }

    /// The rungs from Aberth's iteration on, for rows of one degree.
    fn start_afresh(&mut self, open: &Open, rescue: Rescue) {
        let plan = self.plan;
        for (row, _) in self.attempt(open, |block| start_afresh(plan.isa, block), RESCUE_SWEEPS, rescue) {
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

    /// Polishes the roots that `propose` gives. Returns the rows that stay unproved.
    fn attempt(&mut self, open: &Open, propose: impl Fn(&mut Block), sweeps: usize, rescue: Rescue) -> Open {
        let (plan, outcome) = (self.plan, Outcome::Rescued(rescue));
        let rung = |block: &mut Block| {
            propose(block);
            sweeps::plain(plan, block)
        };
        let open = self.packed(open, outcome, &rung);
        self.polish(open, sweeps, outcome)
    }

    /// Goes on from one plain sweep, until `sweeps` have moved a row's roots. Returns the rows that stay unproved.
    fn polish(&mut self, open: Open, sweeps: usize, outcome: Outcome) -> Open {
        let plan = self.plan;
        // By how many sweeps have moved them so far.
        let (mut plain, mut waiting, mut lost) = (Open::new(), <[Open; 3]>::default(), Open::new());
        for entry @ (row, need) in open {
            match need {
                Need::Plain => plain.push(entry),
                Need::Compensated => waiting[1].push(entry),
                Need::CompensatedAgain => waiting[2].push(entry),
                Need::Separation if self.places(row.index)[..row.degree].iter().all(|root| root.is_finite()) => {
                    waiting[0].push(entry);
                }
                Need::Separation => lost.push(entry),
            }
        }
        waiting[2].extend(self.packed(&plain, outcome, &|block| sweeps::plain(plan, block)));
        let mut open = Open::new();
        for done in 0..sweeps {
            open.extend(waiting.get(done).into_iter().flatten());
            open = self.packed(&open, outcome, &|block| sweeps::compensated(plan, block, u32::MAX));
        }
        open.append(&mut lost);
        open
    }

    /// Runs `rung` on rows of one degree, a block at a time. Returns those that it leaves unproved.
    fn packed(&mut self, open: &Open, outcome: Outcome, rung: &dyn Fn(&mut Block) -> Verdicts) -> Open {
        let (rows, mut left) = (self.rows, Open::new());
        for group in open.chunks(BLOCK) {
            let degree = group[0].0.degree;
            self.block.begin(degree, group.len());
            for place in 0..BLOCK {
                let (row, _) = group[place.min(group.len() - 1)];
                let known = &self.roots[row.index * rows.degree..][..degree];
                row.copy_terms(rows, &mut self.block.coefficients, place);
                self.block.set_roots(place, known);
            }
            let verdicts = rung(self.block);
            for (place, &(row, _)) in (0..BLOCK).zip(group) {
                self.block.copy_roots(place, &mut self.roots[row.index * rows.degree..][..degree]);
                if verdicts.proved >> place & 1 == 1 {
                    self.settle(row, outcome);
                }
            }
            left.extend(unproved(verdicts, group.len()).map(|(place, need)| (group[place].0, need)));
        }
        left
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

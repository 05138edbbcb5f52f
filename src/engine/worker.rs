//! One thread's way through a chunk. Each stage keeps its own buffers, and calls only the stages below it.

use std::cell::Cell;

use super::all_roots::AllRoots;
use super::count::Counter;
use super::discs;
use super::host::Chunk;
use super::low_degree::{self, LowDegree};
use super::real_roots::RealRoots;
use super::setup::Engine;
use super::stopwatch::Stopwatch;
use super::task::{Goal, Task};
use crate::batch::block::Block;
use crate::batch::report::Outcome;
use crate::batch::rows::Rows;
use crate::interval::ends::Intervals;

thread_local!(static SPARE: Cell<Option<Box<Worker>>> = const { Cell::new(None) });

/// One thread's reusable buffers.
#[derive(Default)]
pub struct Worker {
    all_roots: AllRoots,
    low_degree: LowDegree<f64>,
    real_roots: RealRoots,
    disc_block: Box<Block>,
    counter: Counter,
    outcomes: Vec<Outcome>,
    stopwatch: Stopwatch,
}

impl Worker {
    /// The calling thread's own, which takes no lock. There is none while the thread ends, or inside a signal handler
    /// that interrupts a solve, and then this makes one.
    #[inline]
    pub fn of_this_thread() -> Box<Self> {
        SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default()
    }

    /// Keeps it for the calling thread's next call.
    #[inline]
    pub fn leave_with_this_thread(self: Box<Self>) {
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    /// Fills the task's output. The thread must be in the default floating-point mode.
    #[inline]
    pub fn run(&mut self, engine: &Engine, Task { rows, goal }: Task) {
        let outcomes = &mut self.outcomes;
        let mut find_all_roots = |chunk: Chunk| self.all_roots.find(engine, chunk, &mut self.stopwatch);
        match goal {
            Goal::Roots(roots) => find_all_roots(Chunk { rows, roots, outcomes }),
            Goal::RealRoots { intervals, roots } => {
                let find = |rows: Rows, intervals: Intervals, roots: &mut [f64], outcomes: &mut Vec<Outcome>| {
                    self.real_roots.find(&engine.plan, rows, intervals, roots, outcomes, find_all_roots);
                };
                if low_degree::suits(engine, rows) {
                    self.low_degree.real_roots(&engine.plan, rows, intervals, roots, outcomes, find);
                } else {
                    find(rows, intervals, roots, outcomes);
                }
            }
            Goal::Discs { errors, centres, radii } => {
                find_all_roots(Chunk { rows, roots: centres, outcomes });
                discs::enclose(&engine.plan, rows, errors, outcomes, &mut self.disc_block, centres, radii);
            }
            Goal::Counts { boundary, counts } => {
                self.counter.count(&engine.plan, rows, boundary, counts, outcomes, find_all_roots);
            }
        }
    }

    /// How each row of the last task ended.
    #[inline]
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// Times the stages from here on.
    pub fn restart_stopwatch(&mut self) {
        self.stopwatch = Stopwatch::running();
    }

    pub fn stage_times(&self) -> Stopwatch {
        self.stopwatch.clone()
    }
}

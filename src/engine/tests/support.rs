//! Runs rows through an engine that a test has put together, such as one for a narrower instruction set.

use num_complex::Complex64;

use crate::batch::report::Outcome;
use crate::batch::rows::Rows;
use crate::engine::setup::Engine;
use crate::engine::task::{Goal, Task};
use crate::engine::worker::Worker;
use crate::interval::ends::Intervals;

impl Engine {
    pub fn solve(&self, rows: Rows, roots: &mut [Complex64]) -> Vec<Outcome> {
        self.outcomes_of(Task { rows, goal: Goal::Roots(roots) })
    }

    pub fn real_roots(&self, rows: Rows, intervals: Intervals, roots: &mut [f64]) -> Vec<Outcome> {
        self.outcomes_of(Task { rows, goal: Goal::RealRoots { intervals, roots } })
    }

    /// The thread's worker is used, so that what earlier calls left in its buffers is tested too.
    fn outcomes_of(&self, task: Task) -> Vec<Outcome> {
        let mut worker = Worker::of_this_thread();
        worker.run(self, task);
        let outcomes = worker.outcomes().to_vec();
        worker.leave_with_this_thread();
        outcomes
    }
}

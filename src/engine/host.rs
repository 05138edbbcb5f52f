//! Proposes and proves a chunk's roots on the CPU, a block at a time, and rescues the rows that this leaves.

use num_complex::Complex64;

use super::cpu::first_pass::FirstPass;
use super::offload::buffers::BufferPool;
use super::offload::kernel;
use super::plan::Plan;
use super::rescue::fallback::{Fallback, Lists, Need};
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::block::Block;
use crate::batch::report::Outcome;
use crate::batch::rows::Rows;
use crate::lanes::BLOCK;

/// A chunk's rows, and where their roots and outcomes go.
pub struct Chunk<'a> {
    pub rows: Rows<'a>,
    pub roots: &'a mut [Complex64],
    /// Whatever it holds is replaced by one for each row.
    pub outcomes: &'a mut Vec<Outcome>,
}

/// One thread's buffers.
#[derive(Default)]
pub struct Host {
    block: Box<Block>,
    /// The rows that the first pass has not proved.
    open: Vec<(usize, Need)>,
    lists: Lists,
}

impl Host {
    /// With a pool, the kernel runs on its device.
    pub fn solve(&mut self, plan: &Plan, pool: Option<&BufferPool>, chunk: Chunk, stopwatch: &mut Stopwatch) {
        let Chunk { rows, roots, outcomes } = chunk;
        self.open.clear();
        // Room for the worst case now keeps a later call of this size from allocating.
        self.open.reserve(rows.len());
        self.lists.reserve(rows.len());

        let mut pass = FirstPass { plan, rows, roots, open: &mut self.open, stopwatch };
        if let Some(pool) = pool {
            kernel::run(pool, &mut pass, &mut self.block);
        } else {
            for first in (0..rows.len()).step_by(BLOCK) {
                pass.before_kernel(first, &mut self.block);
                pass.kernel(&mut self.block);
                pass.after_kernel(first, &mut self.block);
            }
        }

        outcomes.clear();
        outcomes.resize(rows.len(), Outcome::Direct);
        if !self.open.is_empty() {
            Fallback { plan, rows, roots, outcomes, block: &mut self.block }.finish(&self.open, &mut self.lists);
        }
        stopwatch.lap(Stage::Rescue);
    }
}

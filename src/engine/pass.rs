//! The stages in their order, for one block.

use num_complex::Complex64;

use super::ladder::{Need, unproved};
use super::plan::Plan;
use super::stages;
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::block::Block;
use crate::batch::rows::Rows;
use crate::lanes::BLOCK;

/// The first attempt at a chunk. The methods take a block and the index of its first row.
pub struct Pass<'a> {
    pub plan: &'a Plan,
    pub rows: Rows<'a>,
    pub roots: &'a mut [Complex64],
    pub open: &'a mut Vec<(usize, Need)>,
    pub stopwatch: &'a mut Stopwatch,
}

impl Pass<'_> {
    /// Prefetches one half of the next block's share of `table`. More at once would stall the processor.
    fn fetch_ahead(&self, table: &[u8], first: usize, half: usize) {
        let row_bytes = table.len() / self.rows.len();
        let start = (first + BLOCK + half * BLOCK / 2) * row_bytes;
        self.plan.isa.prefetch(table.get(start..start + BLOCK / 2 * row_bytes).unwrap_or_default());
    }

    pub fn before_kernel(&mut self, first: usize, block: &mut Block) {
        block.load(self.plan.isa, self.rows.slice(first..self.rows.len().min(first + BLOCK)));
        self.fetch_ahead(self.rows.bytes(), first, 0);
        self.plan.route().reduce(self.plan.isa, block);
        self.fetch_ahead(self.rows.bytes(), first, 1);
        self.stopwatch.lap(Stage::Reduce);
    }

    pub fn kernel(&mut self, block: &mut Block) {
        self.plan.route().kernel(self.plan.isa, block);
        self.stopwatch.lap(Stage::Kernel);
    }

    pub fn after_kernel(&mut self, first: usize, block: &mut Block) {
        self.fetch_ahead(bytemuck::cast_slice(self.roots), first, 0);
        self.plan.route().recover(self.plan.isa, block);
        self.fetch_ahead(bytemuck::cast_slice(self.roots), first, 1);
        self.stopwatch.lap(Stage::Recover);
        let verdicts = if self.plan.polish { stages::plain } else { stages::accept_unproved }(self.plan, block);
        block.store(self.plan.isa, &mut self.roots[first * block.degree..][..block.rows * block.degree]);
        self.open.extend(unproved(verdicts, block.rows).map(|(row, need)| (first + row, need)));
        self.stopwatch.lap(Stage::Prove);
    }
}

//! The stages in their order, for one block.

use num_complex::Complex64;

use super::sweeps;
use crate::batch::block::{Block, members};
use crate::batch::rows::Rows;
use crate::engine::plan::Plan;
use crate::engine::rescue::fallback::{Need, needing_only_compensation, unproved};
use crate::engine::stopwatch::{Stage, Stopwatch};
use crate::lanes::BLOCK;
use crate::system::memory::prefetch;

/// The first attempt at a chunk. The methods take a block and the index of its first row.
pub struct FirstPass<'a> {
    pub plan: &'a Plan,
    pub rows: Rows<'a>,
    pub roots: &'a mut [Complex64],
    pub open: &'a mut Vec<(usize, Need)>,
    pub stopwatch: &'a mut Stopwatch,
}

impl FirstPass<'_> {
    /// Prefetches one half of the next block's share of `table`. More at once would stall the processor.
    fn fetch_ahead(&self, table: &[u8], first: usize, half: usize) {
        if first + BLOCK >= self.rows.len() {
            return;
        }
        let row_bytes = table.len() / self.rows.len();
        let start = (first + BLOCK + half * BLOCK / 2) * row_bytes;
        prefetch(table.get(start..start + BLOCK / 2 * row_bytes).unwrap_or_default());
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
        let mut verdicts = if self.plan.polish { sweeps::plain } else { sweeps::accept_unproved }(self.plan, block);
        let wanted = needing_only_compensation(verdicts);
        if block.rows == BLOCK && wanted.count_ones() as usize > BLOCK / 2 {
            self.compensate_in_place(first, block, wanted);
            verdicts.proved |= wanted;
        } else {
            block.store(self.plan.isa, &mut self.roots[first * block.degree..][..block.rows * block.degree]);
        }
        self.open.extend(unproved(verdicts, block.rows).map(|(row, need)| (first + row, need)));
        self.stopwatch.lap(Stage::Prove);
    }

    /// Gives the `wanted` rows the fallback's next sweep without the cost of packing them, and stores the block.
    fn compensate_in_place(&mut self, first: usize, block: &mut Block, wanted: u32) {
        let degree = block.degree;
        let roots = &mut self.roots[first * degree..][..BLOCK * degree];
        // The other rows' roots wait in the output.
        for row in members(!wanted) {
            block.copy_roots(row, &mut roots[row * degree..][..degree]);
        }
        let proved = sweeps::compensated(self.plan, block, wanted).proved;
        for row in members(!wanted) {
            block.set_roots(row, &roots[row * degree..][..degree]);
        }
        block.store(self.plan.isa, roots);
        self.open.extend(members(wanted & !proved).map(|row| (first + row, Need::CompensatedAgain)));
    }
}

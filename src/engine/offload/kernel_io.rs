//! What is kept of a block while its kernel runs on a device.

use crate::batch::block::Block;
use crate::lanes::Plane;

/// The kernel's input and output alone. Reducing the rows a second time costs less than keeping a whole block, which
/// would leave the cache meanwhile.
#[derive(Clone, Default)]
pub struct KernelIo {
    pub parameter: [Plane<f32>; 2],
    pub found: [Plane<f32>; 5],
    /// The block's `busy_rows`.
    pub rows: usize,
}

impl KernelIo {
    pub fn pack(&mut self, block: &Block) {
        self.parameter = block.parameter;
        self.rows = block.busy_rows;
    }

    /// A block on which a kernel can run.
    pub fn to_block(&self) -> Block {
        Block { parameter: self.parameter, rows: self.rows, busy_rows: self.rows, ..Block::default() }
    }
}

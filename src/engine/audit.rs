//! Notices a device that returns garbage.
//!
//! The proof would reject those roots anyway and the rescue would solve the rows, but slowly and
//! without anyone being told that the device is at fault.

use super::plan::Plan;
use crate::batch::block::Block;
use crate::batch::route::Twin;

/// One row in every so many blocks is checked.
const STRIDE: usize = 4;

/// Whether a tenth of the sampled rows are wrong although the CPU twin gets them right.
pub fn is_garbage(plan: &Plan, twin: Twin, blocks: &[Block]) -> bool {
    let samples = || blocks.iter().filter(|block| block.busy_rows > 0).step_by(STRIDE).enumerate();
    let limit = samples().count().div_ceil(10).max(1);
    let suspects = || samples().filter(|(turn, block)| !(twin.is_plausible)(block, turn % block.rows, twin.roots));
    let twin_succeeds = |(turn, block): &(usize, &Block)| {
        let mut copy = (*block).clone();
        plan.route().kernel(plan.isa, &mut copy);
        (twin.is_plausible)(&copy, turn % block.rows, twin.roots)
    };
    suspects().count() >= limit && suspects().filter(twin_succeeds).take(limit).count() == limit
}

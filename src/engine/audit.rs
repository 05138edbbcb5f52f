//! Notices a device that returns garbage.
//!
//! The proof would reject those roots anyway and the rescue would solve the rows, but slowly and
//! without anyone being told that the device is at fault.

use num_complex::Complex64;

use super::plan::Plan;
use super::stages;
use crate::batch::block::Block;
use crate::lanes::{Cx, Double};
use crate::quintic::recover::brioschi_value;

/// One row in every so many blocks is checked.
const STRIDE: usize = 4;

/// Whether a tenth of the sampled rows are wrong although the CPU twin gets them right.
pub fn is_garbage(plan: &Plan, blocks: &[Block]) -> bool {
    let samples = || blocks.iter().filter(|block| block.busy_rows > 0).step_by(STRIDE).enumerate();
    let limit = samples().count().div_ceil(10).max(1);
    let suspects = || samples().filter(|(turn, block)| !is_plausible(plan, block, turn % block.rows));
    let twin_succeeds = |(turn, block): &(usize, &Block)| {
        let mut copy = (*block).clone();
        stages::kernel(plan, &mut copy);
        is_plausible(plan, &copy, turn % block.rows)
    };
    suspects().count() >= limit && suspects().filter(twin_succeeds).take(limit).count() == limit
}

/// Whether the kernel's output for one row roughly solves its Brioschi quintic.
fn is_plausible(plan: &Plan, block: &Block, row: usize) -> bool {
    let k = block.parameter.row(row)[1] / 1728.0;
    block.found.row(row)[..plan.method.kernel_roots()].iter().all(|&y| {
        let value = Complex64::from(brioschi_value::<Double>(Cx::from(k), Cx::from(y)));
        let size = y.l1_norm().powi(5) + k.norm_sqr();
        size.is_finite() && value.l1_norm() < 0.05 * size
    })
}

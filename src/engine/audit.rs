//! Notices a device that returns wrong results.
//!
//! When only the kernel is offloaded, the proof would reject those roots anyway and the rescue would solve the rows, but slowly and
//! without anyone being told that the device is at fault.

use num_complex::Complex64;

use super::plan::Plan;
use crate::batch::block::Block;
use crate::batch::route::Twin;

pub const WRONG: &str = "it returned wrong results";
/// The host proves one in so many of the rows that a device has proved.
pub const SAMPLE_STRIDE: usize = 512;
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

/// Whether each root of either row has a root of the other within this share of its size. Near ties can change the order.
pub fn agree(left: &[Complex64], right: &[Complex64], share: f64) -> bool {
    let close = |a: &Complex64, b: &Complex64| {
        let size = a.re.abs().max(a.im.abs());
        a == b || ((a - b) / size).norm_sqr() <= share * share * (b / size).norm_sqr() || (a.is_nan() && b.is_nan())
    };
    let covers = |these: &[Complex64], those: &[Complex64]| these.iter().all(|a| those.iter().any(|b| close(a, b)));
    left.iter().zip(right).all(|(a, b)| close(a, b)) || (covers(left, right) && covers(right, left))
}

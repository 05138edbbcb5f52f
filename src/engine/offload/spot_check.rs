//! Notices a device that returns wrong results.
//!
//! When only the kernel is offloaded, the proof would reject those roots anyway and the rescue would solve the rows,
//! but slowly and without anyone being told that the device is at fault.

use num_complex::Complex64;

use super::kernel_io::KernelIo;
use crate::batch::route::KernelShader;
use crate::engine::plan::Plan;
use crate::lanes::Plane;

pub const WRONG: &str = "it returned wrong results";
/// The host proves one in so many of the rows that a device has proved.
pub const SAMPLE_STRIDE: usize = 512;
/// One row in every so many blocks is checked.
const STRIDE: usize = 4;

/// Whether a tenth of the sampled rows are wrong although the CPU twin gets them right.
pub fn is_garbage(plan: &Plan, kernel: KernelShader, blocks_io: &[KernelIo]) -> bool {
    let samples = || blocks_io.iter().filter(|io| io.rows > 0).step_by(STRIDE).enumerate();
    let limit = samples().count().div_ceil(10).max(1);
    let answers = |found: &[Plane<f32>], turn: usize, io: &KernelIo| {
        (kernel.is_plausible)(&io.parameter, &found[..kernel.roots], turn % io.rows)
    };
    let suspects = || samples().filter(|&(turn, io)| !answers(&io.found, turn, io));
    let twin_succeeds = |&(turn, io): &(usize, &KernelIo)| {
        let mut block = io.to_block();
        plan.route().kernel(plan.isa, &mut block);
        answers(&block.found, turn, io)
    };
    suspects().count() >= limit && suspects().filter(twin_succeeds).take(limit).count() == limit
}

/// Whether the roots of two rows pair off one to one, each within this share of its size. Near ties can change the
/// order.
pub fn agree(left: &[Complex64], right: &[Complex64], share: f64) -> bool {
    let are_close = |i: usize, j: usize| {
        let a = left[i];
        let b = right[j];
        let size = a.re.abs().max(a.im.abs()).max(b.re.abs()).max(b.im.abs());
        let is_within_share = || (a / size - b / size).norm_sqr() <= share * share * (b / size).norm_sqr();
        a == b || is_within_share() || (a.is_nan() && b.is_nan())
    };
    if (0..left.len()).all(|i| are_close(i, i)) {
        return true;
    }
    let mut partners = vec![None; right.len()];
    (0..left.len()).all(|i| find_partner(i, &are_close, &mut partners, &mut vec![false; right.len()]))
}

/// Pairs the left root `i` with a right one, along an augmenting path if all that are close to it are taken.
fn find_partner(
    i: usize,
    are_close: &impl Fn(usize, usize) -> bool,
    partners: &mut [Option<usize>],
    tried: &mut [bool],
) -> bool {
    for j in 0..partners.len() {
        if !tried[j] && are_close(i, j) {
            tried[j] = true;
            if partners[j].is_none_or(|rival| find_partner(rival, are_close, partners, tried)) {
                partners[j] = Some(i);
                return true;
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_agree_in_any_order_but_only_one_to_one() {
        let agrees = |left: [f64; 3], right: [f64; 3]| {
            let [left, right] = [left, right].map(|row| row.map(|size| Complex64::new(size, size)));
            agree(&left, &right, 0.01)
        };
        assert!(agrees([1.0, 2.0, 3.0], [3.0, 1.0, 2.0]) && agrees([1.008, 1.0, 5.0], [1.001, 5.0, 1.016]));
        assert!(!agrees([1.0, 1.0, 2.0], [1.0, 2.0, 2.0]));
        for far in [0.0, 1e-200, 1e200, f64::INFINITY, f64::NAN] {
            assert!(!agrees([far, 2.0, 3.0], [1.0, 2.0, 3.0]) && !agrees([1.0, 2.0, 3.0], [far, 2.0, 3.0]), "{far}");
        }
    }
}

//! Notices a device that returns wrong results.
//!
//! When only the kernel is offloaded, the proof would reject those roots anyway and the rescue would solve the rows, but slowly and
//! without anyone being told that the device is at fault.

use num_complex::Complex64;

use super::parcel::Parcel;
use super::plan::Plan;
use crate::batch::route::Twin;
use crate::lanes::Plane;

pub const WRONG: &str = "it returned wrong results";
/// The host proves one in so many of the rows that a device has proved.
pub const SAMPLE_STRIDE: usize = 512;
/// One row in every so many blocks is checked.
const STRIDE: usize = 4;

/// Whether a tenth of the sampled rows are wrong although the CPU twin gets them right.
pub fn is_garbage(plan: &Plan, twin: Twin, parcels: &[Parcel]) -> bool {
    let samples = || parcels.iter().filter(|parcel| parcel.rows > 0).step_by(STRIDE).enumerate();
    let limit = samples().count().div_ceil(10).max(1);
    let answers = |found: &[Plane<f32>], turn: usize, parcel: &Parcel| {
        (twin.is_plausible)(&parcel.parameter, &found[..twin.roots], turn % parcel.rows)
    };
    let suspects = || samples().filter(|&(turn, parcel)| !answers(&parcel.found, turn, parcel));
    let twin_succeeds = |&(turn, parcel): &(usize, &Parcel)| {
        let mut block = parcel.to_block();
        plan.route().kernel(plan.isa, &mut block);
        answers(&block.found, turn, parcel)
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

//! Runs only the kernel on an adapter.

use super::buffers::{Flight, Leg, Pool};
use super::kernel_io::Parcel;
use super::spot_check;
use crate::batch::block::Block;
use crate::batch::route::Twin;
use crate::engine::cpu::first_pass::Pass;
use crate::engine::plan::Plan;
use crate::engine::stopwatch::{Stage, Stopwatch};
use crate::gpu::{Fault, Shader, WORKGROUP};
use crate::lanes::BLOCK;
use crate::system::stream::Stream;

/// Rows per submission: far below any device limit, and too short to trip a driver's watchdog.
pub const FLIGHT_ROWS: usize = 32768;
/// Bytes of one complex f32 value for a block of rows.
const VALUE_BYTES: usize = 2 * BLOCK * size_of::<f32>();

pub fn run(pool: &Pool, pass: &mut Pass, block: &mut Block) {
    pool.fly(pass.rows.len().div_ceil(FLIGHT_ROWS), |leg, turn, flight| {
        let firsts = (turn * FLIGHT_ROWS..pass.rows.len()).take(FLIGHT_ROWS).step_by(BLOCK);
        match leg {
            Leg::Send => {
                flight.parcels.resize_with(firsts.len(), Parcel::default);
                for (parcel, first) in flight.parcels.iter_mut().zip(firsts) {
                    pass.before_kernel(first, block);
                    parcel.pack(block);
                }
                // The device remembers a fault, so the other leg meets it again and deals with it.
                let _ = submit(pool, flight, pass.plan, pass.stopwatch);
            }
            Leg::Receive => {
                let delivered = collect(pool, flight, pass.plan, pass.stopwatch).is_ok();
                for (parcel, first) in flight.parcels.iter().zip(firsts) {
                    pass.before_kernel(first, block);
                    if delivered {
                        block.found = parcel.found;
                    } else {
                        pass.kernel(block);
                    }
                    pass.after_kernel(first, block);
                }
            }
        }
    });
}

pub fn shader(twin: Twin) -> Shader {
    Shader::new(&[("BLOCK", BLOCK), ("ROOTS", twin.roots)], &[twin.files, &[twin.alone]].concat())
}

pub fn submit(pool: &Pool, flight: &mut Flight, plan: &Plan, stopwatch: &mut Stopwatch) -> Result<(), Fault> {
    let (twin, blocks) = (plan.route().twin().ok_or(Fault)?, flight.parcels.len());
    let workgroups = (blocks * BLOCK).div_ceil(WORKGROUP);
    // The last workgroup may reach past the last block.
    let room = [2, twin.roots].map(|values| workgroups * WORKGROUP / BLOCK * values * VALUE_BYTES);
    let slot = pool.slot(&mut flight.slot, &shader(twin), room)?;
    let planes = flight.parcels.iter().flat_map(|parcel| &parcel.parameter);
    let fill = |upload: &mut Stream| planes.for_each(|plane| upload.write(&plane.0));
    slot.submit(&pool.gpu, fill, workgroups, blocks * twin.roots * VALUE_BYTES, stopwatch.is_running())?;
    stopwatch.lap(Stage::Upload);
    Ok(())
}

/// Waits for the device and fills each parcel's `found`.
pub fn collect(pool: &Pool, flight: &mut Flight, plan: &Plan, stopwatch: &mut Stopwatch) -> Result<(), Fault> {
    let twin @ Twin { roots: count, .. } = plan.route().twin().ok_or(Fault)?;
    let elapsed = flight.slot.as_mut().ok_or(Fault)?.collect(&pool.gpu, |bytes| {
        stopwatch.lap(Stage::Kernel);
        let planes = flight.parcels.iter_mut().flat_map(|parcel| &mut parcel.found[..count]);
        for (plane, bytes) in planes.zip(bytes.chunks_exact(VALUE_BYTES)) {
            bytemuck::cast_slice_mut(&mut plane.0).copy_from_slice(bytes);
        }
    })?;
    stopwatch.add_device_time(elapsed);
    if spot_check::is_garbage(plan, twin, &flight.parcels) {
        return Err(pool.gpu.fail(spot_check::WRONG));
    }
    stopwatch.lap(Stage::ReadBack);
    Ok(())
}

//! Runs only the kernel on an adapter.

use super::buffers::{BufferPool, BufferSet, Phase};
use super::kernel_io::KernelIo;
use super::spot_check;
use crate::batch::block::Block;
use crate::batch::route::KernelShader;
use crate::engine::cpu::first_pass::FirstPass;
use crate::engine::plan::Plan;
use crate::engine::stopwatch::{Stage, Stopwatch};
use crate::gpu::{Fault, Shader, WORKGROUP};
use crate::lanes::BLOCK;
use crate::system::stream::Stream;

/// Far below any device limit, and too short to trip a driver's watchdog.
pub const DISPATCH_ROWS: usize = 32768;
/// Bytes of one complex f32 value for a block of rows.
const VALUE_BYTES: usize = 2 * BLOCK * size_of::<f32>();

pub fn run(pool: &BufferPool, pass: &mut FirstPass, block: &mut Block) {
    pool.run_dispatches(pass.rows.len().div_ceil(DISPATCH_ROWS), |phase, turn, buffers| {
        let firsts = (turn * DISPATCH_ROWS..pass.rows.len()).take(DISPATCH_ROWS).step_by(BLOCK);
        match phase {
            Phase::Submit => {
                buffers.blocks_io.resize_with(firsts.len(), KernelIo::default);
                for (io, first) in buffers.blocks_io.iter_mut().zip(firsts) {
                    pass.before_kernel(first, block);
                    io.pack(block);
                }
                // The device remembers a fault, so the other phase meets it again and deals with it.
                let _ = submit(pool, buffers, pass.plan, pass.stopwatch);
            }
            Phase::Collect => {
                let delivered = collect(pool, buffers, pass.plan, pass.stopwatch).is_ok();
                for (io, first) in buffers.blocks_io.iter().zip(firsts) {
                    pass.before_kernel(first, block);
                    if delivered {
                        block.found = io.found;
                    } else {
                        pass.kernel(block);
                    }
                    pass.after_kernel(first, block);
                }
            }
        }
    });
}

pub fn shader(kernel: KernelShader) -> Shader {
    Shader::new(&[("BLOCK", BLOCK), ("ROOTS", kernel.roots)], &[kernel.files, &[kernel.entry_point]].concat())
}

pub fn submit(pool: &BufferPool, buffers: &mut BufferSet, plan: &Plan, stopwatch: &mut Stopwatch) -> Result<(), Fault> {
    let kernel = plan.route().kernel_shader().ok_or(Fault)?;
    let blocks = buffers.blocks_io.len();
    let workgroups = (blocks * BLOCK).div_ceil(WORKGROUP);
    // The last workgroup may reach past the last block.
    let room = [2, kernel.roots].map(|values| workgroups * WORKGROUP / BLOCK * values * VALUE_BYTES);
    let slot = pool.slot(&mut buffers.slot, &shader(kernel), room)?;
    let planes = buffers.blocks_io.iter().flat_map(|io| &io.parameter);
    let fill = |upload: &mut Stream| planes.for_each(|plane| upload.write(&plane.0));
    slot.submit(&pool.gpu, fill, workgroups, blocks * kernel.roots * VALUE_BYTES, stopwatch.is_running())?;
    stopwatch.lap(Stage::Upload);
    Ok(())
}

/// Waits for the device and fills each block's `found`.
pub fn collect(
    pool: &BufferPool,
    buffers: &mut BufferSet,
    plan: &Plan,
    stopwatch: &mut Stopwatch,
) -> Result<(), Fault> {
    let kernel = plan.route().kernel_shader().ok_or(Fault)?;
    let elapsed = buffers.slot.as_mut().ok_or(Fault)?.collect(&pool.gpu, |bytes| {
        stopwatch.lap(Stage::Kernel);
        let planes = buffers.blocks_io.iter_mut().flat_map(|io| &mut io.found[..kernel.roots]);
        for (plane, bytes) in planes.zip(bytes.chunks_exact(VALUE_BYTES)) {
            bytemuck::cast_slice_mut(&mut plane.0).copy_from_slice(bytes);
        }
    })?;
    stopwatch.add_device_time(elapsed);
    if spot_check::is_garbage(plan, kernel, &buffers.blocks_io) {
        return Err(pool.gpu.fail(spot_check::WRONG));
    }
    stopwatch.lap(Stage::ReadBack);
    Ok(())
}

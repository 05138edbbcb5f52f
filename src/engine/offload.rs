//! Runs the kernel on an adapter, with two flights of rows under way so that host and device overlap.

use std::sync::Arc;

use super::audit;
use super::pass::Pass;
use super::plan::Plan;
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::block::Block;
use crate::batch::route::Twin;
use crate::gpu::{Fault, Gpu, Shader, Slot, WORKGROUP};
use crate::lanes::BLOCK;

/// Rows per submission: far below any device limit, and too short to trip a driver's watchdog.
const FLIGHT_ROWS: usize = 16384;
pub const CHUNK_ROWS: usize = 4 * FLIGHT_ROWS;
/// Bytes of one complex f32 value for a block of rows.
const VALUE_BYTES: usize = 2 * BLOCK * size_of::<f32>();

pub struct Offload {
    gpu: Arc<Gpu>,
    flights: [Flight; 2],
}

/// Rows between reduction and recovery, and the buffers that carry them to the device and back.
#[derive(Default)]
pub struct Flight {
    pub blocks: Vec<Block>,
    slot: Option<Slot>,
}

impl Offload {
    pub fn new(gpu: Arc<Gpu>) -> Self {
        Self { gpu, flights: Default::default() }
    }

    pub fn is_sound(&self) -> bool {
        self.gpu.fault().is_none()
    }

    pub(super) fn run(&mut self, pass: &mut Pass) {
        let count = pass.rows.len().div_ceil(FLIGHT_ROWS);
        for turn in 0..=count {
            if turn < count {
                self.send(pass, turn);
            }
            if turn > 0 {
                self.receive(pass, turn - 1);
            }
        }
    }

    fn send(&mut self, pass: &mut Pass, turn: usize) {
        let (flight, first) = (&mut self.flights[turn % 2], turn * FLIGHT_ROWS);
        flight.blocks.resize_with((pass.rows.len() - first).min(FLIGHT_ROWS).div_ceil(BLOCK), Block::default);
        for (block, first) in flight.blocks.iter_mut().zip((first..).step_by(BLOCK)) {
            pass.before_kernel(first, block);
        }
        // The device remembers a fault, so `receive` meets it again and deals with it.
        let _ = flight.submit(&self.gpu, pass.plan, pass.stopwatch);
    }

    fn receive(&mut self, pass: &mut Pass, turn: usize) {
        let (flight, first) = (&mut self.flights[turn % 2], turn * FLIGHT_ROWS);
        let delivered = flight.collect(&self.gpu, pass.plan, pass.stopwatch).is_ok();
        for (block, first) in flight.blocks.iter_mut().zip((first..).step_by(BLOCK)) {
            if !delivered {
                pass.kernel(block);
            }
            pass.after_kernel(first, block);
        }
    }
}

pub fn shader(twin: Twin) -> Shader {
    Shader::new(&[("BLOCK", BLOCK), ("ROOTS", twin.roots)], twin.files)
}

impl Flight {
    pub fn submit(&mut self, gpu: &Gpu, plan: &Plan, stopwatch: &mut Stopwatch) -> Result<(), Fault> {
        let twin = plan.route().twin().ok_or(Fault)?;
        let output_bytes = twin.roots * VALUE_BYTES;
        let slot = match &mut self.slot {
            Some(slot) => slot,
            empty => {
                let blocks = FLIGHT_ROWS / BLOCK;
                empty.insert(Slot::new(gpu, &shader(twin), blocks * 2 * VALUE_BYTES, blocks * output_bytes)?)
            }
        };
        let input = self.blocks.iter().flat_map(|block| &block.parameter).map(|plane| bytemuck::cast_slice(&plane.0));
        let workgroups = (self.blocks.len() * BLOCK).div_ceil(WORKGROUP);
        slot.submit(gpu, input, workgroups, self.blocks.len() * output_bytes, stopwatch.is_running())?;
        stopwatch.lap(Stage::Upload);
        Ok(())
    }

    /// Waits for the device and fills each block's `found`.
    pub fn collect(&mut self, gpu: &Gpu, plan: &Plan, stopwatch: &mut Stopwatch) -> Result<(), Fault> {
        let twin @ Twin { roots: count, .. } = plan.route().twin().ok_or(Fault)?;
        let elapsed = self.slot.as_mut().ok_or(Fault)?.collect(gpu, |bytes| {
            stopwatch.lap(Stage::Kernel);
            let planes = self.blocks.iter_mut().flat_map(|block| &mut block.found[..count]);
            for (plane, bytes) in planes.zip(bytes.chunks_exact(VALUE_BYTES)) {
                bytemuck::cast_slice_mut(&mut plane.0).copy_from_slice(bytes);
            }
        })?;
        if let Some(elapsed) = elapsed {
            *stopwatch.on_device.get_or_insert_default() += elapsed;
        }
        if audit::is_garbage(plan, twin, &self.blocks) {
            return Err(gpu.fail("it returned wrong results"));
        }
        stopwatch.lap(Stage::ReadBack);
        Ok(())
    }
}

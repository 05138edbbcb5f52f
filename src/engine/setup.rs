//! What a call has settled before its first row: the plan, the device, and how its rows are cut into chunks.

use std::sync::Arc;

use super::offload::buffers::{BufferPool, MAX_DEVICE_THREADS};
use super::offload::{full, kernel};
use super::plan::Plan;
use crate::batch::options::{MAX_BLOCK_DEGREE, Offload};
use crate::batch::report::{DeviceKind, Report};
use crate::gpu::Gpu;

const CHUNK_ROWS: usize = 4096;
/// Above the degree of a block, rows times squared degree: a few milliseconds, so that few rows still fill every core.
const CHUNK_WORK: usize = 1 << 18;

/// A plan, and the buffers of a device if there is one.
#[derive(Clone)]
pub struct Engine {
    pub plan: Plan,
    pub pool: Option<Arc<BufferPool>>,
}

impl Engine {
    pub fn gpu(&self) -> Option<&Arc<Gpu>> {
        self.pool.as_ref().map(|pool| &pool.gpu)
    }

    /// A report with nothing counted yet.
    pub fn report(&self) -> Report {
        let mut report = Report::default();
        self.restart(&mut report);
        report
    }

    /// Makes it such a report, in the memory that it has.
    #[inline]
    pub fn restart(&self, report: &mut Report) {
        // A device has no closed forms.
        let method = if self.pool.is_some() && self.plan.degree != 5 { "aberth" } else { self.plan.route().name() };
        match self.gpu().map(|gpu| gpu.info()) {
            Some(device) => report.restart((&device.name, device.kind), method),
            None => report.restart((self.plan.isa.name(), DeviceKind::Cpu), method),
        }
    }

    pub fn device_fault(&self) -> Option<String> {
        self.gpu()?.fault()
    }

    /// How many rows go to the device at a time, if there is one.
    pub fn dispatch_rows(&self) -> Option<usize> {
        self.pool.as_ref().map(|pool| match self.plan.offload {
            Offload::All => full::dispatch_rows(pool, self.plan.degree),
            Offload::Kernel => kernel::DISPATCH_ROWS,
        })
    }

    /// How many rows a worker should be given at a time.
    #[inline]
    pub fn chunk_rows(&self) -> usize {
        match self.dispatch_rows().zip(self.pool.as_ref()) {
            Some((rows, pool)) => pool.dispatches_per_chunk * rows,
            None if self.plan.degree <= MAX_BLOCK_DEGREE => CHUNK_ROWS,
            None => CHUNK_WORK.div_ceil(self.plan.degree.pow(2)),
        }
    }

    /// How many of the threads that the user allows are of use.
    pub fn threads(&self, allowed: usize) -> usize {
        if self.pool.is_some() { allowed.min(MAX_DEVICE_THREADS) } else { allowed }
    }
}

//! Times a dispatch by the device's own clock.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::device::Gpu;

pub const TIMESTAMP_BYTES: u64 = 16;
/// Metal allows a process 32 query sets, and the next one loses the device.
const MAX_CLOCKS: usize = 8;
static CLOCKS: AtomicUsize = AtomicUsize::new(0);

pub struct Clock {
    pub queries: wgpu::QuerySet,
    pub resolved: wgpu::Buffer,
}

impl Clock {
    /// `None` if the device has no clock, or too many are in use.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then_some(())?;
        CLOCKS
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |count| (count < MAX_CLOCKS).then_some(count + 1))
            .ok()?;
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let resolved = wgpu::BufferDescriptor { label: None, size: TIMESTAMP_BYTES, usage, mapped_at_creation: false };
        let queries = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
        Some(Self { queries: gpu.device.create_query_set(&queries), resolved: gpu.device.create_buffer(&resolved) })
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        CLOCKS.fetch_sub(1, Ordering::Relaxed);
    }
}

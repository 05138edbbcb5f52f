//! The buffers that carry rows to a device and back. All threads share a fixed number of sets.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use super::kernel_io::KernelIo;
use crate::batch::parallel::lock;
use crate::gpu::{Fault, Gpu, Shader, Slot};

/// Every submission takes a lock on the whole device, so a few large dispatches serve better than many small ones.
const BUFFER_SETS: usize = 6;
/// A lone thread's dispatch, in and out together. It is large to spread a submission's fixed cost, and more threads
/// divide it so that memory does not grow.
const MAX_DISPATCH_BYTES: usize = 48 << 20;
const MIN_DISPATCH_BYTES: usize = 9 << 20;
/// More threads than this would only wait for buffers, each with a chunk in memory.
pub const MAX_DEVICE_THREADS: usize = 8;

/// The buffers of one dispatch, and what the host must remember until it is back.
#[derive(Default)]
pub struct BufferSet {
    pub blocks_io: Vec<KernelIo>,
    pub nonce: u32,
    /// The share of the checksum that is due to what was sent.
    pub checksum: u32,
    pub slot: Option<Slot>,
}

pub enum Phase {
    Submit,
    Collect,
}

pub struct BufferPool {
    pub gpu: Arc<Gpu>,
    /// How many bytes a dispatch should carry, in and out together.
    pub dispatch_bytes: usize,
    /// Two let a thread work while the device does. Many threads overlap each other, and would hold too much.
    pub dispatches_per_chunk: usize,
    idle: Mutex<Vec<BufferSet>>,
    returned: Condvar,
    /// Lets a test break the shaders.
    #[cfg(test)]
    pub tamper: Option<fn(&str) -> String>,
}

impl BufferPool {
    pub fn new(gpu: Arc<Gpu>, threads: usize) -> Self {
        let idle = Mutex::new(std::iter::repeat_with(BufferSet::default).take(BUFFER_SETS.min(2 * threads)).collect());
        let share = if gpu.takes_long_dispatches { MAX_DISPATCH_BYTES / threads } else { 0 };
        Self {
            gpu,
            dispatch_bytes: share.max(MIN_DISPATCH_BYTES),
            dispatches_per_chunk: if 2 * threads <= MAX_DEVICE_THREADS { 2 } else { 1 },
            idle,
            returned: Condvar::new(),
            #[cfg(test)]
            tamper: None,
        }
    }

    /// The device's buffers for this shader, with room for at least so many bytes in and out.
    pub fn slot<'a>(
        &self,
        slot: &'a mut Option<Slot>,
        shader: &Shader,
        bytes: [usize; 2],
    ) -> Result<&'a mut Slot, Fault> {
        #[cfg(test)]
        let shader = &self.tamper.map_or(shader.clone(), |tamper| shader.edited(tamper));
        self.gpu.release(slot.take_if(|slot| !slot.suits(shader, bytes)));
        let kept = slot.take();
        Ok(slot.insert(kept.map_or_else(|| Slot::new(&self.gpu, shader, bytes[0], bytes[1]), Ok)?))
    }

    /// Submits and collects `count` dispatches in order. Two are under way at once, so that host and device overlap,
    /// unless other threads have all the rest.
    pub fn run_dispatches(&self, count: usize, mut step: impl FnMut(Phase, usize, &mut BufferSet)) {
        let mut earlier: Option<Lease> = None;
        for turn in 0..count {
            let mut lease = self.take(earlier.is_none()).unwrap_or_else(|| {
                let mut lease = earlier.take().expect("without one of its own, the thread waited");
                step(Phase::Collect, turn - 1, &mut lease.buffers);
                lease
            });
            step(Phase::Submit, turn, &mut lease.buffers);
            if let Some(mut lease) = earlier.replace(lease) {
                step(Phase::Collect, turn - 1, &mut lease.buffers);
            }
        }
        if let Some(mut lease) = earlier {
            step(Phase::Collect, count - 1, &mut lease.buffers);
        }
    }

    /// A thread that holds a set of buffers must not wait for another, or all could wait for ever.
    fn take(&self, may_wait: bool) -> Option<Lease<'_>> {
        let idle = self.returned.wait_while(lock(&self.idle), |idle| may_wait && idle.is_empty());
        idle.unwrap_or_else(PoisonError::into_inner).pop().map(|buffers| Lease { pool: self, buffers })
    }
}

impl Drop for BufferPool {
    fn drop(&mut self) {
        self.gpu.release(std::mem::take(&mut *lock(&self.idle)));
    }
}

struct Lease<'a> {
    pool: &'a BufferPool,
    buffers: BufferSet,
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        lock(&self.pool.idle).push(std::mem::take(&mut self.buffers));
        self.pool.returned.notify_one();
    }
}

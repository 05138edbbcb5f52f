//! The flights that carry rows to a device and back. All threads share a fixed number of them.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use super::kernel_io::Parcel;
use crate::batch::parallel::lock;
use crate::gpu::{Fault, Gpu, Shader, Slot};

/// Every submission takes a lock on the whole device, so a few large flights serve better than many small ones.
const FLIGHTS: usize = 6;
/// A lone thread's flight, in and out together. It is large to spread a submission's fixed cost, and more threads
/// divide it so that memory does not grow.
const MAX_FLIGHT_BYTES: usize = 48 << 20;
const MIN_FLIGHT_BYTES: usize = 9 << 20;
/// More threads than this would only wait for a flight, each with a chunk in memory.
pub const MAX_THREADS: usize = 8;

/// The buffers of one dispatch, and what the host must remember until it is back.
#[derive(Default)]
pub struct Flight {
    pub parcels: Vec<Parcel>,
    pub nonce: u32,
    /// The share of the seal that is due to what was sent.
    pub seal: u32,
    pub slot: Option<Slot>,
}

pub enum Leg {
    Send,
    Receive,
}

pub struct Pool {
    pub gpu: Arc<Gpu>,
    /// How many bytes a flight should carry, in and out together.
    pub flight_bytes: usize,
    /// Two let a thread work while the device does. Many threads overlap each other, and would hold too much.
    pub flights_per_chunk: usize,
    idle: Mutex<Vec<Flight>>,
    returned: Condvar,
    /// Lets a test break the shaders.
    #[cfg(test)]
    pub tamper: Option<fn(&str) -> String>,
}

impl Pool {
    pub fn new(gpu: Arc<Gpu>, threads: usize) -> Self {
        let idle = Mutex::new(std::iter::repeat_with(Flight::default).take(FLIGHTS.min(2 * threads)).collect());
        let share = if gpu.takes_long_dispatches { MAX_FLIGHT_BYTES / threads } else { 0 };
        Self {
            gpu,
            flight_bytes: share.max(MIN_FLIGHT_BYTES),
            flights_per_chunk: if 2 * threads <= MAX_THREADS { 2 } else { 1 },
            idle,
            returned: Condvar::new(),
            #[cfg(test)]
            tamper: None,
        }
    }

    /// The flight's buffers for this shader, with room for at least so many bytes in and out.
    pub fn slot<'a>(
        &self,
        slot: &'a mut Option<Slot>,
        shader: &Shader,
        bytes: [usize; 2],
    ) -> Result<&'a mut Slot, Fault> {
        #[cfg(test)]
        let shader = &self.tamper.map_or(shader.clone(), |tamper| shader.edited(tamper));
        let kept = slot.take().filter(|slot| slot.suits(shader, bytes));
        Ok(slot.insert(kept.map_or_else(|| Slot::new(&self.gpu, shader, bytes[0], bytes[1]), Ok)?))
    }

    /// Sends and receives `count` flights in order. Two are under way at once, so that host and device overlap,
    /// unless other threads have all the rest.
    pub fn fly(&self, count: usize, mut step: impl FnMut(Leg, usize, &mut Flight)) {
        let mut earlier: Option<Lease> = None;
        for turn in 0..count {
            let mut lease = self.take(earlier.is_none()).unwrap_or_else(|| {
                let mut lease = earlier.take().expect("without one of its own, the thread waited");
                step(Leg::Receive, turn - 1, &mut lease.flight);
                lease
            });
            step(Leg::Send, turn, &mut lease.flight);
            if let Some(mut lease) = earlier.replace(lease) {
                step(Leg::Receive, turn - 1, &mut lease.flight);
            }
        }
        if let Some(mut lease) = earlier {
            step(Leg::Receive, count - 1, &mut lease.flight);
        }
    }

    /// A thread that holds a flight must not wait for another, or all could wait for ever.
    fn take(&self, may_wait: bool) -> Option<Lease<'_>> {
        let idle = self.returned.wait_while(lock(&self.idle), |idle| may_wait && idle.is_empty());
        idle.unwrap_or_else(PoisonError::into_inner).pop().map(|flight| Lease { pool: self, flight })
    }
}

struct Lease<'a> {
    pool: &'a Pool,
    flight: Flight,
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        lock(&self.pool.idle).push(std::mem::take(&mut self.flight));
        self.pool.returned.notify_one();
    }
}

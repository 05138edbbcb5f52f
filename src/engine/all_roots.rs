//! The proved roots of a chunk, by whichever of the host, a device and the route for high degrees the plan calls for.

use super::device;
use super::high_degree::HighDegree;
use super::host::{Chunk, Host};
use super::setup::Engine;
use super::stopwatch::Stopwatch;
use crate::batch::options::{MAX_BLOCK_DEGREE, Offload};

/// One thread's buffers.
#[derive(Default)]
pub struct AllRoots {
    host: Host,
    high_degree: HighDegree,
}

impl AllRoots {
    #[inline]
    pub fn find(&mut self, engine: &Engine, chunk: Chunk, stopwatch: &mut Stopwatch) {
        let Chunk { rows, roots, outcomes } = chunk;
        let plan = &engine.plan;
        stopwatch.start();
        if rows.degree > MAX_BLOCK_DEGREE {
            outcomes.clear();
            for (index, places) in roots.chunks_exact_mut(rows.degree).enumerate() {
                outcomes.push(self.high_degree.solve(plan, rows, index, places));
            }
            return;
        }
        match engine.pool.as_deref().filter(|pool| pool.gpu.fault().is_none()) {
            Some(pool) if plan.offload == Offload::All => {
                if device::solve(plan, pool, &mut self.host, Chunk { rows, roots, outcomes }, stopwatch).is_err() {
                    self.host.solve(plan, None, Chunk { rows, roots, outcomes }, stopwatch);
                }
            }
            pool => self.host.solve(plan, pool, Chunk { rows, roots, outcomes }, stopwatch),
        }
    }
}

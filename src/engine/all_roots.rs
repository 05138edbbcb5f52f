//! The proved roots of a chunk, by whichever way its degree and the plan call for.

use num_complex::Complex64;

use super::device;
use super::high_degree::HighDegree;
use super::host::{Chunk, Host};
use super::low_degree::{self, LowDegree};
use super::series::Series;
use super::setup::Engine;
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::options::{Basis, MAX_BLOCK_DEGREE, Offload};

/// One thread's buffers.
#[derive(Default)]
pub struct AllRoots {
    low_degree: LowDegree<Complex64>,
    host: Host,
    high_degree: HighDegree,
    series: Series,
}

impl AllRoots {
    #[inline]
    pub fn find(&mut self, engine: &Engine, chunk: Chunk, stopwatch: &mut Stopwatch) {
        let Chunk { rows, roots, outcomes } = chunk;
        let plan = &engine.plan;
        stopwatch.start();
        if rows.basis != Basis::Power {
            return self.series.solve(plan, Chunk { rows, roots, outcomes });
        }
        if rows.degree > MAX_BLOCK_DEGREE {
            outcomes.clear();
            for (index, places) in roots.chunks_exact_mut(rows.degree).enumerate() {
                outcomes.push(self.high_degree.solve(plan, rows, index, places));
            }
            return;
        }
        if low_degree::suits(engine, rows) {
            let on_host = |declined: Chunk| self.host.solve(plan, None, declined, &mut Stopwatch::default());
            self.low_degree.roots(plan, Chunk { rows, roots, outcomes }, on_host);
            // Its steps are one loop, which cannot be timed apart.
            stopwatch.lap(Stage::Kernel);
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

//! Runs the stages over a chunk of rows on one thread: load, reduce, kernel, recover, prove, store.
//!
//! The stages work on a few blocks at a time, which stay in cache. Rows that the first sweep does not
//! prove are handed to [`crate::rescue`] together, once per chunk.

mod audit;
pub mod block;
mod offload;
pub mod stages;
pub mod stopwatch;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use num_complex::Complex64;

use crate::certify::Budget;
use crate::gpu::Gpu;
use crate::lanes::{BLOCK, Isa};
use crate::real::{Interval, real_roots};
use crate::report::Outcome;
use crate::rows::{NO_ROOTS, Rows};
use crate::{DeviceInfo, DeviceKind, Method, Options, rescue};
use block::Block;
use offload::Offload;
use stopwatch::{Stage, Stopwatch};

/// Blocks that pass through the stages together.
const TILE: usize = 2;
const TILE_ROWS: usize = TILE * BLOCK;

/// Everything that decides a row's result.
#[derive(Clone, Copy)]
pub struct Plan {
    pub isa: Isa,
    pub method: Method,
    pub polish: bool,
    pub tolerance: f64,
}

impl Plan {
    pub fn new(options: &Options) -> Self {
        Self { isa: Isa::best(), method: options.method, polish: options.polish, tolerance: options.tolerance }
    }

    pub fn budget(&self) -> Budget {
        Budget::for_tolerance(self.tolerance)
    }
}

/// A plan and the device to run its kernel on.
#[derive(Clone)]
pub struct Engine {
    pub plan: Plan,
    pub gpu: Option<Arc<Gpu>>,
}

impl Engine {
    pub fn device(&self) -> DeviceInfo {
        match &self.gpu {
            Some(gpu) => gpu.info().clone(),
            None => DeviceInfo { name: format!("CPU ({})", self.plan.isa.name()), kind: DeviceKind::Cpu },
        }
    }

    pub fn device_fault(&self) -> Option<String> {
        self.gpu.as_ref()?.fault()
    }

    /// How many rows a worker should be given at a time.
    pub fn chunk_rows(&self) -> usize {
        if self.gpu.is_some() { offload::CHUNK_ROWS } else { 4096 }
    }

    pub fn worker(&self) -> Worker {
        Worker {
            plan: self.plan,
            tile: vec![Block::default(); TILE],
            offload: self.gpu.clone().map(Offload::new),
            open: Vec::new(),
            outcomes: Vec::new(),
            all_roots: Vec::new(),
            stopwatch: Stopwatch::default(),
        }
    }
}

/// One thread's reusable buffers.
pub struct Worker {
    plan: Plan,
    tile: Vec<Block>,
    offload: Option<Offload>,
    /// The rows of the current chunk that are not yet solved.
    open: Vec<usize>,
    outcomes: Vec<Outcome>,
    all_roots: Vec<[Complex64; 5]>,
    pub stopwatch: Stopwatch,
}

impl Worker {
    /// Solves `rows` into `roots`, which must be as long.
    pub fn solve(&mut self, rows: Rows, roots: &mut [[Complex64; 5]]) -> &[Outcome] {
        self.open.clear();
        self.stopwatch.start();
        let mut pass = Pass { plan: &self.plan, rows, roots, open: &mut self.open, stopwatch: &mut self.stopwatch };
        match self.offload.as_mut().filter(|offload| offload.is_sound()) {
            Some(offload) => offload.run(&mut pass),
            None => {
                for first in (0..rows.len()).step_by(TILE_ROWS) {
                    let tile = &mut self.tile[..(rows.len() - first).div_ceil(BLOCK).min(TILE)];
                    pass.before_kernel(first, tile);
                    pass.kernel(tile);
                    pass.after_kernel(first, tile);
                }
            }
        }
        self.outcomes.clear();
        self.outcomes.resize(rows.len(), Outcome::Direct);
        rescue::finish(&self.plan, rows, roots, &self.open, &mut self.outcomes, &mut self.tile[0]);
        self.stopwatch.lap(Stage::Rescue);
        &self.outcomes
    }

    /// Like [`Self::solve`], but keeps only the real roots in `interval`.
    pub fn real_roots(&mut self, rows: Rows, interval: Interval, real: &mut [[f64; 5]]) -> &[Outcome] {
        let mut roots = std::mem::take(&mut self.all_roots);
        roots.resize(rows.len(), NO_ROOTS);
        self.solve(rows, &mut roots);
        for (index, (real, outcome)) in real.iter_mut().zip(&mut self.outcomes).enumerate() {
            let picked = match *outcome {
                Outcome::Invalid(cause) => Err(cause),
                _ => real_roots(&rows.row(index), &roots[index], interval, self.plan.tolerance),
            };
            *real = picked.unwrap_or_else(|cause| {
                *outcome = Outcome::Invalid(cause);
                [f64::NAN; 5]
            });
        }
        self.all_roots = roots;
        &self.outcomes
    }
}

/// The first attempt at a chunk. The methods take a tile of blocks and the index of its first row.
struct Pass<'a> {
    plan: &'a Plan,
    rows: Rows<'a>,
    roots: &'a mut [[Complex64; 5]],
    open: &'a mut Vec<usize>,
    stopwatch: &'a mut Stopwatch,
}

impl Pass<'_> {
    fn before_kernel(&mut self, first: usize, tile: &mut [Block]) {
        for (block, first) in tile.iter_mut().zip((first..).step_by(BLOCK)) {
            block.load(self.plan.isa, self.rows.slice(first..self.rows.len().min(first + BLOCK)));
        }
        stages::reduce(self.plan, tile);
        self.stopwatch.lap(Stage::Reduce);
    }

    fn kernel(&mut self, tile: &mut [Block]) {
        stages::kernel(self.plan, tile);
        self.stopwatch.lap(Stage::Kernel);
    }

    fn after_kernel(&mut self, first: usize, tile: &mut [Block]) {
        stages::recover(self.plan, tile);
        self.stopwatch.lap(Stage::Recover);
        if self.plan.polish {
            stages::prove(self.plan, tile)
        } else {
            stages::accept_unproved(self.plan, tile)
        }
        for (block, first) in tile.iter().zip((first..).step_by(BLOCK)) {
            block.store(self.plan.isa, &mut self.roots[first..first + block.rows]);
            self.open.extend(block.unsolved().map(|row| first + row));
        }
        self.stopwatch.lap(Stage::Prove);
    }
}

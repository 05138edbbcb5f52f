//! Runs the stages over a chunk of rows on one thread: load, reduce, kernel, recover, prove, store.
//!
//! The stages work on one block at a time, which stays in cache. Rows that the first sweep does not
//! prove are handed to [`ladder`] together, once per chunk.

mod audit;
pub mod block;
mod ladder;
mod offload;
pub mod stages;
pub mod stopwatch;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use num_complex::Complex64;

use crate::batch::options::{Method, Options};
use crate::batch::report::{DeviceInfo, DeviceKind, Outcome};
use crate::batch::rows::{NO_ROOTS, Rows};
use crate::gpu::Gpu;
use crate::lanes::{BLOCK, Isa};
use crate::proof::budget::Budget;
use crate::real::{Interval, real_roots};
use block::Block;
use offload::Offload;
use stopwatch::{Stage, Stopwatch};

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

    pub fn cpu(&self) -> DeviceInfo {
        DeviceInfo { name: format!("CPU ({})", self.isa.name()), kind: DeviceKind::Cpu }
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
            None => self.plan.cpu(),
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
            block: Box::default(),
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
    block: Box<Block>,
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
                for first in (0..rows.len()).step_by(BLOCK) {
                    let block = &mut self.block;
                    pass.before_kernel(first, block);
                    pass.kernel(block);
                    pass.after_kernel(first, block);
                }
            }
        }
        self.outcomes.clear();
        self.outcomes.resize(rows.len(), Outcome::Direct);
        ladder::finish(&self.plan, rows, roots, &self.open, &mut self.outcomes, &mut self.block);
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

/// The first attempt at a chunk. The methods take a block and the index of its first row.
struct Pass<'a> {
    plan: &'a Plan,
    rows: Rows<'a>,
    roots: &'a mut [[Complex64; 5]],
    open: &'a mut Vec<usize>,
    stopwatch: &'a mut Stopwatch,
}

impl Pass<'_> {
    /// Prefetches one half of the next block's share of `table`. More at once would stall the processor.
    fn fetch_ahead(&self, table: &[u8], first: usize, half: usize) {
        let row_bytes = table.len() / self.rows.len();
        let start = (first + BLOCK + half * BLOCK / 2) * row_bytes;
        self.plan.isa.prefetch(table.get(start..start + BLOCK / 2 * row_bytes).unwrap_or_default());
    }

    fn before_kernel(&mut self, first: usize, block: &mut Block) {
        block.load(self.plan.isa, self.rows.slice(first..self.rows.len().min(first + BLOCK)));
        self.fetch_ahead(self.rows.bytes(), first, 0);
        stages::reduce(self.plan, block);
        self.fetch_ahead(self.rows.bytes(), first, 1);
        self.stopwatch.lap(Stage::Reduce);
    }

    fn kernel(&mut self, block: &mut Block) {
        stages::kernel(self.plan, block);
        self.stopwatch.lap(Stage::Kernel);
    }

    fn after_kernel(&mut self, first: usize, block: &mut Block) {
        self.fetch_ahead(bytemuck::cast_slice(self.roots), first, 0);
        stages::recover(self.plan, block);
        self.fetch_ahead(bytemuck::cast_slice(self.roots), first, 1);
        self.stopwatch.lap(Stage::Recover);
        if self.plan.polish {
            stages::prove(self.plan, block)
        } else {
            stages::accept_unproved(self.plan, block)
        }
        block.store(self.plan.isa, &mut self.roots[first..first + block.rows]);
        self.open.extend(block.unsolved().map(|row| first + row));
        self.stopwatch.lap(Stage::Prove);
    }
}

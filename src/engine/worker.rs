//! One thread's way through a chunk of rows.

use std::sync::Arc;

use num_complex::Complex64;

use super::ladder::{Ladder, Need};
use super::offload::{self, Offload};
use super::pass::Pass;
use super::plan::Plan;
use super::real::pick_real;
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::block::Block;
use crate::batch::options::Order;
use crate::batch::report::{DeviceInfo, Outcome, Report, Rescue};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::gpu::Gpu;
use crate::interval::ends::Interval;
use crate::interval::search::Search;
use crate::lanes::BLOCK;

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

    /// A report with nothing counted yet.
    pub fn report(&self) -> Report {
        Report::new(self.device(), self.plan.route().name())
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
            search: Search::default(),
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
    open: Vec<(usize, Need)>,
    outcomes: Vec<Outcome>,
    search: Search,
    all_roots: Vec<Complex64>,
    pub stopwatch: Stopwatch,
}

impl Worker {
    /// Solves `rows` into `roots`, which must have a place for each degree of each row.
    pub fn solve(&mut self, rows: Rows, roots: &mut [Complex64]) -> &[Outcome] {
        self.plan.degree = rows.degree;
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
        Ladder { plan: &self.plan, rows, roots, outcomes: &mut self.outcomes, block: &mut self.block }
            .finish(&self.open);
        self.stopwatch.lap(Stage::Rescue);
        &self.outcomes
    }

    /// Like [`Self::solve`], but keeps only the real roots in `interval`.
    pub fn real_roots(&mut self, rows: Rows, interval: Interval, real: &mut [f64]) -> &[Outcome] {
        if !self.plan.takes_interval_route(interval) {
            return self.pick_from_all_roots(rows, interval, real);
        }
        let (degree, mut declined) = (rows.degree, Vec::new());
        self.search.run((self.plan.isa, self.plan.budget()), rows, interval, real, &mut declined);
        declined.sort_unstable();
        declined.dedup();

        let terms: Vec<_> = declined.iter().flat_map(|&index| rows.row(index)).collect();
        let mut picked = vec![0.0; declined.len() * degree];
        let outcomes =
            self.pick_from_all_roots(Rows::new(&terms, degree, Order::Descending), interval, &mut picked).to_vec();
        self.outcomes.clear();
        self.outcomes.resize(rows.len(), Outcome::Interval);
        for ((index, outcome), picked) in declined.into_iter().zip(outcomes).zip(picked.chunks_exact(degree)) {
            real[index * degree..][..degree].copy_from_slice(picked);
            // A complex row has no other route, so it has not fallen back.
            let fell_back = !matches!(outcome, Outcome::Invalid(_)) && rows.row(index).all(|term| term.im == 0.0);
            self.outcomes[index] = if fell_back { Outcome::Rescued(Rescue::AllRoots) } else { outcome };
        }
        &self.outcomes
    }

    fn pick_from_all_roots(&mut self, rows: Rows, interval: Interval, real: &mut [f64]) -> &[Outcome] {
        let mut roots = std::mem::take(&mut self.all_roots);
        roots.resize(real.len(), NO_ROOT);
        self.solve(rows, &mut roots);
        let places = roots.chunks_exact(rows.degree).zip(real.chunks_exact_mut(rows.degree));
        for (index, ((roots, real), outcome)) in places.zip(&mut self.outcomes).enumerate() {
            let picked = match *outcome {
                Outcome::Invalid(cause) => Err(cause),
                _ => pick_real(rows, index, roots, interval, self.plan.tolerance, real),
            };
            if let Err(cause) = picked {
                *outcome = Outcome::Invalid(cause);
                real.fill(f64::NAN);
            }
        }
        self.all_roots = roots;
        &self.outcomes
    }
}

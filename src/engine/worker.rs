//! One thread's way through a chunk of rows.

use std::cell::Cell;
use std::sync::Arc;

use num_complex::Complex64;

use super::cpu::first_pass::FirstPass;
use super::discs;
use super::high_degree::HighDegree;
use super::offload::buffers::{self, BufferPool};
use super::offload::checksum;
use super::offload::full::{self, FullOffload};
use super::offload::kernel;
use super::offload::spot_check::{SAMPLE_STRIDE, WRONG, agree};
use super::plan::Plan;
use super::real::{find_real_exactly, pick_real};
use super::rescue::ladder::{Ladder, Lists, Need};
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::block::Block;
use crate::batch::error::RowError;
use crate::batch::options::{Offload, Order, TOLERANCES};
use crate::batch::report::{DeviceKind, Outcome, Report, Rescue};
use crate::batch::rows::{MAX_BLOCK_DEGREE, NO_ROOT, Rows};
use crate::gpu::{Fault, Gpu};
use crate::interval::ends::{Interval, Intervals};
use crate::interval::search::Search;
use crate::lanes::BLOCK;
use crate::system::float_mode::with_default_mode;
use crate::uncertainty::errors::Errors;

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
        let device = self.gpu().map(|gpu| (gpu.info().name.as_str(), gpu.info().kind));
        report.restart(device.unwrap_or((self.plan.isa.name(), DeviceKind::Cpu)), method);
    }

    /// Runs `work` with the calling thread's own worker, which takes no lock. The engine must have no device.
    pub fn on_this_thread<T>(&self, work: impl FnOnce(&mut Worker) -> T) -> T {
        thread_local!(static SPARE: Cell<Option<Box<Worker>>> = const { Cell::new(None) });
        // There is none while the thread ends, or inside a signal handler that interrupts a solve.
        let mut worker = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(|| Box::new(self.worker()));
        worker.engine.plan = self.plan;
        let result = with_default_mode(|| work(&mut worker));
        let _ = SPARE.try_with(|spare| spare.set(Some(worker)));
        result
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
    pub fn chunk_rows(&self) -> usize {
        match self.dispatch_rows().zip(self.pool.as_ref()) {
            Some((rows, pool)) => pool.dispatches_per_chunk * rows,
            None if self.plan.degree <= MAX_BLOCK_DEGREE => CHUNK_ROWS,
            None => CHUNK_WORK.div_ceil(self.plan.degree.pow(2)),
        }
    }

    /// How many of the threads that the user allows are of use.
    pub fn threads(&self, allowed: usize) -> usize {
        if self.pool.is_some() { allowed.min(buffers::MAX_DEVICE_THREADS) } else { allowed }
    }

    pub fn worker(&self) -> Worker {
        Worker {
            engine: self.clone(),
            block: Box::default(),
            open: Vec::new(),
            lists: Lists::default(),
            high_degree: HighDegree::default(),
            outcomes: Vec::new(),
            search: Search::default(),
            declined: Declined::default(),
            all_roots: Vec::new(),
            stopwatch: Stopwatch::default(),
        }
    }
}

/// The rows that the interval route hands back, packed for the route to all roots.
#[derive(Default)]
struct Declined {
    indexes: Vec<usize>,
    terms: Vec<Complex64>,
    real: Vec<f64>,
    outcomes: Vec<Outcome>,
}

/// One thread's reusable buffers.
pub struct Worker {
    /// Each batch may bring another.
    pub engine: Engine,
    block: Box<Block>,
    /// The rows of the current chunk that are not yet solved.
    open: Vec<(usize, Need)>,
    lists: Lists,
    high_degree: HighDegree,
    outcomes: Vec<Outcome>,
    search: Search,
    declined: Declined,
    all_roots: Vec<Complex64>,
    pub stopwatch: Stopwatch,
}

impl Worker {
    /// Solves `rows` into `roots`, which must have a place for each degree of each row.
    pub fn solve(&mut self, rows: Rows, roots: &mut [Complex64]) -> &[Outcome] {
        self.stopwatch.start();
        if rows.degree > MAX_BLOCK_DEGREE {
            let solve = |(index, places)| self.high_degree.solve(&self.engine.plan, rows, index, places);
            self.outcomes.clear();
            self.outcomes.extend(roots.chunks_exact_mut(rows.degree).enumerate().map(solve));
            return &self.outcomes;
        }
        match self.engine.pool.clone().filter(|pool| pool.gpu.fault().is_none()) {
            Some(pool) if self.engine.plan.offload == Offload::All => {
                if self.solve_on_device(&pool, rows, roots).is_err() {
                    self.solve_on_host(None, rows, roots);
                }
            }
            pool => self.solve_on_host(pool.as_deref(), rows, roots),
        }
        &self.outcomes
    }

    fn solve_on_device(&mut self, pool: &BufferPool, rows: Rows, roots: &mut [Complex64]) -> Result<(), Fault> {
        // The host's own solves below must neither overwrite these outcomes nor be timed as stages.
        let (mut outcomes, mut stopwatch) = (std::mem::take(&mut self.outcomes), std::mem::take(&mut self.stopwatch));
        outcomes.clear();
        let plan = &self.engine.plan;
        let unproved =
            FullOffload { pool, plan, rows, roots, outcomes: &mut outcomes, stopwatch: &mut stopwatch }.run();
        let result = unproved.and_then(|unproved| {
            if !self.confirms_sample(rows, roots, &unproved) {
                return Err(pool.gpu.fail(WRONG));
            }
            self.rescue_on_host(rows, &unproved, roots, &mut outcomes);
            stopwatch.lap(Stage::Rescue);
            Ok(())
        });
        (self.outcomes, self.stopwatch) = (outcomes, stopwatch);
        result
    }

    /// Whether the host finds the same roots in a random sample of the rows that a device has proved.
    fn confirms_sample(&mut self, rows: Rows, roots: &[Complex64], unproved: &[usize]) -> bool {
        let start = checksum::nonce() as usize % SAMPLE_STRIDE.min(rows.len()).max(1);
        let sample: Vec<_> =
            (start..rows.len()).step_by(SAMPLE_STRIDE).filter(|row| unproved.binary_search(row).is_err()).collect();
        let tolerance = std::mem::replace(&mut self.engine.plan.tolerance, *TOLERANCES.start());
        let again = self.solve_picked(rows, &sample);
        self.engine.plan.tolerance = tolerance;
        sample.iter().zip(again.chunks(rows.degree)).all(|(&row, again)| {
            let found = &roots[row * rows.degree..][..rows.degree];
            let real_roots = |roots: &[Complex64]| roots.iter().filter(|root| root.im == 0.0).count();
            agree(found, again, tolerance + TOLERANCES.start())
                && (real_roots(found) == real_roots(again) || rows.row(row).any(|term| term.im != 0.0))
        })
    }

    /// Solves the rows that a device has left `unproved`.
    fn rescue_on_host(&mut self, rows: Rows, unproved: &[usize], roots: &mut [Complex64], outcomes: &mut [Outcome]) {
        let found = self.solve_picked(rows, unproved);
        for ((&row, found), &outcome) in unproved.iter().zip(found.chunks(rows.degree)).zip(&self.outcomes) {
            roots[row * rows.degree..][..rows.degree].copy_from_slice(found);
            outcomes[row] = if let Outcome::Invalid(_) = outcome { outcome } else { Outcome::Rescued(Rescue::Host) };
        }
    }

    /// The roots of some of the rows, end to end, on the CPU.
    fn solve_picked(&mut self, rows: Rows, picked: &[usize]) -> Vec<Complex64> {
        let (mut terms, mut roots) = (Vec::new(), vec![NO_ROOT; picked.len() * rows.degree]);
        rows.gather(picked, &mut terms);
        self.solve_on_host(None, Rows::new(&terms, rows.degree, Order::Descending), &mut roots);
        roots
    }

    /// With a pool, the kernel runs on its device.
    fn solve_on_host(&mut self, pool: Option<&BufferPool>, rows: Rows, roots: &mut [Complex64]) {
        self.open.clear();
        // Room for the worst case now keeps a later call of this size from allocating.
        self.open.reserve(rows.len());
        self.lists.reserve(rows.len());
        let mut pass =
            FirstPass { plan: &self.engine.plan, rows, roots, open: &mut self.open, stopwatch: &mut self.stopwatch };
        match pool {
            Some(pool) => kernel::run(pool, &mut pass, &mut self.block),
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
        if !self.open.is_empty() {
            Ladder { plan: &self.engine.plan, rows, roots, outcomes: &mut self.outcomes, block: &mut self.block }
                .finish(&self.open, &mut self.lists);
        }
        self.stopwatch.lap(Stage::Rescue);
    }

    /// Like [`Self::solve`], but gives discs that allow for the `errors`.
    pub fn enclose(&mut self, rows: Rows, errors: Errors, centres: &mut [Complex64], radii: &mut [f64]) -> &[Outcome] {
        self.engine.plan.tolerance = discs::tolerance_for(errors);
        self.solve(rows, centres);
        discs::enclose(&self.engine.plan, (rows, errors), &self.outcomes, &mut self.block, (centres, radii));
        &self.outcomes
    }

    /// Like [`Self::solve`], but keeps only the real roots in each row's interval.
    pub fn real_roots(&mut self, rows: Rows, intervals: Intervals, real: &mut [f64]) -> &[Outcome] {
        let plan = &self.engine.plan;
        if !plan.takes_interval_route(intervals) {
            self.pick_from_all_roots(rows, |row| intervals.get(row), real);
            return &self.outcomes;
        }
        self.declined.indexes.clear();
        self.search.run((plan.isa, plan.budget()), rows, intervals, real, &mut self.declined.indexes);
        self.outcomes.clear();
        self.outcomes.resize(rows.len(), Outcome::Interval);
        if !self.declined.indexes.is_empty() {
            self.solve_declined(rows, intervals, real);
        }
        &self.outcomes
    }

    fn solve_declined(&mut self, rows: Rows, intervals: Intervals, real: &mut [f64]) {
        let (mut declined, degree) = (std::mem::take(&mut self.declined), rows.degree);
        let Declined { indexes, terms, real: picked, outcomes } = &mut declined;
        indexes.sort_unstable();
        indexes.dedup();
        rows.gather(indexes, terms);
        picked.resize(indexes.len() * degree, 0.0);
        std::mem::swap(&mut self.outcomes, outcomes);
        self.pick_from_all_roots(
            Rows::new(terms, degree, Order::Descending),
            |row| intervals.get(indexes[row]),
            picked,
        );
        std::mem::swap(&mut self.outcomes, outcomes);
        for ((&index, &outcome), picked) in indexes.iter().zip(&*outcomes).zip(picked.chunks_exact(degree)) {
            real[index * degree..][..degree].copy_from_slice(picked);
            // A complex row and the whole line have no other route, so they have not fallen back.
            let had_choice = rows.row(index).all(|term| term.im == 0.0) && !intervals.get(index).is_whole_line();
            let fell_back = had_choice && !matches!(outcome, Outcome::Invalid(_));
            self.outcomes[index] = if fell_back { Outcome::Rescued(Rescue::AllRoots) } else { outcome };
        }
        self.declined = declined;
    }

    fn pick_from_all_roots(&mut self, rows: Rows, interval_of: impl Fn(usize) -> Interval, real: &mut [f64]) {
        let mut roots = std::mem::take(&mut self.all_roots);
        roots.resize(real.len(), NO_ROOT);
        self.solve(rows, &mut roots);
        let places = roots.chunks_exact(rows.degree).zip(real.chunks_exact_mut(rows.degree));
        for (index, ((roots, real), outcome)) in places.zip(&mut self.outcomes).enumerate() {
            let interval = interval_of(index);
            let picked = match *outcome {
                _ if interval.is_empty() => Err(RowError::EmptyInterval),
                // That root may not be among those that are asked for.
                Outcome::Invalid(RowError::OutOfRange) => {
                    *outcome = Outcome::Rescued(Rescue::Exact);
                    find_real_exactly(rows, index, interval, real)
                }
                Outcome::Invalid(cause) => Err(cause),
                _ => pick_real(rows, index, roots, interval, self.engine.plan.tolerance, real),
            };
            if let Err(cause) = picked {
                *outcome = Outcome::Invalid(cause);
                real.fill(f64::NAN);
            }
        }
        self.all_roots = roots;
    }
}

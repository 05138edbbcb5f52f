//! The library's one entry point: it checks a request, chooses its plan and device, and shares its rows among threads.

use std::sync::{Arc, Mutex, OnceLock};

use super::count;
use super::discs;
use super::offload::buffers::BufferPool;
use super::offload::cost::gpu_wins;
use super::plan::Plan;
use super::request::Request;
use super::setup::Engine;
use super::stopwatch::Stopwatch;
use super::task::{Goal, Task};
use super::worker::Worker;
use crate::batch::error::Error;
use crate::batch::interrupt::Watch;
use crate::batch::options::{Device, MAX_BLOCK_DEGREE, Offload, Options};
use crate::batch::parallel::{Delivery, lock, schedule};
use crate::batch::report::Report;
use crate::gpu::{AdapterChoice, Gpu};
use crate::interval::ends::Intervals;
use crate::lanes::Isa;
use crate::system::float_mode::{CAN_SET_MODE, is_default_mode, with_default_mode};

/// No GPU repays its opening on so few rows, and finding that out would take system calls.
const FEW_ROWS: u64 = 1 << 16;

/// Solves batches of polynomials of degree 1 to 1,000. Make one and reuse it, from any thread.
pub struct Solver {
    options: Options,
    pool: OnceLock<Option<Arc<BufferPool>>>,
    /// Workers between the calls that take several threads or a device, so that their buffers are reused.
    #[allow(clippy::vec_box, reason = "workers move between here and their threads")]
    idle: Mutex<Vec<Box<Worker>>>,
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Solver").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Refuses a wrong cap on the instruction set, and a floating-point mode in which the proof would not hold, on a
/// processor where we cannot set it.
#[inline]
pub fn check_processor() -> Result<(), Error> {
    if let Some(problem) = Isa::setting_problem() {
        return Err(Error::InvalidOption(problem.into()));
    }
    if CAN_SET_MODE || is_default_mode() {
        return Ok(());
    }
    let problem = "other code has changed the floating-point mode, as fast-math builds do; restore the default";
    Err(Error::InvalidOption(problem.into()))
}

impl Solver {
    /// Checks the options, and opens the GPU if they demand one.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] or [`Error::NoAdapter`].
    pub fn new(options: Options) -> Result<Self, Error> {
        options.validate().map_err(Error::into_released)?;
        check_processor()?;
        let pool = if options.demands_gpu() {
            let gpu = Gpu::open(&options.adapter.clone().map_or(AdapterChoice::Any, AdapterChoice::Named))?;
            OnceLock::from(Some(Arc::new(BufferPool::new(gpu, options.thread_count()))))
        } else if options.device == Device::Cpu {
            OnceLock::from(None)
        } else {
            OnceLock::new()
        };
        Ok(Self { options, pool, idle: Mutex::default() })
    }

    /// Fills the request's output, and overwrites the `report` with how that went.
    ///
    /// A row without an answer is no error: it gets NaN and an entry in [`Report::invalid_rows`]. Keep the report
    /// between the calls of an inner loop. Up to degree 20, a call on one thread then allocates only for a rescue, or
    /// when it is the thread's first to need a buffer of that size.
    ///
    /// ```
    /// # use icosolve::{Complex64, Options, Report, Request, Solver, Wanted};
    /// // x^2 - 3x + 2 and x^2 + 1
    /// let rows = [1.0, -3.0, 2.0, 1.0, 0.0, 1.0];
    /// let mut roots = [Complex64::ZERO; 4];
    /// let mut report = Report::default();
    /// Solver::new(Options::default())?.run(Request::new(2, &rows, Wanted::Roots(&mut roots)), &mut report)?;
    /// assert!((roots[1] - 2.0).norm() < 1e-11 && (roots[3] - Complex64::I).norm() < 1e-11);
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// - [`Error::InvalidArgument`] if the degree is out of range or does not suit the options, if a part of a row is
    ///   left over, or if the ends or the uncertainty are not as [`Wanted`](crate::Wanted) says.
    /// - [`Error::InvalidOption`] if what is wanted needs the proof and polishing is off.
    /// - [`Error::LengthMismatch`] unless each output has exactly the places that the rows need.
    /// - [`Error::Interrupted`].
    #[inline]
    pub fn run(&self, request: Request, report: &mut Report) -> Result<(), Error> {
        let stream_rows = request.stream_rows;
        let task = request.check(&self.options)?;
        let engine = self.engine_for(&task, stream_rows.unwrap_or(task.rows.len() as u64));
        engine.restart(report);
        self.options.interrupt.watch(|watch| {
            let is_one_chunk = stream_rows.is_some() || (1..=engine.chunk_rows()).contains(&task.rows.len());
            if is_one_chunk && self.threads_keep_workers(&engine, 1) {
                run_on_this_thread(&engine, task, report, watch)
            } else {
                self.run_in_chunks(&engine, task, stream_rows.is_some(), report, watch)
            }
        })
    }

    /// For the C library, whose lenses take their options from a solver.
    #[doc(hidden)]
    pub fn options(&self) -> &Options {
        &self.options
    }

    #[inline]
    fn engine_for(&self, task: &Task, batch_rows: u64) -> Engine {
        let degree = task.rows.degree;
        match task.goal {
            Goal::Roots(_) => self.engine(degree, batch_rows, None),
            Goal::RealRoots { intervals, .. } => self.engine(degree, batch_rows, Some(intervals)),
            Goal::Discs { errors, .. } => {
                let mut engine = self.engine(degree, batch_rows, None);
                engine.plan.tolerance = with_default_mode(|| discs::tolerance_for(errors));
                engine
            }
            Goal::Counts { .. } => {
                let mut engine = self.engine(degree, batch_rows, None);
                engine.plan.tolerance = count::TOLERANCE;
                engine
            }
        }
    }

    /// The engine for a batch of this many rows. With `intervals`, only the real roots in those are wanted.
    #[inline]
    pub(crate) fn engine(&self, degree: usize, rows: u64, intervals: Option<Intervals>) -> Engine {
        let plan = Plan::new(&self.options, degree);
        // Only a whole solve can win, and a device proves roots only when the user has asked for that.
        let has_choice =
            degree <= MAX_BLOCK_DEGREE && self.options.offload == Some(Offload::All) && !self.options.demands_gpu();
        let gpu_is_worth_it = has_choice
            && rows > FEW_ROWS
            && !intervals.is_some_and(|ends| plan.takes_interval_route(ends))
            && gpu_wins(degree, rows, Options::default().thread_count());
        self.engine_if(plan, gpu_is_worth_it)
    }

    /// With a GPU if the options demand one, or if one is worth opening and there is a discrete one.
    #[inline]
    pub(crate) fn engine_if(&self, plan: Plan, gpu_is_worth_it: bool) -> Engine {
        if !gpu_is_worth_it && !self.options.demands_gpu() {
            return Engine { plan, pool: None };
        }
        let open = || {
            let gpu = Gpu::open(&AdapterChoice::Discrete).ok()?;
            Some(Arc::new(BufferPool::new(gpu, self.options.thread_count())))
        };
        Engine { plan, pool: self.pool.get_or_init(open).clone() }
    }

    /// The stage times of the latest call, if it ran on one thread and the options ask for them.
    pub(crate) fn stage_times(&self) -> Stopwatch {
        lock(&self.idle).last().map(|worker| worker.stage_times()).unwrap_or_default()
    }

    /// Whether the worker can be the calling thread's own. Other threads end with the call, and a device's large
    /// buffers should go with the solver.
    #[inline]
    fn threads_keep_workers(&self, engine: &Engine, threads: usize) -> bool {
        threads == 1 && engine.pool.is_none() && !self.options.times_stages
    }

    fn run_in_chunks(
        &self,
        engine: &Engine,
        mut task: Task,
        stays_on_this_thread: bool,
        report: &mut Report,
        watch: Watch,
    ) -> Result<(), Error> {
        let total = task.rows.len();
        let chunk_rows = engine.chunk_rows();
        let threads = match total.div_ceil(chunk_rows) {
            chunks if chunks <= 1 || stays_on_this_thread => 1,
            chunks => engine.threads(self.options.thread_count()).min(chunks),
        };
        let take_chunk = |_: &mut Lease| {
            let left = task.rows.len();
            Ok((left > 0).then(|| (total - left, task.take_front(left.min(chunk_rows)))))
        };
        let solve_chunk = |lease: &mut Lease, (first, chunk)| {
            lease.worker().run(engine, chunk);
            // A chunk that was cut short is not counted.
            if watch.is_raised() { Err(Error::Interrupted) } else { Ok(first) }
        };
        let count_chunk = |lease: &mut Lease, first: Result<usize, Error>| {
            report.count(first?, lease.worker().outcomes());
            Ok(())
        };
        let new_lease = || self.lease(engine, threads);
        let result = schedule(threads, Delivery::AsFinished, new_lease, take_chunk, solve_chunk, count_chunk);
        report.invalid_rows.sort_by_key(|&(index, _)| index);
        report.device_fault = engine.device_fault();
        result
    }

    fn lease(&self, engine: &Engine, threads: usize) -> Lease<'_> {
        if self.threads_keep_workers(engine, threads) {
            return Lease { worker: Some(Worker::of_this_thread()), idle: None };
        }
        let mut worker = lock(&self.idle).pop().unwrap_or_default();
        if self.options.times_stages {
            worker.restart_stopwatch();
        }
        Lease { worker: Some(worker), idle: Some(&self.idle) }
    }
}

/// Spares a small call the scheduler's locks and divisions.
#[inline]
fn run_on_this_thread(engine: &Engine, task: Task, report: &mut Report, watch: Watch) -> Result<(), Error> {
    let mut worker = Worker::of_this_thread();
    with_default_mode(|| worker.run(engine, task));
    let was_cut_short = watch.is_raised();
    if !was_cut_short {
        report.count(0, worker.outcomes());
    }
    worker.leave_with_this_thread();
    if was_cut_short { Err(Error::Interrupted) } else { Ok(()) }
}

/// A worker that goes back to where it came from: to a solver's idle ones, or else to the thread.
struct Lease<'a> {
    worker: Option<Box<Worker>>,
    #[allow(clippy::vec_box, reason = "as in `Solver`")]
    idle: Option<&'a Mutex<Vec<Box<Worker>>>>,
}

impl Lease<'_> {
    fn worker(&mut self) -> &mut Worker {
        self.worker.get_or_insert_default()
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        // A panic may have left its buffers half used.
        let Some(worker) = self.worker.take().filter(|_| !std::thread::panicking()) else { return };
        match self.idle {
            Some(idle) => lock(idle).push(worker),
            None => worker.leave_with_this_thread(),
        }
    }
}

//! The library's entry point: chooses the device and shares a batch among threads.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, OnceLock};

use num_complex::Complex64;

use super::plan::Plan;
use super::stopwatch::Stopwatch;
use super::worker::{Engine, Worker};
use crate::batch::error::Error;
use crate::batch::options::{Device, Method, Options};
use crate::batch::parallel::{lock, on_threads};
use crate::batch::report::{Outcome, Report, Solution};
use crate::batch::rows::{Coefficient, Rows};
use crate::gpu::{Gpu, Wanted};
use crate::interval::ends::Interval;
use crate::system::float_mode::{is_default_mode, with_default_mode};

/// The smallest batch for which [`Device::Auto`] opens a GPU. A GPU saves at most the kernel's share
/// of the work, some tens of nanoseconds a row, and opening one takes a good part of a second. It must
/// not depend on the thread count, since the last digits of a root can depend on the device.
const AUTO_GPU_ROWS: u64 = 1 << 24;

/// Solves batches of polynomials of degree at most five. Make one and reuse it, from any thread.
pub struct Solver {
    options: Options,
    gpu: OnceLock<Option<Arc<Gpu>>>,
    /// Workers between calls, so that their buffers are reused: those for the CPU, then for the GPU.
    idle: [Mutex<Vec<Worker>>; 2],
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Solver").field("options", &self.options).finish_non_exhaustive()
    }
}

impl Solver {
    /// Checks the options, and opens the GPU if they demand one.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] or [`Error::NoAdapter`].
    pub fn new(options: Options) -> Result<Self, Error> {
        options.validate()?;
        if !with_default_mode(is_default_mode) {
            let problem = "other code has changed the floating-point mode, as fast-math builds do; restore the default";
            return Err(Error::InvalidOption(problem.into()));
        }
        let gpu = if options.demands_gpu() {
            Some(Gpu::open(&options.adapter.clone().map_or(Wanted::Any, Wanted::Named))?).into()
        } else if options.device == Device::Cpu || options.quintic_method() == Method::Aberth {
            None.into()
        } else {
            OnceLock::new()
        };
        Ok(Self { options, gpu, idle: Default::default() })
    }

    /// All roots of each row, sorted by real part and then imaginary part.
    ///
    /// A degree below five leaves infinity in the last places. A row without an answer gives five
    /// NaNs and an entry in [`Report::invalid_rows`].
    ///
    /// # Errors
    /// Only [`Error::Interrupted`]. A bad row is no error, and never affects other rows.
    pub fn solve<T: Coefficient>(&self, rows: &[[T; 6]]) -> Result<Solution<Complex64>, Error> {
        let mut roots = bytemuck::zeroed_vec(rows.len());
        Ok(Solution { report: self.solve_into(rows, &mut roots)?, roots })
    }

    /// [`Self::solve`] into the caller's buffer.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are as many rows of roots as of coefficients, or
    /// [`Error::Interrupted`].
    pub fn solve_into<T: Coefficient>(&self, rows: &[[T; 6]], roots: &mut [[Complex64; 5]]) -> Result<Report, Error> {
        self.share_out(
            Rows::new(rows.as_flattened(), 5, self.options.order),
            None,
            roots.as_flattened_mut(),
            Worker::solve,
        )
    }

    /// The real roots of each row in a closed interval: ascending, repeated by multiplicity and padded
    /// with NaN. Whether a root is real, and whether it is inside, is decided exactly.
    ///
    /// Real rows take a faster route that finds no other roots, unless the options name a method or demand a
    /// GPU, or both ends are infinite.
    ///
    /// ```
    /// # use icosolve::{Options, Solver};
    /// // (x - 1)^2 (x + 3) (x^2 + 1)
    /// let rows = [[1.0, 1.0, -4.0, 4.0, -5.0, 3.0]];
    /// let solution = Solver::new(Options::default())?.real_roots(&rows, 0.0..=f64::INFINITY)?;
    /// assert_eq!(solution.roots[0][..2], [1.0, 1.0]);
    /// assert!(solution.roots[0][2].is_nan());
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if the interval is empty or polishing is off, or [`Error::Interrupted`].
    pub fn real_roots<T: Coefficient>(
        &self,
        rows: &[[T; 6]],
        between: RangeInclusive<f64>,
    ) -> Result<Solution<f64>, Error> {
        let mut roots = bytemuck::zeroed_vec(rows.len());
        Ok(Solution { report: self.real_roots_into(rows, between, &mut roots)?, roots })
    }

    /// [`Self::real_roots`] into the caller's buffer.
    ///
    /// # Errors
    /// Those of [`Self::real_roots`] and [`Self::solve_into`].
    pub fn real_roots_into<T: Coefficient>(
        &self,
        rows: &[[T; 6]],
        between: RangeInclusive<f64>,
        roots: &mut [[f64; 5]],
    ) -> Result<Report, Error> {
        if !self.options.polish {
            return Err(Error::InvalidOption("only the proof can tell which roots are real; turn polishing on".into()));
        }
        let interval = with_default_mode(|| Interval::new(between))?;
        self.share_out(
            Rows::new(rows.as_flattened(), 5, self.options.order),
            Some(interval),
            roots.as_flattened_mut(),
            |worker, rows, roots| worker.real_roots(rows, interval, roots),
        )
    }

    /// The engine for a batch of this many rows.
    pub(crate) fn engine(&self, rows: u64) -> Engine {
        let worth_a_gpu = self.options.demands_gpu() || rows >= AUTO_GPU_ROWS;
        let gpu = worth_a_gpu.then(|| self.gpu.get_or_init(|| Gpu::open(&Wanted::Hardware).ok()).clone());
        Engine { plan: Plan::new(&self.options), gpu: gpu.flatten() }
    }

    /// The same for a batch of which only the real roots in `interval` are wanted, if there is one.
    pub(crate) fn engine_for(&self, rows: u64, interval: Option<Interval>) -> Engine {
        let plan = Plan::new(&self.options);
        match interval {
            Some(interval) if plan.takes_interval_route(interval) => Engine { plan, gpu: None },
            _ => self.engine(rows),
        }
    }

    /// The stage times of the latest call, if it ran on one thread and the options ask for them.
    pub(crate) fn stage_times(&self) -> Stopwatch {
        self.idle.iter().find_map(|idle| Some(lock(idle).last()?.stopwatch.clone())).unwrap_or_default()
    }

    fn share_out<T: Send>(
        &self,
        rows: Rows,
        interval: Option<Interval>,
        roots: &mut [T],
        solve: impl for<'w> Fn(&'w mut Worker, Rows, &mut [T]) -> &'w [Outcome] + Sync,
    ) -> Result<Report, Error> {
        if rows.len() * rows.degree != roots.len() {
            return Err(Error::LengthMismatch { rows: rows.len(), room: roots.len() / rows.degree });
        }
        let engine = self.engine_for(rows.len() as u64, interval);
        let (idle, chunk_rows) = (&self.idle[usize::from(engine.gpu.is_some())], engine.chunk_rows());
        let threads =
            if rows.len() <= chunk_rows { 1 } else { self.options.thread_count().min(rows.len().div_ceil(chunk_rows)) };
        let chunks = Mutex::new(roots.chunks_mut(chunk_rows * rows.degree).zip((0..).step_by(chunk_rows)));
        let next_chunk = || lock(&chunks).next().filter(|_| !self.options.is_interrupted());
        let report = Mutex::new(Report::new(engine.device()));
        on_threads(threads, || {
            let spare = lock(idle).pop();
            let mut worker = spare.unwrap_or_else(|| engine.worker());
            if self.options.times_stages {
                worker.stopwatch = Stopwatch::running();
            }
            while let Some((roots, first)) = next_chunk() {
                let outcomes = solve(&mut worker, rows.slice(first..first + roots.len() / rows.degree), roots);
                lock(&report).count(first, outcomes);
            }
            lock(idle).push(worker);
        });
        let mut report = report.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
        if report.rows < rows.len() {
            return Err(Error::Interrupted);
        }
        report.invalid_rows.sort_by_key(|&(index, _)| index);
        report.device_fault = engine.device_fault();
        Ok(report)
    }
}

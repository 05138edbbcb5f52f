//! The library's entry point: chooses the device and shares a batch among threads.

use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, Mutex, OnceLock};

use num_complex::Complex64;

use super::offload::buffers::BufferPool;
use super::offload::cost::gpu_wins;
use super::plan::Plan;
use super::stopwatch::Stopwatch;
use super::worker::{Engine, Worker};
use crate::batch::error::{Argument, Error};
use crate::batch::options::{Device, MAX_BLOCK_DEGREE, Offload, Options};
use crate::batch::parallel::{lock, on_threads};
use crate::batch::places::Places;
use crate::batch::report::{Outcome, Report, Solution};
use crate::batch::rows::{Coefficient, Rows};
use crate::gpu::{Gpu, Wanted};
use crate::interval::ends::{Interval, Intervals};
use crate::lanes::Isa;
use crate::system::float_mode::{CAN_SET_MODE, is_default_mode, with_default_mode};
use crate::uncertainty::errors::Errors;

/// Solves batches of polynomials of degree 1 to 1,000. Make one and reuse it, from any thread.
pub struct Solver {
    options: Options,
    pool: OnceLock<Option<Arc<BufferPool>>>,
    /// Workers between calls, so that their buffers are reused.
    idle: Mutex<Vec<Worker>>,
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
        options.validate()?;
        check_processor()?;
        let pool = if options.demands_gpu() {
            let gpu = Gpu::open(&options.adapter.clone().map_or(Wanted::Any, Wanted::Named))?;
            Some(Arc::new(BufferPool::new(gpu, options.thread_count()))).into()
        } else if options.device == Device::Cpu {
            None.into()
        } else {
            OnceLock::new()
        };
        Ok(Self { options, pool, idle: Default::default() })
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
        self.solve_degree(5, rows.as_flattened(), roots.as_flattened_mut())
    }

    /// [`Self::solve_into`] for any degree from 1 to 1,000. The rows lie end to end, each with `degree + 1`
    /// coefficients, and each gets `degree` places in `roots`.
    ///
    /// ```
    /// # use icosolve::{Complex64, Options, Solver};
    /// // x^2 - 3x + 2 and x^2 + 1
    /// let (rows, mut roots) = ([1.0, -3.0, 2.0, 1.0, 0.0, 1.0], [Complex64::ZERO; 4]);
    /// Solver::new(Options::default())?.solve_degree(2, &rows, &mut roots)?;
    /// assert!((roots[1] - 2.0).norm() < 1e-11 && (roots[3] - Complex64::I).norm() < 1e-11);
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::solve_into`], and [`Error::InvalidOption`] for a degree that is out of range, does not suit
    /// the method, or leaves a part of a row over.
    pub fn solve_degree<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        roots: &mut [Complex64],
    ) -> Result<Report, Error> {
        let mut report = Report::default();
        self.solve_rows(degree, rows, roots, &mut report).map(|()| report)
    }

    /// [`Self::solve_degree`] for an inner loop. It overwrites a report that is kept between calls, so that up to
    /// degree 20 a call on one thread whose rows need no rescue allocates nothing, once there has been one of its degree and size.
    ///
    /// # Errors
    /// Those of [`Self::solve_degree`].
    pub fn solve_rows<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        roots: &mut [Complex64],
        report: &mut Report,
    ) -> Result<(), Error> {
        let rows = self.rows(degree, rows)?;
        let engine = self.engine(degree, rows.len() as u64, None)?;
        self.distribute(&engine, rows.len(), roots, report, |worker, part, roots| worker.solve(rows.slice(part), roots))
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
        self.real_roots_of_degree(5, rows.as_flattened(), between, roots.as_flattened_mut())
    }

    /// [`Self::real_roots_into`] for any degree, with rows as for [`Self::solve_degree`].
    ///
    /// # Errors
    /// Those of [`Self::real_roots`] and [`Self::solve_degree`].
    pub fn real_roots_of_degree<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        between: RangeInclusive<f64>,
        roots: &mut [f64],
    ) -> Result<Report, Error> {
        let (Interval { low, high }, mut report) = (with_default_mode(|| Interval::new(between))?, Report::default());
        self.real_roots_of_rows(degree, rows, &[low], &[high], roots, &mut report).map(|()| report)
    }

    /// [`Self::real_roots_of_degree`] with an interval for each row, and a report as for [`Self::solve_rows`]. `lows`
    /// and `highs` each hold one end for all rows, or one for each. A row whose interval is empty is a bad row.
    ///
    /// ```
    /// # use icosolve::{Options, Report, Solver};
    /// // x^2 - 4 in [-5, 5], and then in [0, 5]
    /// let (rows, mut roots, mut report) = ([1.0, 0.0, -4.0, 1.0, 0.0, -4.0], [0.0; 4], Report::default());
    /// Solver::new(Options::default())?.real_roots_of_rows(2, &rows, &[-5.0, 0.0], &[5.0], &mut roots, &mut report)?;
    /// assert!((roots[0] + 2.0).abs() < 1e-11 && (roots[2] - 2.0).abs() < 1e-11 && roots[3].is_nan());
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::solve_degree`], and [`Error::InvalidOption`] for another number of ends or if polishing is off.
    pub fn real_roots_of_rows<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        lows: &[f64],
        highs: &[f64],
        roots: &mut [f64],
        report: &mut Report,
    ) -> Result<(), Error> {
        if !self.options.polish {
            return Err(Error::InvalidOption("only the proof can tell which roots are real; turn polishing on".into()));
        }
        let rows = self.rows(degree, rows)?;
        let intervals = Intervals::new(lows, highs, rows.len())?;
        let engine = self.engine(degree, rows.len() as u64, Some(intervals))?;
        self.distribute(&engine, rows.len(), roots, report, |worker, part, roots| {
            worker.real_roots(rows.slice(part.clone()), intervals.slice(part), roots)
        })
    }

    /// Discs that hold the roots of every polynomial whose coefficients are each within `atol + rtol |c|` of a row's.
    ///
    /// Each disc holds exactly as many roots as it is repeated, and different finite discs do not meet. Roots that cannot
    /// be told apart share a disc around their mean. In a real row, a disc that reaches the real axis has a real centre.
    /// The roots that could escape to infinity, and the places that leading zeros leave, get an infinite centre and
    /// radius. `atol` holds one value for all, one for each place in a row, or one for each coefficient. Rows and places
    /// are as for [`Self::solve_degree`], and the options' tolerance plays no part.
    ///
    /// ```
    /// # use icosolve::{Complex64, Options, Solver};
    /// // Rounding has turned the double root of (x - 0.1)^2 into two.
    /// let (mut centres, mut radii) = ([Complex64::ZERO; 2], [0.0; 2]);
    /// Solver::new(Options::default())?.enclose(2, &[1.0, -0.2, 0.01], 1e-15, &[0.0], &mut centres, &mut radii)?;
    /// assert!(centres[0] == centres[1] && (centres[0] - 0.1).norm() < 1e-16 && radii[0] < 1e-8);
    /// # Ok::<(), icosolve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::solve_degree`], and [`Error::InvalidOption`] for an `rtol` that is not from 0 to below 1, an
    /// `atol` that is negative, not finite or of another length, or if polishing is off.
    pub fn enclose<T: Coefficient>(
        &self,
        degree: usize,
        rows: &[T],
        rtol: f64,
        atol: &[f64],
        centres: &mut [Complex64],
        radii: &mut [f64],
    ) -> Result<Report, Error> {
        if !self.options.polish {
            return Err(Error::InvalidOption("only the proof can enclose roots; turn polishing on".into()));
        }
        let (rows, mut report) = (self.rows(degree, rows)?, Report::default());
        let errors = with_default_mode(|| Errors::new(rtol, atol, (rows.len(), degree), rows.order))?;
        let engine = self.engine(degree, rows.len() as u64, None)?;
        self.distribute(&engine, rows.len(), (centres, radii), &mut report, |worker, part, (centres, radii)| {
            worker.enclose(rows.slice(part.clone()), errors.slice(part), centres, radii)
        })?;
        Ok(report)
    }

    fn rows<'a, T: Coefficient>(&self, degree: usize, terms: &'a [T]) -> Result<Rows<'a>, Error> {
        self.options.validate_degree(degree)?;
        let rows = Rows::new(terms, degree, self.options.order);
        if rows.len() * (degree + 1) != terms.len() {
            let (count, width) = (terms.len(), degree + 1);
            return Err(Argument::Coefficients.invalid(format!(
                "are not whole rows of degree {degree}; there are {count}, and each row needs {width}"
            )));
        }
        Ok(rows)
    }

    /// The engine for a batch of this many rows, of which only the real roots in `intervals` are wanted if there are any.
    #[inline]
    pub(crate) fn engine(&self, degree: usize, rows: u64, intervals: Option<Intervals>) -> Result<Engine, Error> {
        self.options.validate_degree(degree)?;
        let plan = Plan::new(&self.options, degree);
        // Only a whole solve can win, and a device proves roots only when the user has asked for that.
        let has_choice =
            degree <= MAX_BLOCK_DEGREE && self.options.offload == Some(Offload::All) && !self.options.demands_gpu();
        // The count of cores takes system calls, which a small batch should not pay for.
        let wins = || rows > 1 << 16 && gpu_wins(degree, rows, Options::default().thread_count());
        let is_worth_it = has_choice && !intervals.is_some_and(|ends| plan.takes_interval_route(ends)) && wins();
        Ok(self.engine_if(plan, is_worth_it))
    }

    /// With a GPU if the options demand one, or if one is worth opening and there is a discrete one.
    #[inline]
    pub(crate) fn engine_if(&self, plan: Plan, is_worth_it: bool) -> Engine {
        let open =
            || Gpu::open(&Wanted::Discrete).ok().map(|gpu| Arc::new(BufferPool::new(gpu, self.options.thread_count())));
        let pool = (is_worth_it || self.options.demands_gpu()).then(|| self.pool.get_or_init(open).clone());
        Engine { plan, pool: pool.flatten() }
    }

    /// The stage times of the latest call, if it ran on one thread and the options ask for them.
    pub(crate) fn stage_times(&self) -> Stopwatch {
        lock(&self.idle).last().map(|worker| worker.stopwatch.clone()).unwrap_or_default()
    }

    /// Calls `solve` on each chunk of so many rows, with its places in `roots`.
    fn distribute<P: Places>(
        &self,
        engine: &Engine,
        rows: usize,
        mut roots: P,
        report: &mut Report,
        solve: impl for<'w> Fn(&'w mut Worker, Range<usize>, P) -> &'w [Outcome] + Sync,
    ) -> Result<(), Error> {
        let (degree, chunk_rows) = (engine.plan.degree, engine.chunk_rows());
        if let Some(length) = roots.other_length(rows * degree) {
            return Err(Error::LengthMismatch { rows, room: length / degree });
        }
        engine.restart(report);
        self.options.interrupt.watch(|watch| {
            // A chunk that was cut short is not counted.
            let solve =
                |worker: &mut Worker, part: Range<usize>, roots: P, count: &mut dyn FnMut(usize, &[Outcome])| {
                    let (first, outcomes) = (part.start, solve(worker, part, roots));
                    (!watch.is_raised()).then(|| count(first, outcomes))
                };
            let is_local = engine.pool.is_none() && !self.options.times_stages;
            if is_local && (1..=chunk_rows).contains(&rows) {
                // Even cutting one chunk takes divisions, which a call of one row would feel.
                let count = &mut |first, outcomes: &[Outcome]| report.count(first, outcomes);
                engine.on_this_thread(|worker| solve(worker, 0..rows, roots, count));
                return;
            }
            let threads = match rows <= chunk_rows {
                true => 1,
                false => engine.threads(self.options.thread_count()).min(rows.div_ceil(chunk_rows)),
            };
            let parts = (0..rows).step_by(chunk_rows).map(|first| first..rows.min(first + chunk_rows));
            let chunks = Mutex::new(parts.map(|part| (part.clone(), roots.take_front(part.len() * degree))));
            let totals = Mutex::new(&mut *report);
            let work = |worker: &mut Worker| {
                let count = &mut |first, outcomes: &[Outcome]| lock(&totals).count(first, outcomes);
                std::iter::from_fn(|| lock(&chunks).next())
                    .try_for_each(|(part, roots)| solve(worker, part, roots, count));
            };
            if is_local && threads == 1 {
                engine.on_this_thread(work)
            } else {
                self.on_workers(engine, threads, work)
            }
            report.invalid_rows.sort_by_key(|&(index, _)| index);
            report.device_fault = engine.device_fault();
        });
        if report.rows < rows { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Runs `work` on so many threads, each with a worker that this solver keeps between calls.
    fn on_workers(&self, engine: &Engine, threads: usize, work: impl Fn(&mut Worker) + Sync) {
        on_threads(threads, || {
            let spare = lock(&self.idle).pop();
            let mut worker = spare.unwrap_or_else(|| engine.worker());
            worker.engine = engine.clone();
            if self.options.times_stages {
                worker.stopwatch = Stopwatch::running();
            }
            work(&mut worker);
            lock(&self.idle).push(worker);
        });
    }
}

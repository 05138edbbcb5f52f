//! Times every method on every device over a range of batch sizes, and checks what they return.

use std::time::{Duration, Instant};

use num_complex::Complex64;

use crate::batch::error::Error;
use crate::batch::options::{Device, Method, Offload, Options};
use crate::batch::report::{DeviceInfo, DeviceKind, Report};
use crate::batch::rows::Coefficient;
use crate::engine::offload::spot_check::agree;
use crate::engine::solver::Solver;
use crate::engine::stopwatch::{Stage, Stopwatch};
use crate::gpu::list_adapters;
use crate::system::clock::thread_time;

const MIN_REPEATS: usize = 3;
const MAX_REPEATS: usize = 51;
/// Past the minimum, repeats stop once they have taken this long.
const REPEAT_BUDGET: Duration = Duration::from_millis(120);
/// Stages are timed on at most this many rows, or this many dispatches if that is more, so that dispatches overlap.
const PROFILE_ROWS: usize = 1 << 18;
const PROFILE_DISPATCHES: usize = 4;
/// Few enough for one dispatch, so that nothing overlaps it.
const LONE_DISPATCH_ROWS: usize = 1 << 14;

/// One batch size on one configuration. Rates are rows per second, end to end in memory.
pub struct Sample {
    pub rows: usize,
    pub repeats: usize,
    pub median: f64,
    pub slowest: f64,
    pub fastest: f64,
    pub direct_share: f64,
    pub on_device_share: f64,
}

/// Nanoseconds per row on one host thread.
pub struct Profile {
    pub stages: [f64; Stage::NAMES.len()],
    /// The kernel alone, and the clock that measured it.
    pub kernel: f64,
    pub kernel_clock: &'static str,
    /// The processor time of our own thread, without its waits and without an adapter's threads.
    pub host: f64,
}

impl Profile {
    /// The share of an adapter's kernel time during which the host had other work. Uploading does not
    /// count as such, since some drivers run the whole kernel inside that call.
    pub fn overlap(&self) -> f64 {
        (1.0 - (self.stages[Stage::Upload as usize] + self.stages[Stage::Kernel as usize]) / self.kernel).max(0.0)
    }
}

/// One method on one device with one number of threads.
pub struct Series {
    pub device: DeviceInfo,
    pub method: &'static str,
    pub offload: Option<Offload>,
    pub threads: usize,
    pub samples: Vec<Sample>,
    pub profile: Profile,
}

impl Series {
    pub fn is_adapter(&self) -> bool {
        self.device.kind != DeviceKind::Cpu
    }

    /// What follows the device's name in a heading.
    pub fn mode(&self) -> String {
        self.offload.map_or(String::new(), |offload| format!(", offload {offload}"))
    }

    /// The size from which this adapter stays ahead of the same method on as many CPU threads.
    pub fn wins_from(&self, all: &[Series]) -> Option<usize> {
        let cpu = all
            .iter()
            .find(|other| !other.is_adapter() && (other.method, other.threads) == (self.method, self.threads))?;
        let from_largest = self.samples.iter().zip(&cpu.samples).rev();
        from_largest.take_while(|(adapter, cpu)| adapter.median > cpu.median).last().map(|(adapter, _)| adapter.rows)
    }
}

pub fn with_method(options: &Options, method: Option<Method>) -> Options {
    match method {
        Some(method) => options.clone().method(method),
        None => options.clone(),
    }
}

/// The configurations to time: the CPU on one thread and on all, then each adapter, less what `wanted` rules out.
pub fn configurations(methods: &[Option<Method>], degree: usize, wanted: &Options) -> Vec<Options> {
    let mut places = Vec::new();
    if wanted.demands_gpu() {
        places.push(wanted.clone());
    } else {
        let mut on_cpu = wanted.clone().device(Device::Cpu);
        on_cpu.offload = None;
        places.extend((wanted.threads.is_none() && wanted.thread_count() > 1).then(|| on_cpu.clone().threads(1)));
        places.push(on_cpu);
    }
    if wanted.device == Device::Auto && !wanted.demands_gpu() {
        places.extend(list_adapters().iter().map(|adapter| wanted.clone().adapter(&adapter.name)));
    }
    let in_each_mode = |place: Options| match (place.demands_gpu(), place.offload) {
        (true, None) => Offload::ALL.iter().map(|&offload| place.clone().offload(offload)).collect(),
        _ => vec![place],
    };
    let places: Vec<_> = places.into_iter().flat_map(in_each_mode).collect();
    let all = places.iter().flat_map(|options| methods.iter().map(move |&method| with_method(options, method)));
    // On a device, a degree below five has only Aberth's iteration, named or not.
    let is_repeat = |options: &Options| {
        degree != 5 && options.demands_gpu() && options.named_method.is_some() && methods.contains(&None)
    };
    all.filter(|options| options.validate().and(options.validate_degree(degree)).is_ok() && !is_repeat(options))
        .collect()
}

/// Rows, with roots from the control method to check every other configuration against.
pub struct Workload<'a, T> {
    degree: usize,
    rows: &'a [T],
    control: Vec<Complex64>,
    roots: Vec<Complex64>,
}

impl<'a, T: Coefficient> Workload<'a, T> {
    pub fn new(degree: usize, rows: &'a [T]) -> Result<Self, Error> {
        let mut control = vec![Complex64::ZERO; rows.len() / (degree + 1) * degree];
        Solver::new(Options::default().method(Method::Aberth))?.solve_degree(degree, rows, &mut control)?;
        Ok(Self { degree, rows, roots: control.clone(), control })
    }

    /// `sizes` must ascend, up to the number of rows.
    pub fn measure(&mut self, options: &Options, sizes: &[usize]) -> Result<Series, String> {
        let solver = Solver::new(options.clone()).map_err(|error| error.to_string())?;
        let samples = sizes.iter().map(|&size| self.sample(&solver, options, size)).collect::<Result<_, _>>()?;
        let Report { device, method, .. } = self.solve(&solver, 0)?;
        let profile = self.profile(options, sizes[sizes.len() - 1])?;
        Ok(Series { device, method, offload: options.offload, threads: options.thread_count(), samples, profile })
    }

    fn solve(&mut self, solver: &Solver, size: usize) -> Result<Report, String> {
        let rows = &self.rows[..size * (self.degree + 1)];
        let roots = &mut self.roots[..size * self.degree];
        let report = solver.solve_degree(self.degree, rows, roots).map_err(|error| error.to_string())?;
        report.device_fault.clone().map_or(Ok(report), |fault| Err(format!("the device failed ({fault})")))
    }

    fn sample(&mut self, solver: &Solver, options: &Options, size: usize) -> Result<Sample, String> {
        let report = self.solve(solver, size)?;
        self.roots[..size * self.degree].fill(Complex64::ZERO);
        let mut rates = Vec::new();
        let started = Instant::now();
        while rates.len() < MIN_REPEATS || (rates.len() < MAX_REPEATS && started.elapsed() < REPEAT_BUDGET) {
            let start = Instant::now();
            self.solve(solver, size)?;
            rates.push(size as f64 / start.elapsed().as_secs_f64());
        }
        let mut rows = self.roots.chunks(self.degree).zip(self.control.chunks(self.degree)).take(size);
        if let Some(row) = rows.position(|(roots, control)| !agree(roots, control, 2.1 * options.root_tolerance())) {
            return Err(format!("the roots of row {} differ from the control's", row + 1));
        }
        rates.sort_by(f64::total_cmp);
        let repeats = rates.len();
        let direct_share = report.direct as f64 / size as f64;
        let on_device_share = report.proved_on_device as f64 / size as f64;
        let median = (rates[(repeats - 1) / 2] + rates[repeats / 2]) / 2.0;
        Ok(Sample {
            rows: size,
            repeats,
            median,
            slowest: rates[0],
            fastest: rates[repeats - 1],
            direct_share,
            on_device_share,
        })
    }

    /// A run of its own, since reading the clock between stages costs a little.
    fn profile(&mut self, options: &Options, largest: usize) -> Result<Profile, String> {
        let solver = Solver::new(options.clone().threads(1).timing_stages()).map_err(|error| error.to_string())?;
        let dispatch_rows = solver.engine(self.degree, 0, None).dispatch_rows();
        let rows = largest.min(PROFILE_ROWS.max(PROFILE_DISPATCHES * dispatch_rows.unwrap_or(0)));
        let mut time = |most: usize| {
            let size = rows.min(most);
            let runs = (0..3).map(|_| self.solve(&solver, size).map(|_| solver.stage_times()));
            let mut runs = runs.collect::<Result<Vec<_>, _>>()?;
            runs.sort_by_key(|run| run.stages.iter().sum::<Duration>());
            let Stopwatch { stages, on_device, .. } = runs[1];
            let per_row = |total: Duration| total.as_nanos() as f64 / size as f64;
            Ok::<_, String>((stages.map(per_row), on_device.map(per_row).filter(|&time| time > 0.0)))
        };
        let (stages, on_device) = time(rows)?;
        let (kernel, kernel_clock) = match on_device {
            Some(kernel) => (kernel, "timestamps"),
            None if !options.demands_gpu() => (stages[Stage::Kernel as usize], "host"),
            None => {
                let alone = time(LONE_DISPATCH_ROWS)?.0;
                (alone[Stage::Upload as usize] + alone[Stage::Kernel as usize], "host, transfers included")
            }
        };
        let working =
            stages.iter().sum::<f64>() - if options.demands_gpu() { stages[Stage::Kernel as usize] } else { 0.0 };
        drop(solver);
        let host = self.host_time(options, rows.min(PROFILE_ROWS), dispatch_rows.unwrap_or(rows))?.unwrap_or(working);
        Ok(Profile { stages, kernel, kernel_clock, host })
    }

    /// The median of three runs on the calling thread, after one that sets the buffers up. Rows go a dispatch at a
    /// time, since a software adapter that worked beside the thread would take its core and its cache.
    fn host_time(&mut self, options: &Options, size: usize, dispatch_rows: usize) -> Result<Option<f64>, String> {
        let solver = Solver::new(options.clone().threads(1)).map_err(|error| error.to_string())?;
        let degree = self.degree;
        let mut times = Vec::new();
        for _ in 0..4 {
            let start = thread_time();
            for (rows, roots) in self.rows[..size * (degree + 1)]
                .chunks(dispatch_rows * (degree + 1))
                .zip(self.roots[..size * degree].chunks_mut(dispatch_rows * degree))
            {
                solver.solve_degree(degree, rows, roots).map_err(|error| error.to_string())?;
            }
            times.extend(thread_time().zip(start).map(|(end, start)| (end - start).as_nanos() as f64 / size as f64));
        }
        let [_, warm @ ..] = &mut times[..] else { return Ok(None) };
        warm.sort_by(f64::total_cmp);
        Ok(warm.get(1).copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_root_fails_the_run() {
        let rows = [[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]; 4];
        let mut workload = Workload::new(5, rows.as_flattened()).unwrap();
        workload.control[11] *= 1.0 + 1e-10;
        assert!(workload.measure(&Options::default(), &[4]).is_err_and(|cause| cause.contains("row 3")));
    }

    #[test]
    fn an_adapter_wins_from_the_size_after_which_it_stays_ahead() {
        let series = |kind, rates: [f64; 4]| {
            let sample = |(median, rows)| Sample {
                rows,
                repeats: 3,
                median,
                slowest: median,
                fastest: median,
                direct_share: 1.0,
                on_device_share: 0.0,
            };
            let profile = Profile { stages: Default::default(), kernel: 1.0, kernel_clock: "host", host: 1.0 };
            let samples = rates.into_iter().zip([1, 10, 100, 1000]).map(sample).collect();
            Series {
                device: DeviceInfo { name: String::new(), kind },
                method: "agm",
                offload: None,
                threads: 2,
                samples,
                profile,
            }
        };
        let cpu = [series(DeviceKind::Cpu, [5.0; 4])];
        assert_eq!(series(DeviceKind::Gpu, [6.0, 4.0, 6.0, 7.0]).wins_from(&cpu), Some(100));
        assert_eq!(series(DeviceKind::Gpu, [6.0, 6.0, 6.0, 4.0]).wins_from(&cpu), None);
    }
}

//! `icosolve bench`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use num_complex::Complex64;
use serde_json::{Map, Value, json};

use super::measure::{Series, Workload, configurations, with_method};
use super::{plot, table};
use crate::batch::options::{Method, Offload, Options};
use crate::batch::report::DeviceKind;
use crate::batch::rows::Coefficient;
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::cli::console;
use crate::cli::failure::{Failure, Status};
use crate::cli::families::Family;
use crate::cli::flags::{SolverHardware, check_distinct, choice, parse_degree};
use crate::cli::generate::parse_count;
use crate::cli::summary::device_json;
use crate::engine::plan::Plan;
use crate::engine::solver::Solver;
use crate::engine::stopwatch::Stage;
use crate::formats::chunk::Chunk;
use crate::formats::destination::Destination;
use crate::formats::selection::{ReadOptions, Selection};
use crate::formats::source::Source;
use crate::system::memory::room_for;

const DEFAULT_SIZES: [u64; 4] = [1000, 10_000, 100_000, 2_000_000];
const MAX_ROWS: u64 = 50_000_000;
/// A batch is held in memory with two sets of roots.
const TERM_BYTES: usize = 50;
const SPARE_BYTES: usize = 200 << 20;

/// Time every method on the CPU and on each adapter, and check the results
#[derive(clap::Args)]
#[command(
    mut_arg("device", |flag| flag.help("Only this kind of device; auto is every kind")),
    mut_arg("offload", |flag| flag.help("Only this mode of an adapter [default: both]")),
    after_help = "By default every device is timed, adapters in both modes. \
        --device, --adapter, --offload and --threads each narrow that to one choice.

Examples:
  icosolve bench
  icosolve bench --family lens --plot speed.svg
  icosolve bench --input quintics.npy --sizes 1e6 --device cpu --json"
)]
pub struct Arguments {
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Also draw the rates in this file
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// The kind of polynomial, as for `generate`
    #[arg(long, default_value = "complex", hide_possible_values = true)]
    family: Family,
    /// Time your own rows instead, repeated if there are too few
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    input: Option<PathBuf>,
    /// The rows' degree, as for `generate` or `solve`
    #[arg(long, value_name = "N", value_parser = parse_degree)]
    degree: Option<usize>,
    /// Batch sizes, up to 5e7
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        value_parser = parse_count,
        default_values_t = DEFAULT_SIZES
    )]
    sizes: Vec<u64>,
    /// Only these methods [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice(Method::ALL, Method::name))]
    method: Vec<Method>,
    #[command(flatten)]
    hardware: SolverHardware,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if arguments.sizes.iter().any(|size| !(1..=MAX_ROWS).contains(size)) {
        return Err(format!("each of --sizes must be from 1 to {MAX_ROWS}").into());
    }
    let only_method = if let [method] = arguments.method[..] { method } else { Method::default() };
    Solver::new(arguments.hardware.options().method(only_method))?;
    let mut sizes: Vec<_> = arguments.sizes.iter().map(|&size| size as usize).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let plot_path = arguments.plot.as_deref();
    let input = arguments.input.as_deref();
    check_distinct(input.map(Some), &[plot_path])?;
    let plot_file =
        plot_path.map(|_| Destination::create(plot_path)).transpose().map_err(Failure::writing(plot_path))?;

    console::warn_of_format(plot_path, "SVG");

    let count = sizes[sizes.len() - 1];
    let selection = Selection { degree: arguments.degree, ..Selection::default() };
    let (workload, source) = match (input, arguments.family.to_possible_value()) {
        (Some(path), _) => {
            let name = console::name_of(path);
            let source = Source::open(input, &ReadOptions { selection, ..Default::default() })
                .map_err(Failure::reading(&name))?;
            (name, Some(source))
        }
        (None, name) => (format!("the family {}", name.unwrap_or_default().get_name()), None),
    };
    let degree = source
        .as_ref()
        .map_or_else(|| arguments.family.degree(arguments.degree), |source| Ok(source.decoder.degree()))?;
    if degree > MAX_BLOCK_DEGREE {
        let cause = format!("bench compares devices, and above degree {MAX_BLOCK_DEGREE} the CPU must do the work");
        return Err(format!("{cause}; time icosolve solve instead").into());
    }
    let workload = if degree == 5 { workload } else { format!("{workload} at degree {degree}") };
    let bytes = count * (degree + 1) * TERM_BYTES + SPARE_BYTES;
    if room_for(1, bytes) == 0 {
        let gigabytes = bytes as f64 / 1e9;
        return Err(format!("{count} rows need {gigabytes:.1} GB of memory, which cannot be had; lower --sizes").into());
    }
    let mut terms = Vec::with_capacity(count * (degree + 1));
    match source {
        Some(source) => terms.extend(read_rows(source, &workload, count)?.iter().cycle().take(count * (degree + 1))),
        None => terms.extend(arguments.family.rows(degree, 0).take(count).flatten()),
    }
    let (all, status) = if terms.iter().all(|term| term.im == 0.0) {
        let real: Vec<_> = terms.iter().map(|term| term.re).collect();
        drop(terms);
        measure_all(arguments, degree, &real, &sizes)?
    } else {
        measure_all(arguments, degree, &terms, &sizes)?
    };

    if let Some(mut file) = plot_file {
        let svg = plot::render(&workload, &all).map_err(|error| format!("cannot draw the plot: {error}"))?;
        file.write_all(svg.as_bytes()).and_then(|()| file.commit()).map_err(Failure::writing(plot_path))?;
    }
    console::print(if arguments.json {
        format!("{:#}\n", to_json(&workload, &all))
    } else {
        table::render(&workload, &all)
    })?;
    Ok(status)
}

/// The coefficients of the first `count` rows or a few more, or of as many as there are.
fn read_rows(mut source: Source, name: &str, count: usize) -> Result<Vec<Complex64>, Failure> {
    let mut chunk = Chunk::default();
    let mut all = Vec::new();
    while all.len() / (source.decoder.degree() + 1) < count
        && source.read(&mut chunk, 4096).map_err(Failure::reading(name))?
    {
        let rows = source.decoder.decode(&mut chunk);
        all.extend((0..rows.len()).flat_map(|row| rows.row(row)));
    }
    if all.is_empty() {
        return Err(format!("{name} has no rows to time").into());
    }
    Ok(all)
}

/// An adapter that fails is named and left out, so that the others' results are not lost.
fn measure_all<T: Coefficient>(
    arguments: &Arguments,
    degree: usize,
    rows: &[T],
    sizes: &[usize],
) -> Result<(Vec<Series>, Status), Failure> {
    let wanted = arguments.hardware.options();
    let methods: Vec<_> = match (&arguments.method[..], degree) {
        ([], 5) => Method::ALL.iter().copied().map(Some).collect(),
        ([], ..5) => vec![None, Some(Method::Aberth)],
        ([], _) => vec![None],
        (named, _) => named.iter().copied().map(Some).collect(),
    };
    methods.iter().try_for_each(|&method| with_method(&wanted, method).validate_degree(degree))?;
    let configurations = configurations(&methods, degree, &wanted);
    let progress = console::progress(Some(configurations.len() as u64), "configurations");
    let mut workload = Workload::new(degree, rows)?;
    let mut all = Vec::new();
    let mut status = Status::Complete;
    for options in configurations {
        let method = Plan::new(&options, degree).route().name();
        // A software adapter takes microseconds a row for a whole solve, so by default it gets only the
        // smaller batches.
        let is_slow = options.offload == Some(Offload::All) && wanted.offload.is_none() && is_software(&options);
        let count = sizes.len() - usize::from(is_slow && arguments.sizes == DEFAULT_SIZES);
        match (workload.measure(&options, &sizes[..count]), &options.adapter) {
            (Ok(series), _) => all.push(series),
            (Err(cause), None) => return Err(format!("{method}: {cause}").into()),
            (Err(cause), Some(adapter)) => {
                progress.suspend(|| console::tell(format_args!("warning: {method} on {adapter} is left out: {cause}")));
                status = Status::Incomplete;
            }
        }
        progress.inc(1);
    }
    Ok((all, status))
}

fn is_software(options: &Options) -> bool {
    let engine = Solver::new(options.clone()).map(|solver| solver.engine_if(Plan::new(options, 5), false));
    engine.is_ok_and(|engine| engine.report().device.kind == DeviceKind::Software)
}

fn to_json(workload: &str, all: &[Series]) -> Value {
    let describe = |series: &Series| {
        let profile = &series.profile;
        let stages: Map<_, _> =
            Stage::NAMES.iter().zip(profile.stages).map(|(name, time)| (name.to_string(), json!(time))).collect();
        let sizes = series.samples.iter().map(|sample| {
            json!({
                "rows": sample.rows,
                "repeats": sample.repeats,
                "rows_per_second": { "median": sample.median, "min": sample.slowest, "max": sample.fastest },
                "direct_share": sample.direct_share,
                "proved_on_device_share": sample.on_device_share,
            })
        });
        json!({
            "device": device_json(&series.device),
            "method": series.method,
            "offload": series.offload.map(Offload::name),
            "host_nanoseconds_per_row": profile.host,
            "threads": series.threads,
            "sizes": sizes.collect::<Value>(),
            "stage_nanoseconds_per_row": stages,
            "kernel_rows_per_second": 1e9 / profile.kernel,
            "kernel_clock": profile.kernel_clock,
            "overlap": series.is_adapter().then(|| profile.overlap()),
            "beats_cpu_from_rows": series.wins_from(all),
        })
    };
    let results: Value = all.iter().map(describe).collect();
    json!({ "version": env!("CARGO_PKG_VERSION"), "workload": workload, "results": results })
}

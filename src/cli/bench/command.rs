//! `icosolve bench`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use num_complex::Complex64;
use serde_json::{Map, Value, json};

use super::measure::{Series, Workload, configurations};
use super::{plot, table};
use crate::batch::options::Method;
use crate::batch::rows::Coefficient;
use crate::cli::console;
use crate::cli::failure::{Failure, Status};
use crate::cli::families::Family;
use crate::cli::flags::{Hardware, check_distinct, choice};
use crate::cli::generate::parse_count;
use crate::cli::summary::device_json;
use crate::engine::solver::Solver;
use crate::engine::stopwatch::Stage;
use crate::formats::chunk::Chunk;
use crate::formats::destination::Destination;
use crate::formats::selection::ReadOptions;
use crate::formats::source::Source;
use crate::system::memory::room_for;

const MAX_ROWS: u64 = 50_000_000;
/// A batch is held in memory with two sets of roots.
const ROW_BYTES: usize = 300;
const SPARE_BYTES: usize = 200 << 20;

/// Time every method on the CPU and on each adapter, and check the results
#[derive(clap::Args)]
#[command(
    after_help = "By default every device is timed. --device, --adapter and --threads each narrow that to one choice.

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
    /// The kind of quintic, as for `generate`
    #[arg(long, default_value = "complex", hide_possible_values = true)]
    family: Family,
    /// Time your own rows instead, repeated if there are too few
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    input: Option<PathBuf>,
    /// Batch sizes, up to 5e7
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_count, default_value = "1e3,1e4,1e5,2e6")]
    sizes: Vec<u64>,
    /// Only these methods [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice(Method::ALL, Method::name))]
    method: Vec<Method>,
    #[command(flatten)]
    hardware: Hardware,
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
    let (plot_path, input) = (arguments.plot.as_deref(), arguments.input.as_deref());
    check_distinct(input.map(Some), &[plot_path])?;
    let plot_file =
        plot_path.map(|_| Destination::create(plot_path)).transpose().map_err(Failure::writing(plot_path))?;

    console::warn_of_format(plot_path, "SVG");

    let count = sizes[sizes.len() - 1];
    if room_for(1, count * ROW_BYTES + SPARE_BYTES) == 0 {
        let gigabytes = (count * ROW_BYTES + SPARE_BYTES) as f64 / 1e9;
        return Err(format!("{count} rows need {gigabytes:.1} GB of memory, which cannot be had; lower --sizes").into());
    }
    let (workload, rows) = match (input, arguments.family.to_possible_value()) {
        (Some(path), _) => (console::name_of(path), read_rows(path, count)?),
        (None, name) => (
            format!("the family {}", name.unwrap_or_default().get_name()),
            arguments.family.rows(0).take(count).collect(),
        ),
    };
    let (all, status) = if rows.as_flattened().iter().all(|term| term.im == 0.0) {
        measure_all(arguments, &rows.into_iter().map(|row| row.map(|term| term.re)).collect::<Vec<_>>(), &sizes)?
    } else {
        measure_all(arguments, &rows, &sizes)?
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

fn read_rows(path: &Path, count: usize) -> Result<Vec<[Complex64; 6]>, Failure> {
    let name = console::name_of(path);
    let mut source = Source::open(Some(path), &ReadOptions::default()).map_err(Failure::reading(&name))?;
    let (mut chunk, mut all) = (Chunk::default(), Vec::new());
    while all.len() < count && source.read(&mut chunk, 4096).map_err(Failure::reading(&name))? {
        let rows = source.decoder.decode(&mut chunk);
        all.extend((0..rows.len()).map(|row| std::array::from_fn(|k| rows.term(row, k))));
    }
    if all.is_empty() {
        return Err(format!("{name} has no rows to time").into());
    }
    Ok(all.iter().copied().cycle().take(count).collect())
}

/// An adapter that fails is named and left out, so that the others' results are not lost.
fn measure_all<T: Coefficient>(
    arguments: &Arguments,
    rows: &[[T; 6]],
    sizes: &[usize],
) -> Result<(Vec<Series>, Status), Failure> {
    let methods = if arguments.method.is_empty() { Method::ALL } else { &arguments.method };
    let configurations = configurations(methods, &arguments.hardware.options());
    let progress = console::progress(Some(configurations.len() as u64), "configurations");
    let (mut workload, mut all, mut status) = (Workload::new(rows)?, Vec::new(), Status::Complete);
    for options in configurations {
        match (workload.measure(&options, sizes), &options.adapter) {
            (Ok(series), _) => all.push(series),
            (Err(cause), None) => return Err(format!("{}: {cause}", options.quintic_method()).into()),
            (Err(cause), Some(adapter)) => {
                progress.suspend(|| {
                    console::tell(format_args!(
                        "warning: {} on {adapter} is left out: {cause}",
                        options.quintic_method()
                    ))
                });
                status = Status::Incomplete;
            }
        }
        progress.inc(1);
    }
    Ok((all, status))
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
            })
        });
        json!({
            "device": device_json(&series.device),
            "method": series.method.name(),
            "threads": series.threads,
            "sizes": sizes.collect::<Value>(),
            "stage_nanoseconds_per_row": stages,
            "kernel_rows_per_second": 1e9 / profile.kernel,
            "kernel_clock": profile.kernel_clock,
            "overlap": series.is_adapter().then(|| profile.overlap()),
            "beats_cpu_from_rows": series.wins_from(all),
        })
    };
    json!({ "version": env!("CARGO_PKG_VERSION"), "workload": workload, "results": all.iter().map(describe).collect::<Value>() })
}

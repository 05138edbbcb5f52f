//! `icosolve solve`: streams chunks from the input through the solver to the output.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::console;
use super::failure::{Failure, Status, is_closed_pipe};
use super::flags::{SolverHardware, check_distinct, choice, parse_degree};
use super::solve_job::{Buffers, Job};
use super::summary::{Summary, offload_hint};
use super::typed::{End, Request, request};
use crate::batch::error::RowError;
use crate::batch::follow::Follower;
use crate::batch::options::{Basis, Boundary, Method, Options, Order};
use crate::batch::parallel::{Delivery, schedule};
use crate::engine::setup::Engine;
use crate::engine::solver::Solver;
use crate::expression;
use crate::formats::destination::Destination;
use crate::formats::selection::{ReadOptions, Selection};
use crate::formats::source::Source;
use crate::formats::table::{Encoder, TableWriter};
use crate::interval::ends::Interval;

/// Find and prove the roots of each row of a file
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 every row solved, 1 some rows are NaN, 2 nothing usable was written.

Examples:
  icosolve solve --poly 'x^5 - x - 1'
  icosolve solve quintics.npy -o roots.npy --report report.json
  icosolve solve curves.csv --real --between 0 1
  icosolve solve points.csv --basis bernstein --real --between 0 1
  icosolve solve filters.npy --count unit-circle
  icosolve solve cubics.csv --degree 3
  icosolve solve table.csv.gz --columns 2-7 --order ascending -o roots.csv")]
pub struct Arguments {
    /// A .npy or text file with a polynomial's coefficients in each row, or - for standard input
    input: Option<PathBuf>,
    /// One polynomial instead of a file: an expression or a list of coefficients, read exactly
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["input", "monic", "columns", "shard", "header", "no_header", "no_comments"])]
    poly: Option<String>,
    /// A .npy or text file, by its extension [default: text on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write the totals to this file as JSON
    #[arg(long, value_name = "FILE.json")]
    report: Option<PathBuf>,

    /// The kernel; only aberth, the conventional control, takes other degrees than 5 [default: iteration for
    /// quintics, and with --between the interval route]
    #[arg(long, value_parser = choice(Method::ALL, Method::name), help_heading = "Roots")]
    method: Option<Method>,
    /// The largest relative error of any root, from 1e-15 to 1e-3
    #[arg(long, default_value = "1e-12", allow_hyphen_values = true, help_heading = "Roots")]
    tolerance: f64,
    /// Print what kernel and recovery alone give: no polish, proof or rescue
    #[arg(long, conflicts_with_all = ["real", "tolerance"], help_heading = "Roots")]
    no_polish: bool,
    /// Only the real roots, ascending, padded with NaN
    #[arg(long, help_heading = "Roots")]
    real: bool,
    /// With --real: only those from LO to HI, ends included
    #[arg(long, num_args = 2, value_names = ["LO", "HI"], requires = "real", allow_hyphen_values = true)]
    #[arg(action = clap::ArgAction::Set, help_heading = "Roots")]
    between: Vec<End>,
    /// Give discs that hold the roots even if each coefficient is off by this share of itself, such as 1e-15: their
    /// centres, and then their radii
    #[arg(
        long,
        value_name = "RTOL",
        value_parser = parse_uncertainty,
        allow_hyphen_values = true,
        help_heading = "Roots"
    )]
    #[arg(conflicts_with_all = ["no_polish", "tolerance"])]
    uncertainty: Option<f64>,
    /// Order each row's roots to continue those of the row before, so that each column is a smooth branch
    #[arg(long, help_heading = "Roots")]
    follow: bool,
    /// Give exactly how many roots lie inside, on and outside the unit circle, or left of, on and right of the
    /// imaginary axis; a bad row gets -1 three times
    #[arg(long, value_name = "BOUNDARY", value_parser = choice(Boundary::ALL, Boundary::name), help_heading = "Roots")]
    #[arg(conflicts_with_all = ["no_polish", "tolerance", "real", "between", "uncertainty", "follow"])]
    count: Option<Boundary>,

    #[command(flatten)]
    layout: Layout,
    #[command(flatten)]
    hardware: SolverHardware,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
struct Layout {
    /// What the coefficients multiply: bernstein is on [0, 1], and chebyshev and legendre are on [-1, 1]
    #[arg(long, default_value = "power", value_parser = choice(Basis::ALL, Basis::name))]
    basis: Basis,
    /// Whether the highest power or the constant comes first [default: what a header such as 1,x,x^2 says, or else
    /// descending, but ascending in another basis]
    #[arg(long, value_parser = choice(Order::ALL, Order::name))]
    order: Option<Order>,
    /// The rows' degree, from 1 to 1,000
    /// [default: what a header's powers say, or up to 20 a .npy file's shape, or else 5]
    #[arg(long, value_name = "N", value_parser = parse_degree)]
    degree: Option<usize>,
    /// Rows leave out the leading coefficient, which is 1
    #[arg(long)]
    monic: bool,
    /// The columns to read: positions from 1, ranges or header names, such as 2-7 or a,b,c,d,e,f
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Option<Vec<String>>,
    /// The first row names the columns, even though it holds numbers
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// Every line that is not a comment is a row
    #[arg(long)]
    no_header: bool,
    /// A line that starts with #, %, ! or // is a row, as when labels start so
    #[arg(long)]
    no_comments: bool,
    /// Stop at the first bad row instead of writing NaN, and at a line of only separators between rows
    #[arg(long)]
    strict: bool,
    /// Solve only the K-th of N contiguous parts, with K from 1 to N
    #[arg(long, value_name = "K/N", value_parser = parse_shard)]
    shard: Option<(u64, u64)>,
}

fn parse_uncertainty(text: &str) -> Result<f64, String> {
    let share = text.parse().ok().filter(|share| (0.0..=0.5).contains(share));
    share.ok_or_else(|| "expected a relative error from 0 to 0.5, such as 1e-15".into())
}

fn parse_shard(text: &str) -> Result<(u64, u64), String> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse::<u64>().ok().zip(parts.parse().ok()));
    let shard = numbers.filter(|(part, parts)| (1..=*parts).contains(part)).map(|(part, parts)| (part - 1, parts));
    shard.ok_or_else(|| "expected K/N with K from 1 to N, such as 3/8".into())
}

impl Layout {
    fn read_options(&self) -> ReadOptions {
        ReadOptions {
            selection: Selection {
                columns: self.columns.clone(),
                degree: self.degree,
                monic: self.monic,
                order: self.order,
                basis: self.basis,
            },
            header: (self.header || self.no_header).then_some(self.header),
            no_comments: self.no_comments,
            shard: self.shard,
        }
    }
}

impl Arguments {
    /// The input, the output and the report. `None` is a standard stream.
    fn files(&self) -> [Option<&Path>; 3] {
        [&self.input, &self.output, &self.report].map(|path| console::named_file(path.as_deref()))
    }

    /// Refuses what is wrong whatever the input holds.
    fn validate(&self) -> Result<(), Failure> {
        let [input, output, report] = self.files();
        let problem = if self.poly.is_none() && self.input.is_none() && std::io::stdin().is_terminal() {
            "there is nothing to solve; name a file, pipe one in, or use --poly 'x^5 - x - 1'".into()
        } else if let Some(path) = input.filter(|path| !path.exists() && is_polynomial(&path.to_string_lossy())) {
            format!("there is no file named {0}; for a polynomial, use --poly '{0}'", path.display())
        } else if self.layout.monic && self.layout.basis != Basis::Power {
            "--monic is only for rows of powers; drop it, and give every coefficient of the basis".into()
        } else if self.count.is_some() && self.layout.basis != Basis::Power {
            "--count is only for rows of powers; drop it or --basis".into()
        } else if self.follow && self.layout.shard.is_some_and(|(_, parts)| parts > 1) {
            "--follow cannot work across shards, since each needs the last row of the one before; drop --shard".into()
        } else {
            let outputs: Vec<_> = [output].into_iter().chain(self.report.as_ref().map(|_| report)).collect();
            return check_distinct(self.poly.is_none().then_some(input), &outputs);
        };
        Err(problem.into())
    }

    /// `None` if all roots are wanted.
    fn interval(&self) -> Result<Option<Interval>, Failure> {
        Ok(match self.between[..] {
            [ref low, ref high] => Some(Interval::new(low.float..=high.float)?),
            _ => self.real.then_some(Interval::ALL),
        })
    }

    fn options(&self) -> Options {
        let mut options = self.hardware.options().tolerance(self.tolerance).polish(!self.no_polish);
        options = options.basis(self.layout.basis);
        if let Some(method) = self.method {
            options = options.method(method);
        }
        options
    }

    fn open_input(&self) -> Result<Input, Failure> {
        let [path, ..] = self.files();
        let Layout { basis, order, degree, .. } = &self.layout;
        if let Some(text) = &self.poly {
            let real = self.real.then_some(&self.between[..]);
            let must_be_exact = !self.no_polish && self.uncertainty.is_none();
            let Request { row, answer, rounding, remarks } =
                request(text, *basis, *order, *degree, real, self.count, must_be_exact)?;
            return Ok(Input { name: "--poly".into(), source: Source::one(row), answer, rounding, remarks });
        }
        let name = path.map_or("standard input".into(), console::name_of);
        let source = Source::open(path, &self.layout.read_options()).map_err(Failure::reading(&name))?;
        source.warnings.iter().for_each(|warning| console::tell(format_args!("warning: {name}: {warning}")));
        Ok(Input { name, source, answer: None, rounding: 0.0, remarks: Vec::new() })
    }

    /// Nothing appears under its own name until [`Outputs::commit`].
    fn open_outputs(&self, source: &Source) -> Result<(Outputs<'_>, Encoder), Failure> {
        let [_, table_path, report_path] = self.files();
        let degree = source.decoder.degree();
        let report = self.report.as_ref().map(|_| Destination::create(report_path));
        let report = report.transpose().map_err(Failure::writing(report_path))?;
        let unwritable = Failure::writing(table_path);
        let labels = Vec::from_iter(1..=degree);
        let encoder = Encoder::new(table_path, "x", &labels, !self.real).map_err(unwritable)?;
        let encoder = match self.count {
            Some(Boundary::UnitCircle) => encoder.of_integers(&["inside", "on", "outside"]),
            Some(Boundary::ImaginaryAxis) => encoder.of_integers(&["left", "on", "right"]),
            None if self.uncertainty.is_some() => encoder.with_radii(&labels),
            None => encoder,
        };
        console::warn_of_format(table_path, "CSV");
        console::warn_of_format(report_path, "JSON");
        // Only the first shard names the columns, so that the parts can be joined with cat.
        let with_names = self.layout.shard.is_none_or(|(part, _)| part == 0);
        let table = Destination::create(table_path)
            .and_then(|destination| TableWriter::new(encoder.clone(), destination, source.rows, with_names))
            .map_err(unwritable)?;
        Ok((Outputs { table, table_path, report, report_path }, encoder))
    }
}

struct Input {
    /// As messages give it.
    name: String,
    source: Source,
    /// What was found beforehand for a typed polynomial.
    answer: Option<Result<Vec<f64>, RowError>>,
    /// At least the relative error of a typed coefficient in f64.
    rounding: f64,
    remarks: Vec<String>,
}

struct Outputs<'a> {
    table: TableWriter,
    table_path: Option<&'a Path>,
    report: Option<Destination>,
    report_path: Option<&'a Path>,
}

impl Outputs<'_> {
    /// Both files are complete before either appears.
    fn commit(self, json: impl FnOnce() -> serde_json::Value) -> Result<(), Failure> {
        let table = self.table.finish().map_err(Failure::writing(self.table_path))?;
        let report = self.report.map(|mut file| writeln!(file, "{:#}", json()).map(|()| file));
        // A report whose reader has gone must not cost the roots.
        let report = report.filter(|file| !file.as_ref().is_err_and(is_closed_pipe));
        let report = report.transpose().map_err(Failure::writing(self.report_path))?;
        table.commit().map_err(Failure::writing(self.table_path))?;
        report.map(Destination::commit).transpose().map_err(Failure::writing(self.report_path))?;
        Ok(())
    }
}

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    let started = Instant::now();
    arguments.validate()?;
    let interval = arguments.interval()?;
    let options = arguments.options();
    let solver = Solver::new(options.clone())?;
    let mut input = arguments.open_input()?;
    let decoder = input.source.decoder.clone();
    let stream_rows = input.source.estimated_rows.unwrap_or(0);
    options.validate_degree(decoder.degree())?;
    // It says how to cut the stream. Discs need all roots, whatever the interval.
    let searched = interval.as_ref().filter(|_| arguments.uncertainty.is_none());
    let engine = solver.engine(decoder.degree(), stream_rows, searched.map(Interval::for_every_row));
    let (mut outputs, encoder) = arguments.open_outputs(&input.source)?;

    let answer = input.answer.take();
    let strict = arguments.layout.strict;
    let follow = arguments.follow;
    let count = arguments.count;
    let uncertainty = arguments.uncertainty.map(|share| share + (1.0 + share) * input.rounding);
    if uncertainty.is_some_and(|share| share >= 1.0) {
        return Err(
            String::from("a coefficient of the polynomial is too small for f64 to hold well; rescale it").into()
        );
    }
    let job = Job { solver, stream_rows, decoder, encoder, interval, answer, uncertainty, count, strict, follow };
    let summary = stream(&job, &engine, options.thread_count(), &mut input, &mut outputs)?;
    let seconds = started.elapsed().as_secs_f64();
    outputs.commit(|| summary.to_json(&options, uncertainty, seconds))?;
    let hint =
        offload_hint(&options, engine.plan.degree, engine.gpu().is_some_and(|gpu| gpu.is_discrete)).map(String::from);
    let remarks = [input.remarks, input.source.remarks(), hint.into_iter().collect()].concat();
    console::tell(summary.closing_lines(&options, seconds, &remarks));
    Ok(if summary.report.invalid == 0 { Status::Complete } else { Status::Incomplete })
}

/// Takes every chunk from the input to the output, on at most so many threads, and tells of bad rows as they come.
fn stream(
    job: &Job,
    engine: &Engine,
    threads: usize,
    Input { name, source, .. }: &mut Input,
    Outputs { table, table_path, .. }: &mut Outputs,
) -> Result<Summary, Failure> {
    let mut follower = Follower::default();
    let mut summary = Summary::new(engine.report(), source);
    let rows_reach_terminal = table_path.is_none() && std::io::stdout().is_terminal();
    let progress = (!rows_reach_terminal).then(|| console::progress(source.rows.or(source.estimated_rows), "rows"));
    let progress = progress.unwrap_or_else(indicatif::ProgressBar::hidden);
    let is_small = source.rows.is_some_and(|rows| rows <= engine.chunk_rows() as u64);
    let unreadable = Failure::reading(name);
    let unwritable = Failure::writing(*table_path);
    schedule(
        if is_small { 1 } else { engine.threads(threads) },
        Delivery::InOrder,
        Buffers::default,
        |buffers| Ok(source.read(&mut buffers.chunk, engine.chunk_rows()).map_err(unreadable)?.then_some(())),
        |buffers, ()| job.work(buffers),
        |buffers, stop| {
            let stop = stop?;
            if job.follow {
                job.follow_and_encode(&mut follower, buffers);
            }
            table.write(&buffers.values, &buffers.encoded).map_err(unwritable)?;
            if let Some((place, cause)) = stop {
                return Err(Failure::from(format!("{name}: {place}: {cause} (--strict stops at the first bad row)")));
            }
            for (place, cause) in summary.count(&buffers.chunk, &buffers.report) {
                progress.suspend(|| console::tell(format_args!("{name}: {place}: {cause}")));
            }
            for (place, cause) in summary.count_gaps(&buffers.chunk) {
                progress.suspend(|| console::tell(format_args!("warning: {name}: {place}: {cause}")));
            }
            progress.inc(buffers.chunk.len as u64);
            Ok(())
        },
    )?;
    summary.report.device_fault = engine.device_fault();
    Ok(summary)
}

fn is_polynomial(name: &str) -> bool {
    name.contains('^') || expression::parse(name).is_ok_and(|typed| typed.terms.len() > 2)
}

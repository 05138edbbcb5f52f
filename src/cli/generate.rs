//! `icosolve generate`.

use std::path::PathBuf;

use super::console;
use super::failure::{Failure, Status};
use super::families::Family;
use super::flags::parse_degree;
use crate::formats::destination::Destination;
use crate::formats::table::{Encoder, TableWriter};

const CHUNK_TERMS: u64 = 1 << 15;

/// Write a seeded batch of random polynomials
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve generate lens -n 1000000 -o lens.npy
  icosolve generate bezier -n 10 --seed 7
  icosolve generate real -n 1e6 --degree 3 -o cubics.npy")]
pub struct Arguments {
    /// The kind of polynomial
    family: Family,
    /// How many rows
    #[arg(short = 'n', long, value_parser = parse_count)]
    rows: u64,
    /// From 1 to 1,000, for a family that is not tied to a problem [default: 5]
    #[arg(long, value_name = "N", value_parser = parse_degree)]
    degree: Option<usize>,
    /// A .npy or text file [default: text on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The same seed gives the same rows
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// A count such as 1000000, 1_000_000 or 1e6.
pub fn parse_count(text: &str) -> Result<u64, String> {
    let count =
        text.replace('_', "").parse::<f64>().ok().filter(|count| count.fract() == 0.0 && (0.0..1e15).contains(count));
    count.map(|count| count as u64).ok_or_else(|| "expected a whole number below 1e15, such as 1000 or 1e6".into())
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments { family, rows, seed, .. } = *arguments;
    let degree = family.degree(arguments.degree)?;
    let path = console::named_file(arguments.output.as_deref());
    let failed = Failure::writing(path);
    let encoder = Encoder::new(path, "c", &Vec::from_iter((0..=degree).rev()), family.is_complex()).map_err(failed)?;
    console::warn_of_format(path, "CSV");
    let destination = Destination::create(path).map_err(failed)?;
    let mut table = TableWriter::new(encoder.clone(), destination, Some(rows), true).map_err(failed)?;

    let progress = path.map(|_| console::progress(Some(rows), "rows"));
    let mut source = family.rows(degree, seed);
    let mut values = Vec::new();
    let mut buffer = Vec::new();
    let parts = if family.is_complex() { 2 } else { 1 };
    let chunk_rows = CHUNK_TERMS / (degree as u64 + 1);
    for first in (0..rows).step_by(chunk_rows as usize) {
        let count = chunk_rows.min(rows - first);
        values.clear();
        for coefficient in source.by_ref().take(count as usize).flatten() {
            values.extend_from_slice(&[coefficient.re, coefficient.im][..parts]);
        }
        encoder.encode(&values, &mut buffer);
        table.write(&values, &buffer).map_err(failed)?;
        progress.iter().for_each(|bar| bar.inc(count));
    }
    table.finish().and_then(Destination::commit).map_err(failed)?;
    Ok(Status::Complete)
}

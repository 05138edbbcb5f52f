//! Times a Rust peer for `compare.py`: `peers NAME ROWS_FILE ROOTS_FILE` prints the seconds.
//!
//! Rows are six raw doubles or complex doubles, constant term first. Roots are five complex doubles.

use std::time::Instant;
use std::{env, fs, io};

use bytemuck::Pod;
use num_complex::Complex64;

const NO_ROOTS: [Complex64; 5] = [Complex64::new(f64::NAN, 0.0); 5];

fn time<T: Pod>(rows: &str, output: &str, solve: impl Fn(&[T; 6], &mut [Complex64; 5])) -> io::Result<()> {
    let bytes = fs::read(rows)?;
    let rows: Vec<[T; 6]> = bytes.chunks_exact(size_of::<[T; 6]>()).map(bytemuck::pod_read_unaligned).collect();
    let mut roots = vec![NO_ROOTS; rows.len()];
    let start = Instant::now();
    rows.iter().zip(&mut roots).for_each(|(row, roots)| solve(row, roots));
    println!("{}", start.elapsed().as_secs_f64());
    fs::write(output, bytemuck::cast_slice(&roots))
}

/// A macro, since the crate does not export the trait that both kinds of row share.
macro_rules! by_aberth {
    ($coefficient:ty) => {
        |row: &[$coefficient; 6], roots| roots.copy_from_slice(&aberth::aberth::<6, f64, _>(row, 100, 1e-14))
    };
}

fn by_polycool(row: &[f64; 6], roots: &mut [Complex64; 5]) {
    let cauchy_bound = 1.0 + row[..5].iter().fold(0.0, |most, term| (term / row[5]).abs().max(most));
    let found = polycool::Poly::new(*row).roots_between(-cauchy_bound, cauchy_bound, 1e-14);
    roots.iter_mut().zip(found).for_each(|(place, root)| *place = root.into());
}

fn main() -> io::Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["aberth-real", rows, roots] => time(rows, roots, by_aberth!(f64)),
        ["aberth-complex", rows, roots] => time(rows, roots, by_aberth!(Complex64)),
        ["polycool", rows, roots] => time(rows, roots, by_polycool),
        _ => Err(io::Error::other("usage: peers aberth-real|aberth-complex|polycool ROWS_FILE ROOTS_FILE")),
    }
}

//! Times a Rust peer: `peers NAME DEGREE ROWS_FILE ROOTS_FILE` prints the seconds.
//!
//! Rows are raw doubles or complex doubles, constant term first. Roots are complex doubles, one for each degree.

use std::time::Instant;
use std::{env, fs, io};

use bytemuck::Pod;
use num_complex::Complex64;

fn time<T: Pod, const TERMS: usize>(
    [rows, output]: [&str; 2],
    solve: impl Fn(&[T; TERMS], &mut [Complex64]),
) -> io::Result<()> {
    let terms: Vec<T> = fs::read(rows)?.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect();
    let rows = terms.as_chunks().0;
    let mut roots = vec![Complex64::new(f64::NAN, 0.0); rows.len() * (TERMS - 1)];
    let start = Instant::now();
    rows.iter().zip(roots.chunks_exact_mut(TERMS - 1)).for_each(|(row, roots)| solve(row, roots));
    println!("{}", start.elapsed().as_secs_f64());
    fs::write(output, bytemuck::cast_slice(&roots))
}

fn keep<T: Copy + Into<Complex64>>(found: &[T], roots: &mut [Complex64]) {
    roots.iter_mut().zip(found).for_each(|(place, &root)| *place = root.into());
}

fn cauchy_bound(row: &[f64]) -> f64 {
    1.0 + row.iter().fold(0.0, |most, term| (term / row[row.len() - 1]).abs().max(most))
}

/// The crates need the number of terms at compile time.
macro_rules! with_terms {
    ($degree:expr, [$($terms:literal),*], $type:ty, $files:expr, |$row:ident| $found:expr) => {
        match $degree + 1 {
            $($terms => time($files, |$row: &[$type; $terms], roots| keep(&$found, roots)),)*
            _ => Err(io::Error::other("this peer is not built for that degree")),
        }
    };
}

fn main() -> io::Result<()> {
    let names = "aberth-real|aberth-complex|kurbo|polycool-positive|polycool-unit";
    let usage = || io::Error::other(format!("usage: peers {names} DEGREE ROWS ROOTS"));
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [name, degree, rows, roots] = &arguments[..] else { return Err(usage()) };
    let degree = degree.parse::<usize>().map_err(|_| usage())?;
    let files = [rows.as_str(), roots];
    match name.as_str() {
        "aberth-real" => with_terms!(degree, [3, 4, 5, 6, 7, 8, 9, 10, 11, 21], f64, files, |row| {
            aberth::aberth::<_, f64, _>(row, 100, 1e-14)
        }),
        "aberth-complex" => with_terms!(degree, [3, 4, 5, 6, 7, 8, 9, 10, 11, 21], Complex64, files, |row| {
            aberth::aberth::<_, f64, _>(row, 100, 1e-14)
        }),
        "kurbo" => with_terms!(degree, [5], f64, files, |row| {
            kurbo::common::solve_quartic(row[0], row[1], row[2], row[3], row[4])
        }),
        "polycool-positive" => with_terms!(degree, [4, 5, 6], f64, files, |row| {
            polycool::Poly::new(*row).roots_between(0.0, cauchy_bound(row), 1e-12)
        }),
        // As kurbo calls it.
        "polycool-unit" => with_terms!(degree, [4, 5, 6, 7, 8, 9, 10], f64, files, |row| {
            polycool::Poly::new(*row).roots_between(0.0, 1.0, 1e-12)
        }),
        _ => Err(usage()),
    }
}

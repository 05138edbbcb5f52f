//! Finds the Earth–Moon Lagrange point L1: `cargo run --release --example lagrange`.

use icosolve::{Error, Options, Solver};

fn main() -> Result<(), Error> {
    let moon_share = 0.01215058560962404;
    // The distance from the Moon solves this quintic. A real batch would have many rows.
    let rows = [[1.0, moon_share - 3.0, 3.0 - 2.0 * moon_share, -moon_share, 2.0 * moon_share, -moon_share]];

    let solution = Solver::new(Options::default())?.real_roots(&rows, 0.0..=1.0)?;
    let distance = solution.roots[0][0];
    println!("L1 is at x = {:.8}, proved on {}", 1.0 - moon_share - distance, solution.report.device);
    Ok(())
}

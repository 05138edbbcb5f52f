//! Solves by every route on a thread with a small stack, as a worker of some pool might have.
//!
//! `scripts/check` runs this without optimisation, where frames are largest.

use icosolve::{Complex64, Error, Method, Options, Solver};

/// What macOS gives a thread by default.
const STACK_BYTES: usize = 512 << 10;

fn solve_every_way() -> Result<(), Error> {
    for method in [Method::Iteration, Method::Theta, Method::Agm, Method::Aberth] {
        Solver::new(Options::default().method(method))?.solve(&[[1.0, 0.0, 0.0, 0.0, -1.0, -1.0]; 40])?;
    }
    for degree in 1..=20 {
        // The roots of (x + 1)^degree take every rescue.
        let binomials = (0..degree).fold(vec![1.0], |row, _| {
            row.iter().chain(&[0.0]).zip([0.0].iter().chain(&row)).map(|(a, b)| a + b).collect::<Vec<f64>>()
        });
        assert_eq!(icosolve::real_roots(&binomials, -2.0..=0.0)?.len(), degree);
        let rows = vec![1.0; 40 * (degree + 1)];
        let mut roots = vec![Complex64::ZERO; 40 * degree];
        assert_eq!(Solver::new(Options::default())?.solve_degree(degree, &rows, &mut roots)?.invalid, 0);
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(solve_every_way)?;
    Ok(thread.join().map_err(|_| "the thread panicked")??)
}

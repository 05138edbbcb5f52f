//! A few rows take narrower lanes than a batch, and must not differ from it in any bit.

use num_complex::Complex64;
use proptest::test_runner::TestRunner;

use super::scaling::{draw, engines};
use crate::batch::options::Order;
use crate::batch::rows::{MAX_BLOCK_DEGREE, NO_ROOT, Rows, ZERO};
use crate::interval::ends::Interval;

/// Enough for a call of 70 rows to start off the edge of a block.
const ROWS: usize = 77;

/// Mostly ordinary, but some rows need further sweeps, a rescue or a lower degree, and some are bad.
fn row(runner: &mut TestRunner, degree: usize, is_real: bool) -> Vec<Complex64> {
    let kind = draw(runner, 0..12usize);
    let mut number = || Complex64::new(draw(runner, -1.0..1.0), if is_real { 0.0 } else { draw(runner, -1.0..1.0) });
    let mut row: Vec<_> = (0..=degree).map(|_| number()).collect();
    match kind {
        0 => row[0] = ZERO,
        1 => row[degree] = ZERO,
        2 => row[degree / 2].re = f64::NAN,
        3 => row.iter_mut().zip(0..).for_each(|(term, k)| *term *= 2f64.powi(-k * k)),
        4 | 5 if degree > 1 => {
            // Two roots close to 1, from two more factors.
            for root in [1.0, 1.0 + [1e-3, 1e-7][kind - 4]] {
                row[degree] = ZERO;
                row[degree - 1] *= f64::from(u8::from(root != 1.0));
                (1..=degree).rev().for_each(|k| row[k] = row[k] - row[k - 1] * root);
            }
        }
        _ => {}
    }
    row
}

#[test]
fn calls_of_1_to_70_rows_give_the_bits_of_one_large_call_at_every_degree_and_instruction_set() {
    let mut runner = TestRunner::deterministic();
    let interval = Interval { low: -0.5, high: 2.0 };
    for degree in 1..=MAX_BLOCK_DEGREE {
        let terms: Vec<_> = (0..ROWS).flat_map(|index| row(&mut runner, degree, index % 2 == 0)).collect();
        let rows = Rows::new(&terms, degree, Order::Descending);
        let engines = engines(degree).into_iter().filter(|(_, engine)| engine.pool.is_none());
        for (name, engine) in engines.filter(|(_, engine)| degree <= 5 || engine.plan.named_method.is_none()) {
            let solve = |first: usize, count: usize| {
                let rows = rows.slice(first..first + count);
                let mut roots = vec![NO_ROOT; count * degree];
                let outcomes = engine.solve(rows, &mut roots);
                let mut real = vec![0.0; roots.len()];
                let real_outcomes = engine.real_roots(rows, interval.for_every_row(), &mut real);
                let of_row = |row: usize| {
                    let parts = roots[row * degree..][..degree].iter().flat_map(|root| [root.re, root.im]);
                    let bits = parts.chain(real[row * degree..][..degree].iter().copied()).map(f64::to_bits);
                    (outcomes[row], real_outcomes[row], bits.collect::<Vec<_>>())
                };
                (0..count).map(of_row).collect::<Vec<_>>()
            };
            let whole = solve(0, ROWS);
            let singles = (0..ROWS).map(|first| (first, 1));
            for (first, count) in singles.chain((2..=70).map(|count| (draw(&mut runner, 0..=ROWS - count), count))) {
                let is_same = solve(first, count) == whole[first..][..count];
                assert!(is_same, "{count} rows from {first} at degree {degree}, {name}");
            }
        }
    }
}

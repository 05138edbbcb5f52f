//! Has a device propose and prove a chunk's roots. The host checks a sample, and rescues the rows that are left.

use num_complex::Complex64;

use super::host::{Chunk, Host};
use super::offload::buffers::BufferPool;
use super::offload::checksum;
use super::offload::full::FullOffload;
use super::offload::spot_check::{SAMPLE_STRIDE, WRONG, agree};
use super::plan::Plan;
use super::stopwatch::{Stage, Stopwatch};
use crate::batch::options::{Order, TOLERANCES};
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::gpu::Fault;

/// After a fault, none of the chunk's roots or outcomes is of any use.
pub fn solve(
    plan: &Plan,
    pool: &BufferPool,
    host: &mut Host,
    chunk: Chunk,
    stopwatch: &mut Stopwatch,
) -> Result<(), Fault> {
    let Chunk { rows, roots, outcomes } = chunk;
    outcomes.clear();
    let unproved = FullOffload { pool, plan, rows, roots, outcomes, stopwatch }.run()?;
    if !host_confirms_sample(plan, host, rows, roots, &unproved) {
        return Err(pool.gpu.fail(WRONG));
    }

    let (found, host_outcomes) = solve_picked(plan, host, rows, &unproved);
    for ((&row, found), outcome) in unproved.iter().zip(found.chunks(rows.degree)).zip(host_outcomes) {
        roots[row * rows.degree..][..rows.degree].copy_from_slice(found);
        outcomes[row] = if let Outcome::Invalid(_) = outcome { outcome } else { Outcome::Rescued(Rescue::Host) };
    }
    stopwatch.lap(Stage::Rescue);
    Ok(())
}

/// Whether the host finds the same roots in a random sample of the rows that a device has proved.
fn host_confirms_sample(plan: &Plan, host: &mut Host, rows: Rows, roots: &[Complex64], unproved: &[usize]) -> bool {
    let start = checksum::nonce() as usize % SAMPLE_STRIDE.min(rows.len()).max(1);
    let is_proved = |row: &usize| unproved.binary_search(row).is_err();
    let sample: Vec<_> = (start..rows.len()).step_by(SAMPLE_STRIDE).filter(is_proved).collect();
    let strictest = Plan { tolerance: *TOLERANCES.start(), ..*plan };
    let (again, _) = solve_picked(&strictest, host, rows, &sample);

    let count_real = |roots: &[Complex64]| roots.iter().filter(|root| root.im == 0.0).count();
    sample.iter().zip(again.chunks(rows.degree)).all(|(&row, again)| {
        let found = &roots[row * rows.degree..][..rows.degree];
        let agree_on_real = !rows.is_real(row) || count_real(found) == count_real(again);
        agree(found, again, plan.tolerance + strictest.tolerance) && agree_on_real
    })
}

/// The roots of some of the rows, end to end, and their outcomes.
fn solve_picked(plan: &Plan, host: &mut Host, rows: Rows, picked: &[usize]) -> (Vec<Complex64>, Vec<Outcome>) {
    let mut terms = Vec::new();
    rows.gather(picked, &mut terms);
    let mut roots = vec![NO_ROOT; picked.len() * rows.degree];
    let mut outcomes = Vec::new();
    let rows = Rows::new(&terms, rows.degree, Order::Descending);
    // The host's own stages are not those that are being timed.
    host.solve(plan, None, Chunk { rows, roots: &mut roots, outcomes: &mut outcomes }, &mut Stopwatch::default());
    (roots, outcomes)
}

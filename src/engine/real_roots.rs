//! The real roots of a chunk: by the interval route, and for the rows that it declines, selected from all roots.

use num_complex::Complex64;

use super::declined::Declined;
use super::host::Chunk;
use super::plan::Plan;
use super::select::{find_real_exactly, pick_real};
use crate::batch::error::RowError;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::interval::ends::{Interval, Intervals};
use crate::interval::search::Search;

/// One thread's buffers.
#[derive(Default)]
pub struct RealRoots {
    search: Search,
    declined: Declined<f64>,
    all_roots: Vec<Complex64>,
}

impl RealRoots {
    /// Fills `real` and `outcomes`. It calls `find_all_roots` at most once.
    #[inline]
    pub fn find(
        &mut self,
        plan: &Plan,
        rows: Rows,
        intervals: Intervals,
        real: &mut [f64],
        outcomes: &mut Vec<Outcome>,
        find_all_roots: impl FnOnce(Chunk),
    ) {
        let degree = rows.degree;
        if !plan.takes_interval_route(intervals) {
            self.all_roots.resize(real.len(), NO_ROOT);
            find_all_roots(Chunk { rows, roots: &mut self.all_roots, outcomes });
            let places = self.all_roots.chunks_exact(degree).zip(real.chunks_exact_mut(degree));
            for (index, ((roots, real), outcome)) in places.zip(outcomes).enumerate() {
                *outcome = select(plan, rows, index, intervals.get(index), roots, *outcome, real);
            }
            return;
        }

        let indexes = &mut self.declined.indexes;
        indexes.clear();
        self.search.run((plan.isa, plan.budget()), rows, intervals, real, indexes);
        indexes.sort_unstable();
        indexes.dedup();
        outcomes.clear();
        outcomes.resize(rows.len(), Outcome::Interval);

        self.declined.hand_on(rows, real, outcomes, |rows, indexes, real, outcomes| {
            self.all_roots.resize(real.len(), NO_ROOT);
            find_all_roots(Chunk { rows, roots: &mut self.all_roots, outcomes });
            let places = self.all_roots.chunks_exact(degree).zip(real.chunks_exact_mut(degree));
            for (row, ((roots, real), outcome)) in places.zip(outcomes).enumerate() {
                let interval = intervals.get(indexes[row]);
                *outcome = select(plan, rows, row, interval, roots, *outcome, real);
                // A complex row, or an interval that is never searched, had no other route to fall back from.
                let had_choice = rows.is_real(row) && interval.is_searched(rows.basis);
                if had_choice && !matches!(outcome, Outcome::Invalid(_)) {
                    *outcome = Outcome::Rescued(Rescue::AllRoots);
                }
            }
        });
    }
}

/// Sets `real` from all of a row's `roots`, which came with this `outcome`, and returns the row's last one.
#[inline]
fn select(
    plan: &Plan,
    rows: Rows,
    index: usize,
    interval: Interval,
    roots: &[Complex64],
    outcome: Outcome,
    real: &mut [f64],
) -> Outcome {
    let selected = match outcome {
        _ if interval.is_empty() => Err(RowError::EmptyInterval),
        // That root may not be among those that are asked for.
        Outcome::Invalid(RowError::OutOfRange) => {
            find_real_exactly(rows, index, interval, real).map(|()| Outcome::Rescued(Rescue::Exact))
        }
        Outcome::Invalid(cause) => Err(cause),
        _ => pick_real(rows, index, roots, interval, plan.tolerance, real).map(|()| outcome),
    };
    selected.unwrap_or_else(|cause| {
        real.fill(f64::NAN);
        Outcome::Invalid(cause)
    })
}

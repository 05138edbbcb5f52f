//! The real roots of a chunk: by the interval route, and for the rows that it declines, selected from all roots.

use num_complex::Complex64;

use super::host::Chunk;
use super::plan::Plan;
use super::select::{find_real_exactly, pick_real};
use crate::batch::error::RowError;
use crate::batch::options::Order;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::interval::ends::{Interval, Intervals};
use crate::interval::search::Search;

/// One thread's buffers.
#[derive(Default)]
pub struct RealRoots {
    search: Search,
    /// The rows that the interval route has declined: their indexes, their terms end to end, and their outcomes.
    declined: Vec<usize>,
    terms: Vec<Complex64>,
    outcomes: Vec<Outcome>,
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

        self.declined.clear();
        self.search.run((plan.isa, plan.budget()), rows, intervals, real, &mut self.declined);
        outcomes.clear();
        outcomes.resize(rows.len(), Outcome::Interval);
        if self.declined.is_empty() {
            return;
        }

        self.declined.sort_unstable();
        self.declined.dedup();
        rows.gather(&self.declined, &mut self.terms);
        self.all_roots.resize(self.declined.len() * degree, NO_ROOT);
        let packed = Rows::new(&self.terms, degree, Order::Descending);
        find_all_roots(Chunk { rows: packed, roots: &mut self.all_roots, outcomes: &mut self.outcomes });
        let solved = self.all_roots.chunks_exact(degree).zip(&self.outcomes);
        for (&index, (roots, &outcome)) in self.declined.iter().zip(solved) {
            let interval = intervals.get(index);
            let outcome = select(plan, rows, index, interval, roots, outcome, &mut real[index * degree..][..degree]);
            // A complex row and the whole line have no other route, so they have not fallen back.
            let had_choice = rows.is_real(index) && !interval.is_whole_line();
            let fell_back = had_choice && !matches!(outcome, Outcome::Invalid(_));
            outcomes[index] = if fell_back { Outcome::Rescued(Rescue::AllRoots) } else { outcome };
        }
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

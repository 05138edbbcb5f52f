//! Offers a chunk to the route for real rows of degree one to four, and hands on the rows that it declines.

use num_complex::Complex64;

use super::declined::Declined;
use super::host::Chunk;
use super::plan::Plan;
use super::setup::Engine;
use crate::batch::options::Order;
use crate::batch::report::Outcome;
use crate::batch::rows::{Rows, Values};
use crate::interval::ends::Intervals;
use crate::low_degree::route::{self, MAX_LOW_DEGREE};

/// Whether the user has left the choice to us, and any of the rows suits.
#[inline]
pub fn suits(engine: &Engine, rows: Rows) -> bool {
    let is_free = engine.plan.named_method.is_none() && engine.plan.polish && engine.pool.is_none();
    is_free && rows.degree <= MAX_LOW_DEGREE && (0..rows.len()).any(|index| rows.is_real(index))
}

/// One thread's buffers, for results of the type `T`.
#[derive(Default)]
pub struct LowDegree<T> {
    terms: Vec<f64>,
    declined: Declined<T>,
    /// The ends of the declined rows' intervals.
    lows: Vec<f64>,
    highs: Vec<f64>,
}

impl LowDegree<Complex64> {
    #[inline]
    pub fn roots(&mut self, plan: &Plan, Chunk { rows, roots, outcomes }: Chunk, next: impl FnOnce(Chunk)) {
        let terms = real_terms(rows, &mut self.terms);
        self.declined.indexes.clear();
        route::roots(plan.isa, plan.budget(), rows.degree, terms, roots, &mut self.declined.indexes);
        outcomes.clear();
        outcomes.resize(rows.len(), Outcome::Direct);
        self.declined.hand_on(rows, roots, outcomes, |rows, _, roots, outcomes| next(Chunk { rows, roots, outcomes }));
    }
}

impl LowDegree<f64> {
    #[inline]
    pub fn real_roots(
        &mut self,
        plan: &Plan,
        rows: Rows,
        intervals: Intervals,
        roots: &mut [f64],
        outcomes: &mut Vec<Outcome>,
        next: impl FnOnce(Rows, Intervals, &mut [f64], &mut Vec<Outcome>),
    ) {
        let terms = real_terms(rows, &mut self.terms);
        self.declined.indexes.clear();
        route::real_roots(plan.isa, plan.budget(), rows.degree, terms, intervals, roots, &mut self.declined.indexes);

        let outcome = |row| if intervals.get(row).is_whole_line() { Outcome::Direct } else { Outcome::Interval };
        outcomes.clear();
        match intervals.shared() {
            Some(_) => outcomes.resize(rows.len(), outcome(0)),
            None => outcomes.extend((0..rows.len()).map(outcome)),
        }
        self.declined.hand_on(rows, roots, outcomes, |rows, indexes, roots, outcomes| {
            next(rows, intervals.gather(indexes, &mut self.lows, &mut self.highs), roots, outcomes);
        });
    }
}

/// The rows as the route takes them, in `buffer` unless they are so already. NaN makes it decline a complex one.
fn real_terms<'a>(rows: Rows<'a>, buffer: &'a mut Vec<f64>) -> &'a [f64] {
    buffer.clear();
    match (rows.values, rows.order) {
        (Values::Real(terms), Order::Descending) => return terms,
        (Values::Real(terms), _) => buffer.extend_from_slice(terms),
        (Values::Complex(terms), _) => {
            buffer.extend(terms.iter().map(|term| if term.im == 0.0 { term.re } else { f64::NAN }));
        }
    }
    if rows.order == Order::Ascending {
        buffer.chunks_exact_mut(rows.degree + 1).for_each(<[f64]>::reverse);
    }
    buffer
}

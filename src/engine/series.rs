//! The proved roots of rows in another basis than powers, one row at a time.

use num_complex::Complex64;

use super::host::Chunk;
use super::plan::Plan;
use super::rescue::fallback::DIRECT_SWEEPS;
use crate::batch::error::RowError;
use crate::batch::interrupt;
use crate::batch::options::Basis;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{MISSING, NO_ROOT, Rows, Trimmed};
use crate::exact::basis::{polynomial_of, roots_at_zero};
use crate::exact::roots::rounded_roots;
use crate::high_degree::form::Form;
use crate::high_degree::route::AcrossRoots;
use crate::proof::budget::Budget;
use crate::series::bernstein::Bernstein;
use crate::series::recurrence::Recurrence;

/// These rows meet this tolerance even if a looser one is asked for. Their roots crowd at the ends of their interval,
/// and selection is slow where two are within the tolerance of one end.
pub const LOOSEST_TOLERANCE: f64 = 1e-12;

/// One thread's buffers.
#[derive(Default)]
pub struct Series {
    bernstein: AcrossRoots<Bernstein>,
    recurrence: AcrossRoots<Recurrence>,
    /// The row without the zeros that need no solving.
    terms: Vec<Complex64>,
}

impl Series {
    pub fn solve(&mut self, plan: &Plan, Chunk { rows, roots, outcomes }: Chunk) {
        outcomes.clear();
        for (index, places) in roots.chunks_exact_mut(rows.degree).enumerate() {
            outcomes.push(self.solve_row(plan, rows, index, places).unwrap_or_else(|cause| {
                places.fill(NO_ROOT);
                Outcome::Invalid(cause)
            }));
        }
    }

    fn solve_row(
        &mut self,
        plan: &Plan,
        rows: Rows,
        index: usize,
        places: &mut [Complex64],
    ) -> Result<Outcome, RowError> {
        let row = Trimmed::new(rows, index)?;
        self.terms.clear();
        let outcome = if rows.basis == Basis::Bernstein {
            self.solve_bernstein(plan, rows, row, places)
        } else {
            self.solve_by_recurrence(plan, rows, row, places)
        };
        if let Some(outcome) = outcome {
            return Ok(outcome);
        }
        if interrupt::is_raised() {
            return Err(RowError::Degenerate);
        }
        let roots = rounded_roots(&polynomial_of(rows, index))?;
        places.fill(MISSING);
        places[..roots.len()].copy_from_slice(&roots);
        Ok(Outcome::Rescued(Rescue::Exact))
    }

    /// Each zero at one end of the row is a root at 1, and each at the other a root at 0.
    fn solve_bernstein(&mut self, plan: &Plan, rows: Rows, row: Trimmed, places: &mut [Complex64]) -> Option<Outcome> {
        self.terms.extend(row.terms(rows));
        if row.degree > 0 && !self.bernstein.row.load_bernstein(&self.terms, row.leading_zeros, rows.degree) {
            return None;
        }
        let outcome = find_roots(&mut self.bernstein, plan, rows, row.index, &mut places[..row.degree])?;
        if row.degree < rows.degree {
            let (ones, zeros) = places[row.degree..].split_at_mut(row.leading_zeros);
            ones.fill(Complex64::ONE);
            zeros.fill(Complex64::ZERO);
            places.sort_unstable_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        }
        Some(outcome)
    }

    fn solve_by_recurrence(
        &mut self,
        plan: &Plan,
        rows: Rows,
        row: Trimmed,
        places: &mut [Complex64],
    ) -> Option<Outcome> {
        self.terms.extend(rows.row(row.index).skip(row.leading_zeros));
        let series = &mut self.recurrence.row;
        if !series.load_series(rows.basis, &self.terms) {
            return None;
        }
        let zeros = if series.may_vanish_at_zero() { roots_at_zero(rows, row.index) } else { 0 };
        let degree = self.terms.len() - 1 - zeros;
        if degree > 0 {
            series.start(zeros);
        }
        let outcome = find_roots(&mut self.recurrence, plan, rows, row.index, &mut places[..degree])?;
        Trimmed { degree, ..row }.add_known_roots(places);
        Some(outcome)
    }
}

/// Finds and proves the `roots` of the row that the route holds, if there are any to find.
fn find_roots(
    route: &mut AcrossRoots<impl Form>,
    plan: &Plan,
    rows: Rows,
    index: usize,
    roots: &mut [Complex64],
) -> Option<Outcome> {
    if !roots.is_empty() {
        let budget = Budget::for_tolerance(plan.tolerance.min(LOOSEST_TOLERANCE));
        route.iterate(plan.isa);
        let sweeps = if route.prove(plan.isa, budget) { 0 } else { route.polish(plan.isa, budget)? };
        route.write_roots(rows.is_real(index), roots);
        if sweeps > DIRECT_SWEEPS {
            return Some(Outcome::Rescued(Rescue::Aberth));
        }
    }
    Some(if roots.len() < rows.degree { Outcome::Rescued(Rescue::LowerDegree) } else { Outcome::Direct })
}

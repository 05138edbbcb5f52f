//! Proposes, proves and rescues the roots of rows above the degree of a block, one row at a time.

use num_complex::Complex64;

use super::plan::Plan;
use super::rescue::fallback::DIRECT_SWEEPS;
use super::rescue::multiple::solve_multiple;
use crate::batch::block::Block;
use crate::batch::error::RowError;
use crate::batch::interrupt;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows, Trimmed};
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::roots::rounded_roots;
use crate::high_degree::route::AcrossRoots;

/// One thread's buffers.
#[derive(Default)]
pub struct HighDegree {
    route: AcrossRoots,
    /// The row without the zeros at its ends.
    terms: Vec<Complex64>,
    /// For the factors of a row with multiple roots.
    block: Box<Block>,
}

impl HighDegree {
    /// Fills the `places` of the row with this index.
    pub fn solve(&mut self, plan: &Plan, rows: Rows, index: usize, places: &mut [Complex64]) -> Outcome {
        self.solve_trimmed(plan, rows, index, places).unwrap_or_else(|cause| {
            places.fill(NO_ROOT);
            Outcome::Invalid(cause)
        })
    }

    fn solve_trimmed(
        &mut self,
        plan: &Plan,
        rows: Rows,
        index: usize,
        places: &mut [Complex64],
    ) -> Result<Outcome, RowError> {
        let row = Trimmed::new(rows, index)?;
        self.terms.clear();
        self.terms.extend(row.terms(rows));
        let outcome = if row.degree == 0 { Outcome::Direct } else { self.find_roots(plan, &mut places[..row.degree])? };
        row.add_known_roots(places);
        if outcome == Outcome::Direct && row.degree < rows.degree {
            return Ok(Outcome::Rescued(Rescue::LowerDegree));
        }
        Ok(outcome)
    }

    /// Tries each way in turn, from the quickest on.
    fn find_roots(&mut self, plan: &Plan, roots: &mut [Complex64]) -> Result<Outcome, RowError> {
        let Self { route, terms, block } = self;
        let is_real = terms.iter().all(|term| term.im == 0.0);
        let is_in_range = route.propose(plan.isa, terms.iter().map(|&term| term.into()));
        if is_in_range && (!plan.polish || route.prove(plan.isa, plan.budget())) {
            route.write_roots(is_real && plan.polish, roots);
            return Ok(Outcome::Direct);
        }
        if !plan.polish || interrupt::is_raised() {
            return Err(RowError::Degenerate);
        }

        if let Some(found) = solve_multiple(plan, terms, block) {
            roots.copy_from_slice(&found);
            return Ok(Outcome::Rescued(Rescue::Exact));
        }

        if is_in_range && let Some(sweeps) = route.polish(plan.isa, plan.budget()) {
            route.write_roots(is_real, roots);
            return Ok(if sweeps <= DIRECT_SWEEPS { Outcome::Direct } else { Outcome::Rescued(Rescue::Aberth) });
        }

        let exact = ExactPolynomial::from_floats(terms.iter().copied());
        roots.copy_from_slice(&rounded_roots(&exact)?);
        Ok(Outcome::Rescued(Rescue::Exact))
    }
}

//! The ladder for rows above the degree of a block, which are solved one at a time.

use num_complex::Complex64;

use super::plan::Plan;
use super::rescue::multiple::solve_multiple;
use crate::batch::block::Block;
use crate::batch::error::RowError;
use crate::batch::interrupt;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows, Trimmed};
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::roots::rounded_roots;
use crate::high_degree::route::AcrossRoots;

/// The most compensated sweeps that a direct row takes.
const DIRECT_SWEEPS: usize = 3;

/// One thread's buffers.
#[derive(Default)]
pub struct HighDegree {
    route: AcrossRoots,
    terms: Vec<Complex64>,
}

impl HighDegree {
    pub fn solve(
        &mut self,
        plan: &Plan,
        rows: Rows,
        index: usize,
        block: &mut Block,
        places: &mut [Complex64],
    ) -> Outcome {
        let outcome = Trimmed::new(rows, index).and_then(|row| {
            self.terms.clear();
            self.terms.extend(row.terms(rows));
            let outcome =
                if row.degree == 0 { Outcome::Direct } else { self.climb(plan, block, &mut places[..row.degree])? };
            row.add_known_roots(places);
            Ok(if outcome == Outcome::Direct && row.degree < rows.degree {
                Outcome::Rescued(Rescue::LowerDegree)
            } else {
                outcome
            })
        });
        outcome.unwrap_or_else(|cause| {
            places.fill(NO_ROOT);
            Outcome::Invalid(cause)
        })
    }

    fn climb(&mut self, plan: &Plan, block: &mut Block, roots: &mut [Complex64]) -> Result<Outcome, RowError> {
        let Self { route, terms } = self;
        let (is_real, is_in_range) =
            (terms.iter().all(|term| term.im == 0.0), route.propose(plan.isa, terms.iter().map(|&term| term.into())));
        if is_in_range && (!plan.polish || route.prove(plan.isa, plan.budget())) {
            route.write_roots(is_real && plan.polish, roots);
            return Ok(Outcome::Direct);
        } else if !plan.polish || interrupt::is_raised() {
            return Err(RowError::Degenerate);
        }
        if let Some(found) = solve_multiple(plan, terms, block) {
            roots.copy_from_slice(&found);
        } else if let Some(sweeps) = is_in_range.then(|| route.polish(plan.isa, plan.budget())).flatten() {
            route.write_roots(is_real, roots);
            return Ok(if sweeps <= DIRECT_SWEEPS { Outcome::Direct } else { Outcome::Rescued(Rescue::Aberth) });
        } else {
            roots.copy_from_slice(&rounded_roots(&ExactPolynomial::from_floats(terms.iter().copied()))?);
        }
        Ok(Outcome::Rescued(Rescue::Exact))
    }
}

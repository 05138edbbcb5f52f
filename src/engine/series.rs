//! The proved roots of rows in another basis than powers.

use num_complex::Complex64;

use super::host::Chunk;
use super::plan::Plan;
use crate::batch::error::RowError;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{MISSING, NO_ROOT, Rows, Trimmed};
use crate::exact::basis::polynomial_of;
use crate::exact::roots::rounded_roots;

/// One thread's buffers.
#[derive(Default)]
pub struct Series {}

impl Series {
    pub fn solve(&mut self, _: &Plan, Chunk { rows, roots, outcomes }: Chunk) {
        outcomes.clear();
        for (index, places) in roots.chunks_exact_mut(rows.degree).enumerate() {
            outcomes.push(solve_exactly(rows, index, places).unwrap_or_else(|cause| {
                places.fill(NO_ROOT);
                Outcome::Invalid(cause)
            }));
        }
    }
}

fn solve_exactly(rows: Rows, index: usize, places: &mut [Complex64]) -> Result<Outcome, RowError> {
    Trimmed::new(rows, index)?;
    let roots = rounded_roots(&polynomial_of(rows, index))?;
    places.fill(MISSING);
    places[..roots.len()].copy_from_slice(&roots);
    Ok(Outcome::Rescued(Rescue::Exact))
}

//! Packs the rows that one route has declined for the next, and puts that one's results in their places.

use num_complex::Complex64;

use crate::batch::options::Order;
use crate::batch::report::Outcome;
use crate::batch::rows::Rows;

/// One thread's buffers, for results of the type `T`.
#[derive(Default)]
pub struct Declined<T> {
    /// Ascending, and each once.
    pub indexes: Vec<usize>,
    terms: Vec<Complex64>,
    results: Vec<T>,
    outcomes: Vec<Outcome>,
}

impl<T: Copy + Default> Declined<T> {
    /// If there are any, calls `next` with the packed rows, their indexes, and room for their results and outcomes.
    #[inline]
    pub fn hand_on(
        &mut self,
        rows: Rows,
        results: &mut [T],
        outcomes: &mut [Outcome],
        next: impl FnOnce(Rows, &[usize], &mut [T], &mut Vec<Outcome>),
    ) {
        if self.indexes.is_empty() {
            return;
        }
        let degree = rows.degree;
        rows.gather(&self.indexes, &mut self.terms);
        self.results.resize(self.indexes.len() * degree, T::default());
        let packed = Rows::new(&self.terms, degree, Order::Descending).in_basis(rows.basis);
        next(packed, &self.indexes, &mut self.results, &mut self.outcomes);

        let solved = self.results.chunks_exact(degree).zip(&self.outcomes);
        for (&index, (found, &outcome)) in self.indexes.iter().zip(solved) {
            results[index * degree..][..degree].copy_from_slice(found);
            outcomes[index] = outcome;
        }
    }
}

//! The steps from a row to its proved roots.

use num_complex::Complex64;

use super::corrections::{Corrections, Verdict};
use super::form::Form;
use super::iterate::{Iteration, most_sweeps};
use super::powers::Powers;
use super::row::Row;
use super::storage::Points;
use crate::batch::interrupt;
use crate::lanes::{Cx, Doubles, Isa, Wide, vectorise};
use crate::proof::arrange::AXIS_SHARE;
use crate::proof::budget::{Budget, ROUNDOFF};

/// One thread's buffers, and the row in hand.
#[derive(Default)]
pub struct AcrossRoots<F = Powers> {
    pub row: Row<F>,
    iteration: Iteration,
    corrections: Corrections,
    improved: Points,
}

impl AcrossRoots {
    /// Brings the points as near to the roots as plain f64 can. The row must have no zero at either end. Returns false
    /// if its terms are too far apart.
    pub fn propose(&mut self, isa: Isa, terms: impl ExactSizeIterator<Item = Cx<Wide>> + Clone) -> bool {
        let is_in_range = self.row.load(terms);
        if is_in_range {
            self.iterate(isa);
        }
        is_in_range
    }
}

impl<F: Form> AcrossRoots<F> {
    /// Brings the points of a row that has been loaded as near to the roots as plain f64 can.
    pub fn iterate(&mut self, isa: Isa) {
        self.iteration.run(isa, &mut self.row);
    }

    /// One or two sweeps in plain f64. Returns whether they prove the row.
    pub fn prove(&mut self, isa: Isa, budget: Budget) -> bool {
        for _ in 0..2 {
            vectorise!(isa, simd => self.corrections.compute::<_, false>(Doubles::<_, 1>::zero(simd), &self.row));
            match self.corrections.verdict(&self.row, budget) {
                Verdict::Proved => {
                    self.correct();
                    return true;
                }
                Verdict::Rough => self.correct(),
                Verdict::Unclear => break,
            }
        }
        false
    }

    /// Compensated sweeps until they prove the row, and then their number, or until they can do no more.
    pub fn polish(&mut self, isa: Isa, budget: Budget) -> Option<usize> {
        let degree = self.row.degree;
        for done in 1..=most_sweeps(degree) {
            vectorise!(isa, simd => self.corrections.compute::<_, true>(Doubles::<_, 1>::zero(simd), &self.row));
            if let Verdict::Proved = self.corrections.verdict(&self.row, budget) {
                self.correct();
                return Some(done);
            }
            vectorise!(isa, simd => {
                let like = Doubles::<_, 1>::zero(simd);
                self.corrections.improve(like, &self.row, &mut self.improved)
            });
            let mut has_moved = false;
            for i in 0..degree {
                let point = self.row.points.get(i);
                let step = self.improved.get(i);
                let correction = self.corrections.steps.get(i).l1_norm();
                let is_meaningful = correction * self.row.form.pessimism(degree) > self.corrections.errors.0[i];
                if is_meaningful && step.is_finite() {
                    self.row.points.set(i, point - step);
                    has_moved |= step.l1_norm() > 1e3 * ROUNDOFF * point.l1_norm() || done == 1;
                }
            }
            if !has_moved && self.is_beyond_proof(budget) || interrupt::is_raised() {
                break;
            }
        }
        None
    }

    fn is_beyond_proof(&self, budget: Budget) -> bool {
        matches!(self.corrections.verdict(&self.row, budget), Verdict::Unclear)
    }

    fn correct(&mut self) {
        for i in 0..self.row.degree {
            let corrected = self.row.points.get(i) - self.corrections.steps.get(i);
            self.row.points.set(i, corrected);
        }
    }

    /// The points, at the scale of the row that was given.
    pub fn points(&self) -> impl Iterator<Item = Cx<Wide>> {
        let stretch = Wide::new(1.0, self.row.stretch);
        (0..self.row.degree).map(move |i| Cx::from(self.row.points.get(i)).scale(stretch))
    }

    /// Writes the points, sorted. If they are the proved roots of a real row, that makes them exactly symmetric.
    pub fn write_roots(&self, are_symmetric: bool, roots: &mut [Complex64]) {
        let stretch = Wide::new(1.0, self.row.stretch).to_f64();
        let mut places = roots.iter_mut();
        let mut put = |root: Complex64| {
            if let Some(place) = places.next() {
                // Adding zero turns -0 into 0.
                *place = root * stretch + Complex64::ZERO;
            }
        };
        for i in 0..self.row.degree {
            let point = self.row.points.get(i);
            if !are_symmetric {
                put(point);
            } else if point.im.abs() < AXIS_SHARE * self.corrections.gaps.0[i] {
                put(point.re.into());
            } else if point.im > 0.0 {
                put(point.conj());
                put(point);
            }
        }
        roots.sort_unstable_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    }
}

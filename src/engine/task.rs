//! A request that has been checked, or a chunk of one.

use num_complex::Complex64;

use crate::batch::options::Boundary;
use crate::batch::rows::{Rows, take_front};
use crate::interval::ends::Intervals;
use crate::uncertainty::errors::Errors;

pub struct Task<'a> {
    pub rows: Rows<'a>,
    pub goal: Goal<'a>,
}

/// What is wanted of the rows, with exactly the places that it needs.
pub enum Goal<'a> {
    Roots(&'a mut [Complex64]),
    RealRoots { intervals: Intervals<'a>, roots: &'a mut [f64] },
    Discs { errors: Errors<'a>, centres: &'a mut [Complex64], radii: &'a mut [f64] },
    Counts { boundary: Boundary, counts: &'a mut [[i64; 3]] },
}

impl Task<'_> {
    /// Takes the first `count` rows away.
    pub fn take_front(&mut self, count: usize) -> Self {
        let front = 0..count;
        let rest = count..self.rows.len();
        let places = count * self.rows.degree;
        let goal = match &mut self.goal {
            Goal::Roots(roots) => Goal::Roots(take_front(roots, places)),
            Goal::RealRoots { intervals, roots } => {
                let taken = intervals.slice(front.clone());
                *intervals = intervals.slice(rest.clone());
                Goal::RealRoots { intervals: taken, roots: take_front(roots, places) }
            }
            Goal::Discs { errors, centres, radii } => {
                let taken = errors.slice(front.clone());
                *errors = errors.slice(rest.clone());
                Goal::Discs { errors: taken, centres: take_front(centres, places), radii: take_front(radii, places) }
            }
            Goal::Counts { boundary, counts } => {
                Goal::Counts { boundary: *boundary, counts: take_front(counts, count) }
            }
        };
        let rows = self.rows.slice(front);
        self.rows = self.rows.slice(rest);
        Self { rows, goal }
    }
}

//! One polynomial, scaled into range, and a point for each of its roots.

use num_complex::Complex64;

use super::powers::Powers;
use super::starts::polygon_starts;
use super::storage::{Points, Term};
use crate::lanes::{Cx, Double, Lane, Wide};

/// The variable is scaled by at most this power of two, and the largest term and those at both ends come within it of
/// 1. Lemma 2.4.
const MOST_SCALING: f64 = 800.0;

#[derive(Default)]
pub struct Row<F = Powers> {
    pub form: F,
    /// How many roots are sought. If the terms have a higher degree, the other roots are 0, and so are their points.
    pub degree: usize,
    /// Highest degree first, with the largest near 1 unless that would leave an end too small.
    pub terms: Vec<Term>,
    /// The given row's roots are this one's times 2 to this power.
    pub stretch: i64,
    pub points: Points,
    /// The logarithms of the terms' sizes, for the Newton polygon.
    pub heights: Vec<f64>,
}

impl Row {
    /// Takes a row with no zero at either end, and starts its points. Returns whether it could be scaled into range.
    pub fn load(&mut self, terms: impl ExactSizeIterator<Item = Cx<Wide>> + Clone) -> bool {
        let degree = terms.len() - 1;
        self.heights.clear();
        self.heights.extend(terms.clone().map(|term| term.modulus_below().rough_log2()));
        let stretch = ((self.heights[degree] - self.heights[0]) / degree as f64).round();
        self.heights.iter_mut().zip(0..).for_each(|(height, k)| *height -= stretch * f64::from(k));
        let top = self.heights.iter().copied().fold(f64::MIN, f64::max).floor();
        // Small end terms are kept in range by raising all terms.
        let lift = (top - self.heights[0].min(self.heights[degree]) - MOST_SCALING).ceil().max(0.0);
        if stretch.abs().max(lift) > MOST_SCALING {
            return false;
        }
        self.degree = degree;
        self.stretch = stretch as i64;
        self.terms.clear();
        self.terms.extend(terms.zip(0..).map(|(term, k)| {
            let term = term.scale(Wide::new(1.0, (lift - top) as i64 - stretch as i64 * k));
            let value = Complex64::new(term.re.to_f64(), term.im.to_f64());
            Term { value, size: Cx::<Double>::from(value).modulus_above().0 + Double::UNDERFLOW_GUARD }
        }));
        self.points.reset(degree);
        for (i, (point, exponent)) in polygon_starts(&self.heights, |k| self.terms[k].value.into()).enumerate() {
            self.points.set(i, point * Wide::new(1.0, exponent).to_f64());
        }
        true
    }
}

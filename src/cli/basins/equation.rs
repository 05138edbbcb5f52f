//! The polynomial that a map solves, with the roots of exactly what was typed.

use num_complex::Complex64;

use crate::batch::options::Options;
use crate::batch::rows::ZERO;
use crate::engine::solver::Solver;
use crate::exact::roots::rounded_roots;
use crate::expression::{parse, parse_row};

/// Rounding the coefficients shows in no picture if it moves the roots by less than this share of their least gap.
const HARMLESS_SHIFT: f64 = 1e-9;

pub struct Equation {
    /// In the variable x − `origin`, with the highest power first.
    pub row: [Complex64; 6],
    pub origin: Complex64,
    /// In x. A multiple root repeats.
    pub roots: Vec<Complex64>,
}

impl Equation {
    pub fn from_row(row: [Complex64; 6]) -> Result<Self, String> {
        let solver = Solver::new(Options::default());
        let solution = solver.and_then(|solver| solver.solve(&[row])).map_err(|error| error.to_string())?;
        if let Some((_, cause)) = solution.report.invalid_rows.first() {
            return Err(cause.to_string());
        }
        Ok(Self { row, origin: ZERO, roots: solution.roots[0].into_iter().filter(|root| root.is_finite()).collect() })
    }

    pub fn from_text(text: &str) -> Result<Self, String> {
        let rounded = Self::from_row(parse_row(text)?)?;
        let typed = parse(text)?;
        if !typed.needs_rounding() {
            return Ok(rounded);
        }
        let roots = rounded_roots(&typed.polynomial()).map_err(|cause| cause.to_string())?;
        let shift = (0..roots.len()).map(|k| least_distance(roots[k], &rounded.roots)).fold(0.0, f64::max);
        let gap = (0..roots.len()).map(|k| least_distance(roots[k], &roots[..k])).fold(f64::INFINITY, f64::min);
        Ok(if shift <= HARMLESS_SHIFT * gap { Self { roots, ..rounded } } else { Self::from_roots(roots) })
    }

    /// About their mean, rounding the coefficients moves a cluster far less than it does about zero.
    fn from_roots(roots: Vec<Complex64>) -> Self {
        let origin = mean(&roots);
        let rising = monic_with_roots(roots.iter().map(|root| root - origin));
        Self { row: std::array::from_fn(|k| rising.get(5 - k).copied().unwrap_or(ZERO)), origin, roots }
    }
}

pub fn mean(points: &[Complex64]) -> Complex64 {
    points.iter().map(|point| point / points.len() as f64).sum()
}

/// Its coefficients, from the constant term up.
pub fn monic_with_roots(roots: impl Iterator<Item = Complex64>) -> Vec<Complex64> {
    let mut terms = vec![Complex64::ONE];
    for root in roots {
        terms.insert(0, ZERO);
        for k in 0..terms.len() - 1 {
            terms[k] = terms[k] - root * terms[k + 1];
        }
    }
    terms
}

fn least_distance(point: Complex64, others: &[Complex64]) -> f64 {
    others.iter().map(|other| (other - point).norm()).fold(f64::INFINITY, f64::min)
}

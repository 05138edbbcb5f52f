//! One row as the search for its discs sees it.

use num_complex::Complex64;

use super::perturbation::Perturbation;
use crate::batch::rows::MISSING;
use crate::lanes::Wide;

/// A row, by its finite roots.
pub struct Row<'a> {
    /// The modulus of the coefficient of its highest power.
    pub lead: Wide,
    pub perturbation: Perturbation,
    pub roots: &'a [Complex64],
    /// The relative error of the roots.
    pub accuracy: f64,
    pub is_real: bool,
}

#[derive(Clone, Copy)]
pub struct Disc {
    pub centre: Complex64,
    pub radius: f64,
}

/// Stands for the roots that no finite disc is sure to hold.
pub const UNBOUNDED: Disc = Disc { centre: MISSING, radius: f64::INFINITY };

//! Calls the lens for a number of masses that is known only at run time.

use icosolve::lens::{self, Counts};
use icosolve::{Complex64, Error, Options, Report, RowError};

pub const MAX_MASSES: usize = 3;

/// Sources, and one lens for all of them or one for each.
#[derive(Clone, Copy)]
pub struct Scenes<'a> {
    pub sources: &'a [Complex64],
    /// How many masses a lens has, from 1 to [`MAX_MASSES`].
    pub count: usize,
    pub positions: &'a [Complex64],
    pub masses: &'a [f64],
}

impl Scenes<'_> {
    /// Without `images`, `magnifications` gets each source's total.
    pub fn solve(
        self,
        options: &Options,
        images: Option<&mut [Complex64]>,
        magnifications: &mut [f64],
    ) -> Result<Counts, Error> {
        match self.count {
            1 => self.solve_for::<1>(options, images, magnifications),
            2 => self.solve_for::<2>(options, images, magnifications),
            _ => self.solve_for::<MAX_MASSES>(options, images, magnifications),
        }
    }

    fn solve_for<const N: usize>(
        self,
        options: &Options,
        images: Option<&mut [Complex64]>,
        magnifications: &mut [f64],
    ) -> Result<Counts, Error> {
        let positions = self.positions.as_chunks::<N>().0;
        let masses = self.masses.as_chunks().0;
        match images {
            Some(images) => lens::images(self.sources, positions, masses, options, images, magnifications),
            None => lens::magnification(self.sources, positions, masses, options, magnifications),
        }
    }

    /// The positions and masses in front of the source with this index.
    pub fn lens(&self, index: usize) -> (&[Complex64], &[f64]) {
        let start = |length: usize| (index * self.count).min(length - self.count);
        let positions = &self.positions[start(self.positions.len())..][..self.count];
        (positions, &self.masses[start(self.masses.len())..][..self.count])
    }

    /// Makes the report say what `counts` does, with a source for a row. Each has so many `places` in the output.
    pub(crate) fn describe(&self, counts: &Counts, magnifications: &[f64], places: usize, report: &mut Report) {
        *report = Report::default();
        report.device.name = icosolve::short_path::device_name().into();
        report.rows = self.sources.len();
        report.direct = counts.direct;
        report.rescued = counts.compensated + counts.exact;
        report.invalid = counts.invalid;
        let failed = (0..self.sources.len()).filter(|&index| magnifications[index * places].is_nan());
        report.invalid_rows.extend(failed.take(counts.invalid).map(|index| (index, self.cause_of_failure(index))));
    }

    fn cause_of_failure(&self, index: usize) -> RowError {
        let (positions, masses) = self.lens(index);
        let are_points_finite = positions.iter().chain([&self.sources[index]]).all(|point| point.is_finite());
        if are_points_finite && masses.iter().all(|mass| mass.is_finite()) {
            RowError::Unproved
        } else {
            RowError::NotFinite
        }
    }
}

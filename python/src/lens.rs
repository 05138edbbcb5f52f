//! The images of a lens, for one contiguous part of the sources.

use icosolve::lens::{self, Counts};
use icosolve::{Complex64, Error, Options, RowError};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::{exception, interruptible};

/// The direct, compensated, exact and invalid sources and the rescued polynomials, and the first invalid source.
type Totals = ([usize; 5], Option<(usize, String)>);

/// Without `images`, `magnifications` gets each source's total. `positions` and `masses` hold `count` for each lens.
#[pyfunction]
pub fn lens_into(
    py: Python,
    scenes: (PyReadonlyArray1<Complex64>, PyReadonlyArray1<Complex64>, PyReadonlyArray1<f64>),
    count: usize,
    options: (f64, Option<usize>),
    mut magnifications: PyReadwriteArray1<f64>,
    mut images: Option<PyReadwriteArray1<Complex64>>,
) -> PyResult<Totals> {
    let (sources, positions, masses) = &scenes;
    let (tolerance, threads) = options;
    let options = Options::default().tolerance(tolerance).asking(interruptible::should_stop);
    let options = threads.into_iter().fold(options, Options::threads);
    let scenes = (sources.as_slice()?, positions.as_slice()?, masses.as_slice()?);
    let outputs = (images.as_mut().map(|images| images.as_slice_mut()).transpose()?, magnifications.as_slice_mut()?);
    let find = match count {
        1 => find::<1>,
        2 => find::<2>,
        _ => find::<3>,
    };
    let Counts { direct, compensated, exact, invalid, first_invalid, rescued_polynomials, .. } =
        interruptible::run(py, || find(scenes, &options, outputs))?.map_err(exception)?;
    let first_invalid = first_invalid.map(|(index, cause)| match cause {
        RowError::NotFinite => (index, "the source, a position or a mass is NaN or infinite".into()),
        other => (index, other.to_string()),
    });
    Ok(([direct, compensated, exact, invalid, rescued_polynomials], first_invalid))
}

fn find<const N: usize>(
    (sources, positions, masses): (&[Complex64], &[Complex64], &[f64]),
    options: &Options,
    (images, magnifications): (Option<&mut [Complex64]>, &mut [f64]),
) -> Result<Counts, Error> {
    let positions = positions.as_chunks::<N>().0;
    let masses = masses.as_chunks().0;
    match images {
        Some(images) => lens::images(sources, positions, masses, options, images, magnifications),
        None => lens::magnification(sources, positions, masses, options, magnifications),
    }
}

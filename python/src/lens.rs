//! The images of a lens, for one contiguous part of the sources.

use icosolve::lens::{self, Counts};
use icosolve::{Complex64, Options, RowError};
use icosolve_c::lens::{MAX_MASSES, Scenes};
use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat};

use crate::{exception, interruptible};

/// Beside so many sources the long path costs nothing, and one bad source would make it repeat them all.
const MAX_QUICK_SOURCES: usize = 1 << 15;

/// Sources, positions and masses.
pub type SceneArrays<'py> =
    (PyReadonlyArray1<'py, Complex64>, PyReadonlyArray1<'py, Complex64>, PyReadonlyArray1<'py, f64>);
/// The direct, compensated, exact and invalid sources and the rescued polynomials, and the first invalid source.
type Totals = ([usize; 5], Option<(usize, String)>);

/// The positions and masses hold `count` for each lens.
pub fn borrow<'a>((sources, positions, masses): &'a SceneArrays, count: usize) -> PyResult<Scenes<'a>> {
    Ok(Scenes { sources: sources.as_slice()?, count, positions: positions.as_slice()?, masses: masses.as_slice()? })
}

fn options_of((tolerance, threads): (f64, Option<usize>)) -> Options {
    let options = Options::default().tolerance(tolerance).asking(interruptible::should_stop);
    threads.into_iter().fold(options, Options::threads)
}

/// Without `images`, `magnifications` gets each source's total.
#[pyfunction]
pub fn lens_into(
    py: Python,
    scenes: SceneArrays,
    count: usize,
    options: (f64, Option<usize>),
    mut magnifications: PyReadwriteArray1<f64>,
    mut images: Option<PyReadwriteArray1<Complex64>>,
) -> PyResult<Totals> {
    let scenes = borrow(&scenes, count)?;
    let options = options_of(options);
    let images = images.as_mut().map(|images| images.as_slice_mut()).transpose()?;
    let magnifications = magnifications.as_slice_mut()?;
    let Counts { direct, compensated, exact, invalid, first_invalid, rescued_polynomials, .. } =
        interruptible::run(py, || scenes.solve(&options, images, magnifications))?.map_err(exception)?;
    let first_invalid = first_invalid.map(|(index, cause)| match cause {
        RowError::NotFinite => (index, "the source, a position or a mass is NaN or infinite".into()),
        other => (index, other.to_string()),
    });
    Ok(([direct, compensated, exact, invalid, rescued_polynomials], first_invalid))
}

/// The totals behind one lens, or `None` if the call is anything but small, plain and good. The long path then says
/// what is wrong.
#[pyfunction]
pub fn lens_totals<'py>(
    sources: &Bound<'py, PyAny>,
    positions: &Bound<'py, PyAny>,
    masses: &Bound<'py, PyAny>,
    options: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyArrayDyn<f64>>>> {
    let py = sources.py();
    let (Some((sources, shape)), Some((positions, masses)), Ok(options)) =
        (plain_sources(sources), plain_lens(positions, masses), options.extract())
    else {
        return Ok(None);
    };
    let scenes = Scenes { sources: &sources, count: masses.len(), positions: &positions, masses: &masses };
    let options = options_of(options);
    let totals = PyArrayDyn::zeros(py, shape, false);
    let mut places = totals.try_readwrite()?;
    let places = places.as_slice_mut()?;
    let counts = interruptible::run(py, || scenes.solve(&options, None, places))?;
    Ok(counts.is_ok_and(|counts| counts.invalid == 0).then(|| totals.clone()))
}

/// The sources and their shape.
fn plain_sources(sources: &Bound<PyAny>) -> Option<(Vec<Complex64>, Vec<usize>)> {
    if let Ok(source) = sources.cast::<PyComplex>() {
        return Some((vec![Complex64::new(source.real(), source.imag())], Vec::new()));
    }
    if sources.is_instance_of::<PyFloat>() {
        return Some((vec![sources.extract::<f64>().ok()?.into()], Vec::new()));
    }
    let array = sources.cast_exact::<PyArrayDyn<Complex64>>().ok()?;
    let is_plain = array.is_c_contiguous() && array.len() <= MAX_QUICK_SOURCES;
    is_plain.then(|| Some((array.to_vec().ok()?, array.shape().to_vec())))?
}

fn plain_lens(positions: &Bound<PyAny>, masses: &Bound<PyAny>) -> Option<(Vec<Complex64>, Vec<f64>)> {
    let positions = positions.cast_exact::<PyArray1<Complex64>>().ok()?;
    let masses = masses.cast_exact::<PyArray1<f64>>().ok()?;
    let is_plain = positions.len() == masses.len() && (1..=MAX_MASSES).contains(&masses.len());
    is_plain.then(|| Some((positions.to_vec().ok()?, masses.to_vec().ok()?)))?
}

#[pyfunction]
pub fn lens_binary(
    py: Python<'_>,
    separation: f64,
    mass_ratio: f64,
) -> (Bound<'_, PyArray1<Complex64>>, Bound<'_, PyArray1<f64>>) {
    let (positions, masses) = lens::binary(separation, mass_ratio);
    (PyArray1::from_slice(py, &positions), PyArray1::from_slice(py, &masses))
}

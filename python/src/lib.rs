//! The compiled half of the Python package. It takes contiguous arrays that the Python half prepares.

mod compiled;
mod interruptible;
mod lens;
mod one_row;
mod solvers;

use std::ops::RangeInclusive;

use icosolve::{Coefficient, Complex64, Error, Follower, Report};
use numpy::{PyArrayDyn, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use solvers::Settings;

pyo3::create_exception!(icosolve, NoAdapterError, PyRuntimeError, "A GPU was demanded and none could be opened.");

fn exception(error: Error) -> PyErr {
    match error {
        Error::NoAdapter(cause) => NoAdapterError::new_err(format!("{cause}; to do without one, use device=\"cpu\"")),
        other => PyValueError::new_err(other.to_string()),
    }
}

enum Array<'a, 'py> {
    Real(&'a Bound<'py, PyArrayDyn<f64>>),
    Complex(&'a Bound<'py, PyArrayDyn<Complex64>>),
}

impl<'a, 'py> Array<'a, 'py> {
    /// A derived conversion would build an exception for each variant that it passes, which is slow.
    fn of(array: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        Ok(array.cast().map(Self::Real).or_else(|_| array.cast().map(Self::Complex))?)
    }
}

/// How the rows were solved.
#[pyclass(frozen, get_all, module = "icosolve._native")]
struct Totals {
    direct: usize,
    interval: usize,
    rescued: usize,
    invalid: usize,
    proved_on_device: usize,
    first_invalid: Option<(usize, String)>,
    method: &'static str,
    device: String,
    device_fault: Option<String>,
}

impl From<Report> for Totals {
    fn from(
        Report {
            direct, interval, rescued, invalid, proved_on_device, invalid_rows, method, device, device_fault, ..
        }: Report,
    ) -> Self {
        let first_invalid = invalid_rows.first().map(|(index, cause)| (*index, cause.to_string()));
        Self {
            direct,
            interval,
            rescued,
            invalid,
            proved_on_device,
            first_invalid,
            method,
            device: device.to_string(),
            device_fault,
        }
    }
}

/// The lower and the upper end of each row's interval.
type Ends<'py> = [PyReadonlyArray1<'py, f64>; 2];

/// Fills `roots`: with the real roots if it holds floats, otherwise with all of them. `ends` overrides `between`.
#[pyfunction]
#[pyo3(signature = (coefficients, roots, settings, degree = 5, between = None, ends = None))]
fn solve_into(
    coefficients: &Bound<PyAny>,
    roots: &Bound<PyAny>,
    settings: Settings,
    degree: usize,
    between: Option<(f64, f64)>,
    ends: Option<Ends>,
) -> PyResult<Totals> {
    let py = roots.py();
    let roots = Array::of(roots)?;
    let ends = ends.as_ref().map(|[lows, highs]| PyResult::Ok([lows.as_slice()?, highs.as_slice()?])).transpose()?;
    let (low, high) = between.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
    let batch = Batch { degree, between: low..=high, ends, settings };
    match Array::of(coefficients)? {
        Array::Real(values) => batch.solve(py, values.try_readonly()?.as_slice()?, roots),
        Array::Complex(values) => batch.solve(py, values.try_readonly()?.as_slice()?, roots),
    }
}

struct Batch<'a> {
    degree: usize,
    between: RangeInclusive<f64>,
    ends: Option<[&'a [f64]; 2]>,
    settings: Settings,
}

impl Batch<'_> {
    fn solve<T: Coefficient>(self, py: Python, rows: &[T], roots: Array) -> PyResult<Totals> {
        let Self { degree, between, ends, settings } = self;
        let solver = settings.solver(py).map_err(exception)?;
        let report = match roots {
            Array::Complex(roots) => {
                let mut roots = roots.try_readwrite()?;
                let roots = roots.as_slice_mut()?;
                interruptible::run(py, || solver.solve_degree(degree, rows, roots))
            }
            Array::Real(roots) => {
                let mut roots = roots.try_readwrite()?;
                let roots = roots.as_slice_mut()?;
                let mut report = Report::default();
                interruptible::run(py, || match ends {
                    Some([lows, highs]) => {
                        solver.real_roots_of_rows(degree, rows, lows, highs, roots, &mut report).map(|()| report)
                    }
                    None => solver.real_roots_of_degree(degree, rows, between, roots),
                })
            }
        };
        let report = report?.map_err(exception)?;
        if report.device_fault.is_some() {
            settings.forget_solver();
        }
        Ok(report.into())
    }
}

/// Fills `centres` and `radii`.
#[pyfunction]
fn enclose_into(
    coefficients: &Bound<PyAny>,
    mut centres: PyReadwriteArray1<Complex64>,
    mut radii: PyReadwriteArray1<f64>,
    settings: Settings,
    degree: usize,
    rtol: f64,
    atol: PyReadonlyArray1<f64>,
) -> PyResult<Totals> {
    let py = coefficients.py();
    let atol = atol.as_slice()?;
    let centres = centres.as_slice_mut()?;
    let radii = radii.as_slice_mut()?;
    let solver = settings.solver(py).map_err(exception)?;
    macro_rules! enclose {
        ($values:expr) => {{
            let rows = $values.try_readonly()?;
            let rows = rows.as_slice()?;
            interruptible::run(py, || solver.enclose(degree, rows, rtol, atol, centres, radii))
        }};
    }
    let report = match Array::of(coefficients)? {
        Array::Real(values) => enclose!(values),
        Array::Complex(values) => enclose!(values),
    };
    Ok(report?.map_err(exception)?.into())
}

/// Orders the roots of an array of shape (..., steps, sweeps, degree) along its steps.
#[pyfunction]
fn follow(py: Python, roots: &Bound<PyAny>, shape: [usize; 3]) -> PyResult<()> {
    match Array::of(roots)? {
        Array::Real(roots) => follow_sweeps(py, roots.try_readwrite()?.as_slice_mut()?, shape),
        Array::Complex(roots) => follow_sweeps(py, roots.try_readwrite()?.as_slice_mut()?, shape),
    }
}

fn follow_sweeps<T: Copy + Send + Into<Complex64>>(
    py: Python,
    roots: &mut [T],
    [steps, sweeps, degree]: [usize; 3],
) -> PyResult<()> {
    interruptible::run(py, || {
        for group in roots.chunks_mut((steps * sweeps * degree).max(1)) {
            for sweep in 0..sweeps {
                let mut follower = Follower::default();
                for (step, row) in group.chunks_mut(degree).skip(sweep).step_by(sweeps).enumerate() {
                    if step % 100_000usize.div_ceil(degree * degree) == 0 && interruptible::should_stop() {
                        return;
                    }
                    follower.follow(row);
                }
            }
        }
    })
}

#[pyfunction]
fn shader(degree: usize) -> PyResult<String> {
    icosolve::shader(degree).map_err(exception)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        NoAdapterError, Totals, compiled::c_functions, compiled::last_cause, enclose_into, follow, lens::lens_into,
        one_row::roots_of_any_size, one_row::solve_one, shader, solve_into,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

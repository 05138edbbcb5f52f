//! The compiled half of the Python package. It takes flat, contiguous arrays that the Python half prepares.

mod interruptible;

use std::sync::Arc;

use icosolve::{Coefficient, Complex64, Error, Options, Report, Solver};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(icosolve, NoAdapterError, PyRuntimeError, "A GPU was demanded and none could be opened.");

fn exception(error: Error) -> PyErr {
    match error {
        Error::NoAdapter(cause) => NoAdapterError::new_err(cause.replace("the device cpu", "device=\"cpu\"")),
        other => PyValueError::new_err(other.to_string()),
    }
}

#[derive(FromPyObject)]
struct Settings {
    method: String,
    device: String,
    order: String,
    tolerance: f64,
    threads: Option<usize>,
    between: Option<(f64, f64)>,
}

impl Settings {
    fn options(&self) -> Result<Options, Error> {
        let options = Options::default()
            .method(self.method.parse()?)
            .device(self.device.parse()?)
            .order(self.order.parse()?)
            .tolerance(self.tolerance);
        Ok(self.threads.into_iter().fold(options, Options::threads))
    }
}

#[derive(FromPyObject)]
enum Input<'py> {
    Real(PyReadonlyArray1<'py, f64>),
    Complex(PyReadonlyArray1<'py, Complex64>),
}

#[derive(FromPyObject)]
enum Output<'py> {
    Real(PyReadwriteArray1<'py, f64>),
    All(PyReadwriteArray1<'py, Complex64>),
}

/// How the rows were solved.
#[pyclass(frozen, get_all, module = "icosolve._native")]
struct Totals {
    direct: usize,
    rescued: usize,
    invalid: usize,
    first_invalid: Option<(usize, String)>,
    device: String,
    device_fault: Option<String>,
}

impl From<Report> for Totals {
    fn from(Report { direct, rescued, invalid, invalid_rows, device, device_fault, .. }: Report) -> Self {
        let first_invalid = invalid_rows.first().map(|(index, cause)| (*index, cause.to_string()));
        Self { direct, rescued, invalid, first_invalid, device: device.to_string(), device_fault }
    }
}

/// Fills `roots`: with the real roots if it holds floats, otherwise with all of them.
#[pyfunction]
fn solve_into(py: Python, coefficients: Input, roots: Output, settings: Settings) -> PyResult<Totals> {
    match coefficients {
        Input::Real(values) => solve_rows(py, values.as_slice()?.as_chunks().0, roots, &settings),
        Input::Complex(values) => solve_rows(py, values.as_slice()?.as_chunks().0, roots, &settings),
    }
}

fn solve_rows<T: Coefficient>(py: Python, rows: &[[T; 6]], roots: Output, settings: &Settings) -> PyResult<Totals> {
    let interrupt = Arc::default();
    let options = settings.options().map_err(exception)?.interrupt(Arc::clone(&interrupt));
    let report = match roots {
        Output::All(mut roots) => {
            let roots = roots.as_slice_mut()?.as_chunks_mut().0;
            interruptible::run(py, rows.len(), &interrupt, || Solver::new(options)?.solve_into(rows, roots))
        }
        Output::Real(mut roots) => {
            let roots = roots.as_slice_mut()?.as_chunks_mut().0;
            let (low, high) = settings.between.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
            let job = || Solver::new(options)?.real_roots_into(rows, low..=high, roots);
            interruptible::run(py, rows.len(), &interrupt, job)
        }
    };
    Ok(report?.map_err(exception)?.into())
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{NoAdapterError, Totals, solve_into};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

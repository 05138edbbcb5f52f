//! Turns Python's arrays into a request, and runs it.

use icosolve::{Boundary, Complex64, Error, Report, Request, Solver, Wanted};
use numpy::{PyArrayMethods, PyReadonlyArray1, PyReadwriteArrayDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyTuple};

use crate::solvers::Settings;
use crate::totals::Totals;
use crate::{Array, exception, interruptible};

/// Fills the outputs in `arguments`, which are the fields of the variant of [`Wanted`] that `kind` names.
#[pyfunction]
pub fn solve_into(
    coefficients: &Bound<PyAny>,
    degree: usize,
    settings: Settings,
    kind: &str,
    arguments: &Bound<PyTuple>,
) -> PyResult<Totals> {
    let py = coefficients.py();
    let solver = settings.solver(py).map_err(exception)?;
    let mut borrowed = Borrowed::new(kind, arguments)?;
    let wanted = borrowed.wanted()?;
    let outcome = match Array::of(coefficients)? {
        Array::Real(rows) => run(py, &solver, Request::new(degree, rows.try_readonly()?.as_slice()?, wanted))?,
        Array::Complex(rows) => run(py, &solver, Request::new(degree, rows.try_readonly()?.as_slice()?, wanted))?,
    };
    let report = outcome.map_err(exception)?;
    if report.device_fault.is_some() {
        settings.forget_solver();
    }
    Ok(Totals(report))
}

/// Runs a request without the GIL. The outer error is what a signal handler raised.
pub fn run(py: Python, solver: &Solver, request: Request) -> PyResult<Result<Report, Error>> {
    interruptible::run(py, || {
        let mut report = Report::default();
        solver.run(request, &mut report)?;
        Ok(report)
    })
}

/// Keeps NumPy's arrays borrowed while a [`Wanted`] points into them.
enum Borrowed<'py> {
    Roots(PyReadwriteArrayDyn<'py, Complex64>),
    RealRoots {
        ends: Ends<'py>,
        roots: PyReadwriteArrayDyn<'py, f64>,
    },
    Discs {
        rtol: f64,
        atol: PyReadonlyArray1<'py, f64>,
        centres: PyReadwriteArrayDyn<'py, Complex64>,
        radii: PyReadwriteArrayDyn<'py, f64>,
    },
    Counts {
        boundary: Boundary,
        counts: PyReadwriteArrayDyn<'py, i64>,
    },
}

impl<'py> Borrowed<'py> {
    fn new(kind: &str, arguments: &Bound<'py, PyTuple>) -> PyResult<Self> {
        match kind {
            "roots" => Ok(Self::Roots(arguments.get_item(0)?.extract()?)),
            "real_roots" => {
                let (lows, highs, roots) = arguments.extract()?;
                Ok(Self::RealRoots { ends: Ends::new(lows, highs)?, roots })
            }
            "discs" => {
                let (rtol, atol, centres, radii) = arguments.extract()?;
                Ok(Self::Discs { rtol, atol, centres, radii })
            }
            "counts" => {
                let (boundary, counts): (String, _) = arguments.extract()?;
                Ok(Self::Counts { boundary: boundary.parse().map_err(exception)?, counts })
            }
            _ => Err(PyValueError::new_err(format!("unknown kind of output '{kind}'"))),
        }
    }

    fn wanted(&mut self) -> PyResult<Wanted<'_>> {
        Ok(match self {
            Self::Roots(roots) => Wanted::Roots(roots.as_slice_mut()?),
            Self::RealRoots { ends, roots } => {
                let (lows, highs) = ends.as_slices()?;
                Wanted::RealRoots { lows, highs, roots: roots.as_slice_mut()? }
            }
            Self::Discs { rtol, atol, centres, radii } => Wanted::Discs {
                rtol: *rtol,
                atol: atol.as_slice()?,
                centres: centres.as_slice_mut()?,
                radii: radii.as_slice_mut()?,
            },
            Self::Counts { boundary, counts } => {
                Wanted::Counts { boundary: *boundary, counts: counts.as_slice_mut()?.as_chunks_mut().0 }
            }
        })
    }
}

/// One interval for all rows, or one for each.
enum Ends<'py> {
    Shared { low: f64, high: f64 },
    Each { lows: PyReadonlyArray1<'py, f64>, highs: PyReadonlyArray1<'py, f64> },
}

impl<'py> Ends<'py> {
    /// An empty interval that all rows share is a mistake in the call, and not in a row.
    fn new(lows: Bound<'py, PyAny>, highs: Bound<'py, PyAny>) -> PyResult<Self> {
        if !lows.is_instance_of::<PyFloat>() {
            return Ok(Self::Each { lows: lows.extract()?, highs: highs.extract()? });
        }
        let low: f64 = lows.extract()?;
        let high: f64 = highs.extract()?;
        if low <= high {
            return Ok(Self::Shared { low, high });
        }
        let fix = if low > high { "give the lower end first" } else { "for an open end, use inf and not NaN" };
        Err(PyValueError::new_err(format!("the interval from {low} to {high} is empty; {fix}")))
    }

    fn as_slices(&self) -> PyResult<(&[f64], &[f64])> {
        Ok(match self {
            Self::Shared { low, high } => (std::slice::from_ref(low), std::slice::from_ref(high)),
            Self::Each { lows, highs } => (lows.as_slice()?, highs.as_slice()?),
        })
    }
}

//! The short path for one polynomial with the default options.

use icosolve::{Coefficient, Complex64, Error, Options, Report, Request, RowError, Solver, Wanted};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyInt, PyList, PyTuple};

use crate::{exception, interruptible, request};

/// Above it, a row can take long enough to release the GIL for.
const MAX_QUICK_DEGREE: usize = 20;

type Roots<'py> = Bound<'py, PyArray1<Complex64>>;

/// The roots, or `None` if the row is anything but plain and good. The long path then says what is wrong.
#[pyfunction]
pub fn solve_one<'py>(row: &Bound<'py, PyAny>) -> PyResult<Option<Roots<'py>>> {
    solve_any(row).transpose()
}

/// The roots of a finite row without leading zeros. Those outside the normal range are rounded like any number.
#[pyfunction]
pub fn roots_of_any_size<'py>(row: PyReadonlyArray1<'py, Complex64>) -> PyResult<Roots<'py>> {
    let py = row.py();
    let terms = row.as_slice()?;
    let mut roots = vec![Complex64::ZERO; terms.len() - 1];
    let report = solve_interruptibly(py, terms, &mut roots)?.map_err(exception)?;
    let roots = match report.invalid_rows[..] {
        [] => roots,
        [(_, RowError::OutOfRange)] => {
            let rounded = interruptible::run(py, || icosolve::roots_of_any_size(terms, interruptible::should_stop))?;
            rounded.map_err(|cause| exception(cause.into()))?
        }
        [(_, cause), ..] => return Err(exception(cause.into())),
    };
    Ok(PyArray1::from_vec(py, roots))
}

/// The outer error is what a signal handler raised.
fn solve_interruptibly<T: Coefficient>(
    py: Python,
    row: &[T],
    roots: &mut [Complex64],
) -> PyResult<Result<Report, Error>> {
    match Solver::new(Options::default().asking(interruptible::should_stop)) {
        Ok(solver) => request::run(py, &solver, Request::new(roots.len(), row, Wanted::Roots(roots))),
        Err(error) => Ok(Err(error)),
    }
}

fn solve_any<'py>(row: &Bound<'py, PyAny>) -> Option<PyResult<Roots<'py>>> {
    if let Ok(list) = row.cast_exact::<PyList>() {
        solve(row.py(), &numbers(list.iter())?)
    } else if let Ok(tuple) = row.cast_exact::<PyTuple>() {
        solve(row.py(), &numbers(tuple.iter())?)
    } else if let Ok(array) = row.cast_exact::<PyArray1<f64>>() {
        solve(row.py(), &array.to_vec().ok()?)
    } else {
        solve(row.py(), &row.cast_exact::<PyArray1<Complex64>>().ok()?.to_vec().ok()?)
    }
}

fn numbers<'py>(items: impl Iterator<Item = Bound<'py, PyAny>>) -> Option<Vec<Complex64>> {
    let number = |item: Bound<PyAny>| match item.cast_exact::<PyComplex>() {
        Ok(complex) => Some(Complex64::new(complex.real(), complex.imag())),
        _ if item.is_instance_of::<PyFloat>() || item.is_instance_of::<PyInt>() => {
            item.extract::<f64>().ok().map(Into::into)
        }
        _ => None,
    };
    items.map(number).collect()
}

/// Only the long path pads a lower degree.
fn solve<'py, T: Coefficient>(py: Python<'py>, row: &[T]) -> Option<PyResult<Roots<'py>>> {
    let degree = row.len().checked_sub(1).filter(|&degree| degree > 0)?;
    if degree <= MAX_QUICK_DEGREE {
        let roots = icosolve::roots(row).ok().filter(|roots| roots.len() == degree)?;
        return Some(Ok(PyArray1::from_slice(py, &roots)));
    }
    let mut roots = vec![Complex64::ZERO; degree];
    match solve_interruptibly(py, row, &mut roots) {
        Ok(report) => (report.is_ok() && roots[degree - 1].is_finite()).then(|| Ok(PyArray1::from_vec(py, roots))),
        Err(raised) => Some(Err(raised)),
    }
}

//! The short path for one polynomial with the default options.

use std::sync::LazyLock;

use icosolve::{Coefficient, Complex64, Options, Solver};
use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyInt, PyList, PyTuple};

/// Kept, so that its buffers are.
static SOLVER: LazyLock<Option<Solver>> = LazyLock::new(|| Solver::new(Options::default().threads(1)).ok());

type Roots<'py> = Bound<'py, PyArray1<Complex64>>;

/// The roots, or `None` if the row is anything but plain and good. The long path then says what is wrong.
#[pyfunction]
pub fn solve_one<'py>(row: &Bound<'py, PyAny>) -> Option<Roots<'py>> {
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

fn solve<'py, T: Coefficient>(py: Python<'py>, row: &[T]) -> Option<Roots<'py>> {
    let (degree, mut roots) = (row.len().checked_sub(1)?, [Complex64::ZERO; 20]);
    let report = SOLVER.as_ref()?.solve_degree(degree, row, roots.get_mut(..degree)?).ok()?;
    (report.invalid == 0).then(|| PyArray1::from_slice(py, &roots[..degree]))
}

//! The compiled half of the Python package. It takes contiguous arrays that the Python half prepares.

mod compiled;
mod interruptible;
mod inverse_offsets;
mod lens;
mod one_row;
mod radicals;
mod request;
mod solvers;
mod totals;

use std::ffi::OsString;
use std::io::Write;

use icosolve::{Complex64, Error, Follower};
use numpy::{PyArrayDyn, PyArrayMethods};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(icosolve, NoAdapterError, PyRuntimeError, "A GPU was demanded and none could be opened.");

fn exception(error: Error) -> PyErr {
    match error {
        Error::NoAdapter(cause) => {
            NoAdapterError::new_err(format!("{cause}; to do without one, name no adapter and use device=\"cpu\""))
        }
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

/// Runs the command line, and gives its exit code. It is for a process that does nothing else.
#[pyfunction]
fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
    let code = py.detach(|| icosolve::cli::run_with(&arguments));
    // A Rust program does this as it ends, but a library is never told.
    let _ = std::io::stdout().flush();
    code
}

/// The name and kind of each adapter.
#[pyfunction]
fn adapters(py: Python) -> Vec<(String, String)> {
    py.detach(icosolve::adapters).iter().map(totals::name_and_kind).collect()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        NoAdapterError, adapters, compiled::c_functions, compiled::last_cause, follow,
        inverse_offsets::inverse_offsets_into, lens::lens_binary, lens::lens_into, lens::lens_totals,
        one_row::roots_of_any_size, one_row::solve_one, radicals::radicals, request::solve_into, run_command, shader,
        totals::Totals,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

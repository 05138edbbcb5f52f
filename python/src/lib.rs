//! The compiled half of the Python package. It takes flat, contiguous arrays that the Python half prepares.

mod interruptible;
mod one_row;

use icosolve::{Coefficient, Complex64, Error, Follower, Options, Report, Solver};
use numpy::{PyArray1, PyArrayMethods};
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
    method: Option<String>,
    device: String,
    order: String,
    tolerance: f64,
    threads: Option<usize>,
    between: Option<(f64, f64)>,
    offload: Option<String>,
}

impl Settings {
    fn options(&self) -> Result<Options, Error> {
        let options =
            Options::default().device(self.device.parse()?).order(self.order.parse()?).tolerance(self.tolerance);
        let method = self.method.as_deref().map(str::parse).transpose()?;
        let options = method.into_iter().fold(options, Options::method);
        let offload = self.offload.as_deref().map(str::parse).transpose()?;
        let options = offload.into_iter().fold(options, Options::offload);
        Ok(self.threads.into_iter().fold(options, Options::threads))
    }
}

enum Array<'a, 'py> {
    Real(&'a Bound<'py, PyArray1<f64>>),
    Complex(&'a Bound<'py, PyArray1<Complex64>>),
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

/// Fills `roots`: with the real roots if it holds floats, otherwise with all of them.
#[pyfunction]
#[pyo3(signature = (coefficients, roots, settings, degree = 5))]
fn solve_into(
    py: Python,
    coefficients: &Bound<PyAny>,
    roots: &Bound<PyAny>,
    settings: Settings,
    degree: usize,
) -> PyResult<Totals> {
    let roots = Array::of(roots)?;
    match Array::of(coefficients)? {
        Array::Real(values) => solve_rows(py, degree, values.try_readonly()?.as_slice()?, roots, &settings),
        Array::Complex(values) => solve_rows(py, degree, values.try_readonly()?.as_slice()?, roots, &settings),
    }
}

fn solve_rows<T: Coefficient>(
    py: Python,
    degree: usize,
    rows: &[T],
    roots: Array,
    settings: &Settings,
) -> PyResult<Totals> {
    let options = settings.options().map_err(exception)?.asking(interruptible::should_stop);
    let report = match roots {
        Array::Complex(roots) => {
            let mut roots = roots.try_readwrite()?;
            let roots = roots.as_slice_mut()?;
            interruptible::run(py, || Solver::new(options)?.solve_degree(degree, rows, roots))
        }
        Array::Real(roots) => {
            let mut roots = roots.try_readwrite()?;
            let roots = roots.as_slice_mut()?;
            let (low, high) = settings.between.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
            let job = || Solver::new(options)?.real_roots_of_degree(degree, rows, low..=high, roots);
            interruptible::run(py, job)
        }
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
                    if step % 4096 == 0 && interruptible::should_stop() {
                        return;
                    }
                    follower.follow(row);
                }
            }
        }
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{NoAdapterError, Totals, follow, one_row::solve_one, solve_into};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

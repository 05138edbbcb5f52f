//! Shows a [`Report`] to Python. Most calls ask for little of it, so each part is converted on demand.

use icosolve::{DeviceInfo, Report, Rescue};
use numpy::PyArray1;
use pyo3::prelude::*;

/// How the rows were solved.
#[pyclass(frozen, module = "icosolve._native")]
pub struct Totals(pub Report);

#[pymethods]
impl Totals {
    #[getter]
    fn rows(&self) -> usize {
        self.0.rows
    }

    #[getter]
    fn direct(&self) -> usize {
        self.0.direct
    }

    #[getter]
    fn interval(&self) -> usize {
        self.0.interval
    }

    #[getter]
    fn rescued(&self) -> usize {
        self.0.rescued
    }

    #[getter]
    fn invalid(&self) -> usize {
        self.0.invalid
    }

    #[getter]
    fn proved_on_device(&self) -> usize {
        self.0.proved_on_device
    }

    #[getter]
    fn first_invalid(&self) -> Option<(usize, String)> {
        self.0.invalid_rows.first().map(|(index, cause)| (*index, cause.to_string()))
    }

    #[getter]
    fn method(&self) -> &'static str {
        self.0.method
    }

    /// The device in words, for the log.
    #[getter]
    fn device(&self) -> String {
        self.0.device.to_string()
    }

    #[getter]
    fn device_fault(&self) -> Option<&str> {
        self.0.device_fault.as_deref()
    }

    fn device_info(&self) -> (String, String) {
        name_and_kind(&self.0.device)
    }

    fn rescued_by(&self) -> Vec<(String, usize)> {
        Rescue::ALL.iter().map(|&rescue| (rescue.to_string(), self.0.rescued_by(rescue))).collect()
    }

    fn status<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u8>> {
        let mut codes = vec![0; self.0.rows];
        for &(index, cause) in &self.0.invalid_rows {
            codes[index] = cause.code();
        }
        PyArray1::from_vec(py, codes)
    }
}

pub fn name_and_kind(device: &DeviceInfo) -> (String, String) {
    (device.name.clone(), device.kind.to_string())
}

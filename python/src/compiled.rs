//! The C interface, for code that Numba compiles.

use icosolve::{Options, Order, Solver};
use pyo3::prelude::*;

/// `icosolve_open` without text, which compiled code cannot easily make. Null if an option is out of range.
extern "C" fn open(tolerance: f64, threads: usize, is_ascending: bool) -> Option<Box<Solver>> {
    let order = if is_ascending { Order::Ascending } else { Order::Descending };
    icosolve_c::open(Options::default().tolerance(tolerance).threads(threads).order(order))
}

/// Why this thread's last call from compiled code failed.
#[pyfunction]
pub fn last_cause() -> Option<String> {
    icosolve_c::last_cause()
}

/// The address of each function.
#[pyfunction]
pub fn c_functions() -> [(&'static str, usize); 4] {
    [
        ("open", open as *const ()),
        ("close", icosolve_c::icosolve_close as *const ()),
        ("solve", icosolve_c::icosolve_solve_with as *const ()),
        ("real_roots", icosolve_c::icosolve_real_roots_with as *const ()),
    ]
    .map(|(name, function)| (name, function.expose_provenance()))
}

//! The C interface, for code that Numba compiles.

use icosolve::{Basis, Options, Order, Solver};
use pyo3::prelude::*;

/// `icosolve_open` without text, which compiled code cannot easily make. Null if an option is out of range.
///
/// `layout` is twice the basis's number, plus 1 if ascending. Numba caches calls of this, so its arguments must stay.
extern "C" fn open(tolerance: f64, threads: usize, layout: u8) -> Option<Box<Solver>> {
    let basis = match layout / 2 {
        0 => Basis::Power,
        1 => Basis::Bernstein,
        2 => Basis::Chebyshev,
        _ => Basis::Legendre,
    };
    let order = if layout % 2 == 1 { Order::Ascending } else { Order::Descending };
    icosolve_c::open(Options::default().tolerance(tolerance).threads(threads).basis(basis).order(order))
}

/// Why this thread's last call from compiled code failed.
#[pyfunction]
pub fn last_cause() -> Option<String> {
    icosolve_c::last_cause()
}

/// The address of each function.
#[pyfunction]
pub fn c_functions() -> [(&'static str, usize); 7] {
    [
        ("open", open as *const ()),
        ("close", icosolve_c::icosolve_close as *const ()),
        ("solve", icosolve_c::icosolve_solve_with as *const ()),
        ("real_roots", icosolve_c::icosolve_real_roots_with as *const ()),
        ("count", icosolve_c::icosolve_count as *const ()),
        ("lens_magnification", icosolve_c::icosolve_lens_magnification as *const ()),
        ("lens_images", icosolve_c::icosolve_lens_images as *const ()),
    ]
    .map(|(name, function)| (name, function.expose_provenance()))
}

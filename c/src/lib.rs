//! The C interface, which `icosolve.h` documents. All its `unsafe` code is in this file.
//!
//! Each function is safe if every pointer is null or points to as much memory as the header says, which no other
//! thread writes meanwhile, and if a solver came from `icosolve_open` and is not yet closed.
#![allow(clippy::missing_safety_doc)]

mod call;
mod options;

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::ptr::null;
use std::slice;
use std::sync::OnceLock;

pub use call::last_cause;
use call::{ERROR_INTERVAL, ERROR_POINTER, ERROR_SIZE, Failure};
use icosolve::{Coefficient, Complex64, Options, Report, Solver};

const REAL: usize = 1;
const COMPLEX: usize = 2;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_solve(
    degree: usize,
    rows: usize,
    coefficients: *const f64,
    roots: *mut f64,
) -> isize {
    // SAFETY: the caller's promise is passed on, here and below.
    unsafe { icosolve_solve_with(null(), degree, rows, REAL, coefficients, roots) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_solve_complex(
    degree: usize,
    rows: usize,
    coefficients: *const f64,
    roots: *mut f64,
) -> isize {
    unsafe { icosolve_solve_with(null(), degree, rows, COMPLEX, coefficients, roots) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_real_roots(
    degree: usize,
    rows: usize,
    coefficients: *const f64,
    low: f64,
    high: f64,
    roots: *mut f64,
) -> isize {
    if low <= high {
        return unsafe { icosolve_real_roots_with(null(), degree, rows, REAL, coefficients, 1, &low, &high, roots) };
    }
    let fix = "give the lower end first, and for an open end INFINITY and not NaN";
    call::run(|_| Err(Failure(ERROR_INTERVAL, format!("the interval from {low} to {high} is empty; {fix}"))))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_open(options: *const c_char, solver: *mut *mut Solver) -> isize {
    call::run(|report| {
        *report = Report::default();
        extent("solver", solver, 1)?;
        // SAFETY: the pointer was just checked.
        unsafe { solver.write(std::ptr::null_mut()) };
        let text = if options.is_null() { c"" } else { unsafe { CStr::from_ptr(options) } };
        let opened = Solver::new(options::parse(&text.to_string_lossy())?)?;
        unsafe { solver.write(Box::into_raw(Box::new(opened))) };
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_close(solver: *mut Solver) {
    if !solver.is_null() {
        // SAFETY: `icosolve_open` made this box. A failed driver may panic as its buffers go.
        let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| drop(unsafe { Box::from_raw(solver) })));
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_solve_with(
    solver: *const Solver,
    degree: usize,
    rows: usize,
    parts: usize,
    coefficients: *const f64,
    roots: *mut f64,
) -> isize {
    let batch = Batch { solver, degree, rows, coefficients };
    call::run(|report| match parts {
        REAL => unsafe { batch.solve::<f64>(roots, report) },
        COMPLEX => unsafe { batch.solve::<Complex64>(roots, report) },
        _ => Err(wrong_parts(parts)),
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_real_roots_with(
    solver: *const Solver,
    degree: usize,
    rows: usize,
    parts: usize,
    coefficients: *const f64,
    intervals: usize,
    lows: *const f64,
    highs: *const f64,
    roots: *mut f64,
) -> isize {
    let batch = Batch { solver, degree, rows, coefficients };
    call::run(|report| match parts {
        _ if intervals != 1 && intervals != rows => {
            Err(Failure(ERROR_SIZE, format!("intervals is {intervals}; it must be 1, or the number of rows, {rows}")))
        }
        REAL => unsafe { batch.real_roots::<f64>(intervals, lows, highs, roots, report) },
        COMPLEX => unsafe { batch.real_roots::<Complex64>(intervals, lows, highs, roots, report) },
        _ => Err(wrong_parts(parts)),
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_enclose(
    solver: *const Solver,
    degree: usize,
    rows: usize,
    parts: usize,
    coefficients: *const f64,
    rtol: f64,
    atols: usize,
    atol: *const f64,
    centres: *mut f64,
    radii: *mut f64,
) -> isize {
    let batch = Batch { solver, degree, rows, coefficients };
    call::run(|report| match parts {
        REAL => unsafe { batch.enclose::<f64>(rtol, (atol, atols), [centres, radii], report) },
        COMPLEX => unsafe { batch.enclose::<Complex64>(rtol, (atol, atols), [centres, radii], report) },
        _ => Err(wrong_parts(parts)),
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn icosolve_message() -> *const c_char {
    call::message()
}

fn wrong_parts(parts: usize) -> Failure {
    Failure(ERROR_SIZE, format!("parts is {parts}; it must be ICOSOLVE_REAL or ICOSOLVE_COMPLEX"))
}

#[derive(Clone, Copy)]
struct Batch {
    solver: *const Solver,
    degree: usize,
    rows: usize,
    coefficients: *const f64,
}

impl Batch {
    unsafe fn solve<T: Coefficient>(self, roots: *mut f64, report: &mut Report) -> Result<(), Failure> {
        let (solver, terms, roots) = unsafe { self.borrow::<T, Complex64>(roots, &[]) }?;
        Ok(solver.solve_rows(self.degree, terms, roots, report)?)
    }

    unsafe fn real_roots<T: Coefficient>(
        self,
        intervals: usize,
        lows: *const f64,
        highs: *const f64,
        roots: *mut f64,
        report: &mut Report,
    ) -> Result<(), Failure> {
        let intervals = if self.rows == 0 { 0 } else { intervals };
        let ends = [extent("lows", lows, intervals)?, extent("highs", highs, intervals)?];
        let (solver, terms, roots) = unsafe { self.borrow::<T, f64>(roots, &ends) }?;
        // SAFETY: `extent` has checked both.
        let [lows, highs] = [lows, highs].map(|ends| unsafe { items(ends, intervals) });
        Ok(solver.real_roots_of_rows(self.degree, terms, lows, highs, roots, report)?)
    }

    unsafe fn enclose<T: Coefficient>(
        self,
        rtol: f64,
        (atol, atols): (*const f64, usize),
        [centres, radii]: [*mut f64; 2],
        report: &mut Report,
    ) -> Result<(), Failure> {
        let atols = if self.rows == 0 { 0 } else { atols };
        let errors = extent("atol", atol, atols)?;
        let (_, _, radii) = unsafe { self.borrow::<T, f64>(radii, slice::from_ref(&errors)) }?;
        let others = [errors, extent("radii", radii.as_ptr(), radii.len())?];
        let (solver, terms, centres) = unsafe { self.borrow::<T, Complex64>(centres, &others) }?;
        // SAFETY: `extent` has checked it.
        let atol = if atols == 0 { &[0.0] } else { unsafe { items(atol, atols) } };
        *report = solver.enclose(self.degree, terms, rtol, atol, centres, radii)?;
        Ok(())
    }

    /// The solver, the coefficients and the places for the roots, which must not overlap those or `other_inputs`.
    #[inline]
    unsafe fn borrow<'a, T: Coefficient, R>(
        self,
        roots: *mut f64,
        other_inputs: &[Range<usize>],
    ) -> Result<(&'a Solver, &'a [T], &'a mut [R]), Failure> {
        let Self { solver, degree, rows, coefficients } = self;
        let solver = unsafe { solver.as_ref() }.map_or_else(default_solver, Ok)?;
        let terms = rows.saturating_mul(degree.saturating_add(1));
        let places = rows.saturating_mul(degree);
        let coefficients = coefficients.cast::<T>();
        let roots = roots.cast::<R>();
        let extents = extent("coefficients", coefficients, terms).and_then(|input| {
            let output = extent("roots", roots, places)?;
            let overlaps = |input: &Range<usize>| input.start.max(output.start) < input.end.min(output.end);
            match overlaps(&input) || other_inputs.iter().any(overlaps) {
                true => Err(Failure(ERROR_POINTER, "the output overlaps an input; give it memory of its own".into())),
                false => Ok(()),
            }
        });
        if let Err(failure) = extents {
            // A wrong degree makes every size wrong, so it is the cause to name.
            solver.solve_degree::<f64>(degree, &[], &mut [])?;
            return Err(failure);
        }
        // SAFETY: both were checked, and they do not overlap.
        let roots = if places == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(roots, places) } };
        Ok((solver, unsafe { items(coefficients, terms) }, roots))
    }
}

/// `icosolve_open` for options that need no parsing.
pub fn open(options: Options) -> Option<Box<Solver>> {
    let mut opened = None;
    call::run(|_| {
        opened = Some(Box::new(Solver::new(options.clone())?));
        Ok(())
    });
    opened
}

/// Works on the calling thread.
fn default_solver<'a>() -> Result<&'a Solver, icosolve::Error> {
    static SOLVER: OnceLock<Solver> = OnceLock::new();
    match SOLVER.get() {
        Some(solver) => Ok(solver),
        None => Solver::new(Options::default().threads(1)).map(|solver| SOLVER.get_or_init(|| solver)),
    }
}

/// The addresses of an array, if there can be one.
#[inline]
fn extent<T>(name: &str, start: *const T, count: usize) -> Result<Range<usize>, Failure> {
    let bytes = count.checked_mul(size_of::<T>()).filter(|&bytes| isize::try_from(bytes).is_ok());
    match bytes.and_then(|bytes| start.addr().checked_add(bytes)) {
        None => Err(Failure(ERROR_SIZE, format!("{name} would be larger than any array; is a size negative?"))),
        Some(_) if count > 0 && (start.is_null() || !start.is_aligned()) => {
            Err(Failure(ERROR_POINTER, format!("{name} is NULL or misaligned; give the address of an array")))
        }
        Some(end) => Ok(start.addr()..end),
    }
}

/// An array that [`extent`] has accepted.
unsafe fn items<'a, T>(start: *const T, count: usize) -> &'a [T] {
    if count == 0 { &[] } else { unsafe { slice::from_raw_parts(start, count) } }
}

//! The C interface, which `icosolve.h` documents. All its `unsafe` code is in this file.
//!
//! Each function is safe if every pointer is null or points to as much memory as the header says, which no other
//! thread writes meanwhile, and if a solver came from `icosolve_open` and is not yet closed.
#![allow(clippy::missing_safety_doc)]

mod call;
pub mod lens;
mod options;

use std::ffi::{CStr, c_char, c_int};
use std::ops::Range;
use std::ptr::null;
use std::slice;
use std::sync::OnceLock;

pub use call::last_cause;
use call::{ERROR_INTERVAL, ERROR_OPTION, ERROR_POINTER, ERROR_SIZE, Failure};
use icosolve::{Boundary, Complex64, Options, Report, Request, Solver, Wanted, short_path};

const REAL: usize = 1;
const COMPLEX: usize = 2;
const UNIT_CIRCLE: c_int = 1;
const IMAGINARY_AXIS: c_int = 2;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_solve(
    degree: usize,
    rows: usize,
    coefficients: *const f64,
    roots: *mut f64,
) -> isize {
    // SAFETY: the caller's promise is passed on, here and below.
    unsafe { Batch { solver: null(), degree, rows, parts: REAL, coefficients }.roots(roots) }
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
        let batch = Batch { solver: null(), degree, rows, parts: REAL, coefficients };
        return unsafe { batch.real_roots(1, &low, &high, roots) };
    }
    let fix = "give the lower end first, and for an open end INFINITY and not NaN";
    call::refuse(ERROR_INTERVAL, format!("the interval from {low} to {high} is empty; {fix}"))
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
    unsafe { Batch { solver, degree, rows, parts, coefficients }.roots(roots) }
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
    if intervals != 1 && intervals != rows {
        return call::refuse(
            ERROR_SIZE,
            format!("intervals is {intervals}; it must be 1, or the number of rows, {rows}"),
        );
    }
    unsafe { Batch { solver, degree, rows, parts, coefficients }.real_roots(intervals, lows, highs, roots) }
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
    let batch = Batch { solver, degree, rows, parts, coefficients };
    unsafe {
        batch.run(|arrays| {
            let atol = if rows == 0 || atols == 0 { &[0.0] } else { arrays.input("atol", atol, atols)? };
            let centres = arrays.output("centres", centres.cast(), batch.places())?;
            let radii = arrays.output("radii", radii, batch.places())?;
            Ok(Wanted::Discs { rtol, atol, centres, radii })
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_count(
    solver: *const Solver,
    degree: usize,
    rows: usize,
    parts: usize,
    coefficients: *const f64,
    boundary: c_int,
    counts: *mut i64,
) -> isize {
    let boundary = match boundary {
        UNIT_CIRCLE => Boundary::UnitCircle,
        IMAGINARY_AXIS => Boundary::ImaginaryAxis,
        _ => {
            let cause = format!("boundary is {boundary}; it must be ICOSOLVE_UNIT_CIRCLE or ICOSOLVE_IMAGINARY_AXIS");
            return call::refuse(ERROR_OPTION, cause);
        }
    };
    let batch = Batch { solver, degree, rows, parts, coefficients };
    unsafe {
        batch.run(|arrays| Ok(Wanted::Counts { boundary, counts: arrays.output("counts", counts.cast(), rows)? }))
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_lens_magnification(
    solver: *const Solver,
    count: usize,
    sources: *const f64,
    lenses: usize,
    bodies: usize,
    positions: *const f64,
    masses: *const f64,
    totals: *mut f64,
) -> isize {
    unsafe { LensCall { solver, count, sources, lenses, bodies, positions, masses }.run(None, totals) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn icosolve_lens_images(
    solver: *const Solver,
    count: usize,
    sources: *const f64,
    lenses: usize,
    bodies: usize,
    positions: *const f64,
    masses: *const f64,
    images: *mut f64,
    magnifications: *mut f64,
) -> isize {
    unsafe { LensCall { solver, count, sources, lenses, bodies, positions, masses }.run(Some(images), magnifications) }
}

#[unsafe(no_mangle)]
pub extern "C" fn icosolve_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn icosolve_message() -> *const c_char {
    call::message()
}

#[unsafe(no_mangle)]
pub extern "C" fn icosolve_status(row: usize) -> c_int {
    call::status(row) as c_int
}

/// The arguments that all functions that solve have in common.
#[derive(Clone, Copy)]
struct Batch {
    solver: *const Solver,
    degree: usize,
    rows: usize,
    parts: usize,
    coefficients: *const f64,
}

impl Batch {
    /// The length of an output with a place for each root.
    fn places(self) -> usize {
        self.rows.saturating_mul(self.degree)
    }

    #[inline(always)]
    unsafe fn roots(self, roots: *mut f64) -> isize {
        if let Some((row, places)) = unsafe { self.one_row(roots.cast(), &[]) }
            && short_path::roots(row, places)
        {
            return call::took_short_path();
        }
        unsafe { self.run(move |arrays| Ok(Wanted::Roots(arrays.output("roots", roots.cast(), self.places())?))) }
    }

    #[inline(always)]
    unsafe fn real_roots(self, intervals: usize, lows: *const f64, highs: *const f64, roots: *mut f64) -> isize {
        // SAFETY: `one_row` checks the ends too.
        if let Some((row, places)) = unsafe { self.one_row(roots, &[lows, highs]) }
            && short_path::real_roots(row, unsafe { *lows }, unsafe { *highs }, places)
        {
            return call::took_short_path();
        }
        let intervals = if self.rows == 0 { 0 } else { intervals };
        unsafe {
            self.run(move |arrays| {
                let lows = arrays.input("lows", lows, intervals)?;
                let highs = arrays.input("highs", highs, intervals)?;
                let roots = arrays.output("roots", roots, self.places())?;
                Ok(Wanted::RealRoots { lows, highs, roots })
            })
        }
    }

    /// The row and its places, if the call suits the short path and all its pointers are good.
    #[inline(always)]
    unsafe fn one_row<'a, T>(self, roots: *mut T, ends: &[*const f64]) -> Option<(&'a [f64], &'a mut [T])> {
        let Self { solver, degree, rows, parts, coefficients } = self;
        if !(solver.is_null() && rows == 1 && parts == REAL && degree <= short_path::MAX_DEGREE) {
            return None;
        }
        let output = addresses(roots, degree)?;
        let is_good = |start, count| addresses(start, count).is_some_and(|input| !overlap(&input, &output));
        if !is_good(coefficients, degree + 1) || !ends.iter().all(|&end| is_good(end, 1)) {
            return None;
        }
        // SAFETY: both were checked, and they do not overlap.
        Some(unsafe { (slice::from_raw_parts(coefficients, degree + 1), slice::from_raw_parts_mut(roots, degree)) })
    }

    /// Solves the rows, and gives the C function's return value. `wanted` borrows the call's other arrays.
    /// Inlined, its frame would slow the short path.
    #[inline(never)]
    unsafe fn run<'a>(self, wanted: impl Fn(&mut Arrays) -> Result<Wanted<'a>, Failure>) -> isize {
        call::run(|report| {
            if self.parts != REAL && self.parts != COMPLEX {
                let cause = format!("parts is {}; it must be ICOSOLVE_REAL or ICOSOLVE_COMPLEX", self.parts);
                return Err(Failure(ERROR_SIZE, cause));
            }
            let solver = unsafe { self.solver.as_ref() }.map_or_else(default_solver, Ok)?;
            match unsafe { self.request(&wanted) } {
                Ok(request) => Ok(solver.run(request, report)?),
                // A wrong degree makes every size wrong, so it is the cause to name.
                Err(failure) => check_degree(solver, self.degree).and(Err(failure)),
            }
        })
    }

    #[inline]
    unsafe fn request<'a>(
        self,
        wanted: impl Fn(&mut Arrays) -> Result<Wanted<'a>, Failure>,
    ) -> Result<Request<'a>, Failure> {
        let mut arrays = Arrays::default();
        let terms = self.rows.saturating_mul(self.degree.saturating_add(1));
        if self.parts == REAL {
            let rows = unsafe { arrays.input("coefficients", self.coefficients, terms) }?;
            Ok(Request::new(self.degree, rows, wanted(&mut arrays)?))
        } else {
            let rows = unsafe { arrays.input("coefficients", self.coefficients.cast::<Complex64>(), terms) }?;
            Ok(Request::new(self.degree, rows, wanted(&mut arrays)?))
        }
    }
}

/// The arguments that the lens's functions have in common.
#[derive(Clone, Copy)]
struct LensCall {
    solver: *const Solver,
    count: usize,
    sources: *const f64,
    lenses: usize,
    bodies: usize,
    positions: *const f64,
    masses: *const f64,
}

impl LensCall {
    /// Without `images`, `magnifications` gets each source's total.
    unsafe fn run(self, images: Option<*mut f64>, magnifications: *mut f64) -> isize {
        let Self { count, lenses, bodies, .. } = self;
        if !(1..=lens::MAX_MASSES).contains(&bodies) {
            return call::refuse(ERROR_SIZE, format!("bodies is {bodies}; a lens has 1, 2 or 3"));
        }
        if lenses != 1 && lenses != count {
            let cause = format!("lenses is {lenses}; it must be 1, or the number of sources, {count}");
            return call::refuse(ERROR_SIZE, cause);
        }
        call::run(|report| {
            let solver = unsafe { self.solver.as_ref() }.map_or_else(default_solver, Ok)?;
            let mut arrays = Arrays::default();
            let values = lenses.min(count).saturating_mul(bodies);
            let scenes = lens::Scenes {
                sources: unsafe { arrays.input("sources", self.sources.cast(), count) }?,
                count: bodies,
                positions: unsafe { arrays.input("positions", self.positions.cast(), values) }?,
                masses: unsafe { arrays.input("masses", self.masses, values) }?,
            };
            let (name, places) = if images.is_some() { ("magnifications", bodies * bodies + 1) } else { ("totals", 1) };
            let length = count.saturating_mul(places);
            let images = images.map(|images| unsafe { arrays.output("images", images.cast(), length) }).transpose()?;
            let magnifications = unsafe { arrays.output(name, magnifications, length) }?;
            let counts = scenes.solve(solver.options(), images, magnifications)?;
            scenes.describe(&counts, magnifications, places, report);
            Ok(())
        })
    }
}

#[cold]
fn check_degree(solver: &Solver, degree: usize) -> Result<(), Failure> {
    let no_rows = Request::new::<f64>(degree, &[], Wanted::Roots(&mut []));
    Ok(solver.run(no_rows, &mut Report::default())?)
}

/// The addresses of the arrays that one call has borrowed. Borrow all inputs before any output.
#[derive(Default)]
struct Arrays {
    /// No function takes more.
    extents: [Range<usize>; 5],
    count: usize,
}

impl Arrays {
    #[inline]
    unsafe fn input<'a, T>(&mut self, name: &str, start: *const T, count: usize) -> Result<&'a [T], Failure> {
        self.remember(extent(name, start, count)?);
        // SAFETY: `extent` has checked it.
        Ok(if count == 0 { &[] } else { unsafe { slice::from_raw_parts(start, count) } })
    }

    #[inline]
    unsafe fn output<'a, T>(&mut self, name: &str, start: *mut T, count: usize) -> Result<&'a mut [T], Failure> {
        let output = extent(name, start, count)?;
        if self.extents[..self.count].iter().any(|other| overlap(other, &output)) {
            return Err(Failure(ERROR_POINTER, format!("{name} overlaps another array; give it memory of its own")));
        }
        self.remember(output);
        // SAFETY: `extent` has checked it, and it overlaps nothing that is borrowed.
        Ok(if count == 0 { &mut [] } else { unsafe { slice::from_raw_parts_mut(start, count) } })
    }

    #[inline]
    fn remember(&mut self, extent: Range<usize>) {
        self.extents[self.count] = extent;
        self.count += 1;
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

#[inline(always)]
fn overlap(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start.max(other.start) < one.end.min(other.end)
}

/// [`extent`] for a short array, without the cause.
#[inline(always)]
fn addresses<T>(start: *const T, count: usize) -> Option<Range<usize>> {
    let end = start.addr().checked_add(count * size_of::<T>())?;
    (!start.is_null() && start.is_aligned()).then_some(start.addr()..end)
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

//! The roots of one polynomial, with nothing to set up.

use std::fmt;
use std::ops::{Deref, RangeInclusive};

use num_complex::Complex64;

use super::plan::Plan;
use super::setup::Engine;
use super::short_path;
use super::solver::check_processor;
use super::task::{Goal, Task};
use super::worker::Worker;
use crate::batch::error::{Error, RowError};
use crate::batch::options::{MAX_BLOCK_DEGREE, Options, Order};
use crate::batch::report::Outcome;
use crate::batch::rows::{Coefficient, Rows, Values, ZERO};
use crate::interval::ends::Interval;
use crate::system::float_mode::with_default_mode;

/// All roots of one polynomial, given with its highest power first, each proved to a relative 1e-12.
///
/// They are sorted by real part and then imaginary part, and multiple roots repeat. Leading zeros lower the degree.
/// The call works on the calling thread and takes no lock. A real row up to degree four takes little longer than a closed
/// form that proves nothing. Up to degree 20, only a rescue allocates, or a row that first needs one of the thread's
/// buffers. Many polynomials are several times faster with a [`Solver`](crate::Solver).
///
/// ```
/// let roots = icosolve::roots(&[1.0, 0.0, 4.0])?;
/// assert!((roots[1] - icosolve::Complex64::new(0.0, 2.0)).norm() < 1e-11);
/// # Ok::<(), icosolve::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadRow`] if it has no answer, or [`Error::InvalidOption`] for a degree past the limit of 1,000.
pub fn roots<T: Coefficient>(coefficients: &[T]) -> Result<Roots<Complex64>, Error> {
    let try_short = |row: &[f64], places: &mut [Complex64]| short_path::roots(row, places);
    if let Some(found) = take_short_path(coefficients, ZERO, try_short, |root| root.is_finite()) {
        return Ok(found);
    }
    let find = |row: Rows, places: &mut [Complex64]| run(row, Goal::Roots(places));
    solve(coefficients, ZERO, find, |root| root.is_finite())
}

/// The real roots of one polynomial in a closed interval, ascending. Otherwise it is like [`roots`].
///
/// ```
/// // (x - 1)^2 (x + 2)
/// assert_eq!(*icosolve::real_roots(&[1.0, 0.0, -3.0, 2.0], 0.0..=f64::INFINITY)?, [1.0, 1.0]);
/// # Ok::<(), icosolve::Error>(())
/// ```
///
/// # Errors
/// Those of [`roots`], and [`Error::InvalidOption`] if the interval is empty.
pub fn real_roots<T: Coefficient>(coefficients: &[T], between: RangeInclusive<f64>) -> Result<Roots<f64>, Error> {
    let try_short =
        |row: &[f64], places: &mut [f64]| short_path::real_roots(row, *between.start(), *between.end(), places);
    if let Some(found) = take_short_path(coefficients, 0.0, try_short, |root| root.is_finite()) {
        return Ok(found);
    }
    let interval = with_default_mode(|| Interval::new(between)).map_err(Error::into_released)?;
    let find = |row: Rows, roots: &mut [f64]| run(row, Goal::RealRoots { intervals: interval.for_every_row(), roots });
    solve(coefficients, 0.0, find, |root| root.is_finite())
}

#[inline]
fn take_short_path<T: Coefficient, R: Copy>(
    coefficients: &[T],
    filler: R,
    find: impl FnOnce(&[f64], &mut [R]) -> bool,
    is_used: impl Fn(&R) -> bool,
) -> Option<Roots<R>> {
    let Values::Real(row) = Values::new(coefficients) else { return None };
    let mut few = [filler; MAX_BLOCK_DEGREE];
    let places = few.get_mut(..row.len().checked_sub(1)?)?;
    if !find(row, places) {
        return None;
    }
    let len = places.iter().filter(|root| is_used(root)).count();
    Some(Roots { few, many: Vec::new(), len })
}

fn solve<T: Coefficient, R: Copy>(
    coefficients: &[T],
    filler: R,
    find: impl FnOnce(Rows, &mut [R]) -> Outcome,
    is_used: impl Fn(&R) -> bool,
) -> Result<Roots<R>, Error> {
    let degree = coefficients.len().checked_sub(1).ok_or(RowError::AllZero)?;
    let row = Rows::new(coefficients, degree, Order::Descending);
    // A constant is a row of degree one that starts with zero.
    let padded = [ZERO, row.term(0, 0)];
    let row = if degree == 0 { Rows::new(&padded, 1, Order::Descending) } else { row };
    Options::default().validate_degree(row.degree).map_err(Error::into_released)?;
    check_processor()?;

    let many = if row.degree > MAX_BLOCK_DEGREE { vec![filler; row.degree] } else { Vec::new() };
    let mut roots = Roots { few: [filler; MAX_BLOCK_DEGREE], many, len: 0 };
    let places = if roots.many.is_empty() { &mut roots.few[..row.degree] } else { &mut roots.many[..] };
    if let Outcome::Invalid(cause) = find(row, places) {
        return Err(cause.into());
    }
    roots.len = places.iter().take_while(|root| is_used(root)).count();
    Ok(roots)
}

/// With the default options there is nothing to choose or to schedule, and no report to keep.
fn run(row: Rows, goal: Goal) -> Outcome {
    let engine = Engine { plan: Plan::new(&Options::default(), row.degree), pool: None };
    let mut worker = Worker::of_this_thread();
    with_default_mode(|| worker.run(&engine, Task { rows: row, goal }));
    let outcome = worker.outcomes()[0];
    worker.leave_with_this_thread();
    outcome
}

/// The roots of one polynomial. It dereferences to a slice of them.
#[derive(Clone)]
pub struct Roots<T> {
    /// Only more than fit here take an allocation.
    few: [T; MAX_BLOCK_DEGREE],
    many: Vec<T>,
    len: usize,
}

impl<T> Deref for Roots<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        if self.many.is_empty() { &self.few[..self.len] } else { &self.many[..self.len] }
    }
}

impl<T: fmt::Debug> fmt::Debug for Roots<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        (**self).fmt(formatter)
    }
}

impl<'a, T> IntoIterator for &'a Roots<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Copy> IntoIterator for Roots<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter { roots: self, next: 0 }
    }
}

/// Yields each of the [`Roots`].
#[derive(Clone, Debug)]
pub struct IntoIter<T> {
    roots: Roots<T>,
    next: usize,
}

impl<T: Copy> Iterator for IntoIter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.roots.get(self.next).copied().inspect(|_| self.next += 1)
    }
}

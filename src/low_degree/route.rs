//! Runs the formulas on one row, which fills a lane with its copies, or on many side by side.
//!
//! A row meets the same operations in the same order either way, so it gets the same bits. Rows are real, lie end to
//! end and have their highest power first.

use num_complex::Complex64;

use super::solve;
use crate::batch::block::{members, width};
use crate::interval::ends::{Interval, Intervals};
use crate::lanes::{BLOCK, Doubles, Isa, Lane, Mask, Vector, vectorise, vectorise_narrow};
use crate::proof::budget::Budget;

pub const MAX_LOW_DEGREE: usize = 4;

/// Calls a function with the degree as its constant.
macro_rules! by_degree {
    ($degree:expr, $function:ident($($argument:expr),*)) => {
        match $degree {
            1 => $function::<1>($($argument),*),
            2 => $function::<2>($($argument),*),
            3 => $function::<3>($($argument),*),
            _ => $function::<4>($($argument),*),
        }
    };
}

/// Fills `roots`, which has a place for each degree, and says whether they are proved.
#[inline(always)]
pub fn roots_of_one(isa: Isa, budget: Budget, row: &[f64], roots: &mut [Complex64]) -> bool {
    by_degree!(roots.len(), roots_of_one_at(isa, budget, row, roots))
}

/// The same for the real roots in an interval, padded with NaN.
#[inline(always)]
pub fn real_roots_of_one(isa: Isa, budget: Budget, row: &[f64], interval: Interval, roots: &mut [f64]) -> bool {
    by_degree!(roots.len(), real_roots_of_one_at(isa, budget, row, interval, roots))
}

/// Fills the places of each row that it proves, and adds the indexes of the others to `declined`, in order.
pub fn roots(
    isa: Isa,
    budget: Budget,
    degree: usize,
    rows: &[f64],
    roots: &mut [Complex64],
    declined: &mut Vec<usize>,
) {
    by_degree!(degree, roots_at(isa, budget, rows, roots, declined));
}

/// The same for the real roots in each row's interval, padded with NaN.
pub fn real_roots(
    isa: Isa,
    budget: Budget,
    degree: usize,
    rows: &[f64],
    intervals: Intervals,
    roots: &mut [f64],
    declined: &mut Vec<usize>,
) {
    by_degree!(degree, real_roots_at(isa, budget, rows, intervals, roots, declined));
}

#[inline(always)]
fn roots_of_one_at<const N: usize>(isa: Isa, budget: Budget, row: &[f64], roots: &mut [Complex64]) -> bool {
    vectorise_narrow!(isa, simd => {
        let terms = copies::<_, N>(Doubles::<_, 1>::zero(simd), row);
        let (found, proved) = solve::all_roots::<_, N>(&terms[..N + 1], budget);
        for k in 0..N {
            roots[k] = Complex64::new(found[k].re.to_array()[0], found[k].im.to_array()[0]);
        }
        proved.any()
    })
}

#[inline(always)]
fn real_roots_of_one_at<const N: usize>(
    isa: Isa,
    budget: Budget,
    row: &[f64],
    interval: Interval,
    roots: &mut [f64],
) -> bool {
    vectorise_narrow!(isa, simd => {
        let like = Doubles::<_, 1>::zero(simd);
        let terms = copies::<_, N>(like, row);
        let low = like.constant(interval.low);
        let (found, proved) = solve::real_roots::<_, N>(&terms[..N + 1], low, like.constant(interval.high), budget);
        for k in 0..N {
            roots[k] = found[k].to_array()[0];
        }
        proved.any()
    })
}

fn roots_at<const N: usize>(
    isa: Isa,
    budget: Budget,
    rows: &[f64],
    roots: &mut [Complex64],
    declined: &mut Vec<usize>,
) {
    let count = roots.len() / N;
    let mut done = 0;
    vectorise!(isa, simd => {
        let like = Doubles::<_, 2>::zero(simd);
        let width = width(like);
        while done + width <= count {
            let terms = side_by_side::<_, N>(like, &rows[done * (N + 1)..]);
            let (found, proved) = solve::all_roots::<_, N>(&terms[..N + 1], budget);
            let places = &mut roots[done * N..][..width * N];
            for k in 0..N {
                let re = found[k].re.to_array();
                let im = found[k].im.to_array();
                for row in 0..width {
                    places[row * N + k] = Complex64::new(re[row], im[row]);
                }
            }
            decline(done, (!proved).bits(), declined);
            done += width;
        }
    });
    for index in done..count {
        let is_proved = roots_of_one_at::<N>(isa, budget, &rows[index * (N + 1)..], &mut roots[index * N..]);
        decline(index, (!is_proved).into(), declined);
    }
}

fn real_roots_at<const N: usize>(
    isa: Isa,
    budget: Budget,
    rows: &[f64],
    intervals: Intervals,
    roots: &mut [f64],
    declined: &mut Vec<usize>,
) {
    let count = roots.len() / N;
    let mut done = 0;
    vectorise!(isa, simd => {
        let like = Doubles::<_, 2>::zero(simd);
        let width = width(like);
        while done + width <= count {
            let terms = side_by_side::<_, N>(like, &rows[done * (N + 1)..]);
            let (low, high) = intervals.load(like, done);
            let (found, proved) = solve::real_roots::<_, N>(&terms[..N + 1], low, high, budget);
            let places = &mut roots[done * N..][..width * N];
            for k in 0..N {
                let column = found[k].to_array();
                for row in 0..width {
                    places[row * N + k] = column[row];
                }
            }
            decline(done, (!proved).bits(), declined);
            done += width;
        }
    });
    for index in done..count {
        let row = &rows[index * (N + 1)..];
        let is_proved = real_roots_of_one_at::<N>(isa, budget, row, intervals.get(index), &mut roots[index * N..]);
        decline(index, (!is_proved).into(), declined);
    }
}

/// The terms of one row in every place of a lane, and then filler.
#[inline(always)]
fn copies<L: Vector, const N: usize>(like: L, row: &[f64]) -> [L; MAX_LOW_DEGREE + 1] {
    let row = &row[..N + 1];
    let mut terms = [like; MAX_LOW_DEGREE + 1];
    for k in 0..N + 1 {
        terms[k] = like.constant(row[k]);
    }
    terms
}

/// The terms of as many rows as a lane holds, and then filler.
#[inline(always)]
fn side_by_side<L: Vector<Element = f64>, const N: usize>(like: L, rows: &[f64]) -> [L; MAX_LOW_DEGREE + 1] {
    let rows = &rows[..L::WIDTH * (N + 1)];
    let mut terms = [like; MAX_LOW_DEGREE + 1];
    for k in 0..N + 1 {
        let mut column = [0.0; BLOCK];
        for row in 0..L::WIDTH {
            column[row] = rows[row * (N + 1) + k];
        }
        terms[k] = like.load(&column);
    }
    terms
}

/// Lists the rows from `first` on whose bits are set.
#[inline(always)]
fn decline(first: usize, bits: u32, declined: &mut Vec<usize>) {
    if bits != 0 {
        declined.extend(members(bits).map(|row| first + row));
    }
}

//! One lane of rows of degree `N`, from their terms to their roots in the promised order.

use super::pair::Pair;
use super::quadratic::ROOT_ERROR;
use super::{enclose, factor, lone_root, quadratic};
use crate::lanes::{Cx, Lane, Mask, Vector, unrolled};
use crate::proof::arrange::in_order;
use crate::proof::budget::{Budget, ROUNDOFF};

/// A row's roots: the pairs that its degree has room for, and at an odd degree a real one. The rest is filler.
struct Factors<L: Lane> {
    pairs: [Pair<L>; 2],
    odd_one: L,
    proved: L::Mask,
}

#[inline(always)]
fn factors<L: Vector, const N: usize, const ONLY_REAL: bool>(terms: &[L], budget: Budget) -> Factors<L> {
    let filler = terms[0];
    let formula_is_enough = filler.constant(ROOT_ERROR).below(budget.0);
    if const { N == 1 } {
        let (odd_one, holds) = quadratic::linear(terms[0], terms[1]);
        let pair = Pair { low: filler, high: filler, height: filler, is_real: holds };
        Factors { pairs: [pair; 2], odd_one, proved: holds & formula_is_enough }
    } else if const { N == 2 } {
        let (pair, holds) = quadratic::quadratic(terms[0], terms[1], terms[2]);
        Factors { pairs: [pair; 2], odd_one: filler, proved: holds & formula_is_enough }
    } else if const { N == 3 } {
        cubic::<L, ONLY_REAL>(terms, budget)
    } else {
        let (pairs, proved) = enclose::quartic::<L, ONLY_REAL>(terms, factor::quartic(terms), budget);
        Factors { pairs, odd_one: filler, proved }
    }
}

#[inline(always)]
fn cubic<L: Vector, const ONLY_REAL: bool>(terms: &[L], budget: Budget) -> Factors<L> {
    let x = factor::root_of_cubic(terms);
    let nowhere = !x.everywhere();
    let is_lone = if ONLY_REAL { lone_root::has_lone_root(terms) } else { nowhere };
    let unreal = Pair { low: x, high: x, height: x, is_real: nowhere };
    let mut found = Factors { pairs: [unreal; 2], odd_one: x, proved: nowhere };
    // Each branch only spares work whose result no row would take.
    if (!is_lone).any() {
        let (root, pair, proved) = enclose::cubic::<L, ONLY_REAL>(terms, x, factor::rest_of_cubic(terms, x), budget);
        let pair = Pair { is_real: pair.is_real & !is_lone, ..pair };
        found = Factors { pairs: [pair; 2], odd_one: root, proved: proved & !is_lone };
    }
    if ONLY_REAL && is_lone.any() {
        let (root, proved) = lone_root::polish(terms, x, budget);
        found.odd_one = L::select(is_lone, root, found.odd_one);
        found.proved = found.proved | (proved & is_lone);
    }
    found
}

/// The comparisons that sort a degree's roots, given that each pair is in order.
const fn merges(degree: usize) -> &'static [[usize; 2]] {
    match degree {
        3 => &[[1, 2], [0, 1]],
        4 => &[[0, 2], [1, 3], [1, 2]],
        _ => &[],
    }
}

/// All roots, sorted, and the rows in which they are proved.
#[inline(always)]
pub fn all_roots<L: Vector, const N: usize>(terms: &[L], budget: Budget) -> ([Cx<L>; N], L::Mask) {
    let Factors { pairs, odd_one, proved } = factors::<L, N, false>(terms, budget);
    let mut roots = [Cx::real(odd_one); N];
    for k in 0..N / 2 {
        roots[2 * k] = pairs[k].lower();
        roots[2 * k + 1] = pairs[k].upper();
    }
    for &[i, j] in const { merges(N) } {
        (roots[i], roots[j]) = in_order(roots[i], roots[j]);
    }
    // This turns -0 into 0.
    let zero = roots[0].constant(0.0, 0.0);
    unrolled!(for k below N, at most N => {
        roots[k] = roots[k] + zero;
    });
    (roots, proved)
}

/// The real roots from `low` to `high`, ascending and padded with NaN, and the rows in which they are proved. A row
/// with a root too near an end to tell its side is not: Lemma 8.4.
#[inline(always)]
pub fn real_roots<L: Vector, const N: usize>(terms: &[L], low: L, high: L, budget: Budget) -> ([L; N], L::Mask) {
    let Factors { pairs, odd_one, mut proved } = factors::<L, N, true>(terms, budget);
    let none = low.constant(f64::INFINITY);
    let mut roots = [odd_one; N];
    let mut is_real = [low.everywhere(); N];
    for k in 0..N / 2 {
        roots[2 * k] = pairs[k].low;
        roots[2 * k + 1] = pairs[k].high;
        is_real[2 * k] = pairs[k].is_real;
        is_real[2 * k + 1] = pairs[k].is_real;
    }

    proved = proved & low.le(high);
    unrolled!(for k below N, at most N => {
        // How far the root lies inside the interval, which is negative outside it.
        let depth = (roots[k] - low).min(high - roots[k]);
        let margin = roots[k].abs().times(2.0 * (budget.0 + ROUNDOFF));
        proved = proved & (margin.lt(depth.abs()) | !is_real[k]);
        roots[k] = L::select(is_real[k] & depth.above(0.0), roots[k], none);
    });

    for k in 0..N / 2 {
        sort_two(&mut roots, 2 * k, 2 * k + 1);
    }
    for &[i, j] in const { merges(N) } {
        sort_two(&mut roots, i, j);
    }
    unrolled!(for k below N, at most N => {
        roots[k] = L::select(roots[k].lt(none), roots[k], low.constant(f64::NAN));
    });
    (roots, proved)
}

#[inline(always)]
fn sort_two<L: Lane>(values: &mut [L], i: usize, j: usize) {
    let least = values[i].min(values[j]);
    values[j] = values[i].max(values[j]);
    values[i] = least;
}

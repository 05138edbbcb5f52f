//! The map on homogeneous points, which can start anywhere on the sphere: the twin of `shaders/quintic/sphere.wgsl`.

use super::chart::Chart;
use super::iteration::{select_roots, step};
use crate::lanes::{Cx, Lane};

/// The point p/q of the Riemann sphere, with q real and the largest part equal to 1.
#[derive(Clone, Copy, Debug)]
pub struct Point<L> {
    pub p: Cx<L>,
    pub q: L,
}

#[inline(always)]
pub fn normalise<L: Lane>(top: Cx<L>, bottom: Cx<L>) -> Point<L> {
    // The nudge turns an exact infinity, which would become 0/0, into a point next to it.
    let bottom = bottom + L::UNDERFLOW_GUARD.sqrt();
    let p = top * bottom.conj();
    let q = bottom.norm_sqr();
    let shrink = p.modulus_below().max(q).plus(L::UNDERFLOW_GUARD).recip();
    Point { p: p.scale(shrink), q: q * shrink }
}

#[inline(always)]
pub fn choose_point<L: Lane>(mask: L::Mask, if_true: Point<L>, if_false: Point<L>) -> Point<L> {
    Point { p: Cx::select(mask, if_true.p, if_false.p), q: L::select(mask, if_true.q, if_false.q) }
}

/// The derivatives of homogeneous g by p and by q.
#[inline(always)]
pub fn partials<L: Lane>(g: &[Cx<L>], point: Point<L>) -> (Cx<L>, Cx<L>) {
    let n = g.len() - 1;
    let mut by_p = g[n] * n as f64;
    let mut by_q = g[n - 1];
    let mut power = point.q;
    for k in (1..n).rev() {
        by_p = by_p.mul_add(point.p, g[k].scale(power.times(k as f64)));
        by_q = by_q.mul_add(point.p, g[k - 1].scale(power.times((n + 1 - k) as f64)));
        power = power * point.q;
    }
    (by_p, by_q)
}

/// s - n g/g' for a g of degree n.
#[inline(always)]
pub fn apply_map<L: Lane>(g: &[Cx<L>], point: Point<L>) -> Point<L> {
    let (by_p, by_q) = partials(g, point);
    normalise(-by_q, by_p)
}

/// The square of a distance on the sphere, within a factor of nine of the squared half chord.
#[inline(always)]
pub fn separation<L: Lane>(a: Point<L>, b: Point<L>) -> L {
    a.p.scale_add(b.q, -b.p.scale(a.q)).norm_sqr()
}

/// The two Brioschi roots that any of the twenty attractors selects.
pub fn roots_at<L: Lane>(chart: &Chart<L>, attractor: Point<L>) -> [Cx<L>; 2] {
    // Only the one of two opposites that is nearer to 0 can be evaluated without leaving the range.
    let opposite = apply_map(&chart.g, attractor);
    let is_far =
        (opposite.p.norm_sqr() * attractor.q * attractor.q).lt(attractor.p.norm_sqr() * opposite.q * opposite.q);
    let near = choose_point(is_far, opposite, attractor);
    let [first, second] = select_roots(chart, step::<L, false>(&chart.g, near.p.scale(near.q.recip())));
    [Cx::select(is_far, second, first), Cx::select(is_far, first, second)]
}

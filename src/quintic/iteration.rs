//! Doyle and McMullen's iteration: the twin of `shaders/quintic/iteration.wgsl`.
//!
//! The twelve roots of a polynomial g are the vertices of a distorted icosahedron. The map
//! T(w) = w - 12 g/g' sends almost every point to a pair of opposite face centres, and the selector
//! mu turns that pair into two roots of the Brioschi quintic. Each step squares the error. The
//! worst case is a start on the Julia set, which never settles and is cut off at [`MAX_ROUNDS`].

use super::chart::{Chart, choose_chart};
use super::parameter::Parameter;
use super::sphere::{Point, apply_map, choose_point, separation};
use crate::lanes::{Cx, Lane, Mask};

/// The most double steps that one row takes.
pub const MAX_ROUNDS: usize = 24;
/// A double step that moves a point less than this leaves it within about 1e-5 of its limit.
const SETTLED: f64 = 0.01;

/// The limit of T∘T from `start`. `visit` sees each point on the way.
#[inline(always)]
pub fn settle<L: Lane>(g: &[Cx<L>; 13], start: Point<L>, mut visit: impl FnMut(Point<L>)) -> Point<L> {
    let mut point = start;
    let mut moving = start.q.everywhere();
    for _ in 0..MAX_ROUNDS {
        let next = apply_map(g, apply_map(g, point));
        let moved = separation(point, next).above(SETTLED * SETTLED);
        point = choose_point(moving, next, point);
        visit(point);
        moving = moving & moved;
        if !moving.any() {
            break;
        }
    }
    point
}

/// The selector -100 Z d h/g, where h = -g'''/1320.
#[inline(always)]
pub fn mu<L: Lane>(chart: &Chart<L>, point: Point<L>) -> Cx<L> {
    let (mut value, mut third) = (chart.g[12], chart.g[12] * 1320.0);
    let mut power = point.q;
    for k in (0..12).rev() {
        let term = chart.g[k].scale(power);
        value = value.mul_add(point.p, term);
        if k >= 3 {
            third = third.mul_add(point.p, term * (k * (k - 1) * (k - 2)) as f64);
        }
        power = power * point.q;
    }
    chart.weight * (third / value).scale((point.q * point.q * point.q).times(100.0 / 1320.0))
}

/// The two Brioschi roots that an attractor and its opposite select.
#[inline(always)]
pub fn select_roots<L: Lane>(chart: &Chart<L>, limit: Point<L>) -> [Cx<L>; 2] {
    let (first, second) = (mu(chart, limit), mu(chart, apply_map(&chart.g, limit)));
    let mean = (first + second) * 0.1;
    let offset = (first - second).times_i() * (15f64.sqrt() / 90.0);
    [mean + offset, mean - offset]
}

/// Two roots of the Brioschi quintic.
#[inline(always)]
pub fn brioschi_roots<L: Lane>(parameter: Parameter<L>) -> [Cx<L>; 2] {
    let chart = choose_chart(parameter);
    select_roots(&chart, settle(&chart.g, chart.start, |_| ()))
}

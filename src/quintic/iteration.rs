//! Doyle and McMullen's iteration: the twin of `shaders/quintic/iteration.wgsl`.
//!
//! The twelve roots of a polynomial g are the vertices of a distorted icosahedron. The map
//! T(w) = w - 12 g/g' sends almost every point to a pair of opposite face centres, and the selector
//! mu turns that pair into two roots of the Brioschi quintic. Each step squares the error. The
//! worst case is a start on the Julia set, which never settles and is cut off at [`MAX_ROUNDS`].

use super::chart::{Chart, choose_chart};
use super::parameter::Parameter;
use crate::lanes::{Cx, Lane, Mask};

/// The most double steps that one row takes.
pub const MAX_ROUNDS: usize = 24;
/// A double step that moves a point less than this leaves it within about 1e-5 of its limit.
const SETTLED: f64 = 0.01;

/// One step of an orbit: g at a point, and the reciprocal of the point's image.
#[derive(Clone, Copy)]
pub struct Step<L> {
    pub point: Cx<L>,
    value: Cx<L>,
    pub image: Cx<L>,
}

/// g's coefficient of s^k, or with `FAR` that of u^k in u^12 g(1/u).
#[inline(always)]
fn term<L: Lane, const FAR: bool>(g: &[Cx<L>; 13], k: usize) -> Cx<L> {
    g[if FAR { 12 - k } else { k }]
}

/// T has the same formula in u = 1/s as in s. The start's attractor is near s = 0 and its opposite near
/// u = 0, so a step from each to the other keeps every power in range.
#[inline(always)]
pub fn step<L: Lane, const FAR: bool>(g: &[Cx<L>; 13], point: Cx<L>) -> Step<L> {
    let mut slope = term::<L, FAR>(g, 12);
    let mut value = slope.mul_add(point, term::<L, FAR>(g, 11));
    for k in (0..11).rev() {
        slope = slope.mul_add(point, value);
        value = value.mul_add(point, term::<L, FAR>(g, k));
    }
    Step { point, value, image: slope / slope.mul_add(point, value * -12.0) }
}

/// The step from the limit of T∘T to its opposite. `visit` sees each such step on the way.
#[inline(always)]
pub fn settle<L: Lane>(chart: &Chart<L>, mut visit: impl FnMut(Step<L>)) -> Step<L> {
    let mut outward = step::<L, false>(&chart.g, chart.start);
    let mut moving = chart.radius.everywhere();
    for _ in 0..MAX_ROUNDS {
        visit(outward);
        let next = Cx::select(moving, step::<L, true>(&chart.g, outward.image).image, outward.point);
        moving = (next - outward.point).norm_sqr().above(SETTLED * SETTLED);
        outward = step::<L, false>(&chart.g, next);
        if !moving.any() {
            break;
        }
    }
    outward
}

/// The selector -100 Z d h/g, where h = -g'''/1320, at both ends of a step.
#[inline(always)]
pub fn mu<L: Lane>(chart: &Chart<L>, outward: Step<L>) -> [Cx<L>; 2] {
    let g = &chart.g;
    let s = outward.point;
    let u = outward.image;
    let mut near_third = g[12] * 1320.0;
    let mut far_third = g[3] * 6.0;
    let mut far_value = g[0];
    for k in 4..13 {
        let falling = 15 - k;
        let rising = k;
        near_third = near_third.mul_add(s, g[falling] * (falling * (falling - 1) * (falling - 2)) as f64);
        far_third = far_third.mul_add(u, g[rising] * (rising * (rising - 1) * (rising - 2)) as f64);
    }
    for k in 1..13 {
        far_value = far_value.mul_add(u, g[k]);
    }
    let weight = chart.weight * (100.0 / 1320.0);
    [weight * (near_third / outward.value), weight * (far_third / far_value * (u.square() * u))]
}

/// The two Brioschi roots that an attractor and its opposite select.
#[inline(always)]
pub fn select_roots<L: Lane>(chart: &Chart<L>, outward: Step<L>) -> [Cx<L>; 2] {
    let [first, second] = mu(chart, outward);
    let mean = (first + second) * 0.1;
    let offset = (first - second).times_i() * (15f64.sqrt() / 90.0);
    [mean + offset, mean - offset]
}

/// Two roots of the Brioschi quintic.
#[inline(always)]
pub fn brioschi_roots<L: Lane>(parameter: Parameter<L>) -> [Cx<L>; 2] {
    let chart = choose_chart(parameter);
    select_roots(&chart, settle(&chart, |_| ()))
}

//! Doyle and McMullen's iteration: the twin of `shaders/quintic/iteration.wgsl`.
//!
//! The twelve roots of a polynomial g are the vertices of a distorted icosahedron. The map
//! T(w) = w - 12 g/g' sends almost every point to a pair of opposite face centres, and the selector
//! mu turns that pair into two roots of the Brioschi quintic. Each step squares the error. The
//! worst case is a start on the Julia set, which never settles and is cut off at [`MAX_ROUNDS`].
//!
//! In the paper's variable g leaves f32's range or collapses onto an eleven-fold root, so the map
//! runs in one of two scaled charts, on homogeneous points.

use super::parameter::Parameter;
use crate::lanes::elementary::{rough_power, rough_root};
use crate::lanes::{Cx, Lane, Mask};

/// The most double steps that one row takes.
pub const MAX_ROUNDS: usize = 24;
/// A double step that moves a point less than this leaves it within about 1e-5 of its limit.
const SETTLED: f64 = 0.01;

/// The point p/q of the Riemann sphere, with q real and the largest part equal to 1.
#[derive(Clone, Copy, Debug)]
pub struct Point<L> {
    pub p: Cx<L>,
    pub q: L,
}

/// g in the variable s, where the paper's w is `origin + radius * s`.
#[derive(Clone, Copy)]
pub struct Chart<L> {
    /// Coefficients from s^0 up to s^12.
    pub g: [Cx<L>; 13],
    pub origin: L,
    pub radius: L,
    /// Z d / radius^3, the factor in front of mu.
    pub weight: Cx<L>,
    /// Within about 0.01 of an attractor, so that the rows of a lane settle together.
    pub start: Point<L>,
}

#[inline(always)]
pub fn normalise<L: Lane>(top: Cx<L>, bottom: Cx<L>) -> Point<L> {
    // The nudge turns an exact infinity, which would become 0/0, into a point next to it.
    let bottom = bottom + L::UNDERFLOW_GUARD.sqrt();
    let (p, q) = (top * bottom.conj(), bottom.norm_sqr());
    let shrink = p.modulus_below().max(q).plus(L::UNDERFLOW_GUARD).recip();
    Point { p: p.scale(shrink), q: q * shrink }
}

/// For |d| < 1/2, where eleven vertices crowd around w = 1 at a distance of |d|^(1/5).
#[inline(always)]
fn chart_near_one<L: Lane>(parameter: Parameter<L>, root_d: Cx<L>, modulus_d: L) -> Chart<L> {
    let Parameter { z, d } = parameter;
    let radius = rough_power(modulus_d, 0.2).times(2.7);
    let shrink = radius.recip();
    // dk is d / radius^k.
    let d1 = d.scale(shrink);
    let d2 = d1.scale(shrink);
    let d3 = d2.scale(shrink);
    let d4 = d3.scale(shrink);
    let d5 = d4.scale(shrink);
    let d10 = d5.square();
    let g = [
        d10 * d1 * d.polynomial([91125.0, -281124.0, 288496.0, -98496.0]),
        d10 * d.polynomial([205740.0, -663648.0, 706752.0, -248832.0]),
        d5 * d4 * d.polynomial([133650.0, -508464.0, 602976.0, -228096.0]),
        d5 * d3 * d.polynomial([-124740.0, 220000.0, -95040.0]),
        d5 * d2 * d.polynomial([-66825.0, 91080.0, -23760.0]),
        d5 * d1 * d.polynomial([-40392.0, 41184.0]),
        d5 * d.polynomial([-5940.0, -12144.0, 19008.0]),
        d4 * d.polynomial([-8712.0, 9504.0]),
        d3 * d.polynomial([-1485.0, 1980.0]),
        d2 * 220.0,
        d1 * 66.0,
        d.constant(12.0, 0.0),
        Cx::real(radius),
    ];
    // One attractor tends to 1 - 0.913 d^(1/5); this fit follows it out to |d| = 1/2.
    let fifth_root = rough_root(root_d, modulus_d.sqrt(), 2.5);
    let start = fifth_root.mul_add(fifth_root.times_add(0.0498, d * 0.1859) - 0.9076, d * -0.3194).scale(shrink);
    let one = radius.constant(1.0);
    Chart { g, origin: one, radius, weight: z * d3, start: Point { p: start, q: one } }
}

/// For every other d: the vertices lie at about |Z|^(1/3) or |Z|^(1/2) from w = 0.
#[inline(always)]
fn chart_near_zero<L: Lane>(parameter: Parameter<L>, root_d: Cx<L>) -> Chart<L> {
    let Parameter { z, d } = parameter;
    let size = z.modulus_above().clamp(1e-36, 1e36);
    let radius = rough_power(size, 1.0 / 3.0).max(size.sqrt()).times(2.6);
    let shrink = radius.recip();
    let z1 = z.scale(shrink);
    let a = z1.scale(shrink);
    let b = a.scale(shrink);
    let (a2, b2, ab) = (a.square(), b.square(), a * b);
    let a3 = a2 * a;
    let g = [
        a3.mul_add(a3.times_add(91125.0, b2 * -193536.0), b2.square() * 102400.0),
        ab * a3.times_add(61560.0, b2 * -61440.0),
        a2 * a3.times_add(-133650.0, b2 * 133056.0),
        b * a3.times_add(142560.0, b2 * -140800.0),
        a * a3.times_add(-66825.0, b2 * 63360.0),
        a2 * b * 4752.0,
        a3.times_add(5940.0, b2 * -10560.0),
        ab * 3168.0,
        a2 * -1485.0,
        b * 440.0,
        a * -66.0,
        z.constant(0.0, 0.0),
        z.constant(1.0, 0.0),
    ];
    // One attractor tends to 0.275 Z as Z vanishes and to -0.478 sqrt(-Z) as Z grows; this fit joins the two.
    let start = normalise(z1, root_d * 2.147 + 1.556);
    Chart { g, origin: radius.constant(0.0), radius, weight: d * b, start }
}

#[inline(always)]
pub fn choose_chart<L: Lane>(parameter: Parameter<L>) -> Chart<L> {
    let modulus_d = parameter.d.modulus().clamp(1e-36, 1e36);
    let root_d = parameter.d.sqrt_given(modulus_d);
    let near = modulus_d.below(0.5);
    let one = chart_near_one(parameter, root_d, modulus_d);
    let mut chart = chart_near_zero(parameter, root_d);
    for k in 0..13 {
        chart.g[k] = Cx::select(near, one.g[k], chart.g[k]);
    }
    chart.origin = L::select(near, one.origin, chart.origin);
    chart.radius = L::select(near, one.radius, chart.radius);
    chart.weight = Cx::select(near, one.weight, chart.weight);
    chart.start = choose_point(near, one.start, chart.start);
    chart
}

#[inline(always)]
pub fn choose_point<L: Lane>(mask: L::Mask, if_true: Point<L>, if_false: Point<L>) -> Point<L> {
    Point { p: Cx::select(mask, if_true.p, if_false.p), q: L::select(mask, if_true.q, if_false.q) }
}

/// The derivatives of homogeneous g by p and by q.
#[inline(always)]
pub fn partials<L: Lane>(g: &[Cx<L>], point: Point<L>) -> (Cx<L>, Cx<L>) {
    let n = g.len() - 1;
    let (mut by_p, mut by_q) = (g[n] * n as f64, g[n - 1]);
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

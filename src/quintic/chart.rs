//! The polynomial g of the iteration in a variable that suits f32: the twin of `shaders/quintic/chart.wgsl`.
//!
//! In the paper's variable g leaves f32's range or collapses onto an eleven-fold root, so it is
//! shifted and scaled in one of two ways.

use super::parameter::Parameter;
use crate::lanes::elementary::{rough_power, rough_root};
use crate::lanes::{Cx, Lane, Mask};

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
    pub start: Cx<L>,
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
    Chart { g, origin: radius.constant(1.0), radius, weight: z * d3, start }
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
    let a2 = a.square();
    let b2 = b.square();
    let ab = a * b;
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
    let start = z1 / (root_d * 2.147 + 1.556);
    Chart { g, origin: radius.constant(0.0), radius, weight: d * b, start }
}

#[inline(always)]
pub fn choose_chart<L: Lane>(parameter: Parameter<L>) -> Chart<L> {
    let modulus_d = parameter.d.modulus().clamp(1e-36, 1e36);
    let root_d = parameter.d.sqrt_given(modulus_d);
    let near = modulus_d.below(0.5);
    let mut chart = chart_near_zero(parameter, root_d);
    if !near.any() {
        return chart;
    }
    let one = chart_near_one(parameter, root_d, modulus_d);
    for k in 0..13 {
        chart.g[k] = Cx::select(near, one.g[k], chart.g[k]);
    }
    chart.origin = L::select(near, one.origin, chart.origin);
    chart.radius = L::select(near, one.radius, chart.radius);
    chart.weight = Cx::select(near, one.weight, chart.weight);
    chart.start = Cx::select(near, one.start, chart.start);
    chart
}

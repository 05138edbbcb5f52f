//! From a general quintic to the Brioschi form y^5 - 10K y^3 + 45K^2 y - K^2 (King and Canfield).
//!
//! Three changes of variable: centre and scale, a quadratic map to the principal form, and a
//! rational map to the Brioschi form. Some ordinary quintics make a denominator vanish; their rows
//! turn to NaN here, fail the proof and are rescued.

use super::parameter::Parameter;
use crate::lanes::{Cx, Lane};

/// x^5 + b x^3 + c x^2 + d x + e with roots of size 1. A root x stands for `scale * x + centre`.
#[derive(Clone, Copy)]
pub struct Centred<L> {
    pub b: Cx<L>,
    pub c: Cx<L>,
    pub d: Cx<L>,
    pub e: Cx<L>,
    pub centre: Cx<L>,
    pub scale: L,
}

/// z^5 + 5a z^2 + 5b z + c, whose roots are z = x^2 - u x + 2B/5 for the centred quintic's x and B.
#[derive(Clone, Copy)]
pub struct Principal<L> {
    pub u: Cx<L>,
    pub a: Cx<L>,
    pub b: Cx<L>,
    pub c: Cx<L>,
}

/// The Brioschi parameter K. Its roots y give the principal form's as (l + m y) / (y^2/K - 3).
#[derive(Clone, Copy)]
pub struct Brioschi<L> {
    pub k: Cx<L>,
    /// 1 - 1728K, without the cancellation.
    pub z: Cx<L>,
    pub l: Cx<L>,
    pub m: Cx<L>,
}

/// What recovery needs to know of the way down.
#[derive(Clone, Copy)]
pub struct Reduction<L> {
    pub centred: Centred<L>,
    pub u: Cx<L>,
    pub k: Cx<L>,
    pub l: Cx<L>,
    pub m: Cx<L>,
}

impl<L: Lane> Centred<L> {
    #[inline(always)]
    pub fn values(&self) -> [Cx<L>; 6] {
        [self.b, self.c, self.d, self.e, self.centre, Cx::real(self.scale)]
    }

    #[inline(always)]
    pub fn from_values([b, c, d, e, centre, scale]: [Cx<L>; 6]) -> Self {
        Self { b, c, d, e, centre, scale: scale.re }
    }

    /// The row's roots from this quintic's.
    #[inline(always)]
    pub fn restore(&self, mut roots: [Cx<L>; 5]) -> [Cx<L>; 5] {
        for root in &mut roots {
            *root = root.scale_add(self.scale, self.centre);
        }
        roots
    }
}

impl<L: Lane> Reduction<L> {
    #[inline(always)]
    pub fn from_values([b, c, d, e, centre, scale, u, k, l, m]: [Cx<L>; 10]) -> Self {
        Self { centred: Centred::from_values([b, c, d, e, centre, scale]), u, k, l, m }
    }
}

impl<L: Lane> Brioschi<L> {
    #[inline(always)]
    pub fn parameter(&self) -> Parameter<L> {
        Parameter { z: self.z, d: self.k * 1728.0 }
    }
}

#[inline(always)]
pub fn reduce<L: Lane>(coefficients: &[Cx<L>; 6]) -> (Reduction<L>, Parameter<L>) {
    let centred = centre(coefficients);
    let principal = principal(&centred, smaller_root(quadratic_for_u(&centred)));
    let form @ Brioschi { k, l, m, .. } = brioschi(&principal, smaller_root(quadratic_for_l(&principal)));
    (Reduction { centred, u: principal.u, k, l, m }, form.parameter())
}

#[inline(always)]
pub fn centre<L: Lane>(coefficients: &[Cx<L>; 6]) -> Centred<L> {
    let unit = (-coefficients[0].modulus_below().exponent()).power_of_two();
    let inverse = coefficients[0].scale(unit).recip().scale(unit);
    let [_, p1, p2, p3, p4, p5] = *coefficients;
    let p2 = p2 * inverse;
    let p3 = p3 * inverse;
    let p4 = p4 * inverse;
    let p5 = p5 * inverse;
    let s = p1 * inverse * -0.2;
    // The Taylor shift by s, with the x^4 coefficient written as -5s.
    let s2 = s.square();
    let b = s2.times_add(-10.0, p2);
    let c = s2.times_add(-20.0, p2 * 3.0).mul_add(s, p3);
    let d = s2.times_add(-15.0, p2 * 3.0).mul_add(s, p3 + p3).mul_add(s, p4);
    let e = s2.times_add(-4.0, p2).mul_add(s, p3).mul_add(s, p4).mul_add(s, p5);

    let low = b.modulus_below().exponent().times(0.5).max(c.modulus_below().exponent().times(1.0 / 3.0));
    let high = d.modulus_below().exponent().times(0.25).max(e.modulus_below().exponent().times(0.2));
    let size = low.max(high).floor().clamp(-200.0, 200.0);
    let shrink = (-size).power_of_two();
    let shrink2 = shrink * shrink;
    let shrink3 = shrink * shrink * shrink;
    Centred {
        b: b.scale(shrink2),
        c: c.scale(shrink3),
        d: d.scale(shrink2 * shrink2),
        e: e.scale(shrink2 * shrink3),
        centre: s,
        scale: size.power_of_two(),
    }
}

/// The root of smaller modulus of a x^2 + b x + c, which stays finite as `a` vanishes.
#[inline(always)]
pub fn smaller_root<L: Lane>([a, b, c]: [Cx<L>; 3]) -> Cx<L> {
    let w = (a * -4.0).mul_add(c, b.square());
    // A square root of w is top / bottom. Leaving it so saves a division, for which all that follows would wait.
    let sum = (w.norm_sqr().sqrt().max(w.modulus_below()) + w.re.abs()).plus(L::UNDERFLOW_GUARD);
    let top = Cx::select(w.re.below(0.0), Cx::new(w.im, sum), Cx::new(sum, w.im));
    let bottom = (sum + sum).sqrt();
    c.scale(bottom.times(-2.0)) / b.scale_add(bottom, top.toward(b))
}

/// u^3 + B u + C and u^4 + B u^2 + C u + D, which both the principal form and the way back use.
#[inline(always)]
pub fn partial_sums<L: Lane>(centred: &Centred<L>, u: Cx<L>) -> (Cx<L>, Cx<L>) {
    let cubic = u.mul_add(u, centred.b).mul_add(u, centred.c);
    (cubic, cubic.mul_add(u, centred.d))
}

/// The quadratic that the principal form's u solves.
#[inline(always)]
pub fn quadratic_for_u<L: Lane>(centred: &Centred<L>) -> [Cx<L>; 3] {
    let Centred { b, c, d, .. } = *centred;
    [b * -5.0, c * 15.0, d.times_add(-10.0, b.square() * 3.0)]
}

#[inline(always)]
pub fn principal<L: Lane>(centred: &Centred<L>, u: Cx<L>) -> Principal<L> {
    let Centred { b, c, d, e, .. } = *centred;
    let (cubic, quartic) = partial_sums(centred, u);
    let u2 = u.square();
    let v = b * 0.4;
    let v2 = v.square();
    let v3 = v2 * v;

    let sum = d.mul_add(u2.times_add(0.8, v), (c * -0.2) * cubic);
    let a = v3.times_add(-2.0, (-e).mul_add(u, sum));
    let slope = u2.times_add(5.0, b * 3.0).mul_add(u, c + c);
    let b = (-v).mul_add(a.times_add(2.0, v3), d.mul_add(quartic, -(e * slope)) * 0.2);
    let rest = v.mul_add(a.times_add(5.0, v3), b * 5.0);
    Principal { u, a, b, c: -e.mul_add(quartic.mul_add(u, e), v * rest) }
}

/// The quadratic that the Brioschi form's l solves.
#[inline(always)]
pub fn quadratic_for_l<L: Lane>(principal: &Principal<L>) -> [Cx<L>; 3] {
    let Principal { a, b, c, .. } = *principal;
    let a2 = a.square();
    let b2 = b.square();
    let a3 = a2 * a;
    let minor = a.mul_add(c, -b2);
    [
        a2.mul_add(a2, b * minor),
        c.mul_add(minor - b2, a3 * b * -11.0),
        (a2 * 64.0).mul_add(b2, -(c * a3.times_add(27.0, b * c))),
    ]
}

#[inline(always)]
pub fn brioschi<L: Lane>(principal: &Principal<L>, l: Cx<L>) -> Brioschi<L> {
    let Principal { a, b, c, .. } = *principal;
    let a2 = a.square();
    let minor = a.mul_add(c, -b.square());
    let al2 = a * l.square();
    let linear = b.mul_add(l, c);
    let base = linear.times_add(-3.0, al2);
    // The j-invariant, 1728 - 1/K, times a^2.
    let j_a2 = base.square() * base / l.mul_add(minor, -(b * c));
    let inverse = a2.times_add(1728.0, -j_a2).recip();
    let m = (l * -8.0).mul_add(linear.times_add(9.0, al2), j_a2) / (al2 + linear);
    Brioschi { k: a2 * inverse, z: -(j_a2 * inverse), l, m }
}

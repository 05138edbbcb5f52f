//! Aberth's iteration: Newton's method on all roots at once, each repelled by the others.
//!
//! It is the control method and the rescue. It converges cubically to simple roots. Its worst case
//! is a cluster of k roots, toward which the error only shrinks by (k-1)/(k+1) a sweep.
//!
//! A polynomial is its leading coefficient and the rest, highest power first; roots fill the front of an array of `N`.

use super::starts::starts;
use crate::lanes::{Cx, Lane, Mask};

/// When to stop iterating.
#[derive(Clone, Copy)]
pub struct Limits {
    pub sweeps: usize,
    /// A root has settled when its step is below this share of its size,
    pub step: f64,
    /// or when the polynomial's value is below this share of the sum of its terms' sizes.
    pub rounding: f64,
}

/// A root is well conditioned if rounding moves it by less than one part in this.
const LEAST_ACCURACY: f64 = 1e5;

pub const SINGLE_LIMITS: Limits = Limits { sweeps: 24, step: 2e-3, rounding: 1.2e-7 };
pub const DOUBLE_LIMITS: Limits = Limits { sweeps: 64, step: 1e-8, rounding: 2.3e-16 };

/// Improves the `roots` of the rows that are `moving`, one after another, until each settles. The result is not proved.
/// Returns the rows that settled by small steps, and not because rounding hid the value or the sweeps ran out.
#[inline(always)]
pub fn iterate<L: Lane, const N: usize>(
    lead: Cx<L>,
    rest: &[Cx<L>],
    roots: &mut [Cx<L>; N],
    moving: L::Mask,
    limits: Limits,
) -> L::Mask {
    let degree = rest.len();
    let nowhere = !lead.re.everywhere();
    let mut sizes = [lead.re; N];
    for (size, coefficient) in sizes.iter_mut().zip(rest) {
        *size = coefficient.modulus_below();
    }
    let mut unsettled = [moving; N];
    let mut accurate = moving;
    let mut any_unsettled = moving;
    for _ in 0..limits.sweeps {
        any_unsettled = nowhere;
        for i in 0..degree {
            // The last sweeps are for a few roots of a few rows.
            if !unsettled[i].any() {
                continue;
            }
            let x = roots[i];
            let modulus = roots[i].modulus_below();
            let mut value = lead.mul_add(x, rest[0]);
            let mut slope = lead;
            let mut size = lead.modulus_below().mul_add(modulus, sizes[0]);
            // Another root takes this one's place, so that one loop serves both sums.
            roots[i] = roots[0];
            let mut repulsion = lead.constant(0.0, 0.0);
            for k in 1..degree {
                slope = slope.mul_add(x, value);
                value = value.mul_add(x, rest[k]);
                size = size.mul_add(modulus, sizes[k]);
                let offset = x - roots[k];
                repulsion = offset.scale_add(offset.norm_sqr().recip(), repulsion);
            }
            // Scaled so that the divisor's squared modulus stays in range.
            let divisor = (-value).mul_add(repulsion.conj(), slope);
            let unit = (-size.exponent()).power_of_two();
            let step = value.scale(unit) / divisor.scale(unit);
            // A step from a value that is all rounding error could throw the point anywhere.
            let meaningful = unsettled[i] & size.times(limits.rounding).lt(value.modulus_below());
            roots[i] = Cx::select(meaningful, x - step, x);
            let goes_on = meaningful & modulus.times(limits.step).lt(step.modulus_below());
            let is_well_conditioned =
                size.times(limits.rounding * LEAST_ACCURACY).lt(divisor.modulus_below() * modulus);
            accurate = accurate & (goes_on | is_well_conditioned | !unsettled[i]);
            unsettled[i] = goes_on;
            any_unsettled = any_unsettled | goes_on;
        }
        if !any_unsettled.any() {
            break;
        }
    }
    accurate & !any_unsettled
}

/// The control kernel: all roots of x^5 + b x^3 + c x^2 + d x + e, to single precision.
#[inline(always)]
pub fn centred_roots<L: Lane>([b, c, d, e]: [Cx<L>; 4]) -> [Cx<L>; 5] {
    let lead = b.constant(1.0, 0.0);
    let rest = [b.constant(0.0, 0.0), b, c, d, e];
    let mut roots = starts(lead, &rest);
    iterate(lead, &rest, &mut roots, lead.re.everywhere(), SINGLE_LIMITS);
    roots
}

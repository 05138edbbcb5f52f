//! From a kernel's roots of the Brioschi quintic back to all five roots of the row.

use super::reduce::{Centred, Reduction, partial_sums};
use crate::lanes::elementary::{cardano_roots, odd_root};
use crate::lanes::{Cx, Lane, Mask};

/// Deflation is good enough while its remainder is this many times smaller than the discriminant.
const ROUGH: f64 = 1e7;
const NEWTON_STEPS: usize = 3;

/// Maps back the first `KNOWN` Brioschi roots, two or five, and finds any others by deflation.
#[inline(always)]
pub fn recover<L: Lane, const KNOWN: usize>(reduction: &Reduction<L>, brioschi: &[Cx<L>; 5]) -> [Cx<L>; 5] {
    let mut roots = *brioschi;
    for root in &mut roots[..KNOWN] {
        *root = map_back(reduction, halley_step(reduction.k, *root));
    }
    if KNOWN == 2 {
        let ([first, second], quotient) = divide_out(&reduction.centred, [roots[0], roots[1]]);
        let big = odd_root::<L, 3>(cardano_cube(quotient.q, quotient.discriminant));
        let [third, fourth, fifth] = cardano_roots(quotient.shift, big, quotient.p / big);
        roots = [first, second, third, fourth, fifth];
    }
    reduction.centred.restore(roots)
}

/// The Brioschi quintic's value at y.
#[inline(always)]
pub fn brioschi_value<L: Lane>(k: Cx<L>, y: Cx<L>) -> Cx<L> {
    let y2 = y.square();
    let k2 = k.square();
    k.times_add(-10.0, y2).mul_add(y2, k2 * 45.0).mul_add(y, -k2)
}

/// Takes a root from the kernel's single precision to double. The quintic's slope is 5 (y^2 - 3K)^2,
/// so Halley's step costs little more than Newton's and does the work of two.
#[inline(always)]
pub fn halley_step<L: Lane>(k: Cx<L>, y: Cx<L>) -> Cx<L> {
    let value = brioschi_value(k, y);
    let w = k.times_add(-3.0, y.square());
    y - value * w / (w.square() * 5.0).mul_add(w, -((y + y) * value))
}

/// The root of the centred quintic that the Brioschi root y stands for.
#[inline(always)]
pub fn map_back<L: Lane>(reduction: &Reduction<L>, y: Cx<L>) -> Cx<L> {
    let Reduction { centred, u, k, l, m } = *reduction;
    let principal_root = m.mul_add(y, l) * k / k.times_add(-3.0, y.square());
    let w = centred.b.times_add(-0.4, principal_root);
    let (cubic, quartic) = partial_sums(&centred, u);
    let numerator = (u + u).mul_add(w, cubic).mul_add(w, centred.e);
    let denominator = (u.square().times_add(3.0, centred.b) + w).mul_add(w, quartic);
    -numerator / denominator
}

/// The cubic t^3 - 3p t - 2q, with x = t + shift, that is left when two roots are divided out.
pub struct Quotient<L> {
    pub shift: Cx<L>,
    pub p: Cx<L>,
    pub q: Cx<L>,
    pub discriminant: Cx<L>,
    /// The constant term of the remainder, which would be zero if the two roots were exact.
    remainder: Cx<L>,
}

#[inline(always)]
fn deflate<L: Lane>(centred: &Centred<L>, first: Cx<L>, second: Cx<L>) -> Quotient<L> {
    // The cubic is x^3 + sum x^2 + linear x + constant.
    let sum = first + second;
    let product = first * second;
    let linear = sum.mul_add(sum, centred.b - product);
    let constant = sum.mul_add(linear - product, centred.c);
    let shift = sum * (-1.0 / 3.0);
    let shift2 = shift.square();
    let p = linear.times_add(-1.0 / 3.0, shift2);
    let q = shift.mul_add(linear.times_add(-0.5, shift2), constant * -0.5);
    let discriminant = (-p).mul_add(p.square(), q.square());
    let remainder = (-product).mul_add(constant, centred.e);
    Quotient { shift, p, q, discriminant, remainder }
}

#[inline(always)]
fn newton_step<L: Lane>(centred: &Centred<L>, x: Cx<L>) -> Cx<L> {
    let Centred { b, c, d, e, .. } = *centred;
    let square = x.square();
    let value = (square + b).mul_add(x, c).mul_add(x, d).mul_add(x, e);
    x - value / square.times_add(5.0, b * 3.0).mul_add(x, c + c).mul_add(x, d)
}

/// Two roots of the centred quintic, and the cubic that is left without them.
#[inline(always)]
pub fn divide_out<L: Lane>(centred: &Centred<L>, mut roots: [Cx<L>; 2]) -> ([Cx<L>; 2], Quotient<L>) {
    let mut quotient = deflate(centred, roots[0], roots[1]);
    // A crowded cubic magnifies the errors of the two roots, so there they are improved first.
    for _ in 0..NEWTON_STEPS {
        let is_rough = quotient.discriminant.taxicab().lt(quotient.remainder.taxicab().times(ROUGH));
        if !is_rough.any() {
            break;
        }
        for k in 0..2 {
            roots[k] = Cx::select(is_rough, newton_step(centred, roots[k]), roots[k]);
        }
        quotient = deflate(centred, roots[0], roots[1]);
    }
    (roots, quotient)
}

/// The larger of the two numbers whose cube roots Cardano's formula adds.
#[inline(always)]
pub fn cardano_cube<L: Lane>(q: Cx<L>, discriminant: Cx<L>) -> Cx<L> {
    q + discriminant.sqrt().toward(q)
}

//! Follows one sample of a picture to its attractor: the twin of `shaders/cli/basins/orbit.wgsl`.
//!
//! The worst case is a sample that never converges, which takes [`MAX_STEPS`].

use crate::lanes::elementary::rough_log2;
use crate::lanes::{Cx, Lane, Mask};
use crate::quintic::sphere::{Point, apply_map, choose_point, normalise, partials};

pub const MAX_STEPS: usize = 250;
/// Room in the shader for the map of degree 29, which has 31 terms and 32 attractors.
pub const MAX_TERMS: usize = 32;
pub const MAX_TRAPS: usize = 32;
/// The squared radius of a typical trap, on the unit sphere.
pub const TRAP_SQUARED: f64 = 1e-3;
/// The label of a sample that reaches no attractor.
pub const UNSETTLED: f64 = -1.0;
/// The label of a sample beside the globe.
pub const BACKGROUND: f64 = -2.0;

/// A disc around an attractor, which no orbit leaves.
#[derive(Clone, Copy)]
pub struct Trap {
    /// On the unit sphere.
    pub centre: [f64; 3],
    /// One over the squared radius.
    pub tightness: f64,
    /// The index of the attractor that one step takes this one to.
    pub partner: usize,
}

/// From a sample's offset from the picture's middle, in samples, to a point of the sphere.
#[derive(Clone, Copy)]
pub struct Camera {
    pub is_globe: bool,
    pub spacing: f64,
    /// The plane's point in the middle of the picture.
    pub centre: [f64; 2],
    /// The globe's directions to the right, upward and toward the viewer.
    pub axes: [[f64; 3]; 3],
}

/// The sample's point, and whether it has one.
#[inline(always)]
pub fn starting_point<L: Lane>(camera: &Camera, offset: Cx<L>) -> (Point<L>, L::Mask) {
    let Cx { re: x, im: y } = offset * camera.spacing;
    if !camera.is_globe {
        let point = Cx::new(x.plus(camera.centre[0]), y.plus(camera.centre[1]));
        return (normalise(point, point.constant(1.0, 0.0)), x.everywhere());
    }
    let height_squared = (-(x * x + y * y)).plus(1.0);
    let z = height_squared.max(x.constant(0.0)).sqrt();
    let [right, up, toward] = camera.axes;
    let mut place = [x; 3];
    for k in 0..3 {
        place[k] = x.times(right[k]) + y.times(up[k]) + z.times(toward[k]);
    }
    // Stereographic projection, in whichever of its two forms does not cancel.
    let flat = Cx::new(place[0], place[1]);
    let near_zero = place[2].above(0.0);
    let sum = Cx::real(place[2].abs().plus(1.0));
    (normalise(Cx::select(near_zero, flat, sum), Cx::select(near_zero, sum, flat.conj())), height_squared.above(0.0))
}

/// The point on the unit sphere, with 0 at (0, 0, 1).
#[inline(always)]
pub fn on_sphere<L: Lane>(Point { p, q }: Point<L>) -> [L; 3] {
    let top = p.norm_sqr();
    let bottom = q * q;
    let shrink = (top + bottom).plus(L::UNDERFLOW_GUARD).recip();
    let flat = p.scale((q + q) * shrink);
    [flat.re, flat.im, (bottom - top) * shrink]
}

/// One step of the icosahedral map of `g`, or of Newton's method for it.
#[inline(always)]
pub fn advance<L: Lane>(g: &[Cx<L>], is_newton: bool, point: Point<L>) -> Point<L> {
    if !is_newton {
        return apply_map(g, point);
    }
    // By Euler's identity, n g = p g_p + q g_q.
    let (by_p, by_q) = partials(g, point);
    let n = (g.len() - 1) as f64;
    normalise((point.p * (n - 1.0)).mul_add(by_p, -by_q.scale(point.q)), by_p.scale(point.q.times(n)))
}

/// The squared distance to the nearest trap in units of its radius, and its label after so many steps.
#[inline(always)]
fn nearest_trap<L: Lane>(traps: &[Trap], point: Point<L>, steps: usize) -> (L, L) {
    let [x, y, z] = on_sphere(point);
    let mut least = x.constant(1e30);
    let mut label = x.constant(UNSETTLED);
    for (index, trap) in traps.iter().enumerate() {
        let dx = x.plus(-trap.centre[0]);
        let dy = y.plus(-trap.centre[1]);
        let dz = z.plus(-trap.centre[2]);
        let distance = dx.mul_add(dx, dy.mul_add(dy, dz * dz)).times(trap.tightness);
        // Basins belong to the double step, so an odd orbit counts for the partner.
        let name = if steps.is_multiple_of(2) { index } else { trap.partner };
        label = L::select(distance.lt(least), x.constant(name as f64), label);
        least = least.min(distance);
    }
    (least, label)
}

/// Grows by one with each step that squares the distance, and is zero at a trap's edge. It stops
/// growing where f32's rounding would take over.
#[inline(always)]
fn depth<L: Lane>(distance: L) -> L {
    rough_log2(rough_log2(distance.clamp(1e-9, 0.5 / TRAP_SQUARED)).times(1.0 / TRAP_SQUARED.log2()).plus(1.0))
}

/// The sample's label, and the number of steps to its trap's edge as a continuous function of the sample.
#[inline(always)]
pub fn trace<L: Lane>(g: &[Cx<L>], is_newton: bool, traps: &[Trap], camera: &Camera, offset: Cx<L>) -> (L, L) {
    let (mut point, mut free) = starting_point(camera, offset);
    let zero = point.q.constant(0.0);
    let mut label = L::select(free, zero.constant(UNSETTLED), zero.constant(BACKGROUND));
    let mut taken = zero;
    let mut before = zero;
    let mut after = zero;
    for steps in 0..MAX_STEPS {
        let (distance, name) = nearest_trap(traps, point, steps);
        before = L::select(free, after, before);
        after = L::select(free, distance, after);
        taken = L::select(free, zero.constant(steps as f64), taken);
        // Even a sample that starts in a trap takes a step, so that there are two depths to interpolate.
        let caught = free & distance.below(if steps == 0 { 0.0 } else { 1.0 });
        label = L::select(caught, name, label);
        free = free & !caught;
        if !free.any() {
            break;
        }
        point = choose_point(free, advance(g, is_newton, point), point);
    }
    let outside = depth(before);
    let inside = depth(after);
    (label, taken - inside / (inside - outside).max(zero.constant(1e-6)))
}

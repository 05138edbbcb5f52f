//! Puts proved roots in the promised form: exact symmetry for real rows, and the order.

use crate::lanes::{Cx, Lane, Mask, unrolled};

/// Whether an enclosed root of a real polynomial is real. Its conjugate is a root too, so it is either
/// on the axis or half a gap away from it.
#[inline(always)]
pub fn is_on_axis<L: Lane>(root: Cx<L>, gap: L) -> L::Mask {
    root.im.abs().lt(gap.times(0.25))
}

/// In the rows of `real`, makes up to five enclosed roots exactly real or exactly conjugate.
#[inline(always)]
pub fn symmetrise<L: Lane>(roots: &mut [Cx<L>], gaps: &[L], real: L::Mask) {
    if !real.any() {
        return;
    }
    // At most two roots lie above the axis. Their conjugates replace those below, in any order.
    let (mut latest, mut earlier) = (roots[0], roots[0]);
    unrolled!(for i below roots.len(), at most 5 => {
        roots[i].im = L::select(real & is_on_axis(roots[i], gaps[i]), gaps[i].constant(0.0), roots[i].im);
        let above = roots[i].im.above(0.0);
        earlier = Cx::select(above, latest, earlier);
        latest = Cx::select(above, roots[i], latest);
    });
    unrolled!(for i below roots.len(), at most 5 => {
        let below = real & roots[i].im.below(0.0);
        roots[i] = Cx::select(below, latest.conj(), roots[i]);
        latest = Cx::select(below, earlier, latest);
    });
}

/// Sorts by real part, then imaginary part, and turns -0 into 0.
#[inline(always)]
pub fn sort<L: Lane>(roots: &mut [Cx<L>; 5]) {
    let [a, b, c, d, e] = *roots;
    let ((a, d), (b, e)) = (in_order(a, d), in_order(b, e));
    let ((a, c), (b, d)) = (in_order(a, c), in_order(b, d));
    let ((a, b), (c, e)) = (in_order(a, b), in_order(c, e));
    let ((b, c), (d, e)) = (in_order(b, c), in_order(d, e));
    let ((c, d), zero) = (in_order(c, d), a.constant(0.0, 0.0));
    *roots = [a + zero, b + zero, c + zero, d + zero, e + zero];
}

#[inline(always)]
fn in_order<L: Lane>(a: Cx<L>, b: Cx<L>) -> (Cx<L>, Cx<L>) {
    let swap = b.re.lt(a.re) | (b.re.le(a.re) & b.im.lt(a.im));
    (Cx::select(swap, b, a), Cx::select(swap, a, b))
}

//! Puts proved roots in the promised form: exact symmetry for real rows, and the order.

use crate::lanes::{Cx, Lane, Mask};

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
    for (root, &gap) in roots.iter_mut().zip(gaps) {
        root.im = L::select(real & is_on_axis(*root, gap), gap.constant(0.0), root.im);
        let above = root.im.above(0.0);
        earlier = Cx::select(above, latest, earlier);
        latest = Cx::select(above, *root, latest);
    }
    for root in roots {
        let below = real & root.im.below(0.0);
        *root = Cx::select(below, latest.conj(), *root);
        latest = Cx::select(below, earlier, latest);
    }
}

/// Sorts by real part, then imaginary part, and turns -0 into 0.
#[inline(always)]
pub fn sort<L: Lane>(roots: &mut [Cx<L>; 5]) {
    for (i, j) in [(0, 3), (1, 4), (0, 2), (1, 3), (0, 1), (2, 4), (1, 2), (3, 4), (2, 3)] {
        let (a, b) = (roots[i], roots[j]);
        let swap = b.re.lt(a.re) | (b.re.le(a.re) & b.im.lt(a.im));
        (roots[i], roots[j]) = (Cx::select(swap, b, a), Cx::select(swap, a, b));
    }
    for root in roots {
        *root = *root + root.constant(0.0, 0.0);
    }
}

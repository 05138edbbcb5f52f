//! Puts proved roots in the promised form: exact symmetry for real rows, and the order.

use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{Cx, Lane, Mask, unrolled};

/// A real row's root is real exactly if its corrected point is within this share of its gap of the axis. Lemma 1.9.
pub const AXIS_SHARE: f64 = 0.25;

/// Whether an enclosed root of a real polynomial is real.
#[inline(always)]
pub fn is_on_axis<L: Lane>(root: Cx<L>, gap: L) -> L::Mask {
    root.im.abs().lt(gap.times(AXIS_SHARE))
}

/// In the rows of `real`, makes the first `count` enclosed roots exactly real or exactly conjugate.
#[inline(always)]
pub fn symmetrise<L: Lane, const N: usize>(roots: &mut [Cx<L>; N], count: usize, gaps: &[L; N], real: L::Mask) {
    if !real.any() {
        return;
    }
    // The roots above the axis are pushed on a stack. Their conjugates replace those below, in any order.
    let mut stack = *roots;
    let depth = count / 2;
    unrolled!(for i below count, at most N => {
        roots[i].im = L::select(real & is_on_axis(roots[i], gaps[i]), gaps[i].constant(0.0), roots[i].im);
        let above = roots[i].im.above(0.0);
        for k in (1..depth).rev() {
            stack[k] = Cx::select(above, stack[k - 1], stack[k]);
        }
        stack[0] = Cx::select(above, roots[i], stack[0]);
    });
    unrolled!(for i below count, at most N => {
        let below = real & roots[i].im.below(0.0);
        roots[i] = Cx::select(below, stack[0].conj(), roots[i]);
        for k in 1..depth {
            stack[k - 1] = Cx::select(below, stack[k], stack[k - 1]);
        }
    });
}

/// Sorts the first `count` roots by real part, then imaginary part, and turns -0 into 0.
#[inline(always)]
pub fn sort<L: Lane, const N: usize>(roots: &mut [Cx<L>; N], count: usize) {
    if const { N > 5 } {
        let (pairs, length) = &NETWORKS[count];
        for &[i, j] in &pairs[..*length] {
            // Adding zero here also keeps the compiler from swapping by masked stores, which AMD processors do slowly.
            let i = usize::from(i);
            let j = usize::from(j);
            let zero = roots[0].constant(0.0, 0.0);
            let (low, high) = in_order(roots[i], roots[j]);
            roots[i] = low + zero;
            roots[j] = high + zero;
        }
    } else {
        // A network for five, which sorts fewer when the comparisons that reach past them are left out.
        macro_rules! network {
            ($($i:literal $j:literal),*) => {$(
                if const { $j < N } && $j < count {
                    (roots[$i % N], roots[$j % N]) = in_order(roots[$i % N], roots[$j % N]);
                }
            )*};
        }
        network!(0 3, 1 4, 0 2, 1 3, 0 1, 2 4, 1 2, 3 4, 2 3);
    }
    unrolled!(for i below count, at most N => {
        roots[i] = roots[i] + roots[i].constant(0.0, 0.0);
    });
}

#[inline(always)]
pub fn in_order<L: Lane>(a: Cx<L>, b: Cx<L>) -> (Cx<L>, Cx<L>) {
    let swap = b.re.lt(a.re) | (b.re.le(a.re) & b.im.lt(a.im));
    (Cx::select(swap, b, a), Cx::select(swap, a, b))
}

/// For each count, the comparisons of Batcher's merge exchange, and how many there are.
static NETWORKS: [([[u8; 2]; 97], usize); MAX_BLOCK_DEGREE + 1] = {
    let mut networks = [([[0; 2]; 97], 0); MAX_BLOCK_DEGREE + 1];
    let mut count = 2;
    while count <= MAX_BLOCK_DEGREE {
        let (pairs, length) = &mut networks[count];
        let top = count.next_power_of_two() / 2;
        let mut bit = top;
        while bit > 0 {
            let mut reach = top;
            let mut side = 0;
            let mut distance = bit;
            while distance > 0 {
                let mut i = 0;
                while i + distance < count {
                    if i & bit == side {
                        pairs[*length] = [i as u8, (i + distance) as u8];
                        *length += 1;
                    }
                    i += 1;
                }
                distance = reach - bit;
                reach = reach / 2;
                side = bit;
            }
            bit /= 2;
        }
        count += 1;
    }
    networks
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::Double;

    /// A network that sorts every sequence of zeros and ones sorts every sequence.
    fn sorts_all_zeros_and_ones<const N: usize>() -> bool {
        (1..=N).all(|count| {
            (0..1u32 << count).all(|bits| {
                let mut roots: [_; N] = std::array::from_fn(|k| Cx::real(Double((bits >> k & 1).into())));
                sort(&mut roots, count);
                roots[..count].is_sorted_by_key(|root| root.re.0)
            })
        })
    }

    #[test]
    fn every_network_sorts() {
        assert!(sorts_all_zeros_and_ones::<5>() && sorts_all_zeros_and_ones::<MAX_BLOCK_DEGREE>());
    }
}

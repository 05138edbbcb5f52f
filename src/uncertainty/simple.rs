//! The radii of roots that stay apart, for a block of rows in lanes.
//!
//! At the row's exact roots, the Weierstrass corrections of a nearby polynomial come from the errors alone. So the
//! enclosure needs no value of the polynomial, only the sizes of the errors and the distances between the roots.

use super::errors::Errors;
use crate::batch::block::{Block, for_lanes};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{BLOCK, Doubles, Isa, Mask, Vector, unrolled};

/// A number for each coefficient or root, and each row of a block.
pub type Table = [[f64; BLOCK]; MAX_BLOCK_DEGREE + 1];

/// Sets `table` to the absolute errors of the block that starts at row `first`.
pub fn fill_errors(table: &mut Table, errors: Errors, first: usize, block: &Block) {
    for (k, column) in table[..=block.degree].iter_mut().enumerate() {
        if errors.is_shared() {
            column.fill(errors.absolute(0, k));
        } else {
            (0..block.rows).for_each(|row| column[row] = errors.absolute(first + row, k));
        }
    }
}

/// Replaces the absolute errors in `table` by the radii of the block's roots, which must be right to a relative
/// `accuracy`. Returns the rows for which they hold.
pub fn radii(isa: Isa, block: &Block, relative: f64, accuracy: f64, table: &mut Table) -> u32 {
    // Within this of 1, no product of the roots or of their distances leaves the range.
    let mut held = 0;
    let limit = f64::from_bits((1023 + 300 / block.degree as u64) << 52);
    macro_rules! copy {
        ($degree:expr, $most:expr) => {
            for_lanes!(isa, block.rows, Doubles x 1, |like, first| {
                held |= of_lane::<_, $most>((like, first), block, $degree, [relative, accuracy, limit], table).bits() << first;
            })
        };
    }
    match block.degree {
        5 => copy!(5, 5),
        degree => copy!(degree, MAX_BLOCK_DEGREE),
    }
    held
}

#[inline(always)]
fn of_lane<L: Vector<Element = f64>, const N: usize>(
    (like, first): (L, usize),
    block: &Block,
    degree: usize,
    [relative, accuracy, limit]: [f64; 3],
    table: &mut Table,
) -> L::Mask {
    let lead = block.coefficients[0].load(like, first);
    let roots = &block.roots[..degree];
    let unit = (-lead.modulus_below().exponent()).power_of_two();
    let [mut sizes, mut reaches, mut products, mut gaps] =
        [like, like.constant(0.0), like.constant(1.0), like.constant(limit * limit)].map(|start| [start; N]);
    unrolled!(for i below degree, at most N => {
        sizes[i] = roots[i].load(like, first).norm_sqr().sqrt();
    });
    let lead_size = lead.scale(unit).norm_sqr().sqrt();
    let mut lead_error = like;
    for k in 0..degree + 1 {
        let size = block.coefficients[k].load(like, first).scale(unit).modulus_above();
        let error = size.mul_add(like.constant(relative), like.load(&table[k][first..]) * unit);
        lead_error = if k == 0 { error } else { lead_error };
        unrolled!(for i below degree, at most N => {
            reaches[i] = reaches[i].mul_add(sizes[i], error);
        });
    }
    unrolled!(for (i, j) below degree, at most N => {
        let squared = (roots[i].load(like, first) - roots[j].load(like, first)).norm_sqr();
        (products[i], products[j]) = (products[i] * squared, products[j] * squared);
        (gaps[i], gaps[j]) = (gaps[i].min(squared), gaps[j].min(squared));
    });
    let mut holds = lead_error.times(2.0).lt(lead_size);
    let mut crowding = like.constant(0.0);
    let is_constant_exact = like.load(&table[degree][first..]).le(like.constant(0.0));
    unrolled!(for i below degree, at most N => {
        let reach = reaches[i] / ((lead_size - lead_error) * products[i].sqrt());
        let gap = gaps[i].sqrt();
        crowding = crowding + sizes[i].mul_add(like.constant(4.0 * accuracy), reach) / gap;
        // A root of zero has no error of its own to cover what underflow takes from its radius.
        let is_zero = roots[i].load(like, first).taxicab().le(like.constant(0.0));
        let is_clear_of_underflow = sizes[i].above(1.0 / limit) | (is_zero & (is_constant_exact | reach.above(1e-200)));
        holds = holds & sizes[i].below(limit) & gap.above(1.0 / limit) & is_clear_of_underflow;
        reach.mul_add(like.constant(1.125), sizes[i].times(accuracy)).store(&mut table[i][first..]);
    });
    holds & crowding.below(0.05)
}

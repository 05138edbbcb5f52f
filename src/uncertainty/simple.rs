//! The radii of roots that stay apart, for a block of rows in lanes.
//!
//! At the row's exact roots, the Weierstrass corrections of a nearby polynomial come from the errors alone. So the
//! enclosure needs no value of the polynomial, only the sizes of the errors and the distances between the roots.

use super::errors::Errors;
use crate::batch::block::{Block, for_lanes};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{BLOCK, Doubles, Isa, Mask, Vector, unrolled};

/// Lemma 6.2: a root lies within this many times its correction's bound ω.
const RADIUS_FACTOR: f64 = 1.125;
/// Lemma 6.2: the limit on Σ (ω + 4η|x|)/g.
const MOST_CROWDING: f64 = 0.05;
/// Lemma 6.2: the 4 in that sum.
const ROOT_ERROR_WEIGHT: f64 = 4.0;
/// Lemma 6.2: the leading coefficient must be this many times its error.
const LEAD_TO_ERROR: f64 = 2.0;
/// Lemma 6.2: a product of roots or of their distances stays within 2 to this power of 1.
const PRODUCT_EXPONENT: u64 = 300;
/// Lemma 6.2: above this, the radius of a root of zero has lost nothing that matters to underflow.
const LEAST_CORRECTION_AT_ZERO: f64 = 1e-200;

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
    let limit = f64::from_bits((1023 + PRODUCT_EXPONENT / block.degree as u64) << 52);
    let settings = Settings { relative, accuracy, limit };
    let mut held = 0;
    macro_rules! for_degree {
        ($degree:expr, $most:expr) => {
            for_lanes!(isa, block.rows, Doubles x 1, |like, first| {
                let holds = of_lane::<_, $most>(like, first, block, $degree, settings, table);
                held |= holds.bits() << first;
            })
        };
    }
    match block.degree {
        5 => for_degree!(5, 5),
        degree => for_degree!(degree, MAX_BLOCK_DEGREE),
    }
    held
}

#[derive(Clone, Copy)]
struct Settings {
    /// The relative error of the coefficients.
    relative: f64,
    /// The relative error of the roots.
    accuracy: f64,
    /// Within this of 1, no product of the roots or of their distances leaves the range.
    limit: f64,
}

/// Lemma 6.2 for one lane of rows.
#[inline(always)]
fn of_lane<L: Vector<Element = f64>, const N: usize>(
    like: L,
    first: usize,
    block: &Block,
    degree: usize,
    settings: Settings,
    table: &mut Table,
) -> L::Mask {
    let Settings { relative, accuracy, limit } = settings;
    let zero = like.constant(0.0);
    let lead = block.coefficients[0].load(like, first);
    let roots = &block.roots[..degree];
    let unit = (-lead.modulus_below().exponent()).power_of_two();
    let mut sizes = [like; N];
    unrolled!(for i below degree, at most N => {
        sizes[i] = roots[i].load(like, first).norm_sqr().sqrt();
    });

    // What the errors can add to the row at each root.
    let mut perturbations = [zero; N];
    let lead_size = lead.scale(unit).norm_sqr().sqrt();
    let mut lead_error = like;
    for k in 0..degree + 1 {
        let size = block.coefficients[k].load(like, first).scale(unit).modulus_above();
        let absolute = like.load(&table[k][first..]) * unit;
        let error = size.mul_add(like.constant(relative), absolute);
        lead_error = if k == 0 { error } else { lead_error };
        unrolled!(for i below degree, at most N => {
            perturbations[i] = perturbations[i].mul_add(sizes[i], error);
        });
    }

    let mut squared_products = [like.constant(1.0); N];
    let mut squared_gaps = [like.constant(limit * limit); N];
    unrolled!(for (i, j) below degree, at most N => {
        let squared = (roots[i].load(like, first) - roots[j].load(like, first)).norm_sqr();
        squared_products[i] = squared_products[i] * squared;
        squared_products[j] = squared_products[j] * squared;
        squared_gaps[i] = squared_gaps[i].min(squared);
        squared_gaps[j] = squared_gaps[j].min(squared);
    });

    let mut holds = lead_error.times(LEAD_TO_ERROR).lt(lead_size);
    let mut crowding = zero;
    let is_constant_exact = like.load(&table[degree][first..]).le(zero);
    unrolled!(for i below degree, at most N => {
        let divisor = (lead_size - lead_error) * squared_products[i].sqrt();
        let correction = perturbations[i] / divisor;
        let gap = squared_gaps[i].sqrt();
        let movement = sizes[i].mul_add(like.constant(ROOT_ERROR_WEIGHT * accuracy), correction);
        crowding = crowding + movement / gap;

        // A root of zero has no error of its own to cover what underflow takes from its radius.
        let is_zero = roots[i].load(like, first).taxicab().le(zero);
        let is_safe_zero = is_zero & (is_constant_exact | correction.above(LEAST_CORRECTION_AT_ZERO));
        let is_clear_of_underflow = sizes[i].above(1.0 / limit) | is_safe_zero;
        holds = holds & sizes[i].below(limit) & gap.above(1.0 / limit) & is_clear_of_underflow;

        let radius = correction.mul_add(like.constant(RADIUS_FACTOR), sizes[i].times(accuracy));
        radius.store(&mut table[i][first..]);
    });
    holds & crowding.below(MOST_CROWDING)
}

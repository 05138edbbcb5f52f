//! Proposes the roots of a quintic whose large roots lie far from its small ones.
//!
//! At a sharp bend of the Newton polygon, the terms on each side decide their own roots. Leading terms that are only
//! rounding noise make such a bend. Each side has a degree of at most four, and so a closed form.

use num_complex::Complex64;

use super::route::ClosedForm;
use crate::batch::block::Block;
use crate::batch::route::Route;
use crate::lanes::Isa;

/// With sizes 2 to this power apart, each side's roots are near enough for a sweep or two to prove them.
const LEAST_GAP: f32 = 20.0;

/// How many of a quintic's roots are far larger than all the others, if any are. Its end terms must not be zero.
pub fn count_large_roots(terms: impl Iterator<Item = Complex64>) -> Option<usize> {
    let mut heights = [0.0; 6];
    for (height, term) in heights.iter_mut().zip(terms) {
        *height = f32::from((term.l1_norm().to_bits() >> 52) as u16);
    }
    let slope = |from: usize, to: usize| (heights[to] - heights[from]) / (to - from) as f32;
    (1..5).find(|&bend| {
        let least_large = (0..bend).map(|from| slope(from, bend)).fold(f32::MAX, f32::min);
        let greatest_small = (bend + 1..6).map(|to| slope(bend, to)).fold(f32::MIN, f32::max);
        least_large - greatest_small > LEAST_GAP
    })
}

/// Sets the roots of a block of quintics that each have so many `large` ones.
pub fn propose(isa: Isa, block: &mut Block, large: usize) {
    // The closed forms work at the front of a block, so the small roots' terms go there for a while.
    block.coefficients[..6].rotate_left(large);
    block.degree = 5 - large;
    ClosedForm.kernel(isa, block);
    block.coefficients[..6].rotate_right(large);
    block.roots[..5].rotate_right(large);

    block.degree = large;
    ClosedForm.kernel(isa, block);
    block.degree = 5;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::batch::options::Order;
    use crate::batch::rows::Rows;

    const ROOTS: [Complex64; 5] = [
        Complex64::new(1.0, 0.5),
        Complex64::new(-2.0, 1.0),
        Complex64::new(0.5, -1.5),
        Complex64::new(3.0, 0.0),
        Complex64::new(-1.0, -1.0),
    ];

    fn row_with(roots: [Complex64; 5]) -> [Complex64; 6] {
        let mut row = [Complex64::ZERO; 6];
        row[0] = Complex64::ONE;
        for root in roots {
            (1..6).rev().for_each(|k| row[k] -= row[k - 1] * root);
        }
        row
    }

    #[test]
    fn large_roots_are_counted_and_each_root_gets_a_point_beside_it() {
        for large in 1..5 {
            for scale in [1e-40, 1.0, 1e40] {
                let roots = std::array::from_fn(|k| ROOTS[k] * scale * if k < large { 1e12 } else { 1.0 });
                let row = row_with(roots);
                assert_eq!(count_large_roots(row.into_iter()), Some(large));
                for isa in Isa::all() {
                    let mut block = Block::default();
                    block.load(isa, Rows::new(&row, 5, Order::Descending));
                    propose(isa, &mut block, large);
                    for root in roots {
                        let is_beside = |k: usize| (block.roots[k].get(0) - root).norm() < 1e-9 * root.norm();
                        assert!((0..5).any(is_beside), "{root} among {large} large roots");
                    }
                }
            }
        }
    }

    #[test]
    fn roots_that_are_evenly_spread_are_not_split() {
        for ratio in [1.0f64, 1e4] {
            let row = row_with(std::array::from_fn(|k| ROOTS[k] * ratio.powi(k as i32)));
            assert_eq!(count_large_roots(row.into_iter()), None);
        }
    }
}

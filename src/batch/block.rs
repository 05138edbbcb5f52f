//! The state of a block of rows as it passes through the stages.

use num_complex::Complex64;

use super::options::Order;
use super::rows::{Rows, Values, ZERO};
use crate::lanes::{BLOCK, Isa, Plane, Vector, transpose, vectorise};

/// Runs `$body` for each group of a block's first `$rows` rows that fits `$registers` registers of `$lanes`, with
/// `$like` as a sample of that type and `$first` as the group's first row. Rows that fit one register take no second,
/// and `unless` gives another condition for that. Only a full block takes four.
macro_rules! for_lanes {
    ($isa:expr, $rows:expr, $lanes:ident x 4, |$like:ident, $first:ident| $body:block) => {
        if $rows < $crate::lanes::BLOCK {
            $crate::batch::block::for_lanes!(@groups $isa, $rows, $lanes x 1, |$like, $first| $body)
        } else {
            $crate::batch::block::for_lanes!(@groups $isa, $crate::lanes::BLOCK, $lanes x 4, |$like, $first| $body)
        }
    };
    ($isa:expr, $rows:expr, $lanes:ident x 2 $(unless $is_crowded:expr)?, |$like:ident, $first:ident| $body:block) => {
        if $rows <= $crate::batch::block::register_rows!($isa, $lanes) $(|| $is_crowded)? {
            $crate::batch::block::for_lanes!(@groups $isa, $rows, $lanes x 1, |$like, $first| $body)
        } else {
            $crate::batch::block::for_lanes!(@groups $isa, $rows, $lanes x 2, |$like, $first| $body)
        }
    };
    ($(@groups)? $isa:expr, $rows:expr, $lanes:ident x $registers:literal, |$like:ident, $first:ident| $body:block) => {
        $crate::lanes::vectorise!($isa, simd => {
            let $like = $lanes::<_, $registers>::zero(simd);
            let width = $crate::batch::block::width($like);
            // Written so that the compiler sees every group to lie within a block.
            for group in 0..$rows.min($crate::lanes::BLOCK).div_ceil(width) {
                let $first = group * width % $crate::lanes::BLOCK;
                $body
            }
        })
    };
}
pub(crate) use for_lanes;

macro_rules! register_rows {
    ($isa:expr, Doubles) => {
        $isa.doubles()
    };
    ($isa:expr, Singles) => {
        2 * $isa.doubles()
    };
}
pub(crate) use register_rows;

/// How many rows the lanes of f64 cover when so many are in use.
pub fn padded(isa: Isa, rows: usize) -> usize {
    if rows <= isa.doubles() { isa.doubles() } else { (rows + 2 * isa.doubles() - 1) & !(2 * isa.doubles() - 1) }
}

#[inline(always)]
pub fn width<L: Vector>(_: L) -> usize {
    L::WIDTH
}

#[derive(Clone, Default)]
pub struct Block {
    /// The number of roots, and one less than the number of coefficients, that are in use.
    pub degree: usize,
    /// Highest power first.
    pub coefficients: Vec<Plane<f64>>,
    /// What a route must remember while its kernel runs.
    pub memo: [Plane<f64>; 11],
    /// The kernel's input.
    pub parameter: [Plane<f32>; 2],
    /// The kernel's output.
    pub found: [Plane<f32>; 5],
    pub roots: Vec<Plane<f64>>,
    /// How many rows are in use. The rest of their lane repeats the last, so that it never delays a loop.
    pub rows: usize,
    /// How many rows the stages visit: none if no row has the full degree.
    pub busy_rows: usize,
}

impl Block {
    /// Makes room for from 1 to [`BLOCK`] rows.
    pub fn begin(&mut self, degree: usize, rows: usize) {
        if self.roots.len() < degree {
            self.coefficients.resize(degree + 1, Plane::default());
            self.roots.resize(degree, Plane::default());
        }
        self.degree = degree;
        self.rows = rows;
        self.busy_rows = rows;
    }

    pub fn load(&mut self, isa: Isa, rows: Rows) {
        self.begin(rows.degree, rows.len());
        let planes = &mut self.coefficients[..=rows.degree];
        match (rows.values, rows.degree, rows.len()) {
            (Values::Real(terms), 5, BLOCK) => {
                vectorise!(isa, simd => transpose::to_planes::<_, 6, 1>(simd, terms, planes));
            }
            (Values::Complex(terms), 5, BLOCK) => {
                vectorise!(isa, simd => transpose::to_planes::<_, 12, 2>(simd, bytemuck::cast_slice(terms), planes));
            }
            (Values::Real(terms), ..) => spread(terms, planes, padded(isa, rows.len())),
            (Values::Complex(terms), ..) => spread(terms, planes, padded(isa, rows.len())),
        }
        if rows.order == Order::Ascending {
            planes.reverse();
        }
        if (0..rows.len()).all(|row| planes[0].get(row) == ZERO) {
            self.busy_rows = 0;
        }
    }

    /// Takes the roots of the rows that were loaded, which lie end to end.
    pub fn load_roots(&mut self, isa: Isa, roots: &[Complex64]) {
        let planes = &mut self.roots[..self.degree];
        if (self.degree, self.rows) == (5, BLOCK) {
            vectorise!(isa, simd => transpose::to_planes::<_, 10, 2>(simd, bytemuck::cast_slice(roots), planes));
        } else {
            spread(roots, planes, padded(isa, self.rows));
        }
    }

    /// Copies the roots into rows that lie end to end.
    pub fn store(&self, isa: Isa, roots: &mut [Complex64]) {
        let planes = &self.roots[..self.degree];
        if (self.degree, self.busy_rows) == (5, BLOCK) {
            vectorise!(isa, simd => transpose::to_rows::<_, 10>(simd, planes, bytemuck::cast_slice_mut(roots)));
        } else {
            for (row, roots) in (0..self.busy_rows).zip(roots.chunks_exact_mut(self.degree)) {
                self.copy_roots(row, roots);
            }
        }
    }

    #[inline]
    pub fn copy_roots(&self, row: usize, roots: &mut [Complex64]) {
        roots.iter_mut().zip(&self.roots).for_each(|(root, plane)| *root = plane.get(row % BLOCK));
    }

    #[inline]
    pub fn set_roots(&mut self, row: usize, roots: &[Complex64]) {
        roots.iter().zip(&mut self.roots).for_each(|(&root, plane)| plane.set(row % BLOCK, root));
    }
}

/// Transposes rows of any number and length, and repeats the last up to so many `places`.
fn spread<T: Copy + Into<Complex64>>(terms: &[T], planes: &mut [Plane<f64>], places: usize) {
    let width = planes.len();
    let last = terms.len() - planes.len();
    for place in 0..places.min(BLOCK) {
        let row = &terms[last.min(place * width)..][..width];
        planes.iter_mut().zip(row).for_each(|(plane, &term)| plane.set(place, term.into()));
    }
}

/// The indexes of the set bits, ascending.
pub fn members(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let row = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        row
    })
}

//! The state of a block of rows as it passes through the stages.

use num_complex::Complex64;

use super::options::Order;
use super::rows::{Rows, Values};
use crate::lanes::{BLOCK, Isa, Planes, Vector, transpose, vectorise};

/// Room for what a route must remember while its kernel runs.
const MEMO_VALUES: usize = 10;

/// Runs `$body` for each group of a block's rows that fits `$registers` registers of `$lanes`, with
/// `$like` as a sample of that type and `$first` as the group's first row.
macro_rules! for_lanes {
    ($isa:expr, $block:expr, $lanes:ident x $registers:literal, |$like:ident, $first:ident| $body:block) => {
        $crate::lanes::vectorise!($isa, simd => {
            let $like = $lanes::<_, $registers>::zero(simd);
            for $first in (0..$block.busy_rows).step_by($crate::batch::block::width($like)) $body
        })
    };
}
pub(crate) use for_lanes;

pub fn width<L: Vector>(_: L) -> usize {
    L::WIDTH
}

#[derive(Clone, Default)]
pub struct Block {
    pub coefficients: Planes<f64, 6>,
    pub memo: Planes<f64, MEMO_VALUES>,
    /// The kernel's input.
    pub parameter: Planes<f32, 2>,
    /// The kernel's output.
    pub found: Planes<f32, 5>,
    pub roots: Planes<f64, 5>,
    /// How many rows are in use. The others repeat the last, so that they never delay a loop.
    pub rows: usize,
    /// How many rows the stages visit: none if no row is a quintic.
    pub busy_rows: usize,
    /// Bit i is set when row i has its final roots.
    pub solved: u32,
}

impl Block {
    /// Takes from 1 to [`BLOCK`] rows.
    pub fn load(&mut self, isa: Isa, rows: Rows) {
        let planes = &mut self.coefficients.0;
        let place = |power: usize| if rows.order == Order::Descending { power } else { 5 - power };
        match rows.values {
            Values::Real(values) if rows.len() == BLOCK => vectorise!(isa, simd => {
                planes.iter_mut().for_each(|[_, im]| *im = [0.0; BLOCK]);
                let places = std::array::from_fn(|k| 2 * place(k));
                transpose::to_planes::<_, 6>(simd, values.as_flattened(), planes.as_flattened_mut(), places);
            }),
            Values::Complex(values) if rows.len() == BLOCK => vectorise!(isa, simd => {
                let places = std::array::from_fn(|k| 2 * place(k / 2) + k % 2);
                transpose::to_planes::<_, 12>(simd, bytemuck::cast_slice(values), planes.as_flattened_mut(), places);
            }),
            _ => (0..BLOCK).for_each(|row| self.coefficients.set_row(row, &rows.row(row.min(rows.len() - 1)))),
        }
        let any_quintic = self.coefficients.leading(1).iter().any(|&part| part != 0.0);
        self.begin(rows.len(), any_quintic);
    }

    pub fn begin(&mut self, rows: usize, busy: bool) {
        (self.rows, self.busy_rows, self.solved) = (rows, if busy { rows } else { 0 }, 0);
    }

    pub fn store(&self, isa: Isa, roots: &mut [[Complex64; 5]]) {
        if self.busy_rows == BLOCK {
            let (planes, rows) = (self.roots.0.as_flattened(), bytemuck::cast_slice_mut(roots));
            vectorise!(isa, simd => transpose::to_rows::<_, 10>(simd, planes, rows));
        } else {
            (0..self.busy_rows).for_each(|row| roots[row] = self.roots.row(row));
        }
    }

    pub fn unsolved(&self) -> impl Iterator<Item = usize> + use<> {
        let mut bits = !self.solved & (u32::MAX >> (BLOCK - self.rows));
        std::iter::from_fn(move || {
            let row = (bits != 0).then(|| bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            row
        })
    }
}

//! Structure-of-arrays storage for a block of rows.

use num_complex::Complex64;

use super::complex::Cx;
use super::vector::{BLOCK, Vector};

/// One complex value for each row of a block: the real parts, then the imaginary parts.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Plane<T>(pub [[T; BLOCK]; 2]);

impl<T: Copy + Into<f64>> Plane<T> {
    /// The values of the rows from `first` on, in a lane like `like`.
    #[inline(always)]
    pub fn load<L: Vector<Element = T>>(&self, like: L, first: usize) -> Cx<L> {
        Cx::new(like.load(&self.0[0][first..]), like.load(&self.0[1][first..]))
    }

    #[inline(always)]
    pub fn store<L: Vector<Element = T>>(&mut self, first: usize, value: Cx<L>) {
        value.re.store(&mut self.0[0][first..]);
        value.im.store(&mut self.0[1][first..]);
    }

    #[inline(always)]
    pub fn get(&self, row: usize) -> Complex64 {
        Complex64::new(self.0[0][row].into(), self.0[1][row].into())
    }
}

impl Plane<f64> {
    #[inline(always)]
    pub fn set(&mut self, row: usize, value: Complex64) {
        self.0[0][row] = value.re;
        self.0[1][row] = value.im;
    }

    #[inline(always)]
    pub fn widen_from(&mut self, source: &Plane<f32>) {
        for (to, from) in self.0.as_flattened_mut().iter_mut().zip(source.0.as_flattened()) {
            *to = f64::from(*from);
        }
    }
}

impl Plane<f32> {
    /// Past the first `rows` it puts NaN, which never delays a loop, as what an earlier block left there could.
    #[inline(always)]
    pub fn narrow_from(&mut self, source: &Plane<f64>, rows: usize) {
        for part in 0..2 {
            for row in 0..BLOCK {
                // A branch here would keep the loop from being vectorised.
                let unused = (rows as i32 - 1 - row as i32) >> 31;
                self.0[part][row] = f32::from_bits((source.0[part][row] as f32).to_bits() | unused as u32);
            }
        }
    }
}

/// Several values for each row of a block.
pub trait Planes<T> {
    /// The leading values of the rows from `first` on: `N` of them, or `count` and then filler.
    fn load_some<L: Vector<Element = T>, const N: usize>(&self, count: usize, like: L, first: usize) -> [Cx<L>; N];
    fn store<L: Vector<Element = T>>(&mut self, first: usize, values: &[Cx<L>]);

    #[inline(always)]
    fn load<L: Vector<Element = T>, const N: usize>(&self, like: L, first: usize) -> [Cx<L>; N] {
        self.load_some(N, like, first)
    }
}

impl<T: Copy + Into<f64>> Planes<T> for [Plane<T>] {
    #[inline(always)]
    fn load_some<L: Vector<Element = T>, const N: usize>(&self, count: usize, like: L, first: usize) -> [Cx<L>; N] {
        let mut values = [Cx::real(like); N];
        let planes = &self[..count];
        for k in 0..count {
            values[k] = planes[k].load(like, first);
        }
        values
    }

    #[inline(always)]
    fn store<L: Vector<Element = T>>(&mut self, first: usize, values: &[Cx<L>]) {
        let planes = &mut self[..values.len()];
        for k in 0..values.len() {
            planes[k].store(first, values[k]);
        }
    }
}

//! Structure-of-arrays storage for a block of rows.

use num_complex::Complex64;

use super::complex::Cx;
use super::vector::Vector;

/// Rows per block: the widest lane, two AVX-512 registers of f32.
pub const BLOCK: usize = 32;

/// `N` complex values for each row of a block, indexed by value, then part, then row.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Planes<T, const N: usize>(pub [[[T; BLOCK]; 2]; N]);

impl<T: Copy + Default, const N: usize> Default for Planes<T, N> {
    fn default() -> Self {
        Self([[[T::default(); BLOCK]; 2]; N])
    }
}

impl<T: Copy, const N: usize> Planes<T, N> {
    /// All values of the rows from `first` on, in lanes like `like`.
    #[inline(always)]
    pub fn load<L: Vector<Element = T>>(&self, like: L, first: usize) -> [Cx<L>; N] {
        let mut values = [Cx::real(like); N];
        for (value, [re, im]) in values.iter_mut().zip(&self.0) {
            *value = Cx::new(like.load(&re[first..]), like.load(&im[first..]));
        }
        values
    }

    /// Sets the leading values of the rows from `first` on.
    #[inline(always)]
    pub fn store<L: Vector<Element = T>>(&mut self, first: usize, values: &[Cx<L>]) {
        for (value, [re, im]) in values.iter().zip(&mut self.0) {
            value.re.store(&mut re[first..]);
            value.im.store(&mut im[first..]);
        }
    }

    /// The first `count` values as they lie in memory.
    #[inline(always)]
    pub fn leading(&self, count: usize) -> &[T] {
        self.0[..count].as_flattened().as_flattened()
    }

    #[inline(always)]
    pub fn leading_mut(&mut self, count: usize) -> &mut [T] {
        self.0[..count].as_flattened_mut().as_flattened_mut()
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> [Complex64; N]
    where
        T: Into<f64>,
    {
        std::array::from_fn(|k| Complex64::new(self.0[k][0][row].into(), self.0[k][1][row].into()))
    }
}

impl<const N: usize> Planes<f64, N> {
    #[inline(always)]
    pub fn set_row(&mut self, row: usize, values: &[Complex64]) {
        for (value, [re, im]) in values.iter().zip(&mut self.0) {
            (re[row], im[row]) = (value.re, value.im);
        }
    }

    /// Sets the first `count` values.
    #[inline(always)]
    pub fn widen_from<const M: usize>(&mut self, source: &Planes<f32, M>, count: usize) {
        for (to, from) in self.leading_mut(count).iter_mut().zip(source.leading(count)) {
            *to = f64::from(*from);
        }
    }
}

impl<const N: usize> Planes<f32, N> {
    /// Sets the first `count` values.
    #[inline(always)]
    pub fn narrow_from<const M: usize>(&mut self, source: &Planes<f64, M>, count: usize) {
        for (to, from) in self.leading_mut(count).iter_mut().zip(source.leading(count)) {
            *to = *from as f32;
        }
    }
}

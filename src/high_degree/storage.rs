//! How a row's points and terms lie in memory.

use num_complex::{Complex, Complex64};

use crate::lanes::{Cx, Vector};

/// A multiple of every lane's width.
const PADDING: usize = 16;

/// A number for each point, in whole lanes.
#[derive(Default)]
pub struct Column<T = f64>(pub Vec<T>);

impl<T: Copy> Column<T> {
    pub fn reset(&mut self, count: usize, value: T) {
        self.0.clear();
        self.0.resize(count.next_multiple_of(PADDING), value);
    }

    #[inline(always)]
    pub fn load<L: Vector<Element = T>>(&self, like: L, first: usize) -> L {
        like.load(&self.0[first..])
    }

    #[inline(always)]
    pub fn store<L: Vector<Element = T>>(&mut self, first: usize, value: L) {
        value.store(&mut self.0[first..]);
    }
}

#[derive(Default)]
pub struct Points<T = f64> {
    pub re: Column<T>,
    pub im: Column<T>,
}

impl<T: Copy + From<u8> + Into<f64>> Points<T> {
    pub fn reset(&mut self, count: usize) {
        self.re.reset(count, 1.into());
        self.im.reset(count, 0.into());
    }

    #[inline(always)]
    pub fn get(&self, i: usize) -> Complex64 {
        Complex64::new(self.re.0[i].into(), self.im.0[i].into())
    }

    #[inline(always)]
    pub fn load<L: Vector<Element = T>>(&self, like: L, first: usize) -> Cx<L> {
        Cx::new(self.re.load(like, first), self.im.load(like, first))
    }

    #[inline(always)]
    pub fn store<L: Vector<Element = T>>(&mut self, first: usize, points: Cx<L>) {
        self.re.store(first, points.re);
        self.im.store(first, points.im);
    }

    /// The parts of the first `count`.
    #[inline(always)]
    pub fn iter(&self, count: usize) -> impl Iterator<Item = (&T, &T)> {
        self.re.0[..count].iter().zip(&self.im.0[..count])
    }
}

impl Points {
    #[inline(always)]
    pub fn set(&mut self, i: usize, point: Complex64) {
        self.re.0[i] = point.re;
        self.im.0[i] = point.im;
    }
}

/// A coefficient, and at least its modulus with a guard against underflow.
#[derive(Clone, Copy)]
pub struct Term<T = f64> {
    pub value: Complex<T>,
    pub size: T,
}

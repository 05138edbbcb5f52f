//! A table of work for the lanes, which grows by the lanes that a mask picks.

use crate::lanes::{BLOCK, Vector};

/// Column 0 holds the number of the row that an entry belongs to.
#[derive(Default)]
pub struct Queue {
    /// The columns, end to end.
    cells: Vec<f64>,
    stride: usize,
    pub len: usize,
}

impl Queue {
    /// Makes room for `more` entries of so many columns, and for the part of a lane that hangs over.
    pub fn reserve(&mut self, columns: usize, more: usize) {
        if self.len + more + BLOCK > self.stride || columns * self.stride > self.cells.len() {
            // An odd number of cache lines keeps the columns from competing for one set of the cache.
            let stride = (self.len + more + BLOCK).next_power_of_two().max(self.stride) | 8;
            let mut cells = vec![0.0; columns * stride];
            for (to, from) in cells.chunks_exact_mut(stride).zip(self.cells.chunks_exact(self.stride.max(1))) {
                to[..self.len].copy_from_slice(&from[..self.len]);
            }
            self.cells = cells;
            self.stride = stride;
        }
    }

    /// Marks the lanes past the end with a negative row number.
    pub fn mark_end(&mut self) {
        self.cells[self.len..][..BLOCK].fill(-1.0);
    }

    /// With room for the entries that were reserved.
    pub fn column(&mut self, column: usize) -> &mut [f64] {
        &mut self.cells[column * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn get(&self, column: usize, entry: usize) -> f64 {
        self.cells[column * self.stride + entry]
    }

    #[inline(always)]
    pub fn load<L: Vector<Element = f64>>(&self, like: L, column: usize, first: usize) -> L {
        like.load(&self.cells[column * self.stride + first..])
    }

    pub fn push_one(&mut self, entry: &[f64]) {
        self.reserve(entry.len(), 1);
        entry.iter().enumerate().for_each(|(column, &cell)| self.cells[column * self.stride + self.len] = cell);
        self.len += 1;
    }

    /// Adds an entry for each row of `mask`, with the columns of `head` and then those of `tail`.
    #[inline(always)]
    pub fn push<L: Vector<Element = f64>>(&mut self, mask: L::Mask, head: &[L], tail: &[L]) {
        let cells = &mut self.cells[self.len..];
        let stride = self.stride;
        let mut added = 0;
        for column in 0..head.len() {
            added = head[column].store_picked(mask, &mut cells[column * stride..]);
        }
        for column in 0..tail.len() {
            tail[column].store_picked(mask, &mut cells[(head.len() + column) * stride..]);
        }
        self.len += added;
    }
}

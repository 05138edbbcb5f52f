//! What the flags say about an input.

use std::ops::Range;

use crate::batch::options::{Basis, Order};

/// What the flags say about the columns.
#[derive(Clone, Default)]
pub struct Selection {
    /// Positions from 1, ranges such as `2-7`, or header names.
    pub columns: Option<Vec<String>>,
    pub degree: Option<usize>,
    pub monic: bool,
    pub order: Option<Order>,
    pub basis: Basis,
}

impl Selection {
    /// How many coefficients a row is expected to give.
    pub fn terms(&self) -> usize {
        self.degree.unwrap_or(5) + 1 - usize::from(self.monic)
    }

    /// A line with fewer numbers is unlikely to be a row.
    pub fn least_width(&self) -> usize {
        self.terms().min(5)
    }
}

/// What the user has said about the input.
#[derive(Clone, Default)]
pub struct ReadOptions {
    pub selection: Selection,
    /// Whether the first row of a text file names the columns, if the user has said.
    pub header: Option<bool>,
    /// Whether a line that starts with a comment mark is a row all the same.
    pub no_comments: bool,
    /// Which part to read, counted from zero, and of how many.
    pub shard: Option<(u64, u64)>,
}

impl ReadOptions {
    pub fn shard_of(&self, rows: u64) -> Range<u64> {
        let (part, parts) = self.shard.unwrap_or((0, 1));
        let boundary = |part: u64| (u128::from(rows) * u128::from(part) / u128::from(parts)) as u64;
        boundary(part)..boundary(part + 1)
    }
}

//! The interval, and the part of it where a row can have roots.

use std::ops::{Range, RangeInclusive};

use crate::batch::error::{Argument, Error};
use crate::batch::options::Basis;
use crate::lanes::Vector;

/// A closed interval, whose ends may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn new(range: RangeInclusive<f64>) -> Result<Self, Error> {
        let (low, high) = range.into_inner();
        if low <= high {
            return Ok(Self { low, high });
        }
        let fix = if low > high { "give the lower end first" } else { "for an open end, use inf and not NaN" };
        Err(Argument::Interval.invalid(format!("from {low} to {high} is empty; {fix}")))
    }

    pub fn for_every_row(&self) -> Intervals<'_> {
        Intervals { lows: std::slice::from_ref(&self.low), highs: std::slice::from_ref(&self.high) }
    }

    /// True too if an end is NaN.
    pub fn is_empty(self) -> bool {
        self.low.partial_cmp(&self.high).is_none_or(std::cmp::Ordering::is_gt)
    }

    pub fn is_whole_line(self) -> bool {
        (self.low, self.high) == (Self::ALL.low, Self::ALL.high)
    }

    /// Whether the interval route looks in it for the roots of a real row in this basis.
    pub fn is_searched(self, basis: Basis) -> bool {
        match basis {
            Basis::Power => !self.is_empty() && !self.is_whole_line(),
            Basis::Bernstein => 0.0 <= self.low && self.low <= self.high && self.high <= 1.0,
            Basis::Chebyshev | Basis::Legendre => false,
        }
    }

    /// Whether it reaches so far that [`Self::narrowed`] is worth its cost.
    pub fn is_wide(self) -> bool {
        self.low.abs().max(self.high.abs()) > 8.0
    }

    /// The same roots of a row in a finite interval. Any new end is beyond Fujiwara's bound, so it is no root.
    /// Lemma 4.9.
    pub fn narrowed(self, terms: impl Iterator<Item = f64>) -> Self {
        let mut heights = terms.skip_while(|&term| term == 0.0).map(|term| (term.abs().to_bits() >> 52) as f64);
        // The exponent of a subnormal lead says nothing of how small it is.
        let Some(lead) = heights.next().filter(|&height| height > 0.0) else { return self };
        let slopes = heights.zip(1u8..).map(|(height, run)| (height + 1.0 - lead) / f64::from(run));
        let slope = slopes.fold(-30.0, f64::max);
        // 1025 is the exponent's bias, 1 for rounding up and 1 for Fujiwara's factor of two. 2047 gives infinity.
        let biased_exponent = (slope + 1025.0).min(2047.0) as u64;
        let bound = f64::from_bits(biased_exponent << 52);
        Self { low: self.low.clamp(-bound, bound), high: self.high.clamp(-bound, bound) }
    }
}

/// The intervals of a batch. Each slice holds one end for all rows, or one for each.
#[derive(Clone, Copy)]
pub struct Intervals<'a> {
    lows: &'a [f64],
    highs: &'a [f64],
}

impl<'a> Intervals<'a> {
    pub fn new(lows: &'a [f64], highs: &'a [f64], rows: usize) -> Result<Self, Error> {
        match [lows.len(), highs.len()].into_iter().find(|&count| count != 1 && count != rows) {
            Some(count) => Err(Argument::Interval.invalid(format!(
                "has {count} values for an end, and there are {rows} rows; give one for all, or one for each"
            ))),
            None => Ok(Self { lows, highs }),
        }
    }

    #[inline]
    pub fn get(self, row: usize) -> Interval {
        let end = |ends: &[f64]| ends[row.min(ends.len() - 1)];
        Interval { low: end(self.lows), high: end(self.highs) }
    }

    /// The lower and the upper ends of a whole lane of rows, from `first` on.
    #[inline(always)]
    pub fn load<L: Vector<Element = f64>>(self, like: L, first: usize) -> (L, L) {
        let low = if let [low] = self.lows { like.constant(*low) } else { like.load(&self.lows[first..]) };
        let high = if let [high] = self.highs { like.constant(*high) } else { like.load(&self.highs[first..]) };
        (low, high)
    }

    /// The one interval of all rows, if there is only one.
    pub fn shared(self) -> Option<Interval> {
        (self.lows.len() == 1 && self.highs.len() == 1).then(|| self.get(0))
    }

    /// Those of some rows, in the two buffers unless all rows share one.
    pub fn gather(self, picked: &[usize], lows: &'a mut Vec<f64>, highs: &'a mut Vec<f64>) -> Self {
        if self.shared().is_some() {
            return self;
        }
        lows.clear();
        lows.extend(picked.iter().map(|&row| self.get(row).low));
        highs.clear();
        highs.extend(picked.iter().map(|&row| self.get(row).high));
        Self { lows, highs }
    }

    pub fn slice(self, rows: Range<usize>) -> Self {
        let part = |ends: &'a [f64]| if ends.len() == 1 { ends } else { &ends[rows.clone()] };
        Self { lows: part(self.lows), highs: part(self.highs) }
    }
}

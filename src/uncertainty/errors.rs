//! How far each coefficient of a batch may be off.

use std::ops::Range;

use crate::batch::error::{Argument, Error};
use crate::batch::options::Order;

/// A coefficient c may be off by `absolute` + `relative` |c|.
#[derive(Clone, Copy)]
pub struct Errors<'a> {
    pub relative: f64,
    /// One for all, one for each place in a row, or one for each coefficient, in the rows' own order.
    absolute: &'a [f64],
    width: usize,
    order: Order,
}

impl<'a> Errors<'a> {
    pub fn new(relative: f64, absolute: &'a [f64], rows: usize, degree: usize, order: Order) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Argument::Uncertainty.invalid(cause));
        if !(0.0..1.0).contains(&relative) {
            return refuse(format!("is a relative {relative:e}; it must be at least 0 and below 1"));
        }
        if let Some(wrong) = absolute.iter().find(|error| !(0.0..f64::INFINITY).contains(*error)) {
            return refuse(format!("is an absolute {wrong:e}; it must be finite and at least 0"));
        }
        let count = absolute.len();
        let width = degree + 1;
        if ![1, width, rows * width].contains(&count) {
            let fix = format!("give one for all, {width} for every row, or one for each coefficient");
            return refuse(format!("has {count} absolute values; {fix}"));
        }
        Ok(Self { relative, absolute, width, order })
    }

    pub fn slice(self, rows: Range<usize>) -> Self {
        if self.is_shared() {
            return self;
        }
        Self { absolute: &self.absolute[rows.start * self.width..rows.end * self.width], ..self }
    }

    /// Whether every row has the same absolute errors.
    pub fn is_shared(self) -> bool {
        self.absolute.len() <= self.width
    }

    /// That of a row's coefficient, counted from the highest power.
    #[inline]
    pub fn absolute(self, row: usize, k: usize) -> f64 {
        let place = if self.order == Order::Descending { k } else { self.width - 1 - k };
        let index = if self.is_shared() { place.min(self.absolute.len() - 1) } else { row * self.width + place };
        self.absolute[index]
    }
}

//! The first try at one real row with the default options, for `icosolve::roots` and the C library.
//!
//! It has no buffers, no plan and no report. A row that it proves has the bits that it would in a batch, where it would
//! count as direct. Any other must be asked for in the usual way, and has left its places unusable.

use num_complex::Complex64;

use crate::batch::options::DEFAULT_TOLERANCE;
use crate::interval::ends::Interval;
use crate::interval::one_row::real_roots_of_quintic;
use crate::lanes::Isa;
use crate::low_degree::route::{MAX_LOW_DEGREE, real_roots_of_one, roots_of_one};
use crate::proof::budget::Budget;
use crate::system::float_mode::is_known_to_be_default;

/// The highest degree of which it takes any row.
pub const MAX_DEGREE: usize = 5;

/// Whether it has proved all roots of the row, which has its highest power first.
pub fn roots(row: &[f64], roots: &mut [Complex64]) -> bool {
    let Some(isa) = ready(row.len(), roots.len()) else { return false };
    roots.len() <= MAX_LOW_DEGREE && roots_of_one(isa, Budget::for_tolerance(DEFAULT_TOLERANCE), row, roots)
}

/// Whether it has proved the real roots from `low` to `high`.
pub fn real_roots(row: &[f64], low: f64, high: f64, roots: &mut [f64]) -> bool {
    let Some(isa) = ready(row.len(), roots.len()) else { return false };
    let budget = Budget::for_tolerance(DEFAULT_TOLERANCE);
    let interval = Interval { low, high };
    match row.try_into() {
        Ok(quintic) => real_roots_of_quintic(isa, budget, quintic, interval, roots),
        Err(_) => real_roots_of_one(isa, budget, row, interval, roots),
    }
}

/// As a report would name it.
#[must_use]
pub fn device_name() -> &'static str {
    Isa::best().name()
}

/// The instruction set, unless the sizes do not suit, or the setting or the floating-point mode needs attention.
#[inline(always)]
fn ready(terms: usize, places: usize) -> Option<Isa> {
    let sizes_suit = (1..=MAX_DEGREE).contains(&places) && terms == places + 1;
    Isa::chosen().filter(|_| sizes_suit && is_known_to_be_default())
}

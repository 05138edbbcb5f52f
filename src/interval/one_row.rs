//! The interval route for one quintic, with its pieces side by side in a lane and no queue to set up.
//!
//! Each piece and each bracket meets the arithmetic that it would in a batch, so the row gets the same bits.

use super::ends::Interval;
use super::evaluate::Terms;
use super::isolate::count_roots;
use super::locate::Bracket;
use super::search::insert;
use crate::batch::block::members;
use crate::lanes::{Doubles, Isa, Mask, Vector, vectorise_narrow};
use crate::proof::budget::Budget;

const DEGREE: usize = 5;
const TERMS: usize = DEGREE + 1;
/// The most places in a lane here, and their numbers.
const MAX_WIDTH: usize = 4;
const PLACES: [f64; MAX_WIDTH] = [0.0, 1.0, 2.0, 3.0];
/// A row that needs more pieces than this in all is declined. A batch gives up on none sooner.
const MAX_PIECES: usize = 29;

/// Sets `roots`, ascending and padded with NaN, and says whether they are proved. The whole line is declined.
#[inline]
pub fn real_roots_of_quintic(
    isa: Isa,
    budget: Budget,
    row: &[f64; TERMS],
    interval: Interval,
    roots: &mut [f64],
) -> bool {
    if interval.is_empty() || interval.is_whole_line() {
        return false;
    }
    vectorise_narrow!(isa, simd => {
        let interval = if interval.is_wide() { interval.narrowed(row.iter().copied()) } else { interval };
        search(Doubles::<_, 1>::zero(simd), budget, row, interval, &mut roots[..DEGREE]).is_some()
    })
}

/// Entries of so many values, stored by column so that a lane can be loaded from any place.
struct Columns<const COLUMNS: usize, const ROOM: usize> {
    cells: [[f64; ROOM]; COLUMNS],
    len: usize,
}

impl<const COLUMNS: usize, const ROOM: usize> Columns<COLUMNS, ROOM> {
    #[inline(always)]
    fn new() -> Self {
        Self { cells: [[0.0; ROOM]; COLUMNS], len: 0 }
    }

    /// `None` if it is full.
    #[inline(always)]
    fn push(&mut self, entry: [f64; COLUMNS]) -> Option<()> {
        if self.len + MAX_WIDTH > ROOM {
            return None;
        }
        for column in 0..COLUMNS {
            self.cells[column][self.len] = entry[column];
        }
        self.len += 1;
        Some(())
    }

    /// The entries from `first` on, and the places of the lane that they fill.
    #[inline(always)]
    fn load<L: Vector<Element = f64>>(&self, like: L, first: usize) -> ([L; COLUMNS], L::Mask) {
        let mut values = [like; COLUMNS];
        for column in 0..COLUMNS {
            values[column] = like.load(&self.cells[column][first..]);
        }
        (values, like.load(&PLACES).below((self.len - first) as f64))
    }
}

#[inline(always)]
fn search<L: Vector<Element = f64>>(
    like: L,
    budget: Budget,
    row: &[f64; TERMS],
    interval: Interval,
    roots: &mut [f64],
) -> Option<()> {
    let mut terms = [like; TERMS];
    for k in 0..TERMS {
        terms[k] = like.constant(row[k]);
    }
    let terms = Terms(&terms);
    let mut pieces = Columns::<2, { MAX_PIECES + MAX_WIDTH - 1 }>::new();
    let mut brackets = Columns::<4, { DEGREE + MAX_WIDTH }>::new();
    roots.fill(f64::NAN);

    pieces.len = 1;
    let mut judged = 0;
    let mut low = like.constant(interval.low);
    let mut high = like.constant(interval.high);
    let mut wanted = like.load(&PLACES).below(1.0);
    loop {
        let count = count_roots::<L, TERMS>(terms, low, high, wanted);
        if (wanted & count.hopeless).any() {
            return None;
        }
        let lows = low.to_array();
        let highs = high.to_array();
        // Each point where two pieces meet belongs to the lower one.
        if judged == 0 && (wanted & count.vanishes[0]).any() {
            insert(interval.low + 0.0, roots);
        }
        for place in members((wanted & !count.undecided & count.vanishes[1]).bits()) {
            insert(highs[place] + 0.0, roots);
        }
        for place in members((wanted & count.one_root).bits()) {
            brackets.push([
                lows[place],
                highs[place],
                count.rise.to_array()[place],
                count.estimate.to_array()[place],
            ])?;
        }
        judged = pieces.len.min(judged + L::WIDTH);
        for place in members((wanted & count.undecided).bits()) {
            let middle = (lows[place] + highs[place]) * 0.5;
            pieces.push([lows[place], middle])?;
            pieces.push([middle, highs[place]])?;
        }
        if judged == pieces.len {
            break;
        }
        ([low, high], wanted) = pieces.load(like, judged);
    }

    for first in (0..brackets.len).step_by(L::WIDTH) {
        let ([low, high, rise, estimate], wanted) = brackets.load(like, first);
        let (found, proved) = Bracket { low, high, rise }.find(terms, estimate, wanted, budget);
        if (wanted & !proved).any() {
            return None;
        }
        for place in members(wanted.bits()) {
            insert(found.to_array()[place] + 0.0, roots);
        }
    }
    Some(())
}

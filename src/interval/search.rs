//! Takes rows through isolation and location, with every step's work packed into full lanes.

use num_complex::Complex64;

use super::bernstein::Bernstein;
use super::ends::{Interval, Intervals};
use super::evaluate::Powers;
use super::isolate::count_roots;
use super::locate::Bracket;
use super::polynomial::Form;
use super::queue::Queue;
use crate::batch::options::{Basis, Order};
use crate::batch::rows::{MAX_BLOCK_DEGREE, Rows, Values};
use crate::lanes::{Doubles, Isa, Mask, Vector, vectorise};
use crate::proof::budget::Budget;

/// So many rows keep the queues in the nearest cache.
const GROUP_ROWS: usize = 256;
/// Roots that this many halvings do not part are left to the route for all roots.
const MAX_HALVINGS: usize = 48;
/// So is a row with more undecided pieces than this at once. Without rounding, it would have at most half its degree.
const MAX_PIECES: usize = 32;

/// The columns of a piece: its row, its ends, then the row's terms.
const PIECE_HEAD: usize = 3;
/// Those of a bracket: its row, its ends, its rise, a first estimate, then the terms.
const BRACKET_HEAD: usize = 5;

/// One thread's buffers.
#[derive(Default)]
pub struct Search {
    pieces: Queue,
    undecided: Queue,
    brackets: Queue,
    delicate: Queue,
    /// A row and one of its roots, or NaN if the row is in doubt.
    found: Queue,
}

/// Runs `$body` for `$degree`, with room for `$terms` terms. Each listed degree gets a faster copy of its own.
macro_rules! by_degree {
    ($isa:expr, $degree:ident, [$($special:literal),*], |$like:ident, $terms:ident| $body:expr) => {
        match $degree {
            $($special => by_degree!(@copy $isa, $degree = $special, $terms = $special + 1, $like, $body),)*
            _ => by_degree!(@copy $isa, $degree = $degree, $terms = MAX_BLOCK_DEGREE + 1, $like, $body),
        }
    };
    (@copy $isa:expr, $degree:ident = $value:expr, $terms:ident = $room:expr, $like:ident, $body:expr) => {
        vectorise!($isa, simd => {
            const $terms: usize = $room;
            let $like = Doubles::<_, 2>::zero(simd);
            let $degree = $value;
            $body
        })
    };
}

impl Search {
    /// Sets each row's places in `roots`, ascending and padded with NaN, or else lists the row in `declined`.
    /// Complex rows are always declined, as are intervals that fail [`Interval::is_searched`].
    /// The list is in no order and may repeat a row.
    pub fn run(
        &mut self,
        (isa, budget): (Isa, Budget),
        rows: Rows,
        intervals: Intervals,
        roots: &mut [f64],
        declined: &mut Vec<usize>,
    ) {
        let degree = rows.degree;
        for (first, roots) in (0..).step_by(GROUP_ROWS).zip(roots.chunks_mut(GROUP_ROWS * degree)) {
            let group = first..rows.len().min(first + GROUP_ROWS);
            self.start(rows.slice(group.clone()), intervals.slice(group));
            if rows.basis == Basis::Bernstein {
                self.find::<Bernstein>(isa, budget, degree);
            } else {
                self.find::<Powers>(isa, budget, degree);
            }

            roots.fill(f64::NAN);
            for entry in 0..self.found.len {
                let row = self.found.get(0, entry) as u32 as usize;
                let root = self.found.get(1, entry);
                if root.is_nan() {
                    declined.push(first + row);
                } else {
                    insert(root + 0.0, &mut roots[row * degree..][..degree]);
                }
            }
        }
    }

    /// Fills `found` from the first pieces.
    fn find<F: Form>(&mut self, isa: Isa, budget: Budget, degree: usize) {
        for halvings in 0..=MAX_HALVINGS {
            let most = 2 * self.pieces.len;
            self.undecided.reserve(PIECE_HEAD + degree + 1, most);
            self.brackets.reserve(BRACKET_HEAD + degree + 1, most);
            self.found.reserve(2, 2 * most);
            self.pieces.mark_end();
            by_degree!(isa, degree, [3, 4, 5], |like, TERMS| self.isolate::<F, _, TERMS>(like, degree, halvings));
            std::mem::swap(&mut self.pieces, &mut self.undecided);
            self.undecided.len = 0;
            if self.pieces.len == 0 {
                break;
            } else if 1u64 << halvings > MAX_PIECES as u64 {
                self.give_up_crowded_rows();
            }
        }
        self.delicate.reserve(BRACKET_HEAD + degree + 1, self.brackets.len);
        self.found.reserve(2, self.brackets.len);
        self.brackets.mark_end();
        by_degree!(isa, degree, [3, 4, 5], |like, TERMS| self.locate::<F, _, TERMS>(like, degree, budget));
        if self.delicate.len > 0 {
            self.delicate.mark_end();
            by_degree!(isa, degree, [], |like, TERMS| self.refine::<F, _, TERMS>(like, degree, budget));
        }
    }

    /// Makes one piece of each row.
    fn start(&mut self, rows: Rows, intervals: Intervals) {
        self.pieces.len = 0;
        self.brackets.len = 0;
        self.delicate.len = 0;
        self.found.len = 0;
        let count = rows.len();
        let width = rows.degree + 1;
        self.pieces.reserve(PIECE_HEAD + width, count);
        self.pieces.len = count;
        self.pieces.column(0).iter_mut().zip(0..count as i32).for_each(|(cell, row)| *cell = row.into());
        for k in 0..width {
            let place = if rows.order == Order::Descending { k } else { rows.degree - k };
            let cells = &mut self.pieces.column(PIECE_HEAD + k)[..count];
            // NaN makes a piece hopeless.
            let if_real = |term: Complex64| if term.im == 0.0 { term.re } else { f64::NAN };
            match rows.values {
                Values::Real(terms) => copy_column(terms, width, place, cells, |term| term),
                Values::Complex(terms) => copy_column(terms, width, place, cells, if_real),
            }
        }
        let is_plain = |interval: &Interval| !interval.is_wide() && interval.is_searched(rows.basis);
        if let Some(interval) = intervals.shared().filter(is_plain) {
            self.pieces.column(1)[..count].fill(interval.low);
            self.pieces.column(2)[..count].fill(interval.high);
            return;
        }
        for row in 0..count {
            let mut interval = intervals.get(row);
            if !interval.is_searched(rows.basis) {
                self.pieces.column(PIECE_HEAD)[row] = f64::NAN;
            } else if interval.is_wide() {
                interval = interval.narrowed(rows.row(row).map(|term| term.re));
            }
            self.pieces.column(1)[row] = interval.low;
            self.pieces.column(2)[row] = interval.high;
        }
    }

    /// Takes the pieces of each row that has too many out of the work, and puts that row in doubt.
    fn give_up_crowded_rows(&mut self) {
        let mut counts = [0; GROUP_ROWS];
        let pieces = self.pieces.len;
        let rows = &mut self.pieces.column(0)[..pieces];
        rows.iter().for_each(|&row| counts[row as usize] += 1);
        rows.iter_mut().filter(|row| counts[**row as usize] > MAX_PIECES).for_each(|row| *row = -1.0);
        for row in (0..GROUP_ROWS).filter(|&row| counts[row] > MAX_PIECES) {
            self.found.push_one(&[row as f64, f64::NAN]);
        }
    }

    /// Sorts the pieces, or after the first time their halves, into `undecided`, `brackets` and `found`.
    #[inline(always)]
    fn isolate<F: Form, L: Vector<Element = f64>, const TERMS: usize>(
        &mut self,
        like: L,
        degree: usize,
        halvings: usize,
    ) {
        for group in 0..self.pieces.len.div_ceil(L::WIDTH) {
            let ([row, from, to], terms) = entries::<L, PIECE_HEAD, TERMS>(&self.pieces, like, degree, group);
            let terms = &terms[..degree + 1];
            let wanted = row.above(-1.0);
            let middle = (from + to).times(0.5);
            for half in 0..1 + halvings.min(1) {
                let low = if half == 1 { middle } else { from };
                let high = if half == 0 && halvings > 0 { middle } else { to };
                let count = count_roots::<L, TERMS>(F::polynomial(terms), low, high, wanted);
                self.brackets.push(wanted & count.one_root, &[row, low, high, count.rise, count.estimate], terms);
                let mut hopeless = count.hopeless;
                if halvings == MAX_HALVINGS {
                    hopeless = hopeless | count.undecided;
                } else if (wanted & count.undecided).any() {
                    self.undecided.push(wanted & count.undecided, &[row, low, high], terms);
                }
                if (wanted & (hopeless | count.vanishes[0] | count.vanishes[1])).any() {
                    // Each point where two pieces meet belongs to the lower one.
                    let decided = wanted & !hopeless & !count.undecided;
                    if halvings == 0 {
                        self.found.push(wanted & !hopeless & count.vanishes[0], &[row, low], &[]);
                    }
                    let last = L::select(hopeless, like.constant(f64::NAN), high);
                    self.found.push((wanted & hopeless) | (decided & count.vanishes[1]), &[row, last], &[]);
                }
            }
        }
    }

    /// Sorts the brackets into `found` and `delicate`.
    #[inline(always)]
    fn locate<F: Form, L: Vector<Element = f64>, const TERMS: usize>(
        &mut self,
        like: L,
        degree: usize,
        budget: Budget,
    ) {
        for group in 0..self.brackets.len.div_ceil(L::WIDTH) {
            let ([row, low, high, rise, x], terms) =
                entries::<L, BRACKET_HEAD, TERMS>(&self.brackets, like, degree, group);
            let terms = &terms[..degree + 1];
            let wanted = row.above(-1.0);
            let (root, proved) = Bracket { low, high, rise }.find(F::polynomial(terms), x, wanted, budget);
            self.found.push(wanted & proved, &[row, root], &[]);
            if (wanted & !proved).any() {
                self.delicate.push(wanted & !proved, &[row, low, high, rise, root], terms);
            }
        }
    }

    #[inline(always)]
    fn refine<F: Form, L: Vector<Element = f64>, const TERMS: usize>(
        &mut self,
        like: L,
        degree: usize,
        budget: Budget,
    ) {
        for group in 0..self.delicate.len.div_ceil(L::WIDTH) {
            let ([row, low, high, rise, x], terms) =
                entries::<L, BRACKET_HEAD, TERMS>(&self.delicate, like, degree, group);
            let (root, proved) = Bracket { low, high, rise }.refine(F::polynomial(&terms[..degree + 1]), x, budget);
            self.found.push(row.above(-1.0), &[row, L::select(proved, root, like.constant(f64::NAN))], &[]);
        }
    }
}

/// One lane's worth of a queue: the leading columns, and the terms.
#[inline(always)]
fn entries<L: Vector<Element = f64>, const HEAD: usize, const TERMS: usize>(
    queue: &Queue,
    like: L,
    degree: usize,
    group: usize,
) -> ([L; HEAD], [L; TERMS]) {
    let mut head = [like; HEAD];
    let mut terms = [like; TERMS];
    for column in 0..HEAD {
        head[column] = queue.load(like, column, group * L::WIDTH);
    }
    for k in 0..degree + 1 {
        terms[k] = queue.load(like, HEAD + k, group * L::WIDTH);
    }
    (head, terms)
}

#[inline]
fn copy_column<T: Copy>(terms: &[T], width: usize, place: usize, cells: &mut [f64], convert: impl Fn(T) -> f64) {
    assert!(place < width);
    cells.iter_mut().zip(terms.chunks_exact(width)).for_each(|(cell, row)| *cell = convert(row[place]));
}

/// Puts `root` in order among `places`, which end in NaN.
#[inline]
pub fn insert(mut root: f64, places: &mut [f64]) {
    for place in places {
        (*place, root) = if *place < root { (*place, root) } else { (root, *place) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_row_with_too_many_pieces_is_given_up() {
        let mut search = Search::default();
        (0..=2 * MAX_PIECES).for_each(|piece| search.pieces.push_one(&[[7.0, 255.0][piece % 2]]));
        search.give_up_crowded_rows();
        assert_eq!(search.pieces.column(0)[..4], [-1.0, 255.0, -1.0, 255.0]);
        assert!(search.found.len == 1 && search.found.get(0, 0) == 7.0 && search.found.get(1, 0).is_nan());
    }
}

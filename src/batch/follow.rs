//! Orders each row's roots to continue those of the row before.

use num_complex::Complex64;

use super::assignment::cheapest_owners;

/// Moving further than this costs no more, so that sums stay finite.
const FURTHEST: f64 = 1e300;
/// A root so many times as large as the others that turns up on the other side has passed through infinity.
const FAR: f64 = 8.0;

/// Turns the columns of a sweep's roots into smooth branches. It only permutes each row.
///
/// ```
/// let (mut follower, mut rows) = (icosolve::Follower::default(), [[1.0, 5.0], [4.9, 1.2]]);
/// rows.iter_mut().for_each(|row| follower.follow(row));
/// assert_eq!(rows[1], [1.2, 4.9]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Follower {
    /// The last row that had a finite root, and the one in hand.
    before: Vec<Complex64>,
    now: Vec<Complex64>,
    /// For each column, the place in `now` that it takes.
    sources: Vec<usize>,
}

impl Follower {
    /// Orders `roots` by the assignment of least total movement from the last row.
    ///
    /// A root far beyond the others that comes back from the other side has passed through infinity, at no cost.
    /// Places that are infinite or NaN take the columns that are left over. A row without a finite root is passed
    /// over, and a row of another length starts afresh.
    pub fn follow<T: Copy + Into<Complex64>>(&mut self, roots: &mut [T]) {
        self.now.clear();
        self.now.extend(roots.iter().map(|&root| root.into()));
        if !self.now.iter().any(|root| root.is_finite()) {
            return;
        }
        if self.before.len() == roots.len() {
            if !self.take_nearest() {
                self.assign();
            }
            for column in 0..roots.len() {
                // What stood at an earlier place has been swapped on.
                let mut source = self.sources[column];
                while source < column {
                    source = self.sources[source];
                }
                roots.swap(column, source);
                self.now.swap(column, source);
            }
        }
        std::mem::swap(&mut self.before, &mut self.now);
    }

    /// Gives each column its nearest root. If no two want the same one, no assignment is better.
    fn take_nearest(&mut self) -> bool {
        self.sources.clear();
        for before in &self.before {
            let distances = self.now.iter().map(|root| (root - before).norm_sqr()).enumerate();
            let (nearest, least) =
                distances.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best });
            // A square that has left the range tells nothing.
            if !(least.is_normal() || self.now[nearest] == *before) || self.sources.contains(&nearest) {
                return false;
            }
            self.sources.push(nearest);
        }
        true
    }

    fn assign(&mut self) {
        let finite = |row: &[Complex64]| (0..row.len()).filter(|&place| row[place].is_finite()).collect::<Vec<_>>();
        let columns = finite(&self.before);
        let places = finite(&self.now);
        // The shorter side is padded with partners that cost nothing.
        let size = columns.len().max(places.len());
        let costs = self.costs(&columns, &places, size);
        let mut chosen = vec![None; self.now.len()];
        for (&place, owner) in
            places.iter().zip(cheapest_owners(&costs, size)).filter(|(_, owner)| *owner < columns.len())
        {
            chosen[columns[owner]] = Some(place);
        }
        let mut spare = (0..chosen.len()).filter(|&place| !chosen.contains(&Some(place)));
        self.sources = chosen.iter().filter_map(|place| place.or_else(|| spare.next())).collect();
    }

    /// A square table of this `size`, row by row, of what it costs each of the `columns` to take each of the `places`.
    fn costs(&self, columns: &[usize], places: &[usize], size: usize) -> Vec<f64> {
        let passage = far_root(&self.before).zip(far_root(&self.now));
        let passage =
            passage.filter(|&(column, place)| (self.before[column].arg() - self.now[place].arg()).cos() < 0.0);
        let mut costs = vec![0.0; size * size];
        for (row, &column) in costs.chunks_exact_mut(size).zip(columns) {
            for (cost, &place) in row.iter_mut().zip(places) {
                if passage != Some((column, place)) {
                    *cost = distance(self.before[column], self.now[place]).min(FURTHEST);
                }
            }
        }

        // Roots on one line tie. The squared distance on the sphere then keeps their order.
        let weight = 1e-12 * costs.iter().copied().fold(0.0, f64::max);
        let mut sizes: Vec<_> = places.iter().map(|&place| self.now[place].norm()).collect();
        sizes.sort_by(f64::total_cmp);
        let unit = sizes[sizes.len() / 2].clamp(1e-150, 1e150);
        let shrinks: Vec<_> = places.iter().map(|&place| unit / self.now[place].norm().hypot(unit)).collect();
        for (row, &column) in costs.chunks_exact_mut(size).zip(columns) {
            let height = self.before[column].norm().hypot(unit);
            for (cost, shrink) in row.iter_mut().zip(&shrinks) {
                let chord = *cost / height * shrink;
                *cost += weight * chord * chord;
            }
        }
        costs
    }
}

/// `norm` is slow, and needed only where the square leaves the range.
fn distance(a: Complex64, b: Complex64) -> f64 {
    let square = (a - b).norm_sqr();
    if square.is_normal() { square.sqrt() } else { (a - b).norm() }
}

/// The place of a finite root that is far larger than all the others, of which there must be some.
fn far_root(row: &[Complex64]) -> Option<usize> {
    let finite = || (0..row.len()).filter(|&place| row[place].is_finite());
    let is_far = |&far: &usize| finite().all(|other| other == far || FAR * row[other].norm() < row[far].norm());
    finite().find(is_far).filter(|_| finite().count() > 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::strategy::ValueTree;

    use super::*;

    fn least_movement(before: &[Complex64], now: &[Complex64]) -> f64 {
        let Some((first, rest)) = before.split_first() else { return 0.0 };
        let total = |k: usize| (first - now[k]).norm() + least_movement(rest, &[&now[..k], &now[k + 1..]].concat());
        (0..now.len()).map(total).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn no_permutation_moves_the_roots_less() {
        let mut runner = prop::test_runner::TestRunner::deterministic();
        for turn in 0..600 {
            let scale = [1.0, 1e-200, 1e200][turn % 3];
            let root = (-1.0..1.0, -1.0..1.0).prop_map(move |(re, im)| Complex64::new(re, im) * scale);
            let [mut before, given] = prop::array::uniform2(prop::collection::vec(root, 1 + turn / 100))
                .new_tree(&mut runner)
                .unwrap()
                .current();
            let mut follower = Follower::default();
            let mut now = given.clone();
            follower.follow(&mut before);
            follower.follow(&mut now);
            let moved: f64 = before.iter().zip(&now).map(|(a, b)| (a - b).norm()).sum();
            assert!(
                moved <= least_movement(&before, &given) * (1.0 + 1e-9) && given.iter().all(|root| now.contains(root))
            );
        }
    }

    #[test]
    fn a_branch_keeps_its_column_through_infinity_and_past_bad_rows() {
        let far = f64::INFINITY;
        let bad = f64::NAN;
        let mut rows =
            [[1.0, 2.0, 90.0], [-80.0, 1.1, 2.1], [1.2, 2.2, far], [bad; 3], [-70.0, 1.3, 2.3], [-60.0, 2.4, 3.4]];
        let mut follower = Follower::default();
        rows.iter_mut().for_each(|row| follower.follow(row));
        assert_eq!(
            [rows[1], rows[2], rows[4], rows[5]],
            [[1.1, 2.1, -80.0], [1.2, 2.2, far], [1.3, 2.3, -70.0], [2.4, 3.4, -60.0]]
        );
    }
}

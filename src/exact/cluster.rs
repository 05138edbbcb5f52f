//! Starts the points of a cluster again, around its centre.
//!
//! From outside, a cluster of m roots looks like a multiple root, which Aberth's iteration nears by a bit or so a
//! sweep. But its centre is a simple root of the (m − 1)-th derivative, and the Newton polygon there gives its size.

use super::dyadic::Dyadic;
use super::taylor::Expansion;
use crate::batch::interrupt;
use crate::high_degree::starts::polygon_starts;
use crate::lanes::{Cx, Lane, Wide};

/// A cluster is this many times smaller than its distance from everything else.
const ISOLATION: f64 = 8.0;
/// A cluster must turn out this many times smaller than its points suggest, or they stay.
const GAIN: f64 = 16.0;
/// Each doubles the digits of the centre or of the arithmetic.
const MOST_STEPS: usize = 40;

/// The fewest points around the first of `distances` that lie apart from the others, and their reach. `size` is that
/// point's modulus.
pub fn members(mut distances: Vec<(usize, Wide)>, size: Wide) -> Option<(Vec<usize>, Wide)> {
    distances.sort_by(|a, b| a.1.rough_log2().total_cmp(&b.1.rough_log2()));
    let beyond = |count: usize| distances.get(count).map_or(size, |next| next.1.min(size));
    let count = (2..=distances.len()).find(|&count| distances[count - 1].1.times(ISOLATION).lt(beyond(count)))?;
    Some((distances[..count].iter().map(|&(i, _)| i).collect(), distances[count - 1].1))
}

/// New points for a cluster of `count` roots within about `reach` of `start`, unless they would be no better. The
/// precision is raised as far as it takes.
pub fn restart(
    expansion: &Expansion,
    start: &Dyadic,
    (count, reach): (usize, Wide),
    bits: &mut i64,
    most_bits: i64,
) -> Option<Vec<Dyadic>> {
    let mut centre = start.clone();
    for _ in 0..MOST_STEPS {
        if *bits > most_bits || interrupt::is_raised() {
            return None;
        }
        let terms = expansion.about(&centre, count + 1, *bits);
        let top = terms[count].modulus();
        // The logarithm of the cluster's size by some of its lower terms, from their values or from their errors.
        let size_by = |powers: std::ops::Range<usize>, size_of: &dyn Fn(usize) -> Wide| {
            powers.map(|k| (size_of(k) / top).rough_log2() / (count - k) as f64).fold(f64::NEG_INFINITY, f64::max)
        };
        let size = size_by(0..count - 1, &|k| terms[k].modulus());
        let rounding = size_by(0..count, &|k| terms[k].error);
        let shift = terms[count - 1].modulus() / top.times(count as f64);
        if !terms[count].error.times(1e3).lt(top) || rounding + 8.0 > size.max(shift.rough_log2()) {
            *bits *= 2;
        } else if shift.rough_log2() + 4.0 > size {
            shift.lt(reach.times(2.0)).then_some(())?;
            let divisor = &terms[count].value * &Dyadic::integer(count);
            let step = terms[count - 1].value.divided(&divisor, (shift.rough_log2() - rounding) as i64 + 64)?;
            centre = &centre - &step;
        } else {
            (size + GAIN.log2() < reach.rough_log2()).then_some(())?;
            let heights: Vec<_> = terms.iter().rev().map(|term| (term.modulus() + term.error).rough_log2()).collect();
            let offset = |(point, exponent)| Dyadic::near(Cx::from(point).scale(Wide::new(1.0, exponent)));
            let starts = polygon_starts(&heights, |k| terms[count - k].value.to_wide());
            return Some(starts.map(|start| &centre + &offset(start)).collect());
        }
    }
    None
}

//! Counts a chunk's roots on each side of a boundary: from the proved roots, and exactly where those leave doubt.

use num_complex::Complex64;

use super::host::Chunk;
use super::plan::Plan;
use crate::batch::error::RowError;
use crate::batch::options::Boundary;
use crate::batch::report::{Outcome, Rescue};
use crate::batch::rows::{NO_ROOT, Rows, ZERO};
use crate::exact::count::{CLEAR_RADII, Disc, Side, count_roots, side_of_zero, sides};
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::lanes::{Cx, Isa, Lane, Wide, vectorise};

/// The tolerance to solve with. A tighter one would cost more rows a second sweep than it spares exact arithmetic.
pub const TOLERANCE: f64 = 1e-10;
/// A proved root is within this share of its modulus from the exact one. Lemma 10.1.
const RADIUS: f64 = 1.01 * TOLERANCE;
/// How far a squared modulus must be from 1, or the ratio of the parts from 0, to decide a side. Lemma 10.1.
const MARGIN: f64 = 2.5 * TOLERANCE;
/// Each count of a row without an answer.
pub const NO_COUNT: i64 = -1;

/// One thread's buffer.
#[derive(Default)]
pub struct Counter {
    roots: Vec<Complex64>,
}

impl Counter {
    /// Fills `counts` and `outcomes`. The plan must have the [`TOLERANCE`].
    pub fn count(
        &mut self,
        plan: &Plan,
        rows: Rows,
        boundary: Boundary,
        counts: &mut [[i64; 3]],
        outcomes: &mut Vec<Outcome>,
        find_all_roots: impl FnOnce(Chunk),
    ) {
        self.roots.resize(rows.len() * rows.degree, NO_ROOT);
        find_all_roots(Chunk { rows, roots: &mut self.roots, outcomes });
        if count_clear_roots(plan.isa, boundary, rows.degree, &self.roots, counts) {
            return;
        }
        for (index, roots) in self.roots.chunks_exact(rows.degree).enumerate() {
            if counts[index][Side::On as usize] != 0 {
                (counts[index], outcomes[index]) = settle(rows, index, boundary, roots, outcomes[index])
                    .unwrap_or_else(|cause| ([NO_COUNT; 3], Outcome::Invalid(cause)));
            }
        }
    }
}

/// Whether a proved root is surely on the stable side. False for NaN and infinity. Lemma 10.1.
#[inline(always)]
fn is_stable(root: Complex64, boundary: Boundary) -> bool {
    match boundary {
        Boundary::UnitCircle => root.norm_sqr() < 1.0 - MARGIN,
        Boundary::ImaginaryAxis => root.re < -MARGIN * root.im.abs(),
    }
}

/// The same for the unstable side.
#[inline(always)]
fn is_unstable(root: Complex64, boundary: Boundary) -> bool {
    let is_beyond = match boundary {
        Boundary::UnitCircle => root.norm_sqr() > 1.0 + MARGIN,
        Boundary::ImaginaryAxis => root.re > MARGIN * root.im.abs(),
    };
    is_beyond & (root.re < f64::INFINITY)
}

/// Counts each root that is clear of the boundary on its side, and every other place as on it. Returns whether all
/// were clear.
fn count_clear_roots(
    isa: Isa,
    boundary: Boundary,
    degree: usize,
    roots: &[Complex64],
    counts: &mut [[i64; 3]],
) -> bool {
    // With a constant boundary the loop has no branch, and with a constant degree it runs across rows.
    vectorise!(isa, _simd => match boundary {
        Boundary::UnitCircle => tally_by_degree(Boundary::UnitCircle, degree, roots, counts),
        Boundary::ImaginaryAxis => tally_by_degree(Boundary::ImaginaryAxis, degree, roots, counts),
    })
}

#[inline(always)]
fn tally_by_degree(boundary: Boundary, degree: usize, roots: &[Complex64], counts: &mut [[i64; 3]]) -> bool {
    match degree {
        1 => tally(boundary, 1, roots, counts),
        2 => tally(boundary, 2, roots, counts),
        3 => tally(boundary, 3, roots, counts),
        4 => tally(boundary, 4, roots, counts),
        5 => tally(boundary, 5, roots, counts),
        _ => tally(boundary, degree, roots, counts),
    }
}

#[inline(always)]
fn tally(boundary: Boundary, degree: usize, roots: &[Complex64], counts: &mut [[i64; 3]]) -> bool {
    let mut any_unclear = 0;
    for (roots, counts) in roots.chunks_exact(degree).zip(counts) {
        let mut stable = 0;
        let mut unstable = 0;
        for k in 0..degree {
            stable += i64::from(is_stable(roots[k], boundary));
            unstable += i64::from(is_unstable(roots[k], boundary));
        }
        let unclear = degree as i64 - stable - unstable;
        *counts = [stable, unclear, unstable];
        any_unclear |= unclear;
    }
    any_unclear == 0
}

/// The counts and the last outcome of a row that has a place without a clear root.
fn settle(
    rows: Rows,
    index: usize,
    boundary: Boundary,
    places: &[Complex64],
    outcome: Outcome,
) -> Result<([i64; 3], Outcome), RowError> {
    let polynomial = || ExactPolynomial::from_floats(rows.row(index));
    let exact = Outcome::Rescued(Rescue::Exact);
    match outcome {
        Outcome::Invalid(RowError::OutOfRange) => return Ok((count_roots(&polynomial(), boundary)?, exact)),
        Outcome::Invalid(cause) => return Err(cause),
        _ => {}
    }

    // Leading zeros leave infinity in the last places.
    let roots = &places[..places.partition_point(|root| root.is_finite())];
    let mut counts = [0; 3];
    let mut unclear = Vec::new();
    for (place, &root) in roots.iter().enumerate() {
        if is_stable(root, boundary) {
            counts[Side::Stable as usize] += 1;
        } else if is_unstable(root, boundary) {
            counts[Side::Unstable as usize] += 1;
        } else if root == ZERO {
            counts[side_of_zero(boundary) as usize] += 1;
        } else {
            unclear.push(place);
        }
    }
    if unclear.is_empty() {
        return Ok((counts, outcome));
    }

    // Both boundaries have a root's conjugate on the same side, so in a real row the upper one stands for both.
    let is_real = rows.is_real(index);
    unclear.retain(|&place| !is_real || roots[place].im >= 0.0);
    let discs: Option<Vec<_>> = unclear.iter().map(|&place| lone_disc(roots, place)).collect();
    let Some(discs) = discs else { return Ok((count_roots(&polynomial(), boundary)?, exact)) };
    for (side, place) in sides(&polynomial(), boundary, discs)?.into_iter().zip(unclear) {
        counts[side as usize] += if is_real && roots[place].im > 0.0 { 2 } else { 1 };
    }
    Ok((counts, exact))
}

/// The disc of one proved root, if the others are so far from it that Newton's method converges there. Lemma 10.4.
fn lone_disc(roots: &[Complex64], place: usize) -> Option<Disc> {
    let radius_at = |centre: Cx<Wide>| centre.norm_sqr().sqrt().times(RADIUS);
    let centre = Cx::from(roots[place]);
    let radius = radius_at(centre);
    let clearance = radius.times(CLEAR_RADII * roots.len() as f64);
    let is_apart = |&other: &Complex64| {
        let other = Cx::from(other);
        (clearance + radius_at(other)).lt((other - centre).modulus_below())
    };
    let mut others = roots[..place].iter().chain(&roots[place + 1..]);
    others.all(is_apart).then(|| Disc { centre: Dyadic::exactly(centre), radius })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether any point at this relative distance from the root is given a side.
    fn is_ever_clear(root: Complex64, distance: f64, boundary: Boundary) -> bool {
        let mut points =
            (0..360).map(|degrees| root + root * Complex64::from_polar(distance, f64::from(degrees).to_radians()));
        points.any(|point| is_stable(point, boundary) || is_unstable(point, boundary))
    }

    #[test]
    fn a_root_on_the_boundary_is_given_no_side_however_it_errs_within_the_tolerance() {
        for root in [Complex64::ONE, -Complex64::I, Complex64::new(-0.6, 0.8)] {
            assert!(!is_ever_clear(root, RADIUS, Boundary::UnitCircle));
            assert!(is_ever_clear(root, 1.3 * TOLERANCE, Boundary::UnitCircle));
        }
        for height in [f64::MIN_POSITIVE, -1.0, 1.7e308] {
            assert!(!is_ever_clear(Complex64::new(0.0, height), RADIUS, Boundary::ImaginaryAxis));
            assert!(is_ever_clear(Complex64::new(0.0, height), 2.6 * TOLERANCE, Boundary::ImaginaryAxis));
        }
    }
}

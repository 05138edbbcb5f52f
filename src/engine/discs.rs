//! Turns the proved roots of a chunk into discs that allow for errors in the coefficients.

use num_complex::Complex64;

use crate::batch::block::Block;
use crate::batch::options::Basis;
use crate::batch::report::Outcome;
use crate::batch::rows::{MAX_BLOCK_DEGREE, Rows, ZERO};
use crate::engine::plan::Plan;
use crate::lanes::{BLOCK, Lane};
use crate::proof::budget::{Budget, ROUNDOFF};
use crate::uncertainty::errors::Errors;
use crate::uncertainty::perturbation::Perturbation;
use crate::uncertainty::row::{Row, UNBOUNDED};
use crate::uncertainty::simple::{self, Table};
use crate::uncertainty::sizes::modulus;
use crate::uncertainty::{clusters, lead};

/// The tolerance to solve with, so that the roots' own errors hardly add to the radii. At the least it asks for roots
/// that are right but for their last rounding.
pub fn tolerance_for(errors: Errors) -> f64 {
    (errors.relative / 100.0).clamp(3.25 * ROUNDOFF, 1e-12)
}

/// The η of Lemma 6.1. Discs are about the f64 centres, not their decimals, so of what the budget holds back only
/// rounding is left.
fn accuracy_of(Budget(budget): Budget) -> f64 {
    1.01 * budget + 1.1 * ROUNDOFF
}

/// `centres` come as the roots that `plan` has proved.
pub fn enclose(
    plan: &Plan,
    rows: Rows,
    errors: Errors,
    outcomes: &[Outcome],
    block: &mut Block,
    centres: &mut [Complex64],
    radii: &mut [f64],
) {
    let degree = rows.degree;
    let mut table: Table = [[0.0; BLOCK]; _];
    let accuracy = accuracy_of(plan.budget());
    for first in (0..rows.len()).step_by(BLOCK) {
        let part = first..rows.len().min(first + BLOCK);
        let mut held = 0;
        if degree <= MAX_BLOCK_DEGREE && rows.basis == Basis::Power {
            block.load(plan.isa, rows.slice(part.clone()));
            block.load_roots(plan.isa, &centres[part.start * degree..part.end * degree]);
            simple::fill_errors(&mut table, errors, first, block);
            held = simple::radii(plan.isa, block, errors.relative, accuracy, &mut table);
        }
        for (place, index) in (0..BLOCK).zip(part) {
            let radii = &mut radii[index * degree..][..degree];
            if let Outcome::Invalid(_) = outcomes[index] {
                radii.fill(f64::NAN);
            } else if held >> place & 1 == 1 {
                radii.iter_mut().zip(&table).for_each(|(radius, column)| *radius = column[place]);
            } else {
                gather(rows, errors, index, accuracy, &mut centres[index * degree..][..degree], radii);
            }
        }
    }
}

/// For a row that the lanes leave, such as one whose roots have to share discs.
fn gather(rows: Rows, errors: Errors, index: usize, accuracy: f64, centres: &mut [Complex64], radii: &mut [f64]) {
    let error = |(k, term): (usize, Complex64)| {
        let relative = modulus(term.into()).times(errors.relative);
        relative.plus(errors.absolute(index, k))
    };
    let roots = &centres[..centres.partition_point(|root| root.is_finite())];
    let row = Row {
        lead: lead::of_row(rows, index, roots.len()),
        perturbation: Perturbation::new(rows.basis, rows.row(index).enumerate().map(error).collect()),
        roots,
        accuracy,
        is_real: rows.row(index).all(|term| term.im == 0.0),
    };
    let mut discs = clusters::discs(&row);
    discs.resize(centres.len(), UNBOUNDED);
    discs.sort_by(|a, b| a.centre.re.total_cmp(&b.centre.re).then(a.centre.im.total_cmp(&b.centre.im)));
    for ((centre, radius), disc) in centres.iter_mut().zip(radii).zip(discs) {
        *centre = disc.centre + ZERO;
        *radius = disc.radius;
    }
}

//! The proof's sweeps applied to a block, on the best instruction set.

use super::plan::Plan;
use crate::batch::block::{Block, for_lanes};
use crate::batch::rows::MAX_DEGREE;
use crate::general::aberth;
use crate::lanes::{Cx, Doubles, Lane, Mask, Planes};
use crate::proof::arrange::sort;
use crate::proof::evaluate::Polynomial;
use crate::proof::sweep::{Verdicts, compensated_sweep, plain_sweep};

/// Runs `$body` on each group of rows, and stores the `$roots` that it leaves. There is a copy of it for
/// each listed degree, which repays its compile time, and a slower one for all the others.
macro_rules! for_rows {
    ($plan:expr, $block:expr, [$($degree:literal),*], |$polynomial:ident, $roots:ident, $first:ident| $body:block) => {
        match $block.degree {
            $($degree => for_rows!(@copy $plan, $block, $degree, $degree, $polynomial, $roots, $first, $body),)*
            degree => for_rows!(@copy $plan, $block, degree, MAX_DEGREE, $polynomial, $roots, $first, $body),
        }
    };
    (@copy $plan:expr, $block:expr, $degree:expr, $most:expr, $polynomial:ident, $roots:ident, $first:ident, $body:block) => {{
        let (terms, places) = (&$block.coefficients[..=$degree], &mut $block.roots[..$degree]);
        for_lanes!($plan.isa, $block.busy_rows, Doubles x 1, |like, $first| {
            let (lead, rest) = (terms[0].load(like, $first), terms[1..].load_some($degree, like, $first));
            let $polynomial = Polynomial::<_, $most>::new($degree, lead, rest);
            let mut $roots = places.load_some::<_, $most>($degree, like, $first);
            $body
            places.store($first, &$roots[..$degree]);
        })
    }};
}

/// One sweep in plain f64, which proves most rows.
pub fn plain(plan: &Plan, block: &mut Block) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for_rows!(plan, block, [3, 4, 5], |polynomial, roots, first| {
        verdicts.merge(first, plain_sweep(&polynomial, &mut roots, plan.budget()));
    });
    verdicts
}

/// Only the roots of the `wanted` rows are of any use afterwards.
pub fn compensated(plan: &Plan, block: &mut Block, wanted: u32) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for_rows!(plan, block, [5], |polynomial, roots, first| {
        verdicts.merge(first, compensated_sweep(&polynomial, &mut roots, plan.budget(), wanted >> first));
    });
    verdicts
}

/// Replaces the roots by Aberth's iteration from the Newton polygon.
pub fn start_afresh(plan: &Plan, block: &mut Block) {
    for_rows!(plan, block, [5], |polynomial, roots, first| {
        let (lead, rest) = (polynomial.lead, &polynomial.rest[..polynomial.degree]);
        let _ = std::mem::replace(&mut roots, aberth::starts(lead, rest));
        aberth::iterate(lead, rest, &mut roots, aberth::DOUBLE_LIMITS);
    });
}

/// Stands in for the proof when polishing is off: sorts, and accepts whatever is finite.
pub fn accept_unproved(plan: &Plan, block: &mut Block) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for_rows!(plan, block, [], |polynomial, roots, first| {
        let mut total: Cx<_> = polynomial.lead;
        for &root in &roots[..polynomial.degree] {
            total = total + root;
        }
        verdicts.proved |= total.taxicab().below(f64::INFINITY).bits() << first;
        sort(&mut roots, polynomial.degree);
    });
    verdicts
}

//! The quick step for exact multiple roots: split the row in machine integers, and prove each factor's roots.

use num_complex::Complex64;

use crate::batch::block::Block;
use crate::batch::options::Order;
use crate::batch::rows::{MAX_BLOCK_DEGREE, Rows, ZERO};
use crate::engine::cpu::sweeps;
use crate::engine::plan::Plan;
use crate::exact::short;
use crate::high_degree::route::AcrossRoots;

/// A part this much smaller than the other is what rounding left of zero.
const NEGLIGIBLE: f64 = 1e-25;

/// The sorted roots of a row with no zero at either end, or `None` if this step does not suit it.
pub fn solve_multiple(plan: &Plan, terms: &[Complex64], block: &mut Block) -> Option<Vec<Complex64>> {
    let mut roots = Vec::with_capacity(terms.len());
    for (factor, multiplicity) in short::split(terms)? {
        let first = roots.len();
        roots.resize(first + factor.len() - 1, ZERO);
        solve_factor(plan, &factor, block, &mut roots[first..])?;
        (1..multiplicity).for_each(|_| roots.extend_from_within(first..first + factor.len() - 1));
    }
    roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    Some(roots)
}

fn solve_factor(plan: &Plan, factor: &[Complex64], block: &mut Block, roots: &mut [Complex64]) -> Option<()> {
    if let [lead, constant] = factor
        && lead.im == 0.0
    {
        roots[0] = -constant / lead.re + ZERO;
        return (1e-100..1e100).contains(&roots[0].l1_norm()).then_some(());
    }
    if roots.len() > MAX_BLOCK_DEGREE {
        let mut route = AcrossRoots::default();
        route
            .propose(plan.isa, factor.iter().map(|&term| term.into()))
            .then(|| route.polish(plan.isa, plan.budget()))??;
        route.write_roots(factor.iter().all(|term| term.im == 0.0), roots);
        return Some(());
    }
    let plan = Plan { degree: roots.len(), ..*plan };
    block.load(plan.isa, Rows::new(factor, plan.degree, Order::Descending));
    plan.route().propose(plan.isa, block);
    // Two sweeps leave a root that is a float as that float, which is what users of such rows expect.
    sweeps::plain(&plan, block);
    (0..2).any(|_| sweeps::compensated(&plan, block, 1).proved & 1 == 1).then_some(())?;
    block.copy_roots(0, roots);
    for root in roots {
        let re = root.re.abs();
        let im = root.im.abs();
        root.re = if re < NEGLIGIBLE * im { 0.0 } else { root.re };
        // In a real factor, an imaginary part is proved not to be zero.
        root.im = if im < NEGLIGIBLE * re && factor.iter().any(|term| term.im != 0.0) { 0.0 } else { root.im };
    }
    Some(())
}

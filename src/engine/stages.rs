//! Each stage's formulas applied to a block, on the best instruction set.

use super::plan::Plan;
use crate::batch::block::{Block, for_lanes};
use crate::batch::options::Method;
use crate::general::aberth;
use crate::gpu::{Shader, wgsl};
use crate::lanes::{BLOCK, Cx, Doubles, Lane, Mask, Singles, vectorise};
use crate::proof::arrange::sort;
use crate::proof::evaluate::Polynomial;
use crate::proof::sweep::{compensated_sweeps, first_sweep};
use crate::quintic::parameter::Parameter;
use crate::quintic::reduce::{Reduction, centre};
use crate::quintic::{agm, iteration, theta};

/// From `coefficients` to `reduction` and the kernel's input.
pub fn reduce(plan: &Plan, block: &mut Block) {
    if plan.method == Method::Aberth {
        for_lanes!(plan.isa, block, Doubles x 2, |like, first| {
            block.memo.store(first, &centre(&block.coefficients.load(like, first)).values());
        });
        vectorise!(plan.isa, _simd => block.found.narrow_from(&block.memo, 4));
    } else {
        for_lanes!(plan.isa, block, Doubles x 2, |like, first| {
            let (reduction, parameter) = crate::quintic::reduce::reduce(&block.coefficients.load(like, first));
            block.memo.store(first, &reduction.values());
            block.roots.store(first, &[parameter.z, parameter.d]);
        });
        vectorise!(plan.isa, _simd => block.parameter.narrow_from(&block.roots, 2));
    }
}

/// From the kernel's input to `found`.
pub fn kernel(plan: &Plan, block: &mut Block) {
    macro_rules! twin {
        ($kernel:ident) => {
            for_lanes!(plan.isa, block, Singles x 2, |like, first| {
                let [z, d] = block.parameter.load(like, first);
                block.found.store(first, &$kernel::brioschi_roots(Parameter { z, d }));
            })
        };
    }
    match plan.method {
        Method::Iteration => twin!(iteration),
        Method::Theta => twin!(theta),
        Method::Agm => twin!(agm),
        Method::Aberth => for_lanes!(plan.isa, block, Singles x 1, |like, first| {
            let [b, c, d, e, _] = block.found.load(like, first);
            block.found.store(first, &aberth::centred_roots([b, c, d, e]));
        }),
    }
}

pub fn shader(method: Method) -> Shader {
    let files: &[&str] = match method {
        Method::Iteration => &[wgsl!("quintic/iteration"), wgsl!("quintic/batch")],
        Method::Theta => &[wgsl!("quintic/modulus"), wgsl!("quintic/theta"), wgsl!("quintic/batch")],
        Method::Agm => &[wgsl!("quintic/modulus"), wgsl!("quintic/agm"), wgsl!("quintic/batch")],
        Method::Aberth => unreachable!("the options keep aberth on the CPU"),
    };
    Shader::new(&[("BLOCK", BLOCK), ("ROOTS", method.kernel_roots())], files)
}

/// From `found` and `reduction` to `roots`.
pub fn recover(plan: &Plan, block: &mut Block) {
    macro_rules! recover_with {
        ($known:literal, |$reduction:ident, $found:ident| $roots:expr) => {
            for_lanes!(plan.isa, block, Doubles x 2, |like, first| {
                if first == 0 {
                    block.roots.widen_from(&block.found, $known);
                }
                let $reduction = Reduction::from_values(block.memo.load(like, first));
                let $found = block.roots.load(like, first);
                block.roots.store(first, &$roots);
            })
        };
    }
    match plan.method {
        Method::Iteration => {
            recover_with!(2, |reduction, found| crate::quintic::recover::recover::<_, 2>(&reduction, &found))
        }
        Method::Theta | Method::Agm => {
            recover_with!(5, |reduction, found| crate::quintic::recover::recover::<_, 5>(&reduction, &found))
        }
        Method::Aberth => recover_with!(5, |reduction, found| reduction.centred.restore(found)),
    }
}

/// The first polishing sweep, which proves most rows.
pub fn prove(plan: &Plan, block: &mut Block) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let polynomial = Polynomial::new(block.coefficients.load(like, first));
        let mut roots = block.roots.load(like, first);
        block.solved |= first_sweep(&polynomial, &mut roots, plan.budget()).bits() << first;
        block.roots.store(first, &roots);
    });
}

/// More sweeps, with compensated evaluation, for polynomials of one degree.
pub fn polish(plan: &Plan, block: &mut Block, degree: usize, sweeps: usize) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let polynomial = Polynomial::new(block.coefficients.load(like, first));
        let mut roots = block.roots.load(like, first);
        block.solved |= compensated_sweeps(&polynomial, degree, &mut roots, sweeps, plan.budget()).bits() << first;
        block.roots.store(first, &roots);
    });
}

/// Stands in for the proof when polishing is off: sorts, and accepts whatever is finite.
pub fn accept_unproved(plan: &Plan, block: &mut Block) {
    for_lanes!(plan.isa, block, Doubles x 1, |like, first| {
        let mut roots = block.roots.load(like, first);
        let total: Cx<_> = roots[0] + roots[1] + roots[2] + roots[3] + roots[4];
        block.solved |= total.taxicab().below(f64::INFINITY).bits() << first;
        sort(&mut roots);
        block.roots.store(first, &roots);
    });
}

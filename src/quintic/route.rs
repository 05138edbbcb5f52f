//! The three icosahedral routes, applied to a block.

use num_complex::Complex64;

use super::parameter::Parameter;
use super::recover::{brioschi_value, recover};
use super::reduce::{Reduction, reduce};
use super::second_try::{transform, transform_back};
use super::{agm, iteration, theta};
use crate::batch::block::{Block, for_lanes};
use crate::batch::route::{Route, Twin};
use crate::gpu::wgsl;
use crate::lanes::{Cx, Double, Doubles, Isa, Singles, vectorise};

/// The routes differ only in their kernels.
pub struct Icosahedral {
    kernel: fn(Isa, &mut Block),
    twin: Twin,
}

macro_rules! route {
    ($kernel:ident, $roots:literal, $($file:literal),*) => {
        Icosahedral {
            kernel: |isa, block| {
                for_lanes!(isa, block, Singles x 2, |like, first| {
                    let [z, d] = block.parameter.load(like, first);
                    block.found.store(first, &$kernel::brioschi_roots(Parameter { z, d }));
                })
            },
            twin: Twin { files: &[$(wgsl!($file),)* wgsl!("quintic/batch")], roots: $roots, is_plausible },
        }
    };
}

pub static ITERATION: Icosahedral = route!(iteration, 2, "quintic/chart", "quintic/iteration");
pub static THETA: Icosahedral = route!(theta, 5, "quintic/modulus", "quintic/theta");
pub static AGM: Icosahedral = route!(agm, 5, "quintic/modulus", "quintic/agm");

impl Route for Icosahedral {
    fn reduce(&self, isa: Isa, block: &mut Block) {
        for_lanes!(isa, block, Doubles x 2, |like, first| {
            let (reduction, parameter) = reduce(&block.coefficients.load(like, first));
            block.memo.store(first, &reduction.values());
            block.roots.store(first, &[parameter.z, parameter.d]);
        });
        vectorise!(isa, _simd => block.parameter.narrow_from(&block.roots, 2));
    }

    fn kernel(&self, isa: Isa, block: &mut Block) {
        (self.kernel)(isa, block);
    }

    fn recover(&self, isa: Isa, block: &mut Block) {
        if self.twin.roots == 2 { recover_from::<2>(isa, block) } else { recover_from::<5>(isa, block) }
    }

    fn second_try(&self) -> Option<fn(&dyn Route, Isa, &mut Block)> {
        Some(try_again)
    }

    fn twin(&self) -> Option<Twin> {
        Some(self.twin)
    }
}

fn recover_from<const KNOWN: usize>(isa: Isa, block: &mut Block) {
    for_lanes!(isa, block, Doubles x 2, |like, first| {
        if first == 0 {
            block.roots.widen_from(&block.found, KNOWN);
        }
        let reduction = Reduction::from_values(block.memo.load(like, first));
        block.roots.store(first, &recover::<_, KNOWN>(&reduction, &block.roots.load(like, first)));
    });
}

/// Replaces the block's `roots` by the kernel's after a Möbius change, always on the CPU.
fn try_again(route: &dyn Route, isa: Isa, block: &mut Block) {
    let original = block.coefficients;
    for_lanes!(isa, block, Doubles x 1, |like, first| {
        block.coefficients.store(first, &transform(original.load(like, first)));
    });
    route.reduce(isa, block);
    route.kernel(isa, block);
    route.recover(isa, block);
    for_lanes!(isa, block, Doubles x 1, |like, first| {
        let roots = transform_back(&original.load(like, first), block.roots.load(like, first));
        block.roots.store(first, &roots);
    });
    block.coefficients = original;
}

/// Whether the kernel's first `roots` outputs for one row roughly solve its Brioschi quintic.
fn is_plausible(block: &Block, row: usize, roots: usize) -> bool {
    let k = block.parameter.row(row)[1] / 1728.0;
    block.found.row(row)[..roots].iter().all(|&y| {
        let value = Complex64::from(brioschi_value::<Double>(Cx::from(k), Cx::from(y)));
        let size = y.l1_norm().powi(5) + k.norm_sqr();
        size.is_finite() && value.l1_norm() < 0.05 * size
    })
}

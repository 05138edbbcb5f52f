//! The conventional control: the quintic's centring, then Aberth's iteration in the kernel's place.

use super::reduce::{Centred, centre};
use crate::batch::block::{Block, for_lanes};
use crate::batch::route::Route;
use crate::general::aberth;
use crate::lanes::{Doubles, Isa, Planes, Singles, vectorise};

pub struct Control;

impl Route for Control {
    fn name(&self) -> &'static str {
        "aberth"
    }

    fn reduce(&self, isa: Isa, block: &mut Block) {
        for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
            block.memo.store(first, &centre(&block.coefficients.load(like, first)).values());
        });
        vectorise!(isa, _simd => for k in 0..4 {
            block.found[k].narrow_from(&block.memo[k], block.busy_rows);
        });
    }

    fn kernel(&self, isa: Isa, block: &mut Block) {
        for_lanes!(isa, block.busy_rows, Singles x 1, |like, first| {
            let roots = aberth::centred_roots(block.found.load(like, first));
            block.found.store(first, &roots);
        });
    }

    fn recover(&self, isa: Isa, block: &mut Block) {
        vectorise!(isa, _simd => for k in 0..5 {
            block.roots[k].widen_from(&block.found[k]);
        });
        for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
            let roots = Centred::from_values(block.memo.load(like, first)).restore(block.roots.load(like, first));
            block.roots.store(first, &roots);
        });
    }
}

//! The conventional control: the quintic's centring, then Aberth's iteration in the kernel's place.

use crate::batch::block::{Block, for_lanes};
use crate::batch::route::Route;
use crate::general::aberth;
use crate::lanes::{Doubles, Isa, Singles, vectorise};
use crate::quintic::reduce::{Reduction, centre};

pub struct Control;

impl Route for Control {
    fn reduce(&self, isa: Isa, block: &mut Block) {
        for_lanes!(isa, block, Doubles x 2, |like, first| {
            block.memo.store(first, &centre(&block.coefficients.load(like, first)).values());
        });
        vectorise!(isa, _simd => block.found.narrow_from(&block.memo, 4));
    }

    fn kernel(&self, isa: Isa, block: &mut Block) {
        for_lanes!(isa, block, Singles x 1, |like, first| {
            let [b, c, d, e, _] = block.found.load(like, first);
            block.found.store(first, &aberth::centred_roots([b, c, d, e]));
        });
    }

    fn recover(&self, isa: Isa, block: &mut Block) {
        for_lanes!(isa, block, Doubles x 2, |like, first| {
            if first == 0 {
                block.roots.widen_from(&block.found, 5);
            }
            let centred = Reduction::from_values(block.memo.load(like, first)).centred;
            block.roots.store(first, &centred.restore(block.roots.load(like, first)));
        });
    }
}

//! The three icosahedral routes, applied to a block.

use num_complex::Complex64;

use super::balance::{FIRST_TRY, SECOND_TRY, pole, transform, transform_back};
use super::parameter::Parameter;
use super::recover::{brioschi_value, cardano_cube, divide_out, halley_step, map_back};
use super::reduce::{
    Centred, Principal, Reduction, brioschi, centre, principal, quadratic_for_l, quadratic_for_u, smaller_root,
};
use super::{agm, iteration, theta};
use crate::batch::block::{Block, for_lanes};
use crate::batch::route::{KernelShader, Route};
use crate::gpu::wgsl;
use crate::lanes::elementary::{cardano_roots, odd_root};
use crate::lanes::{Cx, Double, Doubles, Isa, Plane, Planes, Singles, vectorise};

/// The routes differ only in their kernels.
pub struct Icosahedral {
    name: &'static str,
    kernel: fn(Isa, &mut Block),
    shader: KernelShader,
}

macro_rules! route {
    ($kernel:ident, $roots:literal, $($file:literal),*) => {
        Icosahedral {
            name: stringify!($kernel),
            kernel: |isa, block| {
                for_lanes!(isa, block.busy_rows, Singles x 2, |like, first| {
                    let [z, d] = block.parameter.load(like, first);
                    block.found.store(first, &$kernel::brioschi_roots(Parameter { z, d }));
                })
            },
            shader: KernelShader {
                files: &[$(wgsl!($file)),*],
                entry_point: wgsl!("quintic/batch"),
                route_files: [wgsl!("quintic/reduce"), wgsl!("quintic/recover"), wgsl!("quintic/route")],
                roots: $roots,
                is_plausible,
            },
        }
    };
}

pub static ITERATION: Icosahedral = route!(iteration, 2, "quintic/chart", "quintic/iteration");
pub static THETA: Icosahedral = route!(theta, 5, "quintic/modulus", "quintic/theta");
pub static AGM: Icosahedral = route!(agm, 5, "quintic/modulus", "quintic/agm");

impl Route for Icosahedral {
    fn name(&self) -> &'static str {
        self.name
    }

    fn reduce(&self, isa: Isa, block: &mut Block) {
        reduce_about(FIRST_TRY, isa, block);
    }

    fn kernel(&self, isa: Isa, block: &mut Block) {
        (self.kernel)(isa, block);
    }

    fn recover(&self, isa: Isa, block: &mut Block) {
        if self.shader.roots == 2 { recover_from::<2>(isa, block) } else { recover_from::<5>(isa, block) }
    }

    fn second_try(&self) -> Option<fn(&dyn Route, Isa, &mut Block)> {
        Some(try_again)
    }

    fn kernel_shader(&self) -> Option<KernelShader> {
        Some(self.shader)
    }
}

/// The places in a block's `memo`, after the centred quintic's six.
const U: usize = 6;
const K: usize = 7;
const POLE: usize = 10;
/// K is of no more use by the time that the cubic needs a place.
const DISCRIMINANT: usize = K;

/// Each step has a loop of its own, since together they would not fit the registers.
fn reduce_about(direction: (f64, f64), isa: Isa, block: &mut Block) {
    let terms = &block.coefficients[..6];
    let memo = &mut block.memo;
    let spare = &mut block.roots[..5];
    for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
        memo[POLE].store(first, pole(&terms.load(like, first), direction));
    });
    for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
        let centred = centre(&transform(terms.load(like, first), memo[POLE].load(like, first)));
        memo.store(first, &centred.values());
        spare.store(first, &quadratic_for_u(&centred));
    });
    solve_quadratics(isa, block.busy_rows, spare);
    for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
        let form = principal(&Centred::from_values(memo.load(like, first)), spare[0].load(like, first));
        memo[U..].store(first, &[form.u, form.a, form.b, form.c]);
        spare.store(first, &quadratic_for_l(&form));
    });
    solve_quadratics(isa, block.busy_rows, spare);
    for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
        let [u, a, b, c] = memo[U..].load(like, first);
        let form = brioschi(&Principal { u, a, b, c }, spare[0].load(like, first));
        memo[K..].store(first, &[form.k, form.l, form.m]);
        spare.store(first, &[form.parameter().z, form.parameter().d]);
    });
    vectorise!(isa, _simd => for k in 0..2 {
        block.parameter[k].narrow_from(&spare[k], block.busy_rows);
    });
}

/// Replaces the first of each quadratic's three terms by its smaller root.
fn solve_quadratics(isa: Isa, rows: usize, terms: &mut [Plane<f64>]) {
    let terms = &mut terms[..3];
    for_lanes!(isa, rows, Doubles x 4, |like, first| {
        let quadratic = [terms[0].load(like, first), terms[1].load(like, first), terms[2].load(like, first)];
        terms[0].store(first, smaller_root(quadratic));
    });
}

fn recover_from<const KNOWN: usize>(isa: Isa, block: &mut Block) {
    let memo = &mut block.memo;
    let roots = &mut block.roots[..5];
    for (root, found) in roots[..KNOWN].iter_mut().zip(&block.found) {
        map_root_back(isa, block.busy_rows, memo, found, root);
    }
    if KNOWN == 2 {
        find_the_rest(isa, block.busy_rows, memo, roots);
    }
    for_lanes!(isa, block.busy_rows, Doubles x 1, |like, first| {
        let balanced = Centred::from_values(memo.load(like, first)).restore(roots.load(like, first));
        roots.store(first, &transform_back(balanced, memo[POLE].load(like, first)));
    });
}

/// Finds the centred quintic's last three roots by Cardano's formula. That is one long chain, so it is cut into loops
/// that are narrow enough for more rows at once.
fn find_the_rest(isa: Isa, rows: usize, memo: &mut [Plane<f64>; 11], roots: &mut [Plane<f64>]) {
    let (known, rest) = roots[..5].split_at_mut(2);
    for_lanes!(isa, rows, Doubles x 2, |like, first| {
        let (improved, quotient) = divide_out(&Centred::from_values(memo.load(like, first)), known.load(like, first));
        known.store(first, &improved);
        rest.store(first, &[quotient.shift, quotient.p, quotient.q]);
        memo[DISCRIMINANT].store(first, quotient.discriminant);
    });
    let cube = &mut rest[2];
    for_lanes!(isa, rows, Doubles x 4, |like, first| {
        cube.store(first, cardano_cube(cube.load(like, first), memo[DISCRIMINANT].load(like, first)));
    });
    for_lanes!(isa, rows, Doubles x 4, |like, first| {
        cube.store(first, odd_root::<_, 3>(cube.load(like, first)));
    });
    for_lanes!(isa, rows, Doubles x 2, |like, first| {
        let [shift, p, big] = rest.load(like, first);
        rest.store(first, &cardano_roots(shift, big, p / big));
    });
}

fn map_root_back(isa: Isa, rows: usize, memo: &[Plane<f64>; 11], found: &Plane<f32>, root: &mut Plane<f64>) {
    vectorise!(isa, _simd => root.widen_from(found));
    for_lanes!(isa, rows, Doubles x 2, |like, first| {
        root.store(first, halley_step(memo[K].load(like, first), root.load(like, first)));
    });
    for_lanes!(isa, rows, Doubles x 2, |like, first| {
        root.store(first, map_back(&Reduction::from_values(memo.load(like, first)), root.load(like, first)));
    });
}

/// Replaces the block's `roots` by the kernel's about another pole, always on the CPU.
fn try_again(route: &dyn Route, isa: Isa, block: &mut Block) {
    reduce_about(SECOND_TRY, isa, block);
    route.kernel(isa, block);
    route.recover(isa, block);
}

/// Whether the kernel's outputs for one row roughly solve its Brioschi quintic.
fn is_plausible(parameter: &[Plane<f32>; 2], found: &[Plane<f32>], row: usize) -> bool {
    let k = parameter[1].get(row) / 1728.0;
    found.iter().map(|plane| plane.get(row)).all(|y| {
        let value = Complex64::from(brioschi_value::<Double>(Cx::from(k), Cx::from(y)));
        let size = y.l1_norm().powi(5) + k.norm_sqr();
        size.is_finite() && value.l1_norm() < 0.05 * size
    })
}

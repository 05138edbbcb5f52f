//! The routes for rows that are not quintics. Each is a kernel alone, with nothing to reduce or recover.

use super::aberth::{DOUBLE_LIMITS, Limits, SINGLE_LIMITS, iterate};
use super::closed_form;
use super::starts::starts;
use crate::batch::block::{Block, for_lanes};
use crate::batch::route::Route;
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{BLOCK, Cx, Doubles, Isa, Lane, Mask, Plane, Planes, Singles, Vector, vectorise};
use crate::proof::rows::for_rows;

/// For degrees one to four.
pub struct ClosedForm;

impl Route for ClosedForm {
    fn name(&self) -> &'static str {
        "closed_form"
    }

    fn kernel(&self, isa: Isa, block: &mut Block) {
        macro_rules! solve {
            ($formula:ident, $degree:literal) => {
                for_lanes!(isa, block.busy_rows, Doubles x 2, |like, first| {
                    let lead = block.coefficients[0].load(like, first);
                    let rest = block.coefficients[1..].load(like, first);
                    let (monic, size) = closed_form::scaled::<_, $degree>(lead, rest);
                    block.roots.store(first, &closed_form::restored(closed_form::$formula(monic), size));
                })
            };
        }
        match block.degree {
            1 => solve!(linear, 1),
            2 => solve!(quadratic, 2),
            3 => solve!(cubic, 3),
            _ => solve!(quartic, 4),
        }
    }
}

/// Aberth's iteration from the Newton polygon: in f32 as far as that goes, and on in f64 for the rows that need it.
pub struct Aberth;

/// One sweep of the proof finishes a well-conditioned row from here.
const ENOUGH: Limits = Limits { step: 1e-4, ..DOUBLE_LIMITS };

impl Route for Aberth {
    fn name(&self) -> &'static str {
        "aberth"
    }

    fn kernel(&self, isa: Isa, block: &mut Block) {
        let degree = block.degree;
        let rows = block.busy_rows;
        let mut accurate = 0;
        // More roots lie closer together, so each must be better for one sweep to prove them all.
        let limits = Limits { step: 7e-3 / degree as f64, ..SINGLE_LIMITS };
        let mut singles = [Plane::<f32>::default(); MAX_BLOCK_DEGREE];
        let terms = &block.coefficients[..=degree];
        let roots = &mut block.roots[..degree];
        let size = &mut block.memo[0];
        for_lanes!(isa, rows, Doubles x 2, |like, first| {
            size.store(first, Cx::real(balance(terms, roots, like, first)));
        });
        vectorise!(isa, _simd => for k in 0..degree {
            singles[k].narrow_from(&roots[k], rows);
        });
        for_lanes!(isa, rows, Singles x 2 unless isa.has_few_registers(), |like, first| {
            let lead = Cx::real(like.constant(1.0));
            let rest = singles.load_some::<_, MAX_BLOCK_DEGREE>(degree, like, first);
            let mut points = starts::<_, MAX_BLOCK_DEGREE>(lead, &rest[..degree]);
            accurate |= iterate(lead, &rest[..degree], &mut points, like.everywhere(), limits).bits() << first;
            singles.store(first, &points[..degree]);
        });
        vectorise!(isa, _simd => for k in 0..degree {
            roots[k].widen_from(&singles[k]);
        });
        for_lanes!(isa, rows, Doubles x 2, |like, first| {
            for root in roots.iter_mut() {
                root.store(first, root.load(like, first).scale(size.load(like, first).re));
            }
        });
        if !accurate << (BLOCK - block.rows) != 0 {
            iterate_in_f64(isa, block, !accurate, ENOUGH);
        }
    }
}

/// Writes the monic polynomial whose roots have a geometric mean near 1, and returns the factor from its roots to
/// the row's.
#[inline(always)]
fn balance<L: Vector<Element = f64>>(terms: &[Plane<f64>], monic: &mut [Plane<f64>], like: L, first: usize) -> L {
    let lead = terms[0].load(like, first);
    let constant = terms[monic.len()].load(like, first);
    let top = lead.modulus_below().exponent();
    let bottom = constant.modulus_below().exponent();
    let unit = (-top).power_of_two();
    let size = (bottom - top).times(1.0 / monic.len() as f64).plus(0.5).floor();
    let mut factor = lead.scale(unit).recip().scale(unit);
    let shrink = (-size).power_of_two();
    for k in 0..monic.len() {
        factor = factor.scale(shrink);
        monic[k].store(first, terms[k + 1].load(like, first) * factor);
    }
    size.power_of_two()
}

/// Moves the roots of the `wanted` rows. Where they are not finite, it starts afresh.
fn iterate_in_f64(isa: Isa, block: &mut Block, wanted: u32, limits: Limits) {
    let wanted = wanted & u32::MAX >> (BLOCK - block.rows);
    let flags: [f64; BLOCK] = std::array::from_fn(|row| (wanted >> row & 1).into());
    for_rows!(isa, block, [], |polynomial, roots, first| {
        let lead = polynomial.lead;
        let rest = &polynomial.rest[..polynomial.degree];
        let moving = lead.re.load(&flags[first..]).above(0.0);
        let mut total = lead;
        if moving.any() {
            for k in 0..rest.len() {
                total = total + roots[k];
            }
            let is_lost = moving & !total.taxicab().below(f64::INFINITY);
            if is_lost.any() {
                let [_, fresh] = [roots, starts(lead, rest)];
                for k in 0..rest.len() {
                    roots[k] = Cx::select(is_lost, fresh[k], roots[k]);
                }
            }
            iterate(lead, rest, &mut roots, moving, limits);
        }
    });
}

/// Aberth's iteration from the Newton polygon as far as f64 goes, for rows that a route has failed on.
pub fn start_afresh(isa: Isa, block: &mut Block) {
    block.roots[0] = Plane([[f64::NAN; BLOCK]; 2]);
    iterate_in_f64(isa, block, u32::MAX, DOUBLE_LIMITS);
}

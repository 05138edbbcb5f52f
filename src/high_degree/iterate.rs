//! Aberth's iteration on a lane of roots at a time. Nothing here is proved.

use num_complex::Complex;

use super::form::{Form, Sample};
use super::row::Row;
use super::storage::{Column, Points, Term};
use crate::batch::interrupt;
use crate::lanes::{Cx, Doubles, Isa, Mask, Singles, Vector, vectorise};

/// With the terms at both ends above this, every root and its square are in f32's range.
const LEAST_SINGLE_END: f64 = 1e-12;
/// Smaller terms would only slow f32 down, as subnormal numbers.
const LEAST_SINGLE: f64 = 1e-25;

/// From the Newton polygon, ill-conditioned rows need a number of sweeps that grows with the degree.
pub fn most_sweeps(degree: usize) -> usize {
    40 + degree / 2
}

/// One thread's buffers.
#[derive(Default)]
pub struct Iteration {
    terms: Vec<Term<f32>>,
    points: Points<f32>,
    moving_singles: Column<f32>,
    moving: Column,
}

impl Iteration {
    /// Moves the row's points in f32 as far as that goes, and on in f64.
    pub fn run(&mut self, isa: Isa, row: &mut Row<impl Form>) {
        let Self { terms, points, moving_singles, moving } = self;
        if row.form.least_end(&row.terms) > LEAST_SINGLE_END {
            let narrow = |part: f64| if part.abs() < LEAST_SINGLE { 0.0 } else { part as f32 };
            terms.clear();
            terms.extend(row.terms.iter().map(|Term { value, size }| Term {
                value: Complex::new(narrow(value.re), narrow(value.im)),
                size: narrow(*size),
            }));
            for (singles, doubles) in [(&mut points.re, &row.points.re), (&mut points.im, &row.points.im)] {
                singles.0.clear();
                singles.0.extend(doubles.0.iter().map(|&part| part as f32));
            }
            until_settled(row.degree, moving_singles, |moving| {
                vectorise!(isa, simd => {
                    let like = Singles::<_, 1>::zero(simd);
                    sweep(like, &row.form, terms, points, moving, f32::EPSILON.into())
                })
            });
            (0..row.degree).for_each(|i| row.points.set(i, points.get(i)));
        }
        until_settled(row.degree, moving, |moving| {
            vectorise!(isa, simd => {
                let like = Doubles::<_, 1>::zero(simd);
                sweep(like, &row.form, &row.terms, &mut row.points, moving, f64::EPSILON)
            })
        });
    }
}

fn until_settled<T: Copy + From<u8>>(
    degree: usize,
    moving: &mut Column<T>,
    mut sweep: impl FnMut(&mut Column<T>) -> bool,
) {
    moving.reset(degree, 0.into());
    moving.0[..degree].fill(1.into());
    for done in 1..=most_sweeps(degree) {
        if !sweep(moving) || done % 16 == 0 && interrupt::is_raised() {
            break;
        }
    }
}

/// One sweep over the points that are `moving`, which hold 1 there. Returns whether any still is. A value below
/// `rounding` times the sum of the terms' sizes means nothing.
#[inline(always)]
fn sweep<T: Copy + From<u8> + Into<f64>, L: Vector<Element = T>>(
    like: L,
    form: &impl Form,
    terms: &[Term<T>],
    points: &mut Points<T>,
    moving: &mut Column<T>,
    rounding: f64,
) -> bool {
    let mut is_any_moving = false;
    for first in (0..moving.0.len()).step_by(L::WIDTH) {
        let is_moving = moving.load(like, first).above(0.0);
        if !is_moving.any() {
            continue;
        }
        let x = points.load(like, first);
        let Sample { value, slope, size, repulsion, least_step } = form.sample(terms, points, x, rounding);
        let unit = (-size.exponent()).power_of_two();
        let step = value.scale(unit) / (-value).mul_add(repulsion.conj(), slope).scale(unit);
        let is_taken = is_moving & size.times(rounding).lt(value.modulus_below()) & step.taxicab().below(f64::INFINITY);
        let goes_on = is_taken & least_step.lt(step.modulus_below());
        points.store(first, Cx::select(is_taken, x - step, x));
        moving.store(first, L::select(goes_on, like.constant(1.0), like.constant(0.0)));
        is_any_moving |= goes_on.any();
    }
    is_any_moving
}

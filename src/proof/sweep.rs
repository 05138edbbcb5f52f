//! Sweeps over the roots of a row, each of which both polishes and proves.

use super::arrange::{sort, symmetrise};
use super::budget::Budget;
use super::enclose::Enclosure;
use super::evaluate::{Polynomial, Residual};
use crate::batch::rows::MAX_BLOCK_DEGREE;
use crate::lanes::{Cx, Lane, Mask, Vector, unrolled};

/// The larger part of each point must exceed this. Lemma 1.6.
const LEAST_PART: f64 = 1e-100;
/// The squared modulus of each divisor of a correction must exceed this. Lemma 1.6.
const LEAST_SQUARED_PRODUCT: f64 = 1e-280;
/// For each degree n, a bound on the parts of the points that keeps products of n - 1 differences below 1e140.
/// Lemma 1.6.
const LARGEST_PART: [f64; MAX_BLOCK_DEGREE + 1] = {
    let mut bounds = [1e100; MAX_BLOCK_DEGREE + 1];
    let mut degree = 3;
    while degree <= MAX_BLOCK_DEGREE {
        bounds[degree] = f64::from_bits((1023 + 460 / (degree as u64 - 1) - 2) << 52);
        degree += 1;
    }
    bounds
};

/// What a sweep found out, with bit i for row i.
#[derive(Clone, Copy, Default)]
pub struct Verdicts {
    pub proved: u32,
    /// The rows whose roots were moved toward the true ones. The others are only sorted.
    pub stepped: u32,
    /// The rows in which rounding alone breaks the budget, so that only compensation can help.
    pub needs_compensation: u32,
}

impl Verdicts {
    /// Adds those of the rows from `first` on.
    #[inline(always)]
    pub fn merge(&mut self, first: usize, other: Self) {
        self.proved |= other.proved << first;
        self.stepped |= other.stepped << first;
        self.needs_compensation |= other.needs_compensation << first;
    }
}

/// Whether the enclosure was safe from overflow and underflow in f64.
#[inline(always)]
fn in_range<L: Lane, const N: usize>(points: &[Cx<L>], enclosure: &Enclosure<L, N>) -> L::Mask {
    let mut least = points[0].modulus_below();
    let mut most = points[0].modulus_below();
    unrolled!(for i below points.len(), at most N => {
        least = least.min(points[i].modulus_below());
        most = most.max(points[i].modulus_below());
    });
    let are_points_in_range = least.above(LEAST_PART) & most.below(LARGEST_PART[points.len()]);
    are_points_in_range & enclosure.least_squared_product.above(LEAST_SQUARED_PRODUCT)
}

/// The enclosure around `roots`, the corrected points, and the rows that are proved.
#[inline(always)]
fn judge<L: Lane, const N: usize>(
    polynomial: &Polynomial<L, N>,
    residuals: &[Residual<L>; N],
    roots: &[Cx<L>; N],
    budget: Budget,
) -> (Enclosure<L, N>, [Cx<L>; N], L::Mask) {
    let degree = polynomial.degree;
    let enclosure = Enclosure::<L, N>::new(polynomial.lead, residuals, &roots[..degree]);
    let mut centres = *roots;
    unrolled!(for i below degree, at most N => {
        centres[i] = roots[i] - enclosure.steps[i];
    });
    let proved = in_range(&roots[..degree], &enclosure) & enclosure.proves(&centres[..degree], budget);
    (enclosure, centres, proved)
}

/// One sweep in plain f64. It leaves crowded points where they are, since its step could scatter them.
#[inline(always)]
pub fn plain_sweep<L: Lane, const N: usize>(
    polynomial: &Polynomial<L, N>,
    roots: &mut [Cx<L>; N],
    budget: Budget,
) -> Verdicts {
    let degree = polynomial.degree;
    let mut residuals = [polynomial.blank_residual(); N];
    unrolled!(for i below degree, at most N => {
        residuals[i] = polynomial.value(roots[i]);
    });
    let (enclosure, centres, proved) = judge(polynomial, &residuals, roots, budget);
    let stepped = enclosure.is_uncrowded();
    let mut needs_compensation = 0;
    if (!proved).any() {
        needs_compensation = enclosure.needs_compensation(&centres[..degree], budget).bits();
    }
    unrolled!(for i below degree, at most N => {
        roots[i] = Cx::select(stepped, centres[i], roots[i]);
    });
    symmetrise(roots, degree, &enclosure.gaps, proved & polynomial.is_real);
    sort(roots, degree);
    Verdicts { proved: proved.bits(), stepped: stepped.bits(), needs_compensation }
}

/// A quintic's plain sweep, except that a row which rounding alone keeps from its proof takes compensated values at
/// the same points. These share the divisors, and so cost less than a sweep of their own. Lemma 1.4.
#[inline(always)]
pub fn quintic_sweep<L: Vector>(polynomial: &Polynomial<L, 5>, roots: &mut [Cx<L>; 5], budget: Budget) -> Verdicts {
    let mut residuals = [polynomial.blank_residual(); 5];
    unrolled!(for i below 5, at most 5 => {
        residuals[i] = polynomial.value(roots[i]);
    });
    let (enclosure, mut centres, mut proved) = judge(polynomial, &residuals, roots, budget);
    let stepped = enclosure.is_uncrowded();
    let mut needs_compensation = 0;
    if (!proved).any() {
        let is_limited = enclosure.needs_compensation(&centres, budget);
        needs_compensation = is_limited.bits();
        // No precision proves a root at zero to a relative error.
        let has_no_zero_root = polynomial.rest[4].modulus_below().above(0.0);
        let wanted = !proved & stepped & is_limited & has_no_zero_root;
        if wanted.any() {
            // A loop over the arrays above would keep them out of the registers in every row.
            let points = *roots;
            let mut compensated = [polynomial.blank_residual(); 5];
            for i in 0..5 {
                compensated[i] = polynomial.compensated_value(points[i]);
            }
            let finer = enclosure.with_residuals(&compensated);
            unrolled!(for i below 5, at most 5 => {
                centres[i] = Cx::select(wanted, roots[i] - finer.steps[i], centres[i]);
            });
            proved = proved | (wanted & in_range(roots, &finer) & finer.proves(&centres, budget));
        }
    }
    unrolled!(for i below 5, at most 5 => {
        roots[i] = Cx::select(stepped, centres[i], roots[i]);
    });
    symmetrise(roots, 5, &enclosure.gaps, proved & polynomial.is_real);
    sort(roots, 5);
    Verdicts { proved: proved.bits(), stepped: stepped.bits(), needs_compensation }
}

/// One sweep with compensated evaluation, and with a step that can part a close pair. Only the rows whose bits
/// are in `wanted` are sure to get that step.
#[inline(always)]
pub fn compensated_sweep<L: Vector, const N: usize>(
    polynomial: &Polynomial<L, N>,
    roots: &mut [Cx<L>; N],
    budget: Budget,
    wanted: u32,
) -> Verdicts {
    let degree = polynomial.degree;
    let mut residuals = [polynomial.blank_residual(); N];
    for i in 0..degree {
        residuals[i] = polynomial.compensated_value(roots[i]);
    }
    let (enclosure, mut centres, proved) = judge(polynomial, &residuals, roots, budget);
    if (!proved).bits() & wanted != 0 {
        let steps = enclosure.improved_steps(&roots[..degree]);
        for i in 0..degree {
            centres[i] = Cx::select(proved, centres[i], roots[i] - steps[i]);
        }
    }
    *roots = centres;
    symmetrise(roots, degree, &enclosure.gaps, proved & polynomial.is_real);
    sort(roots, degree);
    Verdicts { proved: proved.bits(), stepped: proved.bits() | (!proved).bits(), needs_compensation: 0 }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::lanes::{Double, Doubles, Isa, Plane, Planes, vectorise};

    const ROOTS: [f64; 5] = [-3.0, -1.0, 0.5, 2.0, 4.0];

    fn sweep(points: [Complex64; 5], tolerance: f64) -> Option<[Complex64; 5]> {
        let [lead, rest @ ..] = [1.0, -2.5, -12.0, 20.5, 17.0, -12.0].map(|term| Cx::real(Double(term)));
        let polynomial = Polynomial::new(5, lead, rest);
        let mut roots = points.map(Cx::from);
        (plain_sweep(&polynomial, &mut roots, Budget::for_tolerance(tolerance)).proved == 1)
            .then(|| roots.map(Complex64::from))
    }

    #[test]
    fn whatever_is_proved_is_within_the_tolerance() {
        for tolerance in [1e-3, 1e-8, 1e-12] {
            let mut proved = 0;
            for step in 0..400 {
                let nudge = |root: f64| {
                    root + Complex64::from_polar(10f64.powf(-f64::from(step) / 40.0), root * f64::from(step))
                };
                if let Some(found) = sweep(ROOTS.map(nudge), tolerance) {
                    proved += 1;
                    assert!(
                        found.iter().zip(ROOTS).all(|(found, root)| (found - root).norm() <= tolerance * root.abs())
                    );
                }
            }
            assert!((100..390).contains(&proved), "{proved} of 400 at {tolerance}");
        }
    }

    /// The roots of a monic quintic if its own sweep proves them, and whether a plain sweep does.
    #[inline(always)]
    fn sweep_quintic<L: Vector<Element = f64>>(
        like: L,
        rest: [Complex64; 5],
        points: [Complex64; 5],
    ) -> (Option<[Complex64; 5]>, bool) {
        let lead = Cx::real(like.constant(1.0));
        let polynomial = Polynomial::new(5, lead, rest.map(|term| lead.constant(term.re, term.im)));
        let mut roots = points.map(|point| lead.constant(point.re, point.im));
        let budget = Budget::for_tolerance(1e-12);
        let is_easy = plain_sweep(&polynomial, &mut roots.clone(), budget).proved != 0;
        let is_proved = quintic_sweep(&polynomial, &mut roots, budget).proved != 0;
        let mut planes = [Plane::<f64>::default(); 5];
        planes.store(0, &roots);
        (is_proved.then(|| planes.map(|plane| plane.get(0))), is_easy)
    }

    #[test]
    fn one_sweep_proves_a_quintics_close_pair_from_good_points_and_only_within_the_tolerance() {
        for isa in Isa::all() {
            for scale in [-90, 0, 90].map(|power| 2f64.powi(power)) {
                // So few bits make the row exact.
                let roots = [-3.0, -1.0, 0.5, 2.0, 2.0 + 0.5f64.powi(14)].map(|root| Complex64::from(root * scale));
                let mut row = [Complex64::ZERO; 6];
                row[0] = Complex64::ONE;
                for root in roots {
                    (1..6).rev().for_each(|k| row[k] -= row[k - 1] * root);
                }
                let [_, rest @ ..] = row;
                for step in 0..120 {
                    let share = 10f64.powf(-f64::from(step) / 10.0);
                    let turn = |root: Complex64| 1e5 * f64::from(step) * root.re / scale;
                    let points = roots.map(|root| root + Complex64::from_polar(share * scale, turn(root)));
                    let (found, is_easy) =
                        vectorise!(isa, simd => sweep_quintic(Doubles::<_, 1>::zero(simd), rest, points));
                    assert!(!is_easy);
                    assert!(found.is_some() || share > 1e-9, "{share:e} at {scale:e}");
                    for (found, root) in found.into_iter().flatten().zip(roots) {
                        assert!(found.im == 0.0 && (found - root).norm() <= 1e-12 * root.norm(), "{found} for {root}");
                    }
                }
            }
        }
    }

    #[test]
    fn a_root_found_twice_or_a_point_that_is_not_finite_proves_nothing() {
        for last in [2.0, 2.0 + 1e-15, f64::NAN, f64::INFINITY, 1e200] {
            assert_eq!(sweep([-3.0, -1.0, 0.5, 2.0, last].map(Complex64::from), 1e-3), None);
        }
    }
}

//! Sweeps over the roots of a row, each of which both polishes and proves.

use super::arrange::{sort, symmetrise};
use super::budget::Budget;
use super::enclose::Enclosure;
use super::evaluate::Polynomial;
use crate::lanes::{Cx, Lane, Mask, Vector, unrolled};

/// Roots and the gaps between them must lie within this factor of 1, about 2^100, for the proof to
/// be safe from overflow and underflow in f64.
const RANGE: f64 = 1e30;

#[inline(always)]
fn in_range<L: Lane>(roots: &[Cx<L>], gaps: &[L]) -> L::Mask {
    let (mut least, mut most) = (gaps[0], roots[0].modulus_below());
    unrolled!(for i below roots.len(), at most 5 => {
        least = least.min(gaps[i].min(roots[i].modulus_below()));
        most = most.max(roots[i].modulus_below());
    });
    least.above(1.0 / RANGE) & most.below(RANGE)
}

/// One sweep in f64 over a quintic's roots. Returns the rows that it proved.
///
/// The others are only sorted: where this sweep cannot prove its own step, the next sweep's is the safer one.
#[inline(always)]
pub fn first_sweep<L: Lane>(polynomial: &Polynomial<L>, roots: &mut [Cx<L>; 5], budget: Budget) -> L::Mask {
    let mut residuals = [polynomial.blank_residual(); 5];
    unrolled!(for i below 5, at most 5 => {
        residuals[i] = polynomial.value(5, roots[i]);
    });
    let enclosure = Enclosure::<L, 5>::new(polynomial.lead(), &residuals, &roots[..]);
    let mut centres = *roots;
    unrolled!(for i below 5, at most 5 => {
        centres[i] = roots[i] - enclosure.steps[i];
    });
    let proved = in_range(roots, &enclosure.gaps) & enclosure.proves(&centres, budget);
    unrolled!(for i below 5, at most 5 => {
        roots[i] = Cx::select(proved, centres[i], roots[i]);
    });
    symmetrise(roots, &enclosure.gaps, proved & polynomial.is_real);
    sort(roots);
    proved
}

/// Up to `sweeps` sweeps with compensated evaluation over the first `degree` roots.
///
/// Returns the rows that it proved. All five places come out sorted.
#[inline(always)]
pub fn compensated_sweeps<L: Vector>(
    polynomial: &Polynomial<L>,
    degree: usize,
    roots: &mut [Cx<L>; 5],
    sweeps: usize,
    budget: Budget,
) -> L::Mask {
    let mut open = polynomial.lead().re.everywhere();
    let mut gaps = [polynomial.lead().re; 5];
    for _ in 0..sweeps {
        let mut residuals = [polynomial.blank_residual(); 5];
        for i in 0..degree {
            residuals[i] = polynomial.compensated_value(degree, roots[i]);
        }
        let points = &roots[..degree];
        let enclosure = Enclosure::<L, 5>::new(polynomial.lead(), &residuals[..degree], points);
        let mut centres = *roots;
        for i in 0..degree {
            centres[i] = roots[i] - enclosure.steps[i];
        }
        let proved = in_range(points, &enclosure.gaps) & enclosure.proves(&centres[..degree], budget);
        if (open & !proved).any() {
            let steps = enclosure.improved_steps(points);
            for i in 0..degree {
                centres[i] = Cx::select(proved, centres[i], roots[i] - steps[i]);
            }
        }
        for i in 0..degree {
            roots[i] = Cx::select(open, centres[i], roots[i]);
            gaps[i] = L::select(open, enclosure.gaps[i], gaps[i]);
        }
        open = open & !proved;
        if !open.any() {
            break;
        }
    }
    symmetrise(&mut roots[..degree], &gaps, !open & polynomial.is_real);
    sort(roots);
    !open
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::lanes::Double;

    const ROOTS: [f64; 5] = [-3.0, -1.0, 0.5, 2.0, 4.0];

    fn sweep(points: [Complex64; 5], tolerance: f64) -> Option<[Complex64; 5]> {
        let polynomial =
            Polynomial::<Double>::new([1.0, -2.5, -12.0, 20.5, 17.0, -12.0].map(|term| Complex64::from(term).into()));
        let mut roots = points.map(Cx::from);
        first_sweep(&polynomial, &mut roots, Budget::for_tolerance(tolerance)).then(|| roots.map(Complex64::from))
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

    #[test]
    fn a_root_found_twice_or_a_point_that_is_not_finite_proves_nothing() {
        for last in [2.0, 2.0 + 1e-15, f64::NAN, f64::INFINITY, 1e200] {
            assert_eq!(sweep([-3.0, -1.0, 0.5, 2.0, last].map(Complex64::from), 1e-3), None);
        }
    }
}

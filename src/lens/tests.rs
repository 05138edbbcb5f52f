//! The bounds in lanes against exact arithmetic, out to both ends of their range.

use num_complex::Complex64;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::batch::images;
use super::enclose::{Scene, jacobian};
use super::exact;
use super::masses::{MAX_IMAGES, Masses};
use super::number::{Compensated, Number};
use crate::batch::options::Options;
use crate::exact::dyadic::Dyadic;
use crate::lanes::{Cx, Doubles, Isa, Lane, Vector, Wide, vectorise};

fn draw(runner: &mut TestRunner, range: std::ops::Range<f64>) -> f64 {
    range.new_tree(runner).unwrap().current()
}

/// With a modulus of ten to a power in the range.
fn point(runner: &mut TestRunner, decades: std::ops::Range<f64>) -> Complex64 {
    Complex64::from_polar(10f64.powf(draw(runner, decades)), draw(runner, 0.0..6.3))
}

/// A source and three masses, with lengths in units of `scale`.
fn scene(runner: &mut TestRunner, scale: f64) -> (Complex64, [Complex64; 3], [f64; 3]) {
    let positions = [(); 3].map(|()| point(runner, -1.0..0.5) * scale);
    let masses = [-9.0, -4.0, -0.3].map(|least| 10f64.powf(draw(runner, least..0.0)) * scale * scale);
    (positions[2] + point(runner, -9.0..4.0) * scale, positions, masses)
}

fn exactly(z: Complex64) -> Dyadic {
    Dyadic::exactly(z.into())
}

#[inline(always)]
fn first_row<L: Vector<Element = f64>>(z: Cx<L>) -> Complex64 {
    let mut parts = [[0.0; 16]; 2];
    z.re.store(&mut parts[0]);
    z.im.store(&mut parts[1]);
    Complex64::new(parts[0][0], parts[1][0])
}

/// φ at z less the point `near`, and the Jacobian, each with its bound, with the origin on the first mass.
#[inline(always)]
fn evaluate<L: Vector<Element = f64>, T: Number<L>>(
    like: L,
    (source, positions, masses): (Complex64, [Complex64; 3], [f64; 3]),
    [z, near]: [Complex64; 2],
) -> [(Complex64, f64); 2] {
    let lane = |z: Complex64| Cx::real(like).constant(z.re, z.im);
    let shifted = |z: Complex64| Compensated::exact_sum(lane(z), -lane(positions[0]));
    let masses = masses.map(|mass| like.constant(mass));
    let sample = Scene { source: shifted(source), positions: positions.map(shifted), masses, count: 3 }
        .sample(T::from_plain(lane(z)));
    let miss = sample.mapped.difference(T::from_plain(lane(near))).rounded();
    let both = [(miss, sample.noise), jacobian([sample.shear; 2], [sample.slope; 2])];
    both.map(|(value, bound)| (first_row(value), first_row(Cx::real(bound)).re))
}

#[test]
fn the_rounding_bounds_hold_in_both_precisions_at_both_ends_of_the_range() {
    let mut runner = TestRunner::deterministic();
    let mut tightest = [0f64; 2];
    for trial in 0..900 {
        let scale = 2f64.powi([0, -80, 98][trial % 3]);
        let lens @ (source, positions, masses) = scene(&mut runner, scale);
        // Half of the points lie near a critical curve, where the Jacobian cancels.
        let reach = if trial % 2 == 0 {
            point(&mut runner, -12.0..3.0) * scale
        } else {
            point(&mut runner, 0.0..1e-9) * masses[2].sqrt()
        };
        let z = positions[2] - positions[0] + reach;
        let offsets = positions.map(|position| &(&exactly(z) + &exactly(positions[0])) - &exactly(position));
        let term = |k: usize| exactly(masses[k].into()).divided(&offsets[k], 300).unwrap();
        let mapped = &(&exactly(source) - &exactly(positions[0])) + &(0..3).map(term).sum::<Dyadic>().conj();
        let shear: Dyadic = (0..3).map(|k| term(k).divided(&offsets[k], 300).unwrap()).sum();
        let near = Complex64::new(mapped.to_wide().re.to_f64(), mapped.to_wide().im.to_f64());
        let truths = [&mapped - &exactly(near), &Dyadic::integer(1) - &(&shear * &shear.conj())];
        for isa in Isa::all() {
            let both = vectorise!(isa, simd => {
                let like = Doubles::<_, 1>::zero(simd);
                [evaluate::<_, Cx<_>>(like, lens, [z, near]), evaluate::<_, Compensated<_>>(like, lens, [z, near])]
            });
            for (precision, results) in both.into_iter().enumerate() {
                for ((value, bound), truth) in results.into_iter().zip(&truths) {
                    let error = (&exactly(value) - truth).to_wide().norm_sqr().sqrt();
                    // The last rounding is allowed for elsewhere.
                    let share = ((error - Wide::from(value.norm() * f64::EPSILON / 2.0)) / bound.into()).to_f64();
                    assert!(share < 1.0, "trial {trial}: {share} of the bound");
                    tightest[precision] = tightest[precision].max(share);
                }
            }
        }
    }
    assert!(tightest[0] > 0.05 && tightest[1] > 0.005, "{tightest:?}");
}

#[test]
fn every_rung_agrees_with_exact_arithmetic_at_any_scale() {
    let mut runner = TestRunner::deterministic();
    let mut totals = [0; 3];
    for trial in 0..280 {
        let (source, positions, mut masses) =
            scene(&mut runner, 2f64.powi([0, -80, 98, -104, 101, -490, 500][trial % 7]));
        masses[..trial % 3].fill(0.0);
        let tolerance = [1e-3, 1e-8, 1e-8, 1e-14][trial % 4];
        let mut found = [Complex64::ZERO; MAX_IMAGES];
        let mut magnifications = [0.0; MAX_IMAGES];
        let options = Options::default().tolerance(tolerance);
        let counts = images(&[source], &[positions], &[masses], &options, &mut found, &mut magnifications).unwrap();
        totals = [totals[0] + counts.direct, totals[1] + counts.compensated, totals[2] + counts.exact];

        let expected = exact::images(source, &Masses::new(&positions, &masses).unwrap()).unwrap();
        assert_eq!(found.iter().filter(|image| !image.is_nan()).count(), expected.len(), "trial {trial}");
        for image in expected {
            let distance = positions[trial % 3..].iter().map(|a| (image.position - a).norm()).fold(f64::MAX, f64::min);
            let reach = tolerance * distance + 4.0 * f64::EPSILON * image.position.norm();
            let is_it = |(z, magnification): (&Complex64, f64)| {
                (z - image.position).norm() <= reach && (magnification / image.magnification - 1.0).abs() <= tolerance
            };
            assert!(found.iter().zip(magnifications).any(is_it), "trial {trial}: {image:?}");
        }
    }
    assert!(totals.iter().all(|&total| total > 15), "{totals:?}");
}

//! The bounds in lanes against exact arithmetic, out to both ends of their range.

use num_complex::Complex64;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::batch::images;
use super::bounds::{GRADIENT_ERROR, MOST_RELATIVE_RADIUS, budget_for};
use super::disc::disc_radius;
use super::exact;
use super::far_field::{FarField, anchor_of, partner_of};
use super::masses::{MAX_IMAGES, Masses};
use super::number::{Compensated, Number};
use super::output::Counts;
use super::sample::{Sample, Scene};
use crate::batch::options::Options;
use crate::exact::dyadic::Dyadic;
use crate::lanes::{Cx, Double, Doubles, Isa, Lane, Vector, Wide, vectorise};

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

/// φ and the Jacobian at z, each with its bound, with the origin on the first mass. Each is less a number `near` it,
/// so that rounding to f64 does not hide the error of a pair of floats.
#[inline(always)]
fn evaluate<L: Vector<Element = f64>, T: Number<L>>(
    like: L,
    (source, positions, masses): (Complex64, [Complex64; 3], [f64; 3]),
    z: Complex64,
    near: [Complex64; 2],
) -> [(Complex64, f64); 2] {
    let lane = |z: Complex64| Cx::real(like).constant(z.re, z.im);
    let shifted = |z: Complex64| Compensated::exact_sum(lane(z), -lane(positions[0]));
    let masses = masses.map(|mass| like.constant(mass));
    let sample = Scene { source: shifted(source), positions: positions.map(shifted), masses, count: 3 }
        .sample(T::from_plain(lane(z)));
    let miss = sample.mapped.difference(T::from_plain(lane(near[0]))).rounded();
    let jacobian = sample.jacobian(sample.shear).difference(T::from_plain(lane(near[1]))).rounded();
    let both = [(miss, sample.map_error), (jacobian, sample.jacobian_error(sample.slope))];
    both.map(|(value, bound)| (first_row(value), first_row(Cx::real(bound)).re))
}

#[test]
fn the_rounding_bounds_hold_in_both_precisions_at_both_ends_of_the_range() {
    let mut runner = TestRunner::deterministic();
    // By precision, and then for φ and for the Jacobian.
    let mut tightest = [[0f64; 2]; 2];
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
        let jacobian = &Dyadic::integer(1) - &(&shear * &shear.conj());
        let near = [rounded(&mapped), rounded(&jacobian)];
        let truths = [&mapped - &exactly(near[0]), &jacobian - &exactly(near[1])];
        for isa in Isa::all() {
            let both = vectorise!(isa, simd => {
                let like = Doubles::<_, 1>::zero(simd);
                [evaluate::<_, Cx<_>>(like, lens, z, near), evaluate::<_, Compensated<_>>(like, lens, z, near)]
            });
            for (precision, results) in both.into_iter().enumerate() {
                for (quantity, (value, bound)) in results.into_iter().enumerate() {
                    let truth = &truths[quantity];
                    let error = (&exactly(value) - truth).to_wide().norm_sqr().sqrt();
                    // The last rounding is allowed for elsewhere.
                    let share = ((error - Wide::from(value.norm() * f64::EPSILON / 2.0)) / bound.into()).to_f64();
                    assert!(share < 1.0, "trial {trial}: {share} of the bound");
                    tightest[precision][quantity] = tightest[precision][quantity].max(share);
                }
            }
        }
    }
    let floors = [[0.15, 0.15], [0.01, 0.015]];
    for (share, floor) in tightest.as_flattened().iter().zip(floors.as_flattened()) {
        assert!(share > floor, "{tightest:?}");
    }
}

/// Three masses, of which the first is at the origin.
struct Lens {
    positions: [Complex64; 3],
    masses: [f64; 3],
}

impl Lens {
    /// At ordinary sizes and at both ends of the range in turn, with a point that is near one of its masses.
    fn with_a_point(runner: &mut TestRunner, trial: usize) -> (Self, Complex64) {
        let scale = 2f64.powi([0, -80, 98][trial % 3]);
        let (_, mut positions, masses) = scene(runner, scale);
        positions[0] = Complex64::ZERO;
        let z = positions[trial / 3 % 3] + point(runner, -3.0..0.5) * scale;
        (Self { positions, masses }, z)
    }

    /// Σ m/(z − a)^power, to 300 bits.
    fn sum(&self, z: Complex64, power: usize) -> Dyadic {
        let term = |k: usize| {
            let offset = &exactly(z) - &exactly(self.positions[k]);
            (0..power).fold(exactly(self.masses[k].into()), |term, _| term.divided(&offset, 300).unwrap())
        };
        (0..3).map(term).sum()
    }

    fn sample(&self, source: Complex64, z: Complex64) -> Sample<Cx<Double>, Double> {
        let pair = |z: Complex64| Compensated { high: z.into(), low: Complex64::ZERO.into() };
        let positions = self.positions.map(pair);
        Scene { source: pair(source), positions, masses: self.masses.map(Double), count: 3 }.sample(z.into())
    }
}

fn rounded(z: &Dyadic) -> Complex64 {
    Complex64::new(z.to_wide().re.to_f64(), z.to_wide().im.to_f64())
}

/// The errors, as shares of their bound, must stay below 1 and reach the floor.
fn assert_tight(shares: &[f64], floor: f64) {
    let largest = shares.iter().copied().fold(0.0, f64::max);
    assert!(shares.iter().all(|&share| share < 1.0), "{largest} of the bound");
    assert!(largest > floor, "only {largest} of the bound");
}

#[test]
fn the_gradient_of_the_jacobian_is_within_its_bound() {
    let mut runner = TestRunner::deterministic();
    let mut shares = Vec::new();
    for trial in 0..900 {
        let (lens, z) = Lens::with_a_point(&mut runner, trial);
        let shear = lens.sum(z, 2);
        let k = &shear.conj() * &lens.sum(z, 3);
        let truth = &k - &(&shear * &k.conj());
        let sample = lens.sample(Complex64::ZERO, z);
        let error = rounded(&(&exactly(sample.gradient().into()) - &truth)).norm();
        shares.push(error / (GRADIENT_ERROR * sample.slope.0 * sample.curvature.0 * (1.0 + sample.slope.0)));
    }
    assert_tight(&shares, 0.12);
}

#[test]
fn the_map_is_within_its_remainder_of_linear_on_the_largest_disc() {
    let mut runner = TestRunner::deterministic();
    let mut shares = Vec::new();
    for trial in 0..900 {
        let (lens, z) = Lens::with_a_point(&mut runner, trial);
        let sample = lens.sample(Complex64::ZERO, z);
        let radius = MOST_RELATIVE_RADIUS / sample.nearness.0;
        // The remainder is largest on the way to the nearby mass.
        let moved = z + Complex64::from_polar(radius, (lens.positions[trial / 3 % 3] - z).arg());
        let step = &exactly(moved) - &exactly(z);
        let linear = &lens.sum(z, 1) - &(&lens.sum(z, 2) * &step);
        let remainder = rounded(&(&lens.sum(moved, 1) - &linear)).norm();
        shares.push(remainder / sample.remainder(Double(radius)).0);
    }
    assert_tight(&shares, 0.9);
}

#[test]
fn a_planted_image_lies_in_its_disc_and_its_jacobian_within_the_bound() {
    let mut runner = TestRunner::deterministic();
    let mut distance_shares = Vec::new();
    let mut change_shares = Vec::new();
    for trial in 0..900 {
        let (lens, image) = Lens::with_a_point(&mut runner, trial);
        let source = rounded(&(&exactly(image) - &lens.sum(image, 1).conj()));
        // This is far enough from the image for the source's rounding not to matter.
        let z = image + point(&mut runner, -7.0..-3.0) / lens.sample(source, image).nearness.0;
        let sample = lens.sample(source, z);
        let residual = (sample.mapped - Cx::from(z)).taxicab() + sample.map_error;
        let magnification = sample.jacobian(sample.shear).modulus_below().recip();
        let radius = disc_radius(residual, residual, sample.slope, magnification);
        if !sample.remainder(radius).lt(residual) {
            continue;
        }
        let [here, there] = [z, image].map(|z| lens.sum(z, 2));
        let change = &(&here * &here.conj()) - &(&there * &there.conj());
        distance_shares.push((z - image).norm() / radius.0);
        change_shares.push(rounded(&change).norm() / sample.jacobian_change(radius).0);
    }
    // Half of the radius is kept for the remainder, which is far smaller here.
    assert_tight(&distance_shares, 0.4);
    assert_tight(&change_shares, 0.35);
}

#[track_caller]
fn assert_agrees_with_exact_arithmetic(
    source: Complex64,
    positions: [Complex64; 3],
    masses: [f64; 3],
    tolerance: f64,
) -> Counts {
    let mut found = [Complex64::ZERO; MAX_IMAGES];
    let mut magnifications = [0.0; MAX_IMAGES];
    let options = Options::default().tolerance(tolerance);
    let counts = images(&[source], &[positions], &[masses], &options, &mut found, &mut magnifications).unwrap();

    let scene = format!("{source:e} behind {masses:?} at {positions:?}");
    let lens = Masses::new(&positions, &masses).unwrap();
    let expected = exact::images(source, &lens).unwrap();
    assert_eq!(found.iter().filter(|image| !image.is_nan()).count(), expected.len(), "{scene}");
    for image in expected {
        let distance = lens.positions.iter().map(|a| (image.position - a).norm()).fold(f64::MAX, f64::min);
        let reach = tolerance * distance + 4.0 * f64::EPSILON * image.position.norm();
        let is_it = |(z, magnification): (&Complex64, f64)| {
            (z - image.position).norm() <= reach && (magnification / image.magnification - 1.0).abs() <= tolerance
        };
        assert!(found.iter().zip(magnifications).any(is_it), "{scene}: {image:?}");
    }
    counts
}

#[test]
fn every_step_agrees_with_exact_arithmetic_at_any_scale() {
    let mut runner = TestRunner::deterministic();
    let mut totals = [0; 3];
    for trial in 0..280 {
        let (source, positions, mut masses) =
            scene(&mut runner, 2f64.powi([0, -80, 98, -104, 101, -490, 500][trial % 7]));
        masses[..trial % 3].fill(0.0);
        let tolerance = [1e-3, 1e-8, 1e-8, 1e-14][trial % 4];
        let counts = assert_agrees_with_exact_arithmetic(source, positions, masses, tolerance);
        totals = [totals[0] + counts.direct, totals[1] + counts.compensated, totals[2] + counts.exact];
    }
    assert!(totals.iter().all(|&total| total > 15), "{totals:?}");
}

#[test]
fn a_far_source_needs_no_exact_arithmetic_and_at_the_default_tolerance_only_f64() {
    let mut runner = TestRunner::deterministic();
    for trial in 0..240 {
        let scale = 2f64.powi([0, -80, 90][trial % 3]);
        let (_, mut positions, mut masses) = scene(&mut runner, scale);
        let source = point(&mut runner, 1.7..9.0) * scale;
        masses[..trial / 3 % 3].fill(0.0);
        let is_shared = trial % 5 == 0 && masses[1] > 0.0;
        if is_shared {
            positions[1] = positions[2];
        }
        let tolerance = [1e-3, 1e-8, 1e-8, 1e-14][trial % 4];
        let counts = assert_agrees_with_exact_arithmetic(source, positions, masses, tolerance);
        assert_eq!(counts.exact, 0, "trial {trial}");
        assert!(counts.direct == 1 || is_shared || tolerance == 1e-14, "trial {trial}");
    }
}

#[test]
fn offsets_from_other_masses_and_residuals_are_within_their_bounds() {
    let mut runner = TestRunner::deterministic();
    let mut shift_shares = Vec::new();
    let mut residual_shares = Vec::new();
    for trial in 0..150 {
        let scale = 2f64.powi([0, -80, 90][trial % 3]);
        let (_, positions, masses) = scene(&mut runner, scale);
        let source = point(&mut runner, 0.0..9.0) * scale;
        let about = |anchor: Complex64| {
            let shifted = |z: Complex64| Compensated::<Double>::exact_sum(z.into(), (-anchor).into());
            Scene { source: shifted(source), positions: positions.map(shifted), masses: masses.map(Double), count: 3 }
        };
        let mut field = FarField::<Double, 3, 10>::new(positions.map(about));
        // Points that have converged leave residuals that are all rounding error.
        field.settle(budget_for(1e-14));
        let points: [_; 10] =
            std::array::from_fn(|i| &exactly(positions[anchor_of(i, 3)]) + &exactly(field.offsets[i].into()));
        let (_, residuals) = field.samples_and_residuals();
        for i in 0..10 {
            let offsets = positions.map(|position| &points[i] - &exactly(position));
            for mass in (0..3).filter(|&mass| mass != anchor_of(i, 3)) {
                let (offset, bound) = field.seen_from(mass, i);
                shift_shares.push(rounded(&(&exactly(offset.into()) - &offsets[mass])).norm() / bound.0);
            }
            let deflection: Dyadic = (0..3).map(|k| exactly(masses[k].into()).divided(&offsets[k], 300).unwrap()).sum();
            let miss = &(&exactly(source) + &deflection.conj()) - &points[partner_of(i, 3)];
            residual_shares.push(rounded(&miss).norm() / residuals[i].0);
        }
    }
    assert_tight(&shift_shares, 0.3);
    // Where a point is far from converged, the rounding of its miss is among what the radius's factor covers.
    assert_tight(&Vec::from_iter(residual_shares.iter().map(|share| share / (1.0 + 4.0 * f64::EPSILON))), 0.1);
}

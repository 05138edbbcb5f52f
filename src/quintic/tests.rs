//! Facts from the papers, reproduced by the kernels' own functions in double precision.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::chart::choose_chart;
use super::parameter::Parameter;
use super::sphere::{Point, apply_map, normalise, roots_at, separation};
use super::{agm, modulus, theta};
use crate::lanes::{Cx, Double};

fn lane(z: impl Into<Complex64>) -> Cx<Double> {
    z.into().into()
}

fn plain(z: Cx<Double>) -> Complex64 {
    z.into()
}

fn parameter(k: Complex64) -> Parameter<Double> {
    Parameter { z: lane(1.0 - 1728.0 * k), d: lane(1728.0 * k) }
}

/// One in each of the iteration's charts, and a large one.
const SOME_K: [Complex64; 3] = [Complex64::new(1e-4, 5e-5), Complex64::new(-1e-3, 2e-3), Complex64::new(0.7, -0.2)];

#[test]
fn the_three_icosahedral_forms_obey_kleins_syzygy() {
    for z in [Complex64::new(0.3, 0.1), Complex64::new(-0.9, 0.6), Complex64::new(0.2, -1.7)] {
        let z5 = z.powi(5);
        let face = -(z5.powi(4) + 1.0) + 228.0 * (z5.powi(3) - z5) - 494.0 * z5.powi(2);
        let vertex = plain(agm::vertex_form(lane(z), lane(z5)));
        let edge = plain(agm::edge_form(lane(z5)));
        assert!(((edge.powi(2) + face.powi(3)) / (1728.0 * vertex.powi(5)) - 1.0).norm() < 1e-10);
    }
}

#[test]
fn the_six_theta_values_solve_the_jacobi_sextic() {
    for k in SOME_K {
        let sextic = theta::sextic_roots(theta::nome(modulus::find_curve(parameter(k)).k2));
        // King and Canfield's form, s^6 + (10/D) s^3 - (12 g2/D^2) s + 5/D^2, with D = -1/K and 1728 g2^3 = j D.
        let delta = -k.inv();
        let j = 1728.0 - k.inv();
        let factor = (plain(sextic.factor_cubed) * delta).cbrt();
        let mut product = vec![Complex64::ONE];
        for s in sextic.finite.into_iter().chain([sextic.infinity]) {
            product.push(Complex64::ZERO);
            (1..product.len()).rev().for_each(|at| product[at] = product[at] - product[at - 1] * plain(s) / factor);
        }
        let g2 = product[5] * delta.powi(2) / -12.0;
        assert!((1728.0 * g2.powi(3) / (j * delta) - 1.0).norm() < 1e-5);
        for (at, expected) in [(1, 0.0), (2, 0.0), (3, 10.0), (4, 0.0), (6, 5.0)] {
            assert!((product[at] * delta.cbrt().powi(at as i32) - expected).norm() < 1e-4, "{k}: {product:?}");
        }
    }
}

#[test]
fn the_continued_fraction_has_ramanujans_value() {
    let exact = ((5.0 + 5f64.sqrt()) / 2.0).sqrt() - (1.0 + 5f64.sqrt()) / 2.0;
    assert!((plain(agm::rogers_ramanujan(lane(Complex64::I))) - exact).norm() < 2e-9);
}

#[test]
fn the_agm_gives_gausss_lemniscate_constant() {
    assert!((PI / plain(agm::agm(lane(2f64.sqrt()), 3)) - 2.622_057_554_29).norm() < 1e-11);
}

fn limit_from(g: &[Cx<Double>; 13], start: Complex64) -> Point<Double> {
    (0..60).fold(normalise(lane(start), lane(1.0)), |point, _| apply_map(g, point))
}

#[test]
fn the_iteration_has_twenty_attractors_that_give_the_twenty_ordered_pairs_of_roots() {
    for k in SOME_K {
        let chart = choose_chart(parameter(k));
        let mut attractors = Vec::new();
        for step in 0..2000 {
            let limit =
                limit_from(&chart.g, Complex64::from_polar((f64::from(step) / 1273.4).tan(), f64::from(step) * 2.4));
            if attractors.iter().all(|&known| separation(known, limit).0 > 1e-12) {
                attractors.push(limit);
            }
        }
        let roots = agm::brioschi_roots(parameter(k)).map(plain);
        let index = |y| roots.iter().position(|root| (root - plain(y)).norm() < 1e-5 * root.norm()).unwrap();
        let mut pairs: Vec<_> = attractors.iter().map(|&limit| roots_at(&chart, limit).map(index)).collect();
        pairs.sort_unstable();
        let all: Vec<_> = (0..25).map(|n| [n / 5, n % 5]).filter(|[a, b]| a != b).collect();
        assert_eq!(pairs, all);
    }
}

#[test]
fn a_real_quintic_from_a_real_start_gives_a_conjugate_pair() {
    for (k, start) in [(1e-4, 0.3), (-2e-4, -1.1), (0.02, 0.7), (-3.0, 2.5)] {
        let chart = choose_chart(parameter(k.into()));
        let [y, other] = roots_at(&chart, limit_from(&chart.g, start.into())).map(plain);
        assert!(y == other.conj() && y.im.abs() > 0.1 * y.norm());
        assert!((y.powi(5) - 10.0 * k * y.powi(3) + 45.0 * k * k * y - k * k).norm() < 1e-10 * y.norm().powi(5));
    }
}

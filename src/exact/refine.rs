//! Roots of a square-free polynomial with whole coefficients, certified to any precision.

use super::dyadic::Dyadic;
use super::isolate::isolate;
use super::polynomial::ExactPolynomial;

/// Roots are kept this many bits further apart than their error, so that matching against them is safe.
pub const SEPARATION_BITS: i64 = 16;

/// So many bits cover the degree, and the factor of 2√2 that two magnitudes leave open. Lemma 3.5.
fn radius_bits(degree: usize) -> i64 {
    (283 * degree).div_ceil(100).next_power_of_two().ilog2().max(5).into()
}

pub struct CertifiedRoots {
    /// Each lies within 2^`exponent` of a root of its own. In a real polynomial, those of real roots are real.
    pub points: Vec<Dyadic>,
    pub exponent: i64,
}

/// `wanted` gives the error's exponent from the magnitude of the smallest nonzero root. The precision
/// doubles from there while any two roots are too close to tell apart.
pub fn certified_roots(polynomial: &ExactPolynomial, wanted: impl Fn(i64) -> i64) -> Option<CertifiedRoots> {
    let (nonzero, _) = polynomial.without_zero_roots();
    let discs = if nonzero.degree() == 0 { Vec::new() } else { isolate(&nonzero)? };
    let on_axis = |centre: Dyadic| Dyadic { im: 0.into(), ..centre };
    let mut points: Vec<_> = discs
        .into_iter()
        .map(|disc| if disc.on_axis && polynomial.is_real() { on_axis(disc.centre) } else { disc.centre })
        .collect();
    let smallest = points.iter().map(Dyadic::magnitude).min().unwrap_or(0);
    points.resize(polynomial.degree(), Dyadic::default());

    let mut exponent = wanted(smallest);
    for _ in 0..32 {
        points = points.into_iter().map(|point| refine(polynomial, point, exponent)).collect::<Option<_>>()?;
        let is_apart =
            |i: usize| points[..i].iter().all(|other| (other - &points[i]).magnitude() > exponent + SEPARATION_BITS);
        if (0..points.len()).all(is_apart) {
            return Some(CertifiedRoots { points, exponent });
        }
        exponent -= (smallest - exponent).max(64);
    }
    None
}

/// Newton's method, until n |f/f'| <= 2^exponent holds exactly. A root always lies within n |f/f'|.
fn refine(polynomial: &ExactPolynomial, mut point: Dyadic, exponent: i64) -> Option<Dyadic> {
    let mut bits = 64;
    for _ in 0..64 {
        let mut value = Dyadic::default();
        let mut slope = Dyadic::default();
        for term in polynomial.coefficients() {
            slope = &(&slope * &point) + &value;
            value = &(&value * &point) + term;
        }
        let excess = value.magnitude() + radius_bits(polynomial.degree()) - slope.magnitude() - exponent;
        if excess <= 0 {
            return Some(point);
        }
        bits = (2 * bits).min(excess + 32);
        point = &point - &value.divided(&slope, bits)?;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_point_is_as_near_to_its_root_as_it_says() {
        use crate::lanes::{Lane, Wide};
        for degree in [2, 11, 17] {
            let mut row = vec![0.0.into(); degree + 1];
            row[0] = 1.0.into();
            row[degree] = (-2.0).into();
            let polynomial = ExactPolynomial::from_floats(row);
            for exponent in (-400..-80).step_by(37) {
                for point in certified_roots(&polynomial, |_| exponent).unwrap().points {
                    // The slope of x^n - 2 exceeds n in modulus near each root.
                    let value = polynomial.value(&point).to_wide().norm_sqr().sqrt();
                    assert!(value.lt(Wide::new(degree as f64, exponent)), "degree {degree}, 2^{exponent}");
                }
            }
        }
    }

    #[test]
    fn the_precision_doubles_until_a_close_pair_is_parted() {
        // x^5 - 2(2^100 x - 1)^2 has the roots 2^-100 ± 2^-350.5, to far more digits than are compared here.
        let row = [1.0, 0.0, 0.0, -2f64.powi(201), 2f64.powi(102), -2.0].map(Into::into);
        let roots = certified_roots(&ExactPolynomial::from_floats(row), |smallest| smallest - 20).unwrap();
        let pair: Vec<_> = roots.points.iter().filter(|point| point.magnitude() < 0).collect();
        assert!(roots.exponent < -366);
        assert!(((pair[0] - pair[1]).to_wide().re.to_f64().abs() / 2f64.powf(-349.5) - 1.0).abs() < 1e-4);
    }
}

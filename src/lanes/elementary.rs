//! Elementary functions from arithmetic alone, to about single precision.

use super::complex::Cx;
use super::lane::Lane;

/// The polynomial with these coefficients, highest power first.
#[inline(always)]
pub fn polynomial<L: Lane, const N: usize>(x: L, coefficients: [f64; N]) -> L {
    let mut sum = x.constant(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, x.constant(coefficient));
    }
    sum
}

/// log2 of a positive number, within 0.001.
#[inline(always)]
pub fn rough_log2<L: Lane>(x: L) -> L {
    let whole = x.exponent();
    let fraction = (x * (-whole).power_of_two()).plus(-1.0);
    whole + polynomial(fraction, [0.152_700_3, -0.568_704_1, 1.415_653_2, 0.000_825_5])
}

/// 2^x within 0.02%.
#[inline(always)]
pub fn rough_exp2<L: Lane>(x: L) -> L {
    let whole = x.floor();
    whole.power_of_two() * polynomial(x - whole, [0.078_967_3, 0.224_693_2, 0.696_324_8, 0.999_900_3])
}

/// The positive `x` to the power `power`, within 0.1%.
#[inline(always)]
pub fn rough_power<L: Lane>(x: L, power: f64) -> L {
    rough_exp2(rough_log2(x).times(power))
}

/// Where starting points come from a Newton polygon, its edges count as one if their slopes differ by less than about
/// this over the degree. Otherwise their points could all but coincide.
pub const LEAST_BEND: f64 = 4.0;
/// Turns that are added to the directions of starting points, each in its turn. They keep the circles from lining up,
/// and the points from being symmetric about the real axis, which a real polynomial would preserve.
pub const TWISTS: [f64; 2] = [0.06, -0.045];

/// The argument of `z` in whole turns, within 0.012.
#[inline(always)]
pub fn rough_turns<L: Lane>(z: Cx<L>) -> L {
    let turns = (z.re / z.taxicab().plus(L::UNDERFLOW_GUARD)).mul_add(z.re.constant(-0.25), z.re.constant(0.25));
    L::select(z.im.below(0.0), -turns, turns)
}

/// The point of the unit circle at so many whole turns, within 0.003.
#[inline(always)]
pub fn rough_cis<L: Lane>(turns: L) -> Cx<L> {
    let x = turns - turns.plus(0.5).floor();
    Cx::new(polynomial(x * x, [3.5838, -4.8959, 1.0]), x * polynomial(x * x, [2.3267, -5.1458, 3.1413])).square()
}

/// The principal n-th root, within 0.3%, of a `z` in the right half plane, for n from 2.5 to 5.
///
/// A point part of the way along the chord from 1 to z/|z| has the wanted angle. `share` is how
/// far along at a right angle; it is 1/n at a zero angle, and close to linear in the cosine between.
/// Lowering that line a little balances its error.
#[inline(always)]
pub fn rough_root<L: Lane>(z: Cx<L>, modulus: L, n: f64) -> Cx<L> {
    let slope = (std::f64::consts::FRAC_PI_2 / n).tan();
    let share = slope / (1.0 + slope);
    let unit = z.scale(modulus.recip());
    let along = unit.re.times(1.0 / n - share).plus(share - 0.0015);
    let direction = (unit - 1.0).scale(along) + 1.0;
    direction.scale(rough_power(modulus, 1.0 / n) / direction.norm_sqr().sqrt())
}

/// One of the `N`-th roots of `z`, for `N` of 3 or 5, to single precision.
#[inline(always)]
pub fn odd_root<L: Lane, const N: usize>(z: Cx<L>) -> Cx<L> {
    let n = N as f64;
    let modulus = z.modulus().plus(L::UNDERFLOW_GUARD);
    let left = z.re.below(0.0);
    let guess = rough_root(Cx::select(left, -z, z), modulus, n);
    let guess = Cx::select(left, -guess, guess);
    let square = guess.square();
    let power = guess * if N == 3 { square } else { square.square() };
    // One step of Halley's method, with both sides scaled so that the quotient stays in range.
    let inverse = modulus.recip();
    let z = z.scale(inverse);
    let power = power.scale(inverse);
    guess.mul_add((z - power) / power.times_add((n + 1.0) / 2.0, z * ((n - 1.0) / 2.0)), guess)
}

/// exp(z) for |Im z| up to 1.5.
#[inline(always)]
pub fn exp<L: Lane>(z: Cx<L>) -> Cx<L> {
    let one = z.re.constant(1.0);
    let y2 = z.im * z.im;
    let mut cos = one;
    let mut sinc = one;
    for n in [12.0, 10.0, 8.0, 6.0, 4.0, 2.0] {
        cos = cos.mul_add(y2.times(-1.0 / (n * (n - 1.0))), one);
        sinc = sinc.mul_add(y2.times(-1.0 / (n * (n + 1.0))), one);
    }
    let exponent = z.re.times(std::f64::consts::LOG2_E);
    let whole = exponent.floor();
    let series = [
        0.000_218_657_8,
        0.001_239_133_2,
        0.009_684_186_3,
        0.055_480_630_2,
        0.240_230_454_4,
        0.693_146_932_8,
        1.000_000_003,
    ];
    Cx::new(cos, sinc * z.im).scale(whole.power_of_two() * polynomial(exponent - whole, series))
}

/// The last step of Cardano's formula: shift + w big + small / w, for each cube root of unity w.
#[inline(always)]
pub fn cardano_roots<L: Lane>(shift: Cx<L>, big: Cx<L>, small: Cx<L>) -> [Cx<L>; 3] {
    let middle = (big + small).times_add(-0.5, shift);
    let offset = (big - small).times_i() * (3f64.sqrt() / 2.0);
    [shift + big + small, middle + offset, middle - offset]
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::lanes::scalar::Double;

    #[test]
    fn rough_angles_are_as_close_as_they_say() {
        for turns in (-999..1000).map(|step| f64::from(step) / 2000.0) {
            let z = Complex64::cis(std::f64::consts::TAU * turns);
            assert!((rough_turns::<Double>((z * 3e40).into()).0 - turns).abs() < 0.012, "{turns}");
            assert!((Complex64::from(rough_cis(Double(turns - 2.0))) - z).norm() < 0.003, "{turns}");
        }
    }

    #[test]
    fn odd_roots_are_right_at_every_angle_and_size() {
        for step in 0..720 {
            let z = Complex64::from_polar(10f64.powi(step % 121 - 60) * 1.7, f64::from(step).to_radians() / 2.0);
            let cube = Complex64::from(odd_root::<Double, 3>(z.into())).powi(3);
            let fifth = Complex64::from(odd_root::<Double, 5>(z.into())).powi(5);
            let error = ((cube / z - 1.0).norm() / 3.0).max((fifth / z - 1.0).norm() / 5.0);
            assert!(error < f32::EPSILON.into(), "{z}: {cube} {fifth}");
        }
    }
}

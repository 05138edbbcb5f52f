//! The classical formulas for degrees up to four, and the pieces that the higher degrees borrow from them.

use dashu_int::IBig;

use super::evaluate::estimate;
use super::factor::irreducible_factors;
use super::formula::Formula;
use super::normal_form::{NormalForm, from_rationals};
use super::surd::Surd;

/// A square root as a number of the field times a radical. One of the two is 1.
pub struct SquareRoot {
    pub number: Surd,
    pub radical: Formula,
}

impl SquareRoot {
    pub fn new(square: &Surd, field: &IBig) -> Self {
        match square.sqrt_within(field) {
            Some(number) => Self { number, radical: 1.into() },
            None => Self { number: 1.into(), radical: Formula::from(square).root(2, "v") },
        }
    }

    /// (base + root) / 2, after giving the root the sign under which less cancels.
    pub fn half_sum_with(&mut self, base: &Surd) -> Formula {
        let root = Formula::from(&self.number) * &self.radical;
        if !base.is_zero()
            && !self.number.is_zero()
            && (&estimate(&base.into()).conj() * &estimate(&root)).rounded(24).re < IBig::NEG_ONE
        {
            self.number = -self.number.clone();
        }
        (Formula::from(base) + Formula::from(&self.number) * &self.radical) / 2
    }
}

/// exp(2 pi i/n) for n of 3, 5 or 7.
pub fn root_of_unity(n: usize) -> Formula {
    let root_of = |value: i32| Formula::from(Surd::sqrt_of(&value.into()));
    let value = match n {
        3 => (root_of(-3) - 1) / 2,
        5 => ((root_of(5) - 1) + Formula::i() * (root_of(5) * 2 + 10).root(2, "r")) / 4,
        _ => {
            let k = ((root_of(-3) * 21 + 7) / 2).root(3, "k7");
            let twice_cosine = ((&k + Formula::from(7) / &k - 1) / 3).enclosed("cs");
            &twice_cosine / 2 + root_of(-7) * (&twice_cosine - twice_cosine.pow(2) * 2 + 6).enclosed("sn") / 14
        }
    };
    value.enclosed("w")
}

/// `shift` plus the sum over j of w^(jk) u[j - 1], for each k.
pub fn from_resolvents(shift: Formula, resolvents: &[Formula]) -> Vec<Formula> {
    let n = resolvents.len() + 1;
    let w = root_of_unity(n);

    let mut roots = Vec::with_capacity(n);
    for k in 0..n {
        let mut root = shift.clone();
        for (u, j) in resolvents.iter().zip(1..) {
            root = root + w.pow(j * k % n) * u;
        }
        roots.push(root);
    }
    roots
}

/// The roots of the irreducible z^3 - s1 z^2 + s2 z - s3 over Q(sqrt(field)). `differences` is the product
/// of the roots' differences, if it is known to lie in that field.
pub fn cubic([s1, s2, s3]: [&Surd; 3], field: &IBig, differences: Option<Surd>) -> Vec<Formula> {
    let a = (s1 * s1 - s2 * 3) / 9;
    let b = (s1.pow(3) * 2 - s1 * s2 * 9 + s3 * 27) / 27;
    let cube = if a.is_zero() {
        b.into()
    } else if let Some(product) = differences {
        let SquareRoot { number, radical } = SquareRoot::new(&(-3).into(), field);
        SquareRoot { number: number * product / 9, radical }.half_sum_with(&b)
    } else {
        SquareRoot::new(&(&b * &b - a.pow(3) * 4), field).half_sum_with(&b)
    };
    let k = cube.root(3, "k");
    from_resolvents((s1 / 3).into(), &[k.clone(), (Formula::from(a) / k).named("m")])
}

/// The roots of an irreducible polynomial of degree one to four.
pub fn solve(form: &NormalForm) -> Option<Vec<Formula>> {
    let a = |i: usize| form.centred(i);
    let both_signs = |value: Formula| [&value * -1, value];
    let centred = match form.degree() {
        1 => vec![Formula::default()],
        2 => both_signs(Surd::sqrt_of(&-a(2).a).into()).into(),
        3 => cubic([&0.into(), &a(2), &-a(3)], &IBig::ONE, None),
        _ if a(3).is_zero() => {
            let squares = both_signs(Surd::sqrt_of(&(a(2).pow(2) - a(4) * 4).a).into());
            squares.into_iter().flat_map(|root| both_signs(((root - Formula::from(a(2))) / 2).root(2, "r"))).collect()
        }
        _ => {
            let (z, s) = resolvent_root([&(a(2) * -2), &(a(2).pow(2) - a(4) * 4), &a(3).pow(2)])?;
            let pair = |s: Formula| {
                let square = Formula::from(a(2) * -2) - &z - Formula::from(a(3) * 2) / &s;
                both_signs(square.root(2, "r")).map(|root| (&s + root) / 2)
            };
            both_signs(s).into_iter().flat_map(pair).collect()
        }
    };
    Some(centred.into_iter().map(|root| Formula::from(form.shift.clone()) + root).collect())
}

/// A root of a quartic's resolvent cubic, a rational one if there is any, and its square root.
fn resolvent_root(sums @ [s1, s2, s3]: [&Surd; 3]) -> Option<(Formula, Formula)> {
    let factors = irreducible_factors(from_rationals(&[1.into(), -&s1.a, s2.a.clone(), -&s3.a]))?;
    Some(match factors.iter().find(|factor| factor.form.degree() == 1) {
        Some(linear) => (linear.form.shift.clone().into(), Surd::sqrt_of(&linear.form.shift).into()),
        None => {
            let z = cubic(sums, &IBig::ONE, None).swap_remove(0).named("z");
            (z.clone(), z.root(2, "s"))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pure_cubic_over_a_quadratic_field_is_solved() {
        // The septic's cubic with A = 0: (z - 2)^3 = 3 + sqrt(-3), which is cyclic over Q(sqrt(-3)).
        let radicand = Surd::sqrt_of(&(-3).into()) + 3;
        let roots = cubic(
            [&6.into(), &12.into(), &(&radicand + 8)],
            &(-3).into(),
            Some(Surd::sqrt_of(&(-27).into()) * &radicand),
        );
        let cube_root = num_complex::Complex64::new(3.0, 3f64.sqrt()).cbrt();
        for (root, turns) in roots.iter().zip([0.0, 1.0, 2.0]) {
            let found = estimate(root).to_wide();
            let exact = 2.0 + cube_root * num_complex::Complex64::cis(turns * std::f64::consts::TAU / 3.0);
            assert!((found.re.to_f64() - exact.re).hypot(found.im.to_f64() - exact.im) < 1e-14);
        }
    }
}

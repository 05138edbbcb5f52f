//! Exact radicals for polynomials of degree up to seven, after Faggal and Lazard.
//!
//! Big floats only propose integers. Every verdict rests on an exact division or on the error bound in
//! [`numeric`], and every formula is evaluated against certified roots before it is given out.

mod blocks;
mod evaluate;
mod extract;
mod factor;
mod formula;
mod group;
mod integers;
mod low_degree;
mod normal_form;
mod numeric;
mod print;
mod quintic;
mod septic;
mod sextic;
mod surd;
mod transitive;
mod values;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use num_complex::Complex64;

use crate::batch::error::Error;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::refine::{CertifiedRoots, SEPARATION_BITS};
use crate::expression;
use crate::system::float_mode::with_default_mode;
use evaluate::{Evaluator, MAX_BITS};
use factor::{Irreducible, irreducible_factors};
use formula::Formula;
pub use group::GaloisGroup;
use print::Printer;
pub(crate) use print::Style;
use transitive::Transitive;
use values::{CHECKED_BITS, values};

const MAX_DEGREE: usize = 7;
/// The longest coefficient, once denominators are cleared.
const MAX_DIGITS: usize = 1000;

/// A polynomial's factors and roots. Expressions are in SymPy's syntax and right under principal branches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Radicals {
    /// Whether every root has a formula in radicals. It is never `None`.
    pub solvable: Option<bool>,
    /// The irreducible factors over the rationals, by degree.
    pub factors: Vec<Factor>,
    /// Names and their values. Each uses only earlier names, and the roots may use all.
    pub definitions: Vec<(String, String)>,
}

/// An irreducible factor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factor {
    /// The factor in `x`, with whole coefficients.
    pub polynomial: String,
    /// How often it divides the polynomial.
    pub multiplicity: usize,
    /// Its Galois group, if it is a quintic or a septic.
    pub group: Option<GaloisGroup>,
    /// Its Galois group's label in the list of transitive groups, such as `6T13`, unless it is linear.
    pub transitive: Option<String>,
    /// The usual name of that group.
    pub(crate) group_name: Option<&'static str>,
    /// Its roots, once each, by real part and then imaginary part.
    pub roots: Vec<Root>,
}

/// A root of an irreducible factor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Root {
    /// The root in radicals, unless its factor is unsolvable.
    pub expression: Option<String>,
    /// Its value to 20 digits.
    pub decimal: String,
    /// Its value as floats, which overflow or vanish outside f64's range.
    pub value: Complex64,
}

/// Factors a polynomial of degree one to seven, decides whether radicals can solve it, and if so does it.
///
/// Coefficients may be integers, fractions or decimals, and are read exactly.
///
/// ```
/// let answer = icosolve::radicals("x^5 - 2")?;
/// assert_eq!(answer.factors[0].group, Some(icosolve::GaloisGroup::F20));
/// assert_eq!(answer.factors[0].roots[4].expression.as_deref(), Some("2**(1/5)"));
/// assert_eq!(icosolve::radicals("x^5 - x - 1")?.solvable, Some(false));
/// # Ok::<(), icosolve::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidPolynomial`] if the text is not such a polynomial, or if a coefficient has more than
/// 1,000 digits once denominators are cleared.
pub fn radicals(polynomial: &str) -> Result<Radicals, Error> {
    with_default_mode(|| radicals_in_style(polynomial, Style::Sympy))
}

pub(crate) fn radicals_in_style(text: &str, style: Style) -> Result<Radicals, Error> {
    let mut solved = Vec::new();
    for (square_free, multiplicity) in read(text).map_err(Error::InvalidPolynomial)?.square_free_factors() {
        for factor in irreducible_factors(square_free.normalised()).ok_or(Error::Unverified)? {
            solved.push(solve(factor, multiplicity).ok_or(Error::Unverified)?);
        }
    }
    solved.sort_by_key(|factor| factor.roots.len());

    let printer =
        Printer::new(style, solved.iter().flat_map(|factor| &factor.roots).filter_map(|(_, formula)| formula.as_ref()));
    let root = |(value, formula): &(Dyadic, Option<Formula>)| Root {
        expression: formula.as_ref().map(|formula| printer.formula(formula)),
        decimal: print::decimal(value),
        value: Complex64::new(value.to_wide().re.to_f64(), value.to_wide().im.to_f64()),
    };
    let factor = |Solved { polynomial, multiplicity, group, transitive, roots }: &Solved| Factor {
        polynomial: printer.polynomial(polynomial),
        multiplicity: *multiplicity,
        group: *group,
        transitive: transitive.map(Transitive::label),
        group_name: transitive.map(Transitive::name),
        roots: roots.iter().map(root).collect(),
    };
    let solvable = Some(solved.iter().all(|factor| factor.roots[0].1.is_some()));
    Ok(Radicals { solvable, factors: solved.iter().map(factor).collect(), definitions: printer.definitions() })
}

fn read(text: &str) -> Result<ExactPolynomial, String> {
    let typed = expression::parse(text)?;
    let terms = typed.significant_terms();
    if let Some(constant) = typed.rounded.first() {
        return Err(format!(
            "the polynomial has the irrational constant {constant:.40}; radicals need rational coefficients"
        ));
    } else if terms.iter().any(|term| !term.im.is_zero()) {
        return Err("the polynomial has a complex coefficient; radicals need rational ones".into());
    } else if !(2..=MAX_DEGREE + 1).contains(&terms.len()) {
        return Err(format!(
            "the polynomial has degree {}; radicals need a degree from 1 to {MAX_DEGREE}",
            terms.len().max(1) - 1
        ));
    }
    let polynomial = typed.polynomial().normalised();
    let limit = IBig::from(10).pow(MAX_DIGITS).unsigned_abs();
    if polynomial.coefficients().iter().any(|term| (&term.re).unsigned_abs() >= limit) {
        return Err(format!(
            "with its denominators cleared, the polynomial passes the limit of {MAX_DIGITS} digits a coefficient"
        ));
    }
    Ok(polynomial)
}

struct Solved {
    polynomial: ExactPolynomial,
    multiplicity: usize,
    group: Option<GaloisGroup>,
    transitive: Option<Transitive>,
    roots: Vec<(Dyadic, Option<Formula>)>,
}

fn solve(Irreducible { polynomial, form, numeric }: Irreducible, multiplicity: usize) -> Option<Solved> {
    let degree = form.degree();
    let (group, (number, formulas)) = match degree {
        ..=4 => (None, (transitive::low_degree_number(&form)?, low_degree::solve(&form)?)),
        6 => (None, sextic::solve(&form, &numeric)?),
        _ => {
            let (group, ordered) = group::classify(&form, &numeric)?;
            let solve = if degree == 5 { quintic::solve } else { septic::solve };
            let formulas = ordered.map_or(Some(Vec::new()), |ordered| solve(&form, &ordered))?;
            (Some(group), (transitive::number_of(group), formulas))
        }
    };
    let transitive = (degree > 1).then_some(Transitive { degree, number });
    let (certified, values) = values(&polynomial)?;
    let mut formulas = pair_off(formulas, &certified)?.into_iter();
    let mut roots: Vec<_> = values.into_iter().map(|value| (value, formulas.next())).collect();
    roots.sort_by(
        |(a, _), (b, _)| if (&a.re - &b.re).unsigned_abs() <= 2u8.into() { a.im.cmp(&b.im) } else { a.re.cmp(&b.re) },
    );
    Some(Solved { polynomial, multiplicity, group, transitive, roots })
}

/// The formulas in the order of the roots that they evaluate to, if they match those one to one.
/// The precision doubles until they do, since a formula can cancel heavily.
fn pair_off(formulas: Vec<Formula>, roots: &CertifiedRoots) -> Option<Vec<Formula>> {
    if formulas.is_empty() {
        return Some(formulas);
    }
    let mut precisions =
        std::iter::successors(Some(2 * CHECKED_BITS), |bits| Some(2 * bits)).take_while(|&bits| bits <= MAX_BITS);
    precisions.find_map(|bits| matched(&formulas, roots, bits))
}

fn matched(formulas: &[Formula], roots: &CertifiedRoots, bits: i64) -> Option<Vec<Formula>> {
    let mut evaluator = Evaluator::new(bits);
    let values: Vec<_> = formulas.iter().map(|formula| evaluator.value(formula)).collect();
    // The roots are much further apart than this, so no formula can match two.
    let matching = |root: &Dyadic| {
        values.iter().position(|value| (value - root).magnitude() <= roots.exponent + SEPARATION_BITS / 2)
    };
    roots.points.iter().map(|root| Some(formulas[matching(root)?].clone())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::refine::certified_roots;

    #[test]
    fn a_formula_that_is_off_in_the_fiftieth_digit_or_repeated_fails_the_check() {
        let roots = certified_roots(&read("x^2 - 2").unwrap(), |_| -CHECKED_BITS).unwrap();
        let root = Formula::from(2).root(2, "r");
        assert!(pair_off(vec![root.clone(), &root * -1], &roots).is_some());
        let nudge = Formula::from(1) / Formula::from(10).pow(50);
        for wrong in [&root * -1 + nudge, root.clone()] {
            assert!(matched(&[root.clone(), wrong], &roots, 1000).is_none());
        }
    }
}

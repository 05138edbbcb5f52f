//! A polynomial as it was typed, and the forms that it can be turned into.

use dashu_int::IBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

use super::arithmetic::Exact;
use super::framing::{Core, core};
use super::lists::list;
use super::names::{refuse_elementary_functions, settle_names};
use super::parser::Parser;
use super::tokens::{Kind, Problem, tokens, variable};
use super::typeset::{check_line_breaks, with_exponents_lowered, with_latex_braces};
use crate::exact::polynomial::ExactPolynomial;

const MAX_LENGTH: usize = 100_000;

pub struct Typed {
    /// Highest power first. Only a list can have leading zeros.
    pub terms: Vec<Exact>,
    /// The irrational constants, as they were typed.
    pub rounded: Vec<String>,
    pub is_list: bool,
    /// Whether the list was given to a function that takes the constant term first. `terms` allows for that.
    pub is_rising: bool,
}

pub fn parse(text: &str) -> Result<Typed, String> {
    read(text, true)
}

/// A polynomial of degree at most five, highest power first, with each coefficient rounded to f64.
pub fn parse_row(text: &str) -> Result<[Complex64; 6], String> {
    let row = parse(text)?.rounded_row(5)?;
    row.try_into().map_err(|row: Vec<_>| format!("the polynomial has degree {}; the most is 5", row.len() - 1))
}

/// A constant such as `1/8 - 0.1i`.
pub fn parse_number(text: &str) -> Option<Typed> {
    read(text, false).ok().filter(|typed| typed.terms.len() <= 1)
}

fn read(text: &str, is_polynomial: bool) -> Result<Typed, String> {
    if text.len() > MAX_LENGTH {
        return Err(format!("the polynomial is longer than the limit of {MAX_LENGTH} characters"));
    }
    let placed = |(at, problem): Problem| {
        let spaces = text.chars().skip(at).take_while(|letter| letter.is_whitespace()).count();
        format!("at character {} of the polynomial, {problem}", at + spaces + 1)
    };
    let letters = with_exponents_lowered(text).map_err(placed)?;
    refuse_elementary_functions(&letters).map_err(placed)?;
    let all = tokens(&String::from_iter(&letters));
    let Core { tokens, is_rising } = core(&all, &letters).map_err(placed)?;
    let mut tokens = with_latex_braces(tokens, &letters).map_err(placed)?;
    settle_names(&mut tokens, &letters).map_err(placed)?;

    let items = if is_polynomial { list(&tokens, &letters).map_err(placed)? } else { None };
    let is_rising = is_rising && items.is_some();
    let mut parser = Parser::default();
    let terms = match &items {
        Some(items) => items.iter().map(|item| Ok(parser.read(item)?.pop().unwrap_or_default())).collect(),
        None => check_line_breaks(&tokens)
            .and_then(|()| parser.read(&tokens))
            .map(|terms| terms.into_iter().rev().collect()),
    };
    let mut terms: Vec<_> = terms.map_err(placed)?;
    if is_rising {
        terms.reverse();
    }
    let is_constant = items.is_none() && !tokens.iter().any(|token| variable(token).is_some());
    if let Some(unit) = tokens.iter().find(|token| is_polynomial && is_constant && token.kind == Kind::Unit) {
        return Err(placed((
            unit.place.start,
            "i and j are the imaginary unit, so there is no variable; use x".into(),
        )));
    }
    let mut rounded: Vec<String> = parser.rounded.into_iter().map(|place| letters[place].iter().collect()).collect();
    rounded.sort();
    rounded.dedup();
    Ok(Typed { terms, rounded, is_list: items.is_some(), is_rising })
}

impl Typed {
    /// Without leading zeros.
    pub fn significant_terms(&self) -> &[Exact] {
        &self.terms[self.terms.iter().take_while(|term| **term == Exact::default()).count()..]
    }

    /// Each coefficient rounded to f64, with leading zeros up to at least this degree.
    pub fn rounded_row(&self, degree: usize) -> Result<Vec<Complex64>, String> {
        let round = |part: &RBig| match part.to_f64().value() {
            value if value.is_finite() && (value != 0.0 || part.is_zero()) => Ok(value),
            _ => Err("a coefficient of the polynomial is outside f64's range; rescale it".to_owned()),
        };
        let terms = self.significant_terms();
        let padding = std::iter::repeat_n(Ok(Complex64::ZERO), (degree + 1).saturating_sub(terms.len()));
        padding.chain(terms.iter().map(|term| Ok(Complex64::new(round(&term.re)?, round(&term.im)?)))).collect()
    }

    /// Whether [`Self::rounded_row`] has to change a coefficient, which can split a multiple root.
    pub fn needs_rounding(&self) -> bool {
        let is_float = |part: &RBig| RBig::try_from(part.to_f64().value()).is_ok_and(|float| float == *part);
        !self.terms.iter().all(|term| is_float(&term.re) && is_float(&term.im))
    }

    /// The same roots from whole coefficients.
    pub fn cleared(&self) -> Self {
        let whole = |part: &IBig| RBig::from(part.clone());
        let terms = self
            .polynomial()
            .coefficients()
            .iter()
            .map(|term| Exact { re: whole(&term.re), im: whole(&term.im) })
            .collect();
        Self { terms, rounded: self.rounded.clone(), ..*self }
    }

    pub fn polynomial(&self) -> ExactPolynomial {
        ExactPolynomial::from_rationals(self.terms.iter().map(|term| [&term.re, &term.im]))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{E, PI, SQRT_2};

    use super::*;

    #[test]
    fn what_people_paste_is_read_as_they_meant_it() {
        for (text, meant) in [
            ("[2, 0, -3, 1, 0, 7]", &[2.0, 0.0, -3.0, 1.0, 0.0, 7.0][..]),
            ("1 -6 11 -6", &[1.0, -6.0, 11.0, -6.0]),
            ("p = [1 - 2 -3 1/4];", &[-1.0, -3.0, 0.25]),
            ("np.roots(np.array([1., 0., -2.,]))", &[1.0, 0.0, -2.0]),
            ("(0, 1, sqrt(2))", &[1.0, SQRT_2]),
            ("x**2 + math.sqrt(2)*x - np.pi", &[1.0, SQRT_2, -PI]),
            ("x^2 - 2^(1/2) x + e", &[1.0, -SQRT_2, E]),
            ("√2x + \\sqrt[3]{-8} + 4^0.5 π", &[SQRT_2, 2.0 * PI - 2.0]),
            ("z1^2 - (7*z1)/4", &[1.0, -1.75, 0.0]),
            ("\\lambda_{1}^{2} - \\lambda_1 \\cdot 3", &[1.0, -3.0, 0.0]),
            ("f(x) = x^2 - 9 = 0", &[1.0, 0.0, -9.0]),
            ("p[x_] := 2.5*^2 x + Sqrt[4]", &[250.0, 2.0]),
            ("[np.float64(1.0), np.int64(-4)]", &[1.0, -4.0]),
            ("x &= 4.`20 \\\\", &[1.0, -4.0]),
            ("y = 2x + 1", &[2.0, 1.0]),
            ("x = x^2", &[-1.0, 1.0, 0.0]),
            ("x(x) = 4", &[1.0, 0.0, -4.0]),
            ("f = @(x) x.^2 - 3.*x", &[1.0, -3.0, 0.0]),
            ("lambda t: t**2 - Rational(1, 2)", &[1.0, 0.0, -0.5]),
            ("$$\\left(x - \\frac{3}{2}\\right)^2 = 0$$", &[1.0, -3.0, 2.25]),
            ("Solve[x^2 + 3 x == -2, x]", &[1.0, 3.0, 2.0]),
            ("solve(Eq(x**2, S(1)/4), x)", &[1.0, 0.0, -0.25]),
            ("Root[3 + 10 #1 - 7 #1^2 &, 1]", &[-7.0, 10.0, 3.0]),
            ("e^2 + 2e + 1e3", &[1.0, 2.0, 1000.0]),
            ("x + 2e+1", &[1.0, 20.0]),
            ("x^2e + 1", &[E, 0.0, 1.0]),
            ("1.0e+03 *\n\n    0.0010    0.0500    1.2000", &[0.001, 0.05, 1.2]),
            ("ans =\n\n   1.0e-04 *\n   1   -2", &[1.0, -2.0]),
            ("2*[1 -2 -3]", &[1.0, -2.0, -3.0]),
            ("2*3 -2 -3", &[6.0, -2.0, -3.0]),
            ("p = 1 -6 -6", &[1.0, -6.0, -6.0]),
            ("x = 3 -1", &[1.0, -2.0]),
            ("x = S(1)/4", &[1.0, -0.25]),
            ("[[ 2]\n [-3]]", &[2.0, -3.0]),
            ("1\n-2\n3", &[1.0, -2.0, 3.0]),
            ("[1 2\n 3]", &[1.0, 2.0, 3.0]),
            ("a = Poly(2*x**2 - 1, x, domain='ZZ')", &[2.0, 0.0, -1.0]),
            ("Poly([2, -1], t, domain=QQ)", &[2.0, -1.0]),
            ("array([2., -1.], dtype=float32)", &[2.0, -1.0]),
            ("np.polynomial.Polynomial([6, -5, 1]).roots()", &[1.0, -5.0, 6.0]),
            ("Polynomial([ 6., -5.], domain=[-1.,  1.], window=[-1,  1], symbol='x')", &[-5.0, 6.0]),
            ("Polynomial(6 - 5*x)", &[-5.0, 6.0]),
            ("polyroot(c(6, -5, 1))", &[1.0, -5.0, 6.0]),
            (" 5\nx  - x - 1", &[1.0, 0.0, 0.0, 0.0, -1.0, -1.0]),
            ("    2\n-1 x + 2 x + 3", &[-1.0, 2.0, 3.0]),
            ("           2\n1 + (x - 1)\n\n   3\n+ x", &[1.0, 1.0, -2.0, 2.0]),
            ("x^2 - \\frac12 3", &[1.0, 0.0, -1.5]),
            ("\\frac1{\\sqrt4}x + \\tfrac{3}4 - \\sqrt[3]8", &[0.5, -1.25]),
            ("\\frac12 3", &[0.5, 3.0]),
            ("c(c - 1)", &[1.0, -1.0, 0.0]),
        ] {
            assert_eq!(
                parse(text).and_then(|typed| typed.rounded_row(0)),
                Ok(meant.iter().map(Complex64::from).collect()),
                "{text}"
            );
        }
    }

    #[test]
    fn the_padding_in_numpys_complex_numbers_parts_no_items() {
        for (text, meant) in [
            ("[1. +0.j 2. -1.j 0.5+3.j]", "1 2-1j 0.5+3j"),
            ("[ 1.e+00+0.j  -2.5  -1.5j\n 0.  +3.j ]", "1 -2.5-1.5j 3j"),
            ("array([1. +0.j, 2. -1.j])", "1 2-1j"),
            ("1.0000 + 0.0000i   2.0000 - 1.0000i", "1 2-1j"),
            ("[1 -2i 3 +4i]", "1 -2j 3 4j"),
        ] {
            let meant: Vec<Complex64> = meant.split(' ').map(|term| term.parse().unwrap()).collect();
            assert_eq!(parse(text).and_then(|typed| typed.rounded_row(0)), Ok(meant), "{text}");
        }
    }

    #[test]
    fn what_could_be_read_in_two_ways_is_refused() {
        for (text, cause) in [
            ("e^2+2e+1", "power of ten"),
            ("x5 - 1", "x^5"),
            ("x5 - x - 1", "second variable"),
            ("i^2 + 2i + 1", "no variable"),
            ("x - (-8)^(1/3)", "real or complex"),
            ("x - 1/2j", "(2j) or 2*j"),
            ("x - 2j**2", "(2j) or 2*j"),
            ("x^2^3", "unexpected"),
            ("1,5 2,5", "operator is missing"),
            ("Solve[x^2 == 2, y]", "not the polynomial's variable"),
            ("Polynomial([1, 2, 3], domain=[0, 1])", "not the window"),
            ("Poly(x**2 + 1, x, domain='GF(5)')", "could change the roots"),
            ("Poly(x**2 + 1, modulus=5)", "could change the roots"),
            ("np.poly1d([1, 2], 1)", "could change the roots"),
            ("5\nx  - x - 1", "line above"),
            ("x^2 - 1\nx^3 - 2", "one polynomial"),
            ("x^2 - \\sqrt23", "one digit"),
            ("x - \\frac123", "one digit"),
            ("\\sqrt[3]x - 1", "only a real number"),
            ("sin(x) = x^2 - 1", "'sin' is a function"),
            ("x^2 - \\log_2 3", "'log' is a function"),
            ("x^2 - besselj(0, 1)", "'besselj' is a function"),
            ("conv([1 -2], [1 -3])", "'conv' is a function"),
            ("x^2 - gamma(3)", "'gamma' is a function"),
            ("ax^2 + b", "second variable"),
            ("[1 -2; 3 -4]", "table"),
            ("1 2 3\n4 5 6", "table"),
            ("[[1 -2]\n [3 -4]]", "one row alone"),
            ("[1] 6 -5 1", "one row alone"),
            ("[1 -2 -3]/2", "give it alone"),
            ("[1, , 2]", "is missing"),
        ] {
            assert!(parse(text).is_err_and(|message| message.contains(cause)), "{text}: {:?}", parse(text).err());
        }
    }

    #[test]
    fn only_irrational_constants_are_rounded_and_to_over_a_hundred_digits() {
        assert_eq!(parse("sqrt(9/4) x + 8^(2/3) + sqrt(5) - pi").unwrap().rounded, ["pi", "sqrt(5)"]);
        let published = [
            "pi - 3.141592653589793238462643383279502884197169399375105820974944\
             59230781640628620899862803482534211706798214808651",
            "e - 2.718281828459045235360287471352662497757247093699959574966967\
             62772407663035354759457138217852516642742746639193",
            "sqrt(2/3)^2 - 2/3",
        ];
        for difference in published {
            assert!(parse_row(&format!("x + {difference}")).unwrap()[5].norm() < 1e-109, "{difference}");
        }
    }
}

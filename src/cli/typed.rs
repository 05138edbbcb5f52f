//! `solve --poly`: the roots of exactly what was typed.

use std::str::FromStr;

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::options::{Basis, Boundary, Order};
use crate::batch::rows::{MAX_DEGREE, MISSING};
use crate::exact::basis::to_powers;
use crate::exact::count::count_roots;
use crate::exact::dyadic::Dyadic;
use crate::exact::polynomial::ExactPolynomial;
pub use crate::exact::roots::End;
use crate::exact::roots::{rounded_real_roots, rounded_roots};
use crate::expression::{self, Typed};
use crate::formats::columns::order_in_words;

/// An end of `--between` is kept as it was typed.
impl FromStr for End {
    type Err = std::num::ParseFloatError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let float: f64 = text.parse()?;
        if !text.contains(|letter: char| letter.is_ascii_digit()) {
            return Ok(float.into());
        }
        let exact = expression::parse_number(text).map(|mut typed| typed.terms.pop().unwrap_or_default().re);
        Ok(Self { float, is_too_long: exact.is_none(), exact })
    }
}

/// What to solve in place of a file.
pub struct Request {
    /// Term 0 last, with leading zeros for the places that the output has to spare.
    pub row: Vec<Complex64>,
    /// The output's values, if no row of f64 has the roots that were asked for.
    pub answer: Option<Result<Vec<f64>, RowError>>,
    /// At least the relative error of each coefficient of `row`, if that is what will be solved.
    pub rounding: f64,
    pub remarks: Vec<String>,
}

/// `real` has the ends of the interval, or none for the whole line, if only real roots are wanted. `count` has the
/// boundary, if counts are.
pub fn request(
    text: &str,
    basis: Basis,
    order: Option<Order>,
    places: Option<usize>,
    real: Option<&[End]>,
    count: Option<Boundary>,
    must_be_exact: bool,
) -> Result<Request, String> {
    let mut typed = expression::parse(text)?;
    let mut remarks = Vec::new();
    let degree = if basis == Basis::Power {
        arrange_powers(&mut typed, order, places, &mut remarks)?
    } else {
        check_plain_list(text, &typed, basis)?;
        let order = order.unwrap_or(basis.usual_order());
        remarks.push(format!("the list was read {}", order_in_words(basis, order)));
        arrange_series(&mut typed, order, places)?
    };
    if !typed.rounded.is_empty() {
        let constants = typed.rounded.join(", ");
        remarks
            .push(format!("{constants:.200} had to be rounded, to over 100 digits, which can split a multiple root"));
    }

    let has_float_ends = real.unwrap_or_default().iter().all(End::is_float);
    let (row, answer) = if !typed.needs_rounding() {
        (typed.rounded_row(degree)?, None)
    } else if !must_be_exact {
        remarks.push("the coefficients were rounded to f64".into());
        (typed.rounded_row(degree)?, None)
    } else if has_float_ends && !typed.cleared().needs_rounding() {
        (typed.cleared().rounded_row(degree)?, None)
    } else if real.unwrap_or_default().iter().any(|end| end.is_too_long) {
        return Err("an end of --between is too long to be read exactly; keep it to 10,000 digits, written out".into());
    } else {
        let polynomial = in_powers(&typed, basis);
        let answer = match count {
            Some(boundary) => count_roots(&polynomial, boundary).map(|counts| counts.map(|count| count as f64).into()),
            None => solve_exactly(&polynomial, degree, real),
        };
        if answer.is_err() {
            // If a coefficient is out of range too, that is the cause to name.
            typed.rounded_row(degree)?;
        }
        (vec![Complex64::ZERO; degree + 1], Some(answer))
    };
    let least = row.iter().map(|term| term.norm()).filter(|&size| size > 0.0).fold(f64::MAX, f64::min);
    let is_rounded = !must_be_exact && typed.needs_rounding();
    let rounding = if is_rounded { 0.51 * f64::EPSILON + f64::from_bits(1) / least } else { 0.0 };
    Ok(Request { row, answer, rounding, remarks })
}

/// Puts the highest power first, and returns the degree of the row to solve.
fn arrange_powers(
    typed: &mut Typed,
    order: Option<Order>,
    places: Option<usize>,
    remarks: &mut Vec<String>,
) -> Result<usize, String> {
    match (typed.is_list, order) {
        (false, Some(_)) => {
            return Err("--order is for a list of coefficients, and the polynomial names its powers; drop it".into());
        }
        (true, Some(Order::Descending)) if typed.is_rising => {
            return Err("the function takes its list with the constant term first; drop --order".into());
        }
        (true, _) if typed.is_rising => remarks.push("the list was read with the constant term first".into()),
        (true, Some(Order::Ascending)) => typed.terms.reverse(),
        (true, None) => remarks.push("the list was read with the highest power first; see --order".into()),
        _ => {}
    }
    let own_degree = typed.significant_terms().len().saturating_sub(1);
    let degree = places.unwrap_or(own_degree.max(5));
    if own_degree > MAX_DEGREE {
        return Err(format!("the polynomial has degree {own_degree}, past the limit of {MAX_DEGREE}"));
    } else if own_degree > degree {
        return Err(format!("the polynomial has degree {own_degree}, not {degree}; drop --degree"));
    }
    if own_degree < degree {
        remarks.push(format!("the polynomial itself has degree {own_degree}, so some places are unused"));
    }
    Ok(degree)
}

/// Refuses an expression, and a list inside a function of powers, such as `roots`, `poly1d` or `Polynomial`.
fn check_plain_list(text: &str, typed: &Typed, basis: Basis) -> Result<(), String> {
    let text = text.to_lowercase();
    if typed.is_list && !text.contains("root") && !text.contains("poly") {
        return Ok(());
    }
    Err(format!(
        "the polynomial is in powers, but the basis is {basis}; drop --basis, or give a plain list such as [1, 0, -2]"
    ))
}

/// Puts term 0 last, and returns the degree. Zeros count, since each Bernstein polynomial depends on the degree.
fn arrange_series(typed: &mut Typed, order: Order, places: Option<usize>) -> Result<usize, String> {
    if order == Order::Ascending {
        typed.terms.reverse();
    }
    let degree = typed.terms.len() - 1;
    if degree > MAX_DEGREE {
        return Err(format!("the list has degree {degree}, past the limit of {MAX_DEGREE}"));
    }
    match places {
        Some(places) if places != degree => Err(format!("the list has degree {degree}, not {places}; drop --degree")),
        _ => Ok(degree),
    }
}

/// A polynomial in powers with exactly the roots of what was typed.
fn in_powers(typed: &Typed, basis: Basis) -> ExactPolynomial {
    let whole = typed.polynomial();
    if basis == Basis::Power {
        return whole;
    }
    let mut terms: Vec<_> = whole.coefficients().iter().rev().cloned().collect();
    terms.resize(typed.terms.len(), Dyadic::default());
    ExactPolynomial::new(to_powers(basis, terms).into_iter().rev())
}

fn solve_exactly(polynomial: &ExactPolynomial, degree: usize, real: Option<&[End]>) -> Result<Vec<f64>, RowError> {
    let Some(ends) = real else {
        let mut roots = rounded_roots(polynomial)?;
        roots.resize(degree, MISSING);
        return Ok(bytemuck::cast_vec(roots));
    };
    let end = |side: usize, open: f64| ends.get(side).cloned().unwrap_or(open.into());
    let mut roots = rounded_real_roots(polynomial, &end(0, f64::NEG_INFINITY), &end(1, f64::INFINITY))?;
    roots.resize(degree, f64::NAN);
    Ok(roots)
}

//! `solve --poly`: the roots of exactly what was typed.

use std::str::FromStr;

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::options::Order;
use crate::batch::rows::{MAX_DEGREE, MISSING};
pub use crate::exact::roots::End;
use crate::exact::roots::{rounded_real_roots, rounded_roots};
use crate::expression::{self, Typed};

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
    /// Highest power first, with leading zeros for the places that the output has to spare.
    pub row: Vec<Complex64>,
    /// The output's values, if no row of f64 has the roots that were asked for.
    pub answer: Option<Result<Vec<f64>, RowError>>,
    /// At least the relative error of each coefficient of `row`, if that is what will be solved.
    pub rounding: f64,
    pub remarks: Vec<String>,
}

/// `real` has the ends of the interval, or none for the whole line, if only real roots are wanted.
pub fn request(
    text: &str,
    order: Option<Order>,
    places: Option<usize>,
    real: Option<&[End]>,
    must_be_exact: bool,
) -> Result<Request, String> {
    let mut typed = expression::parse(text)?;
    let mut remarks = Vec::new();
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
        let answer = solve_exactly(&typed, degree, real);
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

fn solve_exactly(typed: &Typed, degree: usize, real: Option<&[End]>) -> Result<Vec<f64>, RowError> {
    let Some(ends) = real else {
        let mut roots = rounded_roots(&typed.polynomial())?;
        roots.resize(degree, MISSING);
        return Ok(bytemuck::cast_vec(roots));
    };
    let end = |side: usize, open: f64| ends.get(side).cloned().unwrap_or(open.into());
    let mut roots = rounded_real_roots(&typed.polynomial(), &end(0, f64::NEG_INFINITY), &end(1, f64::INFINITY))?;
    roots.resize(degree, f64::NAN);
    Ok(roots)
}

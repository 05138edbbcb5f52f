//! The last step of the fallback: split off multiple roots exactly, then isolate what is left in exact arithmetic.

use dashu_ratio::RBig;
use num_complex::Complex64;

use super::isolate::{Isolated, isolate};
use super::polynomial::ExactPolynomial;
use super::rank::{Rank, Sides, rank, sides};
use super::wide::{to_float, to_nearest};
use crate::batch::error::RowError;
use crate::batch::options::Options;
use crate::lanes::{Cx, Lane, Wide};
use crate::system::float_mode::with_default_mode;

/// The roots, rounded to f64 and sorted.
pub fn rounded_roots(polynomial: &ExactPolynomial) -> Result<Vec<Complex64>, RowError> {
    sorted_roots(polynomial, to_float)
}

/// For `numpy.roots`' stand-in in the Python package: the sorted roots of finite coefficients, of which those outside
/// f64's normal range are rounded to a subnormal number, to zero or to infinity.
#[doc(hidden)]
pub fn roots_of_any_size(coefficients: &[Complex64], should_stop: fn() -> bool) -> Result<Vec<Complex64>, RowError> {
    let solve =
        || sorted_roots(&ExactPolynomial::from_floats(coefficients.iter().copied()), |root| Ok(to_nearest(root)));
    Options::default().asking(should_stop).interrupt.watch(|_| with_default_mode(solve))
}

fn sorted_roots(
    polynomial: &ExactPolynomial,
    round: impl Fn(Cx<Wide>) -> Result<Complex64, RowError>,
) -> Result<Vec<Complex64>, RowError> {
    let (rest, zeros) = polynomial.without_zero_roots();
    let mut roots = exact_roots(&rest)?.into_iter().map(round).collect::<Result<Vec<_>, _>>()?;
    roots.resize(roots.len() + zeros, Complex64::ZERO);
    roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    Ok(roots)
}

/// An end of a closed interval.
#[derive(Clone)]
pub struct End {
    /// The nearest f64.
    pub float: f64,
    /// `None` if it is infinite, or was typed too long to be held.
    pub exact: Option<RBig>,
    pub is_too_long: bool,
}

impl From<f64> for End {
    fn from(float: f64) -> Self {
        Self { float, exact: float.try_into().ok().filter(|_| float.is_finite()), is_too_long: false }
    }
}

impl End {
    pub fn is_float(&self) -> bool {
        !self.is_too_long && self.exact == Self::from(self.float).exact
    }

    /// How many of a real polynomial's real `roots`, good to f64's precision, lie below it, and how many on it.
    fn rank(&self, polynomial: &ExactPolynomial, roots: &[Wide]) -> Option<Rank> {
        let end = Wide::from(self.float);
        let sides = sides(roots.iter().copied(), end, 1e-12);
        let is_out_of_range = !self.float.is_normal() && !self.is_float();
        match &self.exact {
            Some(point) if is_out_of_range => rank(polynomial, point, Sides { near: roots.len(), ..Sides::default() }),
            Some(point) if sides.near > 0 => rank(polynomial, point, sides),
            _ => {
                let up_to = roots.iter().filter(|root| root.le(end)).count();
                Some(Rank { below: sides.below, at: up_to - sides.below })
            }
        }
    }
}

/// The real roots between two ends, rounded to f64 and sorted. No other root need be in f64's range.
pub fn rounded_real_roots(polynomial: &ExactPolynomial, low: &End, high: &End) -> Result<Vec<f64>, RowError> {
    let real = polynomial.real_factor();
    let (rest, zeros) = real.without_zero_roots();
    let mut roots: Vec<_> = exact_roots(&rest)?.iter().filter(|root| root.im.is_zero()).map(|root| root.re).collect();
    roots.resize(roots.len() + zeros, Wide::ZERO);
    roots.sort_by(|a, b| b.lt(*a).cmp(&a.lt(*b)));
    let low_rank = low.rank(&real, &roots).ok_or(RowError::Unproved)?;
    let high_rank = high.rank(&real, &roots).ok_or(RowError::Unproved)?;
    let kept = roots.iter().take(high_rank.below + high_rank.at).skip(low_rank.below);
    let round = |&root: &Wide| if root.is_zero() { Ok(0.0) } else { to_float(Cx::real(root)).map(|root| root.re) };
    kept.map(|root| Ok(round(root)?.clamp(low.float, high.float) + 0.0)).collect()
}

/// The roots of a polynomial that does not vanish at zero, repeated by multiplicity.
fn exact_roots(polynomial: &ExactPolynomial) -> Result<Vec<Cx<Wide>>, RowError> {
    let mut roots = Vec::new();
    for (factor, multiplicity) in polynomial.square_free_factors() {
        for Isolated { centre, radius, on_axis } in isolate(&factor).ok_or(RowError::Unproved)? {
            // A part smaller than the disc means nothing, and zero is as good.
            let cleaned = |part: Wide| if part.abs().le(radius) { Wide::ZERO } else { part };
            let centre = centre.to_wide();
            let root = Cx::new(cleaned(centre.re), centre.im);
            let members = match (factor.is_real(), on_axis) {
                (false, _) => vec![Cx::new(root.re, cleaned(root.im))],
                (true, true) => vec![Cx::real(root.re)],
                (true, false) if root.im.above(0.0) => vec![root, root.conj()],
                (true, false) => vec![],
            };
            roots.extend(members.repeat(multiplicity));
        }
    }
    Ok(roots)
}

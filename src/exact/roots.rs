//! The last rung: split off multiple roots exactly, then isolate what is left in exact arithmetic.

use num_complex::Complex64;

use super::isolate::{Isolated, isolate};
use super::polynomial::ExactPolynomial;
use super::wide::to_float;
use crate::batch::error::RowError;
use crate::lanes::{Cx, Lane, Wide};

/// The roots, or only the real ones, rounded to f64 and sorted.
pub fn rounded_roots(polynomial: &ExactPolynomial, only_real: bool) -> Result<Vec<Complex64>, RowError> {
    let (rest, zeros) = if only_real { polynomial.real_factor() } else { polynomial.clone() }.without_zero_roots();
    let wanted = exact_roots(&rest)?.into_iter().filter(|root| !only_real || root.im.is_zero());
    let mut roots = wanted.map(to_float).collect::<Result<Vec<_>, _>>()?;
    roots.resize(roots.len() + zeros, Complex64::ZERO);
    roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    Ok(roots)
}

/// The roots of a polynomial that does not vanish at zero, repeated by multiplicity.
fn exact_roots(polynomial: &ExactPolynomial) -> Result<Vec<Cx<Wide>>, RowError> {
    let mut roots = Vec::new();
    for (factor, multiplicity) in polynomial.square_free_factors() {
        for Isolated { centre, radius, on_axis } in isolate(&factor).ok_or(RowError::Unproved)? {
            // A part smaller than the disc is noise, and zero is as good.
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

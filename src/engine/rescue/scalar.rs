//! The steps that cannot work in lanes.

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::report::Rescue;
use crate::exact::polynomial::ExactPolynomial;
use crate::exact::roots::rounded_roots;
use crate::exact::wide;
use crate::proof::budget::Budget;

/// The fallback's last two steps, which take one row at a time. It must have no zeros at either end.
pub fn solve_scalar(terms: &[Complex64], budget: Budget, roots: &mut [Complex64]) -> Result<Rescue, RowError> {
    let Some(found) = wide::find_roots(terms, budget).filter(|found| !found.iter().any(wide::is_at_the_edge)) else {
        roots.copy_from_slice(&rounded_roots(&ExactPolynomial::from_floats(terms.iter().copied()))?);
        return Ok(Rescue::Exact);
    };
    for (place, root) in roots.iter_mut().zip(found) {
        *place = wide::to_float(root)?;
    }
    roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    Ok(Rescue::WideExponent)
}

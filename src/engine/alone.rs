//! The rungs that cannot work in lanes.

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::report::Rescue;
use crate::batch::rows::Trimmed;
use crate::exact::roots::row_roots;
use crate::exact::wide;
use crate::proof::budget::Budget;

/// The ladder's last two rungs, which take one row at a time.
pub fn solve_alone(row: &Trimmed, budget: Budget) -> Result<([Complex64; 5], Rescue), RowError> {
    let (found, rescue) = match wide::find_roots(row, budget) {
        Some(found) => (found, Rescue::WideExponent),
        None => (row_roots(row)?, Rescue::Exact),
    };
    let mut roots = row.known_roots();
    for (place, root) in roots.iter_mut().zip(found) {
        *place = wide::to_float(root)?;
    }
    roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    Ok((roots, rescue))
}

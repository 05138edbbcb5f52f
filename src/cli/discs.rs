//! `solve --uncertainty`: a row of the output holds the discs' centres, and then their radii.

use num_complex::Complex64;

use crate::batch::follow::Follower;
use crate::batch::rows::{NO_ROOT, Rows, ZERO};
use crate::interval::ends::Interval;
use crate::uncertainty::row::Disc;

/// Lets a follower move a radius with its centre.
impl From<Disc> for Complex64 {
    fn from(disc: Disc) -> Self {
        disc.centre
    }
}

/// Fills `values`. With an interval, only the discs that reach it are kept, by the real parts of their centres.
pub fn lay_out(rows: Rows, centres: &[Complex64], radii: &[f64], interval: Option<Interval>, values: &mut [f64]) {
    let degree = rows.degree;
    let values_per_disc = if interval.is_some() { 2 } else { 3 };
    let mut discs = Vec::new();
    for (index, row) in values.chunks_exact_mut(degree * values_per_disc).enumerate() {
        let first = index * degree;
        discs.clear();
        discs.extend((first..first + degree).map(|place| Disc { centre: centres[place], radius: radii[place] }));
        if let Some(interval) = interval {
            // A leading zero has no uncertainty here, so its place holds no root.
            let leading_zeros = rows.row(index).take(degree).take_while(|&term| term == ZERO).count();
            discs.truncate(degree - leading_zeros);
            discs.retain(|&disc| reaches(disc, interval));
            discs.resize(degree, Disc { centre: NO_ROOT, radius: f64::NAN });
        }
        write(&discs, row);
    }
}

/// Rounding can only keep a disc that just misses.
fn reaches(Disc { centre, radius }: Disc, Interval { low, high }: Interval) -> bool {
    radius == f64::INFINITY || (centre - centre.re.clamp(low, high)).norm() <= radius * (1.0 + 4.0 * f64::EPSILON)
}

fn write(discs: &[Disc], row: &mut [f64]) {
    let (centres, radii) = row.split_at_mut(row.len() - discs.len());
    for ((centre, radius), disc) in centres.chunks_exact_mut(centres.len() / discs.len()).zip(radii).zip(discs) {
        centre.copy_from_slice(&[disc.centre.re, disc.centre.im][..centre.len()]);
        *radius = disc.radius;
    }
}

/// `parts` is how many doubles a centre has.
pub fn follow(follower: &mut Follower, parts: usize, row: &mut [f64]) {
    let (centres, radii) = row.split_at(row.len() / (parts + 1) * parts);
    let disc = |(centre, &radius): (&[f64], &f64)| Disc {
        centre: Complex64::new(centre[0], centre.get(1).copied().unwrap_or(0.0)),
        radius,
    };
    let mut discs: Vec<_> = centres.chunks_exact(parts).zip(radii).map(disc).collect();
    follower.follow(&mut discs);
    write(&discs, row);
}

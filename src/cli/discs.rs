//! `solve --uncertainty`: a row of the output holds the discs' centres, and then their radii.

use num_complex::Complex64;

use crate::batch::follow::Follower;
use crate::batch::report::Outcome;
use crate::batch::rows::{NO_ROOT, Rows, ZERO};
use crate::engine::worker::Worker;
use crate::interval::ends::Interval;
use crate::uncertainty::errors::Errors;
use crate::uncertainty::row::Disc;

/// Lets a follower move a radius with its centre.
impl From<Disc> for Complex64 {
    fn from(disc: Disc) -> Self {
        disc.centre
    }
}

/// Fills `values`. With an interval, only the discs that reach it are kept, by the real parts of their centres.
pub fn enclose<'a>(
    worker: &'a mut Worker,
    rows: Rows,
    errors: Errors,
    interval: Option<Interval>,
    values: &mut [f64],
) -> &'a [Outcome] {
    let degree = rows.degree;
    let (mut centres, mut radii, mut discs) =
        (vec![ZERO; rows.len() * degree], vec![0.0; rows.len() * degree], Vec::new());
    let outcomes = worker.enclose(rows, errors, &mut centres, &mut radii);
    for (index, row) in values.chunks_exact_mut(degree * if interval.is_some() { 2 } else { 3 }).enumerate() {
        // A leading zero has no uncertainty here, so its place holds no root.
        let places = index * degree
            ..(index + 1) * degree
                - interval.map_or(0, |_| rows.row(index).take(degree).take_while(|&term| term == ZERO).count());
        let all = places.map(|place| Disc { centre: centres[place], radius: radii[place] });
        discs.clear();
        discs.extend(all.filter(|&disc| interval.is_none_or(|interval| reaches(disc, interval))));
        discs.resize(degree, Disc { centre: NO_ROOT, radius: f64::NAN });
        write(&discs, row);
    }
    outcomes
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

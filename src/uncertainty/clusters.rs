//! The discs of any row, one at a time: roots are gathered until Rouché's theorem holds on a circle around each group.

use std::cell::LazyCell;
use std::f64::consts::LN_2;

use num_complex::Complex64;

use super::circle::{self, MARGIN, Offset, Shortfall};
use super::row::{Disc, Row, UNBOUNDED};
use super::{escape, isolated};
use crate::batch::interrupt;
use crate::lanes::{Cx, Lane, Wide};

/// Lemma 6.5: the first circle lies this share of its radius beyond its group, which keeps every root clear of it.
const FIRST_CLEARANCE: f64 = 0.01;
/// Each try moves a circle at least this many times as far beyond its group.
const WIDENING: f64 = 1.02;
const MOST_TRIES: usize = 200;

/// Why a group has no disc.
enum Obstacle {
    Root(usize),
    Infinity,
}

/// Lemma 6.6: the disc of each root, in their order.
pub fn discs(row: &Row) -> Vec<Disc> {
    let mut discs: Vec<_> = (0..row.roots.len()).map(|i| isolated::disc(row, i)).collect();
    if discs.iter().any(Option::is_none) {
        gather(row, &mut discs);
    }
    discs.into_iter().map(|disc| disc.unwrap_or(UNBOUNDED)).collect()
}

/// Finds the missing discs. A root that has one loses it if a group must take that root in.
fn gather(row: &Row, discs: &mut [Option<Disc>]) {
    let roots = row.roots;
    let bounded = LazyCell::new(|| escape::bounded_level(row));
    let first_at = |point: Complex64| roots.iter().position(|&root| root == point);
    let mirror_of = |i: usize| if row.is_real { first_at(roots[i].conj()).unwrap_or(i) } else { i };
    // A group is named after one of its roots, which keeps its disc. Equal roots start as one group.
    let first_group = |i: usize| if discs[i].is_some() { i } else { first_at(roots[i]).unwrap_or(i) };
    let mut groups: Vec<_> = (0..roots.len()).map(first_group).collect();
    // The roots that move most go first. A group begun at the edge of a crowd would take in more than it must.
    let movement_of = |i: usize| if discs[i].is_some() { f64::NEG_INFINITY } else { log_movement(row, i) };
    let movements: Vec<_> = (0..roots.len()).map(movement_of).collect();
    let mut order: Vec<_> = (0..roots.len()).collect();
    order.sort_by(|&a, &b| movements[b].total_cmp(&movements[a]));
    while let Some(open) = order.iter().map(|&i| groups[i]).find(|&group| discs[group].is_none()) {
        if interrupt::is_raised() {
            break;
        }
        let members: Vec<_> = (0..roots.len()).filter(|&i| groups[i] == open).collect();
        let mirror = groups[mirror_of(open)];
        let mean = mean_of(roots, &members, roots[open]);
        let centre = if row.is_real && mirror == open { mean.re.into() } else { mean };
        let outcome = least_radius(row, centre, &members, &movements).and_then(|radius| {
            let disc = Disc { centre, radius };
            let meets_its_mirror = mirror != open && centre.im.abs() <= MARGIN * radius;
            if meets_its_mirror {
                return Err(Obstacle::Root(mirror));
            }
            let is_met = |&group: &usize| discs[group].is_some_and(|other| may_meet(disc, other));
            match groups.iter().copied().find(is_met) {
                Some(group) => Err(Obstacle::Root(group)),
                None => Ok(disc),
            }
        });
        let may_escape = || members.iter().any(|&i| bounded.lt(escape::level(row, roots[i])));
        let is_bounded = |root: usize| discs[groups[root]].is_none_or(|disc| disc.radius.is_finite());
        match outcome {
            Ok(disc) => discs[open] = Some(disc),
            Err(Obstacle::Root(other)) if !may_escape() && is_bounded(other) => {
                for (kept, joined) in [(open, other), (mirror_of(open), mirror_of(other))] {
                    let kept = groups[kept];
                    let joined = groups[joined];
                    groups.iter_mut().filter(|group| **group == joined).for_each(|group| *group = kept);
                    discs[kept] = None;
                }
            }
            Err(_) => {
                discs[open] = Some(UNBOUNDED);
                discs[mirror] = Some(UNBOUNDED);
            }
        }
    }
    for (i, &group) in groups.iter().enumerate() {
        discs[i] = discs[group];
    }
}

/// The differences from a point `near` the members are summed, so that equal roots are their own mean.
fn mean_of(roots: &[Complex64], members: &[usize], near: Complex64) -> Complex64 {
    let shift: Complex64 = members.iter().map(|&i| (roots[i] - near) / members.len() as f64).sum();
    near + shift
}

/// Whether `other` is finite and too near `disc` to be sure that they are disjoint.
fn may_meet(disc: Disc, other: Disc) -> bool {
    let apart = other.centre - disc.centre;
    let reach = MARGIN * (disc.radius + other.radius);
    other.radius.is_finite() && apart.re.abs() <= reach && apart.norm() <= reach
}

/// About the logarithm of how far a root moves, to first order. It only guides the search.
fn log_movement(row: &Row, index: usize) -> f64 {
    let root = Cx::<Wide>::from(row.roots[index]);
    let others = row.roots.iter().filter(|&&other| other != row.roots[index]);
    let squared_product = others.fold(Wide::from(1.0), |product, &other| product * (root - Cx::from(other)).norm_sqr());
    (row.perturbation.within(root, Wide::ZERO) / (row.lead * squared_product.sqrt())).rough_log2()
}

/// Of about the smallest circle on which the test holds with just the `members` inside.
fn least_radius(row: &Row, centre: Complex64, members: &[usize], movements: &[f64]) -> Result<f64, Obstacle> {
    let offsets: Vec<_> = row.roots.iter().map(|&root| Offset::new(root, centre, row.accuracy)).collect();
    let inner = members.iter().map(|&i| offsets[i].distance + offsets[i].error).fold(Wide::ZERO, Lane::max);
    let outside = (0..offsets.len()).filter(|i| members.binary_search(i).is_err());
    let least_distance = |i: usize| offsets[i].distance - offsets[i].error;
    let room = outside.clone().map(least_distance).reduce(Lane::min);
    // Of the roots that are about as near as any, the one that moves most leads into the crowd and not out of it.
    let obstacle = || {
        let is_near = |&i: &usize| room.is_some_and(|room| least_distance(i).le(room + room.abs().times(0.25)));
        let chosen = outside.clone().filter(is_near).max_by(|&a, &b| movements[a].total_cmp(&movements[b]));
        chosen.map_or(Obstacle::Infinity, Obstacle::Root)
    };
    let stays_at_zero = inner.is_zero() && row.perturbation.keeps_zero(members.len());
    // How far the circle lies beyond every member.
    let mut clearance = inner.times(FIRST_CLEARANCE);
    for _ in 0..MOST_TRIES {
        // The circle that is tested is the one that is returned, even where f64 is coarse.
        let rounded = (inner + clearance).to_f64().next_up();
        let radius = Wide::from(rounded);
        if room.is_some_and(|room| room.le(radius.times(MARGIN))) {
            return Err(obstacle());
        }
        if !rounded.is_finite() {
            return Err(Obstacle::Infinity);
        }
        let Err(Shortfall(shortfall)) = circle::test(row, centre, radius, &offsets) else {
            return Ok(if stays_at_zero { 0.0 } else { rounded });
        };
        // Only the members' factors help as the circle grows. Two bounds on how fast they do give steps that do not
        // pass the least radius: the first suits members that are close together, and the second scattered ones.
        clearance = radius - inner;
        let by_power = clearance * shortfall.rough_root(members.len());
        let least_gaps = members.iter().map(|&i| radius - offsets[i].distance - offsets[i].error);
        let growth = least_gaps.fold(Wide::ZERO, |sum, gap| sum + gap.recip());
        let by_slope = clearance + Wide::from(LN_2 * shortfall.rough_log2()) / growth;
        clearance = by_power.max(by_slope).max(clearance).times(WIDENING);
    }
    Err(obstacle())
}

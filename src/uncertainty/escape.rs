//! Which roots the errors could send to infinity. It only guides the search for groups, and no disc rests on it.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::ellipse;
use super::row::Row;
use super::sizes::modulus;
use crate::batch::options::Basis;
use crate::lanes::{Cx, Lane, Wide};

/// An ellipse is judged at so many points.
const SAMPLES: u32 = 32;

/// How far out a root lies: its modulus, or how far its ellipse reaches beyond the basis's interval.
pub fn level(row: &Row, root: Complex64) -> Wide {
    let z = Cx::<Wide>::from(root);
    let end = match row.perturbation.basis {
        Basis::Power => return modulus(z),
        Basis::Bernstein => ellipse::end_through(Cx::new(z.re.times(2.0).plus(-1.0), z.im.times(2.0))),
        Basis::Chebyshev | Basis::Legendre => ellipse::end_through(z),
    };
    // A thinner ellipse would pass closer to the roots on the interval than they are to each other.
    let terms = row.perturbation.terms() as f64;
    end.plus(-1.0).max(terms.powi(-2).into())
}

/// The roots up to this level cannot escape.
pub fn bounded_level(row: &Row) -> Wide {
    if row.perturbation.of_lead(row.roots.len()).is_some_and(|error| error.lt(row.lead)) {
        return f64::INFINITY.into();
    }
    let mut levels: Vec<_> = row.roots.iter().map(|&root| level(row, root)).collect();
    levels.sort_by(|a, b| b.rough_log2().total_cmp(&a.rough_log2()));
    let holds = |&candidate: &Wide| match row.perturbation.basis {
        Basis::Power => holds_on_circle(row, &levels, candidate),
        _ => holds_on_ellipse(row, candidate),
    };
    let mut candidates = levels.iter().flat_map(|level| [4.0, 2.0, 1.1].map(|factor| level.times(factor)));
    candidates.find(holds).unwrap_or(Wide::from(-1.0))
}

fn holds_on_circle(row: &Row, sizes: &[Wide], radius: Wide) -> bool {
    let least = sizes.iter().fold(row.lead, |product, &size| product * (size - radius).abs());
    row.perturbation.within(Cx::real(Wide::ZERO), radius).lt(least)
}

fn holds_on_ellipse(row: &Row, level: Wide) -> bool {
    let width = level.plus(1.0);
    let height = (level * level.plus(2.0)).sqrt();
    (0..SAMPLES).all(|sample| {
        let (sine, cosine) = (TAU * f64::from(sample) / f64::from(SAMPLES)).sin_cos();
        let mut point = Cx::new(width.times(cosine), height.times(sine));
        if row.perturbation.basis == Basis::Bernstein {
            point = Cx::new(point.re.plus(1.0).times(0.5), point.im.times(0.5));
        }
        let size = row.roots.iter().fold(row.lead, |product, &root| product * modulus(point - Cx::from(root)));
        row.perturbation.within(point, Wide::ZERO).lt(size)
    })
}

//! Where results go, and how they came about.

use num_complex::Complex64;

use crate::batch::error::RowError;
use crate::batch::rows::{NO_ROOT, take_front};

/// How the sources were settled. The first four add up to their number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Proved in f64.
    pub direct: usize,
    /// Proved in twice that precision, as near a caustic.
    pub compensated: usize,
    /// Proved in exact arithmetic, which is at least a thousand times slower.
    pub exact: usize,
    /// Those that came out as NaN, since the source, a position or a mass is not finite.
    pub invalid: usize,
    /// The index and cause of the first of them.
    pub first_invalid: Option<(usize, RowError)>,
    /// The polynomials on the way that the solver had to [rescue](crate::Report::rescued).
    pub rescued_polynomials: usize,
}

impl Counts {
    pub(super) fn count_invalid(&mut self, index: usize, cause: RowError) {
        self.add(&Self { invalid: 1, first_invalid: Some((index, cause)), ..Self::default() });
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.direct += other.direct;
        self.compensated += other.compensated;
        self.exact += other.exact;
        self.invalid += other.invalid;
        self.first_invalid = self.first_invalid.into_iter().chain(other.first_invalid).min_by_key(|&(index, _)| index);
        self.rescued_polynomials += other.rescued_polynomials;
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Image {
    pub position: Complex64,
    /// Negative for a mirrored image.
    pub magnification: f64,
}

pub enum Output<'a> {
    Totals(&'a mut [f64]),
    /// So many `places` for each source.
    Images {
        places: usize,
        images: &'a mut [Complex64],
        magnifications: &'a mut [f64],
    },
}

impl Output<'_> {
    /// Takes away the part for the first `sources`.
    pub fn split_off(&mut self, sources: usize) -> Self {
        match self {
            Self::Totals(totals) => Self::Totals(take_front(totals, sources)),
            Self::Images { places, images, magnifications } => Self::Images {
                places: *places,
                images: take_front(images, sources * *places),
                magnifications: take_front(magnifications, sources * *places),
            },
        }
    }

    #[inline(always)]
    pub fn set(&mut self, source: usize, total: f64, found: impl Iterator<Item = Image>) {
        match self {
            Self::Totals(totals) => totals[source] = total,
            Self::Images { places, images, magnifications } => {
                let part = source * *places..(source + 1) * *places;
                set_sorted(found, &mut images[part.clone()], &mut magnifications[part]);
            }
        }
    }
}

fn set_sorted(found: impl Iterator<Item = Image>, images: &mut [Complex64], magnifications: &mut [f64]) {
    images.fill(NO_ROOT);
    magnifications.fill(f64::NAN);
    for (mut place, Image { position, magnification }) in found.enumerate() {
        while place > 0 && (position.re, position.im) < (images[place - 1].re, images[place - 1].im) {
            images[place] = images[place - 1];
            magnifications[place] = magnifications[place - 1];
            place -= 1;
        }
        images[place] = position;
        magnifications[place] = magnification;
    }
}

//! The masses in front of one source.

use num_complex::Complex64;

pub const MAX_MASSES: usize = 3;
/// Also the highest degree of a lens's polynomial.
pub const MAX_IMAGES: usize = places_for(MAX_MASSES);

/// A bound on the number of images behind so many masses.
pub const fn places_for(masses: usize) -> usize {
    masses * masses + 1
}

/// The positions and masses of a binary lens in VBMicrolensing's frame.
///
/// The masses are 1/(1 + q) and q/(1 + q) for the mass ratio q. They lie on the real axis from left to right, with
/// their centre of mass at the origin.
#[must_use]
pub fn binary(separation: f64, mass_ratio: f64) -> ([Complex64; 2], [f64; 2]) {
    let masses = [1.0 / (1.0 + mass_ratio), mass_ratio / (1.0 + mass_ratio)];
    ([(-separation * masses[1]).into(), (separation * masses[0]).into()], masses)
}

/// A lens, arranged for its polynomial.
#[derive(Clone, Copy)]
pub struct Masses {
    /// How many different positions have some mass.
    pub distinct: usize,
    /// Those come first, from the lightest on. The others repeat one of them.
    pub positions: [Complex64; MAX_MASSES],
    /// As they were given, for the proof.
    pub masses: [f64; MAX_MASSES],
    /// All the mass at each distinct position, rounded.
    pub merged: [f64; MAX_MASSES],
}

impl Masses {
    /// `None` if anything is not finite. No mass may be negative.
    #[inline]
    pub fn new(positions: &[Complex64], masses: &[f64]) -> Option<Self> {
        if !positions.iter().zip(masses).all(|(position, mass)| position.is_finite() && mass.is_finite()) {
            return None;
        }
        let mut order = [0, 1, 2];
        for k in [1, 2, 1] {
            if k < masses.len() && masses[order[k]] < masses[order[k - 1]] {
                order.swap(k - 1, k);
            }
        }
        let mut heavy =
            order[..masses.len()].iter().map(|&k| (positions[k], masses[k])).filter(|&(_, mass)| mass > 0.0);
        let (origin, lightest) = heavy.next().unwrap_or_default();
        let first = [lightest, 0.0, 0.0];
        let mut last = masses.len();
        let mut lens =
            Self { distinct: (lightest > 0.0).into(), positions: [origin; MAX_MASSES], masses: first, merged: first };
        for (position, mass) in heavy {
            let same = lens.positions[..lens.distinct].iter().position(|&other| other == position);
            lens.merged[same.unwrap_or(lens.distinct)] += mass;
            let place = if same.is_some() { last - 1 } else { lens.distinct };
            lens.positions[place] = position;
            lens.masses[place] = mass;
            if same.is_some() { last -= 1 } else { lens.distinct += 1 }
        }
        Some(lens)
    }
}

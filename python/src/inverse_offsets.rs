//! 1/(z − a) for each image z of a lens and each mass's position a, from which its derivatives are made.

use icosolve::Complex64;
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::lens::{SceneArrays, borrow};

/// An image at which one mass's m/|z − a|² exceeds this is better placed by the lens equation than by its own digits.
const DOMINANT_SHEAR: f64 = 100.0;

/// `inverses` gets `count` for each place of `images`. They are NaN where that holds no image.
#[pyfunction]
pub fn inverse_offsets_into(
    scenes: SceneArrays,
    count: usize,
    images: PyReadonlyArray1<Complex64>,
    mut inverses: PyReadwriteArray1<Complex64>,
) -> PyResult<()> {
    let scenes = borrow(&scenes, count)?;
    let places = count * count + 1;
    let each_image = images.as_slice()?.iter().zip(inverses.as_slice_mut()?.chunks_exact_mut(count));
    for (place, (&image, inverses)) in each_image.enumerate() {
        let (positions, masses) = scenes.lens(place / places);
        invert_offsets(scenes.sources[place / places], positions, masses, image, inverses);
    }
    Ok(())
}

fn invert_offsets(
    source: Complex64,
    positions: &[Complex64],
    masses: &[f64],
    z: Complex64,
    inverses: &mut [Complex64],
) {
    let mut nearest = None;
    let mut greatest_shear = DOMINANT_SHEAR;
    for ((inverse, &position), mass) in inverses.iter_mut().zip(positions).zip(masses) {
        *inverse = (z - position).inv();
        let shear = mass / (z - position).norm_sqr();
        if shear > greatest_shear {
            greatest_shear = shear;
            nearest = Some(position);
        }
    }
    let Some(nearest) = nearest else { return };

    // Rounding z has cost z − a its digits. But Σ m/(z − a) is conj(z − y), which gives the largest term from the rest.
    let mut deflection = (z - source).conj();
    let mut mass_there = 0.0;
    for ((inverse, &position), mass) in inverses.iter().zip(positions).zip(masses) {
        if position == nearest {
            mass_there += mass;
        } else {
            deflection -= inverse * mass;
        }
    }
    for (inverse, &position) in inverses.iter_mut().zip(positions) {
        if position == nearest {
            *inverse = deflection / mass_there;
        }
    }
}

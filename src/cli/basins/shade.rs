//! From traced samples to pixels: colour by attractor, shade by speed, light the globe, and average.

use super::dynamics::Dynamics;
use super::orbit::BACKGROUND;
use super::palette::{Light, Palette, to_srgb};
use super::tracer::{Hardware, Sample, Tracer};
use super::view::Grid;

/// Entries in each attractor's ramp and in the sRGB table: finer than eight bits can show.
const RAMP: usize = 2048;
const LEVELS: usize = 16384;
/// The slowness at the end of a ramp, where every colour has become the same dark.
pub const SLOWEST: f32 = 2.5;
/// The exposure is metered on about this many samples.
const METERED: f64 = 20_000.0;

pub struct Painter {
    ramps: Vec<Vec<Light>>,
    unsettled: Light,
    /// The steps that count as a slowness of 0, and the ramp's entries per further step.
    exposure: (f32, f32),
    srgb: Vec<u8>,
}

impl Painter {
    pub fn new(dynamics: &Dynamics, palette: Palette, grid: &Grid) -> Self {
        let slowness = |entry: usize| entry as f32 / RAMP as f32 * SLOWEST;
        let colours = palette.assign(&dynamics.attractors).into_iter();
        Self {
            ramps: colours.map(|colour| (0..RAMP).map(|entry| colour.shaded(slowness(entry))).collect()).collect(),
            unsettled: palette.unsettled(),
            exposure: meter(dynamics, grid),
            srgb: (0..LEVELS).map(|level| to_srgb(level as f32 / (LEVELS - 1) as f32)).collect(),
        }
    }

    #[inline]
    fn colour(&self, [label, steps]: Sample) -> Light {
        match self.ramps.get(label as i32 as usize) {
            Some(ramp) => ramp[(((steps - self.exposure.0) * self.exposure.1) as usize).min(RAMP - 1)],
            None => self.unsettled,
        }
    }

    /// Appends the pixels of `samples`, which begin at `first_row` of a grid with `fineness` samples each way.
    pub fn paint(&self, grid: &Grid, first_row: usize, fineness: usize, samples: &[Sample], pixels: &mut Vec<u8>) {
        let mut sums = vec![[0.0f32; 3]; grid.width / fineness];
        let scale = (LEVELS - 1) as f32 / (fineness * fineness) as f32;
        for (row, samples) in (first_row..).zip(samples.chunks(grid.width)) {
            for (pixel, (sum, samples)) in sums.iter_mut().zip(samples.chunks(fineness)).enumerate() {
                for (column, &sample) in (pixel * fineness..).zip(samples) {
                    let mut light = self.colour(sample);
                    if grid.camera.is_globe {
                        let [x, y] = grid.offset(column, row).map(|offset| (offset * grid.camera.spacing) as f32);
                        light = if sample[0] == BACKGROUND as f32 { backdrop(x, y) } else { lit(light, x, y) };
                    }
                    *sum = std::array::from_fn(|k| sum[k] + light[k]);
                }
            }
            if (row + 1) % fineness == 0 {
                pixels.extend(
                    sums.as_flattened().iter().map(|sum| self.srgb[((sum * scale + 0.5) as usize).min(LEVELS - 1)]),
                );
                sums.fill([0.0; 3]);
            }
        }
    }
}

/// Deeper zooms take more steps everywhere, so the ramp is fitted to the steps that are in view. It is
/// always metered on the CPU in f64, so that the device does not change the picture.
fn meter(dynamics: &Dynamics, grid: &Grid) -> (f32, f32) {
    let coarse = grid.scaled((METERED / (grid.width as f64 * grid.height as f64)).sqrt());
    let mut tracer = Tracer::new(dynamics, Hardware::CpuDouble);
    let samples = tracer.trace(&coarse, 0..coarse.height).iter();
    let mut steps: Vec<_> = samples.filter(|[label, _]| *label >= 0.0).map(|[_, steps]| *steps).collect();
    steps.sort_by(f32::total_cmp);
    let quantile = |share: f32| steps.get((steps.len() as f32 * share) as usize).copied().unwrap_or(0.0);
    (quantile(0.003), RAMP as f32 / SLOWEST / (quantile(0.9) - quantile(0.003)).max(4.0))
}

/// The surface of the unit globe at (x, y), under a lamp at the upper left.
#[inline]
fn lit(surface: Light, x: f32, y: f32) -> Light {
    let z = (1.0 - x * x - y * y).max(0.0).sqrt();
    let facing = (0.5 + 0.5 * (-0.48 * x + 0.56 * y + 0.675 * z)).powi(3);
    let mirror = (-0.262 * x + 0.306 * y + 0.915 * z).max(0.0);
    let gloss = 0.22 * mirror.powi(160) + 0.03 * mirror.powi(14);
    let rim = (1.0 - z).powi(4);
    std::array::from_fn(|k| (surface[k] * (0.06 + 1.25 * facing) + gloss + rim * [0.03, 0.045, 0.08][k]).min(1.0))
}

/// A dark sky with a faint halo around the globe.
#[inline]
fn backdrop(x: f32, y: f32) -> Light {
    let halo = (x * x + y * y).max(1.0).powi(-4);
    [0.0022 + 0.006 * halo, 0.0026 + 0.010 * halo, 0.0048 + 0.021 * halo]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::basins::dynamics::VERTEX_FORM;
    use crate::cli::basins::view::View;

    #[test]
    fn half_white_and_half_black_average_to_half_the_light() {
        let dynamics = Dynamics::symmetric(VERTEX_FORM);
        let grid =
            View { width: 2, height: 2, is_globe: false, centre: None, zoom: 1.0, rotation: [0.0; 3] }.grid(&dynamics);
        let white = [-1.0, 0.0];
        let dark = [0.0, 1e9];
        let mut pixel = Vec::new();
        Painter::new(&dynamics, Palette::Jewel, &grid).paint(&grid, 0, 2, &[white, dark, dark, white], &mut pixel);
        assert_eq!(pixel, [188; 3]);
    }
}

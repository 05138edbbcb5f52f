//! What part of the plane or the sphere a picture shows.

use num_complex::Complex64;

use super::dynamics::Dynamics;
use super::orbit::Camera;

/// The globe's diameter as a share of the picture's shorter side.
pub const GLOBE_SHARE: f64 = 0.92;
/// Neighbouring pixels must be this many times a float's precision apart, or rounding shows as grain.
pub const ULPS_PER_PIXEL: f64 = 50.0;

#[derive(Clone, Copy)]
pub struct View {
    pub width: usize,
    pub height: usize,
    pub is_globe: bool,
    /// In the user's variable.
    pub centre: Option<Complex64>,
    pub zoom: f64,
    /// Degrees that the globe turns to the right, downward and anticlockwise.
    pub rotation: [f64; 3],
}

/// The samples of a whole picture.
#[derive(Clone, Copy)]
pub struct Grid {
    pub camera: Camera,
    pub width: usize,
    pub height: usize,
}

impl Grid {
    /// The offset of a sample from the middle, upward and to the right. It is exact in f32.
    pub fn offset(&self, column: usize, row: usize) -> [f64; 2] {
        [column as f64 - (self.width - 1) as f64 / 2.0, (self.height - 1) as f64 / 2.0 - row as f64]
    }

    /// The same view with `factor` times as many samples each way.
    pub fn scaled(&self, factor: f64) -> Self {
        let count = |samples: usize| (samples as f64 * factor).round().max(1.0) as usize;
        let camera = Camera { spacing: self.camera.spacing / factor, ..self.camera };
        Self { camera, width: count(self.width), height: count(self.height) }
    }

    /// Whether floats of this precision can tell neighbouring samples apart.
    pub fn is_within_reach(&self, epsilon: f64) -> bool {
        self.camera.spacing >= ULPS_PER_PIXEL * epsilon * self.camera.centre[0].hypot(self.camera.centre[1]).max(1.0)
    }
}

/// Turns the axes `from` toward `to` within their plane.
fn turn(axes: &mut [[f64; 3]; 3], from: usize, to: usize, radians: f64) {
    let (sin, cos) = radians.sin_cos();
    let a = axes[from];
    let b = axes[to];
    axes[from] = std::array::from_fn(|k| a[k] * cos + b[k] * sin);
    axes[to] = std::array::from_fn(|k| b[k] * cos - a[k] * sin);
}

impl View {
    /// One sample for each pixel.
    pub fn grid(&self, dynamics: &Dynamics) -> Grid {
        let width = self.width as f64;
        let height = self.height as f64;
        let chosen = self.centre.map(|centre| (centre - dynamics.origin) / dynamics.radius);
        let mut axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let (centre, spacing) = if self.is_globe {
            let (distance, angle) = chosen.unwrap_or_default().to_polar();
            let [right, down, roll] = self.rotation.map(f64::to_radians);
            for (from, to, radians) in
                [(0, 1, angle), (2, 0, 2.0 * distance.atan()), (1, 0, angle), (0, 2, right), (2, 1, down), (1, 0, roll)]
            {
                turn(&mut axes, from, to, radians);
            }
            (Complex64::ZERO, 2.0 / (GLOBE_SHARE * width.min(height)))
        } else {
            let (middle, [half_width, half_height]) = dynamics.frame;
            (chosen.unwrap_or(middle), 2.0 * (half_width / width).max(half_height / height))
        };
        let camera =
            Camera { is_globe: self.is_globe, spacing: spacing / self.zoom, centre: [centre.re, centre.im], axes };
        Grid { camera, width: self.width, height: self.height }
    }
}

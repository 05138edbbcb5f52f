//! Colours for the basins, designed in Oklab so that shading changes lightness and never hue.

use super::dynamics::Attractor;

/// Red, green and blue in linear light.
pub type Light = [f32; 3];

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Palette {
    /// Stained glass: ten hues around the colour wheel
    Jewel,
    /// Golds, corals and plums
    Ember,
    /// Blues, teals and sand
    Lagoon,
    /// Safe for colour-blind readers: Paul Tol's muted scheme
    Colorblind,
    /// Dark boundaries on paper, like the figure in Doyle and McMullen's paper
    Ink,
}

/// Oklab's lightness, chroma, and hue in degrees.
#[derive(Clone, Copy)]
pub struct Colour([f32; 3]);

impl Palette {
    /// Ordered so that the first few are the most distinct.
    fn colours(self) -> [[f32; 3]; 10] {
        match self {
            Self::Jewel => [
                [0.80, 0.150, 82.0],
                [0.58, 0.160, 258.0],
                [0.62, 0.195, 22.0],
                [0.70, 0.125, 185.0],
                [0.58, 0.175, 305.0],
                [0.71, 0.165, 52.0],
                [0.72, 0.120, 225.0],
                [0.66, 0.185, 352.0],
                [0.68, 0.145, 150.0],
                [0.79, 0.150, 115.0],
            ],
            Self::Ember => [
                [0.84, 0.145, 88.0],
                [0.50, 0.150, 345.0],
                [0.68, 0.180, 38.0],
                [0.47, 0.125, 300.0],
                [0.58, 0.195, 18.0],
                [0.78, 0.155, 68.0],
                [0.63, 0.170, 0.0],
                [0.86, 0.075, 60.0],
                [0.73, 0.165, 52.0],
                [0.53, 0.145, 322.0],
            ],
            Self::Lagoon => [
                [0.86, 0.090, 90.0],
                [0.52, 0.130, 255.0],
                [0.72, 0.115, 190.0],
                [0.46, 0.120, 275.0],
                [0.80, 0.100, 165.0],
                [0.64, 0.120, 235.0],
                [0.58, 0.095, 200.0],
                [0.82, 0.080, 215.0],
                [0.78, 0.110, 65.0],
                [0.66, 0.110, 160.0],
            ],
            Self::Colorblind => {
                [0xddcc77, 0x332288, 0xcc6677, 0x88ccee, 0x117733, 0x882255, 0x44aa99, 0x999933, 0xaa4499, 0xdddddd]
                    .map(|code| Colour::from_srgb(code).0)
            }
            Self::Ink => [[0.93, 0.018, 85.0]; 10],
        }
    }

    /// Each attractor's colour. Opposite attractors share a hue, and the second of them is darker.
    pub fn assign(self, attractors: &[Attractor]) -> Vec<Colour> {
        let table = self.colours();
        let mut assigned = Vec::<Colour>::new();
        let mut pairs = 0;
        for attractor in attractors {
            assigned.push(match assigned.get(attractor.trap.partner) {
                Some(&partner) if self == Self::Ink => partner,
                Some(&Colour([lightness, chroma, hue])) => Colour([lightness * 0.86, chroma * 0.92, hue]),
                None => {
                    // Past ten pairs the hues return, paler.
                    let [lightness, chroma, hue] = table[pairs % 10];
                    let again = (pairs / 10) as f32;
                    pairs += 1;
                    Colour([lightness + again * (0.93 - lightness) * 0.5, chroma * (1.0 - 0.4 * again), hue])
                }
            });
        }
        assigned
    }

    /// The mark on regions that never converge.
    pub fn unsettled(self) -> Light {
        if self == Self::Ink { [0.6, 0.02, 0.02] } else { [1.0; 3] }
    }
}

fn times(matrix: [[f32; 3]; 3], vector: [f32; 3]) -> [f32; 3] {
    matrix.map(|row| row.iter().zip(vector).map(|(a, b)| a * b).sum())
}

pub fn to_srgb(light: f32) -> u8 {
    let encoded = if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    (encoded * 255.0).round() as u8
}

impl Colour {
    fn from_srgb(code: u32) -> Self {
        let light = [16, 8, 0].map(|shift| (((code >> shift & 255) as f32 / 255.0 + 0.055) / 1.055).powf(2.4));
        let cones = times(
            [[0.412_221, 0.536_333, 0.051_446], [0.211_903, 0.680_7, 0.107_397], [0.088_302, 0.281_719, 0.629_979]],
            light,
        );
        let to_lab = [
            [0.210_454, 0.793_618, -0.004_072],
            [1.977_998, -2.428_592, 0.450_594],
            [0.025_904, 0.782_772, -0.808_676],
        ];
        let [lightness, a, b] = times(to_lab, cones.map(f32::cbrt));
        Self([lightness, a.hypot(b), b.atan2(a).to_degrees()])
    }

    fn light(self) -> Light {
        let Self([lightness, chroma, hue]) = self;
        let (sin, cos) = hue.to_radians().sin_cos();
        let from_lab = [[1.0, 0.396_338, 0.215_804], [1.0, -0.105_561, -0.063_854], [1.0, -0.089_484, -1.291_486]];
        let cones = times(from_lab, [lightness, chroma * cos, chroma * sin]).map(|cone| cone.powi(3));
        let to_light = [
            [4.076_742, -3.307_712, 0.230_97],
            [-1.268_438, 2.609_757, -0.341_319],
            [-0.004_196, -0.703_419, 1.707_615],
        ];
        times(to_light, cones).map(|part| part.clamp(0.0, 1.0))
    }

    /// The colour at a slowness of 0, where it glows, through 1 and beyond, where it sinks into the dark.
    pub fn shaded(self, slowness: f32) -> Light {
        let Self([lightness, chroma, hue]) = self;
        let glow = (-(slowness / 0.22).powi(2)).exp() * 0.6;
        let kept = 1.0 / (1.0 + (slowness / 0.80).powi(4));
        Self([
            0.10 + (lightness + (0.98 - lightness) * glow - 0.10) * kept,
            chroma * (1.0 - 0.7 * glow) * kept.powf(0.75),
            hue,
        ])
        .light()
    }

    pub fn srgb(self) -> [u8; 3] {
        self.light().map(to_srgb)
    }
}

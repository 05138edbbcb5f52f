//! Seeded random polynomials, from real uses and from the kinds of input that break root finders.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Family {
    /// Real Gaussian coefficients
    Real,
    /// Complex Gaussian coefficients
    Complex,
    /// Binary gravitational lenses with mass ratios from 0.1 to 1
    Lens,
    /// Binary lenses with mass ratios from 1e-6 to 0.01
    Planet,
    /// Closest points on cubic Bézier curves
    Bezier,
    /// The Lagrange point L1 for mass shares from 1e-10 to 0.5
    Lagrange,
    /// Monic, with whole coefficients from -5 to 5
    Integer,
    /// Small whole coefficients, over half of them zero
    Sparse,
    /// Two to five roots within 1e-9 to 0.01 of each other
    Clustered,
    /// Exact multiple roots
    Multiple,
    /// Roots spread over twelve decades
    Spread,
    /// Coefficients from 1e-140 to 1e140
    Extreme,
    /// Sources in order along tracks across a planet's caustic, with mass ratios from 1e-6 to 1e-3
    Caustic,
    /// The same tracks, with the origin at the star and not at the planet
    OffCentre,
    /// Closest points on a font's curves, where the leading terms are often zero or rounding noise
    Font,
    /// Triple lenses, a star with two planets, along tracks of the source; degree 10
    TripleLens,
}

impl Family {
    pub fn is_complex(self) -> bool {
        use Family::*;
        matches!(self, Complex | Lens | Planet | Clustered | Spread | Caustic | OffCentre | TripleLens)
    }

    /// The degree of its rows, given the one that is asked for.
    pub fn degree(self, wanted: Option<usize>) -> Result<usize, String> {
        use Family::*;
        let own = match self {
            Real | Complex | Integer | Sparse | Clustered | Multiple | Spread | Extreme => {
                return Ok(wanted.unwrap_or(5));
            }
            TripleLens => 10,
            Lens | Planet | Bezier | Lagrange | Caustic | OffCentre | Font => 5,
        };
        match wanted.filter(|&wanted| wanted != own) {
            Some(_) => {
                Err(format!("this family has only degree {own}; drop --degree, or choose one such as real or complex"))
            }
            None => Ok(own),
        }
    }

    /// An endless sequence of rows, highest power first.
    pub fn rows(self, degree: usize, seed: u64) -> impl Iterator<Item = Vec<Complex64>> + Send {
        let mut random = Random(Pcg64Mcg::seed_from_u64(seed));
        let mut track = Track::default();
        let mut triple = TripleTrack::default();
        std::iter::repeat_with(move || match self {
            Self::Caustic => track.next_row(&mut random),
            Self::OffCentre => shifted(track.next_row(&mut random), -track.separation),
            Self::TripleLens => triple.next_row(&mut random),
            _ => self.draw(degree, &mut random),
        })
    }

    /// A row that owes nothing to the one before.
    fn draw(self, degree: usize, random: &mut Random) -> Vec<Complex64> {
        use std::array::from_fn;
        let terms = 0..=degree;
        let roots = 0..degree;
        match self {
            Self::Real => terms.map(|_| random.normal().into()).collect(),
            Self::Lens => binary_lens(random.decades(-0.5, 0.5), random.decades(-1.0, 0.0), random.gaussian() / 2.0),
            Self::Planet => binary_lens(random.decades(-0.5, 0.5), random.decades(-6.0, -2.0), random.gaussian() / 2.0),
            Self::Bezier => closest_point(from_fn(|_| random.gaussian()), random.gaussian()),
            Self::Lagrange => {
                let share = random.decades(-10.0, -0.3);
                [1.0, share - 3.0, 3.0 - 2.0 * share, -share, 2.0 * share, -share].map(Complex64::from).into()
            }
            Self::Integer => terms.map(|k| if k == 0 { Complex64::ONE } else { random.whole(5) }).collect(),
            Self::Sparse => loop {
                let row: Vec<_> =
                    terms.clone().map(|_| if random.0.random() { random.whole(3) } else { Complex64::ZERO }).collect();
                if row.iter().any(|&term| term != Complex64::ZERO) {
                    break row;
                }
            },
            Self::Clustered => {
                let centre = random.gaussian();
                let width = random.decades(-9.0, -2.0);
                let count = random.0.random_range(2..=5);
                from_roots(
                    roots.map(|k| if k < count { centre + random.gaussian() * width } else { random.gaussian() }),
                )
            }
            Self::Multiple => {
                let choices: [_; 3] = from_fn(|_| random.whole(9) / 4.0);
                from_roots(roots.map(|_| choices[random.0.random_range(0..3)]))
            }
            Self::Spread => from_roots(roots.map(|_| random.gaussian() * random.decades(-6.0, 6.0))),
            Self::Extreme => terms.map(|_| (random.normal() * random.decades(-140.0, 140.0)).into()).collect(),
            Self::Font => font_row(random),
            _ => terms.map(|_| random.gaussian()).collect(),
        }
    }
}

struct Random(Pcg64Mcg);

impl Random {
    fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    fn gaussian(&mut self) -> Complex64 {
        Complex64::new(self.normal(), self.normal())
    }

    fn decades(&mut self, low: f64, high: f64) -> f64 {
        10f64.powf(self.0.random_range(low..high))
    }

    fn whole(&mut self, most: i32) -> Complex64 {
        f64::from(self.0.random_range(-most..=most)).into()
    }
}

/// A round source that crosses a planet's caustic in a straight line. A light curve follows the source's rim.
#[derive(Default)]
struct Track {
    separation: f64,
    mass_ratio: f64,
    start: Complex64,
    stride: Complex64,
    rows: usize,
}

impl Track {
    const STOPS: usize = 100;
    const RIM_POINTS: usize = 20;
    const SOURCE_RADIUS: f64 = 1e-3;

    fn next_row(&mut self, random: &mut Random) -> Vec<Complex64> {
        if self.rows.is_multiple_of(Self::STOPS * Self::RIM_POINTS) {
            let separation = random.decades(-0.15, 0.15);
            let mass_ratio = random.decades(-6.0, -3.0);
            // A caustic's size goes as the root of the mass ratio.
            let centre = separation - 1.0 / separation;
            let size = mass_ratio.sqrt();
            let reach = Complex64::from_polar(8.0 * size, random.0.random_range(0.0..TAU));
            let start = centre + random.gaussian() * size - reach;
            *self = Self { separation, mass_ratio, start, stride: reach * 2.0 / Self::STOPS as f64, rows: 0 };
        }
        let stop = self.rows / Self::RIM_POINTS;
        let point = self.rows % Self::RIM_POINTS;
        let rim = Complex64::from_polar(Self::SOURCE_RADIUS, TAU * point as f64 / Self::RIM_POINTS as f64);
        self.rows += 1;
        binary_lens(self.separation, self.mass_ratio, self.start + self.stride * stop as f64 + rim)
    }
}

/// p(x + offset).
fn shifted(mut row: Vec<Complex64>, offset: f64) -> Vec<Complex64> {
    for k in (1..6).rev().flat_map(|last| 1..=last) {
        row[k] = row[k] + row[k - 1] * offset;
    }
    row
}

/// Control points lie on a font's grid. Half of the curves are quadratics that were raised to cubics, so
/// that their cubic term is zero but for rounding.
fn font_row(random: &mut Random) -> Vec<Complex64> {
    let is_cubic = random.0.random();
    let mut on_grid = |most| random.whole(most) + Complex64::I * random.whole(most);
    let start = on_grid(1000);
    let heading = on_grid(200);
    let bend = on_grid(100);
    let twist = on_grid(10);
    let middle = start + heading;
    let end = start + heading * 2.0 + bend;
    let [first, second] = [start, end].map(|point| point + (middle - point) * (2.0 / 3.0));
    let rounded = |point: Complex64| Complex64::new(point.re.round(), point.im.round());
    let control =
        if is_cubic { [start, rounded(first), rounded(second) + twist, end] } else { [start, first, second, end] };
    closest_point(control, middle + random.gaussian() * 400.0)
}

/// The product of polynomials, highest power first.
fn product(factors: &[&[Complex64]]) -> Vec<Complex64> {
    let mut one = vec![Complex64::ZERO; factors.iter().map(|factor| factor.len() - 1).sum()];
    one.push(Complex64::ONE);
    factors.iter().fold(one, |total, factor| {
        (0..total.len()).map(|k| total[k..].iter().zip(factor.iter().rev()).map(|(a, b)| a * b).sum()).collect()
    })
}

/// `left + weight * right`, where `right` has no higher degree.
fn plus(mut left: Vec<Complex64>, weight: impl Into<Complex64>, right: &[Complex64]) -> Vec<Complex64> {
    let weight = weight.into();
    left.iter_mut().rev().zip(right.iter().rev()).for_each(|(sum, term)| *sum += weight * term);
    left
}

fn from_roots(roots: impl Iterator<Item = Complex64>) -> Vec<Complex64> {
    let factors: Vec<_> = roots.map(|root| [Complex64::ONE, -root]).collect();
    product(&factors.iter().map(|factor| &factor[..]).collect::<Vec<_>>())
}

/// A source that passes a star with two planets in a straight line.
#[derive(Default)]
struct TripleTrack {
    /// Each lens's place and share of the mass.
    lenses: [(Complex64, f64); 3],
    start: Complex64,
    stride: Complex64,
    rows: usize,
}

impl TripleTrack {
    const STOPS: usize = 1000;

    fn next_row(&mut self, random: &mut Random) -> Vec<Complex64> {
        if self.rows.is_multiple_of(Self::STOPS) {
            let mut around =
                |low, high| Complex64::from_polar(random.decades(low, high), random.0.random_range(0.0..TAU));
            let star = around(-0.2, 0.2);
            let other = around(-0.2, 0.2);
            let reach = around(-0.5, 0.0);
            let masses = [random.decades(-4.0, -2.0), random.decades(-3.0, -1.5)];
            // The origin is on the first planet.
            let lenses = [(Complex64::ZERO, masses[0]), (star + other, masses[1]), (star, 1.0 - masses[0] - masses[1])];
            let start = star + random.gaussian() * 0.1 - reach;
            *self = Self { lenses, start, stride: reach * 2.0 / Self::STOPS as f64, rows: 0 };
        }
        self.rows += 1;
        triple_lens(self.lenses, self.start + self.stride * self.rows as f64)
    }
}

/// The images z of a source behind three masses, by source = z - sum of mass / conj(z - place).
fn triple_lens(lenses: [(Complex64, f64); 3], source: Complex64) -> Vec<Complex64> {
    // The sum of each mass times the other two lenses' factors.
    let weighted = |factors: &[Vec<Complex64>; 3]| {
        let pair = |k: usize| product(&[&factors[(k + 1) % 3], &factors[(k + 2) % 3]]);
        (0..3).fold(vec![Complex64::ZERO; pair(0).len()], |sum, k| plus(sum, lenses[k].1, &pair(k)))
    };
    // By the lens equation, the conjugate of z is top/bottom.
    let bottom = from_roots(lenses.iter().map(|lens| lens.0));
    let pull = weighted(&lenses.map(|(place, _)| vec![Complex64::ONE, -place]));
    let top = plus(product(&[&bottom, &[source.conj()]]), 1.0, &pull);
    let offsets = lenses.map(|(place, _)| plus(top.clone(), -place.conj(), &bottom));
    let left = product(&[&[Complex64::ONE, -source], &offsets[0], &offsets[1], &offsets[2]]);
    plus(left, -1.0, &product(&[&bottom, &weighted(&offsets)]))
}

/// The images z of a source behind two masses, the lighter at 0 and the heavier at -separation.
/// The source is placed relative to the heavier. `data/README.md` derives it.
fn binary_lens(separation: f64, mass_ratio: f64, source: Complex64) -> Vec<Complex64> {
    let light = mass_ratio / (1.0 + mass_ratio);
    let one = Complex64::ONE;
    let source = source - separation;
    // By the lens equation, the conjugate of z is top/bottom.
    let bottom = [one, separation.into(), Complex64::ZERO];
    let top = [source.conj(), source.conj() * separation + 1.0, (light * separation).into()];
    let shifted: [_; 3] = std::array::from_fn(|k| top[k] + bottom[k] * separation);
    let pull: [_; 3] = std::array::from_fn(|k| top[k] + bottom[k] * (light * separation));
    let left = product(&[&[one, -source], &top, &shifted]);
    let right = product(&[&bottom, &pull]);
    plus(left, -1.0, &right)
}

/// (B(t) - point) · B'(t) / 3 for the cubic Bézier curve B.
fn closest_point([start, first, second, end]: [Complex64; 4], point: Complex64) -> Vec<Complex64> {
    let cubic = end - start + (first - second) * 3.0;
    let quadratic = start - first * 2.0 + second;
    let linear = first - start;
    let offset = [cubic, quadratic * 3.0, linear * 3.0, start - point];
    product(&[&offset, &[cubic.conj(), quadratic.conj() * 2.0, linear.conj()]])
        .iter()
        .map(|term| term.re.into())
        .collect()
}

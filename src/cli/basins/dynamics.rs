//! The maps that can be drawn, with their attractors and a frame that shows them.

use num_complex::Complex64;

use super::equation::{Equation, mean, monic_with_roots};
use super::orbit::{TRAP_SQUARED, Trap, on_sphere};
use crate::batch::rows::ZERO;
use crate::lanes::{Cx, Double};
use crate::quintic::chart::choose_chart;
use crate::quintic::parameter::Parameter;
use crate::quintic::sphere::{Point, apply_map, normalise, roots_at, separation};
use crate::quintic::{balance, recover, reduce};

/// Klein's forms as (power, coefficient), with their degrees: the vertices, faces and edges of the icosahedron.
pub const VERTEX_FORM: (usize, &[(usize, f64)]) = (12, &[(1, -1.0), (6, 11.0), (11, 1.0)]);
pub const FACE_FORM: (usize, &[(usize, f64)]) = (20, &[(0, -1.0), (5, -228.0), (10, -494.0), (15, 228.0), (20, -1.0)]);
pub const EDGE_FORM: (usize, &[(usize, f64)]) =
    (30, &[(0, 1.0), (5, -522.0), (10, -10005.0), (20, -10005.0), (25, 522.0), (30, 1.0)]);

pub struct Attractor {
    pub trap: Trap,
    /// In the chart's variable; infinite at the sphere's far pole.
    pub place: Complex64,
    /// The roots that it leads to, if the map solves an equation.
    pub roots: Vec<Complex64>,
}

/// A map in a chart s, where the user's variable is `origin + radius * s`.
pub struct Dynamics {
    /// Coefficients from the constant term up.
    pub g: Vec<Complex64>,
    pub is_newton: bool,
    pub origin: Complex64,
    pub radius: f64,
    pub attractors: Vec<Attractor>,
    /// The middle of the default view, and the half width and half height that it must cover.
    pub frame: (Complex64, [f64; 2]),
    /// Whether attractors are so close together that single precision cannot part them.
    pub is_delicate: bool,
}

fn point_at(z: Complex64) -> Point<Double> {
    normalise(z.into(), Complex64::ONE.into())
}

fn trap_at(point: Point<Double>, partner: usize) -> Trap {
    Trap { centre: on_sphere(point).map(|part| part.0), tightness: 1.0 / TRAP_SQUARED, partner }
}

/// The attractors of the double step, found by iterating from all over the sphere. They are ordered by
/// distance from 0 and then by angle.
fn find_attractors(g: &[Cx<Double>]) -> Vec<(Point<Double>, Attractor)> {
    const STARTS: u32 = 1500;
    let double_step = |point| apply_map(g, apply_map(g, point));
    let same = |a: Point<Double>, b| separation(a, b).0 < 1e-12;
    let mut points: Vec<Point<Double>> = Vec::new();
    for start in 0..STARTS {
        let share = (f64::from(start) + 0.5) / f64::from(STARTS);
        let start = point_at(Complex64::from_polar((share / (1.0 - share)).sqrt(), f64::from(start) * 2.399_963));
        let mut orbit =
            std::iter::successors(Some((start, double_step(start))), |&(_, point)| Some((point, double_step(point))));
        if let Some((_, limit)) = orbit.by_ref().take(40).find(|&(before, after)| separation(before, after).0 < 1e-8) {
            for point in [double_step(limit), apply_map(g, limit)] {
                if !points.iter().any(|&known| same(known, point)) {
                    points.push(point);
                }
            }
        }
    }
    let order = |&point: &Point<Double>| {
        let [x, y, z] = on_sphere(point).map(|part| part.0);
        ((-z * 1e6).round() as i64, ((y.atan2(x) + 1e-6).rem_euclid(std::f64::consts::TAU) * 1e6) as i64)
    };
    points.sort_by_key(order);
    let describe = |(index, &point): (usize, &Point<Double>)| {
        let partner = points.iter().position(|&other| same(other, apply_map(g, point))).unwrap_or(index);
        let place = if point.q.0 < 1e-15 { f64::INFINITY.into() } else { Complex64::from(point.p) / point.q.0 };
        (point, Attractor { trap: trap_at(point, partner), place, roots: Vec::new() })
    };
    points.iter().enumerate().map(describe).collect()
}

/// A frame around the points, with a margin.
fn frame_around(points: impl Iterator<Item = Complex64> + Clone, margin: f64) -> (Complex64, [f64; 2]) {
    let span = |part: fn(Complex64) -> f64| {
        let (low, high) =
            points.clone().map(part).fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        ((low + high) / 2.0, (high - low) / 2.0 * margin)
    };
    let (re, width) = span(|z| z.re);
    let (im, height) = span(|z| z.im);
    (Complex64::new(re, im), [width.max(0.5), height.max(0.5)])
}

impl Dynamics {
    /// w - n g/g' for one of Klein's forms.
    pub fn symmetric((degree, terms): (usize, &[(usize, f64)])) -> Self {
        let mut g = vec![ZERO; degree + 1];
        terms.iter().for_each(|&(power, coefficient)| g[power] = coefficient.into());
        let found = find_attractors(&g.iter().map(|&term| term.into()).collect::<Vec<_>>());
        let attractors = found.into_iter().map(|(_, attractor)| attractor).collect();
        Self { g, is_newton: false, origin: ZERO, radius: 1.0, attractors, frame: (ZERO, [2.0; 2]), is_delicate: false }
    }

    /// The solver's map for a Brioschi parameter, whose attractors lead to pairs of Brioschi roots.
    pub fn brioschi(k: Complex64) -> Result<Self, String> {
        let d = k * 1728.0;
        Self::from_parameter(Parameter { z: (1.0 - d).into(), d: d.into() }).ok_or_else(|| {
            "the icosahedron collapses at K = 0 and K = 1/1728; choose another K, of size 1e-30 to 1e30".into()
        })
    }

    fn from_parameter(parameter: Parameter<Double>) -> Option<Self> {
        [parameter.z, parameter.d]
            .iter()
            .all(|&value| (1e-28..1e34).contains(&Complex64::from(value).norm()))
            .then_some(())?;
        let chart = choose_chart(parameter);
        let with_roots =
            |(point, attractor)| Attractor { roots: roots_at(&chart, point).map(Complex64::from).into(), ..attractor };
        let attractors: Vec<_> = find_attractors(&chart.g).into_iter().map(with_roots).collect();
        // The outermost attractors can be anywhere up to infinity, but their basins reach into this frame.
        let frame = frame_around(attractors.iter().take(16).map(|attractor| attractor.place), 1.7);
        let g = chart.g.map(Complex64::from).into();
        let origin = chart.origin.0.into();
        let radius = chart.radius.0;
        (attractors.len() == 20).then_some(Self {
            g,
            is_newton: false,
            origin,
            radius,
            attractors,
            frame,
            is_delicate: false,
        })
    }

    /// The solver's map for a quintic, whose attractors lead to pairs of its roots. Also returns its
    /// Brioschi parameter, and whether that took the Möbius change.
    pub fn quintic(Equation { row, origin, roots: proved }: &Equation) -> Result<(Self, Complex64, bool), String> {
        let original = row.map(Cx::<Double>::from);
        if proved.len() < 5 {
            return Err("the icosahedral map needs degree 5; for a lower degree, add --map newton".into());
        }
        let pole = balance::pole(&original, balance::FIRST_TRY);
        let attempt = |moebius: bool| {
            let (reduction, parameter) =
                reduce::reduce(&if moebius { balance::transform(original, pole) } else { original });
            let mut dynamics = Self::from_parameter(parameter)?;
            let mut pairs = std::collections::BTreeSet::new();
            for attractor in &mut dynamics.attractors {
                let roots =
                    recover::recover::<_, 2>(&reduction, &std::array::from_fn(|k| attractor.roots[k % 2].into()));
                let roots = if moebius { balance::transform_back(roots, pole) } else { roots };
                let nearest = |x: Cx<Double>| {
                    (0..5).min_by(|&a, &b| {
                        let distance = |k: usize| (proved[k] - origin - Complex64::from(x)).norm();
                        distance(a).total_cmp(&distance(b))
                    })
                };
                let pair = [nearest(roots[0])?, nearest(roots[1])?];
                attractor.roots = pair.map(|k| proved[k]).into();
                pairs.extend((pair[0] != pair[1]).then_some(pair));
            }
            (pairs.len() == 20).then_some((dynamics, reduction.k.into(), moebius))
        };
        attempt(false).or_else(|| attempt(true)).ok_or_else(|| {
            "this quintic has no usable Brioschi form, as happens with multiple or crowded roots; try --map newton"
                .into()
        })
    }

    /// Newton's method, in a chart that holds the roots in its unit disc.
    pub fn newton(Equation { roots: all, .. }: &Equation) -> Result<Self, String> {
        if all.len() < 2 {
            return Err("Newton's basins need a degree from 2 to 5".into());
        }
        let origin = mean(all);
        let spread = all.iter().map(|root| (root - origin).norm()).fold(0.0, f64::max);
        let radius = if all.iter().all(|root| *root == all[0]) { 1.0 } else { spread };
        let places: Vec<_> = all.iter().map(|root| (root - origin) / radius).collect();
        let g = monic_with_roots(places.iter().copied());

        let mut attractors = Vec::new();
        let mut is_delicate = false;
        for (k, &place) in places.iter().enumerate().filter(|&(k, _)| !all[..k].contains(&all[k])) {
            let gaps =
                || places.iter().enumerate().filter(|&(other, _)| other != k).map(|(_, other)| (other - place).norm());
            is_delicate |= gaps().any(|gap| gap < 0.05);
            // Newton's method converges from a tenth of the way to the next root, at any degree up to five.
            let reach = gaps().filter(|&gap| gap > 0.0).fold(f64::INFINITY, f64::min) / 10.0;
            let trap = trap_at(point_at(place), attractors.len());
            attractors.push(Attractor {
                trap: Trap { tightness: trap.tightness.max(reach.powi(-2)), ..trap },
                place,
                roots: vec![all[k]],
            });
        }
        let frame = frame_around(places.into_iter(), 1.6);
        Ok(Self { g, is_newton: true, origin, radius, attractors, frame, is_delicate })
    }

    pub fn traps(&self) -> Vec<Trap> {
        self.attractors.iter().map(|attractor| attractor.trap).collect()
    }
}

//! The work that is done in lanes, on a block of sources.

use num_complex::Complex64;

use super::enclose::Enclosure;
use super::far_field::{FarField, anchor_of};
use super::masses::{MAX_IMAGES, MAX_MASSES, Masses, places_for};
use super::number::{Compensated, Number};
use super::output::Image;
use super::polynomial::coefficients;
use super::sample::Scene;
use crate::batch::block::for_lanes;
use crate::lanes::{BLOCK, Cx, Doubles, Isa, Lane, Mask, Plane, Planes, Vector, transpose, unrolled, vectorise};
use crate::proof::budget::Budget;

/// Enough to come within 1e-30 from a start that Newton's method can use at all.
const NEWTON_STEPS: usize = 6;

/// A block of sources, and the lens of each.
#[derive(Clone, Default)]
pub struct Scenes {
    pub rows: usize,
    sources: Plane<f64>,
    positions: [Plane<f64>; MAX_MASSES],
    /// Each mass as given, and in the imaginary part as merged.
    masses: [Plane<f64>; MAX_MASSES],
}

impl Scenes {
    #[inline(always)]
    pub fn set(&mut self, row: usize, source: Complex64, lens: &Masses) {
        self.sources.set(row, source);
        for k in 0..MAX_MASSES {
            self.positions[k].set(row, lens.positions[k]);
            self.masses[k].set(row, Complex64::new(lens.masses[k], lens.merged[k]));
        }
    }

    /// The position of the mass with the index `anchor`, and the scene of the first `count` masses about it.
    #[inline(always)]
    fn load<L: Vector<Element = f64>>(&self, count: usize, anchor: usize, like: L, first: usize) -> (Cx<L>, Scene<L>) {
        let origin = self.positions[anchor].load(like, first);
        let source = Compensated::exact_sum(self.sources.load(like, first), -origin);
        let mut positions = [Compensated::from_plain(origin.constant(0.0, 0.0)); MAX_MASSES];
        let mut masses = [like; MAX_MASSES];
        for k in 0..count {
            if k != anchor {
                positions[k] = Compensated::exact_sum(self.positions[k].load(like, first), -origin);
            }
            masses[k] = self.masses[k].load(like, first).re;
        }
        (origin, Scene { source, positions, masses, count })
    }
}

/// What a step has found for a block.
#[derive(Default)]
pub struct Found {
    /// Bit i is set if row i is proved.
    pub proved: u32,
    pub totals: [f64; BLOCK],
    images: [Plane<f64>; MAX_IMAGES],
    /// Zero for a point that is no image.
    magnifications: [[f64; BLOCK]; MAX_IMAGES],
}

impl Found {
    #[inline(always)]
    pub fn images(&self, row: usize, points: usize) -> impl Iterator<Item = Image> {
        let image =
            move |k: usize| Image { position: self.images[k].get(row), magnification: self.magnifications[k][row] };
        (0..points).map(image).filter(|image| image.magnification != 0.0)
    }

    #[inline(always)]
    fn store<L: Vector<Element = f64>, T: Number<L>, const N: usize>(
        &mut self,
        first: usize,
        origin: Cx<L>,
        points: &[T],
        enclosure: &Enclosure<L, N>,
    ) {
        for k in 0..points.len() {
            self.images[k].store(first, T::from_plain(origin).sum(points[k]).rounded());
        }
        self.store_verdict(first, enclosure.proved, &enclosure.magnifications[..points.len()]);
    }

    #[inline(always)]
    fn store_verdict<L: Vector<Element = f64>>(&mut self, first: usize, proved: L::Mask, magnifications: &[L]) {
        let mut total = magnifications[0].constant(0.0);
        for k in 0..magnifications.len() {
            magnifications[k].store(&mut self.magnifications[k][first..]);
            total = total + magnifications[k].abs();
        }
        total.store(&mut self.totals[first..]);
        self.proved |= proved.bits() << first;
    }
}

/// A point to start from: a mass's position, and the offset from there.
pub type Start = [Complex64; 2];

/// The settings for sources whose lenses have `count` masses, at `distinct` positions.
#[derive(Clone, Copy)]
pub struct Attempts {
    pub isa: Isa,
    pub budget: Budget,
    pub count: usize,
    pub distinct: usize,
}

impl Attempts {
    pub fn degree(self) -> usize {
        places_for(self.distinct)
    }

    /// Finds and judges the points from the masses alone. Gives the rows whose points have settled, proved or not, and
    /// leaves their offsets in `planes`.
    pub fn far_field(self, scenes: &Scenes, planes: &mut [Plane<f64>], found: &mut Found) -> u32 {
        found.proved = 0;
        match self.distinct {
            1 => self.far_field_of::<1, 2>(scenes, planes, found),
            2 => self.far_field_of::<2, 5>(scenes, planes, found),
            _ => self.far_field_of::<3, 10>(scenes, planes, found),
        }
    }

    fn far_field_of<const N: usize, const P: usize>(
        self,
        scenes: &Scenes,
        planes: &mut [Plane<f64>],
        found: &mut Found,
    ) -> u32 {
        let mut settled_rows = 0;
        for_lanes!(self.isa, scenes.rows, Doubles x 1, |like, first| {
            let (origin, scene) = scenes.load(N, 0, like, first);
            let mut anchors = [origin; N];
            let mut about_each = [scene; N];
            unrolled!(for k below N, at most N => {
                (anchors[k], about_each[k]) = scenes.load(N, k, like, first);
                unrolled!(for j below N, at most N => {
                    about_each[k].masses[j] = scenes.masses[j].load(like, first).im;
                });
            });
            // Masses that share a position were added up with rounding, so their points are only proposed here.
            let mut is_exact = like.everywhere();
            for k in N..self.count {
                is_exact = is_exact & !scenes.masses[k].load(like, first).re.above(0.0);
            }

            let mut field = FarField::<_, N, P>::new(about_each);
            let settled = field.settle(self.budget);
            if settled.any() {
                let (proved, magnifications) = field.judge(self.budget);
                found.store_verdict(first, proved & settled & is_exact, &magnifications);
                unrolled!(for i below P, at most P => {
                    found.images[i].store(first, anchors[anchor_of(i, N)] + field.offsets[i]);
                });
                planes.store(first, &field.offsets);
                settled_rows |= settled.bits() << first;
            }
        });
        settled_rows
    }

    /// Writes a whole block of polynomials, with the origin on the mass of that index.
    pub fn write_rows(self, scenes: &Scenes, origin: usize, planes: &mut [Plane<f64>], rows: &mut [Complex64]) {
        if self.distinct == 2 {
            for_lanes!(self.isa, scenes.rows, Doubles x 1, |like, first| {
                build(scenes, 2, origin, planes, like, first);
            });
            let parts = bytemuck::cast_slice_mut(rows);
            return vectorise!(self.isa, simd => transpose::to_rows::<_, 12>(simd, planes, parts));
        }
        for_lanes!(self.isa, scenes.rows, Doubles x 1, |like, first| {
            build(scenes, self.distinct, origin, planes, like, first);
        });
        for (row, terms) in (0..scenes.rows).zip(rows.chunks_exact_mut(self.degree() + 1)) {
            terms.iter_mut().zip(&*planes).for_each(|(term, plane)| *term = plane.get(row));
        }
    }

    /// Judges a whole block of `roots`, about the first mass, as they are.
    pub fn plain(self, scenes: &Scenes, roots: &[Complex64], planes: &mut [Plane<f64>], found: &mut Found) {
        macro_rules! judge {
            ($count:expr, $degree:expr, $most:expr) => {
                for_lanes!(self.isa, scenes.rows, Doubles x 1, |like, first| {
                    let (origin, scene) = scenes.load($count, 0, like, first);
                    let points = planes.load_some::<_, $most>($degree, like, first);
                    let enclosure = Enclosure::new(&scene, &points, $degree, self.budget);
                    found.store(first, origin, &points[..$degree], &enclosure);
                })
            };
        }
        found.proved = 0;
        if (self.count, self.distinct) == (2, 2) {
            vectorise!(self.isa, simd => transpose::to_planes::<_, 10, 2>(simd, bytemuck::cast_slice(roots), planes));
            return judge!(2, 5, 5);
        }
        for (row, roots) in (0..scenes.rows).zip(roots.chunks_exact(self.degree())) {
            roots.iter().zip(&mut *planes).for_each(|(&root, plane)| plane.set(row, root));
        }
        judge!(self.count, self.degree(), MAX_IMAGES)
    }

    /// Newton's method in twice the precision, until a row is proved.
    pub fn compensated(self, scenes: &Scenes, starts: &[Start], planes: &mut [Plane<f64>], found: &mut Found) {
        let (anchors, offsets) = planes.split_at_mut(MAX_IMAGES);
        let degree = self.degree();
        for row in 0..scenes.rows.next_multiple_of(self.isa.doubles()) {
            for (k, &[anchor, offset]) in starts[row.min(scenes.rows - 1) * degree..][..degree].iter().enumerate() {
                anchors[k].set(row, anchor);
                offsets[k].set(row, offset);
            }
        }
        found.proved = 0;
        for_lanes!(self.isa, scenes.rows, Doubles x 1, |like, first| {
            let (origin, scene) = scenes.load(self.count, 0, like, first);
            let mut points = [scene.source; MAX_IMAGES];
            for k in 0..degree {
                let anchor = Compensated::exact_sum(anchors[k].load(like, first), -origin);
                points[k] = anchor.sum(Compensated::from_plain(offsets[k].load(like, first)));
            }
            for steps in 0.. {
                let enclosure = Enclosure::new(&scene, &points, degree, self.budget);
                let moving = enclosure.is_paired & !enclosure.proved;
                if steps == NEWTON_STEPS || !moving.any() {
                    found.store(first, origin, &points[..degree], &enclosure);
                    break;
                }
                for k in 0..degree {
                    let moved = points[k].sum(Compensated::from_plain(enclosure.step(k, degree)));
                    points[k] = Compensated::either(moving, moved, points[k]);
                }
            }
        });
    }
}

/// Sets `planes` to the polynomials of one lane of rows, highest power first.
#[inline(always)]
fn build<L: Vector<Element = f64>>(
    scenes: &Scenes,
    count: usize,
    origin: usize,
    planes: &mut [Plane<f64>],
    like: L,
    first: usize,
) {
    let origin = scenes.positions[origin].load(like, first);
    let source = scenes.sources.load(like, first);
    let mut positions = [source; MAX_MASSES];
    let mut masses = [source; MAX_MASSES];
    let mut offsets = [source; MAX_MASSES];
    for k in 0..count {
        let position = scenes.positions[k].load(like, first);
        positions[k] = position - origin;
        offsets[k] = source - position;
        masses[k] = Cx::real(scenes.masses[k].load(like, first).im);
    }
    let terms = coefficients(&(source - origin), &positions, &masses[..count], &offsets);
    let degree = places_for(count);
    for k in 0..degree + 1 {
        planes[k].store(first, terms[degree - k]);
    }
}

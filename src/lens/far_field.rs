//! The images of a source that is clear of the caustics, with no polynomial: Lemma 7.6 of `docs/proof/lens.md`.
//!
//! There each mass acts nearly alone. It holds one image, and one point for each other mass, whose partner lies at that
//! mass. With the main image those are all N² + 1 solutions, so Newton's method knows each point's start and partner.
//!
//! The points crowd about their masses as the source recedes. So each is held as an offset from its mass, its *anchor*,
//! and sampled in the scene that has its origin there.

use super::bounds::{DISJOINT_MARGIN, SHIFT_ERROR};
use super::disc::{Disc, newton_step};
use super::number::Number;
use super::sample::{Sample, Scene};
use crate::lanes::{Cx, Lane, Mask, unrolled};
use crate::proof::budget::Budget;

/// Enough to settle from the largest first step.
const NEWTON_STEPS: usize = 6;
/// After a larger relative step Newton's method is unlikely to settle, and the polynomial is the quicker way.
const LARGEST_STEP: f64 = 0.5;
/// Likewise if another mass's shear is over this share of a mass's own. It spares such sources even the first step.
const LARGEST_SHEAR_RATIO: f64 = 0.3;
/// A step's square is about the error that it leaves, which must be below this share of the budget.
const SETTLED_SHARE: f64 = 0.01;

type PlainSample<L> = Sample<Cx<L>, L>;

/// The index of the mass from which point i is measured. Point N·j + k lies at mass j, and its partner at mass k.
/// The last point is the main image, which is measured from the heaviest mass.
pub const fn anchor_of(i: usize, masses: usize) -> usize {
    if i == masses * masses { masses - 1 } else { i / masses }
}

pub const fn partner_of(i: usize, masses: usize) -> usize {
    if i == masses * masses { i } else { i % masses * masses + i / masses }
}

/// `N` masses at different positions, from the lightest on, and their `P` = N² + 1 points.
pub struct FarField<L, const N: usize, const P: usize> {
    /// The scene about each mass.
    scenes: [Scene<L>; N],
    pub offsets: [Cx<L>; P],
}

impl<L: Lane, const N: usize, const P: usize> FarField<L, N, P> {
    /// Starts each point as if the other masses deflected all rays near its mass alike.
    #[inline(always)]
    pub fn new(scenes: [Scene<L>; N]) -> Self {
        // The source as each mass sees it through the others.
        let mut sources = [scenes[0].source.high; N];
        unrolled!(for j below N, at most N => {
            sources[j] = scenes[j].source.high;
            unrolled!(for k below N, at most N => {
                if k != j {
                    sources[j] = sources[j] - lone_deflection(scenes[j].masses[k], scenes[j].positions[k].high);
                }
            });
        });

        let mut offsets = [scenes[N - 1].source.high; P];
        unrolled!(for j below N, at most N => {
            offsets[N * j + j] = minor_image(scenes[j].masses[j], sources[j]);
            // A lone mass's two images add up to its source.
            offsets[N * N] = offsets[N * N] - offsets[N * j + j];
        });
        unrolled!(for (light, heavy) below N, at most N => {
            // The point at the heavier mass goes first, since its partner's offset is the smaller one to leave out.
            let to_light = scenes[heavy].positions[light].high;
            let at_heavy = lone_deflection(scenes[heavy].masses[heavy], to_light - sources[heavy]);
            offsets[N * heavy + light] = at_heavy;
            offsets[N * light + heavy] = lone_deflection(scenes[light].masses[light], at_heavy - to_light - sources[light]);
        });
        Self { scenes, offsets }
    }

    /// Whether each mass's own shear at its image outweighs that of each other mass, as the starts assume.
    #[inline(always)]
    fn is_promising(&self) -> L::Mask {
        let mut is_promising = self.offsets[0].re.everywhere();
        unrolled!(for (j, k) below N, at most N => {
            let masses = self.scenes[j].masses;
            let allowed = self.scenes[j].positions[k].high.norm_sqr().times(LARGEST_SHEAR_RATIO);
            is_promising = is_promising & (masses[k] * self.offsets[N * j + j].norm_sqr()).lt(masses[j] * allowed);
            is_promising = is_promising & (masses[j] * self.offsets[N * k + k].norm_sqr()).lt(masses[k] * allowed);
        });
        is_promising
    }

    /// Newton's method. Gives the rows whose points have settled.
    #[inline(always)]
    pub fn settle(&mut self, Budget(budget): Budget) -> L::Mask {
        let last_step = (SETTLED_SHARE * budget).sqrt();
        let mut moving = self.is_promising();
        let mut settled = moving & !moving;
        for _ in 0..NEWTON_STEPS {
            if !moving.any() {
                break;
            }
            let (samples, misses) = self.samples_and_misses();
            let mut size = samples[0].slope.constant(0.0);
            unrolled!(for i below P, at most P => {
                let partner = partner_of(i, N);
                let jacobian = samples[i].jacobian(samples[partner].shear);
                let step = newton_step([misses[i], misses[partner]], samples[partner].shear, jacobian);
                self.offsets[i] = Cx::select(moving, self.offsets[i] + step, self.offsets[i]);
                // A high magnification both slows the convergence and demands more of it.
                let weight = jacobian.recip().taxicab().plus(1.0);
                size = (step.taxicab() * samples[i].nearness).mul_add(weight, size);
            });
            settled = settled | (moving & size.below(last_step));
            moving = moving & !settled & size.below(LARGEST_STEP);
        }
        settled
    }

    /// The rows that the points prove, and each point's signed magnification, which is zero if it is no image.
    #[inline(always)]
    pub fn judge(&self, budget: Budget) -> (L::Mask, [L; P]) {
        let like = self.scenes[0].masses[0];
        let (samples, residuals) = self.samples_and_residuals();
        let mut proved = like.everywhere();
        unrolled!(for j below N, at most N => {
            proved = proved & self.scenes[j].is_in_range();
        });

        let mut padded_radii = [like; P];
        let mut magnifications = [like.constant(0.0); P];
        unrolled!(for i below P, at most P => {
            let partner = partner_of(i, N);
            let jacobian = samples[i].jacobian(samples[partner].shear);
            let disc = Disc::new(&samples[i], [residuals[i], residuals[partner]], samples[partner].slope, jacobian, budget);
            proved = proved & samples[i].is_in_range(self.offsets[i]) & disc.holds_a_solution;
            padded_radii[i] = disc.padded_radius;
            if partner == i {
                proved = proved & disc.is_accurate;
                magnifications[i] = disc.magnification;
            }
        });

        // No two discs may meet.
        unrolled!(for (i, j) below P, at most P => {
            let (other, error) = self.seen_from(anchor_of(i, N), j);
            let distance = (self.offsets[i] - other).modulus_below();
            proved = proved & error.mul_add(like.constant(DISJOINT_MARGIN), padded_radii[i] + padded_radii[j]).lt(distance);
        });
        (proved, magnifications)
    }

    /// Each point's sample, and its e of Lemma 7.3.
    #[inline(always)]
    pub fn samples_and_residuals(&self) -> ([PlainSample<L>; P], [L; P]) {
        let (samples, misses) = self.samples_and_misses();
        let mut residuals = [samples[0].map_error; P];
        unrolled!(for i below P, at most P => {
            let (_, partner_error) = self.seen_from(anchor_of(i, N), partner_of(i, N));
            residuals[i] = misses[i].taxicab() + samples[i].map_error + partner_error;
        });
        (samples, residuals)
    }

    /// Each point's sample, and φ there less its partner.
    #[inline(always)]
    fn samples_and_misses(&self) -> ([PlainSample<L>; P], [Cx<L>; P]) {
        let mut samples = [Sample::placeholder(&self.scenes[0], self.offsets[0]); P];
        let mut misses = self.offsets;
        unrolled!(for i below P, at most P => {
            let anchor = anchor_of(i, N);
            samples[i] = self.scenes[anchor].sample(self.offsets[i]);
            misses[i] = samples[i].mapped - self.seen_from(anchor, partner_of(i, N)).0;
        });
        (samples, misses)
    }

    /// The offset of point i from a mass, and a bound on its error.
    #[inline(always)]
    pub fn seen_from(&self, mass: usize, i: usize) -> (Cx<L>, L) {
        let anchor = anchor_of(i, N);
        if anchor == mass {
            return (self.offsets[i], self.offsets[i].re.constant(0.0));
        }
        let offset = self.offsets[i].offset_from(self.scenes[anchor].positions[mass]);
        (offset, offset.taxicab().times(SHIFT_ERROR))
    }
}

/// m / conj(offset)
#[inline(always)]
fn lone_deflection<L: Lane>(mass: L, offset: Cx<L>) -> Cx<L> {
    offset.scale(mass / offset.norm_sqr())
}

/// The image inside the Einstein ring of a lone mass at the origin.
#[inline(always)]
fn minor_image<L: Lane>(mass: L, source: Cx<L>) -> Cx<L> {
    let square = source.norm_sqr();
    let radical = (square * mass.mul_add(mass.constant(4.0), square)).sqrt();
    source.scale(mass.times(-2.0) / (square + radical))
}

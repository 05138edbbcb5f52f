//! The shader's input, laid out as `Job` in `shaders/cli/basins/orbit.wgsl`.

use std::mem::offset_of;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::dynamics::Dynamics;
use super::orbit::{MAX_STEPS, MAX_TERMS, MAX_TRAPS};
use super::view::Grid;
use crate::gpu::{Shader, wgsl};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Trap {
    centre: [f32; 3],
    tightness: f32,
    partner: u32,
    padding: [u32; 3],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Job {
    corner: [f32; 2],
    width: u32,
    samples: u32,
    centre: [f32; 2],
    spacing: f32,
    is_globe: u32,
    axes: [[f32; 4]; 3],
    is_newton: u32,
    degree: u32,
    trap_count: u32,
    padding: u32,
    g: [[f32; 2]; MAX_TERMS],
    traps: [Trap; MAX_TRAPS],
}

impl Job {
    /// For the page, which sets the view itself: the word at which each of the view's fields begins.
    pub const VIEW_FIELDS: [(&str, usize); 7] = [
        ("corner", offset_of!(Self, corner) / 4),
        ("width", offset_of!(Self, width) / 4),
        ("samples", offset_of!(Self, samples) / 4),
        ("centre", offset_of!(Self, centre) / 4),
        ("spacing", offset_of!(Self, spacing) / 4),
        ("isGlobe", offset_of!(Self, is_globe) / 4),
        ("axes", offset_of!(Self, axes) / 4),
    ];

    pub fn new(dynamics: &Dynamics, grid: &Grid, rows: Range<usize>) -> Self {
        let narrow = |value: f64| value as f32;
        let mut job = Self {
            corner: grid.offset(0, rows.start).map(narrow),
            width: grid.width as u32,
            samples: (grid.width * rows.len()) as u32,
            centre: grid.camera.centre.map(narrow),
            spacing: narrow(grid.camera.spacing),
            is_globe: grid.camera.is_globe.into(),
            axes: grid.camera.axes.map(|[x, y, z]| [x, y, z, 0.0].map(narrow)),
            is_newton: dynamics.is_newton.into(),
            degree: dynamics.g.len() as u32 - 1,
            trap_count: dynamics.attractors.len() as u32,
            ..Self::zeroed()
        };
        for (place, term) in job.g.iter_mut().zip(&dynamics.g) {
            *place = [term.re, term.im].map(narrow);
        }
        for (place, trap) in job.traps.iter_mut().zip(dynamics.traps()) {
            *place = Trap {
                centre: trap.centre.map(narrow),
                tightness: narrow(trap.tightness),
                partner: trap.partner as u32,
                ..*place
            };
        }
        job
    }
}

pub fn shader() -> Shader {
    let constants = [("MAX_STEPS", MAX_STEPS), ("MAX_TERMS", MAX_TERMS), ("MAX_TRAPS", MAX_TRAPS)];
    Shader::new(&constants, &[wgsl!("quintic/chart"), wgsl!("quintic/sphere"), wgsl!("cli/basins/orbit")])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shader_is_portable() {
        shader().assert_portable();
    }

    #[test]
    fn the_layout_is_the_shaders() {
        let module = naga::front::wgsl::parse_str(shader().source()).unwrap();
        macro_rules! check {
            ($name:ident: $($field:ident)*) => {
                let name = Some(stringify!($name));
                let (_, found) = module.types.iter().find(|(_, known)| known.name.as_deref() == name).unwrap();
                let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("not a struct") };

                let mut offsets = Vec::new();
                for member in members {
                    offsets.push((member.name.as_deref().unwrap(), member.offset as usize));
                }
                assert_eq!(offsets, [$((stringify!($field), offset_of!($name, $field))),*]);
                assert_eq!(*span as usize, size_of::<$name>());
            };
        }
        check!(Trap: centre tightness partner);
        check!(Job: corner width samples centre spacing is_globe axes is_newton degree trap_count g traps);
    }
}

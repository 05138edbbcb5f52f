//! What the engine asks of a way to propose roots. No route is trusted: the proof judges every proposal.

use super::block::Block;
use crate::lanes::{Isa, Plane};

/// Three steps from a block's `coefficients` to its `roots`. Only the middle one can leave the CPU.
pub trait Route: Sync {
    /// As the report gives it.
    fn name(&self) -> &'static str;

    /// Sets the kernel's input, and keeps in `memo` what [`Self::recover`] will need.
    fn reduce(&self, _: Isa, _: &mut Block) {}
    fn kernel(&self, isa: Isa, block: &mut Block);
    fn recover(&self, _: Isa, _: &mut Block) {}

    /// All three steps, on the CPU.
    fn propose(&self, isa: Isa, block: &mut Block) {
        self.reduce(isa, block);
        self.kernel(isa, block);
        self.recover(isa, block);
    }

    /// Proposes other roots, for rows whose first ones could not be proved, if the route has a way to.
    fn second_try(&self) -> Option<fn(&dyn Route, Isa, &mut Block)> {
        None
    }

    /// The kernel as a shader, if there is one.
    fn kernel_shader(&self) -> Option<KernelShader> {
        None
    }
}

/// A shader that maps a block's `parameter` to its `found`, as [`Route::kernel`] does.
#[derive(Clone, Copy)]
pub struct KernelShader {
    /// WGSL that defines the kernel.
    pub files: &'static [&'static str],
    /// WGSL that runs the kernel on a block, with the constants `BLOCK` and `ROOTS`.
    pub entry_point: &'static str,
    /// WGSL that defines `propose`, the whole route around the kernel.
    pub route_files: [&'static str; 3],
    /// How many values of `found` it sets.
    pub roots: usize,
    pub is_plausible: IsPlausible,
}

/// Whether one row of `found` looks like an answer to its `parameter`.
type IsPlausible = fn(parameter: &[Plane<f32>; 2], found: &[Plane<f32>], row: usize) -> bool;

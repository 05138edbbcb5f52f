//! The CPU twins of the shaders.
//!
//! An icosahedral kernel knows only the Brioschi parameter and works in single precision. Each file
//! mirrors the shader of the same name in `shaders/`, function for function.

pub mod agm;
pub mod iteration;
pub mod modulus;
#[cfg(test)]
mod tests;
pub mod theta;

use crate::lanes::Cx;

/// The Brioschi parameter K in two forms, since either is lost when derived from the other in f32.
#[derive(Clone, Copy)]
pub struct Parameter<L> {
    /// 1 - 1728K.
    pub z: Cx<L>,
    /// 1728K.
    pub d: Cx<L>,
}

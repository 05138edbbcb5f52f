//! Proposes a quintic's roots through the icosahedron: reduce, run a kernel, recover.
//!
//! A kernel knows only the Brioschi parameter and works in single precision. Its file mirrors the
//! shader of the same name in `shaders/quintic/`, function for function.

pub mod agm;
pub mod balance;
pub mod chart;
pub mod control;
pub mod iteration;
pub mod modulus;
pub mod parameter;
pub mod recover;
pub mod reduce;
pub mod route;
pub mod sphere;
#[cfg(test)]
mod tests;
pub mod theta;

//! The only module that knows wgpu: adapters, shaders, and buffers that carry bytes there and back.
//!
//! No failure of a device escapes as a panic. It is recorded in the [`Gpu`], every later call returns
//! [`Fault`], and the caller finishes on the CPU.

mod adapters;
mod clock;
mod device;
mod inject;
mod shaders;
mod slot;
mod wgsl_text;

pub use adapters::{AdapterChoice, list_adapters};
pub use device::{Fault, Gpu};
pub(crate) use shaders::wgsl;
pub use shaders::{Shader, WORKGROUP};
pub use slot::Slot;

//! Finds adapters and ranks them.

use std::panic::catch_unwind;

use super::inject::strike_on_opening;
use crate::batch::error::Error;
use crate::batch::report::{DeviceInfo, DeviceKind};

/// Which adapters will do. The best of them is taken.
#[derive(Clone, Debug, PartialEq)]
pub enum AdapterChoice {
    Any,
    Discrete,
    /// Those whose name contains this text, ignoring case.
    Named(String),
}

/// Drivers that emulate a GPU, which some backends do not mark as such.
const EMULATORS: [&str; 5] = ["llvmpipe", "softpipe", "swiftshader", "basic render", "software"];

pub fn describe(adapter: &wgpu::Adapter) -> DeviceInfo {
    let info = adapter.get_info();
    let lowercase = info.name.to_lowercase();
    let emulated = info.device_type == wgpu::DeviceType::Cpu || EMULATORS.iter().any(|name| lowercase.contains(name));
    let kind = if emulated { DeviceKind::Software } else { DeviceKind::Gpu };
    DeviceInfo { name: format!("{} via {}", info.name, info.backend), kind }
}

/// The adapters that can run compute shaders, best first. `WGPU_BACKEND` limits the backends.
fn ranked() -> Vec<wgpu::Adapter> {
    let settings = wgpu::InstanceDescriptor::new_without_display_handle_from_env;
    let enumerate = |backends: wgpu::Backends| {
        strike_on_opening();
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor { backends: backends & settings().backends, ..settings() });
        pollster::block_on(instance.enumerate_adapters(backends))
    };
    // Loading GL's drivers can panic, which must not cost the other backends.
    let groups = [wgpu::Backends::PRIMARY, wgpu::Backends::SECONDARY];
    let mut adapters: Vec<_> =
        groups.into_iter().flat_map(|backends| catch_unwind(|| enumerate(backends)).unwrap_or_default()).collect();
    adapters
        .retain(|adapter| adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS));
    adapters.sort_by_key(|adapter| {
        let info = adapter.get_info();
        let is_software = describe(adapter).kind == DeviceKind::Software;
        (is_software, info.backend == wgpu::Backend::Gl, info.device_type != wgpu::DeviceType::DiscreteGpu)
    });
    adapters
}

/// The graphics adapters that can run the solver, best first. [`Options::adapter`](crate::Options::adapter) takes any
/// part of a name. Asking loads the drivers, which takes tens of milliseconds.
#[must_use]
pub fn list_adapters() -> Vec<DeviceInfo> {
    ranked().iter().map(describe).collect()
}

pub fn choose(wanted: &AdapterChoice) -> Result<wgpu::Adapter, Error> {
    let adapters = ranked();
    let suits = |adapter: &&wgpu::Adapter| match wanted {
        AdapterChoice::Any => true,
        AdapterChoice::Discrete => {
            let info = adapter.get_info();
            info.device_type == wgpu::DeviceType::DiscreteGpu
                && info.backend != wgpu::Backend::Gl
                && describe(adapter).kind == DeviceKind::Gpu
        }
        AdapterChoice::Named(text) => describe(adapter).name.to_lowercase().contains(&text.to_lowercase()),
    };
    adapters.iter().find(suits).cloned().ok_or_else(|| {
        let names: Vec<_> = adapters.iter().map(|adapter| format!("'{}'", describe(adapter).name)).collect();
        Error::NoAdapter(match wanted {
            AdapterChoice::Named(text) if !names.is_empty() => {
                format!("no adapter's name contains '{text}'; there are {}", names.join(", "))
            }
            _ => "no GPU adapter was found; install a Vulkan, Metal, Direct3D 12 or OpenGL driver".into(),
        })
    })
}

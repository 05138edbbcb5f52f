//! `icosolve devices`.

use super::console;
use super::failure::{Failure, Status};
use crate::batch::options::Options;
use crate::batch::report::DeviceKind;
use crate::engine::plan::Plan;
use crate::gpu::list_adapters;

/// List the CPU and the graphics adapters, best adapter first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve devices
  WGPU_BACKEND=gl icosolve devices")]
pub struct Arguments {}

pub fn run() -> Result<Status, Failure> {
    let options = Options::default();
    let cpu = Plan::new(&options, 5).cpu();
    console::print(format_args!(
        "{:9} {}, {}\n",
        cpu.kind,
        cpu.name,
        console::counted(options.thread_count(), "thread")
    ))?;
    let adapters = list_adapters();
    for adapter in &adapters {
        console::print(format_args!("{:9} {}\n", adapter.kind, adapter.name))?;
    }
    if adapters.iter().all(|adapter| adapter.kind != DeviceKind::Gpu) {
        console::tell("No hardware GPU was found, so --device auto uses the CPU.");
    }
    Ok(Status::Complete)
}

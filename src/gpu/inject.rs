//! Makes a device fail on request, so that recovery can be tested through the real program.
//!
//! `ICOSOLVE_INJECT_FAULT=KIND[:N]` strikes once N dispatches have come back.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::batch::error::Error;

const VARIABLE: &str = "ICOSOLVE_INJECT_FAULT";

#[derive(Clone, Copy)]
enum Kind {
    Lost,
    Panic,
    Memory,
    Garbage,
    Zeros,
}

#[derive(Default)]
pub struct Injection {
    planned: Option<(Kind, usize)>,
    dispatches: AtomicUsize,
}

impl Injection {
    pub fn from_environment() -> Result<Self, Error> {
        let Some(setting) = std::env::var(VARIABLE).ok().filter(|setting| !setting.is_empty()) else {
            return Ok(Self::default());
        };
        let invalid = || {
            Error::InvalidOption(format!(
                "{VARIABLE} is '{setting}'; use lost, panic, memory, garbage or zeros, or unset it"
            ))
        };
        let (kind, after) = setting.split_once(':').unwrap_or((&setting, "0"));
        let kind = match kind {
            "lost" => Kind::Lost,
            "panic" => Kind::Panic,
            "memory" => Kind::Memory,
            "garbage" => Kind::Garbage,
            "zeros" => Kind::Zeros,
            _ => return Err(invalid()),
        };
        Ok(Self { planned: Some((kind, after.parse().map_err(|_| invalid())?)), ..Self::default() })
    }

    /// Called before each wait. Returns bytes to pass off as the device's output, if that is the fault.
    pub fn strike(
        &self,
        device: &wgpu::Device,
        fail: impl FnOnce(&wgpu::Error),
        output_bytes: usize,
    ) -> Option<Vec<u8>> {
        let (kind, _) = self.planned.filter(|&(_, after)| self.dispatches.fetch_add(1, Ordering::Relaxed) >= after)?;
        match kind {
            Kind::Lost => device.destroy(),
            Kind::Panic => std::panic::resume_unwind(Box::new("injected")),
            Kind::Memory => fail(&wgpu::Error::OutOfMemory { source: "injected".into() }),
            Kind::Garbage => {
                return Some((0..output_bytes as u64).map(|at| (at.wrapping_mul(at) % 251) as u8).collect());
            }
            Kind::Zeros => return Some(vec![0; output_bytes]),
        }
        None
    }
}

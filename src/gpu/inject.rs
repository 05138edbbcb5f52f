//! Makes a device fail on request, so that recovery can be tested through the real program.
//!
//! `ICOSOLVE_INJECT_FAULT=KIND[:N]` strikes once N dispatches have come back.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::batch::error::Error;
use crate::batch::parallel::lock;

const VARIABLE: &str = "ICOSOLVE_INJECT_FAULT";

#[derive(Clone, Copy)]
pub enum Kind {
    Lost,
    Panic,
    Memory,
    Garbage,
    Zeros,
    /// The buffer still holds what the dispatch before left in it.
    Stale,
    Flipped,
}

impl Kind {
    /// Fails a wait as a driver would, if that is the fault.
    pub fn spoil_wait(self) -> Option<wgpu::Error> {
        match self {
            Self::Panic => std::panic::resume_unwind(Box::new("injected")),
            Self::Memory => Some(wgpu::Error::OutOfMemory { source: "injected".into() }),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Injection {
    planned: Option<(Kind, usize)>,
    dispatches: AtomicUsize,
    earlier_output: Mutex<Vec<u8>>,
}

pub fn strike_on_opening() {
    if std::env::var(VARIABLE).is_ok_and(|setting| setting == "open") {
        std::panic::resume_unwind(Box::new("injected"));
    }
}

impl Injection {
    pub fn from_environment() -> Result<Self, Error> {
        let Some(setting) = std::env::var(VARIABLE).ok().filter(|setting| !setting.is_empty()) else {
            return Ok(Self::default());
        };
        let invalid = || {
            Error::InvalidOption(format!(
                "{VARIABLE} is '{setting}'; use lost, panic, memory, garbage, zeros, stale, flipped or open, or unset it"
            ))
        };
        let (kind, after) = setting.split_once(':').unwrap_or((&setting, "0"));
        let kind = match kind {
            "lost" => Kind::Lost,
            "panic" => Kind::Panic,
            "memory" => Kind::Memory,
            "garbage" => Kind::Garbage,
            "zeros" => Kind::Zeros,
            "stale" => Kind::Stale,
            "flipped" => Kind::Flipped,
            _ => return Err(invalid()),
        };
        Ok(Self { planned: Some((kind, after.parse().map_err(|_| invalid())?)), ..Self::default() })
    }

    /// Counts a dispatch that is about to be waited for, and returns the fault that is due to it.
    pub fn due(&self) -> Option<Kind> {
        let (kind, after) = self.planned?;
        (self.dispatches.fetch_add(1, Ordering::Relaxed) >= after).then_some(kind)
    }

    /// Bytes to pass off as the device's `output`, if that is the fault.
    pub fn spoil(&self, struck: Option<Kind>, output: &[u8]) -> Option<Vec<u8>> {
        let is_stale = matches!(self.planned, Some((Kind::Stale, _)));
        let mut earlier =
            if is_stale { std::mem::replace(&mut *lock(&self.earlier_output), output.to_vec()) } else { Vec::new() };
        Some(match struck? {
            Kind::Lost | Kind::Panic | Kind::Memory => return None,
            Kind::Garbage => (0..output.len() as u64).map(|at| (at.wrapping_mul(at) % 251) as u8).collect(),
            // One bit of the first value.
            Kind::Flipped => output.iter().enumerate().map(|(at, byte)| byte ^ u8::from(at == 2)).collect(),
            Kind::Zeros | Kind::Stale => {
                earlier.resize(output.len(), 0);
                earlier
            }
        })
    }
}

//! Makes a device fail on request, so that recovery can be tested through the real program.
//!
//! `ICOSOLVE_INJECT_FAULT=KIND[:N]` strikes once N dispatches have come back.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::batch::error::Error;
use crate::batch::parallel::lock;

const VARIABLE: &str = "ICOSOLVE_INJECT_FAULT";

#[derive(Clone, Copy)]
pub enum Kind {
    Lost,
    /// Every wait times out, at once, and closing the device never ends.
    Hang,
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
    has_hung: AtomicBool,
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
            let kinds = "lost, hang, panic, memory, garbage, zeros, stale, flipped or open";
            Error::InvalidOption(format!("{VARIABLE} is '{setting}'; use {kinds}, or unset it"))
        };
        let (kind, after) = setting.split_once(':').unwrap_or((&setting, "0"));
        let kind = match kind {
            "lost" => Kind::Lost,
            "hang" => Kind::Hang,
            "panic" => Kind::Panic,
            "memory" => Kind::Memory,
            "garbage" => Kind::Garbage,
            "zeros" => Kind::Zeros,
            "stale" => Kind::Stale,
            "flipped" => Kind::Flipped,
            _ => return Err(invalid()),
        };
        Ok(Self {
            planned: Some((kind, after.parse().map_err(|_| invalid())?)),
            dispatches: AtomicUsize::new(0),
            has_hung: AtomicBool::new(false),
            earlier_output: Mutex::default(),
        })
    }

    /// Counts a dispatch that is about to be waited for, and returns the fault that is due to it.
    pub fn due(&self) -> Option<Kind> {
        let (kind, after) = self.planned?;
        let is_due = self.dispatches.fetch_add(1, Ordering::Relaxed) >= after;
        if is_due && matches!(kind, Kind::Hang) {
            self.has_hung.store(true, Ordering::Relaxed);
        }
        is_due.then_some(kind)
    }

    pub fn has_hung(&self) -> bool {
        self.has_hung.load(Ordering::Relaxed)
    }

    /// Bytes to pass off as the device's `output`, if that is the fault.
    pub fn spoil(&self, struck: Option<Kind>, output: &[u8]) -> Option<Vec<u8>> {
        let is_stale = matches!(self.planned, Some((Kind::Stale, _)));
        let mut earlier =
            if is_stale { std::mem::replace(&mut *lock(&self.earlier_output), output.to_vec()) } else { Vec::new() };
        Some(match struck? {
            Kind::Lost | Kind::Hang | Kind::Panic | Kind::Memory => return None,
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

/// Blocks as wgpu does when it drops the queue of a device that has hung.
impl Drop for Injection {
    fn drop(&mut self) {
        while self.has_hung() {
            std::thread::park();
        }
    }
}

//! Time per stage, for the benchmark. It costs nothing while it is off.

use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub enum Stage {
    Reduce,
    Upload,
    /// On an adapter, the time that the host spent waiting for it.
    Kernel,
    ReadBack,
    Recover,
    Prove,
    Rescue,
}

impl Stage {
    /// In the order of the variants.
    pub const NAMES: [&str; 7] = ["reduce", "upload", "kernel", "read_back", "recover", "prove", "rescue"];
}

#[derive(Clone, Default)]
pub struct Stopwatch {
    latest: Option<Instant>,
    pub stages: [Duration; Stage::NAMES.len()],
    /// The kernel's time by the device's own clock, where it has one.
    pub on_device: Option<Duration>,
}

impl Stopwatch {
    pub fn running() -> Self {
        Self { latest: Some(Instant::now()), ..Self::default() }
    }

    pub fn is_running(&self) -> bool {
        self.latest.is_some()
    }

    pub fn start(&mut self) {
        self.latest = self.latest.map(|_| Instant::now());
    }

    pub fn add_device_time(&mut self, elapsed: Option<Duration>) {
        if let Some(elapsed) = elapsed {
            *self.on_device.get_or_insert_default() += elapsed;
        }
    }

    /// Books the time since the last call to `stage`.
    #[inline]
    pub fn lap(&mut self, stage: Stage) {
        if let Some(latest) = &mut self.latest {
            let now = Instant::now();
            self.stages[stage as usize] += now - std::mem::replace(latest, now);
        }
    }
}

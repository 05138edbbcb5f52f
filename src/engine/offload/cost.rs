//! Whether a discrete GPU would finish a batch sooner than the CPU. `docs/gpu.md` states the model.

use super::buffers::MAX_DEVICE_THREADS;

/// To load the drivers, open the device and compile a shader.
const OPENING_SECONDS: f64 = 0.5;
/// PCIe 3 with 16 lanes, each way.
const BYTES_PER_NANOSECOND: f64 = 12.0;

/// For a whole solve. The kernel alone never wins, since reducing its rows twice costs more than it saves.
///
/// `cores` are the machine's and not the user's threads, since a root's last digits can depend on the device.
pub fn gpu_wins(degree: usize, rows: u64, cores: usize) -> bool {
    let terms = (degree + 1) as f64;
    // Nanoseconds for each row.
    let cpu = 3.0 * (degree * degree) as f64 / cores as f64;
    let host = 3.5 * terms / cores.min(MAX_DEVICE_THREADS) as f64;
    let bus = 16.0 * terms / BYTES_PER_NANOSECOND;
    rows as f64 * (cpu - host.max(bus)) * 1e-9 > OPENING_SECONDS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gpu_wins_only_large_batches_and_only_against_few_cores() {
        assert!(gpu_wins(5, 100_000_000, 4) && gpu_wins(20, 100_000_000, 16));
        assert!(!gpu_wins(5, 1_000_000, 1) && !gpu_wins(5, u64::MAX, 16));
    }
}

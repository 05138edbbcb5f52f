//! Whether a discrete GPU would finish a batch sooner than the CPU. `docs/performance.md` states the model.

use crate::batch::options::Offload;

/// To load the drivers, open the device and compile a shader.
const OPENING_SECONDS: f64 = 0.5;
/// PCIe 3 with 16 lanes, each way.
const BYTES_PER_NANOSECOND: f64 = 12.0;

/// `cores` are the machine's and not the user's threads, since a root's last digits can depend on the device.
pub fn gpu_wins(offload: Offload, degree: usize, rows: u64, cores: usize) -> bool {
    let (terms, cpu) = ((degree + 1) as f64, 3.0 * (degree * degree) as f64);
    // Nanoseconds on one thread, and bytes in the fuller direction, for each row.
    let (host, bytes) = match offload {
        Offload::Kernel => (0.85 * cpu, 40.0),
        Offload::All => (5.5 * terms, 16.0 * terms),
    };
    let with_gpu = (host / cores.min(super::pool::MAX_THREADS) as f64).max(bytes / BYTES_PER_NANOSECOND);
    rows as f64 * (cpu / cores as f64 - with_gpu) * 1e-9 > OPENING_SECONDS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gpu_wins_only_large_batches_and_only_against_few_cores() {
        let wins = |offload, rows, cores| gpu_wins(offload, 5, rows, cores);
        assert!(wins(Offload::All, 100_000_000, 4) && wins(Offload::Kernel, 1_000_000_000, 4));
        assert!(!wins(Offload::All, 1_000_000, 1) && !wins(Offload::Kernel, 1 << 24, 4));
        assert!(!wins(Offload::All, u64::MAX, 16) && !wins(Offload::Kernel, u64::MAX, 16));
        assert!(gpu_wins(Offload::All, 20, 100_000_000, 16));
    }
}

//! The proof needs IEEE 754's default arithmetic, but a library built with fast-math flushes subnormal numbers
//! to zero for the whole process, and any library can change the rounding.

pub const CAN_SET_MODE: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// Runs `work` with subnormal numbers, rounding to nearest and no traps, then restores the thread's own mode.
pub fn with_default_mode<T>(work: impl FnOnce() -> T) -> T {
    /// Keeps the compiler from moving arithmetic across the change of mode.
    #[inline(never)]
    fn run<T>(work: impl FnOnce() -> T) -> T {
        std::hint::black_box(std::hint::black_box(work)())
    }
    let _restore = Some(register::read()).filter(|&mode| register::by_default(mode) != mode).map(|mode| {
        register::write(register::by_default(mode));
        Restore(mode)
    });
    run(work)
}

/// Whether work can do without [`with_default_mode`].
#[inline]
pub fn is_known_to_be_default() -> bool {
    let mode = register::read();
    CAN_SET_MODE && register::by_default(mode) == mode
}

struct Restore(u64);

impl Drop for Restore {
    fn drop(&mut self) {
        register::write(self.0);
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    /// The low six bits of MXCSR only record what has happened.
    pub fn by_default(mode: u64) -> u64 {
        0x1f80 | mode & 0x3f
    }

    #[inline]
    pub fn read() -> u64 {
        let mut mode = 0u32;
        // SAFETY: this only writes the four bytes of `mode`.
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack, preserves_flags)) };
        mode.into()
    }

    pub fn write(mode: u64) {
        // SAFETY: the mode is either the one that Rust assumes or the one that the caller came with.
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &(mode as u32), options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    pub fn by_default(_: u64) -> u64 {
        0
    }

    #[inline]
    pub fn read() -> u64 {
        let mode;
        // SAFETY: this only reads a register.
        unsafe { std::arch::asm!("mrs {}, fpcr", out(reg) mode, options(nostack, preserves_flags)) };
        mode
    }

    pub fn write(mode: u64) {
        // SAFETY: the mode is either the one that Rust assumes or the one that the caller came with.
        unsafe { std::arch::asm!("msr fpcr, {}", in(reg) mode, options(nostack)) };
    }
}

/// Elsewhere the mode cannot be set, and [`is_default_mode`] is the only guard.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub use std::convert::identity as by_default;

    pub fn read() -> u64 {
        0
    }

    pub fn write(_: u64) {}
}

/// Tries the arithmetic out.
pub fn is_default_mode() -> bool {
    let (least, one, ulp) = std::hint::black_box((f64::from_bits(1), 1.0, f64::EPSILON));
    (least + least).to_bits() == 2 && one + ulp / 4.0 == one && one + ulp * 0.75 > one
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::*;

    #[test]
    fn flushing_and_directed_rounding_are_set_aside_and_then_restored() {
        let modes = if cfg!(target_arch = "x86_64") { [0x9fc0, 0x5f80] } else { [1 << 24, 1 << 22] };
        for mode in modes {
            let _restore = Restore(register::read());
            register::write(mode);
            assert_eq!(
                [is_default_mode(), with_default_mode(is_default_mode), is_default_mode()],
                [false, true, false]
            );
        }
    }
}

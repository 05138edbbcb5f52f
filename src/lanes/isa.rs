//! The choice of instruction set at run time.

use std::sync::LazyLock;

use fearless_simd::Level;

/// The setting that caps the instruction set.
const SETTING: &str = "ICOSOLVE_ISA";
/// Its values, from the narrowest on.
const NAMES: [&str; 3] = ["sse2", "avx2", "avx512"];

/// The instruction set in use, or what is wrong with the setting. It is read once.
static CHOSEN: LazyLock<Result<Isa, String>> = LazyLock::new(|| {
    let value = std::env::var_os(SETTING).unwrap_or_default().to_string_lossy().into_owned();
    match NAMES.iter().position(|name| name.eq_ignore_ascii_case(value.trim())) {
        None if !value.is_empty() => {
            Err(format!("{SETTING} is {value:?}; set it to one of {}, or unset it", NAMES.join(", ")))
        }
        rank => Ok(Isa::widest_up_to(rank.unwrap_or(NAMES.len()))),
    }
});

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Isa(pub Level);

impl Isa {
    /// The widest that the processor has and the setting allows.
    #[inline]
    pub fn best() -> Self {
        CHOSEN.as_ref().map_or_else(|_| Self::widest_up_to(0), |&isa| isa)
    }

    /// The same, unless the setting is of no use.
    #[inline]
    pub fn chosen() -> Option<Self> {
        CHOSEN.as_ref().ok().copied()
    }

    /// Why the setting is of no use, if it is not.
    #[inline]
    pub fn setting_problem() -> Option<&'static str> {
        CHOSEN.as_ref().err().map(String::as_str)
    }

    /// Other processors than x86-64 have only one.
    fn widest_up_to(rank: usize) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(level) = match rank {
            0 => Level::new().as_sse2().map(Level::Sse2),
            1 => Level::new().as_avx2().map(Level::Avx2),
            _ => None,
        } {
            return Self(level);
        }
        let _ = rank;
        Self(Level::new())
    }

    /// As a report names the device.
    pub fn name(self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        return match (self.0.as_avx512(), self.0.as_avx2()) {
            (Some(_), _) => "CPU (AVX-512)",
            (_, Some(_)) => "CPU (AVX2+FMA)",
            _ => "CPU (SSE2)",
        };
        #[cfg(not(target_arch = "x86_64"))]
        return if cfg!(target_arch = "aarch64") { "CPU (NEON)" } else { "CPU (portable)" };
    }

    /// Whether [`Lane::mul_add`] rounds only once.
    #[inline(always)]
    pub(super) fn has_fma(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.0.as_avx2().is_some();
        #[cfg(not(target_arch = "x86_64"))]
        return cfg!(target_arch = "aarch64");
    }

    /// Whether it has 16 vector registers, and not 32.
    #[inline]
    pub fn has_few_registers(self) -> bool {
        cfg!(target_arch = "x86_64") && self.doubles() < 8
    }

    /// How many f64 a register holds.
    #[inline]
    pub fn doubles(self) -> usize {
        #[cfg(target_arch = "x86_64")]
        return self.0.as_avx512().map_or(self.0.as_avx2().map_or(2, |_| 4), |_| 8);
        #[cfg(not(target_arch = "x86_64"))]
        return 2;
    }

    /// Every instruction set that can run here.
    #[cfg(test)]
    pub fn all() -> Vec<Self> {
        let mut all: Vec<_> = (0..NAMES.len()).rev().map(Self::widest_up_to).collect();
        all.dedup_by_key(|isa| isa.name());
        all
    }
}

/// Compiles `$body` once per instruction set and runs the copy for `$isa`, with `$simd` as its token.
macro_rules! vectorise {
    ($isa:expr, $simd:ident => $body:expr) => {{
        let level = $isa.0;
        // The library's own dispatch would add an SSE4.2 copy, which gains nothing on floats.
        #[cfg(target_arch = "x86_64")]
        if let Some($simd) = level.as_avx512() {
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        } else if let Some($simd) = level.as_avx2() {
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        } else {
            let $simd = level.as_sse2().expect("x86-64 always has SSE2");
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(crate) use vectorise;

/// The same for one row, on which AVX-512 is slower than AVX2. Both fuse a multiply-add, so they give the same bits.
macro_rules! vectorise_narrow {
    ($isa:expr, $simd:ident => $body:expr) => {{
        let level = $isa.0;
        #[cfg(target_arch = "x86_64")]
        if let Some($simd) = level.as_avx2() {
            fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $body)
        } else {
            $crate::lanes::isa::out_of_line(move || {
                let $simd = level.as_sse2().expect("x86-64 always has SSE2");
                fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $body)
            })
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, $simd => $body)
    }};
}
pub(crate) use vectorise_narrow;

/// Keeps the copy for old processors out of its caller, which would pay for its frame on every call.
#[cfg(target_arch = "x86_64")]
#[cold]
#[inline(never)]
pub fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

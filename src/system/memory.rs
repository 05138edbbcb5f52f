//! Asks for memory before it is needed.

/// How many of `most` pieces of this size can be held at once. None of them is touched. It is worth asking,
/// since running out of memory in Rust ends the process.
pub fn room_for(most: usize, bytes: usize) -> usize {
    let reserve = |_| {
        let mut piece = Vec::<u8>::new();
        piece.try_reserve_exact(bytes).ok().map(|()| std::hint::black_box(piece))
    };
    (0..most).map_while(reserve).collect::<Vec<_>>().len()
}

/// Brings memory into the cache. The stages touch it in bursts too short for the processor's own prefetcher.
#[inline]
pub fn prefetch(memory: &[u8]) {
    #[cfg(target_arch = "x86_64")]
    for byte in memory.iter().step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: a prefetch may name any address, and every x86-64 processor has the instruction.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(byte).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = memory;
}

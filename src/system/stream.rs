//! Fills a large buffer without reading it into the cache first.

/// The part of a buffer that is still to be written.
pub struct Stream<'a>(&'a mut [u32]);

impl<'a> Stream<'a> {
    /// Gives `fill` a stream into `buffer`.
    #[inline(always)]
    pub fn fill<T>(buffer: &'a mut [u32], fill: impl FnOnce(&mut Self) -> T) -> T {
        fill(&mut Self(buffer))
    }

    #[inline(always)]
    pub fn write(&mut self, words: &[u32]) {
        let (place, rest) = std::mem::take(&mut self.0).split_at_mut(words.len());
        self.0 = rest;
        #[cfg(target_arch = "x86_64")]
        if let (Ok(places), Ok(words)) =
            (bytemuck::try_cast_slice_mut::<_, u128>(place), bytemuck::try_cast_slice::<_, [u32; 4]>(words))
        {
            for k in 0..words.len() {
                // SAFETY: the place is aligned and ours alone, and nothing touches it before `drop` has fenced.
                unsafe {
                    std::arch::x86_64::_mm_stream_si128(
                        (&raw mut places[k]).cast(),
                        std::mem::transmute::<[u32; 4], std::arch::x86_64::__m128i>(words[k]),
                    )
                };
            }
            return;
        }
        place.copy_from_slice(words);
    }
}

#[cfg(target_arch = "x86_64")]
impl Drop for Stream<'_> {
    fn drop(&mut self) {
        // SAFETY: x86-64 always has this instruction.
        unsafe { std::arch::x86_64::_mm_sfence() };
    }
}

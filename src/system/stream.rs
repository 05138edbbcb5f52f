//! Fills a large buffer without reading it into the cache first.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use wgpu_types::WriteOnly;

/// The words of a cache line.
pub const LINE: usize = 16;
type Line = [u32; LINE];

/// The part of a buffer that is still to be written. It is never read, so it may be memory that a driver has mapped.
pub struct Stream<'a>(WriteOnly<'a, [u8]>);

impl<'a> Stream<'a> {
    pub fn new(buffer: impl Into<WriteOnly<'a, [u8]>>) -> Self {
        Self(buffer.into())
    }

    pub fn bytes_left(&self) -> usize {
        self.0.len()
    }

    /// How many words are left before the next cache line begins.
    pub fn words_to_line(&mut self) -> usize {
        self.0.as_raw_element_ptr().addr().get().wrapping_neg() / size_of::<u32>() % LINE
    }

    #[inline(always)]
    fn take(&mut self, bytes: usize) -> WriteOnly<'a, [u8]> {
        let (place, rest) = std::mem::take(&mut self.0).split_at(bytes);
        self.0 = rest;
        place
    }

    #[inline(always)]
    pub fn write<T: bytemuck::Pod>(&mut self, values: &[T]) {
        self.take(size_of_val(values)).copy_from_slice(bytemuck::cast_slice(values));
    }

    /// Writes `lines`, and shows each to `visit` while it is in a register. They bypass the cache if the
    /// processor allows that and the stream is at the start of a cache line.
    #[inline(always)]
    pub fn write_lines<S: Simd>(&mut self, simd: S, lines: &[Line], mut visit: impl FnMut(u32x16<S>)) {
        #[cfg(target_arch = "x86_64")]
        if self.0.as_raw_element_ptr().addr().get().is_multiple_of(size_of::<Line>()) {
            use std::arch::x86_64::{
                __m128i, __m512i, _MM_HINT_NTA, _mm_prefetch, _mm_stream_si128, _mm512_stream_si512,
            };
            /// The lines of a page. Reading this far ahead hides the wait for memory.
            const PAGE: usize = 64;

            let start = self.take(size_of_val(lines)).as_raw_element_ptr().cast::<Line>();
            let _fence = Fence;
            for (k, line) in lines.iter().enumerate() {
                // SAFETY: the place is aligned, inside what `take` returned, and untouched until `_fence` drops.
                // A prefetch may name any address, and the level vouches for AVX-512.
                unsafe {
                    let source = lines.as_ptr().add(k);
                    let place = start.add(k).as_ptr();
                    _mm_prefetch::<_MM_HINT_NTA>(source.wrapping_add(PAGE).cast());
                    if k % PAGE == 0 {
                        // Translates the addresses of later pages meanwhile.
                        _mm_prefetch::<_MM_HINT_NTA>(source.wrapping_add(4 * PAGE).cast());
                        _mm_prefetch::<_MM_HINT_NTA>(place.wrapping_add(4 * PAGE).cast());
                    }
                    if simd.level().as_avx512().is_some() {
                        _mm512_stream_si512(place.cast(), std::mem::transmute::<Line, __m512i>(*line));
                    } else {
                        for (k, part) in bytemuck::cast::<_, [__m128i; 4]>(*line).into_iter().enumerate() {
                            _mm_stream_si128(place.cast::<__m128i>().add(k), part);
                        }
                    }
                }
                visit(u32x16::simd_from(simd, *line));
            }
            return;
        }
        for line in lines {
            self.write(line);
            visit(u32x16::simd_from(simd, *line));
        }
    }
}

/// Makes the stores that bypassed the cache visible, even after a panic.
#[cfg(target_arch = "x86_64")]
struct Fence;

#[cfg(target_arch = "x86_64")]
impl Drop for Fence {
    fn drop(&mut self) {
        // SAFETY: x86-64 always has this instruction.
        unsafe { std::arch::x86_64::_mm_sfence() };
    }
}

//! Binds a device's verdicts to their dispatch, their rows and their roots: the host's side of `shaders/engine/whole.wgsl`.
//!
//! Each row's seal is a sum over the words that went in and came out, each mixed with its place and the dispatch's
//! nonce. A dispatch is accepted whole or not at all, so the host only has to compare the totals.

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use crate::lanes::{Isa, vectorise};

pub const STRIDE: u32 = 0x9e37_79b9;
pub const MULTIPLIER: u32 = 0x85eb_ca6b;

/// Another at each call.
pub fn nonce() -> u32 {
    RandomState::new().hash_one(0) as u32
}

/// One to one in `word`, so a single wrong word always shows.
#[inline(always)]
pub fn mixed(word: u32, place: usize, key: u32) -> u32 {
    let product = (word ^ key.wrapping_add((place as u32).wrapping_mul(STRIDE))).wrapping_mul(MULTIPLIER);
    product ^ (product >> 15)
}

/// The sum of [`mixed`] over the words in `places`, each of whose cache lines it also shows to `visit`.
///
/// The host's share of a whole solve is bound by memory, so this asks for the words well before it needs them.
#[inline(always)]
pub fn total(isa: Isa, words: &[u32], places: Range<usize>, key: u32, mut visit: impl FnMut(&[u32])) -> u32 {
    const LINE: usize = 16;
    const AHEAD: usize = 1024;
    vectorise!(isa, simd => {
        let (lines, rest) = words[places.clone()].as_chunks::<LINE>();
        let keys = std::array::from_fn(|k| key.wrapping_add(((places.start + k) as u32).wrapping_mul(STRIDE)));
        let (mut keys, mut sums) = (u32x16::simd_from(simd, keys), u32x16::splat(simd, 0));
        for (line, first) in lines.iter().zip((places.start..).step_by(LINE)) {
            isa.prefetch(bytemuck::cast_slice(words.get(first + AHEAD..first + AHEAD + 1).unwrap_or_default()));
            let product = (u32x16::from_slice(simd, line) ^ keys) * MULTIPLIER;
            sums += product ^ (product >> 15);
            keys += STRIDE.wrapping_mul(LINE as u32);
            visit(line);
        }
        visit(rest);
        let rest = rest.iter().zip(places.end - rest.len()..).map(|(&word, place)| mixed(word, place, key));
        <[u32; LINE]>::from(sums).into_iter().chain(rest).fold(0, u32::wrapping_add)
    })
}

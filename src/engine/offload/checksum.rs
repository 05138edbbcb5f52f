//! Binds a device's verdicts to their dispatch, their rows and their roots: the host's side of
//! `shaders/engine/offload/full.wgsl`.
//!
//! Each row's checksum is a sum over the words that went in and came out, each mixed with its place and the dispatch's
//! nonce. A dispatch is accepted whole or not at all, so the host only has to compare the totals.

use std::hash::{BuildHasher, RandomState};

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use crate::lanes::{Isa, vectorise};
use crate::system::stream::{LINE, Stream};

const STRIDE: u32 = 0x9e37_79b9;
const MULTIPLIER: u32 = 0x85eb_ca6b;
const ROUNDS: usize = 3;
/// Gives the settings of a job a key of their own.
pub const JOB_SALT: u32 = 0x27d4_eb2f;

/// What the shader must know to make checksums.
pub const CONSTANTS: [(&str, usize); 4] = [
    ("STRIDE", STRIDE as usize),
    ("MULTIPLIER", MULTIPLIER as usize),
    ("MIXING_ROUNDS", ROUNDS),
    ("JOB_SALT", JOB_SALT as usize),
];

/// A random nonce.
pub fn nonce() -> u32 {
    RandomState::new().hash_one(0) as u32
}

/// One to one in `word`, so a single wrong word always shows. With fewer rounds, two wrong signs could cancel.
#[inline(always)]
pub fn mixed(word: u32, place: usize, key: u32) -> u32 {
    let keyed = word ^ key.wrapping_add((place as u32).wrapping_mul(STRIDE));
    let product = (0..ROUNDS).fold(keyed, |word, _| (word ^ (word >> 15)).wrapping_mul(MULTIPLIER));
    product ^ (product >> 15)
}

/// Copies `words` and returns the sum of [`mixed`] over them. The copy is bound by memory, so the sum is free.
pub fn copy(isa: Isa, words: &[u32], key: u32, to: &mut Stream) -> u32 {
    let (head, body) = words.split_at(to.words_to_line().min(words.len()));
    let (lines, tail) = body.as_chunks::<LINE>();
    to.write(head);
    let sums = vectorise!(isa, simd => {
        let keys = std::array::from_fn(|k| key.wrapping_add(((head.len() + k) as u32).wrapping_mul(STRIDE)));
        let mut keys = u32x16::simd_from(simd, keys);
        let mut sums = u32x16::splat(simd, 0);
        to.write_lines(simd, lines, #[inline(always)] |line| {
            let mut product = line ^ keys;
            for _ in 0..ROUNDS {
                product = (product ^ (product >> 15)) * MULTIPLIER;
            }
            sums += product ^ (product >> 15);
            keys += STRIDE.wrapping_mul(LINE as u32);
        });
        <[u32; LINE]>::from(sums)
    });
    to.write(tail);
    let ends = head.iter().zip(0..).chain(tail.iter().zip(words.len() - tail.len()..));
    ends.map(|(&word, place)| mixed(word, place, key)).chain(sums).fold(0, u32::wrapping_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_bit_wrong_in_two_words_does_not_cancel() {
        let words = [0x3ff0_0000, 0xbff0_0000];
        for (bit, key) in (0..32).flat_map(|bit| (0..10_000u32).map(move |turn| (bit, turn.wrapping_mul(0x2545_f491))))
        {
            let sum = |flip: u32| mixed(words[0] ^ flip, 1, key).wrapping_add(mixed(words[1] ^ flip, 3, key));
            assert_ne!(sum(0), sum(1 << bit), "bit {bit} with the key {key}");
        }
    }

    #[test]
    fn a_copy_is_whole_and_rightly_summed_at_every_length_and_alignment() {
        let words: Vec<_> = (1..=70u32).map(|k| k.wrapping_pow(9)).collect();
        for isa in Isa::all() {
            for (offset, count) in (0..64).flat_map(|offset| (0..=words.len()).map(move |count| (offset, count))) {
                let words = &words[..count];
                let mut buffer = [0xff; 400];
                let sum = copy(isa, words, 7, &mut Stream::new(&mut buffer[offset..]));
                let mut expected = [0xff; 400];
                expected[offset..][..4 * count].copy_from_slice(bytemuck::cast_slice(words));
                assert_eq!(buffer, expected, "{} words at {offset} with {}", count, isa.name());
                assert_eq!(sum, (0..count).map(|place| mixed(words[place], place, 7)).fold(0, u32::wrapping_add));
            }
        }
    }
}

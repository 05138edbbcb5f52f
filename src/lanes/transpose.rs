//! Turns a block of rows into planes and back, in registers.
//!
//! A perfect shuffle of n numbers moves index i to 2i mod (n - 1). So for as many rows as a register
//! has lanes, one shuffle per bit of that count transposes them, whatever their even length `K`.

use fearless_simd::prelude::*;

use super::planes::BLOCK;

/// Column k of `rows` goes to the plane `places[k]`.
#[inline(always)]
pub fn to_planes<S: Simd, const K: usize>(simd: S, rows: &[f64], planes: &mut [[f64; BLOCK]], places: [usize; K]) {
    let (lanes, rows) = (S::f64s::LEN, &rows[..K * BLOCK]);
    for group in 0..BLOCK / lanes {
        let mut registers = [S::f64s::splat(simd, 0.0); K];
        for k in 0..K {
            registers[k] = S::f64s::from_slice(simd, &rows[(group * K + k) * lanes..][..lanes]);
        }
        for _ in 0..lanes.ilog2() {
            let before = registers;
            for k in 0..K / 2 {
                (registers[2 * k], registers[2 * k + 1]) = before[k].interleave(before[K / 2 + k]);
            }
        }
        for k in 0..K {
            registers[k].store_slice(&mut planes[places[k]][group * lanes..][..lanes]);
        }
    }
}

#[inline(always)]
pub fn to_rows<S: Simd, const K: usize>(simd: S, planes: &[[f64; BLOCK]], rows: &mut [f64]) {
    let (lanes, rows) = (S::f64s::LEN, &mut rows[..K * BLOCK]);
    for group in 0..BLOCK / lanes {
        let mut registers = [S::f64s::splat(simd, 0.0); K];
        for k in 0..K {
            registers[k] = S::f64s::from_slice(simd, &planes[k][group * lanes..][..lanes]);
        }
        for _ in 0..lanes.ilog2() {
            let before = registers;
            for k in 0..K / 2 {
                (registers[k], registers[K / 2 + k]) = before[2 * k].deinterleave(before[2 * k + 1]);
            }
        }
        for k in 0..K {
            registers[k].store_slice(&mut rows[(group * K + k) * lanes..][..lanes]);
        }
    }
}

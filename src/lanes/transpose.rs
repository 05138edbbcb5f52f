//! Turns rows into columns and back, in registers.
//!
//! A perfect shuffle of n numbers moves index i to 2i mod (n - 1). So for as many rows as a register
//! has lanes, one shuffle per bit of that count transposes them, whatever their even length `K`.

use fearless_simd::prelude::*;

use super::planes::Plane;
use super::vector::BLOCK;

/// The `K` columns of the first rows, as many as a register has lanes.
#[inline(always)]
pub fn columns<S: Simd, const K: usize>(simd: S, rows: &[f64]) -> [S::f64s; K] {
    let lanes = S::f64s::LEN;
    let rows = &rows[..K * S::f64s::LEN];
    let mut registers = [S::f64s::splat(simd, 0.0); K];
    for k in 0..K {
        registers[k] = S::f64s::from_slice(simd, &rows[k * lanes..][..lanes]);
    }
    for _ in 0..lanes.ilog2() {
        let before = registers;
        for k in 0..K / 2 {
            (registers[2 * k], registers[2 * k + 1]) = before[k].interleave(before[K / 2 + k]);
        }
    }
    registers
}

/// A block of rows of `K` doubles, which are `PARTS` to a value. Real values get an imaginary part of zero.
#[inline(always)]
pub fn to_planes<S: Simd, const K: usize, const PARTS: usize>(simd: S, rows: &[f64], planes: &mut [Plane<f64>]) {
    let lanes = S::f64s::LEN;
    let rows = &rows[..K * BLOCK];
    let planes = &mut planes[..K / PARTS];
    for group in 0..BLOCK / lanes {
        let registers = columns::<S, K>(simd, &rows[group * K * lanes..]);
        for k in 0..K / PARTS {
            let im = if PARTS == 2 { registers[k * PARTS + 1] } else { S::f64s::splat(simd, 0.0) };
            registers[k * PARTS].store_slice(&mut planes[k].0[0][group * lanes..][..lanes]);
            im.store_slice(&mut planes[k].0[1][group * lanes..][..lanes]);
        }
    }
}

/// A block of rows of `K` doubles, two to a value.
#[inline(always)]
pub fn to_rows<S: Simd, const K: usize>(simd: S, planes: &[Plane<f64>], rows: &mut [f64]) {
    let lanes = S::f64s::LEN;
    let rows = &mut rows[..K * BLOCK];
    let planes = &planes[..K / 2];
    for group in 0..BLOCK / lanes {
        let mut registers = [S::f64s::splat(simd, 0.0); K];
        for k in 0..K {
            registers[k] = S::f64s::from_slice(simd, &planes[k / 2].0[k % 2][group * lanes..][..lanes]);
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

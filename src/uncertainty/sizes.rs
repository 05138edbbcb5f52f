//! Moduli and binomials with a wide exponent.

use crate::lanes::{Cx, Lane, Wide};

pub fn modulus(z: Cx<Wide>) -> Wide {
    z.norm_sqr().sqrt()
}

/// Those of `n`, each with at most 2n roundings.
pub fn binomials(n: usize) -> Vec<Wide> {
    let mut binomials = vec![Wide::from(1.0)];
    for k in 0..n {
        binomials.push(binomials[k].times((n - k) as f64 / (k + 1) as f64));
    }
    binomials
}

//! One thread of the CPU path, proof included, against the `aberth` crate on the same rows.
//!
//! `RUSTFLAGS="-C target-cpu=native" cargo bench --bench one_thread`. The flag is for the peer's sake.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use icosolve::{Complex64, Device, Options, Solver};
use rand::{Rng, SeedableRng};

const ROWS: usize = 20_000;

fn compare<T: icosolve::Coefficient, Roots>(
    criterion: &mut Criterion,
    family: &str,
    rows: &[[T; 6]],
    peer: impl Fn(&[T; 6]) -> Roots,
) {
    let solver = Solver::new(Options::default().device(Device::Cpu).threads(1)).unwrap();
    let mut roots = vec![[Complex64::ZERO; 5]; rows.len()];
    let ascending: Vec<[T; 6]> = rows.iter().map(|row| std::array::from_fn(|k| row[5 - k])).collect();

    let mut group = criterion.benchmark_group(family);
    group.throughput(Throughput::Elements(rows.len() as u64)).sample_size(20);
    group.bench_function("icosolve", |bencher| {
        bencher.iter(|| assert_eq!(solver.solve_into(rows, &mut roots).unwrap().invalid, 0));
    });
    group.bench_function("aberth crate", |bencher| {
        bencher.iter(|| {
            for row in &ascending {
                black_box(peer(row));
            }
        });
    });
}

fn gaussian_families(criterion: &mut Criterion) {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(0);
    let mut normal = || random.sample::<f64, _>(rand_distr::StandardNormal);
    let real: Vec<[f64; 6]> = (0..ROWS).map(|_| std::array::from_fn(|_| normal())).collect();
    let complex: Vec<_> = (0..ROWS).map(|_| std::array::from_fn(|_| Complex64::new(normal(), normal()))).collect();
    compare(criterion, "real", &real, |row| aberth::aberth(row, 100, 1e-14));
    compare(criterion, "complex", &complex, |row| aberth::aberth::<6, f64, _>(row, 100, 1e-14));
}

criterion_group!(benches, gaussian_families);
criterion_main!(benches);

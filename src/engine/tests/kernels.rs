//! The kernels alone: shader against twin, and both against the equation that they solve.

use num_complex::Complex64;

use crate::batch::options::{Method, Options, Order};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::engine::offload::buffers::{BufferPool, BufferSet};
use crate::engine::offload::kernel::{collect, shader, submit};
use crate::engine::offload::kernel_io::KernelIo;
use crate::engine::plan::Plan;
use crate::engine::setup::Engine;
use crate::engine::stopwatch::Stopwatch;
use crate::gpu::{AdapterChoice, Gpu, list_adapters};
use crate::lanes::{BLOCK, Isa, Plane};

fn icosahedral_plans() -> impl Iterator<Item = Plan> {
    let methods = Method::ALL.iter().filter(|&&method| method != Method::Aberth);
    methods.map(|&method| Plan::new(&Options::default().method(method), 5))
}

/// Z and d = 1728K, for |K| from 1e-25 to 1e25 and for |Z| from 1e-20 to 1, at all angles.
fn parameters() -> Vec<[Complex64; 2]> {
    let spiral = |step: i32, decades: f64| Complex64::from_polar(10f64.powf(decades), f64::from(step) * 2.4);
    let far = (0..3200).map(|step| spiral(step, f64::from(step) / 63.98 - 25.0) * 1728.0).map(|d| [1.0 - d, d]);
    let near = (0..1280).map(|step| spiral(step, f64::from(step) / 64.0 - 20.0)).map(|z| [z, 1.0 - z]);
    let real = (0..320).map(|step| Complex64::from(f64::from(step) / 40.0 - 4.01)).map(|z| [z, 1.0 - z]);
    far.chain(near).chain(real).collect()
}

fn blocks_io() -> Vec<KernelIo> {
    let io_of = |group: &[[Complex64; 2]]| {
        let mut io = KernelIo { rows: group.len(), ..KernelIo::default() };
        let mut planes = [Plane::<f64>::default(); 2];
        for (k, plane) in planes.iter_mut().enumerate() {
            group.iter().enumerate().for_each(|(row, values)| plane.set(row, values[k]));
            io.parameter[k].narrow_from(plane, group.len());
        }
        io
    };
    parameters().chunks(BLOCK).map(io_of).collect()
}

fn found(plan: &Plan, blocks_io: &[KernelIo]) -> Vec<Vec<Complex64>> {
    let rows = blocks_io.iter().flat_map(|io| (0..io.rows).map(|row| io.found.map(|plane| plane.get(row))));
    rows.map(|row| row[..plan.route().kernel_shader().unwrap().roots].to_vec()).collect()
}

fn twin(plan: &Plan) -> Vec<Vec<Complex64>> {
    let mut blocks_io = blocks_io();
    for io in &mut blocks_io {
        let mut block = io.to_block();
        plan.route().kernel(plan.isa, &mut block);
        io.found = block.found;
    }
    found(plan, &blocks_io)
}

#[track_caller]
fn assert_brioschi_roots(label: &str, found: &[Vec<Complex64>]) {
    for ([_, d], roots) in parameters().into_iter().zip(found) {
        let k = d / 1728.0;
        for y in roots {
            let terms = [y.powi(5), -10.0 * k * y.powi(3), 45.0 * k * k * y, -k * k];
            let residual = terms.iter().sum::<Complex64>().norm() / terms.iter().map(|term| term.norm()).sum::<f64>();
            assert!(residual < 1e-4, "{label}: K = {k:e} gives {y:e}, with a residual of {residual:e}");
        }
        // The roots must also be different ones.
        let size = roots.iter().map(|y| y.norm()).fold(0.0, f64::max);
        let is_spread = if roots.len() == 5 {
            roots.iter().sum::<Complex64>().norm() < 1e-3 * size
        } else {
            (roots[0] - roots[1]).norm() > 0.01 * size
        };
        assert!(is_spread, "{label}: K = {k:e} gives {roots:?}");
    }
}

#[test]
fn each_twin_solves_the_brioschi_quintic_on_each_instruction_set() {
    for plan in icosahedral_plans() {
        for isa in Isa::all() {
            assert_brioschi_roots(&format!("{} on {}", plan.route().name(), isa.name()), &twin(&Plan { isa, ..plan }));
        }
    }
}

#[test]
fn each_shader_is_portable() {
    icosahedral_plans().for_each(|plan| shader(plan.route().kernel_shader().unwrap()).assert_portable());
}

#[test]
fn each_shader_agrees_with_its_twin_on_every_adapter() {
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_some() {
        return;
    }
    let adapters = list_adapters();
    assert!(!adapters.is_empty(), "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS");
    for adapter in adapters {
        let pool = BufferPool::new(Gpu::open(&AdapterChoice::Named(adapter.name.clone())).unwrap(), 1);
        for plan in icosahedral_plans() {
            let mut buffers = BufferSet::default();
            let mut stopwatch = Stopwatch::default();
            buffers.blocks_io = blocks_io();
            let _ = submit(&pool, &mut buffers, &plan, &mut stopwatch)
                .and_then(|()| collect(&pool, &mut buffers, &plan, &mut stopwatch));
            assert_eq!(pool.gpu.fault(), None);

            let label = format!("{} on {}", plan.route().name(), adapter.name);
            let shader = found(&plan, &buffers.blocks_io);
            assert_brioschi_roots(&label, &shader);
            for (shader, twin) in shader.iter().zip(twin(&plan)) {
                let is_matched = |y: &Complex64| twin.iter().any(|other| (y - other).norm() < 1e-4 * y.norm());
                assert!(shader.iter().all(is_matched), "{label}: {shader:?} against {twin:?}");
            }
        }
    }
}

#[test]
fn every_instruction_set_proves_ill_conditioned_roots() {
    // (x - 100)(x - 101)...(x - 104) needs compensated evaluation, and so an exact fused multiply-add.
    let rows = [[1.0, -510.0, 104_035.0, -10_610_550.0, 541_060_024.0, -11_035_502_400.0]];
    for isa in Isa::all() {
        let engine = Engine { plan: Plan { isa, ..Plan::new(&Options::default(), 5) }, pool: None };
        let mut roots = [NO_ROOT; 5];
        assert_eq!(
            engine.solve(Rows::new(&rows[0], 5, Order::Descending), &mut roots),
            [crate::batch::report::Outcome::Direct]
        );
        assert!(roots.iter().zip(100..).all(|(root, exact)| (root - f64::from(exact)).norm() < 1e-10), "{roots:?}");
    }
}

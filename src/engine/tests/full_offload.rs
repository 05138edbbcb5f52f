//! The proof on the device: its integers against big ones, its verdicts on wrong points, and devices that lie.

use std::sync::Arc;

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::strategy::ValueTree;

use crate::batch::options::{Method, Offload, Options, Order};
use crate::batch::report::{Report, Rescue};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::engine::offload::buffers::BufferPool;
use crate::engine::offload::full::{PROOF, budget_log, shader};
use crate::engine::offload::spot_check::WRONG;
use crate::engine::plan::Plan;
use crate::engine::worker::Engine;
use crate::exact::dyadic::Dyadic;
use crate::gpu::{Gpu, Shader, Slot, WORKGROUP, Wanted, list_adapters};
use crate::proof::budget::Budget;
use crate::system::stream::Stream;

/// Each a device of its own, since these tests break them.
fn every_adapter() -> Vec<Arc<Gpu>> {
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_some() {
        return Vec::new();
    }
    let adapters = list_adapters();
    assert!(!adapters.is_empty(), "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS");
    adapters.into_iter().map(|adapter| Gpu::open_unshared(&Wanted::Named(adapter.name)).unwrap()).collect()
}

/// The proof's files, with `body` as an entry point for the case `row`.
fn harness(degree: usize, body: &str) -> Shader {
    let entry = format!(
        "@group(0) @binding(0) var<storage, read> given: array<Bits>;
        @group(0) @binding(1) var<storage, read_write> found: array<Limb>;
        @compute @workgroup_size(WORKGROUP) fn main(@builtin(global_invocation_id) id: vec3<u32>) {{ let row = id.x; degree = min(DEGREE, arrayLength(&given)); {body} }}"
    );
    Shader::new(&[("DEGREE", degree)], &[&PROOF[..], &[&entry]].concat())
}

/// `size` pairs of integers for each case.
fn run(gpu: &Gpu, shader: &Shader, cases: &[Vec<Complex64>], size: usize) -> Vec<Vec<[i32; 2]>> {
    let padded = cases.len().next_multiple_of(WORKGROUP);
    let input: Vec<_> = cases.iter().cycle().take(padded).flatten().copied().collect();
    let (mut slot, mut found) = (Slot::new(gpu, shader, 16 * input.len(), 8 * size * padded).unwrap(), Vec::new());
    slot.submit(gpu, |upload| upload.write(&input), padded / WORKGROUP, 8 * size * padded, false).unwrap();
    slot.collect(gpu, |bytes| found = bytemuck::pod_collect_to_vec(bytes)).unwrap();
    found.chunks(size).take(cases.len()).map(<[_]>::to_vec).collect()
}

fn exact(z: Complex64) -> Dyadic {
    Dyadic::exactly(z.into())
}

fn from_limbs(limbs: &[[i32; 2]]) -> Dyadic {
    (0..).zip(limbs).map(|(k, &[re, im])| Dyadic { re: re.into(), im: im.into(), exponent: -13 * k }).sum()
}

/// The larger part, in last places of a fixed-point number.
fn last_places(z: &Dyadic) -> f64 {
    z.to_wide().modulus_below().to_f64() * 2f64.powi(65)
}

fn log(z: &Dyadic) -> f64 {
    z.to_wide().norm_sqr().to_f64().log2() * 128.0
}

#[test]
fn the_integer_arithmetic_agrees_with_big_integers() {
    let body = "let a = fixed(given[3u * row], 0); let x = fixed(given[3u * row + 1u], 0); let c = fixed(given[3u * row + 2u], 0);
        var all = array(a, x, c, times_plus(carried(a), x, c), minus(x, c));
        for (var k = 0u; k < 30u; k++) { found[33u * row + k] = all[k / 6u][k % 6u]; }
        let bits = vec4<i32>(to_bits(all[4], 0));
        found[33u * row + 30u] = bits.xy; found[33u * row + 31u] = bits.zw;
        found[33u * row + 32u] = Limb(log_below(rough(all[4], 0)), log_above(rough(all[4], 0)));";
    let mut runner = prop::test_runner::TestRunner::deterministic();
    let part = |most: f64| {
        let scaled = (-most..most, 0..80).prop_map(|(size, shift)| size * 0.5f64.powi(shift));
        prop_oneof![3 => -most..most, 2 => scaled, 1 => prop::sample::select(vec![0.0, -0.0, 5e-324, -1.0, most.next_down(), -most.next_down()])]
    };
    let number = |most| (part(most), part(most)).prop_map(|(re, im)| Complex64::new(re, im));
    let case = (number(1024.0), number(2.0), number(2.0), 0..120).prop_map(|(a, x, c, shift)| {
        // Half of the differences cancel.
        vec![a, x, if shift < 60 { x + c * 0.5f64.powi(shift) } else { c }]
    });
    let cases: Vec<_> = (0..5000).map(|_| case.new_tree(&mut runner).unwrap().current()).collect();
    for gpu in every_adapter() {
        for (case, found) in cases.iter().zip(run(&gpu, &harness(1, body), &cases, 33)) {
            let [a, x, c, sum, difference] = std::array::from_fn(|k| from_limbs(&found[6 * k..][..6]));
            assert!(
                [&a, &x, &c].iter().zip(case).all(|(cut, &given)| last_places(&(*cut - &exact(given))) <= 1.0),
                "{case:?}"
            );
            assert!(
                last_places(&(&sum - &(&(&a * &x) + &c))) < 9.1 && (&difference - &(&x - &c)).is_zero(),
                "{case:?}"
            );
            let packed: Complex64 = bytemuck::pod_read_unaligned(bytemuck::cast_slice(&found[30..32]));
            assert!(
                last_places(&(&difference - &exact(packed))) <= 32.0 + last_places(&difference) * f64::EPSILON,
                "{case:?}"
            );
            let [below, above] = found[32].map(f64::from);
            assert!((below <= log(&difference) || below < -1e7) && log(&difference) <= above, "{case:?}");
            assert!(above - below < 16.0 || last_places(&difference) < 1e4, "{case:?}");
        }
    }
}

/// Monic, and exact as long as the roots have few bits.
fn from_roots(roots: &[Complex64]) -> Vec<Complex64> {
    roots.iter().fold(vec![Complex64::ONE], |row, root| {
        row.iter()
            .chain([&Complex64::ZERO])
            .zip([&Complex64::ZERO].into_iter().chain(&row))
            .map(|(a, b)| a - b * root)
            .collect()
    })
}

#[test]
fn wrong_points_get_no_verdict_however_bad_the_floating_point_is() {
    let five = [(-3.0, 0.0), (0.0, 0.125), (0.5, 0.0), (2.0, -1.0), (96.0, 0.0)].map(|(re, im)| Complex64::new(re, im));
    let twenty: Vec<_> =
        (0..20).map(|k| Complex64::new(f64::from(k / 4) * 0.5 + 0.5, 0.5) * Complex64::I.powi(k)).collect();
    let degrade = |source: &str| {
        source
            .replace("return a.x * b + a.y * times_i(b);", "return 0.7 * a.x * b;")
            .replace("(1.0 / dot(b, b))", "1e-9")
    };
    for (gpu, roots, tolerance) in
        every_adapter().iter().flat_map(|gpu| [(gpu, &five[..], 1e-14), (gpu, &five, 1e-3), (gpu, &twenty, 1e-12)])
    {
        let (row, degree) = (from_roots(roots), roots.len());
        let moved = |at: usize, point: Complex64| [&row, &roots[..at], &[point], &roots[at + 1..]].concat();
        let nudged = |share: f64| {
            (0..5 * degree).map(move |turn| {
                moved(
                    turn % degree,
                    roots[turn % degree] * (1.0 + Complex64::from_polar(share * tolerance, turn as f64)),
                )
            })
        };
        let right: Vec<_> = nudged(0.0).chain(nudged(0.2)).collect();
        let mut wrong: Vec<_> = nudged(1.03).collect();
        let strays = [f64::NAN, f64::INFINITY, 0.0, 1e300, 5e-324]
            .into_iter()
            .flat_map(|part| [Complex64::new(part, 0.0), Complex64::new(roots[0].re, part + 1e-320)]);
        wrong.extend(strays.chain([roots[0], roots[0] * (1.0 + 1e-15)]).map(|point| moved(1, point)));
        wrong.extend([f64::NAN, f64::INFINITY, 0.0].map(|lead| [&[lead.into()], &row[1..], roots].concat()));

        let body = format!(
            "for (var k = 0u; k <= DEGREE; k++) {{ terms[k] = given[row * (2u * DEGREE + 1u) + k]; }}
            for (var k = 0u; k < DEGREE; k++) {{ points[k] = given[row * (2u * DEGREE + 1u) + DEGREE + 1u + k]; }}
            found[row] = Limb(i32(sweep({})));",
            budget_log(Budget::for_tolerance(tolerance))
        );
        for shader in [harness(degree, &body), harness(degree, &body).edited(degrade)] {
            let verdicts = run(gpu, &shader, &[&right[..], &wrong].concat(), 1);
            let proved: Vec<_> = (0..verdicts.len()).filter(|&case| verdicts[case][0][0] == 1).collect();
            assert_eq!(proved, Vec::from_iter(0..right.len()), "degree {degree} at {tolerance} on {}", gpu.info());
        }
    }
}

#[test]
fn the_whole_solve_is_portable() {
    for (&method, degree) in
        Method::ALL.iter().map(|method| (method, 5)).chain([(&Method::Aberth, 1), (&Method::Aberth, 20)])
    {
        shader(&Plan::new(&Options::default().method(method), degree)).assert_portable();
    }
}

/// Solves 2,000 quintics with planted roots through a shader that has been tampered with, and checks those roots.
fn solve_with(gpu: Arc<Gpu>, method: Method, offload: Offload, tamper: Option<fn(&str) -> String>) -> Report {
    let root = |row: i32, k: i32| {
        Complex64::new(f64::from(7 * k - 15 + row % 5), f64::from((row * (k + 3) + k * k * row / 31) % 29) - 14.5)
    };
    let planted: Vec<_> = (0..2000).map(|row| [0, 1, 2, 3, 4].map(|k| root(row, k))).collect();
    let terms: Vec<_> = planted.iter().flat_map(|roots| from_roots(roots)).collect();
    let mut pool = BufferPool::new(gpu, 1);
    // Two dispatches of 1,000 rows.
    (pool.tamper, pool.dispatch_bytes) = (tamper, 1000 * 192);
    let engine =
        Engine { plan: Plan::new(&Options::default().method(method).offload(offload), 5), pool: Some(Arc::new(pool)) };
    let (mut roots, mut report) = (vec![NO_ROOT; 5 * planted.len()], engine.report());
    report.count(0, engine.worker().solve(Rows::new(&terms, 5, Order::Descending), &mut roots));
    assert!(roots.iter().zip(planted.as_flattened()).all(|(found, root)| (found - root).norm() <= 1e-12 * root.norm()));
    Report { device_fault: engine.device_fault(), ..report }
}

#[test]
fn a_dead_kernel_shows_in_the_report_in_both_modes() {
    let kill: fn(&str) -> String = |source| {
        source.replace("fn brioschi_roots(z: Complex, d: Complex)", "fn unused(z: Complex, d: Complex)")
            + "fn brioschi_roots(z: Complex, d: Complex) -> array<Complex, ROOTS> { var found = unused(z, d); found[1] *= 1.5; return found; }"
    };
    for method in [Method::Iteration, Method::Theta, Method::Agm] {
        let Some(gpu) = every_adapter().into_iter().next() else { return };
        let alive = solve_with(gpu.clone(), method, Offload::All, None);
        assert!(alive.direct > 1950 && alive.proved_on_device > 1990, "{alive:?}");
        let dead = solve_with(gpu.clone(), method, Offload::All, Some(kill));
        assert!(dead.direct < 20 && dead.rescues[Rescue::Aberth as usize] > 1950, "{dead:?}");
        assert!(solve_with(gpu, method, Offload::Kernel, Some(kill)).device_fault.is_some());
    }
}

#[test]
fn a_device_that_vouches_for_wrong_roots_is_caught_by_the_sample() {
    let lie: fn(&str) -> String =
        |source| source.replace("let root = points[i];", "let root = points[i] ^ Bits(0u, 0u, 0x10000u, 0u);");
    for gpu in every_adapter() {
        let report = solve_with(gpu, Method::Aberth, Offload::All, Some(lie));
        assert!(report.device_fault.is_some() && report.proved_on_device == 0, "{report:?}");
    }
}

#[test]
fn a_misread_setting_a_skipped_row_or_a_stray_verdict_spoils_the_dispatch() {
    fn unproved(source: &str) -> String {
        source.replace("let verdict = solve_row();", "let verdict = select(solve_row(), UNPROVED, row == 999u);")
    }
    let tampers: [fn(&str) -> String; 6] = [
        |source| source.replace("job.budget", "(job.budget + 1)"),
        |source| source.replace("if id.x < job.rows {", "if id.x < job.rows && id.x != 77u {"),
        |source| source.replace("mixed(0u, group, job.nonce)", "mixed(0u, min(group, 14u), job.nonce)"),
        // The verdict is lost, given to the row before, and given to a row that does not exist.
        |source| unproved(source).replace("verdict << (row", "(verdict & 1u) << (row"),
        |source| unproved(source).replace("(row % 16u * 2u)", "((row - verdict / 2u) % 16u * 2u)"),
        |source| unproved(source).replace("[row % WORKGROUP / 16u]", "[row % WORKGROUP / 16u + verdict / 2u]"),
    ];
    let Some(gpu) = every_adapter().into_iter().next() else { return };
    let honest = solve_with(gpu, Method::Aberth, Offload::All, Some(unproved));
    assert_eq!((honest.device_fault, honest.proved_on_device, honest.rescues[Rescue::Host as usize]), (None, 1998, 2));
    for tamper in tampers {
        let report = solve_with(every_adapter().swap_remove(0), Method::Aberth, Offload::All, Some(tamper));
        assert_eq!((report.device_fault.as_deref(), report.proved_on_device), (Some(WRONG), 0));
    }
}

#[test]
fn a_device_lost_while_another_thread_writes_or_reads_a_buffer_is_reported_as_lost() {
    for while_reading in [false, true] {
        for gpu in every_adapter() {
            let mut slot = Slot::new(&gpu, &harness(1, "found[row] = Limb();"), 16, 8 * WORKGROUP).unwrap();
            std::thread::scope(|scope| {
                let lose = || {
                    let (destroyed, done) = std::sync::mpsc::channel();
                    let gpu = &gpu;
                    scope.spawn(move || {
                        gpu.destroy();
                        destroyed.send(())
                    });
                    // Keeps the view for long enough to let the other thread get in, if it can.
                    assert!(done.recv_timeout(std::time::Duration::from_millis(200)).is_err());
                };
                let fill = |upload: &mut Stream| {
                    upload.write(&[NO_ROOT]);
                    (!while_reading).then(lose);
                };
                slot.submit(&gpu, fill, 1, 8 * WORKGROUP, false).unwrap();
                let _ = slot.collect(&gpu, |_| _ = while_reading.then(lose));
            });
            assert!(slot.submit(&gpu, |_| (), 1, 8 * WORKGROUP, false).is_err());
            assert_eq!(gpu.fault().as_deref(), Some("it was lost"));
        }
    }
}

//! The proof on the device: its integers against big ones, its verdicts on wrong points, and devices that lie.

use std::sync::Arc;

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::strategy::ValueTree;

use crate::batch::options::{Method, Offload, Options, Order};
use crate::batch::report::{Report, Rescue};
use crate::batch::rows::{NO_ROOT, Rows};
use crate::engine::offload::assemble::{OCTAVE, Precision, budget_log, solver_shader};
use crate::engine::offload::buffers::BufferPool;
use crate::engine::offload::full::shader;
use crate::engine::offload::spot_check::WRONG;
use crate::engine::plan::Plan;
use crate::engine::setup::Engine;
use crate::exact::dyadic::Dyadic;
use crate::gpu::{AdapterChoice, Gpu, Shader, Slot, WORKGROUP, list_adapters};
use crate::lanes::Lane;
use crate::proof::budget::Budget;
use crate::system::stream::Stream;

/// Each a device of its own, since these tests break them.
pub fn every_adapter() -> Vec<Arc<Gpu>> {
    if std::env::var_os("ICOSOLVE_SKIP_GPU_TESTS").is_some() {
        return Vec::new();
    }
    let adapters = list_adapters();
    assert!(!adapters.is_empty(), "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS");
    adapters.into_iter().map(|adapter| Gpu::open_unshared(&AdapterChoice::Named(adapter.name)).unwrap()).collect()
}

/// The proof's files, with `body` as an entry point for the case `row`.
pub fn harness(degree: usize, body: &str) -> Shader {
    let entry = format!(
        "@group(0) @binding(0) var<storage, read> given: array<Bits>;
        @group(0) @binding(1) var<storage, read_write> seen: array<Limb>;
        const degree = DEGREE;
        @compute @workgroup_size(WORKGROUP)
        fn main(@builtin(global_invocation_id) id: vec3<u32>) {{ let row = id.x;\n{body}\n}}"
    );
    solver_shader(degree, Precision::Double, None, &[], &[&entry])
}

/// `size` pairs of integers for each case.
pub fn run(gpu: &Gpu, shader: &Shader, cases: &[Vec<Complex64>], size: usize) -> Vec<Vec<[i32; 2]>> {
    let padded = cases.len().next_multiple_of(WORKGROUP);
    let input: Vec<_> = cases.iter().cycle().take(padded).flatten().copied().collect();
    let mut slot = Slot::new(gpu, shader, 16 * input.len(), 8 * size * padded).unwrap();
    let mut found = Vec::new();
    slot.submit(gpu, |upload| upload.write(&input), padded / WORKGROUP, 8 * size * padded, false).unwrap();
    slot.collect(gpu, |bytes| found = bytemuck::pod_collect_to_vec(bytes)).unwrap();
    found.chunks(size).take(cases.len()).map(<[_]>::to_vec).collect()
}

pub fn exact(z: Complex64) -> Dyadic {
    Dyadic::exactly(z.into())
}

pub fn log(z: &Dyadic) -> f64 {
    let size = z.to_wide().norm_sqr();
    let whole = size.exponent();
    if z.is_zero() {
        f64::MIN
    } else {
        ((size * (-whole).power_of_two()).to_f64().log2() + whole.to_f64()) * OCTAVE / 2.0
    }
}

/// The point nearest to z, as the two values that `POINT` reads, and exactly.
pub fn point_near(z: Complex64) -> ([Complex64; 2], Dyadic) {
    let scale = if z.norm().is_normal() { z.norm().log2().round() as i32 } else { 0 };
    let [re, im] = [z.re, z.im]
        .map(|part| ((part * 2f64.powi(52 - scale)).round() as i64).clamp(-(1 << 53) + (1 << 23), (1 << 53) - 1));
    let words = [re >> 23, im >> 23, re & 0x7f_ffff, im & 0x7f_ffff, scale.into(), 0, 0, 0].map(|word| word as i32);
    (bytemuck::cast(words), Dyadic { re: re.into(), im: im.into(), exponent: i64::from(scale) - 52 })
}

pub const POINT: &str = "Point(Limb(given[at].xy), Limb(given[at].zw), i32(given[at + 1u].x))";

#[test]
fn the_integer_arithmetic_agrees_with_big_integers_at_both_ends_of_the_range() {
    let mut runner = prop::test_runner::TestRunner::deterministic();
    let part = || {
        let scaled = (-1.0..1.0, 0..80).prop_map(|(size, shift)| size * 0.5f64.powi(shift));
        let edges = prop::sample::select(vec![0.0, -0.0, -1.0, 1f64.next_down(), -1f64.next_down()]);
        prop_oneof![3 => -1.0..1.0, 2 => scaled, 1 => edges]
    };
    let mut number =
        || (part(), part()).prop_map(|(re, im)| Complex64::new(re, im)).new_tree(&mut runner).unwrap().current();
    for degree in [1, 5, 20] {
        let body = format!(
            "let at = row * (DEGREE + 3u) + DEGREE + 1u;
for (var k = 0u; k <= DEGREE; k++) {{ // unrolled
    terms[k] = term_from(given[at - DEGREE - 1u + k]);
}}
let residual = evaluate({POINT}, false); let bits = vec4<i32>(bits_of({POINT}));
seen[5u * row] = residual.value.parts; seen[5u * row + 1u] = Limb(residual.value.exponent, residual.error);
seen[5u * row + 2u] = Limb(log_below(residual.value), log_above(residual.value));
seen[5u * row + 3u] = bits.xy; seen[5u * row + 4u] = bits.zw;"
        );
        let mut cases = Vec::new();
        let mut truths = Vec::new();
        for turn in 0..1500 {
            let size = 2f64.powi([0, -1010, 80][turn % 3]);
            let stretch = 2f64.powi([0, 1, -1][turn / 3 % 3] * 850 / degree);
            let x = (number() + number() * 0.4 + 1e-9) * stretch;
            let mut row: Vec<_> = (0..=degree).map(|k| number() * (size * stretch.powi(k))).collect();
            if turn % 2 == 0 {
                // Near a root, nearly everything cancels.
                row[degree as usize] =
                    -row[..degree as usize].iter().fold(Complex64::ZERO, |sum, term| (sum + term) * x);
            }
            let (words, point) = point_near(x);
            truths.push((row.iter().fold(Dyadic::default(), |sum, &term| &(&sum * &point) + &exact(term)), point));
            cases.push([&row[..], &words].concat());
        }
        for gpu in every_adapter() {
            let mut tightest = 0f64;
            for (seen, (truth, point)) in run(&gpu, &harness(degree as usize, &body), &cases, 5).iter().zip(&truths) {
                let [exponent, error] = seen[1];
                let [below, above] = seen[2].map(f64::from);
                let value = Dyadic { re: seen[0][0].into(), im: seen[0][1].into(), exponent: exponent.into() };
                let share = |log: f64| ((log - f64::from(error)) / OCTAVE).exp2();
                // A long value is cut to its leading bits, by less than a unit in each part.
                let cut = if seen[0].iter().any(|part| part.abs() >= 1 << 27) {
                    share((f64::from(exponent) + 0.5) * OCTAVE)
                } else {
                    0.0
                };
                tightest = tightest.max(share(log(&(&value - truth))) - cut);
                assert!((below <= log(&value) || below < -1e7) && log(&value) <= above, "{seen:?}");
                assert!(above - below < 16.0 || log(&value) < f64::from(exponent + 14) * OCTAVE, "{seen:?}");
                assert!((&exact(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&seen[3..]))) - point).is_zero());
            }
            assert!((0.1..1.0).contains(&tightest), "degree {degree}: {tightest}");
        }
    }
}

/// Monic, and exact as long as the roots have few bits.
pub fn from_roots(roots: &[Complex64]) -> Vec<Complex64> {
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
        let row = from_roots(roots);
        let degree = roots.len();
        let as_words = |points: &[Complex64]| points.iter().flat_map(|&point| point_near(point).0).collect::<Vec<_>>();
        let moved = |at: usize, point: Complex64| {
            [&row[..], &as_words(&[&roots[..at], &[point], &roots[at + 1..]].concat())].concat()
        };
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
        let strays = [0.0, 1e250, 1e-250]
            .into_iter()
            .flat_map(|part| [Complex64::new(part, 0.0), Complex64::new(roots[0].re, part + 1e-320)]);
        wrong.extend(strays.chain([roots[0], roots[0] * (1.0 + 1e-15)]).map(|point| moved(1, point)));
        wrong.extend([f64::NAN, f64::INFINITY, 0.0].map(|lead| [&[lead.into()], &row[1..], &as_words(roots)].concat()));

        let body = format!(
            "terms[0] = term_from(given[row * (3u * DEGREE + 1u)]);
for (var k = 0u; k < DEGREE; k++) {{ // unrolled
    terms[k + 1u] = term_from(given[row * (3u * DEGREE + 1u) + k + 1u]);
    let at = row * (3u * DEGREE + 1u) + DEGREE + 1u + 2u * k;
    points[k] = {POINT};
}}
seen[row] = Limb(i32(sweep({}, false)));",
            budget_log(Budget::for_tolerance(tolerance).0)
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

#[test]
fn the_module_is_portable_at_every_kind_of_degree() {
    let entry = "@group(0) @binding(0) var<storage, read_write> x: f32;
        @compute @workgroup_size(1) fn main() {
            x = icosolve_real_roots(array<f32, ICOSOLVE_DEGREE + 1>(), 0, x).roots[0];
            x += icosolve_roots(array<vec2<f32>, ICOSOLVE_DEGREE + 1>()).roots[0].x;
        }";
    for degree in [1, 2, 5, 9, 20] {
        Shader::new(&[], &[&crate::engine::module::shader(degree).unwrap(), entry]).assert_portable();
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
    pool.tamper = tamper;
    pool.dispatch_bytes = 1000 * 192;
    let engine =
        Engine { plan: Plan::new(&Options::default().method(method).offload(offload), 5), pool: Some(Arc::new(pool)) };
    let mut roots = vec![NO_ROOT; 5 * planted.len()];
    let mut report = engine.report();
    report.count(0, &engine.solve(Rows::new(&terms, 5, Order::Descending), &mut roots));
    assert!(roots.iter().zip(planted.as_flattened()).all(|(found, root)| (found - root).norm() <= 1e-12 * root.norm()));
    report.device_fault = engine.device_fault();
    report
}

#[test]
fn a_dead_kernel_shows_in_the_report_in_both_modes() {
    let kill: fn(&str) -> String = |source| {
        source.replace("fn brioschi_roots(z: Complex, d: Complex)", "fn unused(z: Complex, d: Complex)")
            + "fn brioschi_roots(z: Complex, d: Complex) -> array<Complex, ROOTS> {
                var found = unused(z, d);
                found[1] *= 1.5;
                return found;
            }"
    };
    for method in [Method::Iteration, Method::Theta, Method::Agm] {
        let Some(gpu) = every_adapter().into_iter().next() else { return };
        let alive = solve_with(gpu.clone(), method, Offload::All, None);
        assert!(alive.direct > 1950 && alive.proved_on_device > 1990, "{alive:?}");
        let dead = solve_with(gpu.clone(), method, Offload::All, Some(kill));
        assert!(dead.direct < 20 && dead.rescued_by(Rescue::Aberth) > 1950, "{dead:?}");
        assert!(solve_with(gpu, method, Offload::Kernel, Some(kill)).device_fault.is_some());
    }
}

#[test]
fn a_device_that_vouches_for_wrong_roots_is_caught_by_the_sample() {
    let lie: fn(&str) -> String =
        |source| source.replace("let root = found[i];", "let root = found[i] ^ Bits(0u, 0u, 0x10000u, 0u);");
    for gpu in every_adapter() {
        let report = solve_with(gpu, Method::Aberth, Offload::All, Some(lie));
        assert!(report.device_fault.is_some() && report.proved_on_device == 0, "{report:?}");
    }
}

#[test]
fn a_row_whose_loops_were_cut_short_goes_to_the_host() {
    // Mesa's software adapter allows 65,535 turns. Each eight rows are left one fewer, until they have none.
    let spend_turns: fn(&str) -> String = |source| {
        let spend = "var state = job.nonce;
            for (var turn = 0u; turn < 65535u - 124u + row / 8u; turn++) { state = state * state + turn; }
            load_row(row + job.zero * state);";
        source.replace("load_row(row + job.zero);", spend)
    };
    for gpu in every_adapter() {
        let cuts_loops = gpu.info().name.contains("llvmpipe");
        let report = solve_with(gpu, Method::Aberth, Offload::All, Some(spend_turns));
        let on_host = report.rescued_by(Rescue::Host);
        assert!(report.device_fault.is_none() && report.proved_on_device > 0, "{report:?}");
        assert_eq!(on_host > 100, cuts_loops, "{report:?}");
    }
}

#[test]
fn a_misread_setting_a_skipped_row_or_a_stray_verdict_spoils_the_dispatch() {
    fn unproved(source: &str) -> String {
        source.replace(
            "let verdict = solve_row(loaded, is_direct);",
            "let verdict = select(solve_row(loaded, is_direct), UNPROVED, row == 999u);",
        )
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
    assert_eq!((&honest.device_fault, honest.proved_on_device, honest.rescued_by(Rescue::Host)), (&None, 1998, 2));
    for tamper in tampers {
        let report = solve_with(every_adapter().swap_remove(0), Method::Aberth, Offload::All, Some(tamper));
        assert_eq!((report.device_fault.as_deref(), report.proved_on_device), (Some(WRONG), 0));
    }
}

#[test]
fn a_device_lost_while_another_thread_writes_or_reads_a_buffer_is_reported_as_lost() {
    for while_reading in [false, true] {
        for gpu in every_adapter() {
            let mut slot = Slot::new(&gpu, &harness(1, "seen[row] = Limb(given[0].xy);"), 16, 8 * WORKGROUP).unwrap();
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

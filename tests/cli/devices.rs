//! Choosing a device, and surviving its failure.

use crate::support::*;

#[test]
#[cfg(target_os = "linux")]
fn without_any_adapter_the_cpu_works_and_gpu_fails_clearly() {
    let without_drivers = |arguments: &str| {
        let mut command = Folder::new().command(arguments);
        command.current_dir("/").envs([("VK_ICD_FILENAMES", "/nonexistent"), ("WGPU_BACKEND", "vulkan")]);
        Run::of(command, b"")
    };
    without_drivers("solve --poly x^5-2").exits(0).says("on CPU");
    without_drivers("solve --poly x^5-2 --device gpu").refuses("--device cpu");
    assert_eq!(without_drivers("devices").exits(0).stdout.lines().count(), 1);
}

#[test]
fn contradictory_choices_are_refused() {
    run("solve --poly x --method aberth --device gpu").refuses("CPU only");
    run("solve --poly x --device cpu --adapter any").refuses("drop one");
}

#[test]
fn every_listed_adapter_solves_a_batch_of_many_dispatches() {
    if gpu_is_skipped() {
        return;
    }
    let folder = Folder::new();
    folder.run("generate complex -n 150001 -o in.npy").exits(0);
    let listing = folder.run("devices").exits(0).stdout;
    assert!(listing.lines().count() > 1, "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS");
    for (kind, name) in listing.lines().skip(1).map(|line| line.split_once(' ').unwrap()) {
        for threads in [1, 3] {
            let flags = format!("--adapter '{}' --threads {threads} -o {threads}.npy", name.trim());
            folder.run(&format!("solve in.npy --report report.json {flags}")).exits(0).says(name.trim());
            let report = folder.json("report.json");
            assert!(report["device"]["kind"] == kind && report["device_fault"].is_null(), "{report}");
            assert!(report["direct"].as_u64().unwrap() > 149_000);
        }
        assert!(folder.read("1.npy") == folder.read("3.npy"));
    }
    folder.run("solve in.npy --adapter nonesuch").refuses("no adapter's name contains 'nonesuch'");
}

#[test]
fn a_failing_device_is_reported_and_the_cpu_finishes_the_run() {
    if gpu_is_skipped() {
        return;
    }
    let folder = Folder::new();
    folder.run("generate lens -n 70000 -o in.npy").exits(0);
    let sampled = |run: &Run| run.roots().into_iter().step_by(97).collect::<Vec<_>>();
    let control = sampled(&folder.run("solve in.npy --method aberth").exits(0));
    for (fault, words) in
        [("lost", "lost"), ("panic", "driver"), ("memory", "memory"), ("garbage", "wrong"), ("zeros", "wrong")]
    {
        for after in [0, 2] {
            let mut command = folder.command("solve in.npy --device gpu --report report.json");
            command.env("ICOSOLVE_INJECT_FAULT", format!("{fault}:{after}"));
            assert_roots(
                &sampled(&Run::of(command, b"").exits(0).says("finished on the CPU").says(words)),
                &control,
                2e-12,
            );
            let report = folder.json("report.json");
            assert!(report["device_fault"].is_string() && report["direct"].as_u64().unwrap() > 69_000, "{report}");
        }
    }
}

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
fn a_setting_caps_the_instruction_set_and_a_wrong_one_is_refused() {
    let capped = |value: &str, arguments: &str| {
        let folder = Folder::with("in.csv", "1,-3,2\n");
        let mut command = folder.command(arguments);
        command.env("ICOSOLVE_ISA", value);
        Run::of(command, b"")
    };
    #[cfg(target_arch = "x86_64")]
    for (value, name) in [("sse2", "SSE2"), ("AVX2", if is_x86_feature_detected!("avx2") { "AVX2" } else { "SSE2" })] {
        assert!(capped(value, "devices").exits(0).stdout.contains(name));
        assert!(
            capped(value, "solve in.csv --degree 2 -o out.csv --report -").exits(0).says(name).stdout.contains(name)
        );
    }
    assert_eq!(capped("avx512", "devices").stdout, capped("", "devices").stdout);
    for arguments in ["devices", "solve in.csv", "basins -o out.png"] {
        capped("avx", arguments).refuses("ICOSOLVE_ISA is \"avx\"; set it to one of sse2, avx2, avx512");
    }
}

#[test]
fn loading_the_drivers_without_a_desktop_prints_no_error() {
    for arguments in ["devices", "bench --sizes 100 --method iteration --threads 1"] {
        let folder = Folder::new();
        let mut command = folder.command(arguments);
        command.env_remove("XDG_RUNTIME_DIR").env_remove("NODEVICE_SELECT");
        let run = Run::of(command, b"").exits(0);
        assert!(!run.stderr.contains("error"), "{}", run.stderr);
    }
}

#[test]
fn contradictory_choices_are_refused() {
    run("solve --poly x --method aberth --device gpu").refuses("CPU only");
    run("solve --poly x --device cpu --adapter any").refuses("drop one");
    run("solve --poly x --device cpu --offload all").refuses("drop one");
    run("solve --poly x --offload all --no-polish").refuses("includes the proof");
    run("solve --poly x^6 --offload kernel").refuses("only quintics");
}

#[test]
fn a_driver_that_panics_on_opening_is_no_adapter() {
    let mut command = Folder::new().command("solve --poly x --device gpu");
    command.current_dir("/").env("ICOSOLVE_INJECT_FAULT", "open");
    Run::of(command, b"").refuses("--device cpu");
}

/// The kind and name of each.
fn adapters() -> Vec<(String, String)> {
    let listing = run("devices").exits(0).stdout;
    assert!(listing.lines().count() > 1, "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS");
    let words = listing.lines().skip(1).map(|line| line.split_once(' ').unwrap());
    words.map(|(kind, name)| (kind.into(), name.trim().into())).collect()
}

#[test]
fn every_adapter_proves_nearly_all_rows_itself_and_the_host_takes_the_rest() {
    if gpu_is_skipped() {
        return;
    }
    let folder = Folder::new();
    for (_, name) in adapters() {
        let flags = format!("--adapter '{name}' --offload all --report report.json");
        for (family, order) in [
            ("caustic", "descending"),
            ("planet", "descending"),
            ("lagrange", "descending"),
            ("bezier", "ascending"),
            ("complex --degree 10", "descending"),
            ("real --degree 1", "descending"),
        ] {
            folder.run(&format!("generate {family} -n 3000 -o in.npy")).exits(0);
            let control = folder.run(&format!("solve in.npy --order {order}")).exits(0).roots();
            let found = folder
                .run(&format!("solve in.npy --order {order} {flags}"))
                .exits(0)
                .says("proved on the device")
                .roots();
            assert_roots(&found, &control, 2e-12);
            let report = folder.json("report.json");
            let [on_device, on_host] =
                [&report["proved_on_device"], &report["rescued_by"]["host"]].map(|rows| rows.as_u64().unwrap());
            assert!(on_device >= 2970 && on_device + on_host == 3000 && report["device_fault"].is_null(), "{report}");
            assert!(report["direct"].as_u64().unwrap() >= 2910, "{report}");
        }
    }
}

#[test]
fn every_listed_adapter_solves_a_batch_of_many_dispatches() {
    if gpu_is_skipped() {
        return;
    }
    let folder = Folder::new();
    folder.run("generate complex -n 150001 -o in.npy").exits(0);
    for (kind, name) in adapters() {
        for threads in [1, 3] {
            let flags = format!("--adapter '{name}' --threads {threads} -o {threads}.npy");
            folder.run(&format!("solve in.npy --report report.json {flags}")).exits(0).says(&name);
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
    let faults = [
        ("lost", "lost"),
        ("hang", "stopped responding"),
        ("panic", "driver"),
        ("memory", "memory"),
        ("garbage", "wrong"),
        ("zeros", "wrong"),
        ("stale", "wrong"),
    ];
    let in_both_modes = faults.into_iter().flat_map(|fault| [("kernel", fault), ("all", fault)]);
    for (offload, (fault, words)) in in_both_modes.chain([("all", ("flipped", "wrong")), ("kernel", ("flipped", ""))]) {
        for after in [0, 1] {
            // With fewer threads, one dispatch would take all the rows.
            let mut command = folder
                .command(&format!("solve in.npy --device gpu --offload {offload} --threads 4 --report report.json"));
            command.env("ICOSOLVE_INJECT_FAULT", format!("{fault}:{after}"));
            let run = Run::of(command, b"").exits(0).says(words);
            assert_roots(&sampled(&run), &control, 2e-12);
            // One wrong bit from the kernel costs its row a sweep, and is no reason to give the device up.
            let report = folder.json("report.json");
            let is_fault = !words.is_empty();
            assert_eq!([run.stderr.contains("finished on the CPU"), report["device_fault"].is_string()], [is_fault; 2]);
            assert!(report["direct"].as_u64().unwrap() > 69_000 && report["proved_on_device"] == 0, "{report}");
        }
    }
}

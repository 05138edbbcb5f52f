//! Pictures of basins, judged by their symmetry and by a plain iteration written here.

use icosolve::Complex64;

use crate::support::*;

struct Drawn {
    run: Run,
    labels: Vec<i8>,
    pixels: Vec<u8>,
    info: png::Info<'static>,
}

fn draw(flags: &str) -> Drawn {
    let folder = Folder::new();
    let run = folder.run(&format!("basins -o out.png --labels labels.npy {flags}")).exits(0);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let mut reader = png::Decoder::new(std::io::Cursor::new(folder.read("out.png"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let info = reader.info().clone();
    let file = folder.read("labels.npy");
    assert!(
        String::from_utf8_lossy(&file[..128])
            .contains(&format!("i1', 'fortran_order': False, 'shape': ({}, {})", info.height, info.width))
    );
    Drawn { run, labels: file[128..].iter().map(|&byte| byte as i8).collect(), pixels, info }
}

fn agreement(left: &[i8], right: &[i8]) -> f64 {
    assert_eq!(left.len(), right.len());
    left.iter().zip(right).filter(|(a, b)| a == b).count() as f64 / left.len() as f64
}

/// The numbers after the colour on each line of the legend.
fn legend(drawn: &Drawn) -> Vec<Vec<Complex64>> {
    let numbers = |line: &str| {
        line.replace(" + ", "+")
            .replace(" - ", "-")
            .split_whitespace()
            .skip(2)
            .filter_map(|word| word.parse().ok())
            .collect()
    };
    drawn.run.stdout.lines().skip(1).map(numbers).collect()
}

#[test]
fn each_of_the_twenty_basins_has_a_twentieth_of_the_sphere() {
    // Six views along the axes, each trusted for the sixth of the sphere that faces it most.
    let mut areas = [0.0; 20];
    for rotation in ["0,0", "90,0", "180,0", "270,0", "0,90", "0,-90"] {
        for (at, label) in draw(&format!("--view sphere --size 500x500 --supersample 1 --rotate {rotation}"))
            .labels
            .into_iter()
            .enumerate()
        {
            let [x, y] = [at % 500, at / 500].map(|pixel| (pixel as f64 - 249.5) / (0.92 * 250.0));
            let z = (1.0 - x * x - y * y).sqrt();
            if z > x.abs().max(y.abs()) {
                areas[label as usize] += 1.0 / z;
            }
        }
    }
    let total: f64 = areas.iter().sum();
    assert!(areas.iter().all(|area| (area / total - 0.05).abs() < 0.002), "{:?}", areas.map(|area| area / total));
}

#[test]
fn a_fifth_of_a_turn_permutes_the_labels_as_it_does_the_attractors() {
    for (map, count) in [("f11", 20), ("f19", 12), ("f29", 32)] {
        let [still, turned] = [0, 72]
            .map(|roll| draw(&format!("--map {map} --view sphere --size 300x300 --supersample 1 --rotate 0,0,{roll}")));
        let places: Vec<_> = legend(&still).iter().map(|line| line[0]).collect();
        assert_eq!(places.len(), count);
        let fifth = Complex64::from_polar(1.0, -72f64.to_radians());
        let image = |label: i8| {
            let Some(place) = places.get(label as usize).filter(|place| place.is_finite()) else { return label };
            places.iter().position(|other| (other - place * fifth).norm() < 1e-5).unwrap() as i8
        };
        assert!(
            agreement(&still.labels.iter().map(|&label| image(label)).collect::<Vec<_>>(), &turned.labels) > 0.995,
            "{map}"
        );
        assert!(agreement(&still.labels, &turned.labels) < 0.7);
    }
}

#[test]
fn labels_match_the_papers_map_on_every_row_so_strips_leave_no_seams() {
    // The default view is 4 high. At this size and fineness it takes over twenty strips.
    let drawn = draw("--size 240x200 --supersample 8 --threads 3");
    let places = legend(&drawn);
    let map = |z: Complex64| -(z.powi(11) + 66.0 * z.powi(6) - 11.0 * z) / (11.0 * z.powi(10) + 66.0 * z.powi(5) - 1.0);
    for (row, labels) in drawn.labels.chunks(240).enumerate() {
        let label = |column: u8| {
            let limit =
                (0..60).fold(Complex64::new(f64::from(column) - 119.5, 99.5 - row as f64) / 50.0, |z, _| map(z));
            places.iter().position(|place| (place[0] - limit).norm() < 1e-5).map_or(-1, |label| label as i8)
        };
        assert!(agreement(labels, &(0..240).map(label).collect::<Vec<_>>()) > 0.98, "row {row}");
    }
}

#[test]
fn pixels_do_not_depend_on_where_the_strips_fall() {
    // In ink, the picture is its own mirror image, but the strips are counted from the top.
    let flags = "--size 333x203 --supersample 5 --palette ink";
    let drawn = draw(&format!("{flags} --threads 3"));
    let rows = || drawn.pixels.chunks(3 * 333);
    for (row, mirrored) in rows().zip(rows().rev()) {
        assert!(row.iter().zip(mirrored).filter(|(a, b)| a.abs_diff(**b) > 2).count() < 30);
    }
    assert!(drawn.pixels == draw(&format!("{flags} --threads 1")).pixels);
}

#[test]
fn the_shader_agrees_with_its_twin_on_every_kind_of_picture_and_adapter() {
    if gpu_is_skipped() {
        return;
    }
    let listing = run("devices").stdout;
    assert!(listing.lines().count() > 1, "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS");
    for scene in [
        "",
        "--map f19",
        "--map f29 --view sphere --rotate 20,30,40",
        "--poly x^5-x-1",
        "--brioschi 1e-9",
        "--map newton --poly x^3-2x+2",
    ] {
        let flags = format!("{scene} --size 200x150 --supersample 2");
        let cpu = draw(&format!("{flags} --device cpu"));
        for (_, name) in listing.lines().skip(1).filter_map(|line| line.split_once(' ')) {
            let gpu = draw(&format!("{flags} --adapter '{}'", name.trim()));
            assert!(
                gpu.run.stderr.contains(name.trim()) && agreement(&cpu.labels, &gpu.labels) >= 0.995,
                "{scene} on {name}"
            );
            assert!(
                cpu.pixels.iter().zip(&gpu.pixels).filter(|(a, b)| a.abs_diff(**b) > 4).count()
                    < cpu.pixels.len() / 100
            );
        }
    }
}

#[test]
fn a_failing_device_leaves_the_cpus_picture() {
    for fault in ["lost", "hang", "zeros"].into_iter().filter(|_| !gpu_is_skipped()) {
        let folder = Folder::new();
        folder.run("basins --size 100x80 -o cpu.png").exits(0);
        let mut command = folder.command("basins --size 100x80 -o gpu.png --device gpu");
        command.env("ICOSOLVE_INJECT_FAULT", fault);
        Run::of(command, b"").exits(0).says("finished on the CPU");
        assert!(folder.read("cpu.png") == folder.read("gpu.png"));
    }
}

#[test]
fn newtons_method_never_converges_around_its_two_cycle() {
    // For x^3 - 2x + 2 it maps 0 to 1 and back, and that cycle attracts.
    for centre in [0, 1] {
        let drawn = draw(&format!("--map newton --poly x^3-2x+2 --size 20x20 --center {centre} --zoom 300"));
        assert!(drawn.labels.iter().all(|&label| label == -1) && drawn.pixels.iter().all(|&level| level == 255));
    }
    let whole = draw("--map newton --poly x^3-2x+2 --size 100x100");
    assert!((-1..3).all(|label| whole.labels.contains(&label)));
    for tame in ["x^2+1", "(x-1)^4(x+1)", "(x-1)^5", "(x-1)(x-1.000001)(x+2)"] {
        assert!(
            draw(&format!("--map newton --poly {tame} --size 40x40")).labels.iter().all(|&label| label >= 0),
            "{tame}"
        );
    }
}

#[test]
fn a_quintics_twenty_basins_are_in_view_and_lead_to_its_twenty_pairs() {
    let drawn = draw("--poly (x^2-1)(x^2-4)(x-3) --size 160x120");
    assert!((0..20).all(|label| drawn.labels.contains(&label)) && !drawn.labels.contains(&-1));
    let mut pairs: Vec<_> = legend(&drawn).iter().map(|line| (line[1].re as i32, line[2].re as i32)).collect();
    pairs.sort_unstable();
    let roots = [-2, -1, 1, 2, 3];
    assert_eq!(pairs, roots.iter().flat_map(|&a| roots.map(|b| (a, b))).filter(|(a, b)| a != b).collect::<Vec<_>>());
}

#[test]
fn a_deep_zoom_switches_to_f64_and_the_png_holds_the_command() {
    // Every vertex is a repelling fixed point, with all the basins around it at every scale.
    let drawn = draw("--center 0.6180339887498949 --zoom 1e9 --size 120x90");
    assert!(drawn.run.stderr.contains("drawn in f64 on the CPU") && (0..20).all(|label| drawn.labels.contains(&label)));
    let comment = &drawn.info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == "Comment").unwrap().text;
    assert!(draw(comment.strip_prefix("icosolve basins").unwrap()).pixels == drawn.pixels);
}

#[test]
fn impossible_pictures_are_refused_and_leave_no_file() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--size 32769x1", "limit of 32768"),
        ("--zoom 1e30", "reach of f64"),
        ("--zoom 0", "--zoom"),
        ("--map newton", "--poly"),
        ("--map f19 --poly x^5-1", "--map"),
        ("--poly x^3-1", "--map newton"),
        ("--poly (x-1)^5", "multiple"),
        ("--brioschi 0", "collapses"),
        ("--rotate 1,2", "--view sphere"),
        ("--labels out.csv", "FILE.npy"),
        ("--labels -", "FILE.npy"),
        ("--labels out.png", "two outputs"),
    ] {
        folder.run(&format!("basins -o out.png {flags}")).refuses(cause);
    }
    assert!(folder.names().is_empty());
}

#[test]
fn a_typed_polynomial_has_its_own_roots_and_not_those_of_its_rounded_coefficients() {
    let legend = |flags: &str| draw(&format!("--size 20x20 --supersample 1 {flags}")).run.stdout;
    let cluster = "(x-100.1)(x-100.2)(x-100.3)(x-100.4)(x-100.5)";
    // The icosahedral map has each root in eight of its twenty pairs.
    for (map, times) in [("f11", 8), ("newton", 1)] {
        let legend = legend(&format!("--map {map} --poly {cluster}"));
        for root in ["100.1", "100.2", "100.3", "100.4", "100.5"] {
            assert_eq!(legend.split_whitespace().filter(|&word| word == root).count(), times, "{legend}");
        }
    }
    let fivefold = legend("--map newton --poly (x-1.1)^5");
    assert!(fivefold.lines().count() == 3 && fivefold.contains(" 1.1\n"), "{fivefold}");
    run("basins -o out.png --poly (x-1.1)^5").refuses("multiple or crowded roots; try --map newton");
}

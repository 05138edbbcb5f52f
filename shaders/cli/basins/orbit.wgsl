// Follows one sample of a picture to its attractor. Twin, with the explanations: src/cli/basins/orbit.rs.
// The host supplies MAX_STEPS, MAX_TERMS, MAX_TRAPS and WORKGROUP.

const TRAP_SQUARED = 1e-3;
const UNSETTLED = -1.0;
const BACKGROUND = -2.0;

struct Trap {
    centre: vec3<f32>,
    tightness: f32,
    partner: u32,
}

// A test holds this layout against the host's, in src/cli/basins/job.rs.
struct Job {
    // The offset of the first sample from the picture's middle. Rows run downward.
    corner: Complex,
    width: u32,
    samples: u32,
    centre: Complex,
    spacing: f32,
    is_globe: u32,
    axes: mat3x3<f32>,
    is_newton: u32,
    degree: u32,
    trap_count: u32,
    g: array<Complex, MAX_TERMS>,
    traps: array<Trap, MAX_TRAPS>,
}

@group(0) @binding(0) var<storage, read> job: Job;
@group(0) @binding(1) var<storage, read_write> results: array<vec2<f32>>;

fn starting_point(place: Complex) -> Point {
    if job.is_globe == 0u {
        return normalise(place + job.centre, ONE);
    }
    let turned = job.axes * vec3(place, sqrt(max(1.0 - dot(place, place), 0.0)));
    let sum = real(abs(turned.z) + 1.0);
    if turned.z > 0.0 {
        return normalise(turned.xy, sum);
    }
    return normalise(sum, conj(turned.xy));
}

fn on_sphere(point: Point) -> vec3<f32> {
    let top = dot(point.p, point.p);
    let bottom = point.q * point.q;
    return vec3(2.0 * point.q * point.p, bottom - top) / (top + bottom + GUARD);
}

// For any degree; apply_map has the same steps written out for twelve.
fn partials(point: Point) -> Sums {
    let n = job.degree;
    var sums = Sums(f32(n) * job.g[n], job.g[n - 1u], point.q);
    for (var k = n - 1u; k > 0u; k--) {
        sums = horner_step(sums, point, f32(k) * job.g[k], f32(n + 1u - k) * job.g[k - 1u]);
    }
    return sums;
}

fn advance(vertices: Vertices, point: Point) -> Point {
    if job.is_newton == 0u && job.degree == 12u {
        return apply_map(vertices, point);
    }
    let sums = partials(point);
    if job.is_newton == 0u {
        return normalise(-sums.second, sums.first);
    }
    let n = f32(job.degree);
    return normalise((n - 1.0) * mul(point.p, sums.first) - point.q * sums.second, n * point.q * sums.first);
}

fn nearest_trap(point: Point, steps: u32) -> vec2<f32> {
    let place = on_sphere(point);
    var nearest = vec2(1e30, UNSETTLED);
    for (var index = 0u; index < job.trap_count; index++) {
        let trap = job.traps[index];
        let gap = dot(place - trap.centre, place - trap.centre) * trap.tightness;
        if gap < nearest.x {
            nearest = vec2(gap, f32(select(trap.partner, index, steps % 2u == 0u)));
        }
    }
    return nearest;
}

fn depth(gap: f32) -> f32 {
    return log2(log2(clamp(gap, 1e-9, 0.5 / TRAP_SQUARED)) / log2(TRAP_SQUARED) + 1.0);
}

fn load_vertices() -> Vertices {
    var vertices: Vertices;
    for (var k = 0u; k < 13u; k++) {
        vertices[k] = job.g[k];
    }
    return vertices;
}

fn trace(offset: Complex) -> vec2<f32> {
    let place = offset * job.spacing;
    if job.is_globe != 0u && dot(place, place) >= 1.0 {
        return vec2(BACKGROUND, 0.0);
    }
    let vertices = load_vertices();
    var point = starting_point(place);
    var before = 0.0;
    for (var steps = 0u; steps < MAX_STEPS; steps++) {
        let nearest = nearest_trap(point, steps);
        if nearest.x < 1.0 && steps > 0u {
            let inside = depth(nearest.x);
            return vec2(nearest.y, f32(steps) - inside / max(inside - depth(before), 1e-6));
        }
        before = nearest.x;
        point = advance(vertices, point);
    }
    return vec2(UNSETTLED, f32(MAX_STEPS));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x < job.samples {
        results[id.x] = trace(job.corner + Complex(f32(id.x % job.width), -f32(id.x / job.width)));
    }
}

// The signed distance from each pixel to a closed outline of cubic Bézier curves. It follows icosolve's module of degree 5.

@group(0) @binding(0) var<storage, read> curves: array<array<vec2f, 4>>;
// The distance, and 1 if every root on the way was proved.
@group(0) @binding(1) var<storage, read_write> pixels: array<vec2f>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let size = 8 * groups.x;
    let pixel = ((vec2f(id.xy) + 0.5) / f32(size) * 2 - 1) * vec2(1, -1);
    var nearest = 1e9;
    var is_inside = false;
    var is_proved = true;
    for (var index = 0u; index < arrayLength(&curves); index++) {
        // From the pixel to the curve is a t³ + b t² + c t + d.
        let p = curves[index];
        let a = p[3] - p[0] + 3 * (p[1] - p[2]);
        let b = 3 * (p[0] - 2 * p[1] + p[2]);
        let c = 3 * (p[1] - p[0]);
        let d = p[0] - pixel;
        // The distance is least at an end, or where that is perpendicular to the curve.
        let slope = array(3 * dot(a, a), 5 * dot(a, b), 4 * dot(a, c) + 2 * dot(b, b), 3 * (dot(b, c) + dot(a, d)), dot(c, c) + 2 * dot(b, d), dot(c, d));
        let feet = icosolve_real_roots(slope, 0, 1);
        nearest = min(nearest, length(d));
        for (var k = 0u; k < feet.count; k++) {
            let t = feet.roots[k];
            nearest = min(nearest, length(((a * t + b) * t + c) * t + d));
        }
        // A ray to the right crosses the outline an odd number of times from inside. Leading zeros make a cubic.
        let crossings = icosolve_real_roots(array(0, 0, a.y, b.y, c.y, d.y), 0, 1);
        for (var k = 0u; k < crossings.count; k++) {
            let t = crossings.roots[k];
            is_inside = is_inside != (((a.x * t + b.x) * t + c.x) * t + d.x > 0);
        }
        is_proved = is_proved && feet.proved && crossings.proved;
    }
    pixels[id.y * size + id.x] = vec2(select(nearest, -nearest, is_inside), f32(is_proved));
}

// A second entry point, for the page: one sample's label and steps, and then each point of its orbit on the sphere.

@compute @workgroup_size(1)
fn follow_one() {
    results[0] = trace(job.corner);
    let vertices = load_vertices();
    var point = starting_point(job.corner * job.spacing);
    for (var steps = 0u; steps < MAX_STEPS; steps++) {
        let place = on_sphere(point);
        results[1u + 2u * steps] = place.xy;
        results[2u + 2u * steps] = place.zz;
        point = advance(vertices, point);
    }
}

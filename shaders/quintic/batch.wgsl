// The entry point of the solver's kernels. The kernel supplies brioschi_roots; the host supplies
// BLOCK, WORKGROUP and ROOTS. Each value of a block of rows is stored as BLOCK real parts followed
// by BLOCK imaginary parts. The values are z = 1 - 1728K and d = 1728K in, and the roots out.

@group(0) @binding(0) var<storage, read> parameters: array<f32>;
@group(0) @binding(1) var<storage, read_write> roots: array<f32>;

fn place(row: u32, value: u32, values: u32) -> u32 {
    return ((row / BLOCK) * values + value) * 2u * BLOCK + row % BLOCK;
}

fn load_parameter(row: u32, value: u32) -> Complex {
    let at = place(row, value, 2u);
    return Complex(parameters[at], parameters[at + BLOCK]);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    var found = brioschi_roots(load_parameter(id.x, 0u), load_parameter(id.x, 1u));
    for (var index = 0u; index < ROOTS; index++) {
        let at = place(id.x, index, ROOTS);
        roots[at] = found[index].x;
        roots[at + BLOCK] = found[index].y;
    }
}

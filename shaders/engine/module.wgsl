// The two functions that users call from their own shaders. The host's side is src/engine/module.rs.

struct IcosolveRoots {
    roots: array<vec2<f32>, DEGREE>,
    count: u32,
    proved: bool,
    direct: bool,
}

struct IcosolveRealRoots {
    roots: array<f32, DEGREE>,
    count: u32,
    proved: bool,
}

var<private> degree: u32;
var<private> zero_roots: u32;

const MAX_SHORT_SWEEPS = 8u;

// Sets `terms` to the row with its zero roots divided out. Returns whether it is finite and not all zero.
fn load_row(given: array<vec2<u32>, DEGREE + 1u>) -> bool {
    var row = given;
    for (zero_roots = 0u; zero_roots < DEGREE && all((row[DEGREE] << vec2(1u)) == vec2(0u)); zero_roots++) {
        for (var k = 0u; k < DEGREE; k++) { // unrolled
            row[DEGREE - k] = row[DEGREE - k - 1u];
        }
        row[0] = vec2(0u);
    }
    var highest = ZERO_HEIGHT;
    degree = 0u;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        terms[k] = term_from(row[k]);
        highest = max(highest, terms[k].height);
        degree = max(degree, select(0u, DEGREE - k, terms[k].height > ZERO_HEIGHT));
    }
    return highest > ZERO_HEIGHT && highest <= MAX_HEIGHT;
}

fn icosolve_roots(coefficients: array<vec2<f32>, DEGREE + 1u>) -> IcosolveRoots {
    var row: array<vec2<u32>, DEGREE + 1u>;
    var imaginary = 0u;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        row[k] = bitcast<vec2<u32>>(coefficients[k]);
        imaginary |= row[k].y << 1u;
    }
    var result: IcosolveRoots;
    var is_enclosed = false;
    let is_good = load_row(row);
    if is_good {
        result.count = degree + zero_roots;
        result.direct = first_points();
        for (var done = 0u; done < MAX_SHORT_SWEEPS; done++) {
            is_enclosed = sweep(-i32(BUDGET_DEPTH), true);
            if is_enclosed {
                break;
            }
            take_steps(true);
        }
    }
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        let known = Bits(0u, select(u32(LARGEST_KEY), 0u, is_good & (i < zero_roots)), 0u, 0u);
        found[i] = select(known, bits_of(points[i]), is_good & is_used(i));
    }
    if is_enclosed && imaginary == 0u {
        symmetrise();
    }
    sort();
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        result.roots[i] = bitcast<vec2<f32>>(found[i].yw);
    }
    result.proved = is_enclosed & loops_ran_in_full(found[0].y);
    return result;
}

fn icosolve_real_roots(coefficients: array<f32, DEGREE + 1u>, low: f32, high: f32) -> IcosolveRealRoots {
    var row: array<vec2<u32>, DEGREE + 1u>;
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        row[k] = vec2(bitcast<u32>(coefficients[k]), 0u);
    }
    for (var k = 0u; k < DEGREE; k++) { // unrolled
        root_keys[k] = LARGEST_KEY;
    }
    root_count = 0u;
    var result: IcosolveRealRoots;
    var is_searched = false;
    let ends = vec2(key_of(low), key_of(high));
    let farthest = max(abs(ends.x), abs(ends.y));
    if load_row(row) && ends.x <= ends.y && farthest <= INFINITE_KEY {
        let bound = root_bound();
        let reach = vec2(min(bound, LARGEST_KEY));
        let near = clamp(ends, -reach, reach);
        // The largest f32 stands for an open end, so no root may lie beyond it.
        is_searched = search(near.x, near.y) && min(bound, farthest) < LARGEST_KEY;
        for (var k = 0u; k < zero_roots && ends.x <= 0 && ends.y >= 0; k++) {
            add_root(0);
        }
    }
    for (var k = 0u; k < DEGREE; k++) { // unrolled
        result.roots[k] = float_at(root_keys[k]);
    }
    result.count = root_count;
    result.proved = is_searched & loops_ran_in_full(root_count);
    return result;
}

// Proposes a quintic's roots through the icosahedron. The kernel supplies brioschi_roots, which gives ROOTS of them.
// Twins: src/quintic/route.rs and src/quintic/balance.rs.

const POLE = Complex(0.3125, 0.53125);
// Roots that need more of Aberth's sweeps than this were found by those, and not by the kernel.
const DIRECT_SWEEPS = 3u;

// The quintic in t, where x = POLE + 1/t.
fn transform() -> array<Complex, 6> {
    var p = singles;
    for (var done = 0u; done < DEGREE; done++) { // unrolled
        for (var k = 1u; k <= DEGREE; k++) { // unrolled
            if k + done <= DEGREE {
                p[k] += mul(p[k - 1u], POLE);
            }
        }
    }
    return array(p[5], p[4], p[3], p[2], p[1], p[0]);
}

// The two largest roots of a quintic that begins with a, b and c, given the other three.
fn largest_pair(a: Complex, b: Complex, c: Complex, others: array<Complex, 3>) -> array<Complex, 2> {
    let pair = others[0] + others[1];
    let sum = pair + others[2];
    let second = b + mul(a, sum);
    let third = c + mul(second, sum) - mul(a, mul(others[0], others[1]) + mul(pair, others[2]));
    let smaller = smaller_root(a, second, third);
    return array(smaller, over(third, mul(a, smaller)));
}

// Two roots that are far larger or smaller than the median one nearly meet in t, where f32 cannot keep them apart.
// So each outer pair is recovered in x, by dividing the other three out.
fn recover_outer_pairs() {
    for (var done = 1u; done < DEGREE; done++) { // unrolled
        for (var k = 1u; k < DEGREE; k++) { // unrolled
            let before = guesses[k - 1u];
            let is_swapped = (k + done <= DEGREE) & (modulus_below(guesses[k]) < modulus_below(before));
            guesses[k - 1u] = select(before, guesses[k], is_swapped);
            guesses[k] = select(guesses[k], before, is_swapped);
        }
    }
    let large = largest_pair(singles[0], singles[1], singles[2], array(guesses[0], guesses[1], guesses[2]));
    let inverses = array(over(ONE, guesses[2]), over(ONE, large[0]), over(ONE, large[1]));
    let small = largest_pair(singles[5], singles[4], singles[3], inverses);
    guesses = array(over(ONE, small[1]), over(ONE, small[0]), guesses[2], large[0], large[1]);
}

// Sets `guesses`, and returns whether the kernel found them.
fn propose(scale: i32) -> bool {
    let centred = centre(transform());
    let reduced = principal(centred);
    let form = brioschi(reduced);
    let given = brioschi_roots(-mul(form.j, form.k), 1728.0 * form.k);
    var is_found = degree == DEGREE;
    for (var k = 0u; k < ROOTS; k++) { // unrolled
        is_found = is_found & is_brioschi_root(form.k, given[k]);
        guesses[k] = map_back(centred, reduced.u, form, given[k]);
    }
    if ROOTS == 2u {
        let rest = find_the_rest(centred, guesses[0], guesses[1]);
        guesses = array(guesses[0], guesses[1], rest[0], rest[1], rest[2]);
    }
    for (var k = 0u; k < DEGREE; k++) { // unrolled
        guesses[k] = POLE + over(ONE, guesses[k] * centred.scale + centred.centre);
    }
    recover_outer_pairs();
    for (var k = 0u; k < DEGREE; k++) { // unrolled
        is_found = is_found & is_usable(guesses[k]);
    }
    if !is_found {
        start_afresh(scale);
    }
    let sweeps = iterate();
    return is_found && sweeps <= DIRECT_SWEEPS;
}

// Proposes a quintic's roots through the icosahedron. The kernel supplies brioschi_roots, which gives ROOTS of them.
// Twins: src/quintic/route.rs and src/quintic/balance.rs.

const POLE = Complex(0.3125, 0.53125);
// Roots that need more of Aberth's sweeps than this were found by those, and not by the kernel.
const DIRECT_SWEEPS = 3u;

// The quintic in t, where x = POLE + 1/t.
fn transform() -> array<Complex, 6> {
    var p = singles;
    for (var last = 5u; last > 0u; last--) {
        for (var k = 1u; k <= last; k++) {
            p[k] += mul(p[k - 1u], POLE);
        }
    }
    return array(p[5], p[4], p[3], p[2], p[1], p[0]);
}

// Sets `guesses`, and returns whether the kernel found them.
fn propose(scale: i32) -> bool {
    let centred = centre(transform());
    let reduced = principal(centred);
    let form = brioschi(reduced);
    var found = brioschi_roots(-mul(form.j, form.k), 1728.0 * form.k);
    var is_found = true;
    for (var k = 0u; k < ROOTS; k++) {
        is_found = is_found && is_brioschi_root(form.k, found[k]);
        guesses[k] = map_back(centred, reduced.u, form, found[k]);
    }
    if ROOTS == 2u {
        let rest = find_the_rest(centred, guesses[0], guesses[1]);
        guesses[2] = rest[0];
        guesses[3] = rest[1];
        guesses[4] = rest[2];
    }
    for (var k = 0u; k < 5u; k++) {
        guesses[k] = POLE + over(ONE, guesses[k] * centred.scale + centred.centre);
        is_found = is_found && is_usable(guesses[k]);
    }
    if !is_found {
        start_afresh(scale);
    }
    let sweeps = iterate();
    return is_found && sweeps <= DIRECT_SWEEPS;
}

// Weierstrass corrections, which both polish and prove. The CPU's counterpart is src/proof/enclose.rs.
// Floating point only proposes the next points. The verdict is decided in integers.
// The format of the results supplies MAX_SCALE, which keeps every point within its range.

var<private> points: array<Point, DEGREE>;
// Each point's correction from the last sweep, at its own scale.
var<private> steps: array<Complex, DEGREE>;
// A bit for each point whose root is real if the row is.
var<private> on_axis: u32;

// Lemma 5.4: the logarithm of 9/8, rounded up.
const NINE_EIGHTHS = 44;
// Lemma 5.4: a gap must be at least 2 to this power of the units of its point's leading bits.
const LEAST_GAP_BITS = 6;
const SHORT_LIMIT = Limb((1 << 27) - 1);
const HIGH_LIMIT = Limb((1 << 30) - 1);

// A row with leading zeros leaves its first places unused. The index may have gone round once.
fn is_used(index: u32) -> bool {
    return degree == DEGREE || select(index, index - DEGREE, index >= DEGREE) + degree >= DEGREE;
}

// A short point near z 2^scale, with a modulus near its own scale.
fn point_near(z: Complex, scale: i32) -> Point {
    let own = i32((bitcast<u32>(1.36 * modulus_above(z)) >> 23u) & 0xffu) - 127;
    let high = clamp(Limb(round(z * two_to(26 - own))), -SHORT_LIMIT, SHORT_LIMIT);
    return Point(high << vec2(3u), Limb(), clamp(scale + own, -MAX_SCALE, MAX_SCALE));
}

// Whatever the steps are, each point keeps its form.
fn take_steps(is_short: bool) {
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        let is_small = all((bitcast<vec2<u32>>(steps[i]) << vec2(1u)) < vec2(127u << 24u));
        let units = select(Complex(), steps[i], is_small) * select(0x1p29f, 0x1p26f, is_short);
        let whole = round(units);
        if is_short {
            points[i].high = clamp((points[i].high >> vec2(3u)) - Limb(whole), -SHORT_LIMIT, SHORT_LIMIT) << vec2(3u);
        } else {
            let low = points[i].low - Limb(round((units - whole) * 0x1p23f));
            points[i].high = clamp(points[i].high - Limb(whole) + (low >> vec2(23u)), -HIGH_LIMIT, HIGH_LIMIT);
            points[i].low = low & Limb(0x7fffff);
        }
    }
}

// Lemma 5.3: within two units in each part.
fn difference(a: Point, b: Point) -> Rough {
    let scale = max(a.scale, b.scale);
    let places = vec2<u32>(min(scale - vec2(a.scale, b.scale), vec2(31)));
    return Rough((a.high >> places.xx) - (b.high >> places.yy), scale - 29);
}

// Lemma 5.4: whether the roots pair off with the points, each within the share of its size that `budget` is the
// logarithm of.
fn sweep(budget: i32, is_short: bool) -> bool {
    let lead = rough_term(term_at(DEGREE - degree));
    var proved_points = 0u;
    on_axis = 0u;
    // The arrays turn by one place each time, so that no index depends on i.
    for (var i = 0u; i < DEGREE; i++) {
        let point = points[0];
        let residual = evaluate(point, is_short);
        let size = log_below(Rough(point.high, point.scale - 29));
        var divisor = Complex(lead.parts) * 0x1p-25f;
        var exponent = residual.value.exponent - lead.exponent - 25 - point.scale;
        var divisor_log = log_below(lead);
        // No gap counts for more than the point's own size, which also gives a lone point one.
        var gap = size;
        for (var j = 1u; j < DEGREE; j++) { // unrolled
            if is_used(i + j) {
                let offset = difference(point, points[j]);
                divisor = mul(divisor, Complex(offset.parts) * 0x1p-29f);
                exponent -= offset.exponent + 29;
                divisor_log += log_below(offset);
                gap = min(gap, log_below(offset));
            }
        }
        let computed = log_above(residual.value);
        let is_lopsided = abs(computed - residual.error) > 3 * OCTAVE;
        // A sum is at most twice its larger term, or 9/8 of it if the other is under an eighth.
        let value_log = max(computed, residual.error) + select(OCTAVE, NINE_EIGHTHS, is_lopsided);
        let correction_log = value_log - divisor_log;
        let is_isolated = correction_log + i32(CROWDING) <= gap;
        let is_accurate = correction_log + NINE_EIGHTHS <= budget + size;
        // The leading bits alone must be enough to tell a real root.
        let is_apart = gap >= (point.scale - 29 + LEAST_GAP_BITS) * OCTAVE;
        let imaginary_height = bit_length(Limb(abs(point.high.y) + 1, 0)) + point.scale - 29;
        let is_real = (imaginary_height + 2) * OCTAVE <= gap;
        proved_points += u32((is_isolated & is_accurate & is_apart) | !is_used(i));
        on_axis |= u32(is_real | !is_used(i)) << i;

        for (var j = 1u; j < DEGREE; j++) { // unrolled
            points[j - 1u] = points[j];
            steps[j - 1u] = steps[j];
        }
        points[DEGREE - 1u] = point;
        steps[DEGREE - 1u] = over(Complex(residual.value.parts) * two_to(exponent), divisor);
    }
    return (proved_points == DEGREE) & (log_below(lead) > NOTHING);
}

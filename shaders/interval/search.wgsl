// The real roots of a real row of f32 between two ends, from the signs of Bernstein coefficients. The CPU's counterpart
// is src/interval/. A float is held as its key: an integer in the same order, which counts the floats from zero to it.

// Ascending, and padded with the largest key.
var<private> root_keys: array<i32, DEGREE>;
var<private> root_count: u32;

const LEAST_NORMAL_KEY = 0x800000;
const LARGEST_KEY = 0x7f7fffff;
const INFINITE_KEY = LARGEST_KEY + 1;
// Lemma 5.6: seven steps between normal floats are under a relative 1e-6.
const BRACKET_KEYS = 7u;
// A piece this narrow that may still hold two roots has a multiple one, or nearly so.
const NARROWEST_KEYS = 256u;
const MAX_PIECES = 64u + 16u * DEGREE;
// After so many, pieces are halved and doubled by their keys, which crosses many octaves quickly.
const EVEN_PIECES = 12u;
const ROUGH_STEPS = 12u;
// After these, a bracket is only halved.
const NEWTON_PROBES = 8u;
const MAX_PROBES = NEWTON_PROBES + 32u;
// A sign that rounding may have changed. The others are -1, 0 and 1.
const UNCLEAR = 2;

fn key_of(x: f32) -> i32 {
    let bits = bitcast<i32>(x);
    return select(bits, -(bits & 0x7fffffff), bits < 0);
}

fn float_at(key: i32) -> f32 {
    return bitcast<f32>(u32(abs(key)) | select(0u, SIGN, key < 0));
}

// Exactly, and short.
fn point_at(key: i32) -> Point {
    let field = abs(key) >> 23u;
    let whole = (abs(key) & 0x7fffff) | select(0, 0x800000, field > 0);
    // From the square root of two on, the next scale is nearer.
    let is_large = whole >= 0xb50000;
    let scale = select(max(field, 1) - 127 + i32(is_large), -1000, key == 0);
    return Point(Limb((sign(key) * whole) << select(6u, 5u, is_large), 0), Limb(), scale);
}

fn add_root(key: i32) {
    var moving = key;
    for (var k = 0u; k < DEGREE; k++) { // unrolled
        let here = root_keys[k];
        root_keys[k] = min(here, moving);
        moving = max(here, moving);
    }
    root_count = min(root_count + 1u, DEGREE);
}

fn sign_beyond(value: Rough, error: i32) -> i32 {
    return select(UNCLEAR, sign(value.parts.x), log_below(Rough(Limb(value.parts.x, 0), value.exponent)) > error);
}

fn sign_of(residual: Residual) -> i32 {
    return select(sign_beyond(residual.value, residual.error), 0, residual.is_root);
}

// Neither end is beyond 2 to this power.
fn scale_of(start: i32, end: i32) -> i32 {
    return ((max(abs(start), abs(end)) - 1) >> 23u) - 126;
}

// The real parts of a and b as one complex number.
fn beside(a: Fixed, b: Fixed) -> Fixed {
    var both: Fixed;
    for (var k = 0u; k < LIMBS; k++) { // unrolled
        both[k] = Limb(a[k].x, b[k].x);
    }
    return both;
}

// Older GLSL has no arrays of arrays.
struct Sum {
    limbs: Fixed,
}

// Lemma 5.5: at least the number of roots from `start` to `end`, both included.
fn most_roots(start: i32, end: i32) -> i32 {
    let scale = scale_of(start, end);
    let unit = unit_for(scale, 1);
    let a = point_at(start);
    let b = point_at(end);
    // Half of each end, rounded outward. The real part of one complex product is then a sum of two real ones.
    let halves = Limb(a.high.x, b.high.x) >> vec2<u32>(min(scale + 4 - vec2(a.scale, b.scale), vec2(31)));
    let ends = short_factor(Limb(halves.x, -halves.y - 1));
    // After the term k, these are the Bernstein coefficients so far times their binomials, and the binomials, over 2^k.
    var sums: array<Sum, DEGREE + 1u>;
    var shares: array<i32, DEGREE + 1u>;
    shares[0] = 1 << 26;
    for (var k = 0u; k <= DEGREE; k++) {
        let term = term_at(k);
        let aligned = times_plus(Fixed(), Factor(), shifted_down(term.words, vec2(places_for(term, k, scale, unit))));
        for (var done = 0u; done <= DEGREE; done++) { // unrolled
            const j = DEGREE - done;
            const before = max(j, 1u) - 1u;
            if j <= k {
                var pair = beside(sums[j].limbs, Fixed());
                if j > 0u {
                    pair = beside(sums[j].limbs, sums[before].limbs);
                }
                let weighted = times_plus(aligned, short_factor(Limb(shares[j], 0)), Words());
                sums[j].limbs = times_plus(pair, ends, words_of(weighted));
            }
            shares[j] = (shares[j] + select(0, shares[before], j > 0u)) >> 1u;
        }
    }
    // The most changes of sign, if the last is positive and if it is negative. An unclear one may be either.
    var changes = vec2(-1);
    for (var j = 0u; j <= DEGREE; j++) { // unrolled
        let coefficient = rough(beside(sums[j].limbs, Fixed()), unit);
        let error = horner_error(unit, 1);
        let known = sign_beyond(coefficient, error);
        changes = select(max(changes, changes.yx + 1), vec2(-99), vec2(known) == vec2(-1, 1));
    }
    return max(changes.x, changes.y);
}

fn value_and_slope(x: f32) -> vec2<f32> {
    var sums = vec2(singles[0].x, 0.0);
    for (var k = 1u; k <= DEGREE; k++) { // unrolled
        sums = sums * x + vec2(singles[k].x, sums.x);
    }
    return sums;
}

// Newton's method on `singles`, within a bracket.
fn rough_real_root(ends: vec2<f32>, first_sign: i32) -> f32 {
    var bracket = ends;
    var x = 0.5 * (ends.x + ends.y);
    for (var done = 0u; done < ROUGH_STEPS; done++) {
        let at = value_and_slope(x);
        bracket = select(vec2(bracket.x, x), vec2(x, bracket.y), (at.x < 0.0) == (first_sign < 0));
        let next = x - at.x / at.y;
        if abs(next - x) < 1e-4 * abs(x) {
            return next;
        }
        x = select(0.5 * (bracket.x + bracket.y), next, (next >= bracket.x) & (next <= bracket.y));
    }
    return x;
}

// Adds the root between two ends of opposite signs. Returns whether proved signs have closed in on it.
fn locate(start: i32, end: i32, first_sign: i32) -> bool {
    let scale = clamp(scale_of(start, end), -126, 126);
    let unit = narrow_row(scale);
    let scaled_ends = vec2(float_at(start), float_at(end)) * two_to(-scale);
    var best = key_of(rough_real_root(scaled_ends, first_sign) * two_to(scale));
    var bracket = vec2(start, end);
    var probe = best;
    var known = 0;
    for (var done = 0u; done < MAX_PROBES && u32(bracket.y - bracket.x) > BRACKET_KEYS; done++) {
        let is_near = done < NEWTON_PROBES || known == UNCLEAR;
        probe = select((bracket.x >> 1u) + (bracket.y >> 1u), clamp(probe, bracket.x + 2, bracket.y - 2), is_near);
        let residual = evaluate(point_at(probe), true);
        known = sign_of(residual);
        bracket = select(bracket, vec2(probe), vec2(known) * vec2(1, -1) == vec2(first_sign));
        bracket = select(bracket, vec2(probe), known == 0);
        let x = float_at(probe) * two_to(-scale);
        let value = f32(residual.value.parts.x) * 0x1p-29f * two_to(residual.value.exponent + 29 - unit);
        best = clamp(key_of((x - value / value_and_slope(x).y) * two_to(scale)), bracket.x, bracket.y);
        // A little past the root, on the side where the bracket is still far from it.
        probe = best + select(-2, 2, u32(bracket.y - best) > u32(best - bracket.x));
    }
    add_root(clamp(best, bracket.x, bracket.y));
    return u32(bracket.y - bracket.x) <= BRACKET_KEYS && min(abs(bracket.x), abs(bracket.y)) >= LEAST_NORMAL_KEY;
}

// Adds the roots from `low` to `high`, which are finite and in order. Returns whether they are proved.
fn search(low: i32, high: i32) -> bool {
    var is_proved = false;
    var has_doubt = false;
    var was_decided = true;
    var start = low;
    var end = high;
    var first_sign = sign_of(evaluate(point_at(low), true));
    if first_sign == 0 {
        add_root(low);
    }
    for (var done = 0u; done < MAX_PIECES; done++) {
        let is_last = done + 1u == MAX_PIECES;
        end = select(end, high, is_last);
        let most = most_roots(start, end);
        let mean = clamp(key_of(0.5 * float_at(start) + 0.5 * float_at(end)), start, end);
        let middle = select((start >> 1u) + (end >> 1u), mean, done < EVEN_PIECES);
        let may_shrink = u32(end - start) > NARROWEST_KEYS && !is_last;
        if most > 1 && may_shrink {
            end = clamp(middle, start + 1, end - 1);
            continue;
        }
        let last_sign = sign_of(evaluate(point_at(end), true));
        // Pieces must not meet too near a root.
        if last_sign == UNCLEAR && end != high && may_shrink {
            end -= i32(u32(end - start) / 8u);
            continue;
        }
        let is_decided = most == 0 || (most == 1 && first_sign != UNCLEAR && last_sign != UNCLEAR);
        if first_sign * last_sign == -1 {
            let is_located = locate(start, end, first_sign);
            has_doubt = has_doubt | !is_located;
        } else if !is_decided && was_decided {
            // The best guess is a double root, or else one on an end.
            let guess = select(select(middle, start, abs(first_sign) != 1), end, abs(last_sign) != 1);
            add_root(guess);
            if most > 1 && first_sign != 0 {
                add_root(guess);
            }
        } else if last_sign == 0 && end != start && is_decided {
            // A point where two pieces meet belongs to the lower one.
            add_root(end);
        }
        has_doubt = has_doubt | !is_decided;
        if end == high {
            is_proved = !has_doubt;
            break;
        }
        let next = key_of(float_at(end) + 2.0 * (float_at(end) - float_at(start)));
        let stride = min(u32(end - start), u32(high - end) / 2u + 1u) * 2u;
        start = end;
        end = clamp(select(bitcast<i32>(u32(end) + stride), next, done < EVEN_PIECES), start + 1, high);
        first_sign = last_sign;
        was_decided = is_decided;
    }
    return is_proved;
}

// The key of a power of two beyond every root, by Fujiwara's bound, or of infinity if f32 has none.
fn root_bound() -> i32 {
    let lead = term_at(DEGREE - degree).height;
    var largest = -512;
    for (var k = 1u; k <= DEGREE; k++) { // unrolled
        let run = max(i32(k + degree) - i32(DEGREE), 1);
        // Rounded up, with an offset that keeps the dividend positive.
        let slope = (max(terms[k].height + 1 - lead, -511 * run) + 513 * run - 1) / run - 512;
        largest = select(largest, max(largest, slope), k + degree > DEGREE);
    }
    return clamp(largest + 1 + 127, 1, 255) << 23u;
}

// Complex fixed-point numbers in integers, which are exact on every adapter. Lemma 5.1 has their bounds.

// The real and the imaginary part of one limb or word.
alias Limb = vec2<i32>;
// The sum of limb k times 2^(-13k). Only the first has a sign, and none reaches 2^13 in size.
alias Fixed = array<Limb, LIMBS>;
// The same with two limbs to a word, which is cheaper to shift and to keep. Word k counts 2^(-13 - 26k).
alias Words = array<Limb, WORDS>;
// The sum of limb k times 2^(-13 - 13k), with parts below 2.
alias Factor = array<Limb, FACTOR_LIMBS>;

const LIMB = vec2(13u);
const LIMB_MASK = Limb(0x1fff);
const WORD = vec2(26u);
const WORD_MASK = Limb(0x3ffffff);
// The last place of a Fixed is 2 to the minus this.
const FRACTION = 13 * (i32(LIMBS) - 1);
// Below that of any number, however it is scaled.
const ZERO_HEIGHT = -40000;

// A coefficient: `words` times 2^(height - 12). Each part is below 2^height in size.
struct Term {
    words: Words,
    height: i32,
}

// Divided by 2^places and rounded down. Only the first word may have a sign, but in the result any may.
fn shifted_down(words: Words, places: vec2<i32>) -> Words {
    let cut = min(places, vec2(26 * i32(WORDS) - 1));
    // The quotient by 26, for numbers this small.
    let whole = (cut * 79) >> vec2(11u);
    let bits = vec2<u32>(cut - 26 * whole);
    var moved: Words;
    moved[0] = words[0] >> bits;
    for (var k = 1u; k < WORDS; k++) { // unrolled
        moved[k] = ((words[k - 1u] << (WORD - bits)) & WORD_MASK) | (words[k] >> bits);
    }
    for (var done = 1u; done < WORDS; done++) { // unrolled
        let is_due = whole >= vec2(i32(done));
        for (var k = 1u; k < WORDS; k++) { // unrolled
            moved[WORDS - k] = select(moved[WORDS - k], moved[WORDS - k - 1u], is_due);
        }
        moved[0] = select(moved[0], Limb(), is_due);
    }
    return moved;
}

// From the size of each part at its own height, with 25 bits in the first word. The smaller part is cut toward zero.
fn term_from_parts(sizes: Words, heights: vec2<i32>, is_negative: vec2<bool>) -> Term {
    let height = max(heights.x, heights.y);
    var words = shifted_down(sizes, height - heights);
    var carry = Limb();
    for (var k = 1u; k < WORDS; k++) { // unrolled
        let word = select(words[WORDS - k], -words[WORDS - k], is_negative) + carry;
        words[WORDS - k] = word & WORD_MASK;
        carry = word >> WORD;
    }
    words[0] = select(words[0], -words[0], is_negative) + carry;
    return Term(words, height);
}

fn words_of(a: Fixed) -> Words {
    var words: Words;
    for (var k = 0u; k < WORDS; k++) { // unrolled
        words[k] = (a[2u * k] << LIMB) | a[2u * k + 1u];
    }
    return words;
}

// a x + c, within 9 last places in each part. A column holds at most four products, so it stays below 2^30.
fn times_plus(a: Fixed, x: Factor, c: Words) -> Fixed {
    var sum: Fixed;
    var column = Limb();
    // From the column beyond the last place upward, so that few values are live at once.
    for (var done = 0u; done < LIMBS; done++) { // unrolled
        const k = LIMBS - done;
        for (var j = 0u; j < FACTOR_LIMBS; j++) { // unrolled
            if j < k {
                let limb = a[max(k - 1u, j) - j];
                let re = column.x + limb.x * x[j].x - limb.y * x[j].y;
                let im = column.y + limb.x * x[j].y + limb.y * x[j].x;
                column = Limb(re, im);
            }
        }
        if k % 2u == 1u {
            column += c[k / 2u % WORDS];
        }
        // The first to land on sum[0] is overwritten.
        sum[k % LIMBS] = column & LIMB_MASK;
        column >>= LIMB;
    }
    sum[0] = column;
    return sum;
}

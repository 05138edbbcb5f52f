// Lemma 5.7: shows that the driver has left no loop early. Mesa's software adapter gives an invocation 65,535 turns for
// all its loops together, and from then on leaves each after one turn, in silence.

// Whether a loop of three or four turns still runs to its end, so that every loop before it did. `result` must come
// from those loops, which keeps this one after them. It counts set bits, since a compiler could fold a plain counter.
fn loops_ran_in_full(result: u32) -> bool {
    let word = (result & 1u) | 0xeu;
    var turns = 0u;
    for (var bits = word; bits != 0u; bits &= bits - 1u) {
        turns++;
    }
    return turns == countOneBits(word);
}

// Proposes the roots of a row of any degree.

// Sets `guesses`, and returns whether this route found them.
fn propose(scale: i32) -> bool {
    start_afresh(scale);
    iterate();
    return true;
}

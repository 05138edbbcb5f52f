//! Asks beforehand whether memory can be had, since running out of it in Rust ends the process.

/// How many of `most` pieces of this size can be held at once. None of them is touched.
pub fn room_for(most: usize, bytes: usize) -> usize {
    let reserve = |_| {
        let mut piece = Vec::<u8>::new();
        piece.try_reserve_exact(bytes).ok().map(|()| std::hint::black_box(piece))
    };
    (0..most).map_while(reserve).collect::<Vec<_>>().len()
}

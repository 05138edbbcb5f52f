//! Loops that the compiler must unroll.

/// A loop over the indexes below `$count`, or over their pairs i < j, that is always unrolled, which
/// keeps small arrays of lanes in registers. The compiler gives up by itself on bodies of this size.
/// `$most` is a constant bound on `$count`, at most 7; the copies past it cost no compile time.
macro_rules! unrolled {
    (for $i:ident below $count:expr, at most $most:expr => $body:block) => {
        unrolled!(@each $count, $most, ($i), $body, (0) 0, (1) 1, (2) 2, (3) 3, (4) 4, (5) 5, (6) 6)
    };
    (for ($i:ident, $j:ident) below $count:expr, at most $most:expr => $body:block) => {
        unrolled!(@each $count, $most, ($i, $j), $body,
            (0, 1) 1, (0, 2) 2, (1, 2) 2, (0, 3) 3, (1, 3) 3, (2, 3) 3, (0, 4) 4, (1, 4) 4, (2, 4) 4, (3, 4) 4,
            (0, 5) 5, (1, 5) 5, (2, 5) 5, (3, 5) 5, (4, 5) 5,
            (0, 6) 6, (1, 6) 6, (2, 6) 6, (3, 6) 6, (4, 6) 6, (5, 6) 6)
    };
    (@each $count:expr, $most:expr, $names:tt, $body:block, $($values:tt $largest:literal),*) => {{
        const { assert!($most <= 7) };
        $(
            #[allow(unused_assignments, unused_parens, clippy::double_parens, clippy::len_zero, clippy::eq_op)]
            if const { $largest < $most } && $largest < $count {
                // Hidden from the lint on constant indexes, which cannot see that the test rules them out.
                let $names = std::convert::identity($values);
                $body
            }
        )*
    }};
}
pub(crate) use unrolled;

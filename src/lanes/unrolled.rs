//! Loops that the compiler must unroll.

/// A loop over the indexes below `$count`, or over their pairs i < j. `$most` is a constant bound on
/// `$count`. Up to a bound of 5 the loop is always unrolled, which keeps small arrays of lanes in
/// registers; the compiler gives up by itself on bodies of this size. Unused copies cost no compile time.
macro_rules! unrolled {
    (for $i:ident below $count:expr, at most $most:expr => $body:block) => {
        if const { $most > 5 } {
            for $i in 0..$count $body
        } else {
            unrolled!(@each $count, $most, ($i), $body, (0) 0, (1) 1, (2) 2, (3) 3, (4) 4)
        }
    };
    (for ($i:ident, $j:ident) below $count:expr, at most $most:expr => $body:block) => {
        if const { $most > 5 } {
            for $j in 1..$count {
                for $i in 0..$j $body
            }
        } else {
            unrolled!(@each $count, $most, ($i, $j), $body,
                (0, 1) 1, (0, 2) 2, (1, 2) 2, (0, 3) 3, (1, 3) 3, (2, 3) 3, (0, 4) 4, (1, 4) 4, (2, 4) 4, (3, 4) 4)
        }
    };
    (@each $count:expr, $most:expr, $names:tt, $body:block, $($values:tt $largest:literal),*) => {{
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

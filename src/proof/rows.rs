//! Visits the rows of a block as polynomials.

/// Runs `$body` on each group of rows, and stores the `$roots` that it leaves. There is a copy of it for
/// each listed degree, which repays its compile time, and two slower ones for all the others. Those pay for
/// filling arrays as long as the highest degree that they take. With `only`, the block must have that degree.
macro_rules! for_rows {
    ($isa:expr, $block:expr, only $degree:literal, |$polynomial:ident, $roots:ident, $first:ident| $body:block) => {
        for_rows!(@copy $isa, $block, $degree, $degree, $polynomial, $roots, $first, $body)
    };
    ($isa:expr, $block:expr, [$($degree:literal),*], |$polynomial:ident, $roots:ident, $first:ident| $body:block) => {
        match $block.degree {
            $($degree => for_rows!(@copy $isa, $block, $degree, $degree, $polynomial, $roots, $first, $body),)*
            degree @ ..=10 => for_rows!(@copy $isa, $block, degree, 10, $polynomial, $roots, $first, $body),
            degree => {
                const MOST: usize = $crate::batch::rows::MAX_BLOCK_DEGREE;
                for_rows!(@copy $isa, $block, degree, MOST, $polynomial, $roots, $first, $body)
            }
        }
    };
    (
        @copy $isa:expr, $block:expr, $degree:expr, $most:expr,
        $polynomial:ident, $roots:ident, $first:ident, $body:block
    ) => {{
        use $crate::lanes::{Doubles, Planes};
        let terms = &$block.coefficients[..=$degree];
        let places = &mut $block.roots[..$degree];
        $crate::batch::block::for_lanes!($isa, $block.busy_rows, Doubles x 1, |like, $first| {
            let lead = terms[0].load(like, $first);
            let rest = terms[1..].load_some($degree, like, $first);
            let $polynomial = $crate::proof::evaluate::Polynomial::<_, $most>::new($degree, lead, rest);
            let mut $roots = places.load_some::<_, $most>($degree, like, $first);
            $body
            places.store($first, &$roots[..$degree]);
        })
    }};
}
pub(crate) use for_rows;

//! Finds and proves the roots of real rows of degree one to four, in real arithmetic.
//!
//! A row is split into a real root and [`pair`]s of roots, each pair real or conjugate, so that no formula branches.
//! [`quadratic`] needs no evaluation to be proved. For the others, [`factor`] proposes points and [`enclose`] polishes
//! and proves them. [`route`] runs the same formulas on one row and on many. A row in doubt is handed back.

pub mod enclose;
pub mod factor;
pub mod lone_root;
pub mod pair;
pub mod quadratic;
pub mod route;
mod solve;

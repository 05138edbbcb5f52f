//! What a kernel is told.

use crate::lanes::Cx;

/// The Brioschi parameter K in two forms, since either is lost when derived from the other in f32.
#[derive(Clone, Copy)]
pub struct Parameter<L> {
    /// 1 - 1728K.
    pub z: Cx<L>,
    /// 1728K.
    pub d: Cx<L>,
}

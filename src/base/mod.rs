//! What every layer needs and none owns: typed indices, bit sets, graphs, limits and styled text.

pub(crate) mod bitset;
pub(crate) mod files;
pub(crate) mod graph;
pub(crate) mod index;
pub(crate) mod limits;
pub(crate) mod text;
pub(crate) mod words;

//! Parts that several views use.

mod grid;
mod list;
mod motion;
mod timeline;
mod tree;

pub(super) use self::grid::GridView;
pub(super) use self::list::{List, Scroll, window, wrapped};
pub(super) use self::motion::{Focus, Motion, moves};
pub(super) use self::timeline::Timeline;
pub(super) use self::tree::{centred, framed_tree, side_by_side};

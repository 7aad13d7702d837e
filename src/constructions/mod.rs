//! The textbook's constructions, one small step at a time.

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub(crate) enum Kind {
    Nullable,
    First,
    Follow,
    FirstPlus,
    Ll1Table,
    ItemNfa,
    Subsets,
    Lr0States,
    Lr1States,
    LalrMerge,
    Lr0Table,
    SlrTable,
    LalrTable,
    Lr1Table,
}

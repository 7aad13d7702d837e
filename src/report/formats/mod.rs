//! Writers that turn a document into one format each.

pub(crate) mod text;

//! What is kept outside a run: the built-in examples, and the user's files.

pub(crate) mod examples;
mod subject;

pub(crate) use self::subject::{OpenError, Origin, Subject, fetch, read_text};

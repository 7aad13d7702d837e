//! What is kept outside a run: the built-in examples, and the user's files.

pub(crate) mod examples;
pub(crate) mod home;
mod saving;
pub(crate) mod settings;
mod subject;
pub(crate) mod versioned;
pub(crate) mod walk;

pub(crate) use self::saving::{Stamp, encoded_like, save_text};
pub(crate) use self::subject::{OpenError, Origin, Subject, fetch, read_text};

//! The examples under `grammars/`, which are built into the program.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use crate::parsers::ParserKind;

pub(super) static GRAMMARS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/grammars");

#[derive(Debug, Deserialize)]
pub(crate) struct Example {
    pub(crate) name: String,
    /// One line on what it is there to show.
    pub(crate) shows: String,
    pub(crate) parser: ParserKind,
    pub(crate) inputs: Vec<String>,
}

impl Example {
    pub(crate) fn text(&self) -> &'static str {
        let mut files = GRAMMARS.get_dir("examples").into_iter().flat_map(Dir::files);
        let file = files.find(|file| file.path().file_stem().is_some_and(|stem| *stem == *self.name));
        file.and_then(|file| file.contents_utf8()).unwrap_or_default()
    }
}

/// In the order of the gallery.
pub(crate) fn all() -> &'static [Example] {
    static ALL: LazyLock<Vec<Example>> =
        LazyLock::new(|| ron::from_str(include_str!("../../grammars/gallery.ron")).unwrap_or_default());
    &ALL
}

pub(crate) fn named(name: &str) -> Option<&'static Example> {
    all().iter().find(|example| example.name == name)
}

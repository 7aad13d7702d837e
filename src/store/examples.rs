//! The examples under `grammars/`, which are built into the program.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use crate::parsers::ParserKind;

static GRAMMARS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/grammars");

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
        folder("examples").into_iter().find(|file| file.0 == self.name).map_or("", |file| file.1)
    }
}

/// The name and the text of each file in a folder of `grammars/`, by name.
pub(crate) fn folder(name: &str) -> Vec<(String, &'static str)> {
    let files = GRAMMARS.get_dir(name).into_iter().flat_map(Dir::files);
    let mut found: Vec<_> =
        files.filter_map(|file| Some((file.path().file_stem()?.to_str()?.to_owned(), file.contents_utf8()?))).collect();
    found.sort();
    found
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

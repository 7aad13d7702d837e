//! RON files that open with their kind and carry a version: `Walk(version: 1, …)`.

use std::io;
use std::path::Path;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::OpenError;
use crate::base::files;
use crate::notation::{Diagnostic, Source};

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Whether the text is `kind(…`, after any comments.
pub(crate) fn is_kind(text: &str, kind: &str) -> bool {
    let first = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with("#!["));
    first.and_then(|line| line.strip_prefix(kind)).is_some_and(|rest| rest.trim_start().starts_with('('))
}

/// The number after `version:`, found without knowing the rest of the format.
fn version(text: &str) -> Option<u32> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    options().from_str::<ron::Value>(text).ok()?.into_rust::<Header>().ok().map(|header| header.version)
}

pub(crate) fn read<T: DeserializeOwned>(source: &Source, newest: u32) -> Result<T, OpenError> {
    let refuse = |error: Diagnostic| OpenError::Faulty(source.clone(), vec![error]);
    if let Some(version) = version(&source.text).filter(|&version| version > newest) {
        let message = format!("this file is of version {version}, and this parsewalk reads up to version {newest}");
        return Err(refuse(Diagnostic::error(None, message, "install a newer parsewalk")));
    }
    options().from_str(&source.text).map_err(|error| {
        let lines = source.text.split_inclusive('\n');
        let line_start: usize = lines.take(error.span.end.line.saturating_sub(1)).map(str::len).sum();
        let before = source.text[line_start..].chars().take(error.span.end.col.saturating_sub(1));
        let offset = line_start + before.map(char::len_utf8).sum::<usize>();
        refuse(Diagnostic::error(offset..offset, error.code.to_string(), "mend the file here; it is written in RON"))
    })
}

pub(crate) fn write(path: &Path, value: &impl Serialize) -> io::Result<()> {
    let config = PrettyConfig::new().struct_names(true).depth_limit(3).new_line("\n");
    let text = options().to_string_pretty(value, config).map_err(io::Error::other)?;
    files::write_atomically(path, (text + "\n").as_bytes())
}

//! The grammar under study: where it came from, how it was read, and what is known of it.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::examples::{self, Example};
use crate::analysis::Analysis;
use crate::base::files;
use crate::base::limits::Limits;
use crate::base::words::nearest;
use crate::grammar::Signs;
use crate::notation::{self, Diagnostic, Notation, ReadOptions, Reading, Source};
use crate::parsers::{ParserKind, spell};

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    File(PathBuf),
    Example(&'static Example),
    /// Piped in or typed, so that no file holds it.
    Unsaved,
}

#[derive(Debug)]
pub(crate) struct Subject {
    pub(crate) origin: Origin,
    pub(crate) source: Source,
    pub(crate) options: ReadOptions,
    pub(crate) notation: Notation,
    /// How the file was read, in a few words each.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) analysis: Arc<Analysis>,
}

#[derive(Debug)]
pub(crate) enum OpenError {
    /// The whole message.
    Unreadable(String),
    Faulty(Source, Vec<Diagnostic>),
}

impl Subject {
    pub(crate) fn read(
        origin: Origin,
        source: Source,
        options: &ReadOptions,
        signs: Signs,
    ) -> Result<Arc<Self>, OpenError> {
        match notation::read(&source, options) {
            Err(errors) => Err(OpenError::Faulty(source, errors)),
            Ok(Reading { mut grammar, notation, notes, warnings }) => {
                grammar.signs = signs;
                Ok(Arc::new(Self {
                    origin,
                    source,
                    options: options.clone(),
                    notation,
                    notes,
                    warnings,
                    analysis: Analysis::new(grammar),
                }))
            }
        }
    }

    pub(crate) fn suggested_parser(&self) -> ParserKind {
        if let Origin::Example(example) = self.origin { example.parser } else { ParserKind::default() }
    }

    /// Something to parse when the user has given nothing.
    pub(crate) fn suggested_input(&self) -> String {
        self.samples().into_iter().next().unwrap_or_default()
    }

    /// Inputs to try: an example's own, or else a few short sentences, the longest first.
    pub(crate) fn samples(&self) -> Vec<String> {
        if let Origin::Example(example) = self.origin {
            return example.inputs.clone();
        }
        let grammar = &self.analysis.grammar;
        self.analysis.samples().iter().map(|sentence| spell(grammar, sentence)).collect()
    }
}

/// The text of a file, or of standard input for `-`.
pub(crate) fn read_text(path: &Path, limits: &Limits) -> Result<String, OpenError> {
    let is_piped = path == Path::new("-");
    let refuse = |why: &str| {
        OpenError::Unreadable(format!(
            "cannot read {}: {why}",
            if is_piped { Path::new("standard input") } else { path }.display()
        ))
    };
    let bytes =
        if is_piped { files::read_at_most(io::stdin(), limits.max_bytes) } else { files::read(path, limits.max_bytes) };
    let bytes = bytes.map_err(|error| match error.kind() {
        ErrorKind::NotFound => refuse("there is no such file"),
        _ => refuse(&error.to_string()),
    })?;
    notation::decode(&bytes).map_err(refuse)
}

/// A file, standard input for `-`, or else the example of that name.
pub(crate) fn fetch(path: &Path, limits: &Limits) -> Result<(Origin, Source), OpenError> {
    let name = path.to_string_lossy().into_owned();
    if let Some(example) = examples::named(&name).filter(|_| !path.is_file()) {
        return Ok((Origin::Example(example), Source { name, text: example.text().to_owned() }));
    }
    match read_text(path, limits) {
        Ok(text) if name == "-" => Ok((Origin::Unsaved, Source { name: "stdin".to_owned(), text })),
        Ok(text) => Ok((Origin::File(path.to_owned()), Source { name, text })),
        Err(OpenError::Unreadable(why)) if name != "-" && !path.exists() => {
            Err(OpenError::Unreadable(why + &suggestion(path)))
        }
        Err(error) => Err(error),
    }
}

fn suggestion(path: &Path) -> String {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let entries = folder.unwrap_or(Path::new(".")).read_dir().into_iter().flatten().flatten().take(10_000);
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names.extend(examples::all().iter().filter(|_| folder.is_none()).map(|example| example.name.clone()));
    let typed = path.file_name().unwrap_or_default().to_string_lossy();
    let same_stem = || names.iter().map(String::as_str).find(|name| Path::new(name).file_stem() == path.file_stem());
    match nearest(&typed, names.iter().map(String::as_str)).or_else(same_stem) {
        Some(name) => format!("; did you mean {name}?"),
        None if folder.is_none() => ", and no example has that name; `parsewalk examples` lists them".to_owned(),
        None => String::new(),
    }
}

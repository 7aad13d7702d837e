//! Writing a grammar back, and noticing when someone else has.

use std::path::Path;
use std::time::SystemTime;
use std::{fs, io};

use crate::base::files;
use crate::notation;

/// Changes whenever the file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp(SystemTime, u64);

impl Stamp {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Self(metadata.modified().ok()?, metadata.len()))
    }
}

/// With the line ends and the encoding of the file, if there is one.
pub(crate) fn encoded_like(path: &Path, text: &str) -> io::Result<Vec<u8>> {
    let old = if path.is_file() { fs::read(path)? } else { Vec::new() };
    Ok(notation::encode(text, &old))
}

pub(crate) fn save_text(path: &Path, text: &str) -> io::Result<()> {
    files::write_atomically(path, &encoded_like(path, text)?)
}

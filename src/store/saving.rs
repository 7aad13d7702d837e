//! Writing a grammar back, and noticing when someone else has.

use std::path::Path;
use std::time::SystemTime;
use std::{fs, io};

use crate::base::files;

/// Changes whenever the file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp(SystemTime, u64);

impl Stamp {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Self(metadata.modified().ok()?, metadata.len()))
    }
}

/// Keeps the line ends and the byte-order mark of the file that it replaces. A legacy code page becomes UTF-8.
pub(crate) fn save_text(path: &Path, text: &str) -> io::Result<()> {
    let old = if path.is_file() { fs::read(path)? } else { Vec::new() };
    let has_returns = old.windows(2).any(|pair| pair == b"\r\n") || old.windows(3).any(|triple| triple == b"\r\0\n");
    let text = if has_returns { text.replace('\n', "\r\n") } else { text.to_owned() };
    let marked = || format!("\u{feff}{text}");
    let bytes = match old[..] {
        [0xff, 0xfe, ..] => marked().encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked().encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked().into_bytes(),
        _ => text.into_bytes(),
    };
    files::write_atomically(path, &bytes)
}

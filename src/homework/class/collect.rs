//! Whose work is whose, from the layout of a folder or a zip. Nothing is unpacked here, and nothing ever onto the disk,
//! so a name inside a zip is only ever a name.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zip::ZipArchive;

use super::unpack::{self, Allowance};
use crate::base::files;

type Archive = ZipArchive<Cursor<Arc<[u8]>>>;

const METADATA: &str = "submission_metadata.yml";

pub(super) enum Content {
    Piped,
    File(PathBuf),
    Entry(Archive, usize),
    Refused(String),
}

pub(super) struct Upload {
    /// With `/` between folders.
    pub(super) name: String,
    pub(super) content: Content,
}

pub(crate) struct Submission {
    pub(super) name: String,
    /// Its file, or its folder.
    pub(super) file: String,
    pub(super) uploads: Vec<Upload>,
}

/// What systems and editors leave lying about.
fn is_litter(part: &str) -> bool {
    part.starts_with('.') && !matches!(part, "." | "..")
        || part.starts_with("~$")
        || matches!(part, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

fn in_folder(root: &Path, output: Option<&Path>) -> io::Result<Vec<Upload>> {
    let (mut uploads, mut folders) = (Vec::new(), vec![(String::new(), root.to_owned())]);
    while let Some((prefix, folder)) = folders.pop() {
        let entries = match fs::read_dir(&folder) {
            Ok(entries) => entries,
            Err(error) if prefix.is_empty() => return Err(error),
            Err(error) => {
                uploads.push(Upload { name: prefix, content: Content::Refused(error.to_string()) });
                continue;
            }
        };
        for entry in entries {
            let entry = entry?;
            let (part, kind) = (entry.file_name().to_string_lossy().into_owned(), entry.file_type()?);
            let name = format!("{prefix}{part}");
            if is_litter(&part)
                || kind.is_dir() && output.is_some() && entry.path().canonicalize().ok().as_deref() == output
            {
            } else if kind.is_dir() {
                folders.push((name + "/", entry.path()));
            } else if kind.is_file() {
                uploads.push(Upload { name, content: Content::File(entry.path()) });
            } else {
                // A link could lead to the key, or to another student's work.
                let content = Content::Refused("it is a link or a device; hand in the file itself".to_owned());
                uploads.push(Upload { name, content });
            }
        }
    }
    Ok(uploads)
}

fn in_zip(path: &Path, max_bytes: usize) -> io::Result<Vec<Upload>> {
    let archive: Archive = ZipArchive::new(Cursor::new(files::read(path, max_bytes)?.into()))?;
    let upload = |index| {
        let name =
            archive.name_for_index(index)?.map_or_else(|_| format!("entry {index}"), |name| name.replace('\\', "/"));
        let name = name.trim_start_matches("./").trim_start_matches('/').to_owned();
        (!name.is_empty() && !name.ends_with('/') && !name.split('/').any(is_litter))
            .then(|| Upload { name, content: Content::Entry(archive.clone(), index) })
    };
    let mut uploads: Vec<Upload> = (0..archive.len()).filter_map(upload).collect();
    // Zipping a folder puts its name before every file's.
    let top = uploads.first().and_then(|first| first.name.split_once('/')).map(|(top, _)| format!("{top}/"));
    if let Some(top) = top.filter(|top| platform(top).is_none() && uploads.iter().all(|it| it.name.starts_with(top))) {
        uploads.iter_mut().for_each(|upload| upload.name.replace_range(..top.len(), ""));
    }
    Ok(uploads)
}

/// The key and the name of the student, if Moodle, Gradescope or Canvas made this name.
fn platform(top: &str) -> Option<(&str, &str)> {
    let is_id = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let top = top.trim_end_matches('/');
    if let Some((student, _)) = top.split_once("_assignsubmission_") {
        return Some((student, student.rsplit_once('_').map_or(student, |(name, _)| name)));
    }
    if top.strip_prefix("submission_").is_some_and(is_id) {
        return Some((top, top));
    }
    let parts: Vec<&str> = top.split('_').collect();
    let at = (1..parts.len().saturating_sub(2)).find(|&at| is_id(parts[at]) && is_id(parts[at + 1]))?;
    let name = &top[..parts[..at].join("_").len()];
    Some((parts[at], name.trim_end_matches("_LATE").trim_end_matches("_late")))
}

/// The submitters of each `submission_N` in Gradescope's metadata.
fn submitters(metadata: &str) -> FxHashMap<&str, Vec<&str>> {
    let (mut names, mut current, mut is_listing) = (FxHashMap::<_, Vec<_>>::default(), "", false);
    for line in metadata.lines() {
        if line.starts_with("submission_") {
            current = line.trim_end().trim_end_matches(':');
        } else if line.starts_with("  :") {
            is_listing = line.starts_with("  :submitters:");
        } else if let Some(name) = line.trim_start_matches([' ', '-']).strip_prefix(":name:").filter(|_| is_listing) {
            names.entry(current).or_default().push(name.trim().trim_matches(['"', '\'']));
        }
    }
    names
}

fn stem(file: &str) -> String {
    Path::new(file).file_stem().map_or(file.into(), |stem| stem.to_string_lossy()).into_owned()
}

fn by_student(mut uploads: Vec<Upload>, max_bytes: usize) -> Vec<Submission> {
    uploads.sort_by(|one, other| one.name.cmp(&other.name));
    let metadata = uploads.iter().position(|upload| upload.name == METADATA).map(|place| uploads.remove(place));
    let metadata = metadata.and_then(|it| unpack::text(&it, &mut Allowance::new(max_bytes)).ok()).unwrap_or_default();
    let (submitters, mut students) = (submitters(&metadata), BTreeMap::new());
    for upload in uploads {
        let top = upload.name.split('/').next().unwrap_or_default();
        let plain = if top == upload.name { stem(top) } else { top.to_owned() };
        let (key, name) = platform(top).unwrap_or((&plain, &plain));
        let name = submitters.get(key).map_or(name.to_owned(), |names| names.join(", "));
        let student = students.entry((name.clone(), key.to_owned()));
        student.or_insert(Submission { name, file: top.to_owned(), uploads: Vec::new() }).uploads.push(upload);
    }
    students.into_values().collect()
}

/// The submissions in a file, a folder or a zip. The `output` folder is passed over.
pub(crate) fn submissions(path: &Path, output: Option<&Path>, max_bytes: usize) -> io::Result<Vec<Submission>> {
    let file = path.to_string_lossy().into_owned();
    let content = if file == "-" {
        Content::Piped
    } else if fs::metadata(path)?.is_dir() {
        let output = output.and_then(|output| output.canonicalize().ok());
        return Ok(by_student(in_folder(path, output.as_deref())?, max_bytes));
    } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
        return Ok(by_student(in_zip(path, max_bytes)?, max_bytes));
    } else {
        Content::File(path.to_owned())
    };
    Ok(vec![Submission { name: stem(&file), file: file.clone(), uploads: vec![Upload { name: file, content }] }])
}

impl Submission {
    /// What could not even be opened.
    pub(crate) fn refused(path: &Path, error: &io::Error) -> Self {
        let file = path.to_string_lossy().into_owned();
        let why = if path.exists() { error.to_string() } else { "there is no such file".to_owned() };
        Self {
            name: stem(&file),
            file: file.clone(),
            uploads: vec![Upload { name: file, content: Content::Refused(why) }],
        }
    }

    pub(crate) fn merged(all: Vec<Self>) -> Self {
        let name = "submission".to_owned();
        Self { file: name.clone(), name, uploads: all.into_iter().flat_map(|one| one.uploads).collect() }
    }
}

/// A name for each student's feedback: safe on any system, and different from the others even without case.
pub(crate) fn file_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let (mut taken, mut counts) = (FxHashSet::default(), FxHashMap::<String, usize>::default());
    let unique = |name: &str| {
        let safe: String =
            name.chars().take(50).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect();
        let lower = safe.to_lowercase();
        let is_device =
            matches!(lower.trim_end_matches(char::is_numeric), "" | "con" | "prn" | "aux" | "nul" | "com" | "lpt");
        let safe = if is_device && lower.parse::<u128>().is_err() { safe + "_" } else { safe };
        let (count, mut file) = (counts.entry(lower).or_insert(1), safe.clone());
        while !taken.insert(file.to_lowercase()) {
            *count += 1;
            file = format!("{safe}-{count}");
        }
        file + ".txt"
    };
    names.map(unique).collect()
}

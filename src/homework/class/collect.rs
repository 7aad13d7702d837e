//! Whose work is whose, from the layout of a folder or a zip. Nothing is unpacked here, and nothing ever onto the disk,
//! so a name inside a zip is only ever a name.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zip::ZipArchive;

use super::roster::{self, Label, Student};
use super::unpack::{self, Allowance};
use crate::base::files;

type Archive = ZipArchive<Cursor<Arc<[u8]>>>;

const METADATA: &str = "submission_metadata.yml";
/// A class's zip may be so many times the size of another file, for it holds photographs and is never parsed.
const ZIP_FACTOR: usize = 16;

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
    pub(super) students: Vec<Student>,
    pub(super) is_late: bool,
    /// Its file, or its folder.
    pub(super) file: String,
    /// The oldest first.
    pub(super) uploads: Vec<Upload>,
}

/// What systems and editors leave lying about.
fn is_litter(part: &str) -> bool {
    part.starts_with('.') && !matches!(part, "." | "..")
        || part.starts_with("~$")
        || matches!(part, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

fn in_folder(root: &Path, outputs: &[PathBuf]) -> io::Result<Vec<Upload>> {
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
            let is_output =
                !outputs.is_empty() && entry.path().canonicalize().is_ok_and(|path| outputs.contains(&path));
            if is_litter(&part) || is_output {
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

pub(super) fn is_zip(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
}

pub(super) fn in_zip(bytes: Vec<u8>) -> io::Result<Vec<Upload>> {
    let archive: Archive = ZipArchive::new(Cursor::new(bytes.into()))?;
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
    if let Some(top) =
        top.filter(|top| roster::label(top).is_none() && uploads.iter().all(|it| it.name.starts_with(top)))
    {
        uploads.iter_mut().for_each(|upload| upload.name.replace_range(..top.len(), ""));
    }
    Ok(uploads)
}

fn stem(file: &str) -> String {
    Path::new(file).file_stem().map_or(file.into(), |stem| stem.to_string_lossy()).into_owned()
}

/// Puts `hw` before `hw-2`, and that before `hw-10`. Canvas numbers its files in the order in which they came.
pub(super) fn sort_by_age(uploads: &mut [Upload]) {
    let key = |upload: &Upload| {
        let name = upload.name.rsplit_once('.').map_or(&upload.name[..], |(name, _)| name);
        let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
        let run = |run: &[u8]| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec());
        let is_late = roster::label(&upload.name).is_some_and(|label| label.is_late);
        (is_late, Vec::from_iter(runs.map(run)), upload.name.clone())
    };
    uploads.sort_by_cached_key(key);
}

fn by_student(mut uploads: Vec<Upload>, max_bytes: usize) -> Vec<Submission> {
    sort_by_age(&mut uploads);
    let metadata = uploads.iter().position(|upload| upload.name == METADATA).map(|place| uploads.remove(place));
    let metadata = metadata.and_then(|it| unpack::text(&it, &mut Allowance::new(max_bytes)).ok()).unwrap_or_default();
    let (submitters, mut all) = (roster::submitters(&metadata), BTreeMap::new());
    for upload in uploads {
        let top = upload.name.split('/').next().unwrap_or_default();
        let plain = if top == upload.name { stem(top) } else { top.to_owned() };
        let label = roster::label(top).unwrap_or(Label { name: &plain, ..Label::default() });
        let named = || vec![Student { id: label.id.to_owned(), ..Student::named(label.name) }];
        let students = submitters.get(label.name).cloned().unwrap_or_else(named);
        let new = Submission { students, is_late: false, file: top.to_owned(), uploads: Vec::new() };
        let submission = all.entry((new.name(), label.name.to_owned(), label.id.to_owned())).or_insert(new);
        submission.is_late |= label.is_late;
        submission.uploads.push(upload);
    }
    all.into_values().collect()
}

fn at(path: &Path, outputs: &[PathBuf], max_bytes: usize) -> io::Result<Vec<Submission>> {
    let file = path.to_string_lossy().into_owned();
    let content = if file == "-" {
        Content::Piped
    } else if fs::metadata(path)?.is_dir() {
        return Ok(by_student(in_folder(path, outputs)?, max_bytes));
    } else if is_zip(&file) {
        return Ok(by_student(in_zip(files::read(path, max_bytes.saturating_mul(ZIP_FACTOR))?)?, max_bytes));
    } else {
        Content::File(path.to_owned())
    };
    Ok(vec![Submission::of_file(file, content)])
}

/// The submissions in some files, folders and zips. The `outputs`, which are canonical, are passed over.
pub(crate) fn submissions(paths: &[PathBuf], outputs: &[PathBuf], max_bytes: usize) -> Vec<Submission> {
    let mut all = Vec::new();
    for path in paths {
        let found = at(path, outputs, max_bytes).unwrap_or_else(|error| vec![Submission::refused(path, &error)]);
        let is_lone_file = found.len() == 1 && !path.is_dir();
        let folder = path.parent().filter(|_| is_lone_file).unwrap_or(path);
        all.extend(found.into_iter().map(|submission| (folder, submission)));
    }
    tell_namesakes_apart(&mut all);
    all.into_iter().map(|(_, submission)| submission).collect()
}

/// `ann/answers.md` and `bo/answers.md` are named by their folders.
fn tell_namesakes_apart(all: &mut [(&Path, Submission)]) {
    let (mut folders, mut sizes) = (FxHashMap::<String, FxHashSet<&Path>>::default(), FxHashMap::default());
    for (folder, submission) in &*all {
        folders.entry(submission.name()).or_default().insert(folder);
        *sizes.entry(*folder).or_insert(0) += 1;
    }
    for (folder, submission) in all {
        if folders[&submission.name()].len() > 1
            && let ([student], Some(name)) = (&mut submission.students[..], folder.file_name())
            && student.id.is_empty()
        {
            let name = name.to_string_lossy();
            student.name = if sizes[*folder] == 1 { name.into_owned() } else { format!("{name}/{}", student.name) };
        }
    }
}

impl Submission {
    fn of_file(file: String, content: Content) -> Self {
        let students = vec![Student::named(&stem(&file))];
        Self { students, is_late: false, file: file.clone(), uploads: vec![Upload { name: file, content }] }
    }

    /// What could not even be opened.
    fn refused(path: &Path, error: &io::Error) -> Self {
        let why = if path.exists() { error.to_string() } else { "there is no such file".to_owned() };
        Self::of_file(path.to_string_lossy().into_owned(), Content::Refused(why))
    }

    pub(crate) fn merged(all: Vec<Self>) -> Self {
        let (name, uploads) = ("submission", all.into_iter().flat_map(|one| one.uploads).collect());
        Self { students: vec![Student::named(name)], is_late: false, file: name.to_owned(), uploads }
    }

    pub(super) fn name(&self) -> String {
        Vec::from_iter(self.students.iter().map(|student| student.name.as_str())).join(", ")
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

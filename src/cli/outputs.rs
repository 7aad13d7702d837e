//! The files that a teacher's commands write. None of them takes the place of anyone's work.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::Failure;
use crate::base::files;

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::WrongCall(format!("cannot write {}: {error}", path.display()))
}

pub(super) fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    files::write_atomically(path, bytes.as_ref()).map_err(|error| cannot_write(path, &error))
}

#[derive(Clone, Copy)]
pub(super) enum Output {
    Junit,
    Gradescope,
    Autograder,
}

impl Output {
    /// Only a file of the same kind is replaced: `--junit *.md` would take a student's sheet for the report.
    pub(super) fn check_place(self, path: &Path) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        if path.is_file() {
            _ = File::open(path).and_then(|file| file.take(200).read_to_end(&mut bytes));
        }
        let start = String::from_utf8_lossy(&bytes);
        let (is_same_kind, kind) = match self {
            Self::Junit => (start.contains("<testsuite"), "JUnit report"),
            Self::Gradescope => (start.starts_with('{'), "results.json"),
            Self::Autograder => (start.starts_with("PK") && start.contains("setup.sh"), "autograder"),
        };
        if is_same_kind || start.is_empty() {
            return Ok(());
        }
        Err(Failure::WrongCall(format!("{} exists and is no {kind}; choose another name for that", path.display())))
    }
}

/// What `--out` holds.
pub(super) struct Marks {
    pub(super) grades: Vec<u8>,
    pub(super) summary: String,
    /// By the file's name.
    pub(super) feedback: BTreeMap<String, String>,
}

impl Marks {
    const GRADES: &str = "grades.csv";
    const FEEDBACK: &str = "feedback";

    /// Earlier files may have been marked by hand. Those that would change or be left over are first moved to a folder
    /// of their own, which is returned.
    pub(super) fn write(&self, out: &Path) -> Result<Option<PathBuf>, Failure> {
        let feedback = self.feedback.iter().map(|(name, text)| (Path::new(Self::FEEDBACK).join(name), text.as_bytes()));
        let whole = [(Self::GRADES.into(), &self.grades[..]), ("summary.txt".into(), self.summary.as_bytes())];
        let new: BTreeMap<PathBuf, &[u8]> = feedback.chain(whole).collect();
        let kept = Self::set_aside(out, &new).map_err(|error| cannot_write(out, &error))?;
        fs::create_dir_all(out.join(Self::FEEDBACK)).map_err(|error| cannot_write(out, &error))?;
        new.par_iter().try_for_each(|(name, bytes)| write(&out.join(name), bytes))?;
        Ok(kept)
    }

    fn set_aside(out: &Path, new: &BTreeMap<PathBuf, &[u8]>) -> io::Result<Option<PathBuf>> {
        let changed = new.iter().filter(|(name, bytes)| fs::read(out.join(name)).is_ok_and(|old| old != **bytes));
        let listed = fs::read_dir(out.join(Self::FEEDBACK)).ok().filter(|_| out.join(Self::GRADES).exists());
        let left_over = listed.into_iter().flatten().flatten().map(|it| Path::new(Self::FEEDBACK).join(it.file_name()));
        let left_over =
            left_over.filter(|name| name.extension().is_some_and(|it| it == "txt") && !new.contains_key(name));
        let moved: Vec<PathBuf> = changed.map(|(name, _)| name.clone()).chain(left_over).collect();
        let Some(folder) = files::unused(|number| out.join(format!("earlier-{number}"))).filter(|_| !moved.is_empty())
        else {
            return Ok(None);
        };
        fs::create_dir_all(folder.join(Self::FEEDBACK))?;
        moved.iter().try_for_each(|name| fs::rename(out.join(name), folder.join(name)))?;
        Ok(Some(folder))
    }
}

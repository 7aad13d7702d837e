//! The folder that holds a user's settings and progress, and the progress itself.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{OpenError, read_text, versioned};
use crate::base::limits::Limits;
use crate::notation::Source;

pub(crate) fn usual() -> Option<PathBuf> {
    let chosen = std::env::var_os("PARSEWALK_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(etcetera::choose_base_strategy().ok()?.config_dir().join("parsewalk")))
}

/// The default, if there is no such file or it holds only comments.
pub(crate) fn read<T: DeserializeOwned + Default>(path: &Path, newest: u32) -> Result<T, OpenError> {
    if !path.exists() {
        return Ok(T::default());
    }
    let text = read_text(path, &Limits::default())?;
    if text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("//")) {
        return Ok(T::default());
    }
    versioned::read(&Source { name: path.display().to_string(), text }, newest)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Reached {
    /// Counted from 0.
    Page(usize),
    End,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Progress {
    version: u32,
    /// By each lesson's title.
    pub(crate) lessons: BTreeMap<String, Reached>,
}

impl Default for Progress {
    fn default() -> Self {
        Self { version: Self::VERSION, lessons: BTreeMap::new() }
    }
}

impl Progress {
    const VERSION: u32 = 1;
    const FILE: &str = "progress.ron";

    pub(crate) fn read(home: &Path) -> Result<Self, OpenError> {
        let path = home.join(Self::FILE);
        read(&path, Self::VERSION).map_err(|error| {
            let why = match error {
                OpenError::Unreadable(why) => why,
                OpenError::Faulty(_, errors) => errors.first().map(|it| it.message.to_string()).unwrap_or_default(),
            };
            OpenError::Unreadable(format!("no progress is kept: {why}. Mend or move {}", path.display()))
        })
    }

    /// The file is read again first, for another window may have added to it. One that cannot be read is left alone.
    pub(crate) fn record(home: &Path, lesson: &str, reached: Reached) -> Result<(), OpenError> {
        let mut progress = Self::read(home)?;
        progress.advance(lesson, reached);
        let written = std::fs::create_dir_all(home).and_then(|()| versioned::write(&home.join(Self::FILE), &progress));
        written
            .map_err(|error| OpenError::Unreadable(format!("cannot keep your progress in {}: {error}", home.display())))
    }

    pub(crate) fn advance(&mut self, lesson: &str, reached: Reached) {
        let known = self.lessons.entry(lesson.to_owned()).or_insert(reached);
        *known = reached.max(*known);
    }
}

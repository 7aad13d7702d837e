//! Who handed a file in, as Canvas, Moodle and Gradescope record it.

use rustc_hash::FxHashMap;
use serde::Serialize;

/// The id and the address are empty where the platform gives none.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Student {
    pub(crate) name: String,
    pub(crate) id: String,
    pub(crate) email: String,
}

impl Student {
    pub(super) fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }
}

/// What the name of a file or a folder says.
#[derive(Clone, Copy, Default)]
pub(super) struct Label<'a> {
    pub(super) name: &'a str,
    pub(super) id: &'a str,
    pub(super) is_late: bool,
}

/// Nothing unless Moodle, Gradescope or Canvas made this name.
pub(super) fn label(top: &str) -> Option<Label<'_>> {
    let is_id = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let top = top.trim_end_matches('/');
    if let Some((student, _)) = top.split_once("_assignsubmission_") {
        let (name, id) = student.rsplit_once('_').unwrap_or((student, ""));
        return Some(Label { name, id, is_late: false });
    }
    if top.strip_prefix("submission_").is_some_and(is_id) {
        return Some(Label { name: top, ..Label::default() });
    }
    let parts: Vec<&str> = top.split('_').collect();
    let at = (1..parts.len().saturating_sub(2)).find(|&at| is_id(parts[at]) && is_id(parts[at + 1]))?;
    let is_late = at > 1 && parts[at - 1].eq_ignore_ascii_case("late");
    Some(Label { name: &top[..parts[..at - usize::from(is_late)].join("_").len()], id: parts[at], is_late })
}

/// A YAML value without its quotes. Ruby writes a letter outside ASCII as an escape.
fn scalar(text: &str) -> String {
    let text = text.trim();
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let Some(escaped) = inside('"') else {
        return inside('\'').map_or(text.to_owned(), |text| text.replace("''", "'"));
    };
    let letter = |part: &str| {
        let end = if part.starts_with('x') { 3 } else { part.starts_with('u').then_some(5)? };
        Some(format!("{}{}", char::from_u32(u32::from_str_radix(part.get(1..end)?, 16).ok()?)?, &part[end..]))
    };
    let unescaped =
        |(place, part): (usize, &str)| letter(part).filter(|_| place > 0).unwrap_or_else(|| part.to_owned());
    escaped.split('\\').enumerate().map(unescaped).collect()
}

/// The submitters of each `submission_N` in Gradescope's metadata.
pub(super) fn submitters(metadata: &str) -> FxHashMap<&str, Vec<Student>> {
    let (mut all, mut current, mut is_listing) = (FxHashMap::<_, Vec<Student>>::default(), "", false);
    for line in metadata.lines() {
        let field = line.trim_start_matches([' ', '-']).strip_prefix(':').and_then(|rest| rest.split_once(':'));
        if line.starts_with("submission_") {
            current = line.trim_end().trim_end_matches(':');
        } else if line.starts_with("  :") {
            is_listing = line.starts_with("  :submitters:");
        } else if let Some((key, value)) = field.filter(|_| is_listing) {
            let students = all.entry(current).or_default();
            students.extend(line.trim_start().starts_with('-').then(Student::default));
            match (key, students.last_mut()) {
                ("name", Some(student)) => student.name = scalar(value),
                ("sid", Some(student)) => student.id = scalar(value),
                ("email", Some(student)) => student.email = scalar(value),
                _ => {}
            }
        }
    }
    all.retain(|_, students| !students.is_empty());
    all
}

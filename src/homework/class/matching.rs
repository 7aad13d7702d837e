//! Which section answers which question. A heading's words count for more than its number, since students renumber.

use std::path::Path;

use super::{Marked, Place};
use crate::homework::Question;
use crate::homework::assignment::{Asked, Assignment, DEFAULT_POINTS, KNOWN_HEADINGS};
use crate::homework::sheet::{self, Section};

pub(super) struct Found {
    pub(super) asked: Asked,
    pub(super) place: Option<Place>,
    pub(super) section: Section,
}

/// The 3 of `3. follow`, `Q3` or `Problem 3`.
pub(super) fn number(heading: &str) -> Option<usize> {
    let lower = heading.to_lowercase();
    let words = ["question", "problem", "exercise", "answer", "task", "q"];
    let rest = words.iter().find_map(|word| lower.strip_prefix(word)).unwrap_or(&lower);
    rest.trim_start_matches([' ', '(', '#', '.']).split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// A file with no heading is headed by its name, as `follow.csv` is.
fn sections(file: &str, text: &str) -> Vec<Section> {
    let mut sections = sheet::sections(text);
    if let [only] = &mut sections[..] {
        only.heading = Path::new(file).file_stem().unwrap_or_default().to_string_lossy().replace(['_', '-'], " ");
        only.line = only.lines.first().map_or(1, |line| line.number);
    } else {
        sections.remove(0);
    }
    sections
}

fn place_among(found: &[Found], heading: &str) -> Option<usize> {
    let question = Question::from_heading(heading);
    let numbered = number(heading).and_then(|number| number.checked_sub(1)).filter(|&place| place < found.len());
    let fits = |&place: &usize| Some(&found[place].asked.question) == question.as_ref();
    let named = || (0..found.len()).filter(fits).min_by_key(|&place| found[place].place.is_some());
    numbered.filter(fits).or_else(named).or(numbered)
}

/// One for each question of the assignment, or for a bare grammar one for each that a heading names.
pub(super) fn answers(assignment: &Assignment, marked: &mut Marked) -> Vec<Found> {
    let unanswered = |asked: Asked| Found { asked, place: None, section: Section::default() };
    let mut found: Vec<Found> = assignment.questions.iter().cloned().map(unanswered).collect();
    let is_bare = found.is_empty();
    let titles: Vec<String> = assignment.questions.iter().map(Asked::title).collect();
    let known = if is_bare { KNOWN_HEADINGS.to_owned() } else { titles.join("; ") };
    let advice = format!("put `## ` and one of these above each answer: {known}");
    let sheets = std::mem::take(&mut marked.sheets);
    for (sheet, content) in sheets.iter().enumerate() {
        let sections = sections(&content.file, &content.text);
        let is_alone = sections.len() == 1;
        for section in sections {
            let (heading, line) = (&section.heading, section.line);
            let target = if is_bare {
                Question::from_heading(heading).map(|question| {
                    found.push(unanswered(Asked {
                        number: found.len() + 1,
                        part: 0,
                        question,
                        points: DEFAULT_POINTS,
                    }));
                    found.len() - 1
                })
            } else {
                place_among(&found, heading)
            };
            let why = match target.map(|target| &mut found[target]) {
                Some(target) if target.section.lines.is_empty() => {
                    (target.place, target.section) = (Some(Place { sheet, line }), section);
                    continue;
                }
                _ if section.lines.is_empty() => continue,
                Some(target) => {
                    format!("`{}` is answered twice, and the first counts; remove one", target.asked.title())
                }
                None if is_alone => format!("no heading here names a question; {advice}"),
                None => format!("`{heading}` names no question, so what is under it is not marked; {advice}"),
            };
            marked.report(&content.file, Some(line), why);
        }
    }
    marked.sheets = sheets;
    if marked.problems.is_empty() && found.iter().all(|found| found.place.is_none()) {
        marked.report(&marked.file.clone(), None, format!("no answer was found; {advice}"));
    }
    found
}

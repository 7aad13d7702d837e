//! Which section answers which question. A heading's words count for more than its number, since students renumber.

use std::cmp::Reverse;
use std::path::Path;

use super::{Marked, Place, Sheet};
use crate::grammar::{GOAL, Symbol};
use crate::homework::assignment::{Asked, Assignment, DEFAULT_POINTS, KNOWN_HEADINGS};
use crate::homework::sheet::{self, Section, SheetLine, grid, headings, prose};
use crate::homework::{Marker, Question};

pub(super) struct Found {
    pub(super) asked: Asked,
    pub(super) place: Option<Place>,
    pub(super) section: Section,
}

/// A section for each kind of set that lines such as `FIRST(A) = …` name.
fn by_sets(lines: &[SheetLine]) -> Vec<Section> {
    let section = |heading: &str| {
        let opens = |line: &&SheetLine| {
            let lower = prose::unlisted(&line.text).to_lowercase();
            lower.trim_start_matches(['*', '`']).strip_prefix(heading).is_some_and(|rest| rest.starts_with('('))
        };
        let lines = Vec::from_iter(lines.iter().filter(opens).cloned());
        Some(Section { heading: heading.to_owned(), line: lines.first()?.number, lines, ..Section::default() })
    };
    ["nullable", "first", "follow"].into_iter().filter_map(section).collect()
}

/// What stands under no heading, in a file that has none of a question, is known by the file's name, by being the
/// only answer that is asked for, or by its own words.
fn sections(assignment: &Assignment, sheet: &Sheet) -> Vec<Section> {
    let name = Path::new(&sheet.file).file_stem().unwrap_or_default().to_string_lossy().replace(['_', '-'], " ");
    let is_named = Question::from_heading(&name).is_some();
    let name = headings::numbered_end(&name).filter(|_| !is_named).unwrap_or(&name).to_owned();
    let is_named = is_named || headings::number(&name).is_some() && name.starts_with(char::is_alphabetic);
    let count = assignment.questions.len();
    let mut sections = sheet::numbered_sections(&sheet.text, if is_named { 0 } else { count });
    if sections.iter().any(|section| headings::is_question(&section.heading)) {
        return sections.split_off(1);
    }
    // A title may stand above the answer.
    let place = sections.iter().position(|section| !section.lines.is_empty()).unwrap_or(0);
    let (mut rest, mut first) = (sections.split_off(place + 1), sections.swap_remove(place));
    let sets = by_sets(&first.lines);
    first.line = first.lines.first().map_or(1, |line| line.number);
    first.heading = match count {
        1 => assignment.questions[0].title(),
        _ if !headings::is_question(&name) && !sets.is_empty() && is_all_read(assignment, &first, &sets) => {
            return sets.into_iter().chain(rest).collect();
        }
        _ if !headings::is_question(&name) && assignment.markers.iter().any(|it| is_ll_table(it, &first.lines)) => {
            Question::Ll1Table.heading()
        }
        _ => name,
    };
    rest.insert(0, first);
    rest
}

/// Whether it has terminals over its columns, and a nonterminal before each row.
fn is_ll_table(marker: &Marker, lines: &[SheetLine]) -> bool {
    let symbol = |name: &str| marker.spelling.symbol(name);
    grid::read(lines, |name| symbol(name).and_then(Symbol::terminal).is_some()).is_some_and(|table| {
        !table.rows.is_empty()
            && table.rows.iter().all(|row| symbol(&row.cells[0]).and_then(Symbol::nonterminal).is_some())
    })
}

/// Whether the `parts` leave nothing of the section but prose.
fn is_all_read(assignment: &Assignment, whole: &Section, parts: &[Section]) -> bool {
    let is_prose = |line: &&SheetLine| assignment.markers.iter().all(|it| prose::is_prose(&it.spelling, &line.text));
    let read: usize = parts.iter().map(|part| part.lines.len()).sum();
    read + whole.lines.iter().filter(is_prose).count() >= whole.lines.len()
}

/// Whether one question asks for a half of what the other does.
fn is_half(half: &Question, whole: &Question) -> bool {
    matches!((half, whole), (Question::First | Question::Follow, Question::FirstAndFollow))
}

/// A worksheet that was never named, or a heading that says it is no answer.
fn is_scratch(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    let word = lower.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    matches!(word, "sheet" | "scratch" | "rough" | "draft" | "notes" | "working" | "collaborators")
}

fn squeezed(text: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || c == '|', "")
}

struct Matcher<'a> {
    assignment: &'a Assignment,
    found: Vec<Found>,
}

impl Matcher<'_> {
    /// With a bare grammar, whatever a heading names is asked.
    fn place_of(&mut self, section: &Section) -> Option<usize> {
        let heading = &section.heading;
        let (question, found) = (Question::from_heading(heading), &mut self.found);
        if self.assignment.questions.is_empty() {
            let question = question?;
            return found.iter().position(|it| it.asked.question == question).or_else(|| {
                let asked = Asked { number: found.len() + 1, part: 0, question, points: DEFAULT_POINTS, model: None };
                found.push(Found { asked, place: None, section: Section::default() });
                Some(found.len() - 1)
            });
        }
        let numbered = headings::number(heading).and_then(|it| it.checked_sub(1)).filter(|&place| place < found.len());
        let fits = |&place: &usize| Some(&found[place].asked.question) == question.as_ref();
        // Where several grammars have the same question, the symbols of the answer tell which is meant.
        let known = |&place: &usize| {
            let spelling = &self.assignment.markers[found[place].asked.part].spelling;
            let words = section.lines.iter().flat_map(|line| line.text.split(|c: char| !c.is_alphanumeric()));
            words.filter(|word| spelling.symbol(word).is_some_and(|symbol| symbol != GOAL.into())).count()
        };
        let is_in_part = |place: usize| headings::number(heading) == Some(found[place].asked.part + 1);
        let rank = |&place: &usize| (Reverse(known(&place)), !is_in_part(place), found[place].place.is_some());
        let named = || (0..found.len()).filter(fits).min_by_key(rank);
        let whole =
            || found.iter().position(|it| question.as_ref().is_some_and(|own| is_half(own, &it.asked.question)));
        let is_rewriting = |question: &Question| matches!(question, Question::Grammar(_));
        let mut rewritings = (0..found.len()).filter(|&place| is_rewriting(&found[place].asked.question));
        let only =
            rewritings.next().filter(|_| rewritings.next().is_none() && question.as_ref().is_some_and(is_rewriting));
        numbered
            .filter(|place| fits(place) && !headings::is_lettered(heading))
            .or_else(named)
            .or_else(whole)
            .or(numbered)
            .or(only)
    }

    /// Whether it holds nothing but lines of the form that was handed out.
    fn is_untouched(&self, asked: &Asked, section: &Section) -> bool {
        let form = self.assignment.markers[asked.part].blank(&asked.question);
        let form = Vec::from_iter(form.iter().map(|line| squeezed(line)));
        section.lines.iter().all(|line| form.contains(&squeezed(&line.text)))
    }

    /// The line of what looks like an answer among the instructions, where there is no other.
    fn quoted_answer(&self, target: usize, section: &Section) -> Option<usize> {
        let asked = &self.found[target].asked;
        (!section.quoted.is_empty() && self.is_untouched(asked, section)).then_some(())?;
        let (printed, spelling) = (self.assignment.blank().ok()?, &self.assignment.markers[asked.part].spelling);
        let is_answer = |line: &&SheetLine| {
            let is_given = printed.contains(&line.text) || line.text.contains(&asked.question.task());
            !is_given && !prose::is_prose(spelling, &line.text)
        };
        section.quoted.iter().find(is_answer).map(|line| line.number)
    }

    /// Of two answers the later counts, unless it is blank. Tells whether another answer was set aside.
    fn assign(&mut self, target: usize, sheet: usize, mut section: Section) -> bool {
        let Found { asked, place, section: earlier } = &self.found[target];
        let is_part = |section: &Section| {
            Question::from_heading(&section.heading).filter(|question| is_half(question, &asked.question))
        };
        let texts = |section: &Section| Vec::from_iter(section.lines.iter().map(|line| squeezed(&line.text)));
        if place.is_some() && self.is_untouched(asked, &section) {
            return false;
        }
        // After its number, a question may be named in part: `2. derivation`.
        let title = asked.title().to_lowercase();
        let is_named = |word: &str| word.len() > 2 && title.split([' ', ':', ',']).any(|own| own == word);
        section.lines.retain(|line| {
            line.number != section.line
                || !line.text.to_lowercase().split([' ', ':']).filter(|word| !word.is_empty()).all(is_named)
        });
        if let Some(half) = is_part(&section) {
            section.lines.insert(0, SheetLine { number: section.line, text: half.title() });
            let is_other = is_part(earlier).is_some_and(|other| other != half);
            if is_other && place.is_some_and(|place| place.sheet == sheet) {
                self.found[target].section.lines.extend(section.lines);
                return false;
            }
        }
        let is_replaced = place.is_some() && !self.is_untouched(asked, earlier) && texts(earlier) != texts(&section);
        let found = &mut self.found[target];
        (found.place, found.section) = (Some(Place { sheet, line: section.line }), section);
        is_replaced
    }
}

/// One for each question of the assignment, or for a bare grammar one for each that a heading names.
pub(super) fn answers(assignment: &Assignment, marked: &mut Marked) -> Vec<Found> {
    let unanswered = |asked: &Asked| Found { asked: asked.clone(), place: None, section: Section::default() };
    let mut matcher = Matcher { assignment, found: assignment.questions.iter().map(unanswered).collect() };
    let titles: Vec<String> = assignment.questions.iter().map(Asked::title).collect();
    let known = if titles.is_empty() { KNOWN_HEADINGS.to_owned() } else { titles.join("; ") };
    let advice = format!("put `## ` and one of these above each answer: {known}");
    let (sheets, mut strays) = (std::mem::take(&mut marked.sheets), Vec::new());
    for (sheet, content) in sheets.iter().enumerate() {
        let sections = sections(assignment, content);
        let is_alone = sections.len() == 1;
        for section in sections {
            let (file, line) = (&content.file, Some(section.line));
            let Some(target) = matcher.place_of(&section) else {
                strays.extend((!section.lines.is_empty()).then_some((file, section, is_alone)));
                continue;
            };
            if let Some(word) = Question::unknown_condition(&section.heading).filter(|_| titles.is_empty()) {
                marked.remark(file, line, format!("`{word}` is no condition that can be checked, so it was not"));
            }
            if let Some(quoted) = matcher.quoted_answer(target, &section) {
                marked.report(file, Some(quoted), "a line that starts with `> ` is not read; take the `>` away");
            }
            if matcher.assign(target, sheet, section) {
                let title = matcher.found[target].asked.title();
                marked.report(file, line, format!("`{title}` is answered twice, and this later answer counts"));
            }
        }
    }
    let found = matcher.found;
    let is_complete = !found.is_empty() && found.iter().all(|found| found.place.is_some());
    for (file, Section { heading, line, .. }, is_alone) in strays {
        let unmarked = format!("`{heading}` names no question, so what is under it is not marked");
        match is_alone {
            _ if is_complete && is_scratch(&heading) => marked.remark(file, Some(line), unmarked),
            true => marked.report(file, Some(line), format!("no heading here names a question; {advice}")),
            false => marked.report(file, Some(line), format!("{unmarked}; {advice}")),
        }
    }
    marked.sheets = sheets;
    if marked.problems.is_empty() && found.iter().all(|found| found.place.is_none()) {
        marked.report(&marked.file.clone(), None, format!("no answer was found; {advice}"));
    }
    found
}

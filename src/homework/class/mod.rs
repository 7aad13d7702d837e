//! A class's work, from files as they were handed in to marks. Whatever goes wrong with a submission is recorded as a
//! problem of that submission, and goes no further.

pub(crate) mod collect;
pub(crate) mod export;
mod html;
mod matching;
mod roster;
mod unpack;

use std::fmt;
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use serde::Serialize;

use self::collect::{Submission, Upload};
use self::roster::Student;
use self::unpack::Allowance;
use super::assignment::{Asked, Assignment};
use super::{Marking, Question, sheet};

pub(crate) const DEFAULT_SUBMISSION_BYTES: usize = 2 << 20;

pub(crate) struct Sheet {
    pub(crate) file: String,
    pub(crate) text: String,
}

/// Something handed in that could not be marked.
#[derive(Serialize)]
pub(crate) struct Problem {
    file: String,
    line: Option<usize>,
    message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(out, "{}{line}: {}", self.file, self.message)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    sheet: usize,
    pub(crate) line: usize,
}

pub(crate) struct Answer {
    pub(crate) asked: Asked,
    /// Of its heading, unless it was left out.
    pub(crate) place: Option<Place>,
    pub(crate) marking: Marking,
}

/// Also turns the empty sum, which is -0, into 0.
fn to_hundredths(points: f64) -> f64 {
    (points * 100.0).round() / 100.0 + 0.0
}

impl Answer {
    pub(crate) fn is_correct(&self) -> bool {
        self.marking.credit >= 1.0
    }

    /// Rounding never makes full marks of a slip.
    pub(crate) fn score(&self) -> f64 {
        let points = self.asked.points;
        if self.is_correct() {
            points
        } else {
            to_hundredths((points * self.marking.credit).min(points - 0.01).max(0.0))
        }
    }
}

#[derive(Default)]
pub(crate) struct Marked {
    pub(crate) name: String,
    pub(crate) file: String,
    /// Several if partners handed it in together.
    pub(crate) students: Vec<Student>,
    pub(crate) is_late: bool,
    pub(crate) sheets: Vec<Sheet>,
    /// In the order of the sheets, and then those left out.
    pub(crate) answers: Vec<Answer>,
    pub(crate) problems: Vec<Problem>,
    /// What was passed over, and costs nothing.
    pub(crate) remarks: Vec<Problem>,
}

impl Marked {
    pub(crate) fn score(&self) -> f64 {
        to_hundredths(self.answers.iter().map(Answer::score).sum())
    }

    pub(crate) fn max_score(&self) -> f64 {
        to_hundredths(self.answers.iter().map(|answer| answer.asked.points).sum())
    }

    pub(crate) fn is_correct(&self) -> bool {
        self.problems.is_empty() && self.answers.iter().all(Answer::is_correct)
    }

    pub(crate) fn sheet_of(&self, answer: &Answer) -> Option<&Sheet> {
        self.sheets.get(answer.place?.sheet)
    }

    /// How many things a person should look at.
    pub(crate) fn unreadable(&self) -> usize {
        self.problems.len() + self.answers.iter().map(|answer| answer.marking.unreadable.len()).sum::<usize>()
    }

    fn report(&mut self, file: &str, line: Option<usize>, message: impl Into<String>) {
        self.problems.push(Problem { file: file.to_owned(), line, message: message.into() });
    }

    fn remark(&mut self, file: &str, line: Option<usize>, message: String) {
        self.remarks.push(Problem { file: file.to_owned(), line, message });
    }

    fn mend_signs(&mut self) {
        for place in 0..self.sheets.len() {
            if let Some(text) = unpack::with_lost_signs(&self.sheets[place].text) {
                self.sheets[place].text = text;
                let why =
                    "its encoding has lost signs, so each lone `?` is taken for an arrow or for ε; save it as UTF-8";
                self.remark(&self.sheets[place].file.clone(), None, why.to_owned());
            }
        }
    }

    fn read(&mut self, upload: &Upload, allowance: &mut Allowance) {
        match contained(|| unpack::text(upload, allowance)) {
            Ok(text) => self.sheets.push(Sheet { file: upload.name.clone(), text }),
            Err(why) => self.report(&upload.name, None, why),
        }
    }
}

/// Whether some heading in the text names a question.
pub(crate) fn is_sheet(text: &str) -> bool {
    sheet::sections(text).iter().any(|section| Question::from_heading(&section.heading).is_some())
}

/// A fault in a reader of foreign files, or in a marker, must not cost the rest of the class its marks.
fn contained<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("parsewalk failed on it; mark it by hand".into()))
}

fn mark_one(assignment: &Assignment, submission: &Submission, max_bytes: usize) -> Marked {
    let mut marked = Marked {
        name: submission.name(),
        file: submission.file.clone(),
        students: submission.students.clone(),
        is_late: submission.is_late,
        ..Marked::default()
    };
    let mut allowance = Allowance::new(max_bytes);
    for upload in &submission.uploads {
        match collect::is_zip(&upload.name).then(|| contained(|| unpack::opened(upload, &mut allowance))) {
            Some(Ok(inside)) => inside.iter().for_each(|upload| marked.read(upload, &mut allowance)),
            Some(Err(why)) => marked.report(&upload.name, None, why),
            None => marked.read(upload, &mut allowance),
        }
    }
    if assignment.markers.iter().all(|marker| marker.spelling.symbol("?").is_none()) {
        marked.mend_signs();
    }
    let found = matching::answers(assignment, &mut marked);
    for (part, marker) in assignment.markers.iter().enumerate() {
        let own = || found.iter().filter(|found| found.asked.part == part);
        let sections: Vec<_> = own().map(|found| (&found.asked.question, &found.section)).collect();
        let markings = contained(|| Ok(marker.mark(&sections))).unwrap_or_else(|why| {
            marked.report(&submission.file, None, format!("not marked: {why}"));
            vec![Marking::default(); sections.len()]
        });
        let answers = own().zip(markings);
        marked.answers.extend(answers.map(|(it, marking)| Answer {
            asked: it.asked.clone(),
            place: it.place,
            marking,
        }));
    }
    marked.answers.sort_by_key(|answer| (answer.place.is_none(), answer.place));
    marked
}

/// In the order given, however the work was shared out.
pub(crate) fn mark(
    assignment: &Assignment,
    all: &[Submission],
    max_bytes: usize,
    done: impl Fn() + Sync,
) -> Vec<Marked> {
    let (next, results) = (AtomicUsize::new(0), Vec::from_iter(all.iter().map(|_| OnceLock::new())));
    let work = || {
        while let place = next.fetch_add(1, Ordering::Relaxed)
            && let Some(submission) = all.get(place)
        {
            results[place].get_or_init(|| mark_one(assignment, submission, max_bytes));
            done();
        }
    };
    // Not rayon: a worker that waits inside a marker's lock could steal a submission that wants the same lock.
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, NonZero::get).min(all.len()) {
            _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

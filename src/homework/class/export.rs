//! The marks as other programs take them. What a student wrote stays text in each: never a formula, never markup.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, Write};

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::roster::Student;
use super::{Answer, Marked, to_hundredths};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::homework::assignment::Assignment;
use crate::homework::feedback::{self, Hints};
use crate::report::formats::csv::defused;

const COMMONEST: usize = 10;

pub(crate) fn plain(lines: &[Line]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// With a bare grammar, the numbers differ from sheet to sheet.
fn column(assignment: &Assignment, answer: &Answer) -> String {
    if assignment.questions.is_empty() { answer.asked.question.heading() } else { answer.asked.title() }
}

/// A row for each student, so partners get one each.
pub(crate) fn grades(assignment: &Assignment, class: &[Marked], feedback_files: &[String]) -> io::Result<Vec<u8>> {
    let answered = class.iter().flat_map(|marked| &marked.answers).map(|answer| column(assignment, answer));
    let columns: IndexSet<String> = assignment.questions.iter().map(|asked| asked.title()).chain(answered).collect();
    // With every text quoted, a spreadsheet that splits at semicolons cannot start a cell inside a name.
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let fixed = ["name", "id", "email", "late", "file", "feedback", "score", "max_score", "unreadable"].into_iter();
    writer.write_record(fixed.chain(columns.iter().map(String::as_str)).map(defused))?;
    for (marked, file) in class.iter().zip(feedback_files) {
        let mut scores = vec![None; columns.len()];
        for answer in &marked.answers {
            if let Some(place) = columns.get_index_of(&column(assignment, answer)) {
                scores[place] = Some(to_hundredths(scores[place].unwrap_or(0.0) + answer.score()));
            }
        }
        let numbers =
            [marked.score(), marked.max_score(), marked.unreadable() as f64].map(Some).into_iter().chain(scores);
        let numbers = numbers.map(|number| number.map(|number| number.to_string()).unwrap_or_default());
        let late = if marked.is_late { "late" } else { "" };
        for Student { name, id, email } in &marked.students {
            let texts: [&str; 6] = [name, id, email, late, &marked.file, file];
            writer.write_record(texts.map(defused).into_iter().chain(numbers.clone()))?;
        }
    }
    writer.into_inner().map_err(|error| error.into_error())
}

fn means(assignment: &Assignment, class: &[Marked]) -> Vec<Line> {
    let mut scores: IndexMap<String, Vec<&Answer>> =
        assignment.questions.iter().map(|asked| (asked.title(), Vec::new())).collect();
    for answer in class.iter().flat_map(|marked| &marked.answers) {
        scores.entry(column(assignment, answer)).or_default().push(answer);
    }
    let line = |(title, answers): (String, Vec<&Answer>)| {
        let mean = answers.iter().map(|answer| answer.score()).sum::<f64>() / answers.len() as f64;
        Some(format!("{mean:>6.2} of {:<4} {title}", answers.first()?.asked.points).into())
    };
    scores.into_iter().filter_map(line).collect()
}

/// The means, the commonest mistakes by how many made each, and whose work needs a look.
pub(crate) fn summary(assignment: &Assignment, class: &[Marked]) -> Vec<Line> {
    let mean = to_hundredths(class.iter().map(Marked::score).sum::<f64>() / class.len().max(1) as f64);
    let correct = class.iter().filter(|marked| marked.is_correct()).count();
    let total = format!("{}, {correct} all correct, mean score {mean}", counted(class.len(), "submission"));
    let mut lines = vec![Line::styled(format!("{}: {total}", assignment.title), Role::Strong)];
    let mut makers = BTreeMap::<String, BTreeSet<usize>>::new();
    for (student, marked) in class.iter().enumerate() {
        for answer in marked.answers.iter().filter(|answer| !answer.marking.is_blank()) {
            for mistake in answer.marking.mistakes.iter().filter(|mistake| !mistake.follows_through) {
                let what = mistake.misconception.map_or(&mistake.at[..], |misconception| misconception.name());
                makers.entry(format!("{}: {what}", column(assignment, answer))).or_default().insert(student);
            }
        }
    }
    let mut ranked: Vec<_> = makers.into_iter().map(|(what, students)| (students.len(), what)).collect();
    ranked.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    let mut list = |title: &str, entries: Vec<Line>| {
        if !entries.is_empty() {
            lines.extend([Line::default(), Line::styled(title, Role::Strong)].into_iter().chain(entries));
        }
    };
    list("The mean for each question", means(assignment, class));
    let commonest = ranked.iter().take(COMMONEST).map(|(count, what)| format!("{count:>6}  {what}").into());
    list("The commonest mistakes, and how many made each", commonest.collect());
    let unread = class.iter().filter(|marked| marked.unreadable() > 0).map(|marked| match marked.problems.first() {
        Some(problem) => format!("  {}: {problem}", marked.name).into(),
        None => {
            let first = marked.answers.iter().find_map(|answer| Some((answer, answer.marking.unreadable.first()?.0)));
            let place = first.map(|(answer, line)| format!(", from line {line} in `{}`", answer.asked.title()));
            format!("  {}: {}{}", marked.name, counted(marked.unreadable(), "line"), place.unwrap_or_default()).into()
        }
    });
    list("Not all of these could be read; look at them by hand", unread.collect());
    let blank = class.iter().filter(|it| it.unreadable() == 0 && it.answers.iter().all(|it| it.marking.is_blank()));
    list("These answered nothing", blank.map(|marked| format!("  {}", marked.name).into()).collect());
    lines
}

fn xml(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

pub(crate) fn junit(class: &[Marked], hints: Hints) -> String {
    let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n".to_owned();
    for marked in class {
        let (name, errors) = (xml(&marked.name), usize::from(!marked.problems.is_empty()));
        let failures = marked.answers.iter().filter(|answer| !answer.is_correct()).count();
        let tests = marked.answers.len() + errors;
        text += &format!("<testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n");
        let case = |title: &str, inside: &str| {
            format!("<testcase classname=\"{name}\" name=\"{}\">{inside}</testcase>\n", xml(title))
        };
        if errors > 0 {
            let problems = xml(&plain(&feedback::problems(marked)));
            text += &case("reading", &format!("<error message=\"unreadable\">{problems}</error>"));
        }
        for answer in &marked.answers {
            let failure = (!answer.is_correct()).then(|| {
                let details = xml(&plain(&feedback::of_answer(marked, answer, hints)));
                format!("<failure message=\"{} of {}\">{details}</failure>", answer.score(), answer.asked.points)
            });
            text += &case(&answer.asked.title(), &failure.unwrap_or_default());
        }
        text += "</testsuite>\n";
    }
    text + "</testsuites>\n"
}

pub(crate) fn gradescope(marked: &Marked, hints: Hints) -> Value {
    let test = |answer: &Answer| {
        json!({
            "name": answer.asked.question.heading(), "name_format": "text", "number": answer.asked.number.to_string(),
            "score": answer.score(), "max_score": answer.asked.points,
            "status": if answer.is_correct() { "passed" } else { "failed" },
            "output": plain(&feedback::of_answer(marked, answer, hints)),
            "output_format": "text", "visibility": "visible",
        })
    };
    json!({
        "score": marked.score(), "output": plain(&feedback::problems(marked)), "output_format": "text",
        "tests": Value::from_iter(marked.answers.iter().map(test)),
    })
}

/// The zip that Gradescope builds an autograder from.
pub(crate) fn autograder(assignment: &str, program: &[u8], hints: Hints) -> io::Result<Vec<u8>> {
    let setup = "#!/bin/sh\nset -e\nchmod +x /autograder/source/parsewalk\n/autograder/source/parsewalk --version\n";
    let run = format!(
        "#!/bin/sh\ncd /autograder || exit\n\
         source/parsewalk check source/assignment.ron submission --quiet --gradescope results/results.json{}\n\
         test -s results/results.json\n",
        if hints == Hints::Only { " --hints" } else { "" }
    );
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes, mode) in [
        ("setup.sh", setup.as_bytes(), 0o755),
        ("run_autograder", run.as_bytes(), 0o755),
        ("assignment.ron", assignment.as_bytes(), 0o644),
        ("parsewalk", program, 0o755),
    ] {
        zip.start_file(name, SimpleFileOptions::default().unix_permissions(mode))?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

//! `check`: one student's feedback, or a class's marks.

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::ProgressBar;

use super::arguments::{Common, count};
use super::console::Console;
use super::outputs::{Marks, Output, write};
use super::{Failure, Outcome, Status};
use crate::base::text::Line;
use crate::homework::assignment::{self, Assignment};
use crate::homework::class::collect::{self, Submission};
use crate::homework::class::{self, Marked, export};
use crate::homework::feedback::{self, Hints};
use crate::homework::{Conventions, Marker};
use crate::report::{self, Block, json};
use crate::store::Subject;

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// An assignment (a file or a built-in name), or a bare grammar
    task: PathBuf,
    /// Answer sheets (text, Markdown, CSV or xlsx), folders of them, or a zip from Canvas, Moodle or Gradescope
    #[arg(required = true, value_name = "ANSWER")]
    answers: Vec<PathBuf>,
    /// Say where each mistake is and nudge, without giving the answer
    #[arg(long)]
    hints: bool,
    /// Step through your own table, on an input that it gets wrong
    #[arg(long, conflicts_with = "hints")]
    screen: bool,
    /// Write grades.csv, summary.txt and feedback/NAME.txt into this folder
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Write JUnit XML to this file
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Take all the answers as one student's, and write Gradescope's results.json to this file
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    /// The most bytes in one student's files, unpacked
    #[arg(long, value_name = "N", default_value_t = class::DEFAULT_SUBMISSION_BYTES, value_parser = count)]
    max_submission_bytes: usize,
}

pub(super) fn run(arguments: &CheckArguments, common: &Common, console: &mut Console) -> Outcome {
    let assignment = task(&arguments.task, common, console)?;
    arguments.junit.iter().try_for_each(|path| Output::Junit.check_place(path))?;
    arguments.gradescope.iter().try_for_each(|path| Output::Gradescope.check_place(path))?;
    let submissions = submissions(arguments, common)?;
    let is_silent = common.quiet || submissions.len() == 1;
    let progress = if is_silent { ProgressBar::hidden() } else { ProgressBar::new(submissions.len() as u64) };
    let class = class::mark(&assignment, &submissions, arguments.max_submission_bytes, || progress.inc(1));
    progress.finish_and_clear();
    let hints = if arguments.hints { Hints::Only } else { Hints::Off };
    write_files(arguments, &assignment, &class, hints, console)?;
    if arguments.screen {
        let mistakes = class
            .iter()
            .flat_map(|marked| &marked.answers)
            .flat_map(|answer| answer.marking.mistakes.iter().map(move |mistake| (answer, mistake)));
        match mistakes.into_iter().find_map(|(answer, mistake)| Some((answer, mistake.witness.clone()?))) {
            Some((answer, witness)) => {
                super::screen::own_table(&assignment.markers[answer.asked.part].subject, witness, common, console)?
            }
            None => console.warn(
                "no table here was found to go wrong on a short input, so there is nothing to step through".into(),
            ),
        }
    }
    console.report(
        || vec![Block::Lines(text(&assignment, &class, hints))],
        |out| {
            let mut object = json::Object::open(out)?;
            object.list("submissions", &class, |out, marked| json::value(out, feedback::json(marked, hints)))?;
            object.close()
        },
    )?;
    if class.iter().flat_map(|marked| &marked.answers).all(|answer| answer.place.is_none()) {
        let why = class.iter().find_map(|marked| marked.problems.first()).filter(|_| common.quiet);
        console.error(why.map_or("no answer could be read".to_owned(), ToString::to_string).into());
        return Ok(Status::WrongCall);
    }
    Ok(class.iter().all(Marked::is_correct).into())
}

fn task(path: &Path, common: &Common, console: &mut Console) -> Result<Assignment, Failure> {
    let limits = common.limits();
    let (origin, source) = assignment::fetch(path, &limits)?;
    if let Some(assignment) = Assignment::read(&source, &limits)? {
        return Ok(assignment);
    }
    let is_sheet = class::is_sheet(&source.text);
    let subject = match Subject::read(origin, source, &common.read_options(), common.signs()) {
        Err(_) if is_sheet => {
            let advice = "name the grammar or the assignment first: parsewalk check TASK ANSWER";
            return Err(Failure::WrongCall(format!("{} is an answer sheet; {advice}", path.display())));
        }
        read => read?,
    };
    console.warn_about(&subject);
    Ok(Assignment::bare(Marker::new(&subject, Conventions::default(), &limits)))
}

fn submissions(arguments: &CheckArguments, common: &Common) -> Result<Vec<Submission>, Failure> {
    let outputs = [&arguments.out, &arguments.junit, &arguments.gradescope];
    let outputs = Vec::from_iter(outputs.into_iter().flatten().filter_map(|path| path.canonicalize().ok()));
    if let Some(path) = arguments.answers.iter().find(|path| path.canonicalize().is_ok_and(|it| outputs.contains(&it)))
    {
        let advice = "give the marks a place of their own";
        return Err(Failure::WrongCall(format!("{} is both marked and written to; {advice}", path.display())));
    }
    let all = collect::submissions(&arguments.answers, &outputs, common.limits().max_bytes);
    match arguments.gradescope {
        Some(_) => Ok(vec![Submission::merged(all)]),
        None if all.is_empty() => {
            Err(Failure::WrongCall("there are no files to mark; name an answer sheet".to_owned()))
        }
        None => Ok(all),
    }
}

fn text(assignment: &Assignment, class: &[Marked], hints: Hints) -> Vec<Line> {
    if let [only] = class {
        return feedback::of_submission(only, hints);
    }
    let score = |marked: &Marked| format!("{} of {}", marked.score(), marked.max_score()).into();
    let scores = report::aligned(class.iter().map(|marked| (marked.name.as_str().into(), score(marked))));
    [scores, vec![Line::default()], export::summary(assignment, class)].concat()
}

fn write_files(
    arguments: &CheckArguments,
    assignment: &Assignment,
    class: &[Marked],
    hints: Hints,
    console: &mut Console,
) -> Result<(), Failure> {
    if let Some(out) = &arguments.out {
        let names = collect::file_names(class.iter().map(|marked| marked.name.as_str()));
        let marks = Marks {
            grades: export::grades(assignment, class, &names)?,
            summary: export::plain(&export::summary(assignment, class)),
            feedback: names
                .into_iter()
                .zip(class.iter().map(|marked| export::plain(&feedback::of_submission(marked, hints))))
                .collect(),
        };
        if let Some(kept) = marks.write(out)? {
            console.warn(format!("the files that these marks replace are kept in {}", kept.display()).into());
        }
    }
    if let Some(path) = &arguments.junit {
        write(path, export::junit(class, hints))?;
    }
    if let (Some(path), [only]) = (&arguments.gradescope, class) {
        write(path, export::gradescope(only, hints).to_string())?;
    }
    Ok(())
}

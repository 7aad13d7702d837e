//! `practice`: an exercise from a seed, as a sheet to fill in, and the marking of that sheet.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::arguments::Common;
use super::console::Console;
use super::{Failure, Outcome, Status};
use crate::base::text::Line;
use crate::homework::feedback::{self, Hints};
use crate::homework::practice::{self, Class};
use crate::homework::sheet::{self, Section};
use crate::homework::{Marking, Question};
use crate::report::{Block, json};
use crate::store;

#[derive(Debug, Args)]
pub(super) struct PracticeArguments {
    /// What to practise, such as first, follow, "ll1 table", "slr states", "lalr trace", derivation or classes
    #[arg(long, value_name = "HEADING", default_value = "first and follow")]
    kind: String,
    /// The class of the grammar [default: one that suits the kind]
    #[arg(long, value_enum, ignore_case = true)]
    class: Option<Class>,
    /// Any text; the same seed gives the same exercise [default: a new one]
    #[arg(long, allow_hyphen_values = true)]
    seed: Option<String>,
    /// Mark this sheet, or standard input for `-`
    #[arg(long, value_name = "FILE", requires = "seed", conflicts_with = "key")]
    answer: Option<PathBuf>,
    /// Say where the mistakes are, and give nothing away
    #[arg(long, requires = "answer")]
    hints: bool,
    /// Print the sheet with the answers filled in
    #[arg(long)]
    key: bool,
}

impl PracticeArguments {
    pub(super) fn prints_a_sheet(&self) -> bool {
        self.answer.is_none()
    }
}

/// As one word of a shell command.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "'\\''"))
}

fn scored(sheet: &str, question: &Question, marking: &Marking, hints: Hints) -> Vec<Line> {
    let score = format!("{}: {}%", question.heading(), (marking.credit * 100.0).floor());
    std::iter::once(score.into()).chain(feedback::lines(sheet, marking, hints)).collect()
}

pub(super) fn run(arguments: &PracticeArguments, common: &Common, console: &mut Console) -> Outcome {
    let kind = practice::kind(&arguments.kind).ok_or_else(|| {
        Failure::WrongCall(format!(
            "`{}` is no kind of exercise; try first, \"ll1 table\", \"slr trace\" or classes",
            arguments.kind
        ))
    })?;
    let seed = arguments.seed.clone().unwrap_or_else(|| (RandomState::new().hash_one(()) % 1_000_000).to_string());
    let (grammar, questions) = practice::exercise(&kind, arguments.class, &seed)?;
    let marker =
        practice::marker(&grammar, common.signs()).ok_or_else(|| Failure::WrongCall("try another seed".to_owned()))?;
    if let Some(path) = &arguments.answer {
        let text = store::read_text(path, &common.limits())?;
        let (sections, none) = (sheet::sections(&text), Section::default());
        let section = |question: &Question| {
            let headed =
                sections.iter().find(|section| Question::from_heading(&section.heading).as_ref() == Some(question));
            headed.or(sections.first().filter(|_| Some(question) == questions.last())).unwrap_or(&none)
        };
        let markings = marker.mark(&Vec::from_iter(questions.iter().map(|question| (question, section(question)))));
        let hints = if arguments.hints { Hints::Only } else { Hints::Off };
        let lines: Vec<Line> = questions
            .iter()
            .zip(&markings)
            .flat_map(|(question, marking)| scored(&text, question, marking, hints))
            .collect();
        let is_right = markings.iter().all(|marking| marking.credit >= 1.0);
        let value =
            serde_json::json!({ "correct": is_right, "feedback": Vec::from_iter(lines.iter().map(Line::as_str)) });
        console.report(|| vec![Block::Lines(lines)], |out| json::value(out, value))?;
        return Ok(is_right.into());
    }
    let class = arguments.class.and_then(|class| class.to_possible_value());
    let class = class.map(|class| format!(" --class {}", class.get_name())).unwrap_or_default();
    let check =
        format!("parsewalk practice --kind {}{class} --seed {} --answer FILE", quoted(&arguments.kind), quoted(&seed));
    let grammar = grammar.replace('ε', common.signs().epsilon);
    let preface = format!("Fill in this sheet, save it as FILE, and check it with\n{check}\nThe grammar:\n{grammar}");
    let mut lines: Vec<String> = preface.lines().map(|line| format!("> {line}")).collect();
    for question in &questions {
        lines.extend([format!("\n## {}\n", question.heading()), format!("> {}\n", question.task())]);
        lines.extend(if arguments.key { marker.key(question)? } else { marker.blank(question) });
    }
    console.verbatim(&(lines.join("\n") + "\n"))?;
    Ok(Status::Yes)
}

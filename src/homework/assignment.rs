//! An assignment holds grammars, questions and points. The blank sheet and the key are computed from them, and no mark
//! depends on a stored answer.

use std::path::Path;

use serde::Deserialize;

use super::{Condition, Conventions, Marker, Question, sheet};
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::grammar::{Rule, RuleId, Signs};
use crate::notation::{self, Diagnostic, ReadOptions, Source};
use crate::parsers::Refusal;
use crate::store::{self, OpenError, Origin, Subject, examples, versioned};

const VERSION: u32 = 1;
pub(super) const DEFAULT_POINTS: f64 = 10.0;
pub(super) const KNOWN_HEADINGS: &str = "nullable; first; follow; first and follow; ll1 table; slr states; slr table; \
    slr conflicts; slr trace: INPUT (or another parser for slr); leftmost derivation: INPUT; classes; \
    ambiguous sentence; equivalent grammar";

#[derive(Deserialize)]
#[serde(rename = "Assignment", deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: u32,
    title: String,
    #[serde(default)]
    conventions: Conventions,
    parts: Vec<WrittenPart>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenPart {
    /// An example's name, or the text.
    grammar: String,
    questions: Vec<WrittenQuestion>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenQuestion {
    ask: String,
    points: Option<f64>,
    answer: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Asked {
    /// Counted from 1, through all the parts.
    pub(crate) number: usize,
    /// The place of its grammar's marker.
    pub(crate) part: usize,
    pub(crate) question: Question,
    pub(crate) points: f64,
    /// The teacher's own answer, for the key.
    pub(super) model: Option<String>,
}

impl Asked {
    pub(crate) fn title(&self) -> String {
        format!("{}. {}", self.number, self.question.title())
    }

    /// The lines of the answer, and what the teacher should know of them.
    fn key(&self, marker: &Marker) -> Result<(Vec<String>, Option<String>), Refusal> {
        if let Some(model) = &self.model {
            let section = sheet::sections(&format!("## {}\n{model}", self.title())).swap_remove(1);
            let is_right = marker.mark(&[(&self.question, &section)]).iter().all(|marking| marking.credit >= 1.0);
            let warning = "the model answer does not earn full marks; `parsewalk check` on the key shows why";
            return Ok((model.lines().map(str::to_owned).collect(), (!is_right).then(|| warning.to_owned())));
        }
        match (marker.key(&self.question), &self.question) {
            // These answers are searched for, so that to find none shows no fault in the question.
            (Err(why), Question::Grammar(_) | Question::Ambiguity) => Ok((
                vec!["> No model answer is given.".to_owned()],
                Some(format!("{why}; give the question an `answer: \"...\"`")),
            )),
            (key, _) => Ok((key?, None)),
        }
    }
}

pub(crate) struct Assignment {
    pub(crate) title: String,
    pub(crate) markers: Vec<Marker>,
    /// None for a bare grammar, where each sheet's headings say what is asked.
    pub(crate) questions: Vec<Asked>,
}

/// The name and the text of each that is built in.
pub(crate) fn built_in() -> Vec<(String, &'static str)> {
    examples::folder("assignments")
}

/// A file, a built-in assignment, or else an example.
pub(crate) fn fetch(path: &Path, limits: &Limits) -> Result<(Origin, Source), OpenError> {
    match built_in().into_iter().find(|(name, _)| Path::new(name) == path && !path.is_file()) {
        Some((name, text)) => Ok((Origin::Unsaved, Source { name, text: text.to_owned() })),
        None => store::fetch(path, limits),
    }
}

/// The rules with the numbers that answers may use, and the declarations that they need.
fn numbered(marker: &Marker) -> String {
    let (grammar, first) = (marker.grammar(), marker.conventions.first_rule.unwrap_or(1));
    let written = notation::write(grammar);
    let declarations = written.lines().filter(|line| line.starts_with('%')).map(str::to_owned);
    let rule = |(id, rule): (RuleId, &Rule)| {
        let prec = rule.prec.map(|terminal| format!(" %prec {}", grammar.name(terminal))).unwrap_or_default();
        format!("{}) {}{prec}", id.index() + first - 1, grammar.show(id))
    };
    Vec::from_iter(declarations.chain(grammar.written_rules().map(rule))).join("\n")
}

impl Assignment {
    pub(crate) fn bare(marker: Marker) -> Self {
        Self { title: marker.subject.source.name.clone(), markers: vec![marker], questions: Vec::new() }
    }

    /// Nothing if the text is no assignment.
    pub(crate) fn read(source: &Source, limits: &Limits) -> Result<Option<Self>, OpenError> {
        if !versioned::is_kind(&source.text, "Assignment") {
            return Ok(None);
        }
        let written: Written = versioned::read(source, VERSION)?;
        let refuse = |near: &str, message: &str, help: &str| {
            let span = source.text.find(near).map(|at| at..at + near.len());
            OpenError::Faulty(source.clone(), vec![Diagnostic::error(span, message, help)])
        };
        if written.conventions.first_rule.is_some_and(|number| number > 1) {
            return Err(refuse("first_rule", "rules are counted from 0 or from 1", "write `first_rule: 1`"));
        }
        let (mut markers, mut questions) = (Vec::new(), Vec::new());
        for (part, WrittenPart { grammar, questions: asked }) in written.parts.into_iter().enumerate() {
            let (origin, text) = match examples::named(&grammar) {
                Some(example) => (Origin::Example(example), example.text().to_owned()),
                None if grammar.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c)) => {
                    let help = "write the rules here, or a name from `parsewalk examples`";
                    return Err(refuse(&format!("\"{grammar}\""), "no example has this name", help));
                }
                None => (Origin::Unsaved, grammar),
            };
            let name = format!("grammar {} of {}", part + 1, source.name);
            let subject = Subject::read(origin, Source { name, text }, &ReadOptions::default(), Signs::default())?;
            markers.push(Marker::new(&subject, written.conventions.clone(), limits));
            for WrittenQuestion { ask, points, answer: model } in asked {
                let (quoted, points) = (format!("\"{ask}\""), points.unwrap_or(DEFAULT_POINTS));
                let question = Question::from_heading(&ask).ok_or_else(|| {
                    refuse(&quoted, "this names no question", &format!("ask one of these: {KNOWN_HEADINGS}"))
                })?;
                if let Some(word) = Question::unknown_condition(&ask) {
                    let message = format!("`{word}` is part of no condition that can be checked");
                    return Err(refuse(&quoted, &message, &format!("the conditions are: {}", Condition::names())));
                }
                if !(0.0..=1e6).contains(&points) {
                    return Err(refuse(&quoted, "this question's points are out of range", "give 0 to 1,000,000"));
                }
                questions.push(Asked { number: questions.len() + 1, part, question, points, model });
            }
        }
        if questions.is_empty() {
            return Err(refuse("parts", "nothing is asked", "add a question, such as `(ask: \"first\", points: 5)`"));
        }
        Ok(Some(Self { title: written.title, markers, questions }))
    }

    pub(crate) fn blank(&self) -> Result<String, Refusal> {
        self.sheet(|marker, asked| Ok(marker.blank(&asked.question)))
    }

    /// With a warning for each answer that is missing, or that would lose marks.
    pub(crate) fn key(&self) -> Result<(String, Vec<Line>), Refusal> {
        let mut warnings = Vec::new();
        let text = self.sheet(|marker, asked| {
            let (lines, warning) = asked.key(marker)?;
            warnings.extend(warning.map(|why| Line::from(format!("{}: {why}", asked.title()))));
            Ok(lines)
        })?;
        Ok((text, warnings))
    }

    fn sheet(
        &self,
        mut answer: impl FnMut(&Marker, &Asked) -> Result<Vec<String>, Refusal>,
    ) -> Result<String, Refusal> {
        let quoted = |text: &str| -> String {
            text.lines().filter(|line| !line.trim().is_empty()).map(|line| format!("> {line}\n")).collect()
        };
        let mut text =
            quoted(&self.title) + &quoted("Answer under each heading. Quoted lines, like this, are not read.");
        let mut shown = None;
        for asked in &self.questions {
            let marker = &self.markers[asked.part];
            if shown.replace(asked.part) != Some(asked.part) {
                let grammar = numbered(marker);
                text += &format!("\n{}", quoted(&format!("The grammar for what follows:\n```\n{grammar}\n```")));
            }
            let task = quoted(&format!("{} Points: {}.", asked.question.task(), asked.points));
            text += &format!("\n## {}\n\n{task}\n", asked.title());
            text.extend(answer(marker, asked)?.into_iter().map(|line| line + "\n"));
        }
        Ok(text)
    }
}

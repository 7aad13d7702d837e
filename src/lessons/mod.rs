//! Lessons: a few sentences at a time beside the live panes, with things to do and questions that the engine answers.

mod quiz;

use std::sync::{Arc, LazyLock};

use serde::Deserialize;

pub(crate) use self::quiz::{Answer, Mistake, Quiz};
use crate::base::limits::Limits;
use crate::constructions::Kind;
use crate::grammar::Signs;
use crate::notation::{Diagnostic, ReadOptions, Source};
use crate::parsers::ParserKind;
use crate::store::{OpenError, Origin, Subject, examples, versioned};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lesson {
    #[serde(rename = "version")]
    _version: u32,
    pub(crate) title: String,
    pub(crate) pages: Vec<Page>,
}

/// What a page does not set stays as the last one left it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Page {
    pub(crate) say: String,
    /// The name of an example, or the text of a grammar.
    pub(crate) grammar: Option<String>,
    pub(crate) parser: Option<ParserKind>,
    pub(crate) input: Option<String>,
    pub(crate) show: Option<Scene>,
    pub(crate) goal: Option<Goal>,
    /// Keys that reach the goal, for "show me".
    pub(crate) keys: Option<String>,
    pub(crate) ask: Option<Quiz>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub(crate) enum Scene {
    #[default]
    Parse,
    Predict,
    Grammar,
    Automaton,
    Conflicts,
    Derive,
    Construction(Kind),
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) enum Goal {
    /// Counted from 1.
    Step(usize),
    End,
    Conflict,
    /// This many branches accept.
    Accepting(usize),
    Derived,
    DerivedLeftmost,
    DerivedRightmost,
    Constructed,
    /// This many steps are predicted rightly.
    Predicted(usize),
    Parser(ParserKind),
    /// The grammar is changed, and the parser in use has no conflict.
    Repaired,
    Prefix,
}

pub(crate) fn source(grammar: &str) -> Source {
    match examples::named(grammar) {
        Some(example) => Source { name: example.name.clone(), text: example.text().to_owned() },
        None => Source { name: "lesson".to_owned(), text: format!("{}\n", grammar.trim()) },
    }
}

impl Lesson {
    const VERSION: u32 = 1;

    /// `None` if the file is of another kind. Every grammar is read and every question answered, so that a teacher's
    /// slip shows now and not in class.
    pub(crate) fn read(source: &Source, limits: &Limits) -> Option<Result<Self, OpenError>> {
        let read = || {
            versioned::read::<Self>(source, Self::VERSION)
                .and_then(|lesson| lesson.check(source, limits).map(|()| lesson))
        };
        versioned::is_kind(&source.text, "Lesson").then(read)
    }

    fn check(&self, file: &Source, limits: &Limits) -> Result<(), OpenError> {
        let refuse = |place: usize, why: String| {
            OpenError::Faulty(
                file.clone(),
                vec![Diagnostic::error(None, format!("page {}: {why}", place + 1), "mend that page")],
            )
        };
        for place in 0..self.pages.len().max(1) {
            let setting = self.setting(place);
            let grammar =
                setting.grammar.ok_or_else(|| refuse(place, "the first page must name a grammar".to_owned()))?;
            let subject = Subject::read(Origin::Unsaved, source(&grammar), &ReadOptions::default(), Signs::default())?;
            if let Some(quiz) = &self.pages[place].ask {
                quiz.answer(&subject.analysis, setting.parser.unwrap_or_default(), limits)
                    .map_err(|why| refuse(place, why))?;
            }
        }
        Ok(())
    }

    /// The grammar, parser, input and scene that hold on a page.
    pub(crate) fn setting(&self, place: usize) -> Page {
        self.pages.iter().take(place + 1).cloned().fold(Page::default(), |old, page| match &page.grammar {
            Some(name) => {
                let example = examples::named(name);
                let input = page.input.or(example.and_then(|example| example.inputs.first().cloned()));
                Page { parser: page.parser.or(example.map(|example| example.parser)), input, ..page }
            }
            None => Page {
                grammar: old.grammar,
                parser: page.parser.or(old.parser),
                input: page.input.or(old.input),
                show: page.show.or(old.show),
                ..page
            },
        })
    }
}

/// In the order of the course. The first is the tour.
pub(crate) fn all() -> &'static [Arc<Lesson>] {
    static ALL: LazyLock<Vec<Arc<Lesson>>> = LazyLock::new(|| {
        let read = |(name, text): (String, &str)| {
            versioned::read(&Source { name, text: text.to_owned() }, Lesson::VERSION).ok().map(Arc::new)
        };
        examples::folder("lessons").into_iter().filter_map(read).collect()
    });
    &ALL
}

//! Transformations on the screen: a menu, then a preview of the difference, and only then the change.

use std::sync::Arc;

use clap::ValueEnum;

use crate::base::limits::Limits;
use crate::base::text::{Line, Role};
use crate::grammar::say;
use crate::notation::{self, ReadOptions, Source};
use crate::parsers::{Ending, Endless};
use crate::report::{self, diff};
use crate::store::{Origin, Subject};
use crate::transform::{self, Scope, Transformation};
use crate::tui::App;
use crate::tui::app::View;
use crate::tui::overlay::{Entry, Menu, Overlay, Waiting};

/// Finding that there is nothing to change takes next to no steps, so the menu need not finish any transformation.
const STEPS_FOR_MENU: usize = 100_000;

pub(in crate::tui) fn offer(app: &mut App) {
    let Some(subject) = app.subject.clone() else { return };
    if !app.draft.errors.is_empty() || app.draft.is_being_read() {
        return app.notify("The text must be read without errors before it can be transformed. e edits it.");
    }
    let selected = (app.view == View::Grammar).then(|| Scope::Only(app.grammar.selected_head()));
    let survey = move |limits: &Limits| {
        let limits = Limits { max_steps: STEPS_FOR_MENU, ..limits.clone() };
        let mut choices = Vec::new();
        for scope in std::iter::once(Scope::Whole).chain(selected) {
            for &transformation in Transformation::value_variants() {
                let result = transform::apply(&subject.analysis, transformation, scope, &limits);
                let is_idle = result.is_ok_and(|transformed| transformed.steps.is_empty());
                choices.push((title(&subject, transformation, scope), transformation, scope, is_idle));
            }
        }
        choices
    };
    let cure = cure(app);
    Waiting::open(app, survey, move |app, choices| {
        let curing = choices.iter().position(|choice| Some(choice.1) == cure);
        let cursor = curing.or_else(|| choices.iter().position(|&(.., is_idle)| !is_idle)).unwrap_or(0);
        let entries = choices.into_iter().map(|(title, transformation, scope, is_idle)| {
            let label = if is_idle { title.then(" (changes nothing)").tinted(Role::Faint) } else { title };
            Entry::new(label, move |app| preview(app, transformation, scope))
        });
        Menu::open(app, "Transform the grammar", entries.collect(), cursor);
    });
}

/// What the parse in hand needs in order to end, if it would not.
fn cure(app: &App) -> Option<Transformation> {
    let moment = app.parse.moment()?;
    match moment.trace.branches[moment.branch].ending.as_ref()? {
        Ending::Endless(Endless::Growth(_)) => Some(Transformation::RemoveEpsilon),
        Ending::Endless(_) => Some(Transformation::RemoveLeftRecursion),
        _ => None,
    }
}

fn title(subject: &Subject, transformation: Transformation, scope: Scope) -> Line {
    match scope {
        Scope::Whole => transformation.title().into(),
        Scope::Only(head) => say!(&subject.analysis.grammar, "{}: only {}", transformation.title(), head),
    }
}

const LEADING_REASONS: usize = 6;

struct Proposal {
    title: Line,
    lines: Vec<Line>,
    text: String,
    /// The old grammar in plain notation, if its own text cannot take the change.
    copy: Option<Source>,
}

fn propose(subject: &Subject, transformation: Transformation, scope: Scope, limits: &Limits) -> Result<Proposal, Line> {
    let new =
        transform::apply(&subject.analysis, transformation, scope, limits).map_err(report::transform::obstacle)?;
    let mut lines = report::transform::reasons(&new.steps);
    if new.steps.is_empty() {
        return Err(Line::joined(lines, " "));
    }
    let revised = report::transform::revised(subject, &new.grammar);
    let copy = revised
        .is_none()
        .then(|| Source { name: "transformed".to_owned(), text: notation::write(&subject.analysis.grammar) });
    if copy.is_some() {
        lines
            .insert(0, Line::styled("This opens a new, unsaved plain grammar. Your file stays as it is.", Role::Focus));
    }
    let text = revised.unwrap_or_else(|| notation::write(&new.grammar));
    // However many reasons there are, the difference starts on the first screen.
    let later = lines.split_off(lines.len().min(LEADING_REASONS));
    lines.extend((!later.is_empty()).then(|| Line::styled("… the other reasons are at the end.", Role::Faint)));
    lines.push(Line::default());
    lines.extend(diff::lines(&copy.as_ref().unwrap_or(&subject.source).text, &text));
    lines.extend((!later.is_empty()).then(Line::default).into_iter().chain(later));
    Ok(Proposal { title: title(subject, transformation, scope), lines, text, copy })
}

fn preview(app: &mut App, transformation: Transformation, scope: Scope) {
    let Some(subject) = app.subject.as_ref().map(Arc::clone) else { return };
    Waiting::open(
        app,
        move |limits| propose(&subject, transformation, scope, limits),
        |app, proposal| {
            app.overlay = Some(match proposal {
                Ok(Proposal { title, lines, text, copy }) => {
                    Overlay::preview(title, lines, move |app| accept(app, text.clone(), copy.clone()))
                }
                Err(why) => Overlay::pager("Not transformed", vec![why]),
            });
        },
    );
}

fn accept(app: &mut App, text: String, copy: Option<Source>) {
    let Some(copy) = copy else {
        app.notify("Transformed. u undoes it.");
        return app.rewrite(text);
    };
    app.leave_draft(move |app| {
        let (view, parser) = (app.view, Some(app.parse.parser));
        match app.open((Origin::Unsaved, copy.clone()), &ReadOptions::default(), parser, None) {
            Ok(()) => {
                app.show(view);
                accept(app, text.clone(), None);
            }
            Err(_) => app.notify("This grammar cannot be written in plain notation."),
        }
    });
}

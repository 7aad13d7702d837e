//! The Grammar view: the rules, their sets, the parsers that suit them, and an editor.

pub(super) mod editor;
mod panes;
pub(super) mod transform;

use std::sync::Arc;

use crossterm::event::KeyCode;

use super::App;
use super::app::{Page, View};
use super::commands::{Command, Group};
use super::export::Export;
use super::find::Target;
use super::job::{Pace, Task};
use super::keys::Key::{self, Char, Code, Shift};
use super::widgets::{Focus, Motion, Scroll, moves};
use crate::base::text::Line;
use crate::grammar::{NonterminalId, RuleId, Symbol, say};
use crate::parsers::{ParserKind, spell};
use crate::report::Block;
use crate::report::analysis::{self, class_list};
use crate::tables::classes::Classes;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Pane {
    #[default]
    Rules,
    Sets,
    Parsers,
    Notes,
}

const PANES: &[Pane] = &[Pane::Rules, Pane::Sets, Pane::Parsers, Pane::Notes];

#[derive(Default)]
pub(super) struct GrammarView {
    pub(super) editor: editor::Editor,
    focus: Focus<Pane>,
    /// Cursors, counted from the top of each list.
    rule: usize,
    head: usize,
    parser: usize,
    notes: Scroll,
    classes: Task<Classes>,
    faults: Task<Vec<Line>>,
}

impl GrammarView {
    /// Drops what was worked out from the last grammar, and keeps the cursors within this one.
    pub(super) fn follow(&mut self, grammar: &crate::grammar::Grammar) {
        (self.classes, self.faults) = Default::default();
        self.rule = self.rule.min(grammar.rules.len() - 2);
        self.head = self.head.min(grammar.nonterminals.len() - 2);
    }

    pub(super) fn selected_rule(&self) -> RuleId {
        RuleId::new(self.rule + 1)
    }

    pub(super) fn selected_head(&self) -> NonterminalId {
        NonterminalId::new(self.head + 1)
    }
}

pub(super) const PAGE: Page =
    Page { find, tick, export, ..Page::new("Grammar", &[COMMANDS, moves!(shift, "move", 4)], panes::draw) };

const COMMANDS: Group = Group {
    title: "Grammar",
    commands: &[
        Command::new(&[Char('e')], "edit the text", editor::open).footer("edit", 1),
        Command::new(&[Key::ENTER], "walk a shortest sentence that uses the selection; or use that parser", walk)
            .footer("walk", 2),
        Command::new(&[Char('w')], "why: nullable, FIRST and FOLLOW of the selection", why).footer("why", 2),
        Command::new(&[Char('p')], "choose another parser", App::ask_for_parser),
        Command::new(&[Code(KeyCode::Tab)], "the next pane", |app| app.grammar.focus.cycle(PANES, 1)).footer("pane", 3),
        Command::new(&[Shift(KeyCode::Tab)], "the previous pane", |app| app.grammar.focus.cycle(PANES, -1)),
        Command::new(&[Char('z')], "zoom the pane, or zoom out", |app| app.grammar.focus.is_zoomed ^= true)
            .footer("zoom", 6),
        Command::new(&[Key::ESC], "zoom out", |app| app.grammar.focus.is_zoomed = false),
    ],
};

fn export(app: &App) -> Option<Export<'_>> {
    let subject = app.subject.as_ref()?;
    Some(match app.grammar.focus.pane {
        Pane::Sets => ("sets", vec![Block::Grid(Box::new(analysis::sets(&subject.analysis)))]),
        Pane::Rules | Pane::Parsers | Pane::Notes => {
            ("analysis", analysis::document(subject, app.grammar.classes.result()?, None))
        }
    })
}

fn tick(app: &mut App) -> Pace {
    let Some(subject) = &app.subject else { return Pace::Still };
    let (one, other) = (Arc::clone(&subject.analysis), Arc::clone(&subject.analysis));
    let faults = app.grammar.faults.pursue(&app.limits, move |_| analysis::faults(&one));
    faults.max(app.grammar.classes.pursue(&app.limits, move |limits| Classes::new(&other, limits)))
}

fn shift(app: &mut App, motion: Motion) {
    let (view, Some(subject)) = (&mut app.grammar, &app.subject) else { return };
    let grammar = &subject.analysis.grammar;
    match view.focus.pane {
        Pane::Rules => {
            view.rule = motion.apply(view.rule, grammar.rules.len() - 1);
            view.head = grammar.head(view.selected_rule()).index() - 1;
        }
        Pane::Sets => {
            view.head = motion.apply(view.head, grammar.nonterminals.len() - 1);
            view.rule = grammar.rules_of(view.selected_head()).first().map_or(view.rule, |rule| rule.index() - 1);
        }
        Pane::Parsers => {
            view.parser =
                motion.apply(view.parser, view.classes.result().map_or(0, |classes| class_list(classes).len()))
        }
        Pane::Notes => view.notes.shift(motion),
    }
}

fn selected_parser(app: &App) -> ParserKind {
    let listed = app.grammar.classes.result().and_then(|classes| class_list(classes).get(app.grammar.parser).copied());
    listed.map_or(app.parse.parser, |class| class.0)
}

fn why(app: &mut App) {
    let (view, Some(subject)) = (&app.grammar, &app.subject) else { return };
    if view.focus.pane == Pane::Parsers {
        app.set_parser(selected_parser(app));
        app.show(View::Conflicts);
        app.visited_from = Some(View::Grammar);
        return;
    }
    let rule = Some(view.selected_rule())
        .filter(|&rule| view.focus.pane == Pane::Rules && !subject.analysis.grammar.is_dropped(rule));
    super::why::offer_sets(app, view.selected_head(), rule);
}

fn walk(app: &mut App) {
    let (view, Some(subject)) = (&app.grammar, app.subject.clone()) else { return };
    let (analysis, grammar) = (&subject.analysis, &subject.analysis.grammar);
    let rule = match view.focus.pane {
        Pane::Rules => Some(view.selected_rule()),
        Pane::Sets => analysis.shortest.rule(view.selected_head()),
        Pane::Notes => return app.grammar.focus.is_zoomed ^= true,
        Pane::Parsers => {
            app.set_parser(selected_parser(app));
            return app.show(View::Parse);
        }
    };
    match rule.and_then(|rule| analysis.tree_using(rule)) {
        Some(tree) => app.walk_through(spell(grammar, &tree.sentence())),
        None => app.notify(say!(grammar, "No sentence of a size to walk uses that. The notes list any faults.")),
    }
}

fn find(app: &mut App, target: Target) {
    let Some(subject) = app.subject.clone() else { return };
    let grammar = &subject.analysis.grammar;
    let (pane, place) = match target {
        Target::State(state) => return app.show_state(state),
        Target::Rule(rule) => (Pane::Rules, rule.index()),
        Target::Symbol(Symbol::Nonterminal(head)) => (Pane::Sets, head.index()),
        // Searching again goes on to its next use.
        Target::Symbol(symbol) => {
            let later =
                grammar.written_rules().skip(app.grammar.rule + 1).find(|(_, rule)| rule.body.contains(&symbol));
            let Some(rule) = later.map(|(id, _)| id).or(grammar.first_use(symbol)) else {
                return app.notify(say!(grammar, "No rule uses {}.", symbol));
            };
            (Pane::Rules, rule.index())
        }
    };
    app.grammar.focus.pane = pane;
    (app.grammar.rule, app.grammar.head) = (place.saturating_sub(1), place.saturating_sub(1));
    shift(app, Motion::By(0));
}

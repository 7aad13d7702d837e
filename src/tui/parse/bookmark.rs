//! A walk as a bookmark, and back: for saving it, and for keeping its place when the grammar changes.

use super::breakpoints::Breakpoint;
use super::{Parse, Walk};
use crate::base::text::{Line, Role};
use crate::grammar::{Grammar, RuleId};
use crate::parsers::Engine;
use crate::store::versioned;
use crate::store::walk::{Bookmark, Mark, SavedWalk, action_text, rule_text};
use crate::tables::lr::{LrTable, StateId};
use crate::tui::{App, files};

fn kernel_text(table: &LrTable, state: StateId) -> String {
    let grammar = table.grammar();
    let item = |&item: &crate::grammar::ItemId| {
        format!("{} @{}", rule_text(grammar, grammar.items[item].rule), grammar.items[item].dot)
    };
    table.states[state].kernel.iter().map(item).collect::<Vec<_>>().join("; ")
}

fn mark(engine: &Engine, grammar: &Grammar, breakpoint: Breakpoint) -> Option<Mark> {
    Some(match breakpoint {
        Breakpoint::Rule(number) => Mark::Rule { number, text: rule_text(grammar, number) },
        Breakpoint::Token(terminal) => Mark::Token(grammar.name(terminal).to_owned()),
        Breakpoint::State(state) => {
            Mark::State { number: state.index(), kernel: kernel_text(engine.lr_table()?, state) }
        }
    })
}

/// By its old number if that still means the same, and otherwise by its text.
fn breakpoint(engine: &Engine, grammar: &Grammar, mark: &Mark) -> Option<Breakpoint> {
    let candidates =
        |old: usize, count: usize| std::iter::once(old).chain(0..count).filter(move |&number| number < count);
    match mark {
        Mark::Token(name) => grammar.symbol_named(name)?.terminal().map(Breakpoint::Token),
        Mark::Rule { number, text } => candidates(number.index(), grammar.rules.len())
            .map(RuleId::new)
            .find(|&rule| rule_text(grammar, rule) == *text)
            .map(Breakpoint::Rule),
        Mark::State { number, kernel } => {
            let table = engine.lr_table()?;
            candidates(*number, table.states.len())
                .map(StateId::new)
                .find(|&state| kernel_text(table, state) == *kernel)
                .map(Breakpoint::State)
        }
    }
}

impl Parse {
    pub(in crate::tui) fn bookmark(&self) -> Option<Bookmark> {
        let Some(walk) = self.walk() else { return self.pending.clone() };
        let marks = self
            .breakpoints
            .iter()
            .filter_map(|&breakpoint| mark(&walk.trace.engine, walk.trace.grammar(), breakpoint));
        let (choices, position) = (walk.choices.clone(), walk.moment().config.position);
        Some(Bookmark {
            choices,
            breakpoints: marks.collect(),
            branch: walk.branch,
            step: walk.step,
            position,
            tree: walk.trace.rank,
        })
    }
}

impl Walk {
    /// Goes as near to the bookmark as this trace allows, and gives the breakpoints that still mean something.
    pub(super) fn restore(&mut self, bookmark: &Bookmark) -> Vec<Breakpoint> {
        for choice in &bookmark.choices {
            if self.trace.branches.get(choice.branch).is_none() {
                break;
            }
            self.switch(choice.branch);
            self.go_to(choice.step.index());
            let options = self.moment().options();
            let mut candidates = options.get(choice.option).into_iter().chain(&options).copied();
            match candidates.find(|&action| action_text(self.trace.grammar(), action) == choice.action) {
                Some(action) if self.step == choice.step && self.has_choice() => self.take(action),
                _ => break,
            }
        }
        if self.trace.branches.get(bookmark.branch).is_some() {
            self.switch(bookmark.branch);
        }
        if self.trace.tree_count().is_some_and(|count| count.has(bookmark.tree)) {
            self.trace.rank = bookmark.tree;
        }
        self.go_to(bookmark.step.index());
        if self.moment().config.position != bookmark.position {
            self.go_to_token(bookmark.position);
        }
        bookmark
            .breakpoints
            .iter()
            .filter_map(|mark| breakpoint(&self.trace.engine, self.trace.grammar(), mark))
            .collect()
    }
}

pub(super) fn ask_to_save(app: &mut App) {
    let (Some(subject), Some(bookmark)) = (&app.subject, app.parse.bookmark()) else { return };
    let name = files::file_name(&subject.source.name).to_owned();
    let suggestion = format!("{}.walk.ron", name.split('.').next().unwrap_or_default());
    let (grammar, options) = (subject.source.text.clone(), subject.options.clone());
    let saved = SavedWalk {
        version: SavedWalk::VERSION,
        name,
        grammar,
        options,
        parser: app.parse.parser,
        input: app.parse.text.clone(),
        bookmark,
    };
    let help = Line::styled(
        "The grammar, input, branches and breakpoints go into one file. `parsewalk FILE` opens it at this step.",
        Role::Faint,
    );
    files::ask_where(app, "Save the walk", help, &suggestion, move |_, path| versioned::write(path, &saved));
}

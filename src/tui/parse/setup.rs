//! Choosing the input and the parser, and starting the parse that they call for.

use std::sync::Arc;

use super::breakpoints::Breakpoint;
use super::{Stage, Walk};
use crate::base::text::{Line, Role};
use crate::grammar::{Spaced, say};
use crate::homework::Witness;
use crate::parsers::{Engine, Input, ParserKind, Trace};
use crate::report::methods::lr;
use crate::report::narration::label_at;
use crate::store::walk::Bookmark;
use crate::tables::lr::{LrTable, StateId};
use crate::tui::App;
use crate::tui::app::View;
use crate::tui::job::Job;
use crate::tui::overlay::{Entry, Menu, Overlay, Prompt};
use crate::tui::widgets::Motion;

impl App {
    /// The table is built again only if the grammar or the parser has changed.
    pub(in crate::tui) fn restart(&mut self) {
        let Some(analysis) = self.subject.as_ref().map(|subject| Arc::clone(&subject.analysis)) else { return };
        let (parser, text, pending) = (self.parse.parser, self.parse.text.clone(), self.parse.pending.clone());
        let is_current =
            |walk: &&Walk| walk.trace.engine.kind() == parser && Arc::ptr_eq(walk.trace.analysis(), &analysis);
        let built = self.parse.walk().filter(is_current).map(|walk| walk.trace.engine.clone());
        let built = self.parse.own_table.clone().or(built);
        if built.is_none() {
            self.conflicts.reset();
            self.automaton.reset();
        }
        self.parse.go(|_| {});
        self.versus.reset();
        self.parse.stage = Stage::Building(Job::start(&self.limits, move |limits| {
            let engine = built.map_or_else(|| Engine::new(&analysis, parser, limits), Ok)?;
            let mut walk = Walk::new(Trace::new(engine, Arc::new(Input::scan(&analysis.grammar, &text)), limits));
            let breakpoints = pending.map(|bookmark| walk.restore(&bookmark));
            Ok((walk, breakpoints))
        }));
        self.parse.collect(Job::<()>::BLINK);
    }

    /// Parses again under a changed grammar, and keeps the place as far as it can.
    pub(in crate::tui) fn follow_grammar(&mut self) {
        (self.parse.pending, self.parse.own_table) = (self.parse.bookmark(), None);
        self.parse.breakpoints.clear();
        // A suggestion stays for as long as the user is on the way through it.
        let is_untouched = self.parse.pending.as_ref().is_none_or(|bookmark| bookmark.step.index() == 0);
        if let Some(subject) = self.subject.as_ref().filter(|_| self.parse.is_suggested && is_untouched) {
            self.parse.text = subject.suggested_input();
        }
        self.restart();
    }

    /// Shows the parse of this text from its start.
    pub(in crate::tui) fn walk_through(&mut self, text: String) {
        self.walk_to(text, None);
    }

    pub(in crate::tui) fn walk_to(&mut self, text: String, bookmark: Option<Bookmark>) {
        (self.parse.text, self.parse.is_suggested) = (text, false);
        self.parse.pending = bookmark.or(self.parse.pending.take());
        self.restart();
        self.show(View::Parse);
    }

    pub(crate) fn walk_own_table(&mut self, witness: Witness) {
        let outcome = if witness.is_sentence {
            "a sentence, but your table fails on it"
        } else {
            "no sentence, but your table accepts it"
        };
        self.parse.breakpoints.clear();
        (self.parse.parser, self.parse.own_table) = (witness.engine.kind(), Some(witness.engine));
        self.walk_through(witness.input);
        self.notify(format!("This input is {outcome}."));
    }

    /// The parser in use, once it is ready.
    pub(in crate::tui) fn engine(&self) -> Option<Engine> {
        Some(self.parse.walk()?.trace.engine.clone())
    }

    /// The table of the parser in use, if that is an LR parser and is ready.
    pub(in crate::tui) fn lr_table(&self) -> Option<Arc<LrTable>> {
        self.parse.walk()?.trace.engine.lr_table().cloned()
    }

    /// The states on an LR parser's stack, top first.
    pub(in crate::tui) fn stacked_states(&self) -> impl Iterator<Item = StateId> + '_ {
        self.parse.walk().filter(|walk| walk.trace.engine.lr_table().is_some()).into_iter().flat_map(|walk| {
            let forest = &walk.trace.forest;
            forest.chain(walk.moment().config.top).map(Some).chain([None]).map(|node| forest.state(node))
        })
    }

    pub(in crate::tui) fn next_action(&self) -> Option<Line> {
        self.parse.walk().map(Walk::moment).map(|moment| label_at(moment, moment.action))
    }

    pub(in crate::tui) fn move_step(&mut self, motion: Motion) {
        self.parse.go(|walk| walk.go_to(motion.apply(walk.step.index(), walk.length())));
    }

    pub(in crate::tui) fn show_state(&mut self, state: StateId) {
        if let Some(table) = self.lr_table() {
            self.overlay = Some(Overlay::pager(lr::state_title(&table, state), lr::items(&table, state, &[])));
        }
    }

    pub(in crate::tui) fn ask_for_input(&mut self) {
        const MOST_TERMINALS: usize = 30;
        let Some(subject) = &self.subject else { return };
        let grammar = &subject.analysis.grammar;
        let terminals = &grammar.columns()[..grammar.columns().len() - 1];
        let rest = if terminals.len() > MOST_TERMINALS { " …" } else { "" };
        let help = say!(grammar, "Terminals: {}{}", Spaced(&terminals[..terminals.len().min(MOST_TERMINALS)]), rest)
            .tinted(Role::Faint);
        let prompt = Prompt::new("Input", vec![help], |app, text| {
            app.walk_through(text.to_owned());
            Ok(())
        });
        prompt.holding(&self.parse.text).suggesting(subject.samples()).open(self);
    }

    pub(in crate::tui) fn set_parser(&mut self, parser: ParserKind) {
        if parser != self.parse.parser {
            // Another parser numbers its states in another way.
            self.parse.breakpoints.retain(|breakpoint| !matches!(breakpoint, Breakpoint::State(_)));
        }
        (self.parse.parser, self.parse.own_table) = (parser, None);
        self.restart();
    }

    pub(in crate::tui) fn ask_for_parser(&mut self) {
        self.choose_parser("Parser", self.parse.parser, Self::set_parser);
    }

    pub(in crate::tui) fn choose_parser(
        &mut self,
        title: &str,
        suggested: ParserKind,
        chosen: fn(&mut App, ParserKind),
    ) {
        let width = ParserKind::USUAL.iter().map(|kind| kind.to_string().len()).max().unwrap_or(0) + 2;
        let entry = |&kind: &ParserKind| {
            let label = Line::styled(kind.to_string(), Role::Strong).padded(width).then(kind.summary());
            Entry::new(label, move |app| chosen(app, kind))
        };
        let cursor = ParserKind::USUAL.iter().position(|&kind| kind == suggested).unwrap_or(0);
        let by_name = move |app: &mut App| {
            let submit = move |app: &mut App, text: &str| {
                text.parse().map(|kind| chosen(app, kind)).map_err(|why: String| vec![Line::styled(why, Role::Error)])
            };
            Prompt::new("Parser", vec![Line::styled("Such as ll4 or LR(3)", Role::Faint)], submit).open(app);
        };
        let entries = ParserKind::USUAL.iter().map(entry).chain([Entry::new("another k…", by_name)]);
        Menu::open(self, title, entries.collect(), cursor);
    }
}

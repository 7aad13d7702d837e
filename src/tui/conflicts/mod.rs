//! The Conflicts view: the causes, and for the one in hand its items, its verdict and its two trees.
//!
//! The list is there at once. Verdicts arrive from other threads as they are found.

mod panes;
mod route;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use crossterm::event::KeyCode;

use super::App;
use super::app::Page;
use super::commands::{Command, Group};
use super::export::Export;
use super::find::Target;
use super::job::{Job, Pace, Task};
use super::keys::Key::{self, Char, Code, Shift};
use super::overlay::{Entry, Menu, Overlay, Waiting};
use super::widgets::{Focus, Motion, Scroll, moves};
use crate::base::limits::LimitReached;
use crate::conflicts::{CauseId, ConflictId, Effort, Explanation, Inquiry, Site};
use crate::explain::Question;
use crate::fixes::{self, Change, Fix};
use crate::grammar::say;
use crate::report::conflicts::Findings;
use crate::report::{self, conflicts};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Pane {
    #[default]
    Causes,
    Account,
    Trees,
}

const PANES: &[Pane] = &[Pane::Causes, Pane::Account, Pane::Trees];

struct Search {
    job: Job<Result<(), LimitReached>>,
    results: Receiver<(ConflictId, Explanation)>,
}

#[derive(Default)]
pub(super) struct ConflictsView {
    /// `None` within, for a method that has no LL or LR table.
    listing: Task<Option<Findings>>,
    searches: Vec<Search>,
    has_begun: bool,
    failure: Option<LimitReached>,
    /// For each conflict that the user has had searched further, how hard.
    efforts: Vec<(ConflictId, Effort)>,
    cause: usize,
    /// `None` for the cause's leading conflict.
    cell: Option<ConflictId>,
    focus: Focus<Pane>,
    scroll: Scroll,
}

impl ConflictsView {
    /// Forgets everything but the user's place.
    pub(super) fn reset(&mut self) {
        *self = Self { cause: self.cause, focus: self.focus, ..Self::default() };
    }

    fn findings(&self) -> Option<&Findings> {
        self.listing.result()?.as_ref()
    }

    fn in_hand(&self) -> Option<(&Findings, CauseId, ConflictId)> {
        let findings = self.findings()?;
        let cause = CauseId::new(self.cause.min(findings.causes.len().checked_sub(1)?));
        Some((findings, cause, self.cell.unwrap_or_else(|| findings.lead(cause))))
    }
}

pub(super) const PAGE: Page =
    Page { tick, find, export, ..Page::new("Conflicts", &[COMMANDS, moves!(shift, "cause", 2)], panes::draw) };

const COMMANDS: Group = Group {
    title: "Conflicts",
    commands: &[
        Command::new(&[Key::ENTER], "walk the example, from the conflict, with both branches ready", route::walk)
            .when(has_conflicts)
            .footer("walk", 1),
        Command::new(&[Char('f')], "fixes that were tried; Enter applies one, and u undoes it", offer_fixes)
            .when(has_conflicts)
            .footer("fix", 1),
        Command::new(&[Char('w')], "why each action is in the cell", why).when(has_conflicts).footer("why", 2),
        Command::new(&[Code(KeyCode::Left), Char('h')], "the previous cell of this cause", |app| next_cell(app, -1))
            .timely(has_cells)
            .footer("cell", 3),
        Command::new(&[Code(KeyCode::Right), Char('l')], "the next cell of this cause", |app| next_cell(app, 1))
            .timely(has_cells)
            .footer("cell", 3),
        Command::new(&[Char('+'), Char('=')], "search further, where it is undecided", search_further)
            .when(is_undecided)
            .footer("search on", 1),
        Command::new(&[Char('s')], "list the cells that precedence settled", list_settled).footer("settled", 5),
        Command::new(&[Char('p')], "choose another parser", App::ask_for_parser).footer("parser", 4),
        Command::new(&[Code(KeyCode::Tab)], "the next pane", |app| app.conflicts.focus.cycle(PANES, 1))
            .timely(has_conflicts)
            .footer("pane", 3),
        Command::new(&[Shift(KeyCode::Tab)], "the previous pane", |app| app.conflicts.focus.cycle(PANES, -1)),
        Command::new(&[Char('z')], "zoom the pane, or zoom out", |app| app.conflicts.focus.is_zoomed ^= true)
            .timely(has_conflicts)
            .footer("zoom", 4),
        Command::new(&[Char('T')], "the two trees, on the whole screen", |app| {
            app.conflicts.focus = Focus { pane: Pane::Trees, is_zoomed: true }
        })
        .timely(|app| has_conflicts(app) && !app.conflicts.focus.is_zoomed)
        .footer("trees", 2),
        Command::new(&[Key::ESC], "zoom out; or stop the search", back),
    ],
};

fn export(app: &App) -> Option<Export<'_>> {
    let (findings, _, id) = app.conflicts.in_hand()?;
    if app.conflicts.focus.pane == Pane::Trees {
        let sides = conflicts::pair(findings.grammar(), findings.explanations[id].as_ref()?)?;
        return Some(("trees", vec![report::Block::Beside(findings.grammar(), Box::new(sides))]));
    }
    Some((
        "conflicts",
        findings
            .causes
            .keys()
            .flat_map(|cause| conflicts::cause_blocks(findings, cause, None))
            .chain([conflicts::records(findings, findings.conflicts.keys().collect())])
            .collect(),
    ))
}

fn has_conflicts(app: &App) -> bool {
    app.conflicts.in_hand().is_some()
}

fn has_cells(app: &App) -> bool {
    app.conflicts.in_hand().is_some_and(|(findings, cause, _)| findings.causes[cause].conflicts.len() > 1)
}

fn is_undecided(app: &App) -> bool {
    let is_open =
        |found: Option<&Explanation>| found.map_or(app.conflicts.searches.is_empty(), |found| found.verdict.is_open());
    app.conflicts.in_hand().is_some_and(|(findings, _, id)| is_open(findings.explanations[id].as_ref()))
}

fn why(app: &mut App) {
    let Some((findings, _, id)) = app.conflicts.in_hand() else { return };
    let conflict = &findings.conflicts[id];
    let question = match conflict.site {
        Site::State(state) => Question::LrCell(state, conflict.lookahead.clone()),
        Site::Row(row) => Question::LlCell(row, conflict.lookahead.clone()),
    };
    super::why::show(app, Some(findings.engine.clone()), question);
}

fn back(app: &mut App) {
    let view = &mut app.conflicts;
    if !std::mem::take(&mut view.focus).is_zoomed && !std::mem::take(&mut view.searches).is_empty() {
        app.notify("Stopped. + searches the conflict in hand.");
    }
}

fn search(app: &mut App, wanted: Vec<ConflictId>, effort: Effort) {
    let Some(findings) = app.conflicts.findings().filter(|_| !wanted.is_empty()) else { return };
    let (engine, conflicts, (sender, results)) = (findings.engine.clone(), findings.conflicts.clone(), mpsc::channel());
    let job = Job::start(&app.limits, move |limits| {
        Inquiry::new(&engine, limits)?
            .explain(&conflicts, &wanted, effort, &limits.watch, &|id, found| _ = sender.send((id, found)));
        Ok(())
    });
    app.conflicts.searches.push(Search { job, results });
}

fn tick(app: &mut App) -> Pace {
    let Some(engine) = app.engine() else { return Pace::Still };
    let listed = app.conflicts.listing.pursue(&app.limits, move |_| Findings::new(&engine));
    if let Some(all) = app
        .conflicts
        .findings()
        .filter(|_| !app.conflicts.has_begun)
        .map(|findings| findings.conflicts.keys().collect())
    {
        app.conflicts.has_begun = true;
        search(app, all, Effort::usual(&app.limits));
    }
    let view = &mut app.conflicts;
    let Task::Done(Some(findings)) = &mut view.listing else { return listed };
    let was_searching = !view.searches.is_empty();
    view.searches.retain(|search| {
        let outcome = search.job.wait(std::time::Duration::from_millis(2));
        search.results.try_iter().for_each(|(id, found)| findings.explanations[id] = Some(found));
        view.failure = view.failure.or(outcome.and_then(Result::err));
        outcome.is_none()
    });
    listed.max(if !view.searches.is_empty() {
        Pace::Busy
    } else if was_searching {
        Pace::Changed
    } else {
        Pace::Still
    })
}

fn search_further(app: &mut App) {
    let Some((_, _, id)) = app.conflicts.in_hand() else { return };
    let last = app
        .conflicts
        .efforts
        .iter()
        .rfind(|effort| effort.0 == id)
        .map_or(Effort::usual(&app.limits), |effort| effort.1);
    let Some(effort) = last.further() else { return app.notify("That is as far as the search goes.") };
    app.conflicts.efforts.push((id, effort));
    app.conflicts.cell = Some(id);
    search(app, vec![id], effort);
}

fn shift(app: &mut App, motion: Motion) {
    let view = &mut app.conflicts;
    if view.focus.pane == Pane::Account {
        return view.scroll.shift(motion);
    }
    view.cause = motion.apply(view.cause, view.findings().map_or(0, |findings| findings.causes.len()));
    (view.cell, view.scroll) = Default::default();
}

fn next_cell(app: &mut App, distance: isize) {
    let Some((findings, cause, id)) = app.conflicts.in_hand() else { return };
    let members = &findings.causes[cause].conflicts;
    let place = members.iter().position(|&member| member == id).unwrap_or(0) + members.len();
    app.conflicts.cell = Some(members[place.saturating_add_signed(distance) % members.len()]);
}

/// Goes to the next conflict that the target has a part in.
fn find(app: &mut App, target: Target) {
    let Some((findings, _, from)) = app.conflicts.in_hand() else { return };
    let grammar = findings.grammar();
    let concerns = |&id: &ConflictId| {
        let conflict = &findings.conflicts[id];
        let mut rules = conflict.rules().chain(conflict.shifting.iter().map(|&item| grammar.items[item].rule));
        match target {
            Target::State(state) => conflict.site == Site::State(state),
            Target::Rule(wanted) => rules.any(|rule| rule == wanted),
            Target::Symbol(symbol) => {
                symbol == conflict.lookahead[0].into() || rules.any(|rule| symbol == grammar.head(rule).into())
            }
        }
    };
    let Some(id) = findings.conflicts.keys().skip(from.index() + 1).chain(findings.conflicts.keys()).find(concerns)
    else {
        return app.notify(say!(grammar, "No conflict has to do with {}.", target.label(grammar)));
    };
    app.conflicts.cause = findings.causes.iter().position(|cause| cause.conflicts.contains(&id)).unwrap_or(0);
    app.conflicts.cell = Some(id);
}

fn list_settled(app: &mut App) {
    const MOST_LINES: usize = 5_000;
    let Some(engine) = app.engine() else { return };
    let mut lines: Vec<_> = conflicts::settled(&engine).take(MOST_LINES).collect();
    match lines.len() {
        0 => return app.notify("Precedence settled no cell of this table."),
        MOST_LINES => lines.push("… `parsewalk conflicts --settled` lists the rest.".into()),
        _ => {}
    }
    app.overlay = Some(Overlay::pager("Settled by precedence", lines));
}

fn offer_fixes(app: &mut App) {
    let (Some((findings, id, _)), Some(subject)) = (app.conflicts.in_hand(), app.subject.clone()) else { return };
    if subject.source.text != app.draft.source.text {
        return app.notify("The text has errors. Mend them first, or undo with u.");
    }
    let (engine, all, cause) = (findings.engine.clone(), findings.conflicts.clone(), findings.causes[id].clone());
    let (pattern, lead) = (findings.pattern(id), findings.explanations[findings.lead(id)].clone());
    Waiting::open(
        app,
        move |limits| fixes::tried(&subject, &engine, &all, &cause, pattern, lead.as_ref(), limits),
        choose_fix,
    );
}

fn choose_fix(app: &mut App, fixes: Vec<Fix>) {
    if fixes.is_empty() {
        let advice = app.conflicts.in_hand().map(|(findings, cause, _)| conflicts::advice(findings, cause));
        let lines = advice.into_iter().chain(["", "e opens the editor."]).map(Into::into).collect();
        app.overlay = Some(Overlay::pager("None of the usual fixes works", lines));
        return;
    }
    let entry = |fix: Fix| {
        let (title, outcome, fix) = (fix.title.clone(), report::fixes::outcome(&fix), Arc::new(fix));
        Entry::new(title, move |app| preview(app, Arc::clone(&fix))).noting(outcome)
    };
    Menu::open(app, "Fixes that were tried", fixes.into_iter().map(entry).collect(), 0);
}

fn preview(app: &mut App, fix: Arc<Fix>) {
    let Some(subject) = &app.subject else { return };
    let outcome = report::fixes::outcome(&fix);
    let (title, lines) =
        (fix.title.clone().clipped(70 - outcome.width().min(50)), report::fixes::details(subject, &fix));
    app.overlay = Some(Overlay::preview(title.then(outcome), lines, move |app| match &fix.change {
        Change::Parser(parser) => app.set_parser(*parser),
        Change::Text(text) => {
            app.notify("Applied. u undoes it, and Ctrl-S saves the file.");
            app.rewrite(text.clone());
        }
    }));
}

//! The panes of the Conflicts view.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{Pane, shift};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::conflicts::{CauseId, ConflictId};
use crate::report::conflicts::{self, Findings};
use crate::report::trees::{self, Finished};
use crate::tui::App;
use crate::tui::canvas::{Canvas, cells, padded, size};
use crate::tui::widgets::{List, Motion, side_by_side, wrapped};

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let view = &app.conflicts;
    let faint = |text: &str| Line::styled(text, Role::Faint);
    let Some((findings, cause, id)) = view.in_hand() else {
        let lines = match view.listing.result() {
            None => vec![app.parse.status()],
            Some(None) => vec![
                format!("Conflicts are explained for LL and LR parsers, and not for {}.", app.parse.parser).into(),
                faint("p chooses another."),
            ],
            Some(Some(findings)) => vec![
                findings.summary(),
                Line::default(),
                faint("p chooses another parser, and s lists what precedence settled."),
            ],
        };
        return canvas.message(area, &lines);
    };
    let ((width, height), length) = (size(area), |length: usize| Constraint::Length(cells(length)));
    let account = account(findings, cause, id, view.failure.map(|limit| limit.to_string().into()));
    let [top, rest] =
        Layout::vertical([length((findings.causes.len() + 2).min(height / 4 + 1)), Constraint::Fill(1)]).areas(area);
    // The trees are given the room that they can use, if the verdict and the examples keep theirs.
    let wanted = tallest(findings, id, (width / 2).saturating_sub(2)).map_or(0, |rows| rows + 2);
    let spare = size(rest).1.saturating_sub(wrapped(&account, width.saturating_sub(4)).len().min(7) + 2);
    let [middle, bottom] =
        Layout::vertical([Constraint::Fill(1), length(if spare >= 7 { wanted.min(spare) } else { 0 })]).areas(rest);
    let mut frames = vec![(Pane::Causes, top), (Pane::Account, middle), (Pane::Trees, bottom)];
    if view.focus.is_zoomed || view.focus.pane == Pane::Trees && bottom.is_empty() {
        frames = vec![(view.focus.pane, area)];
    }
    for (pane, frame) in frames {
        canvas.on_click(frame, move |app| app.conflicts.focus.pane = pane);
        canvas.on_wheel(frame, move |app, rows| {
            app.conflicts.focus.pane = pane;
            shift(app, Motion::By(rows));
        });
        match pane {
            Pane::Causes => draw_causes(app, findings, cause, canvas, frame),
            Pane::Account => {
                let members = &findings.causes[cause].conflicts;
                let place = members.iter().position(|&member| member == id).unwrap_or(0) + 1;
                let counter =
                    if members.len() > 1 { format!(" ({place} of {})", members.len()) } else { String::new() };
                let inside = padded(canvas.frame(
                    frame,
                    Line::from("In ").then(conflicts::cell(findings, id)).then(counter),
                    view.focus.border(pane),
                ));
                view.scroll.draw(canvas, frame, inside, &wrapped(&account, size(inside).0));
            }
            Pane::Trees => {
                let Some(sides) =
                    findings.explanations[id].as_ref().and_then(|found| conflicts::pair(findings.grammar(), found))
                else {
                    canvas.message(frame, &[faint("There are no two trees to show here.")]);
                    continue;
                };
                let title = |title: &Line| {
                    title.clone().tinted(if view.focus.pane == pane { Role::Focus } else { Role::Strong })
                };
                side_by_side(
                    canvas,
                    frame,
                    sides.each_ref().map(|side| {
                        (
                            title(&side.title),
                            Finished::new(findings.grammar(), &side.tree, None).marking(side.marked.clone()),
                        )
                    }),
                );
            }
        }
    }
}

/// The height of the two trees, if both can be drawn whole in this width.
fn tallest(findings: &Findings, id: ConflictId, width: usize) -> Option<usize> {
    let sides = conflicts::pair(findings.grammar(), findings.explanations[id].as_ref()?)?;
    let heights = sides.map(|side| {
        trees::whole(&Finished::new(findings.grammar(), &side.tree, None).marking(side.marked), width)
            .map(|lines| lines.len())
    });
    Some(heights[0]?.max(heights[1]?))
}

fn account(findings: &Findings, cause: CauseId, id: ConflictId, failure: Option<Line>) -> Vec<Line> {
    // Under LL the rules are plain to see, and the remark says more than the verdict.
    let mut remark = conflicts::remark(findings, cause);
    let mut lines = Vec::from_iter(remark.take_if(|_| findings.engine.lr_table().is_none()));
    lines.extend(conflicts::items(findings, id));
    match &findings.explanations[id] {
        Some(found) => {
            lines.extend([conflicts::verdict(findings, id, found), conflicts::examples(findings, found)].concat())
        }
        None => lines.push(failure.unwrap_or_else(|| Line::styled("No verdict yet.", Role::Faint))),
    }
    lines.extend(remark.into_iter().chain(conflicts::path(findings, id)));
    lines
}

fn draw_causes(app: &App, findings: &Findings, chosen: CauseId, canvas: &mut Canvas<'_>, frame: Rect) {
    let done = findings.explanations.iter().flatten().count();
    let progress =
        if app.conflicts.searches.is_empty() { String::new() } else { format!(" · searching, {done} done") };
    let title = format!(
        "{} of {}{progress}",
        counted(findings.causes.len(), "cause"),
        counted(findings.conflicts.len(), "conflict")
    );
    let inside = canvas.frame(frame, title.into(), app.conflicts.focus.border(Pane::Causes));
    let line = |place: usize| {
        let (id, members) = (CauseId::new(place), &findings.causes[CauseId::new(place)].conflicts);
        let figures = format!(
            "{:>10}{:>11}  ",
            findings.line(id).map(|line| format!("line {line}")).unwrap_or_default(),
            counted(members.len(), "cell")
        );
        let about = Line::styled(figures, Role::Faint)
            .then(conflicts::verdict_word(findings.explanations[findings.lead(id)].as_ref()).padded(13));
        let room = size(inside).0.saturating_sub(about.width() + 2).min(70);
        findings.title(id).clipped(room).padded(room).then(about)
    };
    let list = List { length: findings.causes.len(), centre: chosen.index(), selected: Some(chosen.index()) };
    list.draw(canvas, frame, inside, line, |app, place| {
        (app.conflicts.focus.pane, app.conflicts.cause) = (Pane::Causes, place);
        shift(app, Motion::By(0));
    });
}

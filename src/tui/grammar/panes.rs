//! The panes of the Grammar view. The editor takes the place of the rules.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{Pane, editor, shift, walk};
use crate::analysis::Analysis;
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{Grammar, NonterminalId, RuleId, TerminalSet, say};
use crate::report::analysis::{self, class_list};
use crate::report::{aligned, diagnostics};
use crate::tui::App;
use crate::tui::app::View;
use crate::tui::canvas::{Canvas, cells, padded, size};
use crate::tui::widgets::{List, Motion, window, wrapped};

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let ((width, height), view, is_editing) = (size(area), &app.grammar, app.view == View::Editor);
    let length = |length: usize| Constraint::Length(cells(length));
    let [top, bottom] = Layout::vertical([Constraint::Fill(1), length((height * 2 / 5).min(16))]).areas(area);
    let longest =
        |grammar: &Grammar| grammar.rules.keys().take(100).map(|rule| analysis::rule(grammar, rule).width()).max();
    let natural = app.subject.as_ref().filter(|_| !is_editing).and_then(|subject| longest(&subject.analysis.grammar));
    let [rules, sets] = Layout::horizontal([
        length(natural.map_or(usize::MAX, |longest| longest + 5).max(22).min(width / 2)),
        Constraint::Fill(1),
    ])
    .areas(top);
    let [parsers, notes] =
        Layout::horizontal([length(if width < 120 { 22 } else { 48 }), Constraint::Fill(1)]).areas(bottom);
    let mut frames = vec![(Pane::Rules, rules), (Pane::Sets, sets), (Pane::Parsers, parsers), (Pane::Notes, notes)];
    if view.focus.is_zoomed && !is_editing {
        frames = vec![(view.focus.pane, area)];
    }
    for (pane, frame) in frames {
        if is_editing && pane == Pane::Rules {
            editor::draw(app, canvas, frame);
            continue;
        }
        canvas.on_click(frame, move |app| focus(app, pane));
        canvas.on_wheel(frame, move |app, rows| {
            app.grammar.focus.pane = pane;
            shift(app, Motion::By(rows));
        });
        let border = if is_editing { Role::Faint } else { view.focus.border(pane) };
        match (pane, app.subject.as_ref().map(|subject| &*subject.analysis)) {
            (Pane::Notes, _) => draw_notes(app, canvas, frame, border),
            (Pane::Parsers, _) => draw_parsers(app, canvas, frame, border),
            (Pane::Rules, Some(analysis)) => draw_rules(app, analysis, canvas, frame, border),
            (Pane::Sets, Some(analysis)) => draw_sets(app, analysis, canvas, frame, border),
            (_, None) => _ = canvas.frame(frame, "Sets".into(), border),
        }
    }
}

fn focus(app: &mut App, pane: Pane) {
    app.grammar.focus.pane = pane;
    if app.subject.is_some() {
        app.show(View::Grammar);
    }
}

/// A second click on a row walks it.
fn click(app: &mut App, pane: Pane, place: usize) {
    let view = &mut app.grammar;
    let cursor = match pane {
        Pane::Rules => &mut view.rule,
        Pane::Sets => &mut view.head,
        Pane::Parsers | Pane::Notes => &mut view.parser,
    };
    if std::mem::replace(cursor, place) == place && view.focus.pane == pane && app.view == View::Grammar {
        return walk(app);
    }
    focus(app, pane);
    shift(app, Motion::By(0));
}

fn list(length: usize, cursor: usize, border: Role) -> List {
    List { length, centre: cursor, selected: (border == Role::Focus).then_some(cursor) }
}

fn draw_rules(app: &App, analysis: &Analysis, canvas: &mut Canvas<'_>, frame: Rect, border: Role) {
    let inside = canvas.frame(frame, "Rules".into(), border);
    let line = |place: usize| analysis::rule(&analysis.grammar, RuleId::new(place + 1));
    list(analysis.grammar.rules.len() - 1, app.grammar.rule, border)
        .draw(canvas, frame, inside, line, |app, place| click(app, Pane::Rules, place));
}

/// Without braces, and no longer than can be seen.
fn members(grammar: &Grammar, set: &TerminalSet) -> Line {
    Line::joined(grammar.in_order(set).into_iter().take(60).map(|terminal| grammar.show(terminal)), " ")
}

fn draw_sets(app: &App, analysis: &Analysis, canvas: &mut Canvas<'_>, frame: Rect, border: Role) {
    let (grammar, inside) = (&analysis.grammar, canvas.frame(frame, "Sets".into(), border));
    let [top, rest] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(inside);
    let row = |place: usize| {
        let head = NonterminalId::new(place + 1);
        let name =
            grammar.show(head).then(Line::styled(if analysis.is_faulty(head) { " !" } else { "" }, Role::Conflict));
        let nullable = if analysis.nullable.contains(head) { "yes".into() } else { Line::styled("no", Role::Faint) };
        [
            name,
            nullable,
            members(grammar, analysis.first(head)),
            members(grammar, analysis.follow(head)),
            analysis::shortest(analysis, head),
        ]
    };
    let count = grammar.nonterminals.len() - 1;
    let shown = window(app.grammar.head, count, size(rest).1);
    let rows: Vec<[Line; 5]> = shown.clone().map(row).collect();
    let is_cramped = rows.iter().any(|row| row.iter().map(Line::width).sum::<usize>() + 16 > size(inside).0);
    let header = ["", if is_cramped { "null" } else { "nullable" }, "FIRST", "FOLLOW", "shortest"]
        .map(|word| Line::styled(word, Role::Strong));
    let mut widths: [usize; 5] =
        std::array::from_fn(|column| rows.iter().chain([&header]).map(|row| row[column].width()).max().unwrap_or(0));
    // The shortest sentences go first, since a selected row shows its own.
    if widths[..4].iter().sum::<usize>() + header[4].width() + 10 > size(inside).0 {
        widths[4] = 0;
    }
    let gaps = if widths[4] == 0 { 8 } else { 10 };
    // The widest column gives way until they all fit. A name counts for less, since a row means nothing without it.
    while widths.iter().sum::<usize>() + gaps > size(inside).0.max(15) {
        let claim = |column: usize| if column == 0 { widths[0].div_ceil(3) } else { widths[column] };
        widths[(0..widths.len()).max_by_key(|&column| claim(column)).unwrap_or(0)] -= 1;
    }
    let join = |row: &[Line; 5]| {
        let cells = row.iter().zip(widths).filter(|cell| cell.1 > 0);
        Line::joined(cells.map(|(cell, width)| cell.clone().clipped(width).padded(width)), "  ")
    };
    canvas.put(top, 0, 2, &join(&header));
    list(count, app.grammar.head, border).draw(
        canvas,
        frame,
        rest,
        |place| join(&rows[place - shown.start]),
        |app, place| click(app, Pane::Sets, place),
    );
}

fn draw_parsers(app: &App, canvas: &mut Canvas<'_>, frame: Rect, border: Role) {
    let inside = canvas.frame(frame, "Parsers".into(), border);
    let Some(classes) = app.grammar.classes.result() else {
        return canvas
            .message(inside, &[Line::styled(if app.subject.is_some() { "Working…" } else { "" }, Role::Faint)]);
    };
    let verdict = |fit| if size(inside).0 < 40 { analysis::fit(fit).slice(0, 3) } else { analysis::fit(fit) };
    let lines = aligned(class_list(classes).into_iter().map(|(kind, fit)| (kind.to_string().into(), verdict(fit))));
    list(lines.len(), app.grammar.parser, border).draw(
        canvas,
        frame,
        inside,
        |place| lines[place].clone(),
        |app, place| click(app, Pane::Parsers, place),
    );
}

fn about_head(analysis: &Analysis, head: NonterminalId) -> Vec<Line> {
    let grammar = &analysis.grammar;
    let mut lines: Vec<Line> =
        analysis.faults_of(head).iter().map(|fault| analysis::fault(analysis, head, fault)).collect();
    lines.push(say!(grammar, "Shortest: {}", analysis::shortest(analysis, head)));
    lines.push(say!(grammar, "FIRST({}) = {}", head, analysis.first(head)));
    lines.push(say!(grammar, "FOLLOW({}) = {}", head, analysis.follow(head)));
    lines
}

fn notes(app: &App, width: usize) -> (Line, Vec<Line>) {
    let (draft, view) = (&app.draft, &app.grammar);
    let subject = match &app.subject {
        _ if draft.source.text.trim().is_empty() => {
            let lines = ["Type or paste a grammar, such as", "", "  S -> a S b | ε", "", "`eps` will do for ε."];
            return ("Notes".into(), lines.map(|line| Line::styled(line, Role::Faint)).into());
        }
        Some(subject) if draft.errors.is_empty() => subject,
        _ => {
            return (
                Line::styled(counted(draft.errors.len(), "error"), Role::Error),
                diagnostics::all(&draft.source, &draft.errors, width),
            );
        }
    };
    let grammar = &subject.analysis.grammar;
    if view.focus.pane == Pane::Sets && app.view == View::Grammar {
        return (grammar.show(view.selected_head()), about_head(&subject.analysis, view.selected_head()));
    }
    let mut lines = diagnostics::all(&subject.source, &subject.warnings, width);
    lines.extend(view.classes.result().and_then(|classes| analysis::with_precedence(grammar, classes)));
    lines.push(analysis::overview(grammar, &subject.notes));
    lines.extend(view.classes.result().into_iter().flat_map(|classes| analysis::depth(grammar, classes)));
    let indented = view.faults.result().into_iter().flatten().cloned().chain(analysis::precedence(grammar));
    lines.extend(indented.map(|line| line.slice(2, usize::MAX)));
    ("Notes".into(), lines)
}

fn draw_notes(app: &App, canvas: &mut Canvas<'_>, frame: Rect, border: Role) {
    let width = size(frame).0.saturating_sub(4);
    let (title, lines) = notes(app, width);
    let inside = padded(canvas.frame(frame, title, border));
    app.grammar.notes.draw(canvas, frame, inside, &wrapped(&lines, width));
}

//! The rules, the board, the narration and the timeline. Only the rows in sight are put into words.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{ConstructView, commands};
use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::grouped;
use crate::constructions::{BoardRow, Construction, Fact, Kind, Row, Step};
use crate::grammar::{Braced, Numbered, RuleId};
use crate::report::Grid;
use crate::report::methods::Spot;
use crate::tui::App;
use crate::tui::canvas::{Canvas, cells, padded, size, span};
use crate::tui::widgets::{GridView, List, Motion, Timeline, window, wrapped};

/// The board as it stands at a step.
struct Board<'a> {
    work: &'a Construction,
    step: usize,
    /// The cell that is to be predicted.
    asked: Option<(BoardRow, usize)>,
}

impl Board<'_> {
    fn marked(&self, line: Line, since: usize) -> Line {
        if since == self.step && since > 0 { line.emphasised(Emphasis::Marked) } else { line }
    }

    fn fact(&self, fact: &Fact) -> Line {
        self.marked(self.work.analysis.grammar.show(fact.member), fact.step)
    }

    /// An edge of the NFA is long, and has a line of its own.
    fn lines(&self, row: &Row, indent: usize) -> Vec<Line> {
        let facts = row.facts_at(self.step);
        let is_new =
            self.step > 0 && (row.since == self.step || facts.last().is_some_and(|fact| fact.step == self.step));
        let facts = Vec::from_iter(facts.iter().map(|fact| self.fact(fact)));
        let label = self.marked(self.flagged(row), row.since).padded(indent);
        let label = Line::styled(if is_new { "+ " } else { "  " }, Role::Focus).then(label).then("  ");
        match self.work.kind {
            Kind::ItemNfa => {
                [label].into_iter().chain(facts.into_iter().map(|fact| Line::from("      ").then(fact))).collect()
            }
            kind if row.is_set(kind) => vec![label.then(self.work.analysis.grammar.show(Braced(&facts)))],
            _ => vec![label.then(Line::joined(facts, ", "))],
        }
    }

    fn flagged(&self, row: &Row) -> Line {
        let has_conflict = row.conflict.is_some_and(|step| step <= self.step);
        row.label.clone().then(Line::styled(if has_conflict { "!" } else { "" }, Role::Conflict))
    }
}

impl Grid for Board<'_> {
    fn rows(&self) -> usize {
        self.work.rows.len()
    }

    fn columns(&self) -> usize {
        self.work.columns.len()
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        self.work.analysis.grammar.show(self.work.columns[column])
    }

    fn label(&self, row: usize) -> Line {
        let row = BoardRow::new(row);
        self.flagged(&self.work.rows[row])
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let row = BoardRow::new(row);
        if self.asked == Some((row, column)) {
            return Line::styled("?", Role::Focus);
        }
        let facts = self.work.rows[row].facts_at(self.step).iter().filter(|fact| fact.column == column);
        Line::joined(facts.map(|fact| self.fact(fact)), "/")
    }

    fn divider(&self) -> Option<usize> {
        self.work.columns.iter().position(|symbol| symbol.nonterminal().is_some())
    }
}

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let view = &app.construct;
    let work = match view.work.result() {
        Some(Ok(work)) => work,
        Some(Err(refusal)) => {
            let lead = format!("{}: this grammar is too large to step through.", view.kind().title());
            return canvas
                .message(area, &[lead.into(), refusal.to_string().into(), "c chooses another construction.".into()]);
        }
        None => return canvas.message(area, &["Working out the steps…".into()]),
    };
    let now = &work.steps[view.step];
    let mut words = vec![now.text.clone()];
    if let Some(quiz) = view.quiz() {
        let hints = work.hints(view.step + 1);
        let hint = hints[..view.hints.min(hints.len())].last();
        words.truncate(usize::from(hint.is_none()));
        words.push(Line::styled("Next: ", Role::Focus).then(quiz.ask.clone()));
        words.extend(hint.map(|hint| Line::styled("Hint: ", Role::Focus).then(hint.clone())));
    }
    let words = wrapped(&words, size(area).0.saturating_sub(4).max(1));
    let height = if view.is_zoomed { 0 } else { (words.len().max(3) + 2).min(size(area).1 / 2) };
    let [top, narration, timeline] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(cells(height)), Constraint::Length(1)]).areas(area);
    let in_hand = if view.quiz().is_some() { &work.steps[view.step + 1] } else { now };
    let rules_width = if view.is_zoomed { 0 } else { size(area).0 / 3 };
    let [rules, board] = Layout::horizontal([Constraint::Length(cells(rules_width)), Constraint::Fill(1)]).areas(top);
    // Which rule fills a cell is part of the answer.
    draw_rules(work, in_hand.rule.filter(|_| view.quiz().is_none() || in_hand.column.is_none()), canvas, rules);
    draw_board(view, work, in_hand, canvas, board);

    let role = if work.conflicts.binary_search(&view.step).is_ok() { Role::Conflict } else { Role::Faint };
    let inside = padded(canvas.frame(narration, now.title.clone(), role));
    canvas.lines(inside, &words[words.len().saturating_sub(size(inside).1) * usize::from(view.quiz().is_some())..]);
    if view.is_predicting {
        canvas.footnote(narration, format!("{} predicted · Enter answers", view.predicted()).into());
    }

    let (total, playing) = (grouped(work.steps.len()), if view.beat.is_some() { "▶ " } else { "" });
    let caption = format!("  {playing}step {:>width$} of {total}", grouped(view.step + 1), width = total.len()).into();
    let conflict_from = |step| work.conflicts.get(work.conflicts.partition_point(|&found| found < step)).copied();
    Timeline { step: view.step, last: work.steps.len() - 1, caption }.draw(
        canvas,
        padded(timeline),
        conflict_from,
        |app, step| app.construct.go_to(step),
    );
    canvas.on_wheel(timeline, |app, rows| app.construct.go_by(rows));
}

fn draw_rules(work: &Construction, rule: Option<RuleId>, canvas: &mut Canvas<'_>, area: Rect) {
    let (grammar, selected) = (&work.analysis.grammar, rule.map(RuleId::index));
    let inside = canvas.frame(area, "Rules".into(), Role::Faint);
    let list = List { length: grammar.rules.len(), centre: selected.unwrap_or(0), selected };
    list.draw(canvas, area, inside, |rule| grammar.show(Numbered(rule.into())), |_, _| {});
}

fn draw_board(view: &ConstructView, work: &Construction, in_hand: &Step, canvas: &mut Canvas<'_>, area: Rect) {
    let inside = canvas.frame(area, work.kind.title().into(), Role::Focus);
    let board = Board { work, step: view.step, asked: view.quiz().and(in_hand.row.zip(in_hand.column)) };
    canvas.on_wheel(area, |app, rows| commands::select(app, Motion::By(rows)));
    if !work.columns.is_empty() {
        let spot = Spot { row: in_hand.row.map(BoardRow::index), column: in_hand.column, also: None };
        let grid = GridView {
            grid: &board,
            spot,
            selected: view.selected.map(BoardRow::index),
            first_column: None,
            flagged: Vec::new(),
        };
        return grid.draw(canvas, area, inside, |app, row| app.construct.selected = Some(row.into()));
    }
    let rows = work.rows_at(view.step);
    let place = |row: Option<BoardRow>| rows.iter().position(|&own| Some(own) == row);
    let selected = place(view.selected);
    let centre = selected
        .or(view.quiz().and_then(|quiz| place(work.source_row(quiz))))
        .or(place(work.steps[view.step].row))
        .unwrap_or(0);
    let labels = window(centre, rows.len(), size(inside).1).map(|place| work.rows[rows[place]].label.width());
    let indent = labels.max().unwrap_or(0).min(size(inside).0 / 2);
    let (width, height) = size(inside);
    // A long row takes several lines. Those far from the centre are out of sight, and count as one.
    let near = window(centre, rows.len(), 2 * height + 1);
    let mut lines = Vec::new();
    for place in near.clone() {
        for line in board.lines(&work.rows[rows[place]], indent) {
            lines
                .extend(line.wrapped(width.saturating_sub(2).max(1), indent + 4).into_iter().map(|line| (place, line)));
        }
    }
    let first_line = |place: usize| near.start + lines.partition_point(|line| line.0 < place);
    let line_at = |line: usize| lines.get(line.checked_sub(near.start)?);
    let list = List {
        length: rows.len() - near.len() + lines.len(),
        centre: first_line(centre),
        selected: selected.map(first_line),
    };
    list.draw(canvas, area, inside, |line| line_at(line).map(|line| line.1.clone()).unwrap_or_default(), |_, _| {});
    for (offset, line) in window(list.centre, list.length, height).enumerate() {
        let row = line_at(line).map(|line| rows[line.0]);
        canvas.on_click(span(inside, offset, 0, width), move |app| app.construct.selected = row);
    }
}

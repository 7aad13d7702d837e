//! The grid that is being filled in, the rules beside it, and what the check found.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Filling;
use super::form::Blank;
use crate::base::text::{Line, Role};
use crate::grammar::AUGMENTING_RULE;
use crate::homework::Question;
use crate::report::methods::Spot;
use crate::report::{Grid, analysis};
use crate::tui::App;
use crate::tui::canvas::{Canvas, cells, padded, size};
use crate::tui::widgets::{GridView, Scroll, wrapped};

impl Grid for Blank {
    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn columns(&self) -> usize {
        self.header.len() - 1
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        Line::styled(&self.header[column + 1], Role::Terminal)
    }

    fn label(&self, row: usize) -> Line {
        Line::styled(&self.rows[row][0], Role::Nonterminal)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        match self.rows[row][column + 1].as_str() {
            "" => Line::styled("·", Role::Faint),
            text => Line::styled(text, Role::Verbatim),
        }
    }
}

fn findings(filling: &Filling, form: &Blank) -> (Line, Role, Vec<Line>) {
    let Some(marking) = &filling.marking else {
        // The cell in hand is shown whole here, however narrow its column is.
        let typed = Line::styled("› ", Role::Focus)
            .then(Line::styled(&form.rows[filling.row][filling.column + 1], Role::Verbatim));
        return (form.question.task().into(), Role::Faint, vec![typed, Line::styled(form.advice(), Role::Faint)]);
    };
    let unreadable = marking.unreadable.iter().map(|(line, why)| {
        Line::styled("Unreadable", Role::Error)
            .then(format!(" in row {}: {why}", form.rows.get(line.saturating_sub(1)).map_or("", |row| &row[0])))
    });
    let mut lines: Vec<Line> = unreadable.take(2).collect();
    let Some(mistake) = filling.mistake() else {
        return if lines.is_empty() {
            ("All right".into(), Role::Accept, marking.remarks.clone())
        } else {
            ("Not all of it can be read".into(), Role::Error, lines)
        };
    };
    let note = if mistake.follows_through { " It follows from an earlier slip." } else { "" };
    lines.push(
        Line::styled(format!("{}: ", mistake.at), Role::Strong)
            .then(if filling.shows_answers { &mistake.message } else { &mistake.hint }.clone())
            .then(note),
    );
    lines.extend(
        mistake
            .misconception
            .filter(|_| filling.shows_answers)
            .map(|known| Line::styled(format!("A common one: {}.", known.name()), Role::Faint)),
    );
    let title = format!(
        "{:.0}% right · mistake {} of {}",
        (marking.credit * 100.0).floor(),
        filling.mistake + 1,
        marking.mistakes.len()
    );
    (title.into(), Role::Error, lines)
}

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let (filling, Some(form), Some(subject)) = (&app.filling, app.filling.forms.last(), &app.subject) else { return };
    let rules: Vec<Line> = analysis::shown_rules(&subject.analysis.grammar)
        .filter(|&rule| rule != AUGMENTING_RULE || matches!(form.question, Question::States(_) | Question::Table(_)))
        .take(200)
        .map(|rule| analysis::rule(&subject.analysis.grammar, rule))
        .collect();
    let widest = rules.iter().map(Line::width).max().unwrap_or(0) + 4;
    let [top, bottom] = Layout::vertical([Constraint::Fill(1), Constraint::Length(5)]).areas(area);
    let [left, right] =
        Layout::horizontal([Constraint::Length(cells(widest.min(size(area).0 / 3))), Constraint::Fill(1)]).areas(top);
    let inside = padded(canvas.frame(left, "Rules".into(), Role::Faint));
    Scroll::default().draw(canvas, left, inside, &rules);

    let inside = canvas.frame(right, format!("Your {}", form.question.title()).into(), Role::Focus);
    let flagged = filling
        .marking
        .iter()
        .flat_map(|marking| &marking.mistakes)
        .filter_map(|mistake| mistake.line?.checked_sub(1))
        .collect();
    let spot = Spot { row: Some(filling.row), column: Some(filling.column), also: None };
    GridView { grid: form, spot, selected: None, first_column: None, flagged }.draw(
        canvas,
        right,
        inside,
        |app, row| app.filling.row = row,
    );

    let (title, role, lines) = findings(filling, form);
    let inside = padded(canvas.frame(bottom, title, role));
    canvas.lines(inside, &wrapped(&lines, size(inside).0));
}

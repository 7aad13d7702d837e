//! Where each pane of the Parse view goes.

use ratatui::layout::{Constraint, Layout, Rect};

use super::walk::Walk;
use super::{Pane, Parse, Selection, Stage, commands, input, narration, side, stack, table, timeline, tree};
use crate::base::text::{Line, Role};
use crate::tui::App;
use crate::tui::canvas::{Canvas, cells, size};
use crate::tui::widgets::Motion;

/// From this width on there is room for the rules, the items and the steps.
const WIDE: usize = 120;

const ALL: &[Pane] = &[Pane::Stack, Pane::Input, Pane::Table, Pane::Tree, Pane::Rules, Pane::Items, Pane::Steps];

/// Those that Tab goes through. Zoomed, a narrow terminal can show the side panes too.
pub(super) fn panes(parse: &Parse) -> &'static [Pane] {
    if parse.is_wide.get() || parse.focus.is_zoomed { ALL } else { &ALL[..4] }
}

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let parse = &app.parse;
    let advice = |text: &str| Line::styled(text, Role::Faint);
    match &parse.stage {
        Stage::Walking(walk) => draw_walk(parse, walk, canvas, area),
        Stage::Failed(why) => canvas.message(
            area,
            &[why.clone(), Line::default(), advice("Press p for another parser, or i for another input.")],
        ),
        Stage::Building(_) => canvas.message(area, &[parse.status(), Line::default(), advice("Esc cancels.")]),
    }
}

fn draw_walk(parse: &Parse, walk: &Walk, canvas: &mut Canvas<'_>, area: Rect) {
    let (width, height) = size(area);
    parse.is_wide.set(width >= WIDE);
    let words = narration::Words::new(parse, walk, width.saturating_sub(4));
    let said = words.height().max(if height > 30 { 3 } else { 2 }).min(height / 3 + 1) + 2;
    let [panes, below, bottom] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(cells(said)), Constraint::Length(1)]).areas(area);
    words.draw(canvas, below);
    timeline::draw(parse, walk, canvas, bottom);
    // A side pane keeps the focus when the window shrinks, and then it is all that is shown.
    let is_alone = parse.focus.is_zoomed || !self::panes(parse).contains(&parse.focus.pane);
    for (pane, frame) in if is_alone { vec![(parse.focus.pane, panes)] } else { arrange(parse, walk, panes) } {
        canvas.on_click(frame, move |app| app.parse.select(pane, Selection::None));
        canvas.on_wheel(frame, move |app, rows| {
            if app.parse.focus.pane != pane {
                app.parse.select(pane, Selection::None);
            }
            commands::shift(app, Motion::By(rows));
        });
        let draw = match pane {
            Pane::Stack => stack::draw,
            Pane::Input => input::draw,
            Pane::Table => table::draw,
            Pane::Tree => tree::draw,
            Pane::Rules => side::draw_rules,
            Pane::Items => side::draw_items,
            Pane::Steps => side::draw_steps,
        };
        draw(parse, parse.visible(walk), canvas, frame);
    }
}

fn arrange(parse: &Parse, walk: &Walk, area: Rect) -> Vec<(Pane, Rect)> {
    let (width, moment) = (size(area).0, walk.moment());
    let length = |length: usize| Constraint::Length(cells(length));
    let beside = if parse.is_wide.get() { (width / 4).clamp(34, 60) } else { 0 };
    let stack = stack::natural_width(moment).min(width / 4);
    let [stack, middle, side] = Layout::horizontal([length(stack), Constraint::Fill(1), length(beside)]).areas(area);
    let [input, rest] =
        Layout::vertical([length(input::natural_height(moment, size(area).1)), Constraint::Fill(1)]).areas(middle);
    let table = table::view(parse, moment, |view| view.pane_width(size(rest).0));
    let [table, tree] = Layout::horizontal([length(table), Constraint::Fill(1)]).areas(rest);
    let mut frames = vec![(Pane::Stack, stack), (Pane::Input, input), (Pane::Table, table), (Pane::Tree, tree)];
    if beside > 0 {
        let rules = (moment.grammar().rules.len() + 2).min(size(side).1 / 3);
        let [rules, items, steps] =
            Layout::vertical([length(rules), Constraint::Fill(1), Constraint::Fill(1)]).areas(side);
        frames.extend([(Pane::Rules, rules), (Pane::Items, items), (Pane::Steps, steps)]);
    }
    frames
}

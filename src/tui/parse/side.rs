//! What a wide terminal adds: the rules, the items of the state in hand, and the list of steps.

use ratatui::layout::Rect;

use super::breakpoints::{self, Breakpoint};
use super::{Pane, Parse, Selection, table};
use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{Augment, RuleId};
use crate::parsers::{Moment, StepId};
use crate::report::methods::presenter;
use crate::report::{analysis, parse};
use crate::tui::canvas::Canvas;
use crate::tui::widgets::{List, Motion};

/// Rule 0 is left out where nothing augments the grammar.
fn first_rule(moment: Moment<'_>) -> usize {
    usize::from(moment.grammar().augment == Augment::None)
}

fn rule_in_hand(moment: Moment<'_>, selection: &Selection) -> Option<RuleId> {
    if let Selection::Rule(rule) = *selection { Some(rule) } else { moment.action.rule() }
}

pub(super) fn shift_rules(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    let from = rule_in_hand(moment, selection).map_or(0, RuleId::index);
    Selection::Rule(motion.apply(from, moment.grammar().rules.len()).max(first_rule(moment)).into())
}

pub(super) fn draw_rules(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let inside = canvas.frame(frame, "Rules".into(), parse.focus.border(Pane::Rules));
    let (grammar, first) = (moment.grammar(), first_rule(moment));
    let centre = rule_in_hand(moment, &parse.selection).map_or(0, |rule| rule.index() - first);
    let line = |place: usize| {
        let rule = RuleId::new(first + place);
        let text = analysis::rule(grammar, rule).emphasised(if moment.action.rule() == Some(rule) {
            Emphasis::Marked
        } else {
            Emphasis::None
        });
        text.then(Line::styled(
            if parse.breakpoints.contains(&Breakpoint::Rule(rule)) { " ●" } else { "" },
            Role::Error,
        ))
    };
    let list = List {
        length: grammar.rules.len() - first,
        centre,
        selected: matches!(parse.selection, Selection::Rule(_)).then_some(centre),
    };
    list.draw(canvas, frame, inside, line, move |app, place| {
        breakpoints::toggle(app, Breakpoint::Rule(RuleId::new(first + place)))
    });
}

pub(super) fn shift_items(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    let presenter = presenter(&moment.trace.engine);
    let length = presenter.spot(moment).row.map_or(0, |row| presenter.details(moment, row).1.len());
    Selection::Item(if let Selection::Item(place) = *selection { motion.apply(place, length) } else { 0 })
}

pub(super) fn draw_items(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let (title, lines) = table::details(parse, moment)
        .unwrap_or_else(|| ("Row".into(), vec![Line::styled("This step needs no row.", Role::Faint)]));
    let inside = canvas.frame(frame, title, parse.focus.border(Pane::Items));
    let selected = if let Selection::Item(place) = parse.selection { Some(place) } else { None };
    let marked = || lines.iter().position(|line| line.runs().any(|(_, style)| style.emphasis == Emphasis::Marked));
    let list = List { length: lines.len(), centre: selected.or_else(marked).unwrap_or(0), selected };
    list.draw(
        canvas,
        frame,
        inside,
        |place| lines[place].clone(),
        |app, place| app.parse.select(Pane::Items, Selection::Item(place)),
    );
}

fn step_in_hand(moment: Moment<'_>, selection: &Selection) -> StepId {
    if let Selection::Step(step) = *selection { step } else { moment.id }
}

pub(super) fn shift_steps(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    Selection::Step(motion.apply(step_in_hand(moment, selection).index(), moment.trace.length(moment.branch)).into())
}

pub(super) fn draw_steps(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let inside = canvas.frame(frame, "Steps".into(), parse.focus.border(Pane::Steps));
    let (length, centre) = (moment.trace.length(moment.branch), step_in_hand(moment, &parse.selection).index());
    let line = |step: usize| {
        let number = Line::styled(format!("{:>digits$} ", step + 1, digits = length.to_string().len()), Role::Faint);
        let is_secret = parse.is_hidden() && step >= moment.id.index();
        number.then(if is_secret { "?".into() } else { parse::action(moment.trace.moment(moment.branch, step.into())) })
    };
    List { length, centre, selected: Some(centre) }
        .draw(canvas, frame, inside, line, |app, step| app.parse.go(|walk| walk.go_to(step)));
}

//! Earley's parser in words: the chart, and where each of its items comes from.

use super::{Examiner, MOST_NODES, Presenter, Spot, StackEntry};
use crate::base::text::{Line, Role};
use crate::grammar::{Grammar, Tree, say};
use crate::parsers::earley::{Cause, Earley, EntryId, TreeCount};
use crate::parsers::{Action, Moment, Position, Scripted, Work};
use crate::report::document::aligned;
use crate::report::narration::{role, token};
use crate::report::{Block, Document, Grid};

/// The most items of a set that the details list.
const LISTED: usize = 500;

/// `5`, `infinitely many`, or the size of a number that is too long for a title.
fn briefly(count: &TreeCount) -> String {
    match count {
        TreeCount::Infinite => "infinitely many".to_owned(),
        TreeCount::Finite(number) if number.bits() > 64 => format!("at least 2^{}", number.bits() - 1),
        TreeCount::Finite(number) => number.to_string(),
    }
}

/// `tree 2 of 5`
pub(crate) fn page(rank: u64, count: &TreeCount) -> String {
    format!("tree {} of {}", rank + 1, briefly(count))
}

/// `The input has 5 trees.`
pub(crate) fn census(count: &TreeCount) -> String {
    match count {
        TreeCount::Infinite => "The input has infinitely many trees, because of a cycle.".to_owned(),
        _ => format!("The input has {count} {}.", if count.has(1) { "trees" } else { "tree" }),
    }
}

/// How many entries there are once the step has added its own.
fn known(script: &Earley, moment: Moment<'_>) -> usize {
    script.chart.entries.len().min(moment.shown_steps())
}

fn in_hand(script: &Earley, moment: Moment<'_>) -> Option<EntryId> {
    known(script, moment).checked_sub(1).map(EntryId::new)
}

pub(crate) fn item(script: &Earley, grammar: &Grammar, entry: EntryId) -> Line {
    let entry = script.chart.entries[entry];
    say!(grammar, "[{}, {}]", entry.item, entry.origin.index())
}

/// `complete 4 with 9`, by the numbers of the steps that added those items.
fn source(script: &Earley, entry: EntryId) -> Line {
    let action = Action::Work(script.work(entry));
    Line::styled(action.name(), role(action)).then(match script.chart.entries[entry].cause {
        Cause::Predicted(None) => String::new(),
        Cause::Predicted(Some(by)) => format!(" for {}", by + 1),
        Cause::Moved(link) => {
            let link = script.chart.links[link];
            let child = link.child.map(|child| format!(" with {}", child + 1)).unwrap_or_default();
            format!(" {}{child}{}", link.waiter + 1, if link.is_shortcut { ", by Leo's shortcut" } else { "" })
        }
    })
}

/// The entry at the root of the tree that the accepting step shows.
fn root(script: &Earley, moment: Moment<'_>) -> Option<EntryId> {
    let is_accepting = matches!(moment.action, Action::Accept(_));
    is_accepting.then(|| script.root(moment.grammar(), moment.trace.rank))?.map(|root| root.0)
}

fn listing(script: &Earley, grammar: &Grammar, entries: impl Iterator<Item = usize>) -> Vec<Line> {
    aligned(entries.map(EntryId::new).map(|entry| {
        let number = Line::styled(format!("{:>4}  ", entry.index() + 1), Role::Faint);
        (number.then(item(script, grammar, entry)), source(script, entry))
    }))
}

struct Rows<'a>(&'a Earley, Moment<'a>);

impl Grid for Rows<'_> {
    fn rows(&self) -> usize {
        known(self.0, self.1)
    }

    fn columns(&self) -> usize {
        4
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        Line::styled(["set", "item", "from", "by"][column], Role::Faint)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let (chart, entry) = (&self.0.chart, EntryId::new(row));
        match column {
            0 => chart.set_of(entry).to_string().into(),
            1 => self.1.grammar().show(chart.entries[entry].item),
            2 => chart.entries[entry].origin.to_string().into(),
            _ => source(self.0, entry),
        }
    }

    fn least_width(&self, column: usize) -> Option<usize> {
        [None, Some(18), None, Some(8)][column]
    }
}

impl Presenter for Scripted<Earley> {
    fn table_title(&self) -> String {
        "Chart".to_owned()
    }

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Rows(&self.script, moment))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        Spot { row: root(&self.script, moment).or(in_hand(&self.script, moment)).map(usize::from), ..Spot::default() }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let at = self.script.chart.set_of(row.into());
        let set = self.script.chart.set(at);
        let near = set.start.max(row.saturating_sub(LISTED / 2))..set.end.min(known(&self.script, moment));
        (format!("Set {at}").into(), listing(&self.script, moment.grammar(), near.take(LISTED)))
    }

    /// The set in hand, newest first.
    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let (chart, end) = (&self.script.chart, known(&self.script, moment));
        let first = in_hand(&self.script, moment).map_or(0, |entry| chart.set(chart.set_of(entry)).start);
        Box::new((first..end).rev().map(move |row| {
            let entry = chart.entries.raw[row];
            StackEntry {
                tag: entry.origin.to_string().into(),
                symbol: moment.grammar().show(entry.item),
                row: Some(row),
            }
        }))
    }

    fn stack_title(&self) -> &'static str {
        "This set"
    }

    fn stack_width(&self, longest_name: usize) -> usize {
        longest_name * 3 + 14
    }

    fn tree(&self, moment: Moment<'_>) -> Option<Tree> {
        match moment.action {
            Action::Accept(_) => self.script.sketch(moment.grammar(), moment.trace.rank, MOST_NODES),
            _ => Some(self.script.partial_tree(moment.grammar(), in_hand(&self.script, moment)?, MOST_NODES)),
        }
    }

    fn label(&self, moment: Moment<'_>, action: Action) -> Option<Line> {
        let entry = in_hand(&self.script, moment).filter(|_| matches!(action, Action::Work(_)))?;
        Some(Line::styled(action.name(), role(action)).then(" ").then(item(&self.script, moment.grammar(), entry)))
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let (grammar, chart) = (moment.grammar(), &self.script.chart);
        let Some(entry) = in_hand(&self.script, moment) else { return Vec::new() };
        let (set, show) = (chart.set_of(entry).index(), |entry| item(&self.script, grammar, entry));
        if let (Action::Accept(_), Some(count), Some(root)) = (action, &self.script.count, root(&self.script, moment)) {
            let trees =
                if count.has(1) { format!("This is {}.", page(moment.trace.rank, count)) } else { census(count) };
            return vec![say!(grammar, "{} {} spans the input.", trees, show(root))];
        }
        match chart.entries[entry].cause {
            Cause::Predicted(None) => {
                vec![say!(grammar, "Set 0 begins with each rule of the start symbol, {}.", grammar.start)]
            }
            Cause::Predicted(Some(by)) => vec![
                say!(grammar, "{} waits for {}, which would have to begin here.", show(by), chart.head(grammar, entry)),
                say!(grammar, "So each of its rules joins set {}, with the dot at the start.", set),
            ],
            Cause::Moved(link) => {
                let link = chart.links[link];
                let (waiter, from) = (show(link.waiter), chart.set_of(link.waiter));
                let Some(child) = link.child else {
                    return vec![
                        say!(
                            grammar,
                            "{} waits for {}, and that is the next token.",
                            waiter,
                            token(grammar, &moment.trace.input, from)
                        ),
                        say!(grammar, "The dot moves over it, and the item joins set {}.", set),
                    ];
                };
                let result = if link.is_shortcut {
                    "That finishes a chain of items, and only the last is entered (Leo's shortcut).".into()
                } else {
                    say!(grammar, "The dot moves over {}, and the item joins set {}.", chart.head(grammar, child), set)
                };
                vec![
                    say!(grammar, "{} is finished, and {} in set {} waits for it.", show(child), waiter, from.index()),
                    result,
                ]
            }
        }
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let (grammar, input, at) = (moment.grammar(), &moment.trace.input, moment.config.position);
        if at == input.end() {
            say!(grammar, "The last set has no finished item of {} that began at 0.", grammar.start)
        } else {
            say!(grammar, "No item of set {} waits for {}.", at.index(), token(grammar, input, at))
        }
    }

    fn worked<'a>(&'a self, last: Moment<'a>) -> Option<Document<'a>> {
        let (grammar, chart) = (last.grammar(), &self.script.chart);
        let set = move |at: Position| {
            let read = at
                .index()
                .checked_sub(1)
                .map(|before| Line::from(", after ").then(token(grammar, &last.trace.input, before.into())));
            [
                Block::heading(Line::from(format!("Set {at}")).then(read.unwrap_or_default())),
                Block::Lines(listing(&self.script, grammar, chart.set(at))),
            ]
        };
        Some(vec![Block::Each(Box::new(chart.sets.keys().flat_map(set)))])
    }
}

impl Examiner for Earley {
    fn clue(&self, moment: Moment<'_>) -> Line {
        let grammar = moment.grammar();
        match self.chart.sources(moment.id.index().into()).max() {
            None => say!(grammar, "Set 0 begins with the rules of {}, in their order.", grammar.start),
            Some(source) => say!(
                grammar,
                "It is the turn of item {}, {}. What stands after its dot?",
                source.index() + 1,
                item(self, grammar, source)
            ),
        }
    }

    /// Scans of a terminal that is not the next token.
    fn decoys(&self, moment: Moment<'_>) -> Vec<(Line, Line)> {
        let (grammar, next, scan) = (moment.grammar(), moment.situation().rest[0], Action::Work(Work::Scan));
        let decoy = |id: EntryId| {
            let entry = self.chart.entries[id];
            let awaited = grammar.items[entry.item].next?.terminal().filter(|&awaited| awaited != next)?;
            let verb = Line::styled(scan.name(), role(scan));
            let label = say!(grammar, "{} [{}, {}]", verb, entry.item + 1, entry.origin.index());
            Some((
                label,
                say!(grammar, "{} waits for {}, but the next token is {}.", item(self, grammar, id), awaited, next),
            ))
        };
        let known = self.chart.set(moment.config.position).take_while(|&entry| entry < moment.id.index());
        known.map(EntryId::new).filter_map(decoy).take(2).collect()
    }

    fn too_early(&self, moment: Moment<'_>, later: Moment<'_>) -> Line {
        let (grammar, [now, then]) = (moment.grammar(), [moment, later].map(|own| EntryId::new(own.id.index())));
        match self.chart.sources(then).find(|&source| source >= now) {
            Some(source) if source > now => {
                say!(grammar, "That comes from {}, which is not in the chart yet.", item(self, grammar, source))
            }
            Some(_) => "That comes from an item which is not in the chart yet.".into(),
            None if self.chart.set_of(then) > self.chart.set_of(now) => say!(
                grammar,
                "Set {} can still grow, and it is finished before a token is scanned.",
                self.chart.set_of(now).index()
            ),
            None => {
                "That is sound, but not next: items take their turns from the top, and rules in their order.".into()
            }
        }
    }

    fn repeated(&self) -> &'static str {
        "an item enters a set only once"
    }
}

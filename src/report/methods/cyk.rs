//! CYK in words: the triangle, and the split and the rule behind each nonterminal in it.

use super::{Examiner, MOST_NODES, Presenter, Spot, StackEntry};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{Grammar, Listed, Spaced, Tree, say};
use crate::parsers::cyk::{Body, Cell, Cyk, NormalId, Note, Part, PartId};
use crate::parsers::{Action, Moment, Scripted, Work};
use crate::report::document::aligned;
use crate::report::narration::{role, token};
use crate::report::{Block, Document, Grid};

/// A list of symbols or rules is cut short after this many.
const SHOWN: usize = 6;
/// The most lines of a row's details.
const LISTED: usize = 500;

/// A new nonterminal is named after what it stands for: `<+ T>`.
pub(crate) fn name(script: &Cyk, grammar: &Grammar, part: PartId) -> Line {
    if let Part::Own(head) = script.form.part(part) {
        return grammar.show(head);
    }
    let symbols: Vec<_> = script.form.symbols(part).take(SHOWN + 1).collect();
    let more = if symbols.len() > SHOWN { format!(" …{part}") } else { String::new() };
    say!(grammar, "<{}{}>", Spaced(&symbols[..symbols.len().min(SHOWN)]), more).tinted(Role::Faint)
}

pub(crate) fn rule(script: &Cyk, grammar: &Grammar, id: NormalId) -> Line {
    let (rule, name) = (script.form.rules[id], |part| name(script, grammar, part));
    match rule.body {
        Body::Token(terminal) => say!(grammar, "{} → {}", name(rule.head), terminal),
        Body::Pair(first, second) => say!(grammar, "{} → {} {}", name(rule.head), name(first), name(second)),
    }
}

/// `from E → T and T → id`, for a rule that the conversion made out of those.
pub(crate) fn origin(script: &Cyk, grammar: &Grammar, id: NormalId) -> Line {
    let mut sources: Vec<Line> = script.form.sources(id).take(SHOWN + 1).map(|rule| grammar.show(rule)).collect();
    if let Some(last) = sources.get_mut(SHOWN) {
        *last = "…".into();
    }
    if sources.is_empty() || script.form.is_own(id) {
        Line::default()
    } else {
        say!(grammar, "from {}", Listed(&sources, "and"))
    }
}

pub(crate) fn stretch(cell: Cell) -> String {
    match cell.length {
        1 => format!("token {}", cell.start + 1),
        _ => format!("tokens {} to {}", cell.start + 1, cell.start + cell.length),
    }
}

fn filling(script: &Cyk, grammar: &Grammar, cell: Cell, head: Option<PartId>) -> Line {
    let (action, what) = (Action::Work(Work::Fill), head.map_or("nothing".into(), |head| name(script, grammar, head)));
    say!(grammar, "{} in {} for {}", Line::styled(action.name(), role(action)), what, stretch(cell))
}

/// What the cell holds once the step has been taken.
fn members<'a>(script: &'a Cyk, moment: Moment<'a>, cell: Cell) -> impl Iterator<Item = Line> + 'a {
    let steps = script.steps_of(cell).take_while(move |&step| step < moment.shown_steps());
    steps.map(move |step| {
        script.head(step).map_or_else(|| Line::styled("-", Role::Faint), |head| name(script, moment.grammar(), head))
    })
}

/// The step's note, or the last one.
fn in_hand(script: &Cyk, moment: Moment<'_>) -> Option<Note> {
    script.notes.get(moment.id).or(script.notes.last()).copied()
}

/// A row for each length, and a column for each first token.
struct Triangle<'a>(&'a Cyk, Moment<'a>);

impl Grid for Triangle<'_> {
    fn rows(&self) -> usize {
        if self.0.notes.is_empty() { 0 } else { self.1.trace.input.end().index() }
    }

    fn columns(&self) -> usize {
        self.rows()
    }

    fn corner(&self) -> Line {
        "length".into()
    }

    fn header(&self, column: usize) -> Line {
        // Room for a few symbols, so that the columns seldom move as the cells fill.
        token(self.1.grammar(), &self.1.trace.input, column.into()).padded(3)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        Line::joined(members(self.0, self.1, Cell { start: column, length: row + 1 }), ",")
    }
}

impl Presenter for Scripted<Cyk> {
    fn table_title(&self) -> String {
        "Triangle".to_owned()
    }

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Triangle(&self.script, moment))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        let Some(Note { cell, find }) = in_hand(&self.script, moment) else { return Spot::default() };
        let also = find.filter(|_| cell.length > 1).map(|(_, split)| (cell.length - split - 1, cell.start + split));
        Spot { row: Some(cell.length - 1), column: Some(cell.start), also }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let (script, grammar) = (&self.script, moment.grammar());
        let steps =
            (0..moment.trace.input.end().index()).flat_map(|start| script.steps_of(Cell { start, length: row + 1 }));
        let notes = steps.take_while(|&step| step < moment.shown_steps()).map(|step| script.notes.raw[step]);
        let lines = notes.filter_map(|Note { cell, find }| {
            find.map(|(id, _)| {
                (say!(grammar, "{}: {}", stretch(cell), rule(script, grammar, id)), origin(script, grammar, id))
            })
        });
        (format!("Stretches of {}", counted(row + 1, "token")).into(), aligned(lines.take(LISTED)))
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let cell = in_hand(&self.script, moment).map(|note| note.cell);
        Box::new(cell.into_iter().flat_map(move |cell| members(&self.script, moment, cell)).map(StackEntry::of))
    }

    fn stack_title(&self) -> &'static str {
        "Cell"
    }

    fn tree(&self, moment: Moment<'_>) -> Option<Tree> {
        match moment.action {
            Action::Accept(_) => self.script.sketch(&self.analysis, MOST_NODES),
            _ => self.script.partial_tree(&self.analysis, moment.shown_steps(), MOST_NODES),
        }
    }

    fn label(&self, moment: Moment<'_>, _: Action) -> Option<Line> {
        let cell = self.script.notes.get(moment.id)?.cell;
        Some(filling(&self.script, moment.grammar(), cell, self.script.head(moment.id.index())))
    }

    fn reason(&self, moment: Moment<'_>, _: Action) -> Vec<Line> {
        let (script, grammar) = (&self.script, moment.grammar());
        let (cell, id, split) = match script.notes.get(moment.id) {
            None if script.notes.is_empty() => {
                return vec![say!(grammar, "The input is empty, and {} can vanish.", grammar.start)];
            }
            None => return vec![say!(grammar, "The cell of the whole input holds {}.", grammar.start)],
            Some(Note { cell: Cell { length: 1, .. }, find: None }) => {
                return vec!["No rule has this token as its body.".into()];
            }
            Some(Note { find: None, .. }) => {
                return vec!["No split gives two halves that are the body of a rule.".into()];
            }
            Some(&Note { cell, find: Some((id, split)) }) => (cell, id, split),
        };
        let (name, [left, right]) = (|part| name(script, grammar, part), cell.split(split));
        let grounds = match script.form.rules[id].body {
            Body::Token(terminal) => say!(grammar, "Token {} is {}.", cell.start + 1, terminal),
            Body::Pair(first, second) => say!(
                grammar,
                "Split after token {}: {} derives {}, and {} derives {}.",
                right.start,
                name(first),
                stretch(left),
                name(second),
                stretch(right)
            ),
        };
        let halves =
            [rule(script, grammar, id), origin(script, grammar, id)].into_iter().filter(|half| !half.is_empty());
        vec![
            grounds,
            say!(grammar, "So {} joins the cell, by {}.", name(script.form.rules[id].head), Line::joined(halves, ", ")),
        ]
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let why = if self.script.notes.is_empty() { "cannot vanish" } else { "is not in the cell of the whole input" };
        say!(moment.grammar(), "{} {}.", moment.grammar().start, why)
    }

    fn worked<'a>(&'a self, last: Moment<'a>) -> Option<Document<'a>> {
        let (script, grammar, mut document) = (&self.script, last.grammar(), Vec::new());
        if !script.form.rules.keys().all(|id| script.form.is_own(id)) {
            let rules = script.form.rules.keys().map(|id| (rule(script, grammar, id), origin(script, grammar, id)));
            document.extend([Block::heading("In Chomsky normal form"), Block::Lines(aligned(rules))]);
        }
        if !script.notes.is_empty() {
            document.extend([Block::heading("Triangle"), Block::Grid(self.grid(last))]);
        }
        Some(document)
    }
}

impl Examiner for Cyk {
    fn clue(&self, moment: Moment<'_>) -> Line {
        let cell = self.notes[moment.id].cell;
        let question = match cell.length {
            1 => "Which rule has that token as its body?",
            _ => "Split it each way, look up both halves, and see if a rule has such a pair as its body.",
        };
        format!("The cell in hand is for {}. {question}", stretch(cell)).into()
    }

    /// Nonterminals that do not derive the stretch in hand, and leaving its cell empty.
    fn decoys(&self, moment: Moment<'_>) -> Vec<(Line, Line)> {
        let (grammar, Note { cell, find }) = (moment.grammar(), self.notes[moment.id]);
        let body = if cell.length == 1 { "this token" } else { "the two halves of any split" };
        let absent = (1..self.form.part_count()).map(PartId::new).filter(|&part| self.finder(cell, part).is_none());
        let decoy = |part| {
            let why =
                say!(grammar, "In Chomsky form, no rule of {} has {} as its body.", name(self, grammar, part), body);
            (filling(self, grammar, cell, Some(part)), why)
        };
        let empty =
            find.map(|_| (filling(self, grammar, cell, None), "The cell does not stay empty: a rule fits it.".into()));
        absent.take(3).map(decoy).chain(empty).collect()
    }

    fn too_early(&self, moment: Moment<'_>, later: Moment<'_>) -> Line {
        let [now, then] = [moment, later].map(|own| self.notes[own.id].cell);
        if now == then {
            "That is true, but not next: splits are tried from the left, and rules in their order.".into()
        } else if now.length == then.length {
            format!("A row is filled from the left, and the cell for {} is not done.", stretch(now)).into()
        } else {
            format!("A stretch is made of shorter ones, so row {} must be finished first.", now.length).into()
        }
    }

    fn repeated(&self) -> &'static str {
        "a cell holds each nonterminal once"
    }
}

//! Brute force in words: the frontier of sentential forms, and why each new one is kept or pruned.

use super::{Examiner, Presenter, Spot, StackEntry};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{END, Spaced, Symbol, Tree, say};
use crate::parsers::brute_force::{BruteForce, Fate, FormId};
use crate::parsers::{Action, Moment, Scripted, Work};
use crate::report::Grid;
use crate::report::narration::role;

/// Of a long form, this many symbols are shown on each side of the end of its matched part.
const SHOWN: usize = 12;

/// The form that the step expands, and the one that it makes. The last step has only the last form.
fn forms(script: &BruteForce, moment: Moment<'_>) -> (FormId, FormId) {
    let made = FormId::new(moment.id.index() + 1);
    let last = FormId::new(moment.id.index());
    script.forms.get(made).and_then(|form| form.origin).map_or((last, last), |(parent, _)| (parent, made))
}

fn form(script: &BruteForce, moment: Moment<'_>, id: FormId) -> Line {
    let matched = &moment.trace.input.terminals[..script.forms[id].matched].raw;
    let mut symbols: Vec<Symbol> =
        matched[matched.len().saturating_sub(SHOWN)..].iter().copied().map(Symbol::from).collect();
    symbols.extend(script.rest(id).take(SHOWN));
    let (before, after) =
        (if matched.len() > SHOWN { "… " } else { "" }, if script.rest(id).nth(SHOWN).is_some() { " …" } else { "" });
    say!(moment.grammar(), "{}{}{}", before, Spaced(&symbols), after)
}

fn move_name(script: &BruteForce, moment: Moment<'_>, action: Action) -> Line {
    let verb = Line::styled(if action.rule().is_some() { "derive" } else { "prune" }, role(action));
    say!(moment.grammar(), "{} {}", verb, form(script, moment, forms(script, moment).1))
}

/// Why the form that the step makes is kept or pruned.
fn fate(script: &BruteForce, moment: Moment<'_>) -> Line {
    let (grammar, input, made) = (moment.grammar(), &moment.trace.input, forms(script, moment).1);
    let (at, tokens) = (script.forms[made].matched, counted(input.end().index(), "token"));
    match (script.forms[made].fate, script.rest(made).next()) {
        (Fate::Kept, _) => "It may still lead to the input, so it joins the queue.".into(),
        (Fate::Found, _) => "That is the input.".into(),
        (Fate::Differs, None) => say!(grammar, "It is finished, but the input goes on with {}.", input.from(at)[0]),
        (Fate::Differs, Some(own)) => say!(grammar, "It has {} where the input has {}.", own, input.from(at)[0]),
        (Fate::TooLong, _) => {
            format!("It derives at least {}, and the input has {tokens}.", counted(script.shortest(made), "token"))
                .into()
        }
        (Fate::Unproductive, _) => "It derives no sentence at all.".into(),
        (Fate::Seen, _) => "It has been in the queue before.".into(),
    }
}

/// The form in hand, and those that wait behind it.
struct Frontier<'a>(&'a BruteForce, Moment<'a>, &'a [FormId]);

impl<'a> Frontier<'a> {
    fn new(script: &'a BruteForce, moment: Moment<'a>) -> Self {
        let (parent, made) = forms(script, moment);
        let upto = |form: FormId| script.queue.partition_point(|&kept| kept < form);
        let waiting = match moment.uncovered().action {
            Action::Accept(_) | Action::Error => &[][..],
            Action::Stop => &script.queue[upto(script.forms[made].origin.map_or(made, |origin| origin.0))..],
            _ => &script.queue[upto(parent)..upto(made)],
        };
        Self(script, moment, waiting)
    }
}

impl Grid for Frontier<'_> {
    fn rows(&self) -> usize {
        self.2.len()
    }

    fn columns(&self) -> usize {
        1
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, _: usize) -> Line {
        Line::styled(format!("{} in the queue", counted(self.2.len(), "form")), Role::Faint).padded(24)
    }

    fn cell(&self, row: usize, _: usize) -> Line {
        form(self.0, self.1, self.2[row])
    }
}

impl Presenter for Scripted<BruteForce> {
    fn table_title(&self) -> String {
        "Frontier".to_owned()
    }

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Frontier::new(&self.script, moment))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        Spot { row: (Frontier::new(&self.script, moment).rows() > 0).then_some(0), ..Spot::default() }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let lineage: Vec<FormId> = self.script.lineage(Frontier::new(&self.script, moment).2[row]).take(200).collect();
        let line = |&id: &FormId| say!(moment.grammar(), "⇒ {}", form(&self.script, moment, id));
        ("Its derivation".into(), lineage.iter().rev().map(line).collect())
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let rest = self.script.rest(forms(&self.script, moment).0).chain([END.into()]);
        Box::new(rest.map(move |symbol| StackEntry::of(moment.grammar().show(symbol))))
    }

    fn tree(&self, moment: Moment<'_>) -> Option<Tree> {
        let (parent, made) = forms(&self.script, moment);
        Some(self.script.tree_of(moment.grammar(), if moment.is_hidden() { parent } else { made }))
    }

    fn label(&self, moment: Moment<'_>, action: Action) -> Option<Line> {
        matches!(action, Action::Expand(_) | Action::Work(_)).then(|| move_name(&self.script, moment, action))
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let (grammar, script) = (moment.grammar(), &self.script);
        let (parent, made) = forms(script, moment);
        let Some((_, rule)) = script.forms[made].origin.filter(|_| !matches!(action, Action::Accept(_))) else {
            return vec![
                format!("The input was derived after trying {}.", counted(script.forms.len() - 1, "form")).into(),
            ];
        };
        vec![
            say!(grammar, "{} ⇒ {}, by {}.", form(script, moment, parent), form(script, moment, made), rule),
            fate(script, moment),
        ]
    }

    fn impasse(&self, _: Moment<'_>) -> Line {
        "The queue is empty: every form has been pruned.".into()
    }
}

impl Examiner for BruteForce {
    fn clue(&self, moment: Moment<'_>) -> Line {
        let first = form(self, moment, forms(self, moment).0);
        say!(
            moment.grammar(),
            "Try the next rule on the leftmost nonterminal of {}. Can the result still become the input?",
            first
        )
    }

    fn decoys(&self, moment: Moment<'_>) -> Vec<(Line, Line)> {
        let opposite =
            |(_, rule)| if moment.action.rule().is_some() { Action::Work(Work::Prune) } else { Action::Expand(rule) };
        let action = self.forms[forms(self, moment).1].origin.map(opposite);
        action.map(|action| (move_name(self, moment, action), fate(self, moment))).into_iter().collect()
    }

    fn too_early(&self, moment: Moment<'_>, later: Moment<'_>) -> Line {
        let [first, other] = [moment, later].map(|moment| forms(self, moment).0);
        let [first_form, other_form] = [first, other].map(|id| form(self, moment, id));
        if first == other {
            say!(
                moment.grammar(),
                "The rules are tried on {} in their order, and an earlier one is still untried.",
                first_form
            )
        } else {
            say!(
                moment.grammar(),
                "That comes from {}, but the search is breadth first, and {} heads the queue.",
                other_form,
                first_form
            )
        }
    }

    fn repeated(&self) -> &'static str {
        "each rule is tried once on each form"
    }
}

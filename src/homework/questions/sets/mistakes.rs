//! What is said of a wrong set.

use indexmap::IndexMap;

use super::{Claimed, Members, SetKind, Slip};
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{AUGMENTING_RULE, END, Listed, RuleId, Spaced, Symbol, say};
use crate::homework::{Marker, Misconception, Mistake};

fn misconception(
    marker: &Marker,
    claimed: &Claimed,
    Slip { kind, head, member, is_extra, .. }: Slip,
) -> Option<Misconception> {
    let (grammar, analysis) = (marker.grammar(), marker.analysis());
    let bodies = || grammar.rules_of(head).iter().map(|&rule| grammar.body(rule));
    let starts = |symbols: &[Symbol]| claimed.starts(marker, &symbols[..symbols.len().min(1)], member);
    let source = claimed.source(marker, kind, head, member);
    let last = |body: &[Symbol]| body.last()?.nonterminal();
    match (kind, is_extra, member) {
        (SetKind::Follow, true, None) => Some(Misconception::EpsilonInFollow),
        (SetKind::Follow, true, _) => bodies()
            .filter_map(last)
            .any(|inner| inner != head && Claimed::default().has(marker, kind, inner, member))
            .then_some(Misconception::FollowInheritedBackwards),
        (SetKind::Follow, false, _) if head == grammar.start && member == Some(END.into()) => {
            Some(Misconception::EndMissingFromFollow)
        }
        (SetKind::Follow, false, _) => {
            let rest = grammar.body(source?).rsplit(|&symbol| symbol == head.into()).next()?;
            match claimed.starts(marker, rest, member) {
                true => (!starts(rest)).then_some(Misconception::FirstStopsAtNullable),
                false => claimed.starts(marker, rest, None).then_some(Misconception::FollowNotInherited),
            }
        }
        (SetKind::First, false, _) => (!bodies().any(starts)).then_some(Misconception::FirstStopsAtNullable),
        (SetKind::Nullable, true, _) => bodies()
            .any(|body| body.first().is_some_and(|&first| analysis.is_nullable(first)))
            .then_some(Misconception::EpsilonInFirst),
        _ => None,
    }
}

/// A rule that puts the member into the set, and does not need it to be there already.
fn reason(marker: &Marker, Slip { kind, head, member, .. }: Slip) -> Option<RuleId> {
    Claimed([((kind, head), Members::new())].into()).source(marker, kind, head, member)
}

/// All that is wrong with one set in one way is one mistake.
pub(super) fn mistake(marker: &Marker, claimed: &Claimed, slips: &[Slip], at: String, line: usize) -> Mistake {
    let (grammar, first) = (marker.grammar(), slips[0]);
    let name = |slip: &Slip| grammar.show(Spaced(slip.member.as_slice()));
    let mut sentences = Vec::new();
    let mut lacking = IndexMap::<_, Vec<Line>>::new();
    for slip in slips.iter().filter(|slip| !slip.is_extra) {
        lacking.entry(reason(marker, *slip)).or_default().push(name(slip));
    }
    for (source, members) in lacking {
        let because = match source {
            Some(AUGMENTING_RULE) => ": it is the start symbol".into(),
            Some(rule) => say!(grammar, ": see {}", rule),
            None => Line::default(),
        };
        sentences.push(match first.kind {
            SetKind::Nullable => say!(grammar, "{} can vanish{}.", first.head, because),
            _ => say!(grammar, "It lacks {}{}.", Listed(&members, "and"), because),
        });
    }
    let extra = Vec::from_iter(slips.iter().filter(|slip| slip.is_extra).map(name));
    sentences.extend((!extra.is_empty()).then(|| match first.kind {
        SetKind::Nullable => say!(grammar, "{} cannot vanish: each of its rules has a symbol that cannot.", first.head),
        SetKind::First => say!(grammar, "No {} starts with {}.", first.head, Listed(&extra, "or")),
        SetKind::Follow => say!(grammar, "No {} is ever followed by {}.", first.head, Listed(&extra, "or")),
    }));
    let hint = match first.kind {
        SetKind::Nullable => say!(grammar, "Is there a rule of {} all of whose symbols can vanish?", first.head),
        SetKind::First => say!(grammar, "Go through each rule of {}. How far into its body must you look?", first.head),
        SetKind::Follow => {
            say!(grammar, "Find each place where {} stands in a body. What can come after it there?", first.head)
        }
    };
    let construction = Some([Kind::Nullable, Kind::First, Kind::Follow][first.kind as usize]);
    let misconception =
        slips.iter().filter(|slip| !slip.follows).find_map(|&slip| misconception(marker, claimed, slip));
    Mistake {
        at,
        line: Some(line),
        message: Line::joined(sentences, " "),
        hint,
        misconception,
        follows_through: first.follows,
        construction,
        ..Mistake::default()
    }
}

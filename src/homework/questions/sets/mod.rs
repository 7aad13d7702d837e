//! Nullable, FIRST and FOLLOW.
//!
//! A wrong member follows through if one more round of the usual rules, run on the student's own sets, agrees with it.

mod reading;

use std::collections::{BTreeMap, BTreeSet};

use super::{Filling, Work};
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{END, Grammar, Listed, NonterminalId, RuleId, Spaced, Symbol, say};
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake, Question, Tally};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SetKind {
    Nullable,
    First,
    Follow,
}

/// `None` is ε. A nonterminal is a member only by mistake.
pub(super) type Member = Option<Symbol>;
type Members = BTreeSet<Member>;

/// The sets that the student gave. For any other, the true one stands in.
#[derive(Clone, Default)]
pub(super) struct Claimed(BTreeMap<(SetKind, NonterminalId), Members>);

impl Claimed {
    /// FIRST is without ε here.
    pub(super) fn set(&self, marker: &Marker, kind: SetKind, head: NonterminalId) -> Members {
        let analysis = marker.analysis();
        self.0.get(&(kind, head)).cloned().unwrap_or_else(|| match kind {
            SetKind::Nullable => Members::from_iter(analysis.nullable.contains(head).then_some(None)),
            SetKind::First => analysis.first(head).iter().map(|terminal| Some(terminal.into())).collect(),
            SetKind::Follow => analysis.follow(head).iter().map(|terminal| Some(terminal.into())).collect(),
        })
    }

    /// With ε if they can all vanish.
    pub(super) fn first_of(&self, marker: &Marker, symbols: &[Symbol]) -> Members {
        let mut members = Members::new();
        for &symbol in symbols {
            members.extend(
                symbol
                    .nonterminal()
                    .map_or_else(|| Members::from([Some(symbol)]), |head| self.set(marker, SetKind::First, head)),
            );
            if symbol.nonterminal().is_none_or(|head| self.set(marker, SetKind::Nullable, head).is_empty()) {
                return members;
            }
        }
        members.insert(None);
        members
    }

    /// What each rule puts into the set, going by the other sets.
    fn sources(&self, marker: &Marker, kind: SetKind, head: NonterminalId) -> Vec<(RuleId, Members)> {
        let grammar = marker.grammar();
        if kind != SetKind::Follow {
            let given = |&rule: &RuleId| {
                (
                    rule,
                    self.first_of(marker, grammar.body(rule))
                        .into_iter()
                        .filter(|member| member.is_none() == (kind == SetKind::Nullable))
                        .collect(),
                )
            };
            return grammar.rules_of(head).iter().map(given).collect();
        }
        let places = grammar.live_rules().flat_map(|(id, rule)| {
            (0..rule.body.len()).filter(move |&dot| rule.body[dot] == head.into()).map(move |dot| (id, dot))
        });
        let given = |(rule, dot): (RuleId, usize)| {
            let mut members = self.first_of(marker, &grammar.body(rule)[dot + 1..]);
            if members.remove(&None) {
                members.extend(self.set(marker, kind, grammar.head(rule)));
            }
            (rule, members)
        };
        places.map(given).collect()
    }

    fn source(&self, marker: &Marker, kind: SetKind, head: NonterminalId, member: Member) -> Option<RuleId> {
        self.sources(marker, kind, head).into_iter().find(|source| source.1.contains(&member)).map(|source| source.0)
    }
}

fn kinds(question: &Question) -> &'static [SetKind] {
    match question {
        Question::Nullable => &[SetKind::Nullable],
        Question::First => &[SetKind::First],
        Question::Follow => &[SetKind::Follow],
        _ => &[SetKind::First, SetKind::Follow],
    }
}

fn title(grammar: &Grammar, kind: SetKind, head: NonterminalId) -> String {
    format!("{}({})", ["nullable", "FIRST", "FOLLOW"][kind as usize], grammar.name(head))
}

#[derive(Clone, Copy)]
struct Slip {
    kind: SetKind,
    head: NonterminalId,
    member: Member,
    is_extra: bool,
    follows: bool,
}

/// An extra member follows through only from one that is accounted for, so that two cannot excuse each other.
fn slips(marker: &Marker, claimed: &Claimed, asked: &[(SetKind, NonterminalId)]) -> Vec<Slip> {
    let (truth, mut grounded, mut slips, mut extras) = (Claimed::default(), claimed.clone(), Vec::new(), Vec::new());
    for &(kind, head) in asked {
        let (own, right) = (claimed.set(marker, kind, head), truth.set(marker, kind, head));
        let lacks = |&member: &Member| Slip {
            kind,
            head,
            member,
            is_extra: false,
            follows: claimed.source(marker, kind, head, member).is_none(),
        };
        slips.extend(right.difference(&own).map(lacks));
        extras.extend(own.difference(&right).map(|&member| Slip {
            kind,
            head,
            member,
            is_extra: true,
            follows: false,
        }));
        grounded.0.insert((kind, head), &own & &right);
    }
    while !extras.is_empty() {
        let is_backed = |sets: &Claimed, slip: &Slip| sets.source(marker, slip.kind, slip.head, slip.member).is_some();
        let following = extras.iter().position(|slip| is_backed(&grounded, slip));
        let slip =
            extras.remove(following.or_else(|| extras.iter().position(|slip| !is_backed(claimed, slip))).unwrap_or(0));
        grounded.0.entry((slip.kind, slip.head)).or_default().insert(slip.member);
        slips.push(Slip { follows: following.is_some(), ..slip });
    }
    slips.sort_by_key(|slip| (slip.kind, slip.head, slip.follows, slip.is_extra));
    slips
}

fn misconception(
    marker: &Marker,
    claimed: &Claimed,
    Slip { kind, head, member, is_extra, .. }: Slip,
) -> Option<Misconception> {
    let (grammar, analysis) = (marker.grammar(), marker.analysis());
    let bodies = || grammar.rules_of(head).iter().map(|&rule| grammar.body(rule));
    let starts = |symbols: &[Symbol]| claimed.first_of(marker, &symbols[..symbols.len().min(1)]).contains(&member);
    let source = claimed.source(marker, kind, head, member);
    let last = |body: &[Symbol]| body.last()?.nonterminal();
    match (kind, is_extra, member) {
        (SetKind::Follow, true, None) => Some(Misconception::EpsilonInFollow),
        (SetKind::Follow, true, _) => bodies()
            .filter_map(last)
            .any(|inner| inner != head && claimed.set(marker, kind, inner).contains(&member))
            .then_some(Misconception::FollowInheritedBackwards),
        (SetKind::Follow, false, _) if head == grammar.start && member == Some(END.into()) => {
            Some(Misconception::EndMissingFromFollow)
        }
        (SetKind::Follow, false, _) => {
            let rest = grammar.body(source?).rsplit(|&symbol| symbol == head.into()).next()?;
            match claimed.first_of(marker, rest) {
                first if first.contains(&member) => (!starts(rest)).then_some(Misconception::FirstStopsAtNullable),
                first => first.contains(&None).then_some(Misconception::FollowNotInherited),
            }
        }
        (SetKind::First, false, _) => (!bodies().any(starts)).then_some(Misconception::FirstStopsAtNullable),
        (SetKind::Nullable, true, _) => bodies()
            .any(|body| body.first().is_some_and(|&first| analysis.is_nullable(first)))
            .then_some(Misconception::EpsilonInFirst),
        _ => None,
    }
}

/// All that is wrong with one set in one way is one mistake.
fn mistake(marker: &Marker, claimed: &Claimed, slips: &[Slip], at: String, line: usize) -> Mistake {
    let (grammar, first) = (marker.grammar(), slips[0]);
    let named = |is_extra: bool| -> Vec<Line> {
        slips
            .iter()
            .filter(|slip| slip.is_extra == is_extra)
            .map(|slip| grammar.show(Spaced(slip.member.as_slice())))
            .collect()
    };
    let source = Claimed::default().source(marker, first.kind, first.head, first.member);
    let because = source
        .filter(|rule| rule.index() > 0)
        .map_or_else(|| "it is the start symbol".into(), |rule| say!(grammar, "see {}", rule));
    let mut sentences = Vec::new();
    match first.kind {
        SetKind::Nullable if first.is_extra => {
            sentences.push(say!(grammar, "{} cannot vanish: each of its rules has a symbol that cannot.", first.head))
        }
        SetKind::Nullable => sentences.push(say!(grammar, "{} can vanish: {}.", first.head, because)),
        _ => {
            sentences.extend(
                (!first.is_extra).then(|| say!(grammar, "It lacks {}: {}.", Listed(&named(false), "and"), because)),
            );
            let place = if first.kind == SetKind::First { "starts with" } else { "is ever followed by" };
            sentences.extend(
                (!named(true).is_empty())
                    .then(|| say!(grammar, "No {} {} {}.", first.head, place, Listed(&named(true), "or"))),
            );
        }
    }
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
        witness: None,
    }
}

pub(super) fn mark(marker: &Marker, question: &Question, section: &Section, work: &mut Work) -> Marking {
    let (grammar, kinds) = (marker.grammar(), kinds(question));
    let mut given = reading::read(marker, section, kinds[0]);
    if given.sets.is_empty() {
        return if given.unreadable.is_empty() {
            Marking::blank()
        } else {
            Marking { unreadable: given.unreadable, ..Marking::default() }
        };
    }
    // If any FIRST holds ε, that is how this student says "nullable".
    let has_epsilons = given.sets.iter().any(|(key, set)| key.0 == SetKind::First && set.1.contains(&None));
    for head in grammar.written_nonterminals().filter(|_| has_epsilons) {
        if let Some((line, set)) = given.sets.get_mut(&(SetKind::First, head)) {
            let entry = (*line, Members::from_iter(set.take(&None)));
            given.sets.insert((SetKind::Nullable, head), entry);
        }
    }
    let earlier = work.sets.clone();
    given.sets.retain(|key, _| kinds.contains(&key.0) || key.0 == SetKind::Nullable);
    work.sets.0.extend(given.sets.iter().map(|(&key, set)| (key, set.1.clone())));
    let (mut tally, mut mistakes, truth) = (Tally::default(), Vec::new(), Claimed::default());
    for (kind, head) in [SetKind::Nullable, SetKind::First, SetKind::Follow]
        .into_iter()
        .flat_map(|kind| grammar.written_nonterminals().map(move |head| (kind, head)))
    {
        let size = truth.set(marker, kind, head).len();
        if given.sets.contains_key(&(kind, head)) {
            tally.right += size;
            tally.room += if kind == SetKind::Nullable {
                1
            } else {
                grammar.columns().len() - usize::from(kind == SetKind::First)
            } - size;
        } else if kinds.contains(&kind) {
            tally.missing += size.max(1);
            let message = Line::from("It is not given.");
            mistakes.extend(given.unreadable.is_empty().then(|| Mistake {
                at: title(grammar, kind, head),
                hint: message.clone(),
                message,
                ..Mistake::default()
            }));
        }
    }
    let mut slips = slips(marker, &work.sets, &Vec::from_iter(given.sets.keys().copied()));
    for slip in &mut slips {
        // The same slip again, as when ε in FIRST repeats the answer about nullable.
        slip.follows |=
            earlier.0.get(&(slip.kind, slip.head)).is_some_and(|old| old.contains(&slip.member) == slip.is_extra);
        let is_charged = usize::from(!slip.follows || marker.conventions.charge_follow_through);
        match slip.is_extra {
            true => tally.extra += is_charged,
            false => (tally.right, tally.missing) = (tally.right - is_charged, tally.missing + is_charged),
        }
    }
    for group in
        slips.chunk_by(|one, other| (one.kind, one.head, one.follows) == (other.kind, other.head, other.follows))
    {
        let Slip { kind, head, .. } = group[0];
        let at = title(grammar, if has_epsilons && kind == SetKind::Nullable { SetKind::First } else { kind }, head);
        mistakes.push(mistake(marker, &work.sets, group, at, given.sets[&(kind, head)].0));
    }
    Marking { credit: tally.credit(), mistakes, unreadable: given.unreadable, remarks: Vec::new() }
}

pub(super) fn written(marker: &Marker, question: &Question, filling: Filling) -> Vec<String> {
    let (grammar, truth) = (marker.grammar(), Claimed::default());
    let line = |kind: SetKind, head: NonterminalId| {
        let mut members = Vec::from_iter(truth.set(marker, kind, head).into_iter().flatten());
        members.sort_by_key(|&member| member == END.into());
        let vanishes = marker.analysis().nullable.contains(head);
        let names: Vec<&str> = members
            .iter()
            .map(|&member| grammar.name(member))
            .chain((kind == SetKind::First && vanishes).then_some("ε"))
            .collect();
        let answer = match (filling, kind) {
            (Filling::Blank, _) => String::new(),
            (Filling::Key, SetKind::Nullable) => if vanishes { " yes" } else { " no" }.to_owned(),
            (Filling::Key, _) => {
                format!(" {{ {} }}", names.join(if grammar.symbol_named(",").is_some() { " " } else { ", " }))
            }
        };
        format!("{} ={answer}", title(grammar, kind, head))
    };
    kinds(question).iter().flat_map(|&kind| grammar.written_nonterminals().map(move |head| line(kind, head))).collect()
}

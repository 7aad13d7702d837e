//! Nullable, FIRST and FOLLOW.
//!
//! A wrong member follows through if one more round of the usual rules, run on the student's own sets, agrees with it.
//! That holds only among sets that show work: blank or padded ones agree with each other too.

mod claimed;
mod mistakes;
mod nullable;
mod reading;
mod statements;

use std::collections::{BTreeMap, BTreeSet};

pub(super) use self::claimed::Claimed;
use self::claimed::{heirs, true_size};
use self::reading::Sets;
use super::{Filling, Work};
use crate::grammar::{END, Grammar, NonterminalId, Symbol};
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Mistake, Question, Tally};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SetKind {
    Nullable,
    First,
    Follow,
}

/// Sets with several slips of their own show no work if they would earn less than this without follow-through.
const LEAST_WORK: f64 = 0.4;

/// `None` is ε. A nonterminal is a member only by mistake.
pub(super) type Member = Option<Symbol>;
type Members = BTreeSet<Member>;

fn kinds(question: &Question) -> &'static [SetKind] {
    match question {
        Question::Nullable => &[SetKind::Nullable],
        Question::First => &[SetKind::First],
        Question::Follow => &[SetKind::Follow],
        _ => &[SetKind::First, SetKind::Follow],
    }
}

fn asked<'a>(marker: &'a Marker, question: &Question) -> impl Iterator<Item = (SetKind, NonterminalId)> + use<'a> {
    kinds(question).iter().flat_map(|&kind| marker.grammar().written_nonterminals().map(move |head| (kind, head)))
}

/// How many members the right answer has.
pub(super) fn size(marker: &Marker, question: &Question) -> usize {
    asked(marker, question).map(|(kind, head)| true_size(marker, kind, head)).sum()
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
/// `extras` are one member in sets of one kind, and `grounded` has what is accounted for so far.
fn trace_extras(marker: &Marker, claimed: &Claimed, grounded: &mut Claimed, extras: &[Slip]) -> Vec<Slip> {
    let Slip { kind, member, .. } = extras[0];
    let is_backed = |sets: &Claimed, head: NonterminalId| sets.source(marker, kind, head, member).is_some();
    let mut open = BTreeSet::from_iter(extras.iter().map(|slip| slip.head));
    let (mut pending, mut slips) = (Vec::from_iter(open.iter().copied()), Vec::new());
    // What nothing backs is a slip of its own. In a ring of sets that back each other, the first is.
    let (backed, unbacked): (Vec<_>, Vec<_>) = open.iter().copied().partition(|&head| is_backed(claimed, head));
    let mut origins = unbacked.into_iter().chain(backed);
    while let Some((head, follows)) = pending.pop().map(|head| (head, true)).or_else(|| Some((origins.next()?, false)))
    {
        if open.contains(&head) && (!follows || is_backed(grounded, head)) {
            open.remove(&head);
            grounded.0.entry((kind, head)).or_default().insert(member);
            pending.extend(heirs(marker, kind, head));
            slips.push(Slip { head, follows, ..extras[0] });
        }
    }
    slips
}

fn slips(marker: &Marker, claimed: &Claimed, asked: &[(SetKind, NonterminalId)]) -> Vec<Slip> {
    let (truth, mut grounded, mut slips) = (Claimed::default(), claimed.clone(), Vec::new());
    let mut extras = BTreeMap::<_, Vec<Slip>>::new();
    for &(kind, head) in asked {
        let (own, right) = (claimed.set(marker, kind, head), truth.set(marker, kind, head));
        for &member in right.difference(&own) {
            let follows = claimed.source(marker, kind, head, member).is_none();
            slips.push(Slip { kind, head, member, is_extra: false, follows });
        }
        for &member in own.difference(&right) {
            extras.entry((kind, member)).or_default().push(Slip { kind, head, member, is_extra: true, follows: false });
        }
        grounded.0.insert((kind, head), &own & &right);
    }
    slips.extend(extras.values().flat_map(|same| trace_extras(marker, claimed, &mut grounded, same)));
    slips.sort_by_key(|slip| (slip.kind, slip.head, slip.follows, slip.is_extra));
    slips
}

/// If any FIRST holds ε, that is how this student says "nullable". Tells whether one does.
fn part_epsilons(grammar: &Grammar, sets: &mut Sets) -> bool {
    let has_epsilons = sets.iter().any(|(key, set)| key.0 == SetKind::First && set.1.contains(&None));
    for head in grammar.written_nonterminals().filter(|_| has_epsilons) {
        if let Some((line, set)) = sets.get_mut(&(SetKind::First, head)) {
            let entry = (*line, Members::from_iter(set.take(&None)));
            sets.insert((SetKind::Nullable, head), entry);
        }
    }
    has_epsilons
}

fn tally<'a>(marker: &Marker, sets: &[(SetKind, NonterminalId)], charged: impl Iterator<Item = &'a Slip>) -> Tally {
    let (mut tally, columns) = (Tally::default(), marker.grammar().columns().len());
    for &(kind, head) in sets {
        let size = true_size(marker, kind, head);
        tally.right += size;
        tally.room += [1, columns - 1, columns][kind as usize].saturating_sub(size);
    }
    for slip in charged {
        match slip.is_extra {
            true => tally.extra += 1,
            false => (tally.right, tally.missing) = (tally.right - 1, tally.missing + 1),
        }
    }
    tally
}

fn shows_work(marker: &Marker, sets: &[(SetKind, NonterminalId)], slips: &[Slip]) -> bool {
    let strict = tally(marker, sets, slips.iter());
    match slips.iter().filter(|slip| !slip.follows).count() {
        0 => true,
        1 if slips.len() == 1 || strict.right > 0 && strict.extra < strict.room.max(1) => true,
        _ => strict.credit() >= LEAST_WORK,
    }
}

/// The slips in sets that are worked out together. If these show work, later answers may follow from them.
fn judge(marker: &Marker, given: &Sets, stage: &[SetKind], work: &mut Work) -> (Vec<Slip>, bool) {
    let sets = Vec::from_iter(given.keys().copied().filter(|key| stage.contains(&key.0)));
    let mut claimed = work.sets.clone();
    claimed.0.extend(sets.iter().map(|key| (*key, given[key].1.clone())));
    let mut slips = slips(marker, &claimed, &sets);
    for slip in &mut slips {
        // The same slip again, as when ε in FIRST repeats the answer about nullable.
        let earlier = work.sets.0.get(&(slip.kind, slip.head));
        slip.follows |= earlier.is_some_and(|old| old.contains(&slip.member) == slip.is_extra);
    }
    let is_work = shows_work(marker, &sets, &slips);
    match is_work {
        true => work.sets = claimed,
        false => slips.iter_mut().for_each(|slip| slip.follows = false),
    }
    (slips, is_work)
}

pub(super) fn mark(marker: &Marker, question: &Question, section: &Section, work: &mut Work) -> Marking {
    let (grammar, kinds) = (marker.grammar(), kinds(question));
    let reading::Given { sets: mut given, unreadable } = reading::read(marker, section, kinds);
    if given.is_empty() {
        return Marking::unanswered(unreadable);
    }
    let has_epsilons = part_epsilons(grammar, &mut given);
    given.retain(|key, _| kinds.contains(&key.0) || key.0 == SetKind::Nullable);
    let (mut charged, mut mistakes) = (Vec::new(), Vec::new());
    for stage in [&[SetKind::Nullable, SetKind::First][..], &[SetKind::Follow]] {
        let (slips, is_work) = judge(marker, &given, stage, work);
        for group in
            slips.chunk_by(|one, next| (one.kind, one.head, one.follows) == (next.kind, next.head, next.follows))
        {
            let Slip { kind, head, .. } = group[0];
            let at =
                title(grammar, if has_epsilons && kind == SetKind::Nullable { SetKind::First } else { kind }, head);
            let found = mistakes::mistake(marker, &work.sets, group, at, given[&(kind, head)].0);
            // Sets that show no work fit a misconception only by chance.
            mistakes.push(Mistake { misconception: found.misconception.filter(|_| is_work), ..found });
        }
        charged.extend(slips.into_iter().filter(|slip| !slip.follows || marker.conventions.charge_follow_through));
    }
    // A slip is told before what follows from it.
    mistakes.sort_by_key(|mistake| mistake.follows_through);
    let mut tally = tally(marker, &Vec::from_iter(given.keys().copied()), charged.iter());
    for (kind, head) in asked(marker, question).filter(|key| !given.contains_key(key)) {
        tally.missing += true_size(marker, kind, head).max(1);
        let (at, message) = (title(grammar, kind, head), "It is not given.");
        let mistake = Mistake { at, hint: message.into(), message: message.into(), ..Mistake::default() };
        mistakes.extend(unreadable.is_empty().then_some(mistake));
    }
    Marking { credit: tally.credit(), mistakes, unreadable, remarks: Vec::new() }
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
    asked(marker, question).map(|(kind, head)| line(kind, head)).collect()
}

//! Chomsky normal form, with the way back to the grammar's own rules.
//!
//! Bodies are cut into pairs first, so that leaving out what can vanish only triples the rules. A rule that is left
//! with one nonterminal is a detour, and each head takes over the rules that its detours lead to.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled, index_type};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{NonterminalId, RuleId, Symbol, TerminalId};

index_type!(
    /// A nonterminal of the converted grammar. The grammar's own come first, with their own numbers.
    PartId
);
index_type!(NormalId);
index_type!(DetourId);

/// What a nonterminal of the converted grammar stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Own(NonterminalId),
    Token(TerminalId),
    /// The end of a long body.
    Pair(PartId, PartId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Body {
    Token(TerminalId),
    Pair(PartId, PartId),
}

/// A rule of which one nonterminal is left, when what is before or after it vanishes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Detour {
    pub(super) rule: Option<RuleId>,
    pub(super) before: Option<PartId>,
    pub(super) after: Option<PartId>,
    /// The detour that goes on from this one.
    inner: Option<DetourId>,
}

/// For each nonterminal, the detours that lead to it, each with its head.
type Entrances = TiVec<PartId, Vec<(PartId, Detour)>>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Normal {
    pub(crate) head: PartId,
    pub(crate) body: Body,
    /// The grammar's rule that the body comes from. A new nonterminal's own rule has none.
    pub(super) rule: Option<RuleId>,
    via: Option<DetourId>,
}

#[derive(Debug, Default)]
pub(crate) struct Chomsky {
    /// With whether each can vanish.
    parts: IndexMap<Part, bool, FxBuildHasher>,
    pub(crate) rules: TiVec<NormalId, Normal>,
    detours: TiVec<DetourId, Detour>,
}

impl Chomsky {
    pub(crate) fn part(&self, id: PartId) -> Part {
        self.parts.keys()[id.index()]
    }

    pub(crate) fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The grammar's symbols that it stands for.
    pub(crate) fn symbols(&self, id: PartId) -> impl Iterator<Item = Symbol> + '_ {
        let mut pending = vec![id];
        std::iter::from_fn(move || {
            loop {
                match self.part(pending.pop()?) {
                    Part::Own(head) => return Some(head.into()),
                    Part::Token(terminal) => return Some(terminal.into()),
                    Part::Pair(first, rest) => pending.extend([rest, first]),
                }
            }
        })
    }

    /// Outermost first.
    pub(super) fn detours(&self, rule: NormalId) -> impl Iterator<Item = Detour> + '_ {
        std::iter::successors(self.rules[rule].via, |&id| self.detours[id].inner).map(|id| self.detours[id])
    }

    /// The grammar's rules that it was made from, outermost first.
    pub(crate) fn sources(&self, rule: NormalId) -> impl Iterator<Item = RuleId> + '_ {
        self.detours(rule).filter_map(|detour| detour.rule).chain(self.rules[rule].rule)
    }

    /// Whether the grammar has this very rule.
    pub(crate) fn is_own(&self, rule: NormalId) -> bool {
        let Normal { body, rule, via, .. } = self.rules[rule];
        let is_own = |id| matches!(self.part(id), Part::Own(_));
        rule.is_some() && via.is_none() && !matches!(body, Body::Pair(left, right) if !is_own(left) || !is_own(right))
    }

    fn intern(&mut self, part: Part) -> PartId {
        let vanishes = matches!(part, Part::Pair(first, rest) if self.parts[first.index()] && self.parts[rest.index()]);
        self.parts.insert_full(part, vanishes).0.into()
    }

    fn single(&mut self, symbol: Symbol) -> PartId {
        match symbol {
            Symbol::Terminal(terminal) => self.intern(Part::Token(terminal)),
            Symbol::Nonterminal(head) => head.index().into(),
        }
    }

    pub(super) fn new(analysis: &Analysis, limits: &Limits) -> Result<Self, LimitReached> {
        let grammar = &analysis.grammar;
        let parts = grammar.nonterminals.keys().map(|head| (Part::Own(head), analysis.nullable.contains(head)));
        let mut form = Self { parts: parts.collect(), ..Self::default() };
        let (mut short, mut units) = (Vec::new(), Vec::new());
        for (id, rule) in grammar.live_rules().skip(1).filter(|&(id, _)| analysis.is_productive(id)) {
            let head = form.single(rule.head.into());
            match rule.body[..] {
                [] => {}
                [Symbol::Terminal(terminal)] => short.push((head, Some(id), Body::Token(terminal))),
                [only] => units.push((head, form.single(only), Some(id), None, None)),
                [first, ref middle @ .., last] => {
                    let (first, mut rest) = (form.single(first), form.single(last));
                    for &symbol in middle.iter().rev() {
                        let symbol = form.single(symbol);
                        rest = form.intern(Part::Pair(symbol, rest));
                    }
                    short.push((head, Some(id), Body::Pair(first, rest)));
                }
            }
        }
        short.extend(form.parts.keys().enumerate().filter_map(|(id, part)| match *part {
            Part::Own(_) => None,
            Part::Token(terminal) => Some((id.into(), None, Body::Token(terminal))),
            Part::Pair(first, rest) => Some((id.into(), None, Body::Pair(first, rest))),
        }));
        for &(head, rule, body) in &short {
            if let Body::Pair(left, right) = body {
                units.extend(form.parts[left.index()].then_some((head, right, rule, Some(left), None)));
                units.extend(form.parts[right.index()].then_some((head, left, rule, None, Some(right))));
            }
        }
        let mut entrances: Entrances = filled(form.parts.len(), Vec::new());
        for (head, target, rule, before, after) in units {
            entrances[target].push((head, Detour { rule, before, after, inner: None }));
        }
        let own = short.into_iter().map(|(head, rule, body)| Normal { head, body, rule, via: None });
        form.spread(own.collect(), &entrances, limits)?;
        Ok(form)
    }

    /// Hands each body back along the detours. A rule is made from the one before it, so a chain costs its length.
    fn spread(&mut self, own: Vec<Normal>, entrances: &Entrances, limits: &Limits) -> Result<(), LimitReached> {
        let mut found: IndexMap<(PartId, Body), Normal, FxBuildHasher> = IndexMap::default();
        own.into_iter().for_each(|rule| _ = found.entry((rule.head, rule.body)).or_insert(rule));
        let (mut next, mut work) = (0, 0);
        while let Some((_, &rule)) = found.get_index(next) {
            (next, work) = (next + 1, work + 1 + entrances[rule.head].len());
            limits.check_steps(work)?;
            for &(head, detour) in &entrances[rule.head] {
                found.entry((head, rule.body)).or_insert_with(|| Normal {
                    head,
                    via: Some(self.detours.push_and_get_key(Detour { inner: rule.via, ..detour })),
                    ..rule
                });
            }
        }
        self.rules = found.into_values().collect();
        self.rules.raw.sort_by_key(|rule| rule.head);
        Ok(())
    }
}

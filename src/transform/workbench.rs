//! A grammar while it is being rewritten. Symbols keep their numbers until the end, and every body made is paid for.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Obstacle, Progress, Scope, Transformed};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::base::text::Line;
use crate::grammar::{
    Augment, END, GOAL, Grammar, GrammarBuilder, Nonterminal, NonterminalId, Rule, Symbol, TerminalId, say,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Body {
    pub(super) symbols: Vec<Symbol>,
    pub(super) prec: Option<TerminalId>,
}

impl Body {
    pub(super) fn first_nonterminal(&self) -> Option<NonterminalId> {
        self.symbols.first()?.nonterminal()
    }

    /// The nonterminal that is the whole body.
    pub(super) fn unit(&self) -> Option<NonterminalId> {
        self.first_nonterminal().filter(|_| self.symbols.len() == 1)
    }

    pub(super) fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.symbols.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// Notes a step: `explain!(bench, "{} is nullable.", head)`.
macro_rules! explain {
    ($bench:ident, $($words:tt)*) => {{
        let step = $crate::grammar::say!(&$bench.symbols, $($words)*);
        $bench.steps.push(step);
    }};
}

pub(super) use explain;

pub(super) struct Workbench<'a> {
    /// Names the symbols, new ones too. Its rules are the old ones.
    pub(super) symbols: Grammar,
    pub(super) bodies: TiVec<NonterminalId, Vec<Body>>,
    pub(super) start: NonterminalId,
    pub(super) steps: Vec<Line>,
    /// The old nonterminal that each is written under.
    families: TiVec<NonterminalId, NonterminalId>,
    taken: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
    work: usize,
    limits: &'a Limits,
}

fn bodies_of(grammar: &Grammar) -> TiVec<NonterminalId, Vec<Body>> {
    let mut bodies: TiVec<NonterminalId, Vec<Body>> = filled(grammar.nonterminals.len(), Vec::new());
    for (_, rule) in grammar.written_rules() {
        bodies[rule.head].push(Body { symbols: rule.body.clone(), prec: rule.prec });
    }
    bodies
}

impl<'a> Workbench<'a> {
    /// What a rule costs besides its symbols, so that the limit on steps bounds memory too.
    const STEPS_PER_RULE: usize = 30;
    const STEPS_PER_SYMBOL: usize = 4;

    pub(super) fn new(grammar: &Grammar, limits: &'a Limits) -> Self {
        // The goal gives way, so that the first helper of E is E', unless the goal is written in the file.
        let named = grammar.symbols().filter(|&symbol| symbol != GOAL.into() || grammar.augment == Augment::Appel);
        Self {
            symbols: grammar.clone(),
            bodies: bodies_of(grammar),
            start: grammar.start,
            steps: Vec::new(),
            families: grammar.nonterminals.keys().collect(),
            taken: named.map(|symbol| grammar.name(symbol).to_owned()).collect(),
            last_numbers: FxHashMap::default(),
            work: 0,
            limits,
        }
    }

    pub(super) fn heads(&self, scope: Scope) -> Vec<NonterminalId> {
        self.bodies.keys().skip(1).filter(|&head| scope.holds(head)).collect()
    }

    pub(super) fn spend(&mut self, steps: usize) -> Progress {
        self.work += steps;
        self.limits.check_steps(self.work)
    }

    pub(super) fn body(&mut self, parts: &[&[Symbol]], prec: Option<TerminalId>) -> Result<Body, LimitReached> {
        let symbols = parts.concat();
        self.spend(Self::STEPS_PER_RULE + Self::STEPS_PER_SYMBOL * symbols.len())?;
        Ok(Body { symbols, prec })
    }

    /// Gives the head these bodies, each once.
    pub(super) fn set(&mut self, head: NonterminalId, mut bodies: Vec<Body>) {
        let mut seen = FxHashSet::default();
        bodies.retain(|body| seen.insert(body.symbols.clone()));
        self.bodies[head] = bodies;
    }

    /// A new nonterminal `A'`. Numbers take over where primes would be hard to count.
    pub(super) fn primed(&mut self, parent: NonterminalId) -> NonterminalId {
        let stem = self.stem(parent);
        self.named(parent, (1..=3).map(|primes| format!("{stem}{}", "'".repeat(primes))))
    }

    /// A new nonterminal `A1`.
    pub(super) fn numbered(&mut self, parent: NonterminalId) -> NonterminalId {
        self.named(parent, [])
    }

    fn stem(&self, head: NonterminalId) -> String {
        self.symbols.name(self.families[head]).trim_end_matches('\'').to_owned()
    }

    /// A new nonterminal with the first of these names that is free, or else a numbered one.
    pub(super) fn named(&mut self, parent: NonterminalId, wishes: impl IntoIterator<Item = String>) -> NonterminalId {
        let stem = self.stem(parent);
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let number = self.last_numbers.entry(stem.clone()).or_default();
        let numbered = std::iter::repeat_with(|| {
            *number += 1;
            format!("{stem}{joint}{number}")
        });
        let name = wishes.into_iter().chain(numbered).find(|name| self.taken.insert(name.clone())).unwrap_or_default();
        self.work += name.len();
        self.families.push(self.families[parent]);
        self.bodies.push(Vec::new());
        self.symbols.nonterminals.push_and_get_key(Nonterminal { name, rules: Vec::new() })
    }

    /// The facts about the rules as they now stand, with the same numbers for the symbols.
    pub(super) fn analysis(&self) -> Arc<Analysis> {
        let mut builder = GrammarBuilder::new();
        builder.terminals.clone_from(&self.symbols.terminals);
        for (head, bodies) in self.bodies.iter_enumerated().skip(1) {
            builder.nonterminal(self.symbols.name(head));
            for body in bodies {
                builder.rule(Rule { head, body: body.symbols.clone(), prec: None, place: None });
            }
        }
        Analysis::new(builder.finish(self.start))
    }

    pub(super) fn finish(mut self, old: &Grammar) -> Result<Transformed, Obstacle> {
        if self.bodies[self.start].is_empty() {
            return Err(Obstacle::EmptyLanguage);
        }
        let mut heads = self.heads(Scope::Whole);
        heads.retain(|&head| !self.bodies[head].is_empty());
        heads.sort_by_key(|&head| (head != self.start || head == old.start, self.families[head]));
        let grammar = self.assembled(&heads);
        if self.bodies == bodies_of(old) {
            self.steps.clear();
        } else if grammar.terminals.iter().any(|terminal| terminal.precedence.is_some()) {
            self.steps.push(say!(old, "Precedence is kept, but it may not settle the new rules as it did the old."));
        }
        Ok(Transformed { grammar, steps: self.steps })
    }

    /// A grammar of these heads, and of the terminals that they use.
    fn assembled(&self, heads: &[NonterminalId]) -> Grammar {
        let old = &self.symbols;
        let mut builder = GrammarBuilder::new();
        builder.directives.skips.clone_from(&old.directives.skips);
        let terminal = |builder: &mut GrammarBuilder, id: TerminalId| {
            let known = builder.terminals.len();
            let new = if id == END { END } else { builder.terminal(old.name(id)) };
            if new.index() == known {
                builder.terminals[new] = old.terminals[id].clone();
            }
            new
        };
        // Their order decides between patterns that match the same text.
        for (id, _) in old.terminals.iter_enumerated().filter(|(_, terminal)| terminal.pattern.is_some()) {
            terminal(&mut builder, id);
        }
        let renumbered: Vec<_> = heads.iter().map(|&head| builder.nonterminal(old.name(head))).collect();
        for (&old_head, head) in heads.iter().zip(renumbered) {
            for Body { symbols, prec } in &self.bodies[old_head] {
                let body = symbols.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(id) => Symbol::from(terminal(&mut builder, id)),
                    Symbol::Nonterminal(id) => builder.nonterminal(old.name(id)).into(),
                });
                let (body, prec) = (body.collect(), prec.map(|id| terminal(&mut builder, id)));
                builder.rule(Rule { head, body, prec, place: None });
            }
        }
        let start = builder.nonterminal(old.name(self.start));
        let mut grammar = builder.finish(start);
        grammar.signs = old.signs;
        if old.augment == Augment::Appel {
            grammar.nonterminals[GOAL].name = old.name(GOAL).to_owned();
            grammar = grammar.augmented(Augment::Appel);
        }
        grammar
    }
}

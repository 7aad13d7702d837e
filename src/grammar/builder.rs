//! Puts a grammar together. Symbols are numbered in the order in which they are first named.

use rustc_hash::FxHashMap;

use super::{
    AUGMENTING_RULE, Augment, Dialect, Directives, END, GOAL, Grammar, Item, Nonterminal, NonterminalId, Rule, RuleId,
    Signs, Symbol, Terminal, TerminalId,
};
use crate::base::index::TiVec;

pub(crate) struct GrammarBuilder {
    pub(crate) terminals: TiVec<TerminalId, Terminal>,
    pub(crate) directives: Directives,
    nonterminals: TiVec<NonterminalId, Nonterminal>,
    terminal_ids: FxHashMap<String, TerminalId>,
    nonterminal_ids: FxHashMap<String, NonterminalId>,
    rules: Vec<Rule>,
}

impl GrammarBuilder {
    pub(crate) fn new() -> Self {
        Self {
            terminals: vec![Terminal { name: "$".to_owned(), ..Terminal::default() }].into(),
            directives: Directives::default(),
            nonterminals: vec![Nonterminal::default()].into(),
            terminal_ids: FxHashMap::default(),
            nonterminal_ids: FxHashMap::default(),
            rules: Vec::new(),
        }
    }

    /// The terminal of this name, which is added if it is new. The caller keeps it apart from nonterminals' names.
    pub(crate) fn terminal(&mut self, name: &str) -> TerminalId {
        if let Some(&id) = self.terminal_ids.get(name) {
            return id;
        }
        let id = self.terminals.push_and_get_key(Terminal { name: name.to_owned(), ..Terminal::default() });
        self.terminal_ids.insert(name.to_owned(), id);
        id
    }

    /// The nonterminal of this name, which is added if it is new.
    pub(crate) fn nonterminal(&mut self, name: &str) -> NonterminalId {
        if let Some(&id) = self.nonterminal_ids.get(name) {
            return id;
        }
        let id = self.nonterminals.push_and_get_key(Nonterminal { name: name.to_owned(), rules: Vec::new() });
        self.nonterminal_ids.insert(name.to_owned(), id);
        id
    }

    pub(crate) fn find_nonterminal(&self, name: &str) -> Option<NonterminalId> {
        self.nonterminal_ids.get(name).copied()
    }

    /// `name`, with as many primes as it takes to be no symbol's.
    pub(crate) fn fresh_name(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.terminal_ids.contains_key(&name) || self.nonterminal_ids.contains_key(&name) {
            name.push('\'');
        }
        name
    }

    pub(crate) fn rule(&mut self, rule: Rule) {
        self.rules.push(rule);
    }

    pub(crate) fn finish(mut self, start: NonterminalId) -> Grammar {
        let (goal, augment) = match self.directives.dialect {
            Dialect::Textbook => (self.fresh_name(&self.nonterminals[start].name), Augment::Dragon),
            Dialect::Bison => ("$accept".to_owned(), Augment::Yacc),
        };
        self.nonterminals[GOAL].name = goal;
        let augmenting = Rule { head: GOAL, body: Vec::new(), prec: None, place: None };
        let rules: TiVec<RuleId, Rule> = std::iter::once(augmenting).chain(self.rules).collect();
        let grammar = Grammar {
            terminals: self.terminals,
            nonterminals: self.nonterminals,
            first_dropped: rules.next_key(),
            rules,
            start,
            augment,
            directives: self.directives,
            signs: Signs::default(),
            items: TiVec::new(),
            first_items: TiVec::new(),
            columns: Vec::new(),
        };
        grammar.augmented(augment)
    }
}

impl Grammar {
    /// The same grammar under another convention. [`Augment::None`] asks for a start symbol that is in no body.
    pub(crate) fn augmented(mut self, augment: Augment) -> Self {
        let end = matches!(augment, Augment::Appel | Augment::Yacc).then_some(Symbol::from(END));
        self.rules[AUGMENTING_RULE].body = std::iter::once(self.start.into()).chain(end).collect();
        self.augment = augment;
        self.indexed()
    }

    /// With a new start symbol, whose one rule is rule 1 and has this body.
    pub(crate) fn starting_from(&self, body: &[Symbol]) -> Self {
        let mut grammar = self.clone();
        grammar.start = grammar.nonterminals.push_and_get_key(Nonterminal::default());
        grammar
            .rules
            .insert(RuleId::new(1), Rule { head: grammar.start, body: body.to_vec(), prec: None, place: None });
        grammar.first_dropped = grammar.first_dropped + 1;
        grammar.augmented(Augment::Dragon)
    }

    /// Moves the rules that fail `keep` to the end and out of every table, as Bison does with useless ones.
    pub(crate) fn dropping_rules(mut self, keep: impl Fn(RuleId) -> bool) -> Self {
        let numbered = std::mem::take(&mut self.rules).into_iter_enumerated();
        let (kept, dropped): (Vec<_>, Vec<_>) = numbered.partition(|&(id, _)| id == AUGMENTING_RULE || keep(id));
        self.first_dropped = RuleId::new(kept.len());
        self.rules = kept.into_iter().chain(dropped).map(|(_, rule)| rule).collect();
        self.indexed()
    }

    fn indexed(mut self) -> Self {
        let mut used = self.terminal_set([END]);
        self.items.clear();
        self.first_items.clear();
        self.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.rules.clear());
        for (id, rule) in self.rules.iter_enumerated() {
            self.first_items.push(self.items.next_key());
            let item = |dot: usize| Item { rule: id, dot, next: rule.body.get(dot).copied() };
            self.items.extend((0..=rule.body.len()).map(item));
            if id < self.first_dropped {
                self.nonterminals[rule.head].rules.push(id);
                for terminal in rule.body.iter().filter_map(|symbol| symbol.terminal()) {
                    used.insert(terminal);
                }
            }
        }
        self.columns = self.in_order(&used);
        self
    }
}

//! The one model of a grammar: symbols, rules, items and precedence.
//!
//! Terminal 0 is the end marker, nonterminal 0 is the goal `S'`, and rule 0 is the augmenting rule.

mod builder;
mod precedence;
mod show;
mod tree;
pub(crate) mod typed;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub(crate) use self::builder::GrammarBuilder;
pub(crate) use self::precedence::{Associativity, Level, Precedence, Winner};
pub(crate) use self::show::{Braced, Listed, Numbered, Show, Signs, Spaced, fill, holes, say};
pub(crate) use self::tree::{Tree, TreeIndex, TreeNode};
use crate::base::bitset::BitSet;
use crate::base::index::{TiVec, index_type};

index_type!(TerminalId);
index_type!(NonterminalId);
index_type!(
    /// A rule's number, as it is shown.
    RuleId
);
index_type!(
    /// A rule with a dot in it. The items of one rule are consecutive, so `item + 1` moves the dot.
    ItemId
);

pub(crate) type TerminalSet = BitSet<TerminalId>;
pub(crate) type NonterminalSet = BitSet<NonterminalId>;

pub(crate) const END: TerminalId = TerminalId::new(0);
pub(crate) const GOAL: NonterminalId = NonterminalId::new(0);
pub(crate) const AUGMENTING_RULE: RuleId = RuleId::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub(crate) fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    pub(crate) fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl From<TerminalId> for Symbol {
    fn from(terminal: TerminalId) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<NonterminalId> for Symbol {
    fn from(nonterminal: NonterminalId) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terminal {
    pub(crate) name: String,
    pub(crate) precedence: Option<Precedence>,
    /// Texts besides its name that stand for it in an input: `+` for `'+'`.
    pub(crate) spellings: Vec<String>,
    /// The regular expression of its `%token`.
    pub(crate) pattern: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nonterminal {
    pub(crate) name: String,
    /// Its rules, less those that were dropped.
    pub(crate) rules: Vec<RuleId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) head: NonterminalId,
    pub(crate) body: Vec<Symbol>,
    /// The terminal that its `%prec` names.
    pub(crate) prec: Option<TerminalId>,
    pub(crate) place: Option<Place>,
}

/// Where a rule stands in the text that it was read from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    /// Counted from 1.
    pub(crate) line: usize,
    /// The bytes of this alternative, with its `%prec` and actions but without the arrow or bar before it.
    pub(crate) body: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) rule: RuleId,
    pub(crate) dot: usize,
    /// The symbol after the dot.
    pub(crate) next: Option<Symbol>,
}

/// How the grammar is given a rule whose completion means acceptance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Augment {
    /// `S' → S`
    #[default]
    Dragon,
    /// `S' → S $`, with no state after `$`.
    Appel,
    /// `S' → S $`, with that state.
    Yacc,
    /// The start symbol's own rules serve.
    None,
}

/// Whose conventions number the states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Dialect {
    #[default]
    Textbook,
    Bison,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ConflictCounts {
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
}

/// What a grammar file says besides its symbols and rules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Directives {
    pub(crate) dialect: Dialect,
    /// `%expect` and `%expect-rr`.
    pub(crate) expected_conflicts: ConflictCounts,
    /// The regular expressions of `%skip`.
    pub(crate) skips: Vec<String>,
    /// `%no-default-prec`: only `%prec` gives a rule a precedence.
    pub(crate) explicit_precedence_only: bool,
    /// `%define lr.keep-unreachable-state`.
    pub(crate) keep_unreachable_states: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub(crate) terminals: TiVec<TerminalId, Terminal>,
    pub(crate) nonterminals: TiVec<NonterminalId, Nonterminal>,
    pub(crate) rules: TiVec<RuleId, Rule>,
    pub(crate) items: TiVec<ItemId, Item>,
    pub(crate) start: NonterminalId,
    pub(crate) augment: Augment,
    pub(crate) directives: Directives,
    pub(crate) signs: Signs,
    first_items: TiVec<RuleId, ItemId>,
    /// Rules from here on are useless and take part in no table, as in Bison.
    first_dropped: RuleId,
    columns: Vec<TerminalId>,
}

impl Grammar {
    pub(crate) fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => self.terminals.get(terminal).map_or("?", |terminal| &terminal.name),
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        self.terminals.keys().map(Symbol::from).chain(self.nonterminals.keys().map(Symbol::from))
    }

    /// The symbol that has this name, or else this spelling.
    pub(crate) fn symbol_named(&self, name: &str) -> Option<Symbol> {
        let spelt = || self.terminals.position(|terminal| terminal.spellings.iter().any(|text| text == name));
        self.symbols().find(|&symbol| self.name(symbol) == name).or_else(|| spelt().map(Symbol::from))
    }

    pub(crate) fn rules_of(&self, head: NonterminalId) -> &[RuleId] {
        &self.nonterminals[head].rules
    }

    pub(crate) fn body(&self, rule: RuleId) -> &[Symbol] {
        &self.rules[rule].body
    }

    pub(crate) fn head(&self, rule: RuleId) -> NonterminalId {
        self.rules[rule].head
    }

    /// The rules that tables are built from: rule 0 too, and none that was dropped.
    pub(crate) fn live_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter_enumerated().take(self.first_dropped.index())
    }

    /// Every rule but rule 0.
    pub(crate) fn written_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter_enumerated().skip(1)
    }

    pub(crate) fn is_dropped(&self, rule: RuleId) -> bool {
        rule >= self.first_dropped
    }

    /// Every nonterminal but the goal.
    pub(crate) fn written_nonterminals(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        self.nonterminals.keys().skip(1)
    }

    /// The terminals that some rule uses, and the end marker last: the columns of a table.
    pub(crate) fn columns(&self) -> &[TerminalId] {
        &self.columns
    }

    /// The members of a set in the order of the columns.
    pub(crate) fn in_order(&self, set: &TerminalSet) -> Vec<TerminalId> {
        set.iter().filter(|&terminal| terminal != END).chain(set.contains(END).then_some(END)).collect()
    }

    pub(crate) fn terminal_set(&self, members: impl IntoIterator<Item = TerminalId>) -> TerminalSet {
        BitSet::of(self.terminals.len(), members)
    }

    /// The nonterminal whose completion means acceptance.
    pub(crate) fn entry(&self) -> NonterminalId {
        if self.augment == Augment::None { self.start } else { GOAL }
    }

    pub(crate) fn item(&self, rule: RuleId, dot: usize) -> ItemId {
        self.first_items[rule] + dot
    }

    /// The symbols after the dot.
    pub(crate) fn rest(&self, item: ItemId) -> &[Symbol] {
        &self.body(self.items[item].rule)[self.items[item].dot..]
    }

    /// The first rule that has the symbol in its body.
    pub(crate) fn first_use(&self, symbol: Symbol) -> Option<RuleId> {
        self.written_rules().find(|(_, rule)| rule.body.contains(&symbol)).map(|(id, _)| id)
    }
}

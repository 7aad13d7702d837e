//! The names and spellings of terminals, as a trie over bytes.

use rustc_hash::FxHashMap;

use crate::base::index::{TiVec, index_type};
use crate::grammar::{Grammar, TerminalId};

index_type!(Prefix);

const EMPTY: Prefix = Prefix::new(0);

pub(super) struct Literals {
    edges: FxHashMap<(Prefix, u8), Prefix>,
    ends: TiVec<Prefix, Option<TerminalId>>,
}

impl Literals {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut literals = Self { edges: FxHashMap::default(), ends: vec![None].into() };
        let terminals = || grammar.terminals.iter_enumerated().skip(1);
        // Names first, so that a terminal's own name always works.
        terminals().for_each(|(id, terminal)| literals.add(&terminal.name, id));
        terminals().for_each(|(id, terminal)| terminal.spellings.iter().for_each(|text| literals.add(text, id)));
        literals
    }

    /// Lets a terminal `'\n'` match the end of a line, unless the text spells it out.
    pub(super) fn with_line_ends(mut self, grammar: &Grammar, text: &str) -> Self {
        let is_line_end = |name: &str| matches!(name.trim_matches(['\'', '"']), "\\n" | "\n");
        if let Some(id) = grammar.terminals.position(|terminal| is_line_end(&terminal.name)) {
            self.add(if text.contains("\\n") { "\\n" } else { "\n" }, id);
        }
        self
    }

    fn add(&mut self, text: &str, terminal: TerminalId) {
        let extend =
            |prefix, byte| *self.edges.entry((prefix, byte)).or_insert_with(|| self.ends.push_and_get_key(None));
        let whole = text.bytes().fold(EMPTY, extend);
        self.ends[whole].get_or_insert(terminal);
    }

    pub(super) fn longest(&self, text: &str) -> Option<(usize, TerminalId)> {
        let prefixes =
            text.bytes().scan(EMPTY, |prefix, byte| self.edges.get(&(*prefix, byte)).inspect(|&&next| *prefix = next));
        prefixes.enumerate().filter_map(|(place, &prefix)| Some((place + 1, self.ends[prefix]?))).last()
    }
}

//! Symbols as students spell them: spaced or not, with any dot, ε and end marker.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::grammar::typed::{DOTS, EPSILON_SIGNS, EPSILON_WORDS, LONE_EPSILON_SIGNS};
use crate::grammar::{END, GOAL, Symbol};
use crate::homework::Conventions;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Symbol(Symbol),
    Epsilon,
    Dot,
}

pub(crate) struct Spelling {
    pub(super) analysis: Arc<Analysis>,
    words: FxHashMap<String, Word>,
    longest: usize,
}

/// Beyond those that serve everywhere.
const MORE_EPSILONS: &str =
    "𝜀 𝜖 € Epsilon EPSILON Eps EPS null NULL nil \\varepsilon \\lambda $\\epsilon$ $\\varepsilon$ \"\" '' e";
const ENDS: &str = "# EOF eof <EOF> <eof> ⊣ ⊥ $end \\$";
/// What may part the members of a set, and a name for each where it is a member itself.
const SEPARATORS: [(&str, &str); 3] = [(",", "comma"), ("/", "slash"), (";", "semicolon")];

impl Spelling {
    pub(crate) fn new(analysis: &Arc<Analysis>, conventions: &Conventions) -> Self {
        let grammar = &analysis.grammar;
        // An earlier meaning of a word wins.
        let mut meanings: Vec<(String, Word)> = Vec::new();
        meanings.extend(conventions.epsilon.clone().map(|word| (word, Word::Epsilon)));
        meanings.extend(conventions.end.clone().map(|word| (word, Word::Symbol(END.into()))));
        meanings.extend(grammar.symbols().map(|symbol| (grammar.name(symbol).to_owned(), Word::Symbol(symbol))));
        for (id, terminal) in grammar.terminals.iter_enumerated() {
            let quoted = ['\'', '"'].map(|quote| format!("{quote}{}{quote}", terminal.name));
            meanings
                .extend(terminal.spellings.iter().cloned().chain(quoted).map(|text| (text, Word::Symbol(id.into()))));
        }
        for (mark, name) in SEPARATORS {
            meanings.extend(grammar.symbol_named(mark).map(|symbol| (name.to_owned(), Word::Symbol(symbol))));
        }
        meanings.extend(ENDS.split(' ').map(|word| (word.to_owned(), Word::Symbol(END.into()))));
        let epsilons = [&EPSILON_SIGNS[..], &LONE_EPSILON_SIGNS, &EPSILON_WORDS].concat();
        meanings
            .extend(epsilons.into_iter().chain(MORE_EPSILONS.split(' ')).map(|word| (word.to_owned(), Word::Epsilon)));
        meanings.extend(DOTS.map(|word| (word.to_owned(), Word::Dot)));
        let goals =
            [&format!("{}'", grammar.name(grammar.start)), "S'", "S0", "$accept", "Start", "START", "Goal", "S", "Z"]
                .map(str::to_owned);
        meanings.extend(goals.map(|word| (word, Word::Symbol(GOAL.into()))));
        let words: FxHashMap<String, Word> = meanings.into_iter().rev().collect();
        Self { analysis: Arc::clone(analysis), longest: words.keys().map(String::len).max().unwrap_or(1), words }
    }

    /// What a word processor has made of primes, stars and minus signs is undone.
    fn tidied(&self, text: &str) -> String {
        let plain = |c: char| match c {
            _ if c.is_ascii() || self.words.contains_key(c.encode_utf8(&mut [0; 4]) as &str) => c,
            '’' | '′' | '‘' | '´' => '\'',
            '“' | '”' => '"',
            '∗' | '×' => '*',
            '−' | '–' => '-',
            _ => c,
        };
        text.chars().filter(|&c| c != '`' || self.words.contains_key("`")).map(plain).collect()
    }

    /// The whole text as one word.
    pub(crate) fn word(&self, text: &str) -> Option<Word> {
        let text = text.trim();
        let unbolded = || text.strip_prefix("**")?.strip_suffix("**");
        self.words.get(text).or_else(|| self.words.get(&self.tidied(unbolded().unwrap_or(text)))).copied()
    }

    pub(crate) fn symbol(&self, text: &str) -> Option<Symbol> {
        if let Word::Symbol(symbol) = self.word(text)? { Some(symbol) } else { None }
    }

    /// By the longest match, or else the part that is no word.
    pub(crate) fn words(&self, text: &str) -> Result<Vec<Word>, String> {
        let mut found = Vec::new();
        for chunk in self.tidied(text).split_whitespace() {
            let letters = |text: &str| text.matches(char::is_alphanumeric).count();
            let (mut rest, in_all, ascii_end) =
                (chunk, letters(chunk), chunk.bytes().rev().take_while(u8::is_ascii).count());
            while !rest.is_empty() {
                let longest = (1..=rest.len().min(self.longest))
                    .rev()
                    .find_map(|length| Some((length, *self.words.get(rest.get(..length)?)?)));
                // A word for ε stands alone, so that a misspelt name is not read as a row of them.
                let is_whole = |&(length, word): &(usize, Word)| {
                    word != Word::Epsilon || rest.len() > ascii_end || letters(&rest[..length]) == in_all
                };
                let (length, word) =
                    longest.filter(is_whole).ok_or_else(|| chunk.chars().take(40).collect::<String>())?;
                found.push(word);
                rest = &rest[length..];
            }
        }
        Ok(found)
    }

    /// A string of symbols, in which ε is nothing.
    pub(crate) fn symbols(&self, text: &str) -> Result<Vec<Symbol>, String> {
        let symbol = |word| match word {
            Word::Symbol(symbol) => Some(Ok(symbol)),
            Word::Epsilon => None,
            Word::Dot => Some(Err(".".to_owned())),
        };
        self.words(text)?.into_iter().filter_map(symbol).collect()
    }

    /// The members of a set: in braces, in brackets or bare, and parted by commas, slashes or spaces.
    pub(crate) fn set(&self, text: &str) -> Result<Vec<Word>, String> {
        let text = text.trim();
        let inside = [('{', '}'), ('[', ']')]
            .iter()
            .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))
            .unwrap_or(text)
            .trim();
        if matches!(inside, "∅" | "Ø" | "none" | "None" | "-" | "—") && self.word(inside).is_none() {
            return Ok(Vec::new());
        }
        let (mut members, mut inside) = (Vec::new(), self.tidied(inside));
        for (mark, name) in SEPARATORS {
            if self.word(mark).is_some_and(|word| Some(word) == self.word(name)) {
                inside = inside.replace(&format!("'{mark}'"), name).replace(&format!("\"{mark}\""), name);
            }
        }
        for chunk in inside.split_whitespace() {
            // A separator that is a terminal too is a member if it stands alone or doubled.
            let own = SEPARATORS.into_iter().map(|separator| separator.0).filter(|&mark| {
                chunk == mark
                    || chunk.contains(&mark.repeat(2))
                    || chunk.starts_with(&format!("{mark},"))
                    || chunk.contains(&format!(",{mark}"))
            });
            members.extend(own.filter_map(|mark| self.word(mark)));
            match self.word(chunk) {
                Some(word) => members.push(word),
                None => chunk
                    .split([',', '/', ';'])
                    .try_for_each(|part| self.words(part).map(|words| members.extend(words)))?,
            }
        }
        Ok(members)
    }
}

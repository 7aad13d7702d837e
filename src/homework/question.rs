//! What can be asked, and the headings that name it on a sheet.

use serde::{Deserialize, Serialize};

use crate::parsers::ParserKind;
use crate::report::derivation::Order;
use crate::tables::lr::LrKind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Nullable,
    First,
    Follow,
    /// Both in one answer, as in a table.
    FirstAndFollow,
    Ll1Table,
    States(LrKind),
    Table(LrKind),
    /// With the input.
    Trace(ParserKind, String),
    Derivation(Order, String),
    /// Which of LL(1), LR(0), SLR(1), LALR(1) and LR(1) the grammar is.
    Classes,
    Conflicts(ParserKind),
    /// A sentence with two trees.
    Ambiguity,
    /// A grammar for the same language that meets the conditions.
    Grammar(Vec<Condition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Condition {
    Suits(ParserKind),
    NoLeftRecursion,
    LeftFactored,
    NoEmptyRules,
    NoUnitRules,
    NoUselessSymbols,
    Chomsky,
    Unambiguous,
}

/// Each condition as a heading spells it, and the parts of words that it is known by.
const CONDITIONS: &[(Condition, &str, &[&str])] = &[
    (Condition::NoLeftRecursion, "no left recursion", &["recurs"]),
    (Condition::LeftFactored, "left-factored", &["factor"]),
    (Condition::NoEmptyRules, "no empty rules", &["empty", "epsilon", "ε", "lambda", "λ"]),
    (Condition::NoUnitRules, "no unit rules", &["unit"]),
    (Condition::NoUselessSymbols, "no useless symbols", &["useless"]),
    (Condition::Chomsky, "Chomsky form", &["chomsky", "cnf"]),
    (Condition::Unambiguous, "unambiguous", &["unambig"]),
];

/// The other words of a heading that asks for a grammar.
const JOINING_WORDS: &str = "a an the this that it its is be in into to so of for from with without and or no not non \
    free has have left rule rules production productions symbol symbols form normal grammar language same equivalent \
    write rewrite rewriting rewritten make give find convert transform remove removing removal eliminate eliminating \
    elimination after immediate direct indirect predictive parser parsing question problem exercise answer task part";

impl Condition {
    /// Those that can be asked for, as a heading spells them.
    pub(super) fn names() -> String {
        CONDITIONS.iter().fold("a parser such as ll1".to_owned(), |text, known| text + "; " + known.1)
    }

    fn title(self) -> String {
        if let Self::Suits(parser) = self { parser.to_string() } else { self.name() }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Suits(parser) => parser.name(),
            _ => CONDITIONS.iter().find(|known| known.0 == self).map_or("", |known| known.1).to_owned(),
        }
    }
}

/// In lower case, with `SLR (1)` as one word.
fn words(heading: &str) -> Vec<String> {
    let text = heading.to_lowercase().replace(" (0", "0").replace(" (1", "1").replace(" (2", "2");
    let text = text.replace(" (", " ").replace(['(', ')'], "");
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() > 1).map(str::to_owned).collect()
}

fn parser_named(word: &str) -> Option<ParserKind> {
    word.parse()
        .ok()
        .filter(|kind| word.starts_with(['l', 's', 'c']) && matches!(kind, ParserKind::Ll(_) | ParserKind::Lr(_)))
}

impl Question {
    /// A word of a heading that asks for a grammar, which is part of no condition that can be checked.
    pub(crate) fn unknown_condition(heading: &str) -> Option<String> {
        let is_known = |word: &String| {
            JOINING_WORDS.split(' ').any(|known| known == word)
                || CONDITIONS.iter().flat_map(|known| known.2).any(|part| word.contains(part))
                || parser_named(word).is_some()
                || word.trim_start_matches('q').starts_with(|c: char| c.is_ascii_digit())
        };
        let unknown = words(heading).into_iter().find(|word| !is_known(word));
        unknown.filter(|_| matches!(Self::from_heading(heading), Some(Self::Grammar(_))))
    }

    /// Takes what [`Self::heading`] gives, and the ways that people put it: `2b) SLR(1) parsing table`.
    pub(crate) fn from_heading(heading: &str) -> Option<Self> {
        let lower = heading.to_lowercase();
        let has = |part: &str| lower.contains(part);
        let subject = || {
            let after = ["trace", "derivation"]
                .iter()
                .find_map(|word| heading.to_ascii_lowercase().find(word).map(|at| &heading[at + word.len()..]))?;
            let text = [":", " of ", " for ", " on "]
                .iter()
                .filter_map(|mark| after.find(mark).map(|at| (at, at + mark.len())))
                .min()
                .map(|(_, end)| &after[end..])?;
            Some(text.trim().trim_matches('`').to_owned())
        };
        let parser = words(heading).iter().find_map(|word| parser_named(word));
        let parser = parser.or(has("predictive").then_some(ParserKind::Ll(1)));
        Some(match parser {
            Some(parser) if has("trace") => Self::Trace(parser, subject()?),
            _ if has("derivation") => {
                Self::Derivation(if has("right") { Order::Rightmost } else { Order::Leftmost }, subject()?)
            }
            Some(parser) if has("conflict") || has("inadequate") => Self::Conflicts(parser),
            Some(ParserKind::Ll(1)) if has("table") => Self::Ll1Table,
            Some(ParserKind::Lr(kind)) if has("table") => Self::Table(kind),
            Some(ParserKind::Lr(kind)) if ["state", "item", "automaton", "collection", "dfa"].into_iter().any(has) => {
                Self::States(kind)
            }
            _ if has("class") => Self::Classes,
            // "Is the grammar LL(1)?" asks for no other grammar.
            Some(_) if has("?") && !has("rewrit") && !has("equivalent") => return None,
            _ if has("ambig") && !has("unambig") => Self::Ambiguity,
            _ if has("first") && has("follow") => Self::FirstAndFollow,
            _ if has("first") => Self::First,
            _ if has("follow") => Self::Follow,
            _ if has("nullable") => Self::Nullable,
            _ => {
                let named = CONDITIONS.iter().filter(|known| known.2.iter().copied().any(has)).map(|known| known.0);
                let conditions: Vec<Condition> = parser.map(Condition::Suits).into_iter().chain(named).collect();
                // A bare "Grammar" is most often the question's own, copied out.
                (has("equivalent") || has("rewrit") || !conditions.is_empty() && (has("grammar") || parser.is_none()))
                    .then_some(Self::Grammar(conditions))?
            }
        })
    }

    pub(crate) fn heading(&self) -> String {
        match self {
            Self::Nullable => "nullable".to_owned(),
            Self::First => "first".to_owned(),
            Self::Follow => "follow".to_owned(),
            Self::FirstAndFollow => "first and follow".to_owned(),
            Self::Ll1Table => "ll1 table".to_owned(),
            Self::States(kind) => format!("{} states", ParserKind::Lr(*kind).name()),
            Self::Table(kind) => format!("{} table", ParserKind::Lr(*kind).name()),
            Self::Trace(parser, input) => format!("{} trace: {input}", parser.name()),
            Self::Derivation(Order::Leftmost, input) => format!("leftmost derivation: {input}"),
            Self::Derivation(Order::Rightmost, input) => format!("rightmost derivation: {input}"),
            Self::Classes => "classes".to_owned(),
            Self::Conflicts(parser) => format!("{} conflicts", parser.name()),
            Self::Ambiguity => "ambiguous sentence".to_owned(),
            Self::Grammar(conditions) => conditions
                .iter()
                .fold("equivalent grammar".to_owned(), |text, condition| text + ", " + &condition.name()),
        }
    }

    /// The heading as a book would print it. It names the same question.
    pub(crate) fn title(&self) -> String {
        match self {
            Self::First | Self::Follow => self.heading().to_uppercase(),
            Self::FirstAndFollow => "FIRST and FOLLOW".to_owned(),
            Self::Ll1Table => "LL(1) table".to_owned(),
            Self::States(kind) => format!("{} states", ParserKind::Lr(*kind)),
            Self::Table(kind) => format!("{} table", ParserKind::Lr(*kind)),
            Self::Trace(parser, input) => format!("{parser} trace: {input}"),
            Self::Conflicts(parser) => format!("{parser} conflicts"),
            Self::Grammar(conditions) => {
                conditions.iter().fold("equivalent grammar".to_owned(), |text, own| text + ", " + &own.title())
            }
            Self::Nullable | Self::Derivation(..) | Self::Classes | Self::Ambiguity => self.heading(),
        }
    }

    /// What to do, as a sheet says it.
    pub(crate) fn task(&self) -> String {
        match self {
            Self::Nullable => "List the nullable nonterminals.".to_owned(),
            Self::First => "Give FIRST of each nonterminal.".to_owned(),
            Self::Follow => "Give FOLLOW of each nonterminal.".to_owned(),
            Self::FirstAndFollow => "Give FIRST and FOLLOW of each nonterminal.".to_owned(),
            Self::Ll1Table => "Fill in the LL(1) table.".to_owned(),
            Self::States(kind) => {
                format!("Give the items of each {} state, numbered as you like.", ParserKind::Lr(*kind))
            }
            Self::Table(kind) => {
                format!("Fill in the {} action and goto table. Add a row for each state.", ParserKind::Lr(*kind))
            }
            Self::Trace(parser, input) => format!("Trace the {parser} parse of `{input}`. Add a row for each step."),
            Self::Derivation(order, input) => format!(
                "Give a {}most derivation of `{input}`.",
                if *order == Order::Leftmost { "left" } else { "right" }
            ),
            Self::Classes => "Say for each class whether the grammar is in it.".to_owned(),
            Self::Conflicts(parser) => {
                format!("List the cells of the {parser} table that have a conflict, or write `none`.")
            }
            Self::Ambiguity => "Give a sentence that has two trees.".to_owned(),
            Self::Grammar(conditions) => {
                let demand = |own: &Condition| match own.title() {
                    title if title.starts_with("no ") => format!(" It must have {title}."),
                    title if *own == Condition::Chomsky => format!(" It must be in {title}."),
                    title => format!(" It must be {title}."),
                };
                "Write a grammar for the same language.".to_owned() + &String::from_iter(conditions.iter().map(demand))
            }
        }
    }
}

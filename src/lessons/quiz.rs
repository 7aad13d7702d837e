//! Questions whose answers are computed, never stored.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use serde::Deserialize;

use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::grammar::typed::is_epsilon;
use crate::grammar::{Symbol, TerminalSet};
use crate::parsers::{Engine, Input, MAIN_BRANCH, ParserKind, Trace};
use crate::tables::ll::first_plus;
use crate::tables::lr::{LrKind, LrTable, START_STATE};

#[derive(Clone, Debug, Deserialize)]
pub(crate) enum Quiz {
    Nullable,
    /// Of a string of symbols.
    First(String),
    Follow(String),
    /// Of the rule of this number.
    FirstPlus(usize),
    IsSentence(String),
    Trees(String),
    /// That the page's parser takes for this input.
    Steps(String),
    IsViable(String),
    Suits(ParserKind),
    States(ParserKind),
    ConflictedStates(ParserKind),
    LeastK,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    YesOrNo(bool),
    Number(String),
    Set(BTreeSet<String>),
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::YesOrNo(answer) => out.write_str(if *answer { "yes" } else { "no" }),
            Self::Number(number) => out.write_str(number),
            Self::Set(members) => write!(out, "{{ {} }}", Vec::from_iter(members.iter().cloned()).join(" ")),
        }
    }
}

/// What is wrong with a reply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mistake {
    /// Yes for no, or no for yes.
    Opposite,
    Extra(String),
    Other(String),
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Opposite => out.write_str("It is the other way."),
            Self::Extra(name) => write!(out, "{name} does not belong."),
            Self::Other(words) => out.write_str(words),
        }
    }
}

impl Answer {
    pub(crate) fn form(&self) -> &'static str {
        match self {
            Self::YesOrNo(_) => "yes or no",
            Self::Number(_) => "A number",
            Self::Set(_) => "The members, in any order, with spaces between them",
        }
    }

    /// What is wrong with the reply, without giving the answer away.
    pub(crate) fn judge(&self, reply: &str) -> Result<(), Mistake> {
        let reply = reply.trim();
        match self {
            Self::YesOrNo(right) => match reply.to_lowercase().as_str() {
                "y" | "yes" if *right => Ok(()),
                "n" | "no" if !right => Ok(()),
                "y" | "yes" | "n" | "no" => Err(Mistake::Opposite),
                _ => Err(Mistake::Other("Answer yes or no.".to_owned())),
            },
            Self::Number(right) if right == reply => Ok(()),
            Self::Number(right) => Err(Mistake::Other(match reply.parse::<u128>() {
                Ok(given) if right.parse().is_ok_and(|right: u128| given > right) => {
                    format!("It is less than {given}.")
                }
                Ok(given) => format!("It is more than {given}."),
                Err(_) => "Answer with a number, in digits.".to_owned(),
            })),
            Self::Set(right) => {
                let inside = reply.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(reply);
                let words = inside.split(|c: char| c.is_whitespace() || c == ',' && !right.contains(","));
                // FIRST is asked for without ε, but a student who has learnt it with ε is not wrong.
                let is_member =
                    |word: &&str| right.contains(*word) || !matches!(*word, "" | "none") && !is_epsilon(word);
                let given: BTreeSet<String> = words
                    .filter(is_member)
                    .map(|word| if word == "#" && !right.contains("#") { "$" } else { word }.to_owned())
                    .collect();
                match (given.difference(right).next(), right.difference(&given).count()) {
                    (Some(extra), _) => Err(Mistake::Extra(extra.clone())),
                    (None, 0) => Ok(()),
                    (None, 1) => Err(Mistake::Other("One member is missing.".to_owned())),
                    (None, missing) => Err(Mistake::Other(format!("{missing} members are missing."))),
                }
            }
        }
    }
}

impl Quiz {
    pub(crate) fn answer(
        &self,
        analysis: &Arc<Analysis>,
        parser: ParserKind,
        limits: &Limits,
    ) -> Result<Answer, String> {
        let grammar = &analysis.grammar;
        let symbols = |text: &str| -> Result<Vec<Symbol>, String> {
            text.split_whitespace()
                .map(|name| grammar.symbol_named(name).ok_or(format!("the grammar has no symbol `{name}`")))
                .collect()
        };
        let set =
            |set: &TerminalSet| Answer::Set(set.iter().map(|terminal| grammar.name(terminal).to_owned()).collect());
        let engine = |kind| Engine::new(analysis, kind, limits).map_err(|refusal| refusal.to_string());
        let trace = |kind, text: &str| {
            engine(kind).map(|engine| Trace::finished(engine, Arc::new(Input::scan(grammar, text)), limits))
        };
        let table = |kind: ParserKind| engine(kind)?.lr_table().cloned().ok_or(format!("{kind} has no states"));
        let number = |number: usize| Answer::Number(number.to_string());
        Ok(match self {
            Self::Nullable => Answer::Set(
                grammar
                    .written_nonterminals()
                    .filter(|&head| analysis.nullable.contains(head))
                    .map(|head| grammar.name(head).to_owned())
                    .collect(),
            ),
            Self::First(text) => set(&analysis.first_of(&symbols(text)?)),
            Self::Follow(name) => match symbols(name)?[..] {
                [Symbol::Nonterminal(head)] => set(analysis.follow(head)),
                _ => return Err(format!("`{name}` is not one nonterminal")),
            },
            Self::FirstPlus(rule) if (1..grammar.rules.len()).contains(rule) => {
                set(&first_plus(analysis, (*rule).into()))
            }
            Self::FirstPlus(rule) => return Err(format!("the grammar has no rule {rule}")),
            Self::IsSentence(text) => Answer::YesOrNo(trace(ParserKind::Earley, text)?.tree(MAIN_BRANCH).is_some()),
            Self::Trees(text) => Answer::Number(
                trace(ParserKind::Earley, text)?.tree_count().map_or("0".to_owned(), |count| count.to_string()),
            ),
            Self::Steps(text) => number(trace(parser, text)?.length(MAIN_BRANCH)),
            Self::IsViable(text) => {
                let automaton =
                    LrTable::ignoring_precedence(analysis, LrKind::Lr0, limits).map_err(|limit| limit.to_string())?;
                Answer::YesOrNo(
                    symbols(text)?
                        .into_iter()
                        .try_fold(START_STATE, |state, symbol| automaton.states[state].successor(symbol))
                        .is_some(),
                )
            }
            Self::Suits(kind) => Answer::YesOrNo(engine(*kind)?.conflict_count() == 0),
            Self::States(kind) => number(table(*kind)?.states.len()),
            Self::ConflictedStates(kind) => {
                Answer::Set(table(*kind)?.conflicts().map(|(state, _)| state.to_string()).collect())
            }
            Self::LeastK => {
                let suits = |&k: &usize| engine(ParserKind::Ll(k)).is_ok_and(|engine| engine.conflict_count() == 0);
                number(
                    (1..=limits.max_k)
                        .find(suits)
                        .ok_or(format!("the grammar is not LL(k) for any k up to {}", limits.max_k))?,
                )
            }
        })
    }
}

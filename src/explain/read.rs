//! A typed question. Its form is read first, for that says which table must be built before its names mean anything.

use super::Question;
use crate::base::text::Line;
use crate::base::words::nearest;
use crate::grammar::{END, Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId, say, typed};
use crate::parsers::{Engine, ParserKind};
use crate::tables::Lookahead;
use crate::tables::lr::{LrKind, StateId};

pub(crate) const PHRASINGS: &[&str] = &[
    ") in FOLLOW(F)",
    "id in FIRST(E)",
    "a in FIRST(B C)",
    "a in FIRST+(3)",
    "a b in FIRST_2(A)",
    "a $ in FOLLOW_2(A)",
    "A nullable",
    "state 7 on +",
    "ACTION[7, +]",
    "GOTO[0, E]",
    "E -> E + . T in state 6",
    "+ lookahead of E -> T . in state 2",
    "M[E', )]",
    "row E' on )",
    "step 7 of id + id",
];

/// The parts of a question, as they were typed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Phrasing<'a> {
    Nullable(&'a str),
    First(&'a str, &'a str),
    FirstPlus(&'a str, &'a str),
    Follow(&'a str, &'a str),
    DeepFirst(&'a str, &'a str, &'a str),
    DeepFollow(&'a str, &'a str, &'a str),
    State(&'a str, &'a str),
    Row(&'a str, &'a str),
    Item { state: &'a str, item: &'a str, lookahead: Option<&'a str> },
    Step(&'a str, &'a str),
}

fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.split_at_checked(word.len()).filter(|(start, _)| start.eq_ignore_ascii_case(word)).map(|(_, rest)| rest.trim())
}

fn around<'a>(text: &'a str, word: &str) -> Option<(&'a str, &'a str)> {
    let at = text.to_ascii_lowercase().find(word)?;
    Some((text[..at].trim(), text[at + word.len()..].trim()))
}

fn bracketed(text: &str) -> Option<&str> {
    Some(text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.trim())
}

/// With single spaces, words for signs, and no "why is … ?".
pub(crate) fn tidy(text: &str) -> String {
    let text = text.replace('∈', " in ").replace('∉', " not in ").replace('⁺', "+");
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let bare = after(&text, "why ").map_or(&*text, |rest| after(rest, "is ").unwrap_or(rest));
    let is_mark = |rest: &&str| !rest.ends_with(' ') && after(bare, "step").is_none();
    bare.strip_suffix('?').filter(is_mark).unwrap_or(bare).to_owned()
}

impl<'a> Phrasing<'a> {
    /// From [`tidy`] text. Says too whether the question has a "not".
    pub(crate) fn of(text: &'a str) -> Option<(Self, bool)> {
        let is_denied = std::cell::Cell::new(false);
        let subject = |mut text: &'a str| {
            for word in ["not", "is"] {
                if let Some((rest, _)) = text.rsplit_once(' ').filter(|(_, last)| last.eq_ignore_ascii_case(word)) {
                    text = rest;
                    is_denied.set(is_denied.get() || word == "not");
                }
            }
            text
        };
        let pair =
            |name| bracketed(after(text, name)?)?.split_once(',').map(|(row, column)| (row.trim(), column.trim()));
        let on = |name| around(after(text, name)?, " on ");
        let set = |name| around(text, name).and_then(|(member, of)| Some((bracketed(of)?, subject(member))));
        let deep = |name| {
            let (member, rest) = around(text, name)?;
            let rest = rest.trim_start_matches('_');
            let (k, of) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).filter(|&digits| digits > 0)?);
            Some((k, bracketed(of.trim())?, subject(member)))
        };
        let step = after(text, "step").and_then(|rest| around(rest, " of"));
        let form = if let Some((number, input)) = step.filter(|(number, _)| number.parse::<usize>().is_ok()) {
            Self::Step(number, input)
        } else if let Some((of, member)) = set(" in first+") {
            Self::FirstPlus(of, member)
        } else if let Some((of, member)) = set(" in first") {
            Self::First(of, member)
        } else if let Some((of, member)) = set(" in follow") {
            Self::Follow(of, member)
        } else if let Some((k, of, member)) = deep(" in first") {
            Self::DeepFirst(k, of, member)
        } else if let Some((k, of, member)) = deep(" in follow") {
            Self::DeepFollow(k, of, member)
        } else if let Some((item, state)) = around(text, " in state") {
            match around(item, " a lookahead of ").or_else(|| around(item, " lookahead of ")) {
                Some((member, item)) => Self::Item { state, item, lookahead: Some(subject(member)) },
                None => Self::Item { state, item: subject(item), lookahead: None },
            }
        } else if let Some((state, next)) = pair("action").or_else(|| pair("goto")).or_else(|| on("state")) {
            Self::State(state, next)
        } else if let Some((row, next)) = pair("m").or_else(|| on("row ")) {
            Self::Row(row, next)
        } else if let Some((head, "")) = around(text, " nullable") {
            Self::Nullable(subject(head))
        } else {
            Self::Nullable(after(text, "nullable").map(|rest| bracketed(rest).unwrap_or(rest))?)
        };
        Some((form, is_denied.get()))
    }

    /// The parser that it is about: the one in use, if that has such a table.
    pub(crate) fn parser(self, in_use: ParserKind) -> Option<ParserKind> {
        match (self, in_use) {
            (Self::Step(..), _) | (Self::Row(..), ParserKind::Ll(_) | ParserKind::OperatorPrecedence) => Some(in_use),
            (Self::State(..) | Self::Item { .. }, ParserKind::Lr(_)) => Some(in_use),
            (Self::State(..) | Self::Item { .. }, _) => Some(ParserKind::Lr(LrKind::Lalr)),
            (Self::Row(..), _) => Some(ParserKind::Ll(1)),
            _ => None,
        }
    }

    pub(crate) fn question(self, grammar: &Grammar, engine: Option<&Engine>) -> Result<Question, Line> {
        let names = Names(grammar);
        Ok(match (self, engine) {
            (Self::Nullable(head), _) => Question::Nullable(names.head(head)?),
            (Self::First(of, member), _) if names.is_epsilon(member) => match names.string(of)?[..] {
                [Symbol::Nonterminal(head)] => Question::Nullable(head),
                ref symbols => Question::AllNullable(symbols.to_vec()),
            },
            (Self::DeepFirst(k, of, member), _) => {
                let k = names.depth(k)?;
                Question::DeepFirst(k, names.string(of)?, names.start(member, k)?)
            }
            (Self::DeepFollow(k, of, member), _) => {
                let k = names.depth(k)?;
                Question::DeepFollow(k, names.head(of)?, names.lookahead(member, k)?)
            }
            (Self::Row(left, right), Some(Engine::Operators(_))) => {
                Question::Relation(names.terminal(left)?, names.terminal(right)?)
            }
            (Self::First(of, member), _) => match names.string(of)?[..] {
                [Symbol::Nonterminal(head)] => Question::First(head, names.terminal(member)?),
                ref symbols => Question::FirstOf(symbols.to_vec(), names.terminal(member)?),
            },
            (Self::FirstPlus(of, member), _) => Question::FirstPlus(names.rule(of)?, names.terminal(member)?),
            (Self::Follow(of, member), _) => Question::Follow(names.head(of)?, names.terminal(member)?),
            (Self::State(state, next), Some(Engine::Lr(table))) => {
                let state = names.state(state, table.states.len())?;
                match names.string(next)?[..] {
                    [Symbol::Nonterminal(head)] => Question::Goto(state, head),
                    _ => Question::LrCell(state, names.lookahead(next, table.k())?),
                }
            }
            (Self::Item { state, item, lookahead }, Some(Engine::Lr(table))) => {
                let (state, item) = (names.state(state, table.states.len())?, names.item(item)?);
                match lookahead {
                    Some(member) => Question::Lookahead(state, item, names.terminal(member)?),
                    None => Question::Item(state, item),
                }
            }
            (Self::Row(name, next), Some(Engine::Ll(table))) => {
                let numbered = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
                let (head, variant) = match numbered.filter(|_| grammar.symbol_named(name).is_none()) {
                    Some((head, number)) => (names.head(head)?, number.parse().ok()),
                    None => (names.head(name)?, None),
                };
                let row = table.rows.position(|row| row.head == head && row.variant == variant);
                let missing = || say!(grammar, "the table has no row {}; `parsewalk table` shows its rows", name);
                Question::LlCell(row.ok_or_else(missing)?, names.lookahead(next, table.k)?)
            }
            _ => return Err("that question needs an LL or LR table".into()),
        })
    }
}

struct Names<'a>(&'a Grammar);

impl Names<'_> {
    fn symbol(&self, name: &str) -> Result<Symbol, Line> {
        let grammar = self.0;
        let alike: Vec<Symbol> =
            grammar.symbols().filter(|&own| grammar.name(own).eq_ignore_ascii_case(name)).collect();
        let known = grammar.symbol_named(name).or((name == "$" || name == grammar.signs.end).then_some(END.into()));
        let unquoted = || grammar.symbol_named(name.trim_matches(['\'', '"'])).filter(|own| own.terminal().is_some());
        known.or_else(unquoted).or(alike.first().copied().filter(|_| alike.len() == 1)).ok_or_else(|| {
            let near = nearest(name, grammar.symbols().map(|own| grammar.name(own)));
            let hint = near.map(|near| format!("; did you mean {near}?")).unwrap_or_default();
            say!(grammar, "the grammar has no symbol `{}`{}", name, hint)
        })
    }

    fn is_epsilon(&self, text: &str) -> bool {
        (typed::is_epsilon(text) || text == self.0.signs.epsilon) && self.0.symbol_named(text).is_none()
    }

    fn string(&self, text: &str) -> Result<Vec<Symbol>, Line> {
        if self.is_epsilon(text) {
            return Ok(Vec::new());
        }
        self.symbol(text)
            .map(|symbol| vec![symbol])
            .or_else(|_| text.split(' ').map(|name| self.symbol(name)).collect())
    }

    fn head(&self, name: &str) -> Result<NonterminalId, Line> {
        self.symbol(name)?.nonterminal().ok_or_else(|| say!(self.0, "{} is a terminal; name a nonterminal there", name))
    }

    fn terminal(&self, name: &str) -> Result<TerminalId, Line> {
        self.symbol(name)?.terminal().ok_or_else(|| say!(self.0, "{} is a nonterminal; name a terminal there", name))
    }

    fn lookahead(&self, text: &str, k: usize) -> Result<Lookahead, Line> {
        let next: Option<Lookahead> = self.string(text)?.into_iter().map(Symbol::terminal).collect();
        next.filter(|next| next.len() == k || (next.len() < k && next.last() == Some(&END))).ok_or_else(|| match k {
            1 => say!(self.0, "`{}` is no column; name one terminal", text),
            _ => say!(self.0, "`{}` is no lookahead; name {} terminals, or fewer that end in {}", text, k, END),
        })
    }

    fn depth(&self, text: &str) -> Result<usize, Line> {
        let k = text.parse().ok().filter(|k| (1..=ParserKind::MOST_LOOKAHEAD).contains(k));
        k.ok_or_else(|| say!(self.0, "k goes from 1 to {}", ParserKind::MOST_LOOKAHEAD))
    }

    /// A candidate for FIRST_k.
    fn start(&self, text: &str, k: usize) -> Result<Lookahead, Line> {
        let next: Option<Lookahead> = self.string(text)?.into_iter().map(Symbol::terminal).collect();
        next.filter(|next| next.len() <= k)
            .ok_or_else(|| say!(self.0, "FIRST_{} holds strings of terminals, none longer than {}", k, k))
    }

    fn state(&self, text: &str, count: usize) -> Result<StateId, Line> {
        let number = text.parse().ok().filter(|&number| number < count);
        number
            .map(StateId::new)
            .ok_or_else(|| say!(self.0, "there is no state {}; they go from 0 to {}", text, count - 1))
    }

    /// The items of the head before the arrow that are spelt as the text after it, spaces and quotes aside.
    fn spelt(&self, text: &str, dots: &[&str]) -> Result<Option<ItemId>, Line> {
        let grammar = self.0;
        let around_own_arrow = || text.split_once(grammar.signs.arrow).or_else(|| text.split_once(':'));
        let Some((head, body)) = typed::around_arrow(text).or_else(around_own_arrow) else { return Ok(None) };
        let body = if self.is_epsilon(body.trim()) { "" } else { body };
        let squeezed = |text: &str| text.replace([' ', '\'', '"', 'ε'], "");
        let written = |symbols: &[Symbol]| grammar.show(crate::grammar::Spaced(symbols)).as_str().to_owned();
        let spell = |symbols: &[Symbol]| if symbols.is_empty() { String::new() } else { written(symbols) };
        let rules = grammar.rules_of(self.head(head.trim())?);
        let find = |plain: &dyn Fn(&str) -> String| {
            let wanted = plain(body);
            rules.iter().find_map(|&rule| {
                let own = grammar.body(rule);
                let fits = |&at: &usize| {
                    dots.iter().any(|dot| plain(&(spell(&own[..at]) + dot + &spell(&own[at..]))) == wanted)
                };
                (0..=own.len()).find(fits).map(|at| grammar.item(rule, at))
            })
        };
        Ok(find(&|text| text.replace(' ', "")).or_else(|| find(&squeezed)))
    }

    fn item(&self, text: &str) -> Result<ItemId, Line> {
        let missing = || say!(self.0, "`{}` is no item; write one of the grammar's rules with a dot in it", text);
        self.spelt(text, &typed::DOTS)?.ok_or_else(missing)
    }

    fn rule(&self, text: &str) -> Result<RuleId, Line> {
        let count = self.0.live_rules().count();
        let numbered = text.parse().ok().filter(|number| (1..count).contains(number)).map(RuleId::new);
        let found = numbered.or(self.spelt(text, &[""])?.map(|item| self.0.items[item].rule));
        found.ok_or_else(|| say!(self.0, "there is no rule {}; they go from 1 to {}", text, count - 1))
    }
}

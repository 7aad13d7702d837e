//! Predicting a step. An answer is a set, so a wrong one has a member too many or too few, and that member is
//! explained.

use super::sets::{predicting, starting};
use super::{BoardRow, Construction, Kind, Member};
use crate::base::text::Line;
use crate::grammar::typed::{DOTS, is_epsilon};
use crate::grammar::{END, Grammar, ItemId, NonterminalId, RuleId, Spaced, Symbol, say};
use crate::tables::lr::{LrAction, LrTable, StateId};

#[derive(Clone, Copy)]
pub(super) enum Task {
    Vanishes,
    /// The terminals that what stands after the dot gives.
    Starts(ItemId),
    Predicts(ItemId),
    Goto(StateId, Symbol),
    Merge,
    LlCell(NonterminalId, Symbol),
    LrCell(StateId, Symbol),
}

pub(crate) struct Quiz {
    pub(crate) ask: Line,
    pub(super) answer: Vec<Member>,
    pub(super) task: Task,
}

fn symbol(grammar: &Grammar, word: &str) -> Result<Symbol, Line> {
    let found = grammar.symbol_named(word).or((word == "$").then_some(END.into()));
    found.ok_or_else(|| say!(grammar, "The grammar has no symbol {}. Put spaces between symbols.", word))
}

pub(super) fn symbols(grammar: &Grammar, text: &str) -> Result<Vec<Symbol>, Line> {
    let words = text.split_whitespace().filter(|word| !is_epsilon(word) || grammar.symbol_named(word).is_some());
    words.map(|word| symbol(grammar, word)).collect()
}

/// Rules and items are compared without their spaces, and with one spelling of each sign.
fn squeezed(text: &str) -> String {
    let text: String = text.split_whitespace().filter(|word| !is_epsilon(word)).collect();
    DOTS.iter()
        .fold(text.replace("::=", "→").replace("-->", "→").replace("->", "→"), |text, dot| text.replace(dot, "."))
}

/// Takes the longest spelling that fits each time, so that a comma may be a symbol as well as a separator.
fn spelt(text: &str, spellings: &[(String, Member)], what: &str) -> Result<Vec<Member>, Line> {
    let (text, mut found) = (squeezed(text), Vec::new());
    let mut rest = text.as_str();
    loop {
        rest = rest.trim_start_matches([',', ';', '[', ']', '{', '}']);
        if rest.is_empty() {
            return Ok(found);
        }
        let fitting = spellings.iter().filter(|(spelling, _)| rest.starts_with(spelling));
        let longest = fitting.max_by_key(|(spelling, _)| spelling.len());
        let (spelling, member) = longest.ok_or_else(|| format!("{rest} is no {what} of this grammar."))?;
        found.push(*member);
        rest = &rest[spelling.len()..];
    }
}

impl Quiz {
    /// How an answer is written.
    pub(crate) fn how_to_answer(&self) -> &'static str {
        match self.task {
            Task::Vanishes => "Type yes or no.",
            Task::Starts(_) => "Type terminals in any order, eps for the empty string, or none.",
            Task::Predicts(_) | Task::Goto(..) => "Type items such as A -> x . y, with commas between them.",
            Task::Merge => "Type the number of a state, or none.",
            Task::LlCell(..) => "Type the rules, or their numbers.",
            Task::LrCell(..) => "Type actions such as s4, r2 or acc, or a goto as g3. s or g alone will do.",
        }
    }

    fn read(&self, work: &Construction, text: &str) -> Result<Vec<Member>, Line> {
        let (grammar, text) = (&work.analysis.grammar, text.trim());
        let lower = text.to_lowercase();
        let is_none = matches!(lower.as_str(), "" | "none" | "nothing" | "no" | "new" | "error" | "∅" | "{}" | "-");
        if is_none && grammar.symbol_named(text).is_none() {
            return Ok(Vec::new());
        }
        let unread = || Line::from(self.how_to_answer());
        match self.task {
            Task::Vanishes => match lower.as_str() {
                "y" | "yes" => Ok(vec![Member::Nullable]),
                "n" | "no" => Ok(Vec::new()),
                _ => Err(unread()),
            },
            Task::Starts(_) => {
                let words = text.split_whitespace().flat_map(|word| match grammar.symbol_named(word) {
                    Some(_) => vec![word],
                    None => word.split([',', '{', '}']).filter(|part| !part.is_empty()).collect(),
                });
                let member = |word| match symbol(grammar, word) {
                    Ok(Symbol::Terminal(terminal)) => Ok(Member::Terminal(terminal)),
                    Ok(inner) => Err(say!(grammar, "{} is a nonterminal, and these sets hold only terminals.", inner)),
                    Err(_) if is_epsilon(word) => Ok(Member::Epsilon),
                    Err(error) => Err(error),
                };
                words.map(member).collect()
            }
            Task::Predicts(_) | Task::Goto(..) => {
                let items =
                    grammar.items.keys().map(|item| (squeezed(grammar.show(item).as_str()), Member::Item(item)));
                spelt(text, &Vec::from_iter(items), "item (a rule with a dot in it)")
            }
            Task::LlCell(..) if text.contains(['>', '→', '=']) => {
                let rules =
                    grammar.rules.keys().map(|rule| (squeezed(grammar.show(rule).as_str()), Member::Rule(rule)));
                spelt(text, &Vec::from_iter(rules), "rule")
            }
            Task::Merge | Task::LlCell(..) | Task::LrCell(..) => {
                let text = lower.replace("shift", "s").replace("reduce", "r").replace("goto", "g").replace("r ", "r");
                let text = (0..10).fold(text, |text, digit| {
                    ['s', 'g']
                        .iter()
                        .fold(text, |text, verb| text.replace(&format!("{verb} {digit}"), &format!("{verb}{digit}")))
                });
                let words = text.split([' ', ',', '/']).filter(|word| !word.is_empty());
                words.map(|word| self.entry(work, word).ok_or_else(unread)).collect()
            }
        }
    }

    fn entry(&self, work: &Construction, word: &str) -> Option<Member> {
        let (letters, digits) = word.split_at(word.find(|c: char| c.is_ascii_digit()).unwrap_or(word.len()));
        let number = digits.parse::<usize>().ok();
        let rule = number.filter(|&rule| rule < work.analysis.grammar.rules.len()).map(RuleId::new);
        Some(match (self.task, letters) {
            (Task::LlCell(..), "" | "r") => Member::Rule(rule?),
            (Task::LrCell(state, on), "g") if digits.is_empty() => {
                Member::State(work.table()?.states[state].successor(on).unwrap_or(state))
            }
            (Task::Merge | Task::LrCell(..), "" | "g") => Member::State(number?.into()),
            (Task::LrCell(state, on), "s") => {
                let own = work.table()?.states[state].successor(on).unwrap_or(state);
                Member::Action(LrAction::Shift(number.map_or(own, StateId::new)))
            }
            (Task::LrCell(..), "r") => Member::Action(work.table()?.completion(rule?)),
            (Task::LrCell(..), "a" | "acc" | "accept") => {
                let right = self.answer.iter().find(|member| matches!(member, Member::Action(LrAction::Accept(_))));
                right.copied().unwrap_or(Member::Action(LrAction::Accept(crate::grammar::AUGMENTING_RULE)))
            }
            _ => return None,
        })
    }
}

impl Construction {
    pub(super) fn table(&self) -> Option<&LrTable> {
        self.engine.as_ref()?.lr_table().map(|table| &**table)
    }

    /// The middle row of the state that a question about a goto starts from.
    pub(crate) fn source_row(&self, quiz: &Quiz) -> Option<BoardRow> {
        let Task::Goto(source, _) = quiz.task else { return None };
        let rows = Vec::from_iter(
            self.rows
                .keys()
                .filter(|&row| matches!(self.rows[row].topic, super::board::Topic::Item(state, _) if state == source)),
        );
        rows.get(rows.len() / 2).copied()
    }

    /// From the method to the answer.
    pub(crate) fn hints(&self, step: usize) -> Vec<Line> {
        let (grammar, Some(quiz)) = (&self.analysis.grammar, &self.steps[step].quiz) else { return Vec::new() };
        let answer = match (quiz.task, &quiz.answer[..]) {
            (Task::Vanishes, answer) => if answer.is_empty() { "no" } else { "yes" }.into(),
            (_, []) => "none".into(),
            (_, answer) => Line::joined(answer.iter().map(|member| grammar.show(member)), " , "),
        };
        let size = (!matches!(quiz.task, Task::Vanishes | Task::Merge))
            .then(|| say!(grammar, "The answer has {}.", crate::base::words::counted(quiz.answer.len(), "part")));
        [self.method(quiz)].into_iter().chain(size).chain([say!(grammar, "The answer is: {}", answer)]).collect()
    }

    fn method(&self, quiz: &Quiz) -> Line {
        let (analysis, grammar) = (&self.analysis, &self.analysis.grammar);
        match quiz.task {
            Task::Vanishes => "Every symbol of the body has to be marked nullable on the board already.".into(),
            Task::Starts(item) => {
                let (rule, rest) = (grammar.items[item].rule, grammar.rest(item));
                let heir = match self.kind {
                    Kind::FirstPlus => return predicting(analysis, rule),
                    _ if !analysis.all_nullable(rest) => Line::default(),
                    Kind::First => " The whole body can vanish.".into(),
                    Kind::Follow => {
                        say!(grammar, " The rule can end there, so look at FOLLOW({}).", grammar.head(rule))
                    }
                    _ => " The rule can end there, so the item's own lookaheads pass on.".into(),
                };
                say!(grammar, "Look at {}. {}{}", Spaced(rest), starting(analysis, rest), heir)
            }
            Task::Predicts(item) => {
                let moving = if self.kind == Kind::ItemNfa { "One edge moves the dot. " } else { "" };
                say!(grammar, "{}If a nonterminal is after the dot in {}, each of its rules may begin.", moving, item)
            }
            Task::Goto(state, on) => {
                say!(grammar, "Take every item of state {} with the dot before {}, and move the dot.", state, on)
            }
            Task::Merge => "Look for a state with the same items, whatever its lookaheads.".into(),
            Task::LlCell(head, on) => {
                say!(grammar, "Try each rule of {}: can it start with {}, or vanish before it?", head, on)
            }
            Task::LrCell(_, on) => {
                say!(grammar, "Look in the closure for a dot before {}, and for complete items that allow {}.", on, on)
            }
        }
    }

    /// Says what is wrong with a prediction of the step.
    pub(crate) fn judge(&self, step: usize, text: &str) -> Result<(), Line> {
        let (grammar, now) = (&self.analysis.grammar, &self.steps[step]);
        let Some(quiz) = &now.quiz else { return Ok(()) };
        let given = quiz.read(self, text)?;
        // It is no mistake to name what the set has already.
        let is_growing = matches!(self.kind, Kind::First | Kind::Follow);
        let known = now.row.filter(|_| is_growing).map_or(&[][..], |row| self.rows[row].facts_at(step));
        // Two rules may read alike.
        let has = |set: &[Member], member: &Member| {
            set.iter().any(|other| {
                other == member || matches!(other, Member::Item(_)) && grammar.show(other) == grammar.show(member)
            })
        };
        let extra =
            given.iter().find(|&member| !has(&quiz.answer, member) && known.iter().all(|fact| fact.member != *member));
        let missing = quiz.answer.iter().filter(|member| !has(&given, member)).count();
        match (quiz.task, extra) {
            (_, None) if missing == 0 => Ok(()),
            (Task::Vanishes, _) => Err(now.text.clone()),
            (_, Some(&extra)) => Err(self.fault(quiz.task, extra).unwrap_or_else(|| self.method(quiz))),
            (_, None) if given.is_empty() => {
                Err(say!(grammar, "There is something to give here. {}", self.method(quiz)))
            }
            (_, None) => Err(say!(grammar, "Right so far, but it lacks {} more. {}", missing, self.method(quiz))),
        }
    }
}

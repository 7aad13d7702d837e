//! Small exercises from a seed. Chance seldom makes a grammar that is LR(1) but not LALR(1), so each grammar is a
//! template of its class, changed at random for as long as it stays in that class.

use std::sync::Arc;

use super::{Conventions, Marker, Question};
use crate::base::limits::Limits;
use crate::grammar::Signs;
use crate::notation::{ReadOptions, Source};
use crate::parsers::{ParserKind, Refusal, spell};
use crate::store::{Origin, Subject};
use crate::tables::classes::{Classes, Fit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Class {
    Ll1,
    NotLl1,
    Lr0,
    SlrNotLr0,
    LalrNotSlr,
    Lr1NotLalr,
    Ambiguous,
}

/// A head and a body, with a letter for each symbol.
type Rules = Vec<(char, Vec<char>)>;

const TERMINALS: [char; 6] = ['a', 'b', 'c', 'd', 'f', 'g'];
const CHANGES: usize = 4;
const MOST_DRAWS: usize = 60;
const MOST_TRIES: usize = 40;
const MOST_RULES: usize = 8;
const LONGEST_BODY: usize = 4;

/// FNV-1a and then SplitMix64, written out so that a seed means the same in every release.
struct Dice(u64);

impl Dice {
    fn new(seed: &str) -> Self {
        Self(
            seed.bytes()
                .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)),
        )
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound.max(1) as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

impl Class {
    fn templates(self) -> &'static [&'static str] {
        match self {
            Self::Ll1 => &["SABc AaA A BbB B", "SaAS Sb AcB A Bd", "SAB BaAB B AbSc Ad"],
            Self::NotLl1 => &["SSaA SA AbB Bc B", "SABa AaA A Bb B", "SaA SaB AbA Ac Bd"],
            Self::Lr0 => &["SAA AaA Ab", "SaAb Sc AS AAdS", "SaA SbB AcA Ad Bf"],
            Self::SlrNotLr0 => &["SAaS SA Ab", "SaAb AcA A", "SAB Aa AaA Bb"],
            Self::LalrNotSlr => &["SAaB SB AbB Ac BA", "SAa SbAc Sdc Sbda Ad", "SAaAb SBbBa A B"],
            Self::Lr1NotLalr => &["SaAd SbBd SaBf SbAf Ac Bc", "SAa SbAc SBc SbBa Ad Bd"],
            Self::Ambiguous => &["SSaS SA Ab", "SaS SaSbS SA Ac", "SAB AaA A BaB Bb"],
        }
    }

    fn holds(self, marker: &Marker) -> bool {
        let Classes { ll1, lr0, slr, lalr, lr1, .. } = Classes::new(marker.analysis(), &marker.limits);
        let [ll1, lr0, slr, lalr, lr1] = [ll1, lr0, slr, lalr, lr1].map(|fit| fit == Fit::Suits);
        match self {
            Self::Ll1 => ll1,
            Self::NotLl1 => !ll1,
            Self::Lr0 => lr0,
            Self::SlrNotLr0 => slr && !lr0,
            Self::LalrNotSlr => lalr && !slr,
            Self::Lr1NotLalr => lr1 && !lalr,
            Self::Ambiguous => !lr1 && marker.sentences().iter().any(|sentence| has_two_trees(marker, sentence)),
        }
    }

    /// Those in which the question has a plain answer.
    fn suiting(kind: &Question) -> &'static [Self] {
        use crate::tables::lr::LrKind::{Lalr, Lr0, Slr};
        let lr = |kind| match kind {
            Lr0 => &[Self::Lr0][..],
            Slr => &[Self::SlrNotLr0],
            Lalr => &[Self::LalrNotSlr],
            _ => &[Self::LalrNotSlr, Self::Lr1NotLalr],
        };
        match kind {
            Question::States(kind) | Question::Table(kind) | Question::Trace(ParserKind::Lr(kind), _) => lr(*kind),
            Question::Ambiguity => &[Self::Ambiguous],
            Question::Classes | Question::Conflicts(_) => clap::ValueEnum::value_variants(),
            Question::Grammar(_) => &[Self::NotLl1],
            _ => &[Self::Ll1],
        }
    }
}

fn has_two_trees(marker: &Marker, sentence: &[crate::grammar::TerminalId]) -> bool {
    use crate::parsers::{Input, Trace};
    let input = Arc::new(Input::scan(marker.grammar(), &spell(marker.grammar(), sentence)));
    let engine = marker.engine(ParserKind::Earley, marker.augment());
    engine.is_ok_and(|engine| {
        Trace::finished(engine, input, &marker.limits).tree_count().is_some_and(|count| count.has(1))
    })
}

fn text(rules: &Rules) -> String {
    let body = |rule: &(char, Vec<char>)| match rule.1.is_empty() {
        true => "ε".to_owned(),
        false => Vec::from_iter(rule.1.iter().map(char::to_string)).join(" "),
    };
    let line = |rules: &[(char, Vec<char>)]| {
        format!("{} -> {}\n", rules[0].0, Vec::from_iter(rules.iter().map(body)).join(" | "))
    };
    rules.chunk_by(|one, other| one.0 == other.0).map(line).collect()
}

/// For the grammar of an exercise.
pub(crate) fn marker(text: &str, signs: Signs) -> Option<Marker> {
    let source = Source { name: "exercise".to_owned(), text: text.to_owned() };
    let subject = Subject::read(Origin::Unsaved, source, &ReadOptions::default(), signs).ok()?;
    Some(Marker::new(&subject, Conventions::default(), &Limits { max_k: 1, ..Limits::default() }))
}

fn changed(rules: &Rules, dice: &mut Dice) -> Rules {
    let (mut rules, place) = (rules.clone(), dice.below(rules.len()));
    let symbol = if dice.below(3) == 0 { rules[dice.below(rules.len())].0 } else { dice.pick(&TERMINALS) };
    let (head, at) = (rules[place].0, dice.below(rules[place].1.len() + 1));
    match dice.below(4) {
        0 => rules.insert(place + 1, (head, vec![dice.pick(&TERMINALS), symbol])),
        1 if at < rules[place].1.len() => rules[place].1[at] = symbol,
        2 if at < rules[place].1.len() => _ = rules[place].1.remove(at),
        _ => rules[place].1.insert(at, symbol),
    }
    rules
}

fn is_fit(rules: &Rules, class: Class) -> bool {
    let is_tidy =
        |(place, rule): (usize, &(char, Vec<char>))| rule.1.len() <= LONGEST_BODY && !rules[..place].contains(rule);
    rules.len() <= MOST_RULES
        && rules.iter().enumerate().all(is_tidy)
        && marker(&text(rules), Signs::default()).is_some_and(|marker| {
            let (grammar, faults) = (marker.grammar(), marker.analysis().faults());
            grammar.written_nonterminals().all(|head| faults.useful.contains(head) && !faults.cyclic.contains(head))
                && class.holds(&marker)
        })
}

/// The question that a `--kind` names. A trace or a derivation needs no input: the exercise brings its own.
pub(crate) fn kind(heading: &str) -> Option<Question> {
    let heading = heading.replace(['-', '_'], " ");
    let heading = heading.replace("traces", "trace").replace("derivations", "derivation");
    Question::from_heading(&heading)
        .or_else(|| Question::from_heading(&format!("{heading}:")))
        .or_else(|| (heading.trim() == "trace").then(|| Question::Trace(ParserKind::default(), String::new())))
}

/// The text of a grammar, and what is asked about it.
pub(crate) fn exercise(kind: &Question, class: Option<Class>, seed: &str) -> Result<(String, Vec<Question>), Refusal> {
    let mut dice = Dice::new(seed);
    let mut outcome = draw(kind, class, &mut dice);
    // Not every grammar needs a rewriting, or has one.
    for _ in (1..MOST_DRAWS).filter(|_| matches!(kind, Question::Grammar(_))) {
        outcome = outcome.or_else(|_| draw(kind, class, &mut dice));
    }
    outcome
}

fn draw(kind: &Question, class: Option<Class>, dice: &mut Dice) -> Result<(String, Vec<Question>), Refusal> {
    let class = class.unwrap_or(dice.pick(Class::suiting(kind)));
    let mut letters = TERMINALS;
    (1..letters.len()).for_each(|place| letters.swap(place, dice.below(place + 1)));
    let renamed = |symbol| TERMINALS.iter().position(|&known| known == symbol).map_or(symbol, |place| letters[place]);
    let rule = |text: &str| Some((text.chars().next()?, text.chars().skip(1).map(renamed).collect()));
    let mut rules: Rules = dice.pick(class.templates()).split(' ').filter_map(rule).collect();
    let mut changes = 0;
    for _ in 0..MOST_TRIES {
        let next = changed(&rules, dice);
        if changes < CHANGES && is_fit(&next, class) {
            (rules, changes) = (next, changes + 1);
        }
    }
    let text = text(&rules);
    let marker = marker(&text, Signs::default()).ok_or_else(|| Refusal::Unfit("this seed gives no grammar".into()))?;
    let mut sentences: Vec<&[_]> = marker.sentences().iter().map(Vec::as_slice).collect();
    sentences.sort_by_key(|sentence| sentence.len().abs_diff(5));
    let input = spell(marker.grammar(), sentences.get(dice.below(sentences.len().min(4))).copied().unwrap_or_default());
    let question = match kind {
        Question::Trace(parser, _) => Question::Trace(*parser, input),
        Question::Derivation(order, _) => Question::Derivation(*order, input),
        other => other.clone(),
    };
    if super::questions::is_idle(&marker, &question) {
        return Err(Refusal::Unfit("no grammar of this class was found that needs the rewriting".into()));
    }
    marker.key(&question)?;
    // A table names states, so they are asked for first.
    let states = if let Question::Table(kind) = kind { Some(Question::States(*kind)) } else { None };
    Ok((text, states.into_iter().chain([question]).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_class_comes_for_every_seed() {
        for &class in <Class as clap::ValueEnum>::value_variants() {
            for seed in 0..12 {
                let (text, _) = exercise(&Question::Classes, Some(class), &seed.to_string()).unwrap();
                assert!(class.holds(&marker(&text, Signs::default()).unwrap()), "{class:?}: {text}");
            }
        }
    }
}

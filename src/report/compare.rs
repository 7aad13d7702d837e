//! A comparison of two grammars, in words and as JSON.

use serde_json::{Value, json};

use super::{Block, Document};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::compare::{Comparison, Proof, Verdict};
use crate::grammar::{Grammar, Spaced, say};

/// Its name in JSON, and its reason.
fn described(proof: Proof) -> (&'static str, &'static str) {
    match proof {
        Proof::Unfolding => ("unfolding", "each grammar derives the other's rules, once renamed and unfolded"),
        Proof::Normalising => {
            ("normalising", "after the same transformations of both, each derives the other's rules, once unfolded")
        }
        Proof::Automata => ("automata", "both languages are regular, and their finite automata accept the same"),
        Proof::Branching => {
            ("branching", "one token of lookahead parses both, and their stacks agree after any prefix")
        }
        Proof::Lemmas => {
            ("lemmas", "each has the other's sentences by induction on their length, with lemmas proved the same way")
        }
        Proof::Derivatives => {
            ("derivatives", "what is left of the two after any prefix splits into finitely many parts that agree")
        }
    }
}

/// How far the two are known to agree.
pub(crate) fn agreement(found: &Comparison) -> String {
    found.agree_up_to().map_or("No length was checked in full.".to_owned(), |length| {
        format!("The two agree on every sentence of up to {}.", counted(length, "token"))
    })
}

pub(crate) fn document(found: &Comparison, grammars: [&Grammar; 2], names: [&str; 2]) -> Document<'static> {
    let direction = |side: usize| {
        let (grammar, name, other) = (grammars[side], names[side], names[1 - side]);
        match &found.only_in[side] {
            Some(witness) => {
                let note = if witness.is_shortest { "a shortest one" } else { "there may be a shorter one" };
                say!(grammar, "Only in {} ({}): {}", name, note, Spaced(&witness.sentence))
            }
            None if found.is_within[side] => say!(grammar, "Every sentence of {} is in {}.", name, other),
            None => say!(grammar, "No sentence was found that only {} has.", name),
        }
    };
    let (heading, lines): (_, Vec<Line>) = match found.verdict() {
        Verdict::Equivalent(proof) => {
            let (name, reason) = described(proof);
            ("Equivalent", vec![say!(grammars[0], "Proved by {}: {}.", name, reason)])
        }
        Verdict::Different => ("Different", vec![direction(0), direction(1)]),
        Verdict::Undecided => {
            let advice = say!(
                grammars[0],
                "{} No proof was found for the rest. Raise the limit with --max-steps.",
                agreement(found)
            );
            ("Undecided", vec![direction(0), direction(1), advice])
        }
    };
    let has_precedence = grammars.iter().any(|grammar| !grammar.precedence_levels().is_empty());
    let note =
        "Only the rules are compared. Precedence declarations may make a parser turn some of their sentences away.";
    let lines = lines.into_iter().chain(has_precedence.then(|| Line::styled(note, Role::Faint)));
    std::iter::once(Block::heading(heading)).chain(lines.map(Block::Paragraph)).collect()
}

pub(crate) fn json(found: &Comparison, grammars: [&Grammar; 2]) -> Value {
    let [first, second] = [0, 1].map(|side| {
        let witness = found.only_in[side].as_ref();
        witness.map(|witness| Vec::from_iter(witness.sentence.iter().map(|&terminal| grammars[side].name(terminal))))
    });
    let (verdict, proof) = match found.verdict() {
        Verdict::Equivalent(proof) => ("equivalent", Some(described(proof).0)),
        Verdict::Different => ("different", None),
        Verdict::Undecided => ("undecided", None),
    };
    json!({
        "verdict": verdict,
        "only_in_first": first,
        "only_in_second": second,
        "shortest": found.only_in.iter().flatten().all(|witness| witness.is_shortest),
        "proof": proof,
        "agree_up_to": found.agree_up_to(),
    })
}

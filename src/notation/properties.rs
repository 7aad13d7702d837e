//! What holds of every text that is read and every grammar that is written.

use proptest::prelude::*;
use proptest::sample::select;

use super::{ReadOptions, Reading, Source, read, write};
use crate::grammar::{Grammar, GrammarBuilder, Rule, Symbol};
use crate::testing::cases;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "S", "A", "E'", "a", "e", "id", "é", "ε", "λ", " ", " ", " ", "\n", "\nS -> ", "\nA = ", "\n<a b> ::= ", "<a b>",
    "→", "->", "|", "'", "\"", "'x'", "\"+\"", "(", ")", "[", "]", "{", "}", "*", "+", "?", ";", ".", ",", "#", "//",
    "/*", "*/", "\\", "\\to", "$", "`", "**", "％", "’", "\u{a0}", "\n%left ", "%prec ", "\n%token ", "/", "1)", "-",
    ":", "[a-z]", "%", "\\L", "eps", "$@1", "P = {", " | ... | ", "'0'", "'9'", "..", "0", "9", "  (1)", "\n|---|\n",
    "\n| ", "\\tag{", "\\langle ", "&&", "% ", "-- ", "′", "à", "\t", "[ WFC: ", "\nab cd = ", "3 * ", "}-", "<id>",
    "}, S)", "\nG1:\n", "<sub>", "[0-9]+", "(empty)",
];

fn reading(text: &str) -> Result<Reading, Vec<super::Diagnostic>> {
    read(&Source { name: "test".to_owned(), text: text.to_owned() }, &ReadOptions::default())
}

fn named_rules(grammar: &Grammar) -> Vec<(&str, Vec<(&str, bool)>)> {
    let named = |&symbol: &Symbol| (grammar.name(symbol), symbol.terminal().is_some());
    grammar.written_rules().map(|(_, rule)| (grammar.name(rule.head), rule.body.iter().map(named).collect())).collect()
}

fn text(most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(PIECES), 1..=most).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn every_span_lies_on_characters(start in select(&["", "S -> ", "S = 'a' "][..]), rest in text(16)) {
        let text = format!("{start}{rest}");
        let (found, places) = match reading(&text) {
            Ok(reading) => {
                (reading.warnings, reading.grammar.rules.into_iter().filter_map(|rule| rule.place).collect())
            }
            Err(errors) => (errors, Vec::new()),
        };
        for span in found.into_iter().filter_map(|found| found.span).chain(places.into_iter().map(|place| place.body)) {
            prop_assert!(text.get(span).is_some());
        }
    }

    #[test]
    fn what_is_written_reads_back(
        names in prop::collection::btree_set(text(2), 5),
        bodies in prop::collection::btree_set(prop::collection::vec(0..5usize, 0..4), 2..5),
    ) {
        let names: Vec<_> = names
            .iter()
            .map(|name| if matches!(name.as_str(), "$" | "ε") { format!("'{name}'") } else { name.clone() })
            .collect();
        let mut builder = GrammarBuilder::new();
        let heads = [builder.nonterminal(&names[4]), builder.nonterminal(&names[1])];
        for (at, body) in bodies.iter().enumerate() {
            let symbol = |&index: &usize| {
                builder
                    .find_nonterminal(&names[index])
                    .map_or_else(|| builder.terminal(&names[index]).into(), Symbol::from)
            };
            let body = body.iter().map(symbol).collect();
            builder.rule(Rule { head: heads[at % 2], body, prec: None, place: None });
        }
        let grammar = builder.finish(heads[1]);
        let text = write(&grammar);
        let again = reading(&text).map_err(|errors| TestCaseError::fail(format!("{text}{errors:?}")))?;
        prop_assert_eq!(named_rules(&again.grammar), named_rules(&grammar), "{}", text);
        prop_assert_eq!(again.grammar.name(again.grammar.start), &names[1]);
        prop_assert_eq!(again.warnings, []);
    }
}

#[test]
fn a_tidy_file_is_written_as_it_stands() {
    let text = "%token n /[0-9]+/\n%skip /#.*/\n%left + -\n%right NEG\n\nE  -> E + E | - E %prec NEG | n E'\nE' -> ε\n";
    assert_eq!(write(&reading(text).unwrap().grammar), text);
}

#[test]
fn places_are_those_of_the_source() {
    let text = "Title\n1) Ｓ ⟶ **a**Ｓb\n   ∣ ab // two letters\n";
    let places = reading(text).unwrap().grammar.rules.into_iter().filter_map(|rule| rule.place);
    assert_eq!(Vec::from_iter(places.map(|place| (place.line, &text[place.body]))), [(2, "a**Ｓb"), (3, "ab")]);
}

//! Damaged files are read or refused, with every place inside the text.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::testing::cases;

const FILES: [(Notation, &str); 3] = [
    (Notation::Yacc, include_str!("../../../grammars/examples/calculator.y")),
    (Notation::Jflap, include_str!("../../../tests/formats/anbn.jff")),
    (Notation::Ron, include_str!("../../../tests/formats/grammar-1.ron")),
];
const SCRAPS: &str = r#"%% %{ %} { } {$<é} {$[ ' " \ '\ "\é" é < > <% %> /* // R"é( [ ]
: | ; %prec %token %left %?{ 0 _(" ( ) $ %start"#;

fn scraps() -> Vec<&'static str> {
    SCRAPS.split_whitespace().collect()
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn no_damage_makes_a_reader_panic(
        (notation, file) in select(&FILES[..]),
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, select(scraps())), 1..5),
    ) {
        let mut text = file.to_owned();
        for (place, length, scrap) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), scrap);
        }
        let source = Source { name: String::new(), text };
        recognize(&source);
        let reading = read(&source, &ReadOptions { notation: Some(notation), ..ReadOptions::default() }).unwrap();
        prop_assert!(reading.as_ref().err().is_none_or(|errors| has_errors(errors)));
        for span in
            reading.map_or_else(|errors| errors, |reading| reading.warnings).into_iter().filter_map(|found| found.span)
        {
            prop_assert!(source.text.get(span).is_some());
        }
    }
}

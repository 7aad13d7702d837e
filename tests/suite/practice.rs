//! Practice exercises, from the sheet to its marking.

use crate::support::{golden, piped, run};

#[test]
fn the_key_of_an_exercise_passes_and_its_blank_sheet_fails() {
    for kind in
        ["first", "ll1 table", "ll1 trace", "traces", "rightmost derivation", "classes", "slr conflicts", "ambiguity"]
    {
        let call = ["practice", "--kind", kind, "--seed", "week 3"];
        let check = |sheet: String| piped(sheet, &[&call[..], &["--answer", "-"]].concat());
        let marked = check(run(&[&call[..], &["--key"]].concat()).out);
        assert_eq!(marked.status, 0, "{kind}: {}{}", marked.out, marked.err);
        assert_eq!(check(run(&call).out).status, 1, "{kind}");
    }
}

#[test]
fn an_unknown_kind_and_an_answer_without_a_seed_are_wrong_calls() {
    assert_eq!(run(&["practice", "--kind", "juggling"]).status, 2);
    assert_eq!(run(&["practice", "--answer", "-"]).status, 2);
}

/// A teacher who hands out seeds marks them later, perhaps with a newer program.
#[test]
fn a_seed_keeps_its_exercise() {
    let sheets =
        [("first", "ll1"), ("slr trace", "slr-not-lr0"), ("lalr table", "lalr-not-slr"), ("classes", "ambiguous")]
            .map(|(kind, class)| run(&["practice", "--kind", kind, "--class", class, "--seed", "7"]).out);
    golden("practice-seeds", &sheets.join("\n"));
}

#[test]
fn a_rewriting_is_needed_and_possible_for_every_seed() {
    for seed in ["1", "2", "3", "4"] {
        for (kind, class) in [("equivalent grammar, ll1", "ll1"), ("equivalent grammar, no left recursion", "")] {
            let sheet = run(&["practice", "--kind", kind, "--seed", seed]).out;
            let rules = sheet.lines().filter_map(|line| line.strip_prefix("> ")).filter(|line| line.contains("->"));
            let report = piped(Vec::from_iter(rules).join("\n"), &["analyze", "-", "-f", "json"]).json();
            assert!(report["classes"][class] == false || report["left_recursive"][0].is_string(), "{sheet}");
        }
    }
}

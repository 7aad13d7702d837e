//! Practice exercises, from the sheet to its marking.

use crate::support::{piped, run};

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

mod habits;

use proptest::prelude::*;

use super::*;
use crate::base::limits::Limits;
use crate::homework::{Conventions, Misconception, sheet};
use crate::parsers::{Input, MAIN_BRANCH, Trace};
use crate::testing::{cases, subject, useful_grammar};

const PAIRS: &str = "S -> C C\nC -> c C | d\n";
const ASSIGN: &str = "S -> L = R | R\nL -> * R | id\nR -> L\n";

fn marker(grammar: &str, augment: Option<Augment>) -> Marker {
    Marker::new(
        &subject(grammar, &Default::default()),
        Conventions { augment, ..Conventions::default() },
        &Limits::default(),
    )
}

fn key_of(marker: &Marker, heading: &str) -> String {
    marker.key(&Question::from_heading(heading).unwrap()).unwrap().join("\n")
}

fn marked(marker: &Marker, heading: &str, answer: &str) -> Vec<Marking> {
    let sections = sheet::sections(&format!("## {heading}\n{answer}"));
    let questions =
        Vec::from_iter(sections[1..].iter().map(|section| Question::from_heading(&section.heading).unwrap()));
    marker.mark(&Vec::from_iter(questions.iter().zip(&sections[1..])))
}

fn charged(marking: &Marking) -> Vec<(&str, Option<Misconception>)> {
    marking
        .mistakes
        .iter()
        .filter(|mistake| !mistake.follows_through)
        .map(|mistake| (&mistake.at[..], mistake.misconception))
        .collect()
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn keys_earn_everything_and_blanks_nothing(grammar in useful_grammar()) {
        let plain = marker(&grammar, None);
        let augments = [Augment::Dragon, Augment::Appel, Augment::Yacc, Augment::None];
        for augment in augments.into_iter().filter(|&augment| augment != Augment::None || may_go_unaugmented(&plain)) {
            for heading in ["lr0", "slr", "lalr", "lr1"]
                .iter()
                .flat_map(|kind| [format!("{kind} states"), format!("{kind} table")])
            {
                let key = key_of(&marker(&grammar, Some(augment)), &heading);
                let marking = &marked(&plain, &heading, &key)[0];
                prop_assert!(
                    marking.credit == 1.0 && marking.mistakes.is_empty(),
                    "{heading}\n{key}\n{:?}",
                    (charged(marking), &marking.unreadable)
                );
                let blank = plain.blank(&Question::from_heading(&heading).unwrap()).join("\n");
                prop_assert_eq!(marked(&plain, &heading, &blank)[0].credit, 0.0);
            }
        }
    }

    #[test]
    fn one_slip_is_one_mistake(grammar in useful_grammar(), seed in 0..10_000_usize) {
        let marker = marker(&grammar, None);
        for (kind, name) in [(LrKind::Slr, "slr"), (LrKind::Lalr, "lalr"), (LrKind::Canonical(1), "lr1")] {
            let (table, heading) = (true_table(&marker, kind, Augment::Dragon).unwrap(), format!("{name} table"));
            let shifts = table
                .states
                .iter_enumerated()
                .flat_map(|(id, state)| state.shifts.iter().map(move |shift| (id, shift.1)));
            for (id, target) in shifts.skip(seed % 3).step_by(3) {
                let stray = 1 + (target.index() + seed % (table.states.len() - 2)) % (table.states.len() - 1);
                let mut lines = Vec::from_iter(key_of(&marker, &heading).lines().map(|line| line.replace('/', " / ")));
                lines[id.index() + 2] =
                    lines[id.index() + 2].replace('|', " | ").replace(&format!("s{target} "), &format!("s{stray} "));
                let marking = &marked(&marker, &heading, &lines.join("\n"))[0];
                let found = charged(marking);
                prop_assert!(
                    found.len() == 1 && found[0].0.starts_with(&format!("state {id} on")),
                    "{found:?}\n{}",
                    lines.join("\n")
                );
            }
            let heading = format!("{name} states");
            let mut lines = Vec::from_iter(key_of(&marker, &heading).lines().map(str::to_owned));
            let predicted = Vec::from_iter((3..lines.len()).filter(|&at| lines[at].contains("-> •")));
            lines.remove(predicted[seed % predicted.len()]);
            let marking = &marked(&marker, &heading, &lines.join("\n"))[0];
            prop_assert!(
                charged(marking).len() == 1 && marking.credit > 0.0,
                "{:?}\n{}",
                charged(marking),
                lines.join("\n")
            );
        }
    }

    #[test]
    fn a_table_of_nonsense_runs_and_earns_little(cells in prop::collection::vec(0..12_usize, 35)) {
        let words = ["", "", "s0", "s1", "s2", "s9", "r1", "r2", "r3", "r77", "acc", "s3/r2"];
        let rows = cells.chunks(5).enumerate().map(|(id, row)| {
            format!("{id}\t{}\t{}\t{}\t{}\t{}\n", words[row[0]], words[row[1]], words[row[2]], row[3], row[4])
        });
        let answer = format!("state\tc\td\t$\tS\tC\n{}", String::from_iter(rows));
        let marking = &marked(&marker(PAIRS, None), "lr1 table", &answer)[0];
        prop_assert!(marking.credit < 0.5);
        if let Some(witness) = &marking.mistakes[0].witness {
            let input = Arc::new(Input::scan(marker(PAIRS, None).grammar(), &witness.input));
            let trace = Trace::finished(witness.engine.clone(), input, &Limits::default());
            prop_assert!(!crate::report::parse::verdict(&trace, MAIN_BRANCH).is_empty());
            let Engine::Lr(table) = &witness.engine else { unreachable!() };
            table.states.keys().for_each(|id| _ = (table.items(id), table.row(id), table.entry_symbol(id)));
        }
    }
}

#[test]
fn states_are_read_in_many_hands() {
    let answer = "I0 = { [S'→·S, $], [S→·CC, $], [C→·cC, c/d], [C→·d, c], [C→·d, d] }\ngoto(I0, S) = I1\nState 1\n\
         S' -> S ., #\n\
        I2 = goto(I0, C): S -> C.C, $; C -> .cC, $; C -> .d, $\non d go to I47\n\
        I3,6: C -> c.C, {c, d, $}\nC -> .cC, c/d/$\nC -> .d, c d $\n\
        I47: C -> d., c/d/$\nS5: S -> CC., $\n89. C -> cC., c/d/$";
    let marking = &marked(&marker(PAIRS, None), "lalr states", answer)[0];
    assert_eq!((charged(marking), &marking.unreadable, marking.credit), (vec![], &vec![], 1.0));
}

#[test]
fn a_weaker_method_is_one_mistake() {
    for (grammar, given, asked, misconception) in [
        (ASSIGN, "lr0 table", "slr table", Misconception::Lr0ForSlr),
        (ASSIGN, "slr table", "lalr table", Misconception::SlrForLalr),
        (PAIRS, "lalr table", "lr1 table", Misconception::StatesMerged),
    ] {
        let marker = marker(grammar, None);
        let marking = &marked(&marker, asked, &key_of(&marker, given))[0];
        assert_eq!(Vec::from_iter(charged(marking).iter().map(|found| found.1)), [Some(misconception)]);
    }
}

#[test]
fn a_lost_item_is_paid_for_once() {
    let answer = "I0: S' -> .S; S -> .a\nI1: S' -> S.\nI2: S -> a.\n## slr table\nstate,a,b,$,S\n0,shift to \
         S2,-,err,g1\n1,,,a,\n2,,,reduce S → a,";
    let markings = marked(&marker("S -> a | b\n", None), "lr0 states", answer);
    assert_eq!(charged(&markings[0]), [("state 0", Some(Misconception::ClosureStoppedEarly))]);
    assert_eq!((charged(&markings[1]), markings[1].credit), (vec![], 1.0));
    assert_eq!(markings[1].mistakes[0].witness.as_ref().unwrap().input, "b");
}

#[test]
fn slips_in_lookaheads_are_named_once() {
    let marker = marker(PAIRS, None);
    let misconceptions = |heading, answer: &str| {
        Vec::from_iter(charged(&marked(&marker, heading, answer)[0]).iter().map(|found| found.1))
    };
    let copied = "I0: S'->.S,$; S->.CC,$; C->.cC,$; C->.d,$\nI1: S'->S.,$\nI2: S->C.C,$; C->.cC,$; C->.d,$\n\
        I3: C->c.C,$; C->.cC,$; C->.d,$\nI4: C->d.,$\nI5: S->CC.,$\nI6: C->cC.,$";
    assert_eq!(misconceptions("lr1 states", copied), [Some(Misconception::LookaheadsCopied)]);
    assert_eq!(misconceptions("lalr states", copied), [Some(Misconception::LookaheadsCopied)]);
    assert_eq!(misconceptions("lr1 states", &key_of(&marker, "lalr states")), [Some(Misconception::StatesMerged)]);
    assert_eq!(misconceptions("lalr states", &key_of(&marker, "lr1 states")), [Some(Misconception::StateDoubled); 3]);
}

#[test]
fn a_table_follows_from_the_students_own_follow() {
    let answer = "FOLLOW(S) = {$}\nFOLLOW(A) = {a}\n## slr table\nstate,a,b,c,$,S,A\n0,,,s3,,1,2\n1,,,,acc\n\
         2,s4,s5\n3,r2\n4,,,,r0\n5,,,,r1";
    let table = &marked(&marker("S -> A a | A b\nA -> c\n", None), "follow", answer)[1];
    assert_eq!((table.credit, table.mistakes.len(), charged(table)), (1.0, 1, vec![]));
    assert_eq!(table.remarks[0].as_str(), "The grammar's first rule is taken to be number 0.");
}

#[test]
fn ten_thousand_states_earn_nothing() {
    let marker = marker(PAIRS, None);
    let rows = String::from_iter((0..10_000).map(|id| format!("{id}\ts{}\tr3\t\t\t{}\n", id + 1, id / 2)));
    let states = String::from_iter((0..10_000).map(|id| format!("I{id}: C -> d ., c\n")));
    assert_eq!(marked(&marker, "lr1 table", &format!("state\tc\td\t$\tS\tC\n{rows}"))[0].credit, 0.0);
    assert_eq!(marked(&marker, "lr1 states", &states)[0].credit, 0.0);
}

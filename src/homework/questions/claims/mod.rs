//! Claims about a grammar: its classes, its conflicts, and a sentence that shows it ambiguous.

mod ambiguity;
mod classes;
mod conflicts;

pub(super) use self::conflicts::names_a_cell;
use super::Work;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Question};
use crate::parsers::Refusal;

pub(super) fn mark(marker: &Marker, question: &Question, section: &Section, work: &Work) -> Result<Marking, Refusal> {
    match question {
        Question::Classes => classes::mark(marker, section, work),
        Question::Conflicts(parser) => conflicts::mark(marker, *parser, section, work),
        _ => ambiguity::mark(marker, section),
    }
}

pub(super) fn key(marker: &Marker, question: &Question) -> Result<Vec<String>, Refusal> {
    match question {
        Question::Classes => classes::key(marker),
        Question::Conflicts(parser) => conflicts::key(marker, *parser),
        _ => ambiguity::key(marker),
    }
}

pub(super) fn blank(_: &Marker, question: &Question) -> Vec<String> {
    if *question == Question::Classes { classes::blank() } else { Vec::new() }
}

#[cfg(test)]
mod tests {
    use crate::homework::Misconception;
    use crate::homework::questions::steps::tests::{SUM, is_right, marked};

    #[test]
    fn classes_are_read_from_lines_tables_and_sentences() {
        is_right("S -> a S | a", "classes", "It is SLR and LALR but not LR(0) or LL(1).");
        is_right(SUM, "classes", "| LL(1) | LR(0) | SLR | LALR | LR(1) |\n| no | no | yes | yes | yes |");
        is_right(SUM, "classes", "LL(1)?\nno\nLR(0): no, SLR: yes");
        assert_eq!(marked(SUM, "classes", "LL(1), LR(0), SLR, LALR and LR(1)").credit, 0.0);
    }

    #[test]
    fn a_conflict_is_named_by_its_state_items_or_prefix() {
        for answer in ["state 4 on +", "after E + E on +", "E -> E + E . on +"] {
            is_right("E -> E + E | a", "slr conflicts", answer);
        }
        is_right(SUM, "ll1 conflicts", "M[E, id]");
        is_right(SUM, "slr conflicts", "none");
        assert_eq!(marked(SUM, "ll1 conflicts", "none").credit, 0.0);
    }

    #[test]
    fn a_conflict_is_no_proof_of_ambiguity() {
        let grammar = "S -> A a a | B a b | S S\nA -> c\nB -> c";
        is_right(grammar, "ambiguous sentence", "caa caa cab");
        let marking = marked(grammar, "ambiguous sentence", "c a b");
        assert_eq!(marking.mistakes[0].misconception, Some(Misconception::ConflictTakenForAmbiguity));
    }
}

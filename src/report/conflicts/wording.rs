//! Patterns and verdicts in words.

use super::Findings;
use crate::analysis::Recursion;
use crate::base::text::{Line, Role};
use crate::base::words::{counted, grouped};
use crate::conflicts::{CauseId, ConflictId, Explanation, Obstacle, Pattern, Reach, Verdict};
use crate::grammar::{AUGMENTING_RULE, ItemId, Listed, Spaced, say};
use crate::parsers::{Action, ParserKind};
use crate::report::{aligned, analysis, narration};
use crate::tables::lr::{LrKind, START_STATE};

const MOST_ITEMS: usize = 4;

pub(crate) fn name(pattern: Pattern) -> &'static str {
    match pattern {
        Pattern::Precedence => "Operator precedence",
        Pattern::Associativity => "Associativity",
        Pattern::DanglingElse => "Dangling else",
        Pattern::UnseparatedList(_) => "A list with no separator",
        Pattern::TwoEmpties => "Two ways to derive the empty string",
        Pattern::MidRuleAction => "A mid-rule action",
        Pattern::Cycle => "A cycle",
        Pattern::LeftRecursion => "Left recursion",
        Pattern::FirstFirst => "FIRST/FIRST",
        Pattern::FirstFollow => "FIRST/FOLLOW",
        Pattern::ShiftReduce => "Shift or reduce",
        Pattern::ReduceReduce => "Which rule to reduce",
    }
}

/// What the pattern means here.
pub(crate) fn remark(findings: &Findings, cause: CauseId) -> Option<Line> {
    let (grammar, analysis) = (findings.grammar(), findings.engine.method().analysis());
    let conflict = &findings.conflicts[findings.lead(cause)];
    if findings.explanations[findings.lead(cause)].as_ref().is_some_and(|found| found.verdict.is_useless()) {
        return None;
    }
    let (next, rule) = (conflict.lookahead[0], conflict.rules().next()?);
    let chain = |kind| {
        conflict
            .rules()
            .find_map(|rule| analysis.recursion(kind, grammar.head(rule)))
            .map(|items| analysis::chain(grammar, &items))
    };
    Some(match findings.pattern(cause) {
        Pattern::Precedence => {
            "Nothing says which of two operators binds tighter, or which way a repeated one groups.".into()
        }
        Pattern::Associativity => {
            say!(grammar, "Nothing says whether a row of {} groups to the left or to the right.", next)
        }
        Pattern::DanglingElse => {
            // Top-down, the choice may come up as early as the keyword that both rules begin with.
            let mut bodies = Vec::from_iter(conflict.rules().map(|rule| grammar.body(rule)));
            bodies.sort_by_key(|body| body.len());
            let next = bodies.get(1).and_then(|longer| longer.get(bodies[0].len())).copied().unwrap_or(next.into());
            say!(grammar, "When these nest, {} can belong to the inner one or to the outer one.", next)
        }
        Pattern::UnseparatedList(list) => say!(
            grammar,
            "{} puts one member right after another, so {} may go on with one or begin the next.",
            list,
            next
        ),
        Pattern::TwoEmpties => say!(grammar, "The same place can be left empty in more than one way."),
        Pattern::MidRuleAction => say!(
            grammar,
            "An action inside a rule is an empty rule, and must run before the parser knows which rule it is in."
        ),
        Pattern::Cycle => say!(grammar, "A nonterminal derives itself: {}.", chain(Recursion::Cycle)?),
        Pattern::LeftRecursion => {
            say!(grammar, "No amount of lookahead gets past left recursion: {}.", chain(Recursion::Left)?)
        }
        Pattern::FirstFirst => say!(grammar, "More than one rule of {} can start with {}.", grammar.head(rule), next),
        Pattern::FirstFollow => say!(
            grammar,
            "{} can start with {}, and it can also vanish with {} after it.",
            grammar.head(rule),
            next,
            next
        ),
        Pattern::ShiftReduce if !conflict.shifting.is_empty() => {
            say!(
                grammar,
                "{} may go on with a rule that is begun, or come after a finished {}.",
                next,
                grammar.head(rule)
            )
        }
        Pattern::ShiftReduce | Pattern::ReduceReduce => return None,
    })
}

/// What to do by hand, where no fix that was tried works.
pub(crate) fn advice(findings: &Findings, cause: CauseId) -> &'static str {
    let verdict = findings.explanations[findings.lead(cause)].as_ref().map(|found| found.verdict);
    match findings.pattern(cause) {
        _ if verdict.is_some_and(Verdict::is_useless) => {
            "Give that nonterminal a rule that ends the recursion, or remove the rules that use it."
        }
        Pattern::DanglingElse if findings.engine.lr_table().is_none() => {
            "A dangling else has no LL grammar. Left-factor the rules, and put the empty one last: at the conflict \
             that is left, the parser takes the earlier rule, which binds to the nearest opening."
        }
        Pattern::TwoEmpties => "Let only one of the two vanish: remove an empty rule, or make one list non-empty.",
        Pattern::Cycle => "Remove a rule of the cycle, or merge its nonterminals: going round it adds no sentence.",
        Pattern::UnseparatedList(_) => "Put a separator between the members, or end each with a token of its own.",
        Pattern::MidRuleAction => "Move the action after the token that tells the rules apart, or to the rule's end.",
        _ if verdict == Some(Verdict::Ambiguous) => {
            "Choose the tree that you mean, and rewrite the rules so that the other cannot be derived."
        }
        _ => "Merge the rules up to the place where they differ, so that the choice can wait until then.",
    }
}

/// `state 7 on +`
pub(crate) fn cell(findings: &Findings, id: ConflictId) -> Line {
    let conflict = &findings.conflicts[id];
    say!(findings.grammar(), "{} on {}", findings.site(conflict.site), conflict.lookahead)
}

/// The items behind each action, with their lines in the file.
pub(crate) fn items(findings: &Findings, id: ConflictId) -> Vec<Line> {
    let (grammar, conflict) = (findings.grammar(), &findings.conflicts[id]);
    let row = |action: Action, item: ItemId| {
        let rule = grammar.items[item].rule;
        let place = grammar.rules[rule]
            .place
            .as_ref()
            .map(|place| format!("  rule {rule}, line {}", place.line))
            .unwrap_or_default();
        let text = if matches!(action, Action::Expand(_)) { grammar.show(rule) } else { grammar.show(item) };
        (Line::styled(action.name(), narration::role(action)), text.then(Line::styled(place, Role::Faint)))
    };
    let complete = |rule| grammar.item(rule, grammar.body(rule).len());
    aligned(conflict.actions.iter().flat_map(|&action| match action {
        Action::Reduce(rule) | Action::Expand(rule) | Action::Accept(Some(rule)) => vec![row(action, complete(rule))],
        Action::Accept(None) => vec![row(action, grammar.item(AUGMENTING_RULE, 1))],
        _ => {
            let more = conflict.shifting.len().saturating_sub(MOST_ITEMS);
            let rest = (more > 0)
                .then(|| (Line::from(" "), Line::styled(format!("and {}", counted(more, "more item")), Role::Faint)));
            conflict.shifting.iter().take(MOST_ITEMS).map(|&item| row(action, item)).chain(rest).collect()
        }
    }))
}

/// The states on a shortest way to the conflict, with the symbols between them.
pub(crate) fn path(findings: &Findings, id: ConflictId) -> Option<Line> {
    const LONGEST: usize = 40;
    let (table, prefix) = (findings.engine.lr_table()?, &findings.explanations[id].as_ref()?.prefix);
    let mut state = START_STATE;
    let mut line = Line::styled(if prefix.len() > LONGEST { "path    …" } else { "path    0" }, Role::Faint);
    for (place, &symbol) in prefix.iter().enumerate() {
        state = table.states[state].successor(symbol)?;
        if place + LONGEST >= prefix.len() {
            line.append(&say!(table.grammar(), " {} {}", symbol, state).tinted(Role::Faint));
        }
    }
    Some(line)
}

/// Under LL, LALR(1) is only the proof. A rewriting or a weaker bottom-up parser may well serve.
fn needs_bottom_up(explanation: &Explanation) -> bool {
    matches!(explanation.verdict, Verdict::Stronger(ParserKind::Lr(_)))
        && explanation.examples.iter().any(|example| matches!(example.action, Action::Expand(_)))
}

pub(crate) fn verdict_word(explanation: Option<&Explanation>) -> Line {
    match explanation.map(|found| found.verdict) {
        None => Line::styled("unexamined", Role::Faint),
        Some(Verdict::Ambiguous) => Line::styled("ambiguous", Role::Conflict),
        Some(Verdict::Stronger(_)) if explanation.is_some_and(needs_bottom_up) => {
            Line::styled("not ambiguous", Role::Shift)
        }
        Some(Verdict::Stronger(parser)) => Line::styled(format!("needs {parser}"), Role::Shift),
        Some(Verdict::Blocked(Obstacle::Unproductive(_))) => Line::styled("useless", Role::Error),
        Some(Verdict::Undecided { .. } | Verdict::Blocked(_)) => Line::styled("undecided", Role::Focus),
    }
}

/// Why the parser in use is too weak.
fn weakness(findings: &Findings, id: ConflictId, explanation: &Explanation, stronger: ParserKind) -> Line {
    let (grammar, conflict) = (findings.grammar(), &findings.conflicts[id]);
    let is_wrong = |action: &&Action| explanation.examples.iter().all(|example| example.action != **action);
    let wrong =
        conflict.actions.iter().filter(is_wrong).find_map(|action| action.rule()).map(|rule| grammar.head(rule));
    let next = &conflict.lookahead;
    match (stronger, wrong) {
        (ParserKind::Lr(LrKind::Slr), Some(head)) => {
            say!(grammar, "LR(0) reduces on every token, but {} is not in FOLLOW({}).", next, head)
        }
        (ParserKind::Lr(LrKind::Slr | LrKind::Lalr), None) => {
            say!(grammar, "LR(0) accepts on every token, but only the end of the input is right.")
        }
        (ParserKind::Lr(LrKind::Lalr), Some(head)) => {
            say!(
                grammar,
                "FOLLOW is too coarse: {} can follow {} somewhere, but never after {}.",
                next,
                head,
                Spaced(&explanation.prefix)
            )
        }
        (ParserKind::Lr(LrKind::Canonical(1)), _) => {
            say!(
                grammar,
                "Each action is right on {} in a context of its own, and this state merges those contexts.",
                next
            )
        }
        (ParserKind::Lr(LrKind::Canonical(k)) | ParserKind::Ll(k), _) => {
            say!(grammar, "The choice is made by token {} after the dot, and this parser sees only {}.", k, next.len())
        }
        _ => Line::default(),
    }
}

pub(crate) fn verdict(findings: &Findings, id: ConflictId, explanation: &Explanation) -> Vec<Line> {
    let grammar = findings.grammar();
    let mut lines = vec![match explanation.verdict {
        Verdict::Ambiguous => {
            let roots: Vec<_> = explanation
                .short_forms(grammar)
                .iter()
                .map(|[short, _]| short.tree.symbol(grammar, crate::grammar::Tree::ROOT))
                .collect();
            say!(grammar, "{} This {} has two trees:", Line::styled("Ambiguous.", Role::Conflict), Listed(&roots, "or"))
        }
        Verdict::Stronger(_) if needs_bottom_up(explanation) => Line::styled("Not ambiguous here.", Role::Shift)
            .then(" Rewrite the rules, or let a bottom-up parser put off the choice."),
        Verdict::Stronger(parser) => say!(
            grammar,
            "{} {}",
            Line::styled(format!("Needs {parser}."), Role::Shift),
            weakness(findings, id, explanation, parser)
        ),
        Verdict::Blocked(Obstacle::Unproductive(head)) => {
            let verdict = Line::styled("Useless rules.", Role::Error);
            return vec![say!(
                grammar,
                "{} {} derives no sentence, and its rules bring this conflict about.",
                verdict,
                head
            )];
        }
        Verdict::Blocked(Obstacle::HiddenConflict(parser)) => Line::styled("Undecided.", Role::Focus).then(format!(
            " {parser} tells these actions apart, but then meets a third, which precedence strikes out here."
        )),
        Verdict::Undecided { pairs, k, reach } => {
            let lookahead = if k > 0 {
                format!(", and {} of lookahead cannot tell the actions apart", counted(k, "token"))
            } else {
                String::new()
            };
            Line::styled("Undecided.", Role::Focus)
                .then(format!(" No sentence with two trees was among {} pairs of stacks{lookahead}.", grouped(pairs)))
                .then(if reach == Reach::Exhausted { " The search has nothing more to try." } else { "" })
        }
    }];
    if explanation.examples.is_empty() {
        lines.push("No sentence of a size to show gets here.".into());
    }
    lines
}

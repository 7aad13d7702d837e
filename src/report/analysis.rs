//! What `analyze` says: how the file was read, its sets, its classes and its faults.

use super::methods::ll::strings;
use super::{Block, Document, Part, Rows};
use crate::analysis::{Analysis, DeepSets, Fault, Fork, Recursion};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{
    AUGMENTING_RULE, Augment, Braced, Grammar, ItemId, Listed, NonterminalId, RuleId, Spaced, Symbol, TerminalSet, say,
};
use crate::parsers::ParserKind;
use crate::store::Subject;
use crate::tables::classes::{Classes, Fit};
use crate::tables::ll::Depth;
use crate::tables::lr::LrKind;

/// A chain of rules can be as long as the grammar, and each of its nonterminals has one.
const MOST_FAULTS: usize = 40;
const LONGEST_CHAIN: usize = 12;
/// The sets can grow with the square of the grammar. Their table shows about so many members in a column.
const MOST_MEMBERS: usize = 1_000_000;

pub(crate) fn document<'a>(subject: &'a Subject, classes: &Classes, deep: Option<&DeepSets>) -> Document<'a> {
    let (analysis, grammar) = (&subject.analysis, &subject.analysis.grammar);
    let mut document =
        vec![Block::heading(subject.source.name.as_str()), Block::Paragraph(overview(grammar, &subject.notes))];
    document.push(Block::titled(Part::Rules, "Rules", Block::Lines(rules(grammar))));
    if !grammar.precedence_levels().is_empty() {
        document.extend([Block::heading("Precedence, loosest first"), Block::Lines(precedence(grammar))]);
    }
    document.push(Block::titled(Part::Sets, "Sets", Block::Grid(Box::new(sets(analysis)))));
    if let Some(deep) = deep {
        let grid = Block::Grid(Box::new(deep_sets(grammar, deep)));
        document.push(Block::titled(Part::Sets, format!("Sets for {} tokens", deep.k), grid));
    }
    document.push(Block::titled(Part::Parsers, "Parsers", Block::Lines(fits(grammar, classes))));
    let lookahead: Vec<Line> = depth(grammar, classes).into_iter().map(|line| Line::from("  ").then(line)).collect();
    if !lookahead.is_empty() {
        document.push(Block::titled(Part::Parsers, "Lookahead", Block::Lines(lookahead)));
    }
    let faults = faults(analysis);
    if !faults.is_empty() {
        document.push(Block::titled(Part::Faults, "Faults", Block::Lines(faults)));
    }
    document
}

pub(crate) fn overview(grammar: &Grammar, notes: &[String]) -> Line {
    say!(
        grammar,
        "Read as {}. {}, {} and {}; the start symbol is {}.",
        notes.join("; "),
        counted(grammar.rules.len() - 1, "rule"),
        counted(grammar.nonterminals.len() - 1, "nonterminal"),
        counted(grammar.columns().len() - 1, "terminal"),
        grammar.start
    )
}

/// `3  T → T * F`, with the number as wide as the grammar's last.
pub(crate) fn rule(grammar: &Grammar, rule: RuleId) -> Line {
    let digits = (grammar.rules.len() - 1).to_string().len();
    let mut line = Line::styled(format!("{rule:>digits$}  "), Role::Faint).then(grammar.show(rule));
    if let Some(terminal) = grammar.rules[rule].prec {
        line.append(&say!(grammar, " %prec {}", terminal).tinted(Role::Faint));
    }
    line.then(Line::styled(if grammar.is_dropped(rule) { "  (useless)" } else { "" }, Role::Faint))
}

/// With rule 0, where there is one.
pub(crate) fn shown_rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> + '_ {
    grammar.rules.keys().filter(|&rule| rule != AUGMENTING_RULE || grammar.augment != Augment::None)
}

pub(crate) fn rules(grammar: &Grammar) -> Vec<Line> {
    shown_rules(grammar).map(|id| Line::from("  ").then(rule(grammar, id))).collect()
}

pub(crate) fn precedence(grammar: &Grammar) -> Vec<Line> {
    let levels = grammar.precedence_levels().into_iter();
    levels
        .map(|(level, terminals)| say!(grammar, "  {} {}", level.associativity.directive(), Spaced(&terminals)))
        .collect()
}

/// A shortest sentence of the nonterminal, or why none is shown.
pub(crate) fn shortest(analysis: &Analysis, head: NonterminalId) -> Line {
    const LONGEST: usize = 40;
    let grammar = &analysis.grammar;
    match analysis.shortest.length(head.into()) {
        None => Line::styled("none", Role::Error),
        Some(0) => grammar.show(Spaced::<Symbol>(&[])),
        Some(length) => {
            let found = (length <= LONGEST).then(|| analysis.shortest.sentence(grammar, head, 1000)).flatten();
            found.map_or_else(
                || Line::styled(counted(length, "token"), Role::Faint),
                |sentence| grammar.show(Spaced(&sentence)),
            )
        }
    }
}

pub(crate) fn sets(analysis: &Analysis) -> Rows {
    let grammar = &analysis.grammar;
    let longest = (MOST_MEMBERS / grammar.nonterminals.len()).max(20);
    let show = |set: &TerminalSet| {
        if set.len() <= longest {
            return grammar.show(set);
        }
        let first = grammar.columns().iter().filter(|&&terminal| set.contains(terminal)).take(longest);
        let rest = say!(grammar, "… {} more", set.len() - longest).tinted(Role::Faint);
        grammar.show(Braced(&Vec::from_iter(first.map(|terminal| grammar.show(terminal)).chain([rest]))))
    };
    let row = |head: NonterminalId| {
        let nullable = if analysis.nullable.contains(head) { "yes".into() } else { Line::styled("no", Role::Faint) };
        let (first, follow) = (show(analysis.first(head)), show(analysis.follow(head)));
        vec![grammar.show(head), nullable, first, follow, shortest(analysis, head)]
    };
    Rows::new(&["", "nullable", "FIRST", "FOLLOW", "shortest"], grammar.written_nonterminals().map(row))
}

fn deep_sets(grammar: &Grammar, deep: &DeepSets) -> Rows {
    let row = |head: NonterminalId| {
        vec![grammar.show(head), strings(grammar, &deep.first[head]), strings(grammar, &deep.follow[head])]
    };
    let (first, follow) = (format!("FIRST_{}", deep.k), format!("FOLLOW_{}", deep.k));
    Rows::new(&["", &first, &follow], grammar.written_nonterminals().map(row))
}

/// How many tokens a top-down parser needs if one is too few, or why none that was tried serves.
pub(crate) fn depth(grammar: &Grammar, classes: &Classes) -> Vec<Line> {
    match classes.depth {
        Depth::Least { k: 1, .. } => Vec::new(),
        Depth::Least { k, is_strong } => {
            let strength = if is_strong { "and it is also" } else { "but it is not" };
            vec![format!("The least k is {k}: the grammar is LL({k}), {strength} strong LL({k}).").into()]
        }
        Depth::LeftRecursive(head) => vec![say!(grammar, "No k makes it LL(k), because {} is left-recursive.", head)],
        Depth::Beyond { k, is_cut_short, ref fork } => {
            let advice = if is_cut_short { "The next table is too large; raise --max-states" } else { "Raise --max-k" };
            let doubt = if classes.lr1 == Fit::Suits { "" } else { ", unless its conflicts show it to be ambiguous" };
            let mut lines = vec![format!("It is not LL(k) for any k up to {k}. {advice} to try more{doubt}.").into()];
            if let Some(fork) = fork {
                lines.push(
                    format!("These agree for {} from the dot, but need different rules:", counted(k, "token")).into(),
                );
                lines.extend(forked(grammar, fork));
            }
            lines
        }
    }
}

/// Each sentence with a dot at the choice, and the rule that it needs there.
pub(crate) fn forked(grammar: &Grammar, fork: &Fork) -> Vec<Line> {
    const AROUND: usize = 20;
    super::aligned(fork.trees.iter().zip(fork.rules).map(|(tree, rule)| {
        let sentence = tree.sentence();
        let mut words: Vec<Line> = sentence.iter().map(|terminal| grammar.show(terminal)).collect();
        words.insert(fork.at, say!(grammar, "•"));
        if words.len() > fork.at + AROUND + 1 {
            words.splice(fork.at + AROUND.., [say!(grammar, "…")]);
        }
        if fork.at > AROUND {
            words.splice(..fork.at - AROUND, [say!(grammar, "…")]);
        }
        (Line::from("  ").then(Line::joined(words, " ")), say!(grammar, "needs {}", rule))
    }))
}

/// The classes that every grammar is judged for, and the least LL(k) that suits it.
pub(crate) fn class_list(classes: &Classes) -> Vec<(ParserKind, Fit)> {
    let mut list = fixed_classes(classes).to_vec();
    if let Depth::Least { k: k @ 2.., .. } = classes.depth {
        list.insert(1, (ParserKind::Ll(k), Fit::Suits));
    }
    list
}

pub(crate) fn fixed_classes(classes: &Classes) -> [(ParserKind, Fit); 5] {
    [
        (ParserKind::Ll(1), classes.ll1),
        (ParserKind::Lr(LrKind::Lr0), classes.lr0),
        (ParserKind::Lr(LrKind::Slr), classes.slr),
        (ParserKind::Lr(LrKind::Lalr), classes.lalr),
        (ParserKind::Lr(LrKind::Canonical(1)), classes.lr1),
    ]
}

pub(crate) fn fit(fit: Fit) -> Line {
    let no = |why: String| Line::styled("no", Role::Conflict).then(Line::styled(format!("   {why}"), Role::Faint));
    match fit {
        Fit::Suits => Line::styled("yes", Role::Accept),
        Fit::Conflicts(cells) => no(format!("a conflict in {}", counted(cells, "cell"))),
        Fit::InheritsConflict => no("keeps LALR's shift/reduce".to_owned()),
        Fit::Unknown(limit) => Line::from("?    ").then(Line::styled(limit.to_string(), Role::Faint)),
    }
}

pub(crate) fn fits(grammar: &Grammar, classes: &Classes) -> Vec<Line> {
    let mut lines = super::aligned(
        class_list(classes).into_iter().map(|(kind, verdict)| (format!("  {kind}").into(), fit(verdict))),
    );
    lines.extend(with_precedence(grammar, classes).map(|line| Line::from("  ").then(line)));
    lines
}

pub(crate) fn with_precedence(grammar: &Grammar, classes: &Classes) -> Option<Line> {
    if classes.precedence_suffices {
        return Some(Line::styled("With its precedence declarations, LALR(1) has no conflict.", Role::Accept));
    }
    let note = Line::styled("Precedence is left out of the answers about parsers.", Role::Faint);
    (!grammar.precedence_levels().is_empty()).then_some(note)
}

pub(crate) fn faults(analysis: &Analysis) -> Vec<Line> {
    let grammar = &analysis.grammar;
    let faulty: Vec<NonterminalId> = grammar.written_nonterminals().filter(|&head| analysis.is_faulty(head)).collect();
    // With an unproductive start symbol nothing is useful, and saying so of each would bury the cause.
    let is_empty = analysis.faults().unproductive.contains(grammar.start);
    let mut lines =
        Vec::from_iter(is_empty.then(|| Line::styled("  The grammar derives no sentence at all.", Role::Error)));
    let mut ranked = faulty.clone();
    ranked.sort_by_key(|&head| analysis.faults().useful.contains(head) && !analysis.faults().cyclic.contains(head));
    for &head in ranked.iter().take(MOST_FAULTS) {
        let found =
            analysis.faults_of(head).into_iter().filter(|found| !is_empty || !matches!(found, Fault::Stranded(_)));
        lines.extend(found.map(|found| Line::from("  ").then(fault(analysis, head, &found))));
    }
    if let Some(others) = ranked.get(MOST_FAULTS..).filter(|others| !others.is_empty()) {
        lines.push(say!(grammar, "  Also left-recursive or useless: {}.", Listed(others, "and")));
    }
    lines
}

pub(crate) fn fault(analysis: &Analysis, head: NonterminalId, fault: &Fault) -> Line {
    let grammar = &analysis.grammar;
    match fault {
        Fault::Unproductive(items) if items.is_empty() => {
            say!(grammar, "{} is unproductive: it has no usable rule.", head)
        }
        Fault::Unproductive(items) => {
            let needs = |&item: &ItemId| {
                Some(say!(grammar, "{} needs {}", grammar.items[item].rule, grammar.items[item].next?))
            };
            let reasons: Vec<Line> = items.iter().filter_map(needs).collect();
            say!(grammar, "{} is unproductive: it derives no sentence, since {}.", head, Listed(&reasons, "and"))
        }
        Fault::Unreachable(users) if users.is_empty() => {
            say!(grammar, "{} is unreachable: no other rule uses it.", head)
        }
        Fault::Unreachable(users) => {
            say!(
                grammar,
                "{} is unreachable: only {} can lead to it, and {} never gets there.",
                head,
                Listed(users, "or"),
                grammar.start
            )
        }
        Fault::Stranded(rule) => say!(
            grammar,
            "{} is useless: it is reached only through rules like {} that end in no sentence.",
            head,
            rule
        ),
        Fault::Recursive(Recursion::Left, items) => {
            say!(grammar, "{} is left-recursive: {}.", head, chain(grammar, items))
        }
        Fault::Recursive(Recursion::Cycle, items) => {
            say!(grammar, "{} is cyclic, for it derives itself: {}.", head, chain(grammar, items))
        }
    }
}

/// The rules of a recursion, each with the symbols that must vanish before the next head.
pub(crate) fn chain(grammar: &Grammar, items: &[ItemId]) -> Line {
    let link = |&item: &ItemId| {
        let item = grammar.items[item];
        match &grammar.body(item.rule)[..item.dot] {
            [] => grammar.show(item.rule),
            before => say!(grammar, "{} (where {} can vanish)", item.rule, Spaced(before)),
        }
    };
    let mut links: Vec<Line> = items.iter().take(LONGEST_CHAIN).map(link).collect();
    links.extend(
        (items.len() > LONGEST_CHAIN).then(|| format!("{} more", counted(items.len() - LONGEST_CHAIN, "rule")).into()),
    );
    Line::joined(links, ", then ")
}

//! What is worth trying for a cause, the likeliest first. Nothing here has to work: the table will tell.

use std::sync::Arc;

use indexmap::IndexSet;

use super::operators::{self, Lists};
use super::plan::{NewRule, Plan, Seat, fresh, is_mid_rule, names, part_names};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::conflicts::{Cause, Conflict, Conflicts, Excerpt, Explanation, Pattern};
use crate::grammar::{
    Associativity, Dialect, END, Grammar, Listed, NonterminalId, RuleId, Symbol, TerminalId, TreeNode, Winner, say,
};
use crate::transform::{self, Scope, Transformation};

/// Inlining multiplies rules.
const MOST_NEW_RULES: usize = 40;

pub(super) fn bottom_up(
    grammar: &Grammar,
    conflicts: &Conflicts,
    cause: &Cause,
    pattern: Pattern,
    lead: Option<&Explanation>,
) -> Vec<Plan> {
    if let Some(head) = cause.operators {
        let declared = |lists| operators::declared(grammar, conflicts, cause, lists);
        return declared(Lists::Inlined)
            .into_iter()
            .chain(declared(Lists::Kept))
            .chain(operators::layered(grammar, head))
            .collect();
    }
    let members = || cause.conflicts.iter().map(|&id| &conflicts[id]);
    let reduced = Vec::from_iter(members().flat_map(Conflict::rules).collect::<IndexSet<RuleId>>());
    let shifted = members().filter(|conflict| !conflict.shifting.is_empty()).map(|conflict| conflict.lookahead[0]);
    let tokens = Vec::from_iter(shifted.filter(|&token| token != END).collect::<IndexSet<_>>());
    let heads = Vec::from_iter(reduced.iter().map(|&rule| grammar.head(rule)).collect::<IndexSet<_>>());
    let prefer = |winner| preference(grammar, &reduced, &tokens, winner);
    let mut plans = Vec::new();
    if pattern == Pattern::DanglingElse {
        plans.extend([prefer(Winner::Shift), reduced.first().and_then(|&rule| matched(grammar, rule))]);
    } else {
        plans.extend(reduced.iter().map(|&rule| delayed(grammar, rule)));
        plans.push(lead.and_then(|lead| redundant(grammar, lead)));
        plans.push(inlined(grammar, &heads));
        plans.extend([prefer(Winner::Shift), prefer(Winner::Reduce)]);
        plans.extend(heads.iter().filter(|_| heads.len() > 1).map(|&head| inlined(grammar, &[head])));
    }
    plans.into_iter().flatten().collect()
}

pub(super) fn top_down(analysis: &Arc<Analysis>, cause: &Cause, pattern: Pattern, limits: &Limits) -> Vec<Plan> {
    let Some(head) = cause.rules.first().map(|&rule| analysis.grammar.head(rule)) else { return Vec::new() };
    let plan = |transformation, scope| transformed(analysis, transformation, scope, limits);
    let plans = if pattern == Pattern::LeftRecursion {
        let whole = (analysis.faults().left_recursive.iter().count() > 1).then_some(Scope::Whole);
        whole
            .into_iter()
            .chain([Scope::Only(head)])
            .map(|scope| plan(Transformation::RemoveLeftRecursion, scope))
            .collect()
    } else {
        vec![plan(Transformation::LeftFactor, Scope::Only(head))]
    };
    plans.into_iter().flatten().collect()
}

fn transformed(
    analysis: &Arc<Analysis>,
    transformation: Transformation,
    scope: Scope,
    limits: &Limits,
) -> Option<Plan> {
    const MOST_STEPS: usize = 200_000;
    let limits = Limits { max_steps: limits.max_steps.min(MOST_STEPS), ..limits.clone() };
    let (old, new) = (&analysis.grammar, transform::apply(analysis, transformation, scope, &limits).ok()?.grammar);
    let mut plan = Plan::new(
        match scope {
            Scope::Whole => format!("{} everywhere", transformation.title()).into(),
            Scope::Only(head) => say!(old, "{} in {}", transformation.title(), head),
        },
        None,
    );
    // A Yacc name cannot have a prime.
    let renamed = |name: &str| match old.directives.dialect {
        Dialect::Bison if name.ends_with('\'') && !name.starts_with('\'') => fresh(old, &name.replace('\'', "_rest")),
        _ => name.to_owned(),
    };
    let shape =
        |grammar: &Grammar, rule| (grammar.name(grammar.head(rule)).to_owned(), names(grammar, grammar.body(rule)));
    let shapes = |grammar: &Grammar| grammar.written_rules().map(|(id, _)| shape(grammar, id)).collect::<IndexSet<_>>();
    // The file's start symbol keeps its name, so a new one trades names with it.
    let starts = [old.name(old.start), new.name(new.start)];
    let traded =
        |name: String| starts.iter().position(|start| *start == name).map_or(name, |at| starts[1 - at].to_owned());
    let after = shapes(&new).into_iter().map(|(head, body)| (traded(head), body.into_iter().map(traded).collect()));
    let (before, after) = (shapes(old), after.collect::<IndexSet<_>>());
    plan.removed = old.written_rules().map(|(id, _)| id).filter(|&id| !after.contains(&shape(old, id))).collect();
    let added = after.difference(&before);
    plan.added = added
        .map(|(head, body)| NewRule::bare(&renamed(head), body.iter().map(|name| renamed(name)).collect()))
        .collect();
    (!plan.added.is_empty()).then_some(plan)
}

/// Whichever side has no precedence gets one below or above all that the file declares.
fn preference(grammar: &Grammar, rules: &[RuleId], tokens: &[TerminalId], winner: Winner) -> Option<Plan> {
    let shifts = winner == Winner::Shift;
    let caveat = match shifts {
        true => "Yacc shifts here by default, so the parser does what it did before.",
        false => "Yacc shifts here by default, so some inputs are now parsed otherwise.",
    };
    let first = grammar.name(*tokens.first()?);
    let shown = if tokens.len() > 3 {
        format!("{} tokens", tokens.len()).into()
    } else {
        say!(grammar, "{}", Listed(tokens, "and"))
    };
    let mut plan = Plan::new(
        say!(grammar, "Let {} win on {}", if shifts { "the shift" } else { "the reduction" }, shown),
        Some(caveat),
    );
    let is_word = first.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let word = if is_word && tokens.len() == 1 { first } else { grammar.name(grammar.head(*rules.first()?)) };
    let word: String = word.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_').collect();
    let mark = fresh(grammar, &format!("{}_{}", if shifts { "BELOW" } else { "ABOVE" }, word.to_uppercase()));
    let unranked =
        rules.iter().filter(|&&rule| grammar.rule_precedence(rule).is_none() && grammar.rules[rule].prec.is_none());
    plan.precs = unranked.map(|&rule| (rule, mark.clone())).collect();
    let tokens = tokens.iter().filter(|&&token| grammar.terminals[token].precedence.is_none());
    let tokens = Vec::from_iter(tokens.map(|&token| grammar.name(token).to_owned()));
    let marks = Vec::from_iter((!plan.precs.is_empty()).then_some(mark));
    let levels = [Seat::Before(0), Seat::Last].into_iter().zip(if shifts { [marks, tokens] } else { [tokens, marks] });
    let levels = levels.filter(|(_, names)| !names.is_empty());
    plan.declarations = levels.map(|(seat, names)| (seat, Associativity::Unspecified, names)).collect();
    Some(plan)
}

/// Only a statement with no open `if` at its end may stand before an `else`.
fn matched(grammar: &Grammar, short: RuleId) -> Option<Plan> {
    let (head, opening) = (grammar.head(short), grammar.body(short));
    let is_open = |rule| grammar.body(rule).last() == Some(&head.into());
    is_open(short).then_some(())?;
    let whole = grammar.name(head);
    let parts = part_names(grammar, whole, &["matched".to_owned(), "unmatched".to_owned()]);
    let mut plan = Plan::new(say!(grammar, "Split {} into matched and unmatched", head), None);
    plan.removed = grammar.rules_of(head).to_vec();
    plan.added = parts.iter().map(|part| NewRule::bare(whole, vec![part.clone()])).collect();
    for (part, is_matched) in parts.iter().zip([true, false]) {
        for &rule in
            grammar.rules_of(head).iter().filter(|&&rule| if is_matched { rule != short } else { is_open(rule) })
        {
            let mut body = names(grammar, grammar.body(rule));
            if rule != short && grammar.body(rule).starts_with(opening) {
                body[opening.len() - 1].clone_from(&parts[0]);
            }
            if rule != short && is_open(rule) {
                body.last_mut()?.clone_from(part);
            }
            plan.added.push(NewRule::heir(grammar, rule, part, body, usize::MAX));
        }
    }
    Some(plan)
}

/// If one tree is a single rule and the other does without it, the rule adds no sentence.
fn redundant(grammar: &Grammar, lead: &Explanation) -> Option<Plan> {
    let rules = |excerpt: Excerpt| -> Vec<RuleId> {
        let nodes = excerpt.tree.nodes.iter();
        nodes.filter_map(|node| if let TreeNode::Rule(rule) = *node { Some(rule) } else { None }).collect()
    };
    let [one, other] = lead.short_forms(grammar)?.map(rules);
    let spare = [(&one, &other), (&other, &one)].into_iter().find_map(|(own, rest)| match own[..] {
        [rule] if !rest.is_empty() && !rest.contains(&rule) => Some(rule),
        _ => None,
    })?;
    let caveat = "Other rules derive its body.";
    Some(Plan { removed: vec![spare], ..Plan::new(say!(grammar, "Remove {}", spare), Some(caveat)) })
}

/// With no nonterminal to reduce to, the parser need not decide until the end of the rule around it.
fn inlined(grammar: &Grammar, heads: &[NonterminalId]) -> Option<Plan> {
    let is_inlined = |symbol: &Symbol| symbol.nonterminal().is_some_and(|head| heads.contains(&head));
    let mut plan = Plan::new(say!(grammar, "Inline {}", Listed(heads, "and")), None);
    plan.removed = heads.iter().flat_map(|&head| grammar.rules_of(head)).copied().collect();
    let is_recursive = plan.removed.iter().any(|&rule| grammar.body(rule).iter().any(is_inlined));
    if is_recursive || heads.is_empty() || heads.contains(&grammar.start) {
        return None;
    }
    for (id, rule) in grammar.written_rules() {
        let Some(first) = rule.body.iter().position(is_inlined) else { continue };
        let mut bodies = vec![Vec::new()];
        for symbol in &rule.body {
            let choices: Vec<&[Symbol]> = match symbol.nonterminal().filter(|_| is_inlined(symbol)) {
                Some(head) => grammar.rules_of(head).iter().map(|&own| grammar.body(own)).collect(),
                None => vec![std::slice::from_ref(symbol)],
            };
            (plan.added.len() + bodies.len() * choices.len() <= MOST_NEW_RULES).then_some(())?;
            bodies =
                bodies.iter().flat_map(|body| choices.iter().map(move |choice| [&body[..], choice].concat())).collect();
        }
        plan.removed.push(id);
        let head = grammar.name(rule.head);
        let bodies: IndexSet<Vec<Symbol>> = bodies.into_iter().collect();
        plan.added.extend(bodies.iter().map(|body| NewRule::heir(grammar, id, head, names(grammar, body), first)));
    }
    Some(plan)
}

fn delayed(grammar: &Grammar, rule: RuleId) -> Option<Plan> {
    let action = grammar.head(rule);
    is_mid_rule(grammar.name(action)).then_some(())?;
    let next = *grammar
        .body(grammar.first_use(action.into())?)
        .iter()
        .skip_while(|&&symbol| symbol != action.into())
        .nth(1)?;
    let caveat =
        "The action then runs later. That is wrong if the scanner, or an action within that symbol, relies on it.";
    let title = say!(grammar, "Move the mid-rule action past {}", next);
    Some(Plan { delayed: Some(rule), ..Plan::new(title, Some(caveat)) })
}

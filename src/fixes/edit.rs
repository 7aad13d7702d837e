//! A plan worked into the user's text. Edits go from the end backwards, so the places of the rules before them hold.

use std::ops::Range;

use indexmap::IndexMap;

use super::Actions;
use super::directives::declare;
use super::plan::Plan;
use super::written::{GrammarText, pieces, reaches_past};
use crate::grammar::RuleId;
use crate::store::Subject;

enum Edit<'a> {
    Put(String),
    /// Removes an alternative of this head.
    Remove(&'a str),
}

type Edits<'a> = Vec<(Range<usize>, Edit<'a>)>;

pub(super) fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}

/// Just past `sign`, if only spaces stand before it.
fn past(text: &str, at: usize, sign: char) -> Option<usize> {
    text[at..].trim_start().strip_prefix(sign).map(|rest| text.len() - rest.len())
}

/// The rules whose actions no new rule can take as they are.
fn orphans(file: &GrammarText, plan: &Plan) -> Vec<RuleId> {
    let is_orphan = |&&rule: &&RuleId| {
        let mut heirs = plan.added.iter().filter_map(|new| new.heir_of).filter(|heir| heir.0 == rule).peekable();
        file.action(rule).is_some_and(|code| {
            heirs.peek().is_none() || heirs.any(|(_, intact)| intact != usize::MAX && reaches_past(code, intact))
        })
    };
    plan.removed.iter().filter(is_orphan).copied().collect()
}

/// Keeps the rules, as they were written, in a comment after the last rule.
fn set_aside(file: &GrammarText, orphans: &[RuleId], text: &mut String) {
    let old = |&rule: &RuleId| format!("   {}: {}\n", file.grammar.name(file.grammar.head(rule)), file.written(rule));
    let rules = String::from_iter(orphans.iter().map(old)).replace("*/", "* /");
    let end = lines(text).filter(|(_, line)| line.starts_with("%%")).nth(1).map_or(text.len(), |(at, _)| at);
    text.insert_str(
        end,
        &format!("\n/* These actions no longer fit their rules, and must be written again.\n{rules}*/\n"),
    );
}

/// `None` if the rules are written in a way that cannot be edited.
pub(super) fn applied(subject: &Subject, plan: &Plan) -> Option<(String, Actions)> {
    let file = GrammarText::new(subject);
    let orphans = orphans(&file, plan);
    let mut edits = replacements(&file, plan, &orphans)?;
    for (rule, name) in &plan.precs {
        let (place, action) = (file.place(*rule)?, file.action(*rule));
        (!super::plan::is_mid_rule(file.grammar.name(file.grammar.head(*rule)))).then_some(())?;
        let at = place.end - action.map_or(0, str::len);
        edits.push((
            at..at,
            Edit::Put(if action.is_some() { format!("%prec {name} ") } else { format!(" %prec {name}") }),
        ));
    }
    if let Some(rule) = plan.delayed {
        edits.push(delay(&file, rule)?);
    }
    edits.sort_by_key(|(place, _)| (place.start, place.end));
    let mut text = file.text.to_owned();
    for (place, edit) in edits.into_iter().rev() {
        text.get(place.clone())?;
        match edit {
            Edit::Put(new) => text.replace_range(place, &new),
            Edit::Remove(head) => remove(&mut text, place, head)?,
        }
    }
    declare(&file, plan, &mut text)?;
    if orphans.is_empty() {
        return (text != file.text).then_some((text, Actions::Kept));
    }
    set_aside(&file, &orphans, &mut text);
    Some((text, Actions::SetAside))
}

/// A head's new bodies take the places of its old ones. New heads follow the last head that changed before them.
fn replacements<'a>(file: &GrammarText<'a>, plan: &Plan, orphans: &[RuleId]) -> Option<Edits<'a>> {
    let grammar = file.grammar;
    let mut heads: IndexMap<&str, (Vec<RuleId>, Vec<String>)> = IndexMap::new();
    for rule in &plan.added {
        let old = rule.heir_of.map(|heir| heir.0);
        let action = old.filter(|old| !orphans.contains(old)).and_then(|old| file.action(old));
        let body = file.body(rule) + &action.map(|code| format!(" {code}")).unwrap_or_default();
        heads.entry(&rule.head).or_default().1.push(body + old.map_or("", |old| file.comment(old)));
    }
    for &rule in &plan.removed {
        file.is_simple(rule).then_some(())?;
        heads.entry(grammar.name(grammar.head(rule))).or_default().0.push(rule);
    }
    let (mut edits, mut anchor) = (Vec::new(), plan.removed.first().map(|&rule| grammar.head(rule)));
    for (name, (rules, mut bodies)) in heads {
        let Some(head) = rules.first().map(|&rule| grammar.head(rule)) else {
            let last = *grammar.rules_of(anchor?).last()?;
            let end = file.place(last)?.end + file.comment(last).len();
            let at = if file.is_yacc { past(file.text, end, ';').unwrap_or(end) } else { line_end(file.text, end) };
            edits.push((at..at, Edit::Put(file.rules(name, &bodies))));
            continue;
        };
        anchor = Some(head);
        for (number, &rule) in rules.iter().enumerate() {
            // A comment goes with the rule that it is about.
            let has_heir = plan.added.iter().any(|new| new.heir_of.is_some_and(|(old, _)| old == rule));
            let place = file.place(rule)?;
            let place = place.start..place.end + if has_heir { file.comment(rule).len() } else { 0 };
            let opening = &file.text[line_start(file.text, place.start)..place.start];
            let margin = opening.trim_end().strip_suffix(['|', ':']).filter(|margin| margin.trim().is_empty());
            let bar = margin.map_or(" | ".to_owned(), |margin| format!("\n{margin}| "));
            let count = if number + 1 == rules.len() { bodies.len() } else { bodies.len().min(1) };
            let taken: Vec<String> = bodies.drain(..count).collect();
            edits.push((
                place,
                if taken.is_empty() { Edit::Remove(grammar.name(head)) } else { Edit::Put(taken.join(&bar)) },
            ));
        }
    }
    Some(edits)
}

/// With its bar, or with its head if it is the only alternative.
fn remove(text: &mut String, place: Range<usize>, head: &str) -> Option<()> {
    let cut = match (text[..place.start].trim_end().strip_suffix('|'), past(text, place.end, '|')) {
        (Some(before), _) => before.trim_end_matches([' ', '\t']).len()..place.end,
        (None, Some(end)) => place.start..text.len() - text[end..].trim_start_matches(' ').len(),
        (None, None) => text[..place.start].rfind(head)?..past(text, place.end, ';').unwrap_or(place.end),
    };
    text.replace_range(cut.clone(), "");
    let line = line_start(text, cut.start)..text.len().min(line_end(text, cut.start) + 1);
    if text[line.clone()].trim().is_empty() {
        text.replace_range(line, "");
    }
    Some(())
}

fn delay<'a>(file: &GrammarText, rule: RuleId) -> Option<(Range<usize>, Edit<'a>)> {
    let (grammar, place) = (file.grammar, file.place(rule)?);
    let action = grammar.head(rule).into();
    let host = grammar.first_use(action)?;
    let before = grammar.body(host).iter().position(|&symbol| symbol == action)?;
    let rest = file.text.get(place.end..file.place(host)?.end)?;
    let next = pieces(rest).into_iter().next().filter(|next| !rest[next.clone()].starts_with(['{', '/', '[', '%']))?;
    // At the end of the rule, the action's `$$` would become the rule's.
    let is_safe = !reaches_past(file.written(host), before) && !file.written(rule).contains("$$");
    let swapped = format!("{} {}", &rest[next.clone()], file.written(rule));
    is_safe.then(|| (place.start..place.end + next.end, Edit::Put(swapped)))
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n').scan(0, |at, line| Some((std::mem::replace(at, *at + line.len()), line)))
}

//! Left recursion, by Paull's algorithm within each group of nonterminals that can start one another.
//!
//! It needs the recursion to stand first in a body and to consume something. So the nullable symbols that hide it, and
//! only those, stop vanishing first, and cycles of unit rules are broken.

use rustc_hash::FxHashSet;

use super::workbench::{Body, Workbench, explain};
use super::{Progress, Scope, epsilon, units};
use crate::analysis::{Analysis, Recursion};
use crate::base::graph::{Edges, for_each_component};
use crate::grammar::{Listed, NonterminalId, Spaced};

pub(super) fn remove(bench: &mut Workbench, scope: Scope) -> Progress {
    let analysis = bench.analysis();
    let groups = groups(&analysis, |head| scope.holds(head));
    let hiding: Vec<_> = groups.iter().flat_map(|group| hiding(bench, &analysis, group)).collect();
    if !hiding.is_empty() {
        explain!(bench, "Nullable symbols hide some of the left recursion, so they are dealt with first.");
        epsilon::remove(bench, hiding)?;
    }
    let wanted: FxHashSet<_> = groups.into_iter().flatten().collect();
    for mut cycle in units::components(bench) {
        if cycle.iter().any(|head| wanted.contains(head)) {
            cycle.sort();
            break_cycle(bench, &cycle)?;
        }
    }
    for group in self::groups(&bench.analysis(), |head| wanted.contains(&head)) {
        for (place, &head) in group.iter().enumerate() {
            substitute(bench, head, &group[..place])?;
            remove_direct(bench, head)?;
        }
    }
    Ok(())
}

/// The left-recursive components that hold a wanted nonterminal, each in the order written.
fn groups(analysis: &Analysis, is_wanted: impl Fn(NonterminalId) -> bool) -> Vec<Vec<NonterminalId>> {
    let targets = |head| analysis.descents(Recursion::Left, head).map(|(_, target)| target).collect();
    let edges: Edges<NonterminalId> = analysis.grammar.nonterminals.keys().map(targets).collect();
    let mut groups = Vec::new();
    for_each_component(&edges, |members| {
        if analysis.faults().left_recursive.contains(members[0]) && members.iter().any(|&head| is_wanted(head)) {
            let mut group = members.to_vec();
            group.sort();
            groups.push(group);
        }
    });
    groups.sort();
    groups
}

/// The nullable symbols that stand before a member of the group, or after one on a cycle.
fn hiding(bench: &Workbench, analysis: &Analysis, group: &[NonterminalId]) -> Vec<NonterminalId> {
    let (cyclic, mut found) = (&analysis.faults().cyclic, Vec::new());
    for &head in group {
        for Body { symbols, .. } in &bench.bodies[head] {
            let last_solid = symbols.iter().rposition(|&symbol| !analysis.is_nullable(symbol)).unwrap_or(0);
            let mut end = 0;
            for (at, symbol) in analysis.leading(symbols).iter().enumerate() {
                if let Some(inner) = symbol.nonterminal().filter(|inner| group.binary_search(inner).is_ok()) {
                    let is_cycle = at >= last_solid && cyclic.contains(head) && cyclic.contains(inner);
                    end = end.max(if is_cycle && symbols.len() > 1 { symbols.len() } else { at });
                }
            }
            found.extend(symbols[..end].iter().filter_map(|symbol| symbol.nonterminal()));
        }
    }
    found.retain(|&head| analysis.nullable.contains(head));
    found
}

/// Nonterminals on a cycle of unit rules derive the same strings, so the first can hold all their bodies.
fn break_cycle(bench: &mut Workbench, cycle: &[NonterminalId]) -> Progress {
    let Some((&first, others)) = cycle.split_first() else { return Ok(()) };
    let is_inner = |body: &Body| body.unit().is_some_and(|inner| cycle.binary_search(&inner).is_ok());
    if !bench.bodies[first].iter().any(is_inner) {
        return Ok(());
    }
    let bodies = cycle.iter().flat_map(|&head| &bench.bodies[head]).filter(|body| !is_inner(body)).cloned().collect();
    bench.set(first, bodies);
    for &other in others {
        bench.bodies[other] = vec![bench.body(&[&[first.into()]], None)?];
    }
    if others.is_empty() {
        explain!(bench, "{} → {} adds nothing, so it goes.", first, first);
    } else {
        explain!(bench, "{} derive one another, so {} takes all their bodies.", Listed(cycle, "and"), first);
    }
    Ok(())
}

/// Expands the earlier members of the group wherever they start a body of `head`.
fn substitute(bench: &mut Workbench, head: NonterminalId, earlier: &[NonterminalId]) -> Progress {
    let (mut bodies, mut expanded) = (Vec::new(), indexmap::IndexSet::new());
    let mut pending: Vec<_> = bench.bodies[head].iter().rev().cloned().collect();
    while let Some(body) = pending.pop() {
        let Some(first) = body.first_nonterminal().filter(|first| earlier.binary_search(first).is_ok()) else {
            bodies.push(body);
            continue;
        };
        expanded.insert(first);
        for inner in bench.bodies[first].clone().iter().rev() {
            pending.push(bench.body(&[&inner.symbols, &body.symbols[1..]], body.prec.or(inner.prec))?);
        }
    }
    if !expanded.is_empty() {
        let expanded = Vec::from_iter(expanded);
        let names = Listed(&expanded, "and");
        explain!(bench, "{} comes back to itself through {}, whose bodies are put in to show it.", head, names);
        bench.set(head, bodies);
    }
    Ok(())
}

/// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
fn remove_direct(bench: &mut Workbench, head: NonterminalId) -> Progress {
    let (loops, exits): (Vec<_>, Vec<_>) =
        bench.bodies[head].iter().cloned().partition(|body| body.first_nonterminal() == Some(head));
    if loops.is_empty() {
        return Ok(());
    }
    if exits.is_empty() {
        explain!(bench, "Every body of {} starts with {}, so it derives nothing. It goes, with its uses.", head, head);
        bench.bodies[head].clear();
        return Ok(());
    }
    let rest = bench.primed(head);
    let starts: Vec<_> = exits.iter().map(|body| &body.symbols[..]).collect();
    let repeats: Vec<_> = loops.iter().map(|body| &body.symbols[1..]).collect();
    let mut sides = Vec::new();
    for (owner, parts) in [(head, starts), (rest, repeats)] {
        let bodies = parts.iter().map(|part| bench.body(&[part, &[rest.into()]], None));
        bench.bodies[owner] = bodies.collect::<Result<_, _>>()?;
        sides.push(bench.symbols.show(Listed(&parts.into_iter().map(Spaced).collect::<Vec<_>>(), "or")));
    }
    let empty = bench.body(&[], None)?;
    bench.bodies[rest].push(empty);
    explain!(bench, "{} is {}, then any number of {}. {} repeats that on the right.", head, sides[0], sides[1], rest);
    Ok(())
}

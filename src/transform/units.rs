//! Unit rules `A → B`. A takes B's bodies instead; B is done first, so a chain costs no more than its result.

use rustc_hash::FxHashSet;

use super::workbench::{Body, Workbench, explain};
use super::{Progress, Scope};
use crate::base::graph::{Edges, for_each_component};
use crate::grammar::{Listed, NonterminalId};

/// The groups of nonterminals that unit rules lead round, each after all that it leads to.
pub(super) fn components(bench: &Workbench) -> Vec<Vec<NonterminalId>> {
    let edges: Edges<NonterminalId> =
        bench.bodies.iter().map(|bodies| bodies.iter().filter_map(Body::unit).collect()).collect();
    let mut components = Vec::new();
    for_each_component(&edges, |members| components.push(members.to_vec()));
    components
}

pub(super) fn remove(bench: &mut Workbench, scope: Scope) -> Progress {
    for head in components(bench).into_iter().flat_map(|members| members.into_iter().rev()) {
        if !scope.holds(head) || bench.bodies[head].iter().all(|body| body.unit().is_none()) {
            continue;
        }
        let (mut seen, mut reached, mut bodies) = (FxHashSet::from_iter([head]), Vec::new(), Vec::new());
        let mut pending: Vec<_> = bench.bodies[head].iter().rev().cloned().collect();
        while let Some(body) = pending.pop() {
            match body.unit() {
                None => bodies.push(bench.body(&[&body.symbols], body.prec)?),
                Some(inner) if seen.insert(inner) => {
                    reached.push(inner);
                    pending.extend(bench.bodies[inner].iter().rev().cloned());
                    bench.spend(bench.bodies[inner].len())?;
                }
                Some(_) => {}
            }
        }
        if reached.is_empty() {
            explain!(bench, "{} → {} adds nothing, so it goes.", head, head);
        } else {
            explain!(bench, "{} takes the bodies of {} in place of its unit rules.", head, Listed(&reached, "and"));
        }
        bench.set(head, bodies);
    }
    Ok(())
}

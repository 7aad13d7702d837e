//! Rules that take part in no sentence. Those that derive none go first, for that may put others out of reach.

use super::Scope;
use super::workbench::{Workbench, explain};
use crate::base::index::{TiVec, filled};
use crate::grammar::NonterminalId;

pub(super) fn remove(bench: &mut Workbench, scope: Scope) {
    let analysis = bench.analysis();
    let faults = analysis.faults();
    let mut heads = bench.heads(scope);
    heads.retain(|&head| !bench.bodies[head].is_empty() && !faults.useful.contains(head));
    heads.sort_by_key(|&head| !faults.unproductive.contains(head));
    for head in heads {
        if faults.unproductive.contains(head) {
            explain!(bench, "{} derives no string of terminals, so it goes, with every rule that uses it.", head);
        } else if faults.unreachable.contains(head) {
            explain!(bench, "{} cannot be reached from {}, so its rules go.", head, bench.start);
        } else {
            explain!(bench, "{} is reached only through rules that derive nothing, so its rules go.", head);
        }
        bench.bodies[head].clear();
    }
    if let Scope::Only(head) = scope {
        let before = bench.bodies[head].len();
        bench.bodies[head].retain(|body| analysis.shortest.length_of(&body.symbols).is_some());
        if bench.bodies[head].len() < before {
            explain!(bench, "The rules of {} that derive no string of terminals go.", head);
        }
    }
    remove_undefined(bench);
}

/// Drops the rules that use a nonterminal with no rules, which would be read back as a terminal.
pub(super) fn remove_undefined(bench: &mut Workbench) {
    let mut uses: TiVec<NonterminalId, Vec<(NonterminalId, usize)>> = filled(bench.bodies.len(), Vec::new());
    for (head, bodies) in bench.bodies.iter_enumerated() {
        for (place, body) in bodies.iter().enumerate() {
            body.nonterminals().for_each(|inner| uses[inner].push((head, place)));
        }
    }
    let mut left: TiVec<NonterminalId, usize> = bench.bodies.iter().map(Vec::len).collect();
    let mut pending: Vec<_> = left.keys().filter(|&head| left[head] == 0).collect();
    let mut dropped = rustc_hash::FxHashSet::default();
    while let Some(undefined) = pending.pop() {
        for &(head, _) in uses[undefined].iter().filter(|&&rule| dropped.insert(rule)) {
            left[head] -= 1;
            if left[head] == 0 {
                explain!(bench, "{} has no rule left without {}, so it goes too.", head, undefined);
                pending.push(head);
            }
        }
    }
    for bodies in &mut bench.bodies {
        bodies.retain(|body| body.nonterminals().all(|inner| left[inner] > 0));
    }
}

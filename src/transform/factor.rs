//! Left factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`, so that the choice is made after α.

use std::collections::VecDeque;

use indexmap::IndexMap;

use super::workbench::{Body, Workbench, explain};
use super::{Progress, Scope};
use crate::grammar::Spaced;

pub(super) fn left(bench: &mut Workbench, scope: Scope) -> Progress {
    let mut pending = VecDeque::from(bench.heads(scope));
    while let Some(head) = pending.pop_front() {
        let written = std::mem::take(&mut bench.bodies[head]);
        let count = written.len();
        bench.set(head, written);
        if bench.bodies[head].len() < count {
            explain!(bench, "{} has the same body more than once; one is enough.", head);
        }
        let mut groups: IndexMap<_, Vec<Body>> = IndexMap::new();
        for body in std::mem::take(&mut bench.bodies[head]) {
            groups.entry(body.symbols.first().copied()).or_default().push(body);
        }
        for group in groups.into_values() {
            if group.len() == 1 {
                bench.bodies[head].extend(group);
                continue;
            }
            let first = &group[0].symbols;
            let shared = |body: &Body| body.symbols.iter().zip(first).take_while(|(a, b)| a == b).count();
            let prefix = &first[..group.iter().map(shared).min().unwrap_or(0)];
            let rest = bench.primed(head);
            let (count, shown) = (group.len(), Spaced(prefix));
            explain!(
                bench,
                "{} bodies of {} start with {}. {} puts off the choice until after it.",
                count,
                head,
                shown,
                rest
            );
            let factored = bench.body(&[prefix, &[rest.into()]], None)?;
            bench.bodies[head].push(factored);
            for body in &group {
                let tail = bench.body(&[&body.symbols[prefix.len()..]], body.prec)?;
                bench.bodies[rest].push(tail);
            }
            bench.bodies[rest].sort_by_key(|body| body.symbols.is_empty());
            pending.push_back(rest);
        }
    }
    Ok(())
}

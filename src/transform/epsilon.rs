//! Empty rules. A nonterminal can stop vanishing once every rule that uses it has a copy without it.
//!
//! A body with n nullable symbols has 2ⁿ such copies, so a long one is first cut into pieces.

use rustc_hash::FxHashSet;

use super::workbench::{Body, Workbench, explain};
use super::{Progress, Scope, useless};
use crate::base::limits::LimitReached;
use crate::grammar::{Listed, NonterminalId, Spaced, Symbol};

const MOST_NULLABLES: usize = 4;

type Vanishing = FxHashSet<Symbol>;

/// Afterwards none of `pending` is nullable, unless it is the start symbol and in no body.
pub(super) fn remove(bench: &mut Workbench, mut pending: Vec<NonterminalId>) -> Progress {
    let analysis = bench.analysis();
    let (mut vanishing, mut members) = (Vanishing::default(), Vec::new());
    while let Some(head) = pending.pop() {
        if analysis.nullable.contains(head) && vanishing.insert(head.into()) {
            members.push(head);
            let empty = bench.bodies[head].iter().filter(|body| analysis.all_nullable(&body.symbols));
            pending.extend(empty.flat_map(Body::nonterminals));
        }
    }
    let start = bench.start;
    let holds_empty = vanishing.contains(&start.into());
    if !bench.bodies.iter().flatten().any(|body| body.symbols.contains(&start.into())) {
        vanishing.remove(&start.into());
        members.retain(|&head| head != start);
    }
    if members.is_empty() {
        return Ok(());
    }
    members.sort();
    explain!(
        bench,
        "{} can derive ε. Rules get copies that leave them out, and the ε-rules go.",
        Listed(&members, "and")
    );
    for head in bench.heads(Scope::Whole) {
        shorten(bench, head, &mut vanishing)?;
    }
    for head in bench.heads(Scope::Whole) {
        leave_out(bench, head, &vanishing)?;
    }
    if vanishing.contains(&start.into()) {
        let new = bench.primed(start);
        bench.bodies[new] = vec![bench.body(&[&[start.into()]], None)?, bench.body(&[], None)?];
        bench.start = new;
        explain!(bench, "ε is a sentence and {} is in a body, so a new start symbol {} keeps the ε-rule.", start, new);
    } else if holds_empty {
        explain!(bench, "ε is a sentence, so {}, which is in no body, keeps an ε-rule.", start);
    }
    let analysis = bench.analysis();
    for head in bench.heads(Scope::Whole) {
        if vanishing.contains(&head.into()) && analysis.shortest.rule(head).is_none() {
            explain!(bench, "{} derived nothing but ε, so it goes, with every rule that still uses it.", head);
            bench.bodies[head].clear();
        }
    }
    useless::remove_undefined(bench);
    Ok(())
}

/// Cuts each body with too many nullable symbols into a chain of rules.
fn shorten(bench: &mut Workbench, head: NonterminalId, vanishing: &mut Vanishing) -> Progress {
    for place in 0..bench.bodies[head].len() {
        let Body { symbols, prec } = bench.bodies[head][place].clone();
        let nullables: Vec<_> = (0..symbols.len()).filter(|&at| vanishing.contains(&symbols[at])).collect();
        if nullables.len() <= MOST_NULLABLES {
            continue;
        }
        let last_solid = symbols.iter().rposition(|symbol| !vanishing.contains(symbol));
        let (mut owner, mut from, mut bodies) = (head, 0, Vec::new());
        for &cut in nullables.iter().step_by(MOST_NULLABLES - 1).skip(1) {
            let rest = bench.numbered(head);
            vanishing.extend(last_solid.is_none_or(|solid| solid < cut).then_some(Symbol::from(rest)));
            bodies.push((owner, bench.body(&[&symbols[from..cut], &[rest.into()]], prec)?));
            (owner, from) = (rest, cut);
        }
        bodies.push((owner, bench.body(&[&symbols[from..]], prec)?));
        let (count, pieces) = (nullables.len(), bodies.len());
        explain!(
            bench,
            "A body of {} has {} nullable symbols. It is cut into {} to keep the copies few.",
            head,
            count,
            pieces
        );
        for (owner, body) in bodies {
            if owner == head { bench.bodies[head][place] = body } else { bench.bodies[owner].push(body) }
        }
    }
    Ok(())
}

fn leave_out(bench: &mut Workbench, head: NonterminalId, vanishing: &Vanishing) -> Progress {
    let vanishes = vanishing.contains(&head.into());
    if !vanishes && !bench.bodies[head].iter().flat_map(|body| &body.symbols).any(|symbol| vanishing.contains(symbol)) {
        return Ok(());
    }
    let mut bodies = Vec::new();
    for body in std::mem::take(&mut bench.bodies[head]) {
        let mut copies = copies(bench, &body, vanishing)?;
        copies.retain(|copy| copy.unit() != Some(head) && !(vanishes && copy.symbols.is_empty()));
        let new = copies.iter().filter(|copy| **copy != body).map(|copy| Spaced(&copy.symbols));
        let new: Vec<_> = new.collect();
        if !new.is_empty() {
            explain!(bench, "{} → {} also gives {}.", head, Spaced(&body.symbols), Listed(&new, "and"));
        }
        bodies.extend(copies);
    }
    bench.set(head, bodies);
    Ok(())
}

/// The body with each choice of its nullable symbols left out, the whole body first.
fn copies(bench: &mut Workbench, body: &Body, vanishing: &Vanishing) -> Result<Vec<Body>, LimitReached> {
    let mut copies = vec![body.clone()];
    for at in (0..body.symbols.len()).rev().filter(|&at| vanishing.contains(&body.symbols[at])) {
        for longer in copies.clone() {
            let copy = bench.body(&[&longer.symbols[..at], &longer.symbols[at + 1..]], body.prec)?;
            if !copies.contains(&copy) {
                copies.push(copy);
            }
        }
    }
    Ok(copies)
}

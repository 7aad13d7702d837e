//! All sentences of both grammars, one length after another. Those of a rule's tail are made from shorter ones, and
//! then handed on whole to whatever can derive that tail and nothing else.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::pair::Pair;
use super::{Budget, Comparison};
use crate::grammar::{Symbol, TerminalId};

type Sentence = Rc<[TerminalId]>;

const LONGEST: usize = 200;

pub(super) fn run(pair: &Pair, found: &mut Comparison, budget: &mut Budget) -> Option<()> {
    let (analysis, grammar) = (&pair.analysis, &pair.analysis.grammar);
    // The nodes are the items, for what stands after their dots, and then the symbols.
    let node = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => grammar.items.len() + terminal.index(),
        Symbol::Nonterminal(head) => grammar.items.len() + grammar.terminals.len() + head.index(),
    };
    let count = grammar.items.len() + grammar.terminals.len() + grammar.nonterminals.len();
    let mut heirs = vec![Vec::new(); count];
    let mut vanishes = vec![true; grammar.items.len()];
    for (id, item) in grammar.items.iter_enumerated().rev() {
        let id = id.index();
        heirs[id].extend((item.dot == 0).then(|| node(grammar.head(item.rule).into())));
        if let Some(next) = item.next {
            heirs[node(next)].extend(vanishes[id + 1].then_some(id));
            heirs[id + 1].extend(analysis.is_nullable(next).then_some(id));
            vanishes[id] = vanishes[id + 1] && analysis.is_nullable(next);
        }
    }
    let mut by_length: Vec<Vec<FxHashSet<Sentence>>> = Vec::new();
    let (mut shares, mut lengths) = (0.0, 0.0);
    for length in 0..=LONGEST {
        budget.spend(count * (1 + length / 4))?;
        let mut pending: Vec<(usize, Sentence)> = Vec::new();
        if length == 1 {
            pending.extend(grammar.terminals.keys().map(|terminal| (node(terminal.into()), Rc::from([terminal]))));
        }
        for (id, item) in grammar.items.iter_enumerated() {
            let Some(next) = item.next else {
                pending.extend((length == 0).then(|| (id.index(), Rc::from([]))));
                continue;
            };
            for cut in 1..length {
                let (fronts, backs) = (&by_length[cut][node(next)], &by_length[length - cut][id.index() + 1]);
                budget.spend(fronts.len().saturating_mul(backs.len()).saturating_mul(2 + length / 4))?;
                for back in backs {
                    pending.extend(fronts.iter().map(|front| (id.index(), [&front[..], back].concat().into())));
                }
            }
        }
        let mut sets = vec![FxHashSet::default(); count];
        while let Some((at, sentence)) = pending.pop() {
            budget.spend(1)?;
            if sets[at].insert(Rc::clone(&sentence)) {
                pending.extend(heirs[at].iter().map(|&heir| (heir, Rc::clone(&sentence))));
            }
        }
        let sides = pair.starts.map(|start| &sets[node(start.into())]);
        for side in 0..2 {
            if let Some(sentence) = sides[side].difference(sides[1 - side]).min() {
                found.found_shortest(side, sentence.to_vec());
            }
        }
        found.checked_below(length + 1);
        if sides.iter().any(|side| !side.is_empty()) {
            shares += sides[0].intersection(sides[1]).count() as f64 / sides[0].union(sides[1]).count() as f64;
            lengths += 1.0;
            found.overlap = shares / lengths;
        }
        by_length.push(sets);
    }
    Some(())
}

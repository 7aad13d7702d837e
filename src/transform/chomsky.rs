//! Chomsky normal form. With empty and unit rules gone, terminals get stand-ins and long bodies are cut into pairs.

use rustc_hash::FxHashMap;

use super::workbench::{Body, Workbench, explain};
use super::{Progress, Scope, epsilon, units, useless};
use crate::grammar::{Spaced, Symbol};

const SIGNS: &str = "+-*/()[]{},;:.=<>^!&|%?";
const SIGN_NAMES: &str = "plus minus star slash lparen rparen lbracket rbracket lbrace rbrace comma \
     semicolon colon dot \
    equals less greater caret bang and bar percent query";

/// A terminal in letters that a name may have, if it is a word or is made of common signs.
fn spelt(terminal: &str) -> Option<String> {
    if terminal.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Some(terminal.to_owned());
    }
    let names: Option<Vec<_>> = terminal.chars().map(|sign| SIGN_NAMES.split(' ').nth(SIGNS.find(sign)?)).collect();
    Some(names?.join("_"))
}

pub(super) fn convert(bench: &mut Workbench, scope: Scope) -> Progress {
    let mut involved = bench.heads(scope);
    involved.extend(bench.heads(scope).into_iter().flat_map(|head| &bench.bodies[head]).flat_map(Body::nonterminals));
    epsilon::remove(bench, involved)?;
    units::remove(bench, scope)?;
    if scope == Scope::Whole {
        useless::remove(bench, scope);
    }
    let (mut stand_ins, mut pairs) = (FxHashMap::default(), FxHashMap::default());
    for head in bench.heads(scope) {
        let mut bodies = std::mem::take(&mut bench.bodies[head]);
        for Body { symbols, .. } in bodies.iter_mut().filter(|body| body.symbols.len() > 1) {
            for symbol in symbols.iter_mut().filter(|symbol| symbol.terminal().is_some()) {
                if !stand_ins.contains_key(symbol) {
                    let wish =
                        spelt(bench.symbols.name(*symbol).trim_matches(['\'', '"'])).map(|name| format!("T_{name}"));
                    let new = bench.named(head, wish.into_iter().chain([format!("T_sign{}", stand_ins.len() + 1)]));
                    bench.bodies[new] = vec![bench.body(&[&[*symbol]], None)?];
                    explain!(bench, "{} stands in for {}, since a terminal must be alone in its body.", new, *symbol);
                    stand_ins.insert(*symbol, Symbol::from(new));
                }
                *symbol = stand_ins[symbol];
            }
            while let [_, .., left, right] = symbols[..] {
                let pair = [left, right];
                let new = match pairs.get(&pair) {
                    Some(&known) => known,
                    None => {
                        let new = bench.numbered(head);
                        bench.bodies[new] = vec![bench.body(&[&pair], None)?];
                        explain!(bench, "{} stands for {}, since a body has two symbols at most.", new, Spaced(&pair));
                        pairs.insert(pair, new);
                        new
                    }
                };
                symbols.truncate(symbols.len() - 2);
                symbols.push(new.into());
            }
        }
        bench.bodies[head] = bodies;
    }
    Ok(())
}

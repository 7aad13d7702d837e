//! The searches follow only the cell's own actions, through sentences. A table also holds rules that lead to no
//! sentence, and actions that precedence has struck out, so there its word is taken over theirs.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Conflict, Site, Verdict};
use crate::base::limits::Limits;
use crate::grammar::{AUGMENTING_RULE, ItemId, NonterminalId};
use crate::parsers::{Engine, ParserKind};
use crate::tables::Lookahead;
use crate::tables::lr::LrKind;

/// The room for a canonical or an LL(k) table.
const MOST_STATES: usize = 3_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It derives no sentence, and the conflict comes of its rules.
    Unproductive(NonterminalId),
    /// This parser tells the actions apart, but meets another there that precedence has struck out here.
    HiddenConflict(ParserKind),
}

/// What a state or a row is known by in every table.
#[derive(PartialEq, Eq, Hash)]
enum Core {
    Kernel(Vec<ItemId>),
    Head(NonterminalId),
}

fn core(engine: &Engine, site: Site) -> Option<Core> {
    match (engine, site) {
        (Engine::Lr(table), Site::State(state)) => {
            let mut kernel = table.states[state].kernel.clone();
            kernel.sort();
            Some(Core::Kernel(kernel))
        }
        (Engine::Ll(table), Site::Row(row)) => Some(Core::Head(table.rows[row].head)),
        _ => None,
    }
}

type Conflicted = FxHashMap<Core, Vec<Lookahead>>;

pub(super) struct Obstacles {
    limits: Limits,
    /// One that is in the table.
    unproductive: Option<NonterminalId>,
    tables: Mutex<FxHashMap<ParserKind, Conflicted>>,
}

impl Obstacles {
    pub(super) fn new(engine: &Engine, limits: &Limits) -> Self {
        let analysis = engine.method().analysis();
        let faults = analysis.faults();
        let mut heads =
            analysis.grammar.live_rules().filter(|(id, _)| *id != AUGMENTING_RULE).map(|(_, rule)| rule.head);
        let unproductive = heads.find(|&head| faults.unproductive.contains(head) && !faults.unreachable.contains(head));
        Self { limits: limits.clone(), unproductive, tables: Mutex::default() }
    }

    pub(super) fn against(&self, engine: &Engine, conflict: &Conflict, verdict: Verdict) -> Option<Obstacle> {
        let analysis = engine.method().analysis();
        let (grammar, faults) = (&analysis.grammar, analysis.faults());
        let own = || {
            let rules = conflict.rules().chain(conflict.shifting.iter().map(|&item| grammar.items[item].rule));
            let mut inner = rules.flat_map(|rule| grammar.body(rule)).filter_map(|symbol| symbol.nonterminal());
            inner.find(|&head| faults.unproductive.contains(head))
        };
        let parser = match verdict {
            Verdict::Stronger(parser) => parser,
            Verdict::Undecided { .. } => return own().map(Obstacle::Unproductive),
            Verdict::Ambiguous | Verdict::Blocked(_) => return None,
        };
        let is_settled = matches!((engine, conflict.site), (Engine::Lr(table), Site::State(state))
            if table.states[state].settled.iter().any(|settled| settled.terminal == conflict.lookahead[0]));
        let hidden = is_settled.then_some(Obstacle::HiddenConflict(parser));
        let suspect = own().map(Obstacle::Unproductive).or(hidden).or(self.unproductive.map(Obstacle::Unproductive));
        suspect.filter(|_| self.remains(engine, conflict, parser))
    }

    /// False if the table is too large to tell.
    fn remains(&self, engine: &Engine, conflict: &Conflict, parser: ParserKind) -> bool {
        let build = || {
            let is_small = matches!(parser, ParserKind::Lr(LrKind::Slr | LrKind::Lalr));
            let max_states = self.limits.max_states.min(if is_small { usize::MAX } else { MOST_STATES });
            let other =
                Engine::new(engine.method().analysis(), parser, &Limits { max_states, ..self.limits.clone() }).ok()?;
            let mut cells = Conflicted::default();
            for found in super::conflicts(&other)? {
                cells.entry(core(&other, found.site)?).or_default().push(found.lookahead);
            }
            Some(cells)
        };
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let cells = tables.entry(parser).or_insert_with(|| build().unwrap_or_default());
        let lookaheads = core(engine, conflict.site).and_then(|core| cells.get(&core));
        lookaheads.is_some_and(|all| all.iter().any(|lookahead| lookahead.starts_with(&conflict.lookahead)))
    }
}

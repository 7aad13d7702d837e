//! Reaches a verdict for each conflict, trying what is cheap first.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::arena::{self, Approaches, Arena, Law, Move};
use super::lookahead::Tracer;
use super::obstacles::Obstacles;
use super::search::{Detours, Quest, Searcher};
use super::{Conflict, ConflictId, Conflicts, Example, Explanation, Reach, Site, Verdict, examples};
use crate::base::graph::Edges;
use crate::base::index::filled;
use crate::base::limits::{LimitReached, Limits, Watch};
use crate::grammar::{END, NonterminalId, NonterminalSet};
use crate::parsers::{Action, Engine, ParserKind};
use crate::tables::Lookahead;
use crate::tables::lr::{LrKind, LrTable, StateId};

/// The most pairs of stacks that one search makes. All other work is in proportion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Effort(usize);

impl Effort {
    /// A pair fills about 100 bytes.
    const MOST: usize = 8_000_000;
    const GLANCE: usize = 4_000;

    pub(crate) fn usual(limits: &Limits) -> Self {
        Self((limits.max_steps / 100).clamp(1, Self::MOST))
    }

    pub(crate) fn further(self) -> Option<Self> {
        (self.0 < Self::MOST).then(|| Self((self.0 * 5).min(Self::MOST)))
    }
}

pub(crate) struct Inquiry {
    engine: Engine,
    arena: Arena,
    /// In the user's own table.
    approaches: Approaches,
    /// If the parser is top-down, the nonterminals that LALR(1) parses without a conflict.
    suited: NonterminalSet,
    obstacles: Obstacles,
}

/// The nonterminals that reach no rule with a part in a conflict. Two trees that first differ under one of these would
/// make a bottom-up parser choose between actions of which one belongs to a rule that it reaches, so there are none.
fn untroubled(table: LrTable) -> NonterminalSet {
    let analysis = Arc::clone(&table.analysis);
    let (grammar, found) = (&analysis.grammar, super::conflicts(&Engine::Lr(Arc::new(table))).unwrap_or_default());
    let mut users: Edges<NonterminalId> = filled(grammar.nonterminals.len(), Vec::new());
    for (_, rule) in grammar.live_rules() {
        rule.body.iter().filter_map(|symbol| symbol.nonterminal()).for_each(|inner| users[inner].push(rule.head));
    }
    let shifted = found.iter().flat_map(|conflict| &conflict.shifting).map(|&item| grammar.items[item].rule);
    let rules = found.iter().flat_map(Conflict::rules).chain(shifted);
    let (mut pending, mut left) =
        (Vec::from_iter(rules.map(|rule| grammar.head(rule))), NonterminalSet::of(users.len(), users.keys()));
    while let Some(head) = pending.pop() {
        if left.contains(head) {
            left.remove(head);
            pending.extend(&users[head]);
        }
    }
    left
}

/// What one thread keeps from conflict to conflict.
struct Worker<'a> {
    inquiry: &'a Inquiry,
    searcher: Searcher<'a>,
    tracer: Tracer<'a>,
}

struct Case<'a> {
    conflict: &'a Conflict,
    states: Vec<StateId>,
    /// The pairs of actions that the LALR(1) lookaheads leave in the cell.
    rivals: Vec<[Action; 2]>,
    pairs_tried: usize,
    reach: Reach,
    detours: Detours,
}

impl Inquiry {
    /// More conflicted states or rows than this share the effort that so many would get.
    const THOROUGH: usize = 30;
    /// Of a cell with more actions than this, only the first get examples.
    const MOST_EXAMPLES: usize = 12;
    const MOST_RIVALS: usize = 6;
    /// A cell with so many pairs of actions, or more, is never said to be settled by more lookahead.
    const MOST_PAIRS: usize = 50_000;
    const MOST_LOOKAHEAD: usize = 4;
    /// An automaton of up to this many states gets a second search, with every detour.
    const FEW_STATES: usize = 64;
    const PILE_HEIGHTS: [usize; 7] = [2, 3, 4, 5, 6, 8, 12];

    pub(crate) fn new(engine: &Engine, limits: &Limits) -> Result<Self, LimitReached> {
        let approaches = engine.lr_table().map(|table| arena::approaches(table)).unwrap_or_default();
        let lalr = || LrTable::ignoring_precedence(engine.method().analysis(), LrKind::Lalr, limits);
        let suited = engine.lr_table().is_none().then(lalr).and_then(Result::ok).map(untroubled).unwrap_or_default();
        Ok(Self {
            engine: engine.clone(),
            arena: Arena::new(engine, limits)?,
            approaches,
            suited,
            obstacles: Obstacles::new(engine, limits),
        })
    }

    /// Works on every core, and reports each explanation as it is found. None depends on the order of the work.
    pub(crate) fn explain(
        &self,
        conflicts: &Conflicts,
        wanted: &[ConflictId],
        effort: Effort,
        watch: &Watch,
        report: &(dyn Fn(ConflictId, Explanation) + Sync),
    ) {
        let sites: Vec<&[ConflictId]> =
            wanted.chunk_by(|&one, &other| conflicts[one].site == conflicts[other].site).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            let mut worker =
                Worker { inquiry: self, searcher: Searcher::new(&self.arena, watch), tracer: Tracer::new(&self.arena) };
            let claim = || {
                Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&place| place < sites.len() && !watch.is_cancelled())
            };
            while let Some(place) = claim() {
                let mut budget = (effort.0 * Self::THOROUGH / sites.len().max(Self::THOROUGH)).max(1);
                for &id in sites[place] {
                    let explanation = worker.explain(&conflicts[id], budget);
                    // What defeated the search on one token is likely to defeat it on the next.
                    if matches!(explanation.verdict, Verdict::Undecided { .. }) {
                        budget = (budget / 3).max(budget.min(effort.0 / 50)).max(1);
                    }
                    report(id, explanation);
                }
            }
        };
        let threads = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(sites.len())
            .min((Effort::MOST / effort.0).clamp(1, 8));
        std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
    }
}

impl Worker<'_> {
    fn explain(&mut self, conflict: &Conflict, budget: usize) -> Explanation {
        let Inquiry { engine, arena, approaches, suited, obstacles } = self.inquiry;
        let grammar = &engine.method().analysis().grammar;
        let suits_lalr = conflict.rules().any(|rule| suited.contains(grammar.head(rule)));
        let prefix = if let Site::State(state) = conflict.site { arena::prefix(approaches, state) } else { Vec::new() };
        let (states, next) = (arena.states(conflict, &prefix), conflict.lookahead[0]);
        let is_live = |&action: &Action| {
            let reduces = |rule, &state| {
                arena.openings(state, Law::Ignored).reductions.iter().any(|(own, on)| *own == rule && on.contains(next))
            };
            match arena.translate(action) {
                Move::Shift => !states.is_empty() && (next == END || !matches!(action, Action::Accept(_))),
                Move::Reduce(rule) => states.iter().any(|state| reduces(rule, state)),
            }
        };
        let live: Vec<Action> = conflict.actions.iter().copied().filter(is_live).collect();
        let rivals = (0..live.len())
            .flat_map(|second| (0..second).map(move |first| [first, second]))
            .map(|pair| pair.map(|place| live[place]))
            .take(Inquiry::MOST_PAIRS)
            .collect();
        let mut case =
            Case { conflict, states, rivals, pairs_tried: 0, reach: Reach::Exhausted, detours: Detours::Apart };

        let mut shared = conflict.lookahead.clone();
        let mut proof = if suits_lalr { None } else { self.prove(&mut case, budget.min(Effort::GLANCE)) };
        let verdict = match engine.kind() {
            _ if proof.is_some() => Verdict::Ambiguous,
            ParserKind::Lr(LrKind::Lr0) if self.slr_suffices(conflict) => {
                Verdict::Stronger(ParserKind::Lr(LrKind::Slr))
            }
            ParserKind::Lr(LrKind::Lr0 | LrKind::Slr) if case.rivals.is_empty() => {
                Verdict::Stronger(ParserKind::Lr(LrKind::Lalr))
            }
            kind => {
                match (self.least_lookahead(&case, &mut shared, budget.max(Effort::GLANCE * 10).min(budget * 20)), kind)
                {
                    (Ok(k), ParserKind::Ll(own)) if k > own => Verdict::Stronger(ParserKind::Ll(k)),
                    (Ok(k), ParserKind::Lr(own)) if LrKind::Canonical(k) > own => {
                        Verdict::Stronger(ParserKind::Lr(LrKind::Canonical(k)))
                    }
                    _ if suits_lalr => Verdict::Stronger(ParserKind::Lr(LrKind::Lalr)),
                    (outcome, _) => {
                        proof = self.prove(&mut case, budget).or_else(|| self.prove_widely(&mut case, budget));
                        if proof.is_some() {
                            Verdict::Ambiguous
                        } else {
                            let k = outcome.err().unwrap_or(0);
                            let has_ended = k >= Inquiry::MOST_LOOKAHEAD || shared.last() == Some(&END);
                            let reach = if has_ended { case.reach } else { Reach::OutOfWork };
                            Verdict::Undecided { pairs: case.pairs_tried, k, reach }
                        }
                    }
                }
            }
        };
        let mut examples: Vec<Example> = proof.into_iter().flatten().collect();
        let unshown: Vec<Action> =
            live.into_iter().filter(|&action| examples.iter().all(|example| example.action != action)).collect();
        for action in unshown.into_iter().take(Inquiry::MOST_EXAMPLES) {
            // Examples that agree for as long as they can show best why the choice is hard.
            let needs_more = matches!(verdict, Verdict::Stronger(parser) if parser != ParserKind::Lr(LrKind::Lalr));
            let mut lookaheads = [&shared, &conflict.lookahead].into_iter().skip(usize::from(!needs_more));
            let budget = budget.max(Effort::GLANCE);
            let found = lookaheads
                .find_map(|lookahead| self.search(&mut case, [action; 2], lookahead, budget, usize::MAX))
                .or_else(|| self.search_low(&mut case, action, budget));
            examples.extend(found.map(|[example, _]| example));
        }
        let verdict = obstacles.against(engine, conflict, verdict).map_or(verdict, Verdict::Blocked);
        Explanation { prefix, verdict, examples }
    }

    fn slr_suffices(&self, conflict: &Conflict) -> bool {
        let analysis = self.inquiry.engine.method().analysis();
        let stays = |action: &&Action| match **action {
            Action::Accept(_) => conflict.lookahead[0] == END,
            action => action
                .rule()
                .is_none_or(|rule| analysis.follow(analysis.grammar.head(rule)).contains(conflict.lookahead[0])),
        };
        conflict.actions.iter().filter(stays).count() < 2
    }

    fn prove(&mut self, case: &mut Case<'_>, budget: usize) -> Option<[Example; 2]> {
        let (rivals, lookahead): (Vec<_>, _) =
            (case.rivals.iter().copied().take(Inquiry::MOST_RIVALS).collect(), &case.conflict.lookahead);
        (case.pairs_tried, case.reach) = (0, Reach::Exhausted);
        rivals.into_iter().find_map(|actions| self.search(case, actions, lookahead, budget, usize::MAX))
    }

    fn prove_widely(&mut self, case: &mut Case<'_>, budget: usize) -> Option<[Example; 2]> {
        if self.inquiry.arena.table.states.len() > Inquiry::FEW_STATES {
            return None;
        }
        case.detours = Detours::All;
        let proof = self.prove(case, budget);
        case.detours = Detours::Apart;
        proof
    }

    /// After a search that ran out of work. Empty rules pile up in countless cheap ways, which crowd out a dear way down
    /// the stack, so this keeps the pile low, and lets it grow for as long as the work suffices.
    fn search_low(&mut self, case: &mut Case<'_>, action: Action, budget: usize) -> Option<[Example; 2]> {
        if self.searcher.work() < budget {
            return None;
        }
        let lookahead = &case.conflict.lookahead;
        for tallest in Inquiry::PILE_HEIGHTS {
            let found = self.search(case, [action; 2], lookahead, budget, tallest);
            if found.is_some() || self.searcher.work() >= budget {
                return found;
            }
        }
        None
    }

    /// Within the declarations if it can, and otherwise without them.
    fn search(
        &mut self,
        case: &mut Case<'_>,
        actions: [Action; 2],
        lookahead: &Lookahead,
        budget: usize,
        tallest: usize,
    ) -> Option<[Example; 2]> {
        let Inquiry { engine, arena, .. } = self.inquiry;
        // An accepting rule stands first in its cell, where a shift may follow it.
        let actions = if arena.translate(actions[1]) == Move::Shift { [actions[1], actions[0]] } else { actions };
        let laws = if arena.has_precedence { &[Law::Obeyed, Law::Ignored][..] } else { &[Law::Ignored] };
        laws.iter().find_map(|&law| {
            let budget = if law == Law::Ignored && arena.has_precedence && actions[0] != actions[1] {
                budget / 3
            } else {
                budget
            };
            let quest = Quest {
                detours: case.detours,
                states: &case.states,
                moves: actions.map(|action| arena.translate(action)),
                lookahead,
                law,
                budget,
                tallest,
            };
            let found = self.searcher.find(&quest);
            case.pairs_tried += self.searcher.work();
            if self.searcher.work() >= budget {
                case.reach = Reach::OutOfWork;
            }
            examples::build(arena, engine.method().analysis(), &found?, actions)
        })
    }

    /// The least k that tells all the actions apart, or else the greatest that is proved not to. `shared` is left as a
    /// longest string that two of them share.
    fn least_lookahead(&mut self, case: &Case<'_>, shared: &mut Lookahead, mut budget: usize) -> Result<usize, usize> {
        let (arena, given) = (&self.inquiry.arena, &case.conflict.lookahead);
        let stem: Lookahead = given[..given.len() - 1].into();
        let mut open: Vec<([Move; 2], Lookahead)> =
            case.rivals.iter().map(|actions| (actions.map(|action| arena.translate(action)), stem.clone())).collect();
        for k in given.len()..=Inquiry::MOST_LOOKAHEAD.max(given.len() + 1) {
            let mut longer = Vec::new();
            for (moves, string) in open {
                let common = self.tracer.common(&case.states, moves, given[0], &string, &mut budget);
                // What was found before the work ran out still shows that k tokens are too few.
                let common = common.ok_or(if longer.is_empty() { k - 1 } else { k })?;
                let tokens = common.iter().filter(|token| given.get(k - 1).is_none_or(|wanted| wanted == token));
                longer
                    .extend(tokens.map(|token| (moves, string.iter().copied().chain([token]).collect::<Lookahead>())));
            }
            let Some((_, first)) = longer.first() else {
                return if case.rivals.len() < Inquiry::MOST_PAIRS { Ok(k) } else { Err(k - 1) };
            };
            shared.clone_from(first);
            if longer.iter().any(|(_, string)| string.last() == Some(&END)) {
                return Err(k);
            }
            open = longer;
        }
        Err(shared.len())
    }
}

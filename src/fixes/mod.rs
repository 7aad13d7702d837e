//! Fixes for conflicts. Each is made in a copy of the user's text and read back, and is offered only if the table that
//! comes of it has fewer conflicts.

mod directives;
mod edit;
mod expectations;
mod operators;
mod plan;
mod ranks;
mod rewrites;
mod sentences;
mod trial;
mod written;

pub(crate) use self::trial::{Loss, Trial};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::conflicts::{Cause, Conflicts, Explanation, Pattern, Verdict};
use crate::grammar::Dialect;
use crate::notation::{self, Source};
use crate::parsers::{Engine, ParserKind};
use crate::store::Subject;
use crate::tables::lr::LrKind;

const MOST_FIXES: usize = 4;
/// A grammar with more items than this gets fewer tables built for it.
const LARGE: usize = 2_000;
/// The room for the table of another parser.
const MOST_STATES: usize = 3_000;

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub(crate) title: Line,
    pub(crate) change: Change,
    /// What the user should know before taking it.
    pub(crate) caveat: Option<Line>,
    pub(crate) actions: Actions,
    /// The cells with a conflict in the whole table.
    pub(crate) before: usize,
    /// `None` for a parser that was only proved around the conflict.
    pub(crate) trial: Option<Trial>,
}

/// What becomes of a Yacc file's actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Actions {
    Kept,
    /// Some no longer fit their rules, and are kept in a comment.
    SetAside,
}

impl Fix {
    /// The best is the least: what costs nothing, then what leaves work to do, and last what loses sentences.
    fn rank(&self, engine: &Engine) -> impl Ord + use<> {
        let lost = self.trial.as_ref().and_then(|trial| trial.lost.as_ref()).map(|lost| lost.0);
        let kills_a_rule = self.trial.as_ref().is_some_and(|trial| trial.unused.is_some());
        let is_usual_parser = matches!(self.change, Change::Parser(ParserKind::Lr(LrKind::Slr | LrKind::Lalr)));
        let is_upgrade = is_usual_parser && engine.lr_table().is_some();
        (lost == Some(Loss::Accepted), kills_a_rule, self.trial.is_none(), lost, self.actions, !is_upgrade)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// The whole new text of the user's file.
    Text(String),
    Parser(ParserKind),
}

/// How a user of Bison comes by the parser.
fn in_bison(kind: ParserKind) -> Option<&'static str> {
    match kind {
        ParserKind::Lr(LrKind::Canonical(1)) => Some("In Bison, `%define lr.type ielr` gives this power."),
        ParserKind::Lr(LrKind::Canonical(_)) => {
            Some("Bison has no such parser. With `%glr-parser` it keeps the conflict, and follows both sides.")
        }
        _ => None,
    }
}

/// The fixes that work, best first.
pub(crate) fn tried(
    subject: &Subject,
    engine: &Engine,
    conflicts: &Conflicts,
    cause: &Cause,
    pattern: Pattern,
    lead: Option<&Explanation>,
    limits: &Limits,
) -> Vec<Fix> {
    if lead.is_some_and(|lead| lead.verdict.is_useless()) {
        return Vec::new();
    }
    let (grammar, before) = (&subject.analysis.grammar, conflicts.len());
    let is_large = grammar.items.len() > LARGE;
    let bench = trial::Bench::new(engine, cause, lead, limits);
    let plans = match engine {
        Engine::Lr(_) => rewrites::bottom_up(grammar, conflicts, cause, pattern, lead),
        _ => rewrites::top_down(&subject.analysis, cause, pattern, limits),
    };
    let edited = plans.into_iter().filter_map(|plan| Some((edit::applied(subject, &plan)?, plan)));
    let mut fixes = Vec::<Fix>::new();
    for ((text, actions), plan) in
        edited.take(if is_large { 4 } else { 8 }).take_while(|_| !limits.watch.is_cancelled())
    {
        let source = Source { name: subject.source.name.clone(), text };
        let Ok(mut reading) = notation::read(&source, &subject.options) else { continue };
        reading.grammar.signs = grammar.signs;
        if plan.is_met(grammar, &reading.grammar)
            && let Ok(new) = Engine::new(&Analysis::new(reading.grammar), engine.kind(), limits)
            && new.conflict_count() < before
        {
            let change = Change::Text(expectations::with_true_expectations(source.text, engine, &new));
            if fixes.iter().all(|known| known.change != change) {
                let trial = Some(bench.run(&new));
                fixes.push(Fix { title: plan.title, change, caveat: plan.caveat, actions, before, trial });
            }
        }
    }
    fixes.sort_by_key(|fix| fix.rank(engine));
    // That leaves room for another parser.
    fixes.truncate(MOST_FIXES - 1);
    let proved = lead.and_then(|lead| if let Verdict::Stronger(kind) = lead.verdict { Some(kind) } else { None });
    let bottom_up = matches!(engine, Engine::Ll(_)).then(ParserKind::default);
    for kind in proved.into_iter().chain(bottom_up.filter(|_| bottom_up != proved)) {
        let is_canonical = matches!(kind, ParserKind::Lr(LrKind::Canonical(_)));
        let room = if kind == ParserKind::default() { limits.max_states } else { MOST_STATES };
        let small = Limits { max_states: limits.max_states.min(room), ..limits.clone() };
        let built = (!is_large || !is_canonical).then(|| Engine::new(&subject.analysis, kind, &small).ok()).flatten();
        // Another parser splits or joins cells, so a proof counts for more than their number.
        let is_ambiguous = lead.is_some_and(|lead| lead.verdict == Verdict::Ambiguous);
        if proved == Some(kind) || !is_ambiguous && built.as_ref().is_some_and(|new| new.conflict_count() < before) {
            let trial = built.map(|new| bench.run(&new));
            if trial.as_ref().is_none_or(|trial| trial.after < before) {
                let title = format!("Use {kind}").into();
                fixes.push(Fix {
                    title,
                    change: Change::Parser(kind),
                    caveat: in_bison(kind).filter(|_| grammar.directives.dialect == Dialect::Bison).map(Line::from),
                    actions: Actions::Kept,
                    before,
                    trial,
                });
            }
        }
    }
    fixes.sort_by_key(|fix| fix.rank(engine));
    fixes.truncate(if limits.watch.is_cancelled() { 0 } else { MOST_FIXES });
    fixes
}

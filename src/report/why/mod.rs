//! A chain of reasons as an account to read, for a question, a step of a parse, or a question as it was typed.

mod methods;
pub(crate) mod quiz;
mod wording;

use std::sync::Arc;

use serde_json::{Value, json};

pub(crate) use self::wording::Words;
use super::derivation::{self, Order};
use super::methods::presenter;
use super::narration::narrate;
use super::{Block, Document, aligned, parse};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::explain::read::{self, PHRASINGS, Phrasing};
use crate::explain::{self, Question};
use crate::grammar::{Grammar, Tree, say};
use crate::parsers::{Action, Engine, Growth, Input, MAIN_BRANCH, Moment, ParserKind, Refusal, Trace};

/// Of a long chain or derivation, this many lines are shown at each end.
const ENDS: usize = 15;

pub(crate) struct Account {
    pub(crate) engine: Option<Engine>,
    pub(crate) holds: bool,
    pub(crate) verdict: Line,
    /// Each with the question that goes deeper.
    pub(crate) links: Vec<(Line, Option<Question>)>,
    /// Each under its title.
    pub(crate) derivations: Vec<(&'static str, Vec<Line>)>,
}

/// Both ends of a long list, and between them what `gap` makes of the rest.
fn cut<T, U>(all: &[T], word: impl Fn(&T) -> U, gap: impl FnOnce(&[T]) -> U) -> Vec<U> {
    if all.len() <= 2 * ENDS + 1 {
        return all.iter().map(word).collect();
    }
    let last = all.len() - ENDS;
    all[..ENDS].iter().map(&word).chain([gap(&all[ENDS..last])]).chain(all[last..].iter().map(&word)).collect()
}

fn left_out(count: usize, noun: &str) -> Line {
    Line::styled(format!("… {}", counted(count, noun)), Role::Faint)
}

/// `None` if it has no step.
fn derived(grammar: &Grammar, tree: Tree, title: &'static str) -> Option<(&'static str, Vec<Line>)> {
    let forms: Vec<_> = derivation::forms(grammar, tree, Order::Leftmost).collect();
    let shown = cut(&forms, Clone::clone, |rest| (left_out(rest.len(), "more step"), Line::default()));
    (forms.len() > 1).then(|| (title, aligned(shown)))
}

impl Account {
    pub(crate) fn new(analysis: &Analysis, engine: Option<Engine>, question: &Question) -> Self {
        let (words, answer) =
            (Words { analysis, engine: engine.as_ref() }, explain::answer(analysis, engine.as_ref(), question));
        let deeper = |link: &explain::Link| link.question.clone().filter(|own| own != question);
        let links = cut(
            &answer.links,
            |link| (words.link(link, question), deeper(link)),
            |rest| (left_out(rest.len(), "more reason"), deeper(&rest[0])),
        );
        let title = match question {
            Question::Entry(_) => "What this item has found",
            Question::Found(_) => "How it derives those tokens",
            _ => "A derivation that shows it",
        };
        let derive = |tree| derived(&analysis.grammar, tree, title);
        let derivations = answer.derivations.into_iter().take(ENDS).filter_map(derive).collect();
        Self { holds: answer.holds, verdict: words.verdict(question, answer.holds), links, derivations, engine }
    }

    pub(crate) fn of_step(moment: Moment<'_>) -> Self {
        let (grammar, engine, narration) = (moment.grammar(), Some(moment.trace.engine.clone()), narrate(moment));
        let verdict = say!(grammar, "Step {}. {}", moment.id.index() + 1, narration.title);
        let choices = narration.choices.iter().map(|(_, label, grounds)| say!(grammar, "{}  {}", label, grounds));
        let mut links: Vec<_> = narration.lines.iter().cloned().chain(choices).map(|line| (line, None)).collect();
        let derivations = match explain::deciding_cell(moment) {
            Some(question) => {
                let cell = Self::new(moment.trace.analysis(), engine.clone(), &question);
                links.push((cell.verdict, None));
                links.extend(cell.links);
                cell.derivations
            }
            None => so_far(moment),
        };
        Self { engine, holds: moment.action != Action::Stop, verdict, links, derivations }
    }

    /// `ready` spares building the table again. Words that cannot be read are refused as unfit.
    pub(crate) fn of_text(
        analysis: &Arc<Analysis>,
        text: &str,
        (parser, ready): (ParserKind, Option<Engine>),
        limits: &Limits,
    ) -> Result<Self, Refusal> {
        let (grammar, text) = (&analysis.grammar, read::tidy(text));
        let unknown = || Refusal::Unfit(format!("`{text}` is in no form that is known").into());
        let (form, is_denied) = Phrasing::of(&text).ok_or_else(unknown)?;
        let build =
            |kind| ready.filter(|ready| ready.kind() == kind).map_or_else(|| Engine::new(analysis, kind, limits), Ok);
        let engine = form.parser(parser).map(build).transpose()?;
        if let (Phrasing::Step(number, input), Some(engine)) = (form, &engine) {
            let trace = Trace::finished(engine.clone(), Arc::new(Input::scan(grammar, input)), limits);
            let length = trace.length(MAIN_BRANCH);
            let step = number.parse::<usize>().ok().filter(|step| (1..=length).contains(step));
            let missing = || Refusal::Unfit(say!(grammar, "there is no step {}; they go from 1 to {}", number, length));
            return Ok(Self::of_step(trace.moment(MAIN_BRANCH, (step.ok_or_else(missing)? - 1).into())));
        }
        let question = form.question(grammar, engine.as_ref()).map_err(Refusal::Unfit)?;
        let account = Self::new(analysis, engine, &question);
        Ok(Self { holds: account.holds != is_denied, ..account })
    }

    pub(crate) fn document(&self) -> Document<'static> {
        let mut blocks = vec![Block::Heading(self.verdict.clone())];
        blocks.push(Block::Lines(self.links.iter().map(|(line, _)| line.clone()).collect()));
        for (title, lines) in &self.derivations {
            blocks.extend([Block::Heading((*title).into()), Block::Lines(lines.clone())]);
        }
        blocks
    }

    pub(crate) fn json(&self, analysis: &Analysis) -> Value {
        let words = Words { analysis, engine: self.engine.as_ref() };
        let link = |(line, question): &(Line, Option<Question>)| {
            let question =
                question.as_ref().filter(|own| own.can_be_typed()).map(|own| words.question(own).as_str().to_owned());
            json!({"text": line.as_str(), "question": question})
        };
        let forms = self.derivations.iter().map(|(_, lines)| lines.iter().map(|line| line.as_str().trim()).collect());
        json!({
            "holds": self.holds,
            "verdict": self.verdict.as_str(),
            "reasons": self.links.iter().map(link).collect::<Vec<_>>(),
            "derivations": forms.collect::<Vec<Vec<_>>>(),
        })
    }
}

/// For a step that no cell decides: what has been derived, or else the steps that led to it.
fn so_far(moment: Moment<'_>) -> Vec<(&'static str, Vec<Line>)> {
    const WIDTH: usize = 30;
    /// Building the tree of more steps than this would hold up the screen.
    const MOST_STEPS: usize = 20_000;
    let title = match (moment.action, moment.trace.engine.method().growth()) {
        (Action::Accept(_), _) => "The derivation",
        (_, Growth::Downwards) => "The derivation so far",
        (_, Growth::Upwards) => "What was found last",
    };
    let derive = |tree| derived(moment.grammar(), tree, title);
    let grown = || presenter(&moment.trace.engine).tree(moment).or_else(|| explain::grown(moment));
    if let Some(derivation) = (moment.id.index() <= MOST_STEPS).then(grown).flatten().and_then(derive) {
        return vec![derivation];
    }
    let first = moment.id.index().saturating_sub(ENDS);
    let row = |step: usize| {
        let then = moment.trace.moment(moment.branch, step.into());
        let (stack, rest) = (parse::stack_within(then, WIDTH), parse::remaining_within(then, WIDTH));
        (say!(moment.grammar(), "{}  {} │ {}", step + 1, stack, rest), parse::action(then))
    };
    let earlier = (first > 0).then(|| left_out(first, "earlier step"));
    vec![("The parse so far", earlier.into_iter().chain(aligned((first..=moment.id.index()).map(row))).collect())]
}

pub(crate) fn forms() -> Vec<Line> {
    let line = |pair: &[&str]| {
        Line::styled(format!("  {:32}{}", pair[0], pair.get(1).unwrap_or(&"")).trim_end(), Role::Verbatim)
    };
    std::iter::once("Ask in one of these forms:".into()).chain(PHRASINGS.chunks(2).map(line)).collect()
}

//! Predict mode: the next step is hidden, and the user gives it.

use super::{Parse, Walk};
use crate::base::text::{Line, Role};
use crate::parsers::{BranchId, Moment, StepId};
use crate::report::guesses::{self, Guess};
use crate::tui::App;
use crate::tui::app::View;
use crate::tui::overlay::{Entry, Menu};

#[derive(Default)]
pub(super) struct Predicting {
    right: usize,
    wrong: usize,
    /// The step that the remark and the hints are about.
    about: Option<(BranchId, StepId)>,
    remark: Line,
    hints: usize,
    /// After a wrong answer the user has seen the menu, and its numbers answer at once.
    has_erred: bool,
    /// The last step has no next one to move to, so it is uncovered where it stands.
    is_uncovered: bool,
}

impl Predicting {
    fn is_about(&self, walk: &Walk) -> bool {
        self.about == Some((walk.branch, walk.step))
    }

    fn turn_to(&mut self, walk: &Walk) -> &mut Self {
        if !self.is_about(walk) {
            *self =
                Self { right: self.right, wrong: self.wrong, about: Some((walk.branch, walk.step)), ..Self::default() };
        }
        self
    }
}

impl Parse {
    pub(super) fn is_hidden(&self) -> bool {
        self.predicting.as_ref().zip(self.walk()).is_some_and(|(own, walk)| !(own.is_about(walk) && own.is_uncovered))
    }

    /// The step in hand, without its action if that is to be guessed.
    pub(super) fn visible<'a>(&self, walk: &'a Walk) -> Moment<'a> {
        if self.is_hidden() { walk.moment().hidden() } else { walk.moment() }
    }

    pub(in crate::tui) fn predicted(&self) -> usize {
        self.predicting.as_ref().map_or(0, |own| own.right)
    }

    /// What the box under the panes says in place of the step.
    pub(super) fn riddle(&self, walk: &Walk) -> Option<(Line, Line)> {
        let own = self.predicting.as_ref().filter(|_| self.is_hidden())?;
        let remark = if own.is_about(walk) && !own.remark.is_empty() {
            own.remark.clone()
        } else {
            "What does the parser do next? → asks for your answer, and H gives a hint.".into()
        };
        Some((format!("Your move · {} right, {} wrong", own.right, own.wrong).into(), remark))
    }

    fn prediction(&mut self) -> Option<(&mut Predicting, &mut Walk)> {
        let super::Stage::Walking(walk) = &mut self.stage else { return None };
        Some((self.predicting.as_mut()?.turn_to(walk), walk))
    }
}

impl App {
    pub(in crate::tui) fn predict(&mut self, is_on: bool) {
        self.parse.predicting = is_on.then(Predicting::default);
        self.show(View::Parse);
    }
}

/// A rule goes by its own number, as in the table, and any other move by its first letter.
fn key(place: usize, guess: Guess, label: &Line) -> Option<char> {
    let digit = |number: usize| char::from_digit(u32::try_from(number).ok()?, 10);
    match guess {
        Guess::Apply(rule) => digit(rule.index()),
        Guess::Next | Guess::Wrong(_) => digit(place + 1),
        Guess::Read | Guess::Accept | Guess::GiveUp => label.as_str().chars().next(),
    }
}

fn offered(walk: &Walk) -> impl Iterator<Item = (Option<char>, Guess, Line)> + use<> {
    let guesses = guesses::offered(walk.moment()).into_iter().enumerate();
    guesses.map(|(place, (guess, label))| (key(place, guess, &label), guess, label))
}

pub(super) fn ask(app: &mut App) {
    let Some(walk) = app.parse.walk() else { return };
    let entries = offered(walk).map(|(key, guess, label)| Entry::new(label, move |app| answer(app, guess)).keyed(key));
    Menu::open_aside(app, "What happens next?", entries.collect());
}

pub(super) fn press_number(app: &mut App, place: usize) {
    let Some((own, walk)) = app.parse.prediction() else { return };
    match offered(walk).find(|entry| own.has_erred && entry.0 == ('1'..='9').nth(place)) {
        Some((_, guess, _)) => answer(app, guess),
        None => ask(app),
    }
}

fn answer(app: &mut App, guess: Guess) {
    let Some((own, walk)) = app.parse.prediction() else { return };
    match guesses::judge(walk.moment(), guess) {
        Err(why) => {
            (own.wrong, own.has_erred) = (own.wrong + 1, true);
            own.remark = Line::styled("No. ", Role::Error).then(why).then(Line::styled(" → asks again.", Role::Faint));
        }
        Ok(action) => {
            own.right += 1;
            if walk.moment().ending().is_some() && action == walk.moment().action {
                own.is_uncovered = true;
            } else {
                walk.take(action);
                own.turn_to(walk).remark = Line::styled("✓ Right. ", Role::Accept).then("And next? → asks.");
            }
        }
    }
}

pub(super) fn hint(app: &mut App) {
    if let Some((own, walk)) = app.parse.prediction() {
        own.hints += 1;
        own.remark = guesses::hint(walk.moment(), own.hints);
    }
}

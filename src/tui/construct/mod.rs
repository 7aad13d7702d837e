//! Constructions, stepped like a parse.

use super::App;
use super::app::{Page, View};
use crate::constructions::Kind;

#[derive(Default)]
pub(super) struct ConstructView {}

impl ConstructView {
    /// The grammar has changed.
    pub(super) fn reset(&mut self) {}

    /// Whether the last step is shown.
    pub(super) fn is_finished(&self) -> bool {
        false
    }

    /// How many steps have been predicted rightly since it was opened.
    pub(super) fn predicted(&self) -> usize {
        0
    }
}

pub(super) const PAGE: Page = Page::new("Learn", &[], |_, _, _| {});

/// At its first step.
pub(super) fn open(app: &mut App, _kind: Kind) {
    app.show(View::Construct);
}

/// The menu of constructions.
pub(super) fn ask(_app: &mut App) {}

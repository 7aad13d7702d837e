//! The Automaton view.

use super::app::Page;

#[derive(Default)]
pub(super) struct AutomatonView {}

impl AutomatonView {
    /// The grammar or the parser has changed.
    pub(super) fn reset(&mut self) {}

    pub(super) fn has_prefix(&self) -> bool {
        false
    }
}

pub(super) const PAGE: Page = Page::new("Automaton", &[], |_, _, _| {});

//! Limits on size and work. They count work, never time, so one input always gives one output.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::words::grouped;

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) max_states: usize,
    pub(crate) max_steps: usize,
    pub(crate) max_bytes: usize,
    /// The most tokens of lookahead that are tried unasked.
    pub(crate) max_k: usize,
    pub(crate) watch: Watch,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_states: Self::DEFAULT_STATES,
            max_steps: Self::DEFAULT_STEPS,
            max_bytes: Self::DEFAULT_BYTES,
            max_k: Self::DEFAULT_K,
            watch: Watch::default(),
        }
    }
}

impl Limits {
    pub(crate) const DEFAULT_STATES: usize = 250_000;
    pub(crate) const DEFAULT_STEPS: usize = 10_000_000;
    pub(crate) const DEFAULT_BYTES: usize = 16 << 20;
    pub(crate) const DEFAULT_K: usize = 4;
    /// States differ a thousandfold in size, so the limit on them bounds their entries too.
    const ENTRIES_PER_STATE: usize = 200;

    pub(crate) fn check_states(&self, states: usize, entries: usize) -> Result<(), LimitReached> {
        self.watch.report(states)?;
        let too_large = states > self.max_states || entries / Self::ENTRIES_PER_STATE > self.max_states;
        if too_large { Err(LimitReached::States(self.max_states)) } else { Ok(()) }
    }

    /// For the members of sets or the cells of a table, each of which takes some ten steps to write out or to mark.
    pub(crate) fn check_entries(&self, entries: usize) -> Result<(), LimitReached> {
        let limit = self.max_steps / 10;
        if entries > limit { Err(LimitReached::Entries(limit)) } else { Ok(()) }
    }

    pub(crate) fn check_steps(&self, steps: usize) -> Result<(), LimitReached> {
        self.watch.report(steps)?;
        if steps > self.max_steps { Err(LimitReached::Steps(self.max_steps)) } else { Ok(()) }
    }
}

/// Lets another thread see how far a job is, and call it off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch(Arc<(AtomicUsize, AtomicBool)>);

impl Watch {
    pub(crate) fn report(&self, progress: usize) -> Result<(), LimitReached> {
        self.0.0.store(progress, Ordering::Relaxed);
        if self.is_cancelled() { Err(LimitReached::Cancelled) } else { Ok(()) }
    }

    pub(crate) fn progress(&self) -> usize {
        self.0.0.load(Ordering::Relaxed)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.1.load(Ordering::Relaxed)
    }

    pub(crate) fn cancel(&self) {
        self.0.1.store(true, Ordering::Relaxed);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LimitReached {
    States(usize),
    Steps(usize),
    Entries(usize),
    Cancelled,
}

impl fmt::Display for LimitReached {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::States(limit) => {
                write!(
                    out,
                    "The table outgrew the room for {} states. Raise the limit with --max-states.",
                    grouped(limit)
                )
            }
            Self::Steps(limit) => {
                write!(out, "There was no answer within {} steps. Raise the limit with --max-steps.", grouped(limit))
            }
            Self::Entries(limit) => {
                write!(out, "The answer has over {} entries. Raise the limit with --max-steps.", grouped(limit))
            }
            Self::Cancelled => write!(out, "The work was cancelled."),
        }
    }
}

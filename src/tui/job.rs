//! Work that runs off the drawing thread. Dropping a job calls it off.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::base::limits::{Limits, Watch};

pub(super) struct Job<T> {
    result: Receiver<T>,
    watch: Watch,
}

impl<T: Send + 'static> Job<T> {
    /// Most jobs end sooner than this, and waiting for them spares the eye a flicker.
    pub(super) const BLINK: Duration = Duration::from_millis(30);

    pub(super) fn start(limits: &Limits, work: impl FnOnce(&Limits) -> T + Send + 'static) -> Self {
        let limits = Limits { watch: Watch::default(), ..limits.clone() };
        let (watch, (sender, result)) = (limits.watch.clone(), mpsc::channel());
        // If nobody is listening any more, nobody wants the result.
        std::thread::spawn(move || _ = sender.send(work(&limits)));
        Self { result, watch }
    }

    pub(super) fn wait(&self, patience: Duration) -> Option<T> {
        self.result.recv_timeout(patience).ok()
    }

    pub(super) fn progress(&self) -> usize {
        self.watch.progress()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.watch.cancel();
    }
}

/// A result that is worked out when it is first wanted.
#[derive(Default)]
pub(super) enum Task<T> {
    #[default]
    Idle,
    Running(Job<T>),
    Done(T),
}

impl<T: Send + 'static> Task<T> {
    pub(super) fn start(limits: &Limits, work: impl FnOnce(&Limits) -> T + Send + 'static) -> Self {
        let job = Job::start(limits, work);
        job.wait(Job::<T>::BLINK).map_or(Self::Running(job), Self::Done)
    }

    /// Starts the work if it is idle, and collects the result if it is ready.
    pub(super) fn pursue(&mut self, limits: &Limits, work: impl FnOnce(&Limits) -> T + Send + 'static) -> Pace {
        match self {
            Self::Done(_) => return Pace::Still,
            Self::Idle => *self = Self::start(limits, work),
            Self::Running(_) => self.collect(),
        }
        if self.is_running() { Pace::Busy } else { Pace::Changed }
    }

    fn collect(&mut self) {
        if let Self::Running(job) = self
            && let Some(result) = job.wait(Duration::ZERO)
        {
            *self = Self::Done(result);
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        matches!(self, Self::Idle)
    }

    pub(super) fn is_running(&self) -> bool {
        matches!(self, Self::Running(_))
    }

    pub(super) fn result(&self) -> Option<&T> {
        if let Self::Done(result) = self { Some(result) } else { None }
    }

    /// The result, if it is ready. The task is then idle.
    pub(super) fn take(&mut self) -> Option<T> {
        self.collect();
        match std::mem::take(self) {
            Self::Done(result) => return Some(result),
            other => *self = other,
        }
        None
    }
}

/// What a view's own work has done since it was last asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pace {
    Still,
    Changed,
    Busy,
}

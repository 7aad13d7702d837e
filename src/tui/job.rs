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

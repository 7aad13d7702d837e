//! A box that stands while a job runs, and hands on its result. Closing it calls the job off.

use std::time::Duration;

use super::Overlay;
use crate::base::limits::Limits;
use crate::tui::App;
use crate::tui::job::Job;

/// Says whether the job has ended, and so has had its effect.
type Poll = Box<dyn Fn(&mut App, Duration) -> bool>;

pub(in crate::tui) struct Waiting(Poll);

impl Waiting {
    pub(in crate::tui) fn open<T: Send + 'static>(
        app: &mut App,
        work: impl FnOnce(&Limits) -> T + Send + 'static,
        then: impl Fn(&mut App, T) + 'static,
    ) {
        let job = Job::start(&app.limits, work);
        let waiting = Self(Box::new(move |app, patience| job.wait(patience).map(|result| then(app, result)).is_some()));
        waiting.poll(app, Job::<T>::BLINK);
    }

    fn poll(self, app: &mut App, patience: Duration) -> bool {
        let has_ended = (self.0)(app, patience);
        if !has_ended {
            app.overlay = Some(Overlay::Waiting(self));
        }
        has_ended
    }

    /// Says whether the screen has changed.
    pub(in crate::tui) fn tick(app: &mut App) -> bool {
        match app.overlay.take_if(|open| matches!(open, Overlay::Waiting(_))) {
            Some(Overlay::Waiting(waiting)) => waiting.poll(app, Duration::ZERO),
            _ => false,
        }
    }
}

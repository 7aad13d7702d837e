//! How fast Space plays.

use std::time::Duration;

use super::App;
use super::widgets::Motion;
use crate::base::words::counted;

const STEPS_A_SECOND: [u32; 9] = [1, 2, 4, 8, 16, 60, 600, 6_000, 60_000];
const FRAMES_A_SECOND: u32 = 60;

/// A place in `STEPS_A_SECOND`.
#[derive(Clone, Copy)]
pub(super) struct Speed(usize);

impl Speed {
    pub(super) const USUAL: Self = Self(1);

    pub(super) fn steps_a_second(self) -> usize {
        STEPS_A_SECOND[self.0] as usize
    }

    /// How many steps to take at once, and how long to wait after them.
    pub(super) fn stride(self) -> (usize, Duration) {
        let beats = STEPS_A_SECOND[self.0].min(FRAMES_A_SECOND);
        (self.steps_a_second() / beats as usize, Duration::from_secs(1) / beats)
    }
}

pub(super) fn change(app: &mut App, by: isize) {
    app.parse.speed = Speed(Motion::By(by).apply(app.parse.speed.0, STEPS_A_SECOND.len()));
    app.notify(format!("Space plays {} a second.", counted(app.parse.speed.steps_a_second(), "step")));
}

//! Sends each key, click and paste to where it belongs.

use crossterm::event::{Event, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::canvas::{Gesture, Hit};
use super::keys::Key;
use super::{App, commands, overlay};

impl App {
    pub(crate) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                match Key::of(key) {
                    key @ Key::Ctrl('c' | 'z' | 'l') => commands::dispatch(self, key),
                    _ if self.overlay.is_some() => overlay::press(self, key),
                    key => commands::dispatch(self, key),
                }
            }
            Event::Paste(text) => overlay::paste(self, &text.replace("\r\n", "\n").replace('\r', "\n")),
            Event::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
    }

    fn point(&mut self, mouse: MouseEvent) {
        let under = |wanted: fn(&Gesture) -> bool| {
            self.hits
                .iter()
                .rfind(|hit| wanted(&hit.gesture) && hit.area.contains(Position::new(mouse.column, mouse.row)))
                .cloned()
        };
        let hit = match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => under(|gesture| !matches!(gesture, Gesture::Wheel(_))),
            MouseEventKind::Drag(MouseButton::Left) => self.dragged.clone(),
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown => {
                under(|gesture| matches!(gesture, Gesture::Wheel(_)))
            }
            _ => return,
        };
        self.dragged = hit.clone().filter(|hit| matches!(hit.gesture, Gesture::Drag(_)));
        let Some(Hit { area, gesture }) = hit else { return };
        self.notice = None;
        match gesture {
            Gesture::Click(act) => act(self),
            Gesture::Drag(act) => act(self, mouse.column.saturating_sub(area.x).into()),
            Gesture::Wheel(act) => act(self, if mouse.kind == MouseEventKind::ScrollUp { -1 } else { 1 }),
        }
    }
}

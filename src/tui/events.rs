//! Sends each key, click and paste to where it belongs.

use std::collections::BTreeMap;

use crossterm::event::{Event, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::app::View;
use super::canvas::{Gesture, Hit};
use super::keys::Key;
use super::{App, commands, gallery, overlay};

impl App {
    /// Takes the keys of the settings file.
    pub(crate) fn remap(&mut self, keys: &BTreeMap<String, String>) {
        for (own, usual) in keys {
            match own.parse().and_then(|own| Ok((own, usual.parse()?))) {
                Ok(pair) => self.remapped.push(pair),
                Err(why) => self.notify(format!("In your settings, {why}")),
            }
        }
    }

    /// The usual key that a pressed one acts as. Letters that are text, and a lesson's own keys, are left alone.
    fn acts_as(&self, key: Key) -> Key {
        let is_text = self.view.page().typing.is_some() && matches!(key, Key::Char(_));
        self.remapped.iter().find(|pair| pair.0 == key && self.may_write && !is_text).map_or(key, |pair| pair.1)
    }

    /// The keys that act as this usual one, the user's own first.
    pub(super) fn keys_for(&self, usual: Key) -> impl Iterator<Item = Key> {
        self.remapped
            .iter()
            .map(|pair| pair.0)
            .filter(move |&own| own != usual)
            .chain([usual])
            .filter(move |&key| self.acts_as(key) == usual)
    }

    pub(crate) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(mut key) if key.kind != KeyEventKind::Release => {
                // A terminal without bracketed paste sends a pasted line feed as this key, alone or after Enter.
                let previous = self.last_key.replace(Key::of(key));
                if Key::of(key) == Key::Ctrl('j') {
                    if previous == Some(Key::ENTER) {
                        return;
                    }
                    key = Key::ENTER.event();
                }
                self.notice = None;
                if self.overlay.is_some() && !matches!(Key::of(key), Key::Ctrl('c' | 'z' | 'l')) {
                    overlay::press(self, key);
                } else if !commands::dispatch(self, self.acts_as(Key::of(key)))
                    && let Some(typing) = &self.view.page().typing
                {
                    (typing.press)(self, key);
                }
            }
            Event::Paste(text) => {
                let text = text.replace("\r\n", "\n").replace('\r', "\n");
                match &self.view.page().typing {
                    _ if self.overlay.is_some() => overlay::paste(self, &text),
                    Some(typing) => (typing.paste)(self, &text),
                    None if self.view == View::Gallery => gallery::paste(self, text),
                    None => self.notify(
                        "To paste, press e for the grammar or i for the input; or paste a new grammar in the \
                         gallery (o).",
                    ),
                }
            }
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

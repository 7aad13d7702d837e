//! Keys, as commands name them and as people write them.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Char(char),
    Ctrl(char),
    Code(KeyCode),
    Shift(KeyCode),
}

/// The name that is typed, and the one that is shown.
const NAMES: &[(KeyCode, &str, &str)] = &[
    (KeyCode::Left, "Left", "←"),
    (KeyCode::Right, "Right", "→"),
    (KeyCode::Up, "Up", "↑"),
    (KeyCode::Down, "Down", "↓"),
    (KeyCode::Home, "Home", "Home"),
    (KeyCode::End, "End", "End"),
    (KeyCode::PageUp, "PageUp", "PgUp"),
    (KeyCode::PageDown, "PageDown", "PgDn"),
    (KeyCode::Enter, "Enter", "Enter"),
    (KeyCode::Esc, "Escape", "Esc"),
    (KeyCode::Tab, "Tab", "Tab"),
    (KeyCode::Backspace, "Backspace", "Backspace"),
    (KeyCode::Delete, "Delete", "Del"),
];

impl Key {
    pub(super) const ENTER: Self = Self::Code(KeyCode::Enter);
    pub(super) const ESC: Self = Self::Code(KeyCode::Esc);

    pub(super) fn of(event: KeyEvent) -> Self {
        // Windows reports AltGr as Ctrl and Alt together, and it is how many keyboards type `| [ ] { }`.
        let is_control =
            event.modifiers.contains(KeyModifiers::CONTROL) && !event.modifiers.contains(KeyModifiers::ALT);
        match event.code {
            KeyCode::Char(c) if is_control => Self::Ctrl(c.to_ascii_lowercase()),
            KeyCode::Char(c) => Self::Char(c),
            KeyCode::BackTab => Self::Shift(KeyCode::Tab),
            code if event.modifiers.contains(KeyModifiers::SHIFT) => Self::Shift(code),
            code => Self::Code(code),
        }
    }

    pub(crate) fn event(self) -> KeyEvent {
        match self {
            Self::Char(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::NONE),
            Self::Ctrl(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::CONTROL),
            Self::Code(code) => KeyEvent::new(code, KeyModifiers::NONE),
            Self::Shift(code) => KeyEvent::new(code, KeyModifiers::SHIFT),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Char(' ') => write!(out, "Space"),
            Self::Char(c) => write!(out, "{c}"),
            Self::Ctrl(c) => write!(out, "Ctrl-{}", c.to_ascii_uppercase()),
            Self::Shift(code) => write!(out, "Shift-{}", Self::Code(code)),
            Self::Code(code) => match NAMES.iter().find(|name| name.0 == code) {
                Some(name) => write!(out, "{}", name.2),
                None => write!(out, "{code}"),
            },
        }
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let code = |text: &str| {
            let named =
                NAMES.iter().find(|name| name.1.eq_ignore_ascii_case(text) || name.2.eq_ignore_ascii_case(text));
            named.map(|name| name.0).or_else(|| text.strip_prefix('F')?.parse().ok().map(KeyCode::F))
        };
        let key = match text.split_once('-').map(|(modifier, rest)| (modifier.to_ascii_lowercase(), rest)) {
            Some((modifier, rest)) if modifier == "ctrl" => rest.to_ascii_lowercase().parse().ok().map(Self::Ctrl),
            Some((modifier, rest)) if modifier == "shift" => code(rest).map(Self::Shift),
            _ if text.eq_ignore_ascii_case("space") => Some(Self::Char(' ')),
            _ => code(text).map(Self::Code).or_else(|| text.parse().ok().map(Self::Char)),
        };
        key.ok_or_else(|| format!("`{text}` is no key; write one like `x`, `Ctrl-x`, `Shift-Left`, `Space` or `F2`"))
    }
}

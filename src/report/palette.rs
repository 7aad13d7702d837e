//! One colour for each role, and a plain stand-in for each drawing character.

use std::collections::HashMap;

use crate::base::text::{Role, Style};

/// A colour for each role, by its place in [`Role`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Theme([Option<u8>; Role::Focus as usize + 1]);

impl Theme {
    pub(crate) fn new(changed: &HashMap<Role, u8>) -> Self {
        let mut theme = Self::default();
        changed.iter().for_each(|(&role, &colour)| theme.0[role as usize] = Some(colour));
        theme
    }

    pub(crate) fn colour(&self, role: Role) -> Option<u8> {
        self.0[role as usize].or(usual(role))
    }
}

/// Darker than on a terminal, for a white page.
pub(crate) fn on_paper(role: Role) -> &'static str {
    match role {
        Role::Plain | Role::Strong | Role::Verbatim => "1a1a1a",
        Role::Faint | Role::Epsilon => "70707a",
        Role::Terminal | Role::End => "00796b",
        Role::Nonterminal => "6a1b9a",
        Role::Shift => "1565c0",
        Role::Reduce => "bf5700",
        Role::Accept => "2e7d32",
        Role::Conflict => "c2185b",
        Role::Error => "c62828",
        Role::Focus => "8d6e00",
    }
}

/// From the 256-colour cube: middle tones, which read on a dark ground and on a light one.
fn usual(role: Role) -> Option<u8> {
    match role {
        Role::Plain | Role::Strong | Role::Verbatim => None,
        Role::Faint | Role::Epsilon => Some(244),
        Role::Terminal | Role::End => Some(36),
        Role::Nonterminal => Some(134),
        Role::Shift => Some(32),
        Role::Reduce => Some(166),
        Role::Accept => Some(34),
        Role::Conflict => Some(162),
        Role::Error => Some(160),
        Role::Focus => Some(136),
    }
}

pub(crate) fn is_bold(style: Style) -> bool {
    matches!(style.role, Role::Strong | Role::Accept | Role::Conflict | Role::Error | Role::Focus)
}

/// The ASCII character of the same width. Users' own symbols are never replaced.
pub(crate) fn ascii(c: char, role: Role) -> char {
    match c {
        _ if matches!(role, Role::Terminal | Role::Nonterminal | Role::Verbatim) => c,
        '─' | '–' | '—' | '·' => '-',
        '━' | '≐' => '=',
        '│' => '|',
        '┃' | '┏' | '┓' | '┗' | '┛' => '#',
        '╎' | '⋮' => ':',
        '╌' | '•' => '.',
        '…' => '~',
        '▸' | '→' | '›' | '⇒' | '⋗' | '▶' => '>',
        '⟨' => '{',
        '⟩' => '}',
        '←' | '‹' | '⋖' => '<',
        '↑' => '^',
        '↓' => 'v',
        '●' => 'O',
        '○' => 'o',
        '◆' => '!',
        '✓' => '+',
        '✗' => 'x',
        '⏎' => '$',
        'ε' => 'e',
        '⁺' => '+',
        '\u{2500}'..='\u{257f}' => '+',
        '\u{2580}'..='\u{259f}' => '#',
        _ => c,
    }
}

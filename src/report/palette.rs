//! One colour for each role, and a plain stand-in for each drawing character.

use crate::base::text::{Role, Style};

/// From the 256-colour cube: middle tones, which read on a dark ground and on a light one.
pub(crate) fn colour(role: Role) -> Option<u8> {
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
        '⟨' => '(',
        '⟩' => ')',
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

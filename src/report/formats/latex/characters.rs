//! Styled text as LaTeX. Every character is either known to be safe, or is written by its code.

use std::fmt::Write;

use crate::base::text::{Emphasis, Line, Role};
use crate::report::palette;

/// The width of a character of the typewriter font.
pub(super) const EMS: f64 = 0.525;
const TYPEWRITER: &str = "\\pwtt";

/// Each role's command and colour share a name. With its font.
const STYLES: &[(Role, &str, &str)] = &[
    (Role::Terminal, "pwT", TYPEWRITER),
    (Role::Nonterminal, "pwN", "\\itshape"),
    (Role::Faint, "pwF", ""),
    (Role::Verbatim, "pwV", TYPEWRITER),
    (Role::Strong, "pwB", "\\bfseries"),
    (Role::Shift, "pwS", ""),
    (Role::Reduce, "pwR", ""),
    (Role::Accept, "pwA", "\\bfseries"),
    (Role::Conflict, "pwC", "\\bfseries"),
    (Role::Error, "pwE", "\\bfseries"),
    (Role::Focus, "pwM", "\\bfseries"),
];

/// None takes an argument, for a `#` cannot stand in a beamer frame.
pub(super) fn definitions() -> String {
    let define = |&(role, name, font): &(Role, &str, &str)| {
        let colour = palette::on_paper(role).to_uppercase();
        format!(
            "\\providecolor{{{name}}}{{HTML}}{{{colour}}}\
             \\providecommand\\{name}{{\\leavevmode{font}\\color{{{name}}}}}%\n"
        )
    };
    // The codes of characters are those of this font, whatever the document's encoding.
    format!("\\providecommand{TYPEWRITER}{{\\usefont{{OT1}}{{cmtt}}{{m}}{{n}}}}%\n")
        + &STYLES.iter().map(define).collect::<String>()
}

/// Its name and its font.
fn style(role: Role) -> Option<(&'static str, &'static str)> {
    let role = match role {
        Role::Plain => return None,
        Role::End => Role::Terminal,
        Role::Epsilon => Role::Faint,
        other => other,
    };
    STYLES.iter().find(|style| style.0 == role).map(|style| (style.1, style.2))
}

fn is_typewritten(role: Role) -> bool {
    matches!(role, Role::Terminal | Role::End | Role::Verbatim)
}

fn mathematical(c: char) -> Option<&'static str> {
    Some(match c {
        '→' => "\\rightarrow",
        '⇒' => "\\Rightarrow",
        '•' => "\\bullet",
        '·' => "\\cdot",
        '…' => "\\ldots",
        '▸' => "\\triangleright",
        '⟨' | '‹' => "\\langle",
        '⟩' | '›' => "\\rangle",
        '⋖' => "<\\!\\!\\cdot",
        '⋗' => "\\cdot\\!\\!>",
        '≐' => "\\doteq",
        '∈' => "\\in",
        '≤' => "\\le",
        '≥' => "\\ge",
        '≠' => "\\ne",
        '∧' => "\\wedge",
        '∨' => "\\vee",
        '¬' => "\\neg",
        '×' => "\\times",
        '⁺' => "^+",
        '✓' => "\\surd",
        'ε' => "\\varepsilon",
        'λ' => "\\lambda",
        'α' => "\\alpha",
        'β' => "\\beta",
        'γ' => "\\gamma",
        'δ' => "\\delta",
        'μ' => "\\mu",
        'π' => "\\pi",
        'σ' => "\\sigma",
        'τ' => "\\tau",
        'ω' => "\\omega",
        '⋮' => "\\vdots",
        _ => return None,
    })
}

fn is_accented(c: char) -> bool {
    "àáâäçèéêëìíîïñòóôöùúûüÿÀÁÂÄÇÈÉÊËÖÜßæøå".contains(c)
}

/// In the typewriter font.
fn typewritten(c: char, out: &mut String) {
    match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '.' | ',' | ':' | ';' | '+' | '=' | '/' | '@' => out.push(c),
        '*' | '-' | '<' | '>' | '|' | '[' | ']' | '!' | '?' => out.extend(['{', c, '}']),
        '\'' => out.push_str("\\symbol{13}"),
        '`' => out.push_str("\\symbol{18}"),
        _ if c.is_ascii() => _ = write!(out, "\\symbol{{{}}}", u32::from(c)),
        _ if is_accented(c) => out.push(c),
        _ => _ = write!(out, "(U+{:04X})", u32::from(c)),
    }
}

/// In a roman or an italic font, which lacks some of ASCII. Braces keep `[`, `*` and `-` from joining what is before.
fn proportional(c: char, role: Role, out: &mut String) {
    match c {
        '\'' if role == Role::Nonterminal => out.push_str("$'$"),
        '\'' => out.push(c),
        '<' | '>' | '|' => out.extend(['$', c, '$']),
        '{' | '}' => out.extend(['$', '\\', c, '$']),
        '%' | '#' | '_' => out.extend(['\\', c, '{', '}']),
        '"' | '$' | '&' | '\\' | '^' | '`' | '~' => {
            out.extend(["{", TYPEWRITER]);
            typewritten(c, out);
            out.push('}');
        }
        _ => typewritten(c, out),
    }
}

fn characters(run: &str, role: Role, out: &mut String) {
    // TeX drops a space that follows another, or a command.
    let mut drops_space = role != Role::Plain;
    for c in run.chars() {
        match (mathematical(c), palette::ascii(c, role)) {
            (Some(math), _) => out.extend(["$", math, "$"]),
            (_, ' ') => out.push_str(if drops_space { "\\ " } else { " " }),
            (_, c) if is_typewritten(role) => typewritten(c, out),
            (_, c) => proportional(c, role, out),
        }
        drops_space = c == ' ';
    }
}

/// Words in roman, terminals in typewriter type, nonterminals in italics, and signs as mathematics.
pub(super) fn typeset(line: &Line, out: &mut String) {
    /// TeX reads a line of its input into a buffer of a fixed size.
    const LONGEST_LINE: usize = 4_000;
    let mut line_start = out.len();
    for (run, own) in line.runs() {
        let (is_marked, style) = (own.emphasis != Emphasis::None, style(own.role));
        out.push_str(if is_marked { "\\underline{\\smash{" } else { "" });
        out.extend(style.into_iter().flat_map(|(name, _)| ["{\\", name, " "]));
        characters(run, own.role, out);
        out.extend(style.map(|_| "}").into_iter().chain(is_marked.then_some("}}")));
        if out.len() > line_start + LONGEST_LINE {
            out.push_str("%\n{}");
            line_start = out.len();
        }
    }
}

pub(super) fn set(line: &Line) -> String {
    let mut out = String::new();
    typeset(line, &mut out);
    out
}

/// For where the typewriter font is in force, and each character keeps its column.
pub(super) fn monospaced(line: &Line) -> String {
    let mut out = String::new();
    for (run, own) in line.runs() {
        out.extend(["{\\color{", style(own.role).map_or("black", |style| style.0), "}"]);
        for c in run.chars() {
            match (mathematical(c), palette::ascii(c, own.role)) {
                (Some(math), _) => out.extend(["\\makebox[.525em]{$\\scriptstyle", math, "$}"]),
                (_, ' ') => out.push('~'),
                (_, c) => typewritten(c, &mut out),
            }
        }
        out.push('}');
    }
    out
}

/// About how many typewriter characters wide [`typeset`] makes it. It errs on the wide side.
pub(super) fn measure(line: &Line) -> f64 {
    let width = |c: char, role: Role| match c {
        '→' | '⇒' | '…' | '⋖' | '⋗' => 2.0,
        '•' => 1.0,
        _ if mathematical(c).is_some() => 1.4,
        _ if !palette::ascii(c, role).is_ascii() && !is_accented(c) => 10.0,
        _ if is_typewritten(role) => 1.0,
        'M' | 'W' => 1.95,
        'm' | 'w' | '+' | '=' | '<' | '>' | '%' | '#' | '@' => 1.55,
        'A'..='Z' => 1.45,
        ' ' | 'f' | 'i' | 'j' | 'l' | 't' | ',' | '.' | ':' | ';' | '\'' | '[' | ']' => 0.68,
        _ => 1.0,
    };
    let weight = |role| if style(role).is_some_and(|style| style.1 == "\\bfseries") { 1.15 } else { 1.0 };
    line.runs().map(|(run, own)| weight(own.role) * run.chars().map(|c| width(c, own.role)).sum::<f64>()).sum()
}

//! LaTeX and Markdown: what their commands and marks stand for.

use std::ops::Range;

use super::heads::SURE_ARROWS;
use super::tokens::is_letter;

/// Every LaTeX command that stands for something. One without text is dropped, with the braces of its argument.
#[rustfmt::skip]
const COMMANDS: [(&str, &str); 12] = [
    ("to rightarrow longrightarrow Rightarrow Longrightarrow mapsto Coloneqq", "→"), ("mid vert alt", "|"),
    ("epsilon varepsilon eps", "ε"), ("lambda Lambda", "λ"), ("prime", "'"), ("rangle", ">"), ("ast", "*"),
    ("times", "×"), ("cdot", "·"), ("dots ldots cdots", "…"), ("quad qquad item", "  "),
    ("text texttt textbf textit textrm mathrm mathit mathbf mathtt mathsf emph left right big Big nonumber notag \
      displaystyle", ""),
];

#[rustfmt::skip]
const ENTITIES: [(&str, &str); 11] = [
    ("&rarr;", "→"), ("&epsilon;", "ε"), ("&lambda;", "λ"), ("&lt;", "<"), ("&gt;", ">"), ("&nbsp;", " "),
    ("<br>", "\n"), ("\\|", "|"), ("\\*", "*"), ("<sub>", ""), ("</sub>", ""),
];

/// The length of the markup that a text starts with, and what it stands for.
pub(super) type Replacement<'a> = (usize, &'a str);

pub(super) fn is_latex(source: &str) -> bool {
    let is_telling = |(name, text)| matches!(text, Some("→" | "|" | "ε" | "λ")) || matches!(name, "langle" | "begin");
    source.split('\\').skip(1).map(command).any(is_telling)
}

/// The name at the start of `rest`, and what it stands for.
fn command(rest: &str) -> (&str, Option<&'static str>) {
    let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
    (name, COMMANDS.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|(_, text)| *text))
}

fn is_wordy(text: &str) -> bool {
    let start = &text[..text.floor_char_boundary(200)];
    !start.contains(['|', '\\']) && start.matches(char::is_lowercase).count() > 3
}

/// `rest` is the rest of a line.
pub(super) fn latex(before: Option<char>, rest: &str) -> Option<Replacement<'_>> {
    let line_end = rest.trim_end().len();
    let through = |close: char| rest.find(close).map_or(line_end, |at| at + 1);
    Some(match rest.chars().next()? {
        // A file that only borrows `\epsilon` may have `%` as a terminal.
        '%' if rest.starts_with("% ") && is_wordy(rest) => (line_end, ""),
        // A further column holds a remark.
        '&' if rest.strip_prefix("&&").is_some_and(|after| after.trim_start().starts_with("\\text")) => {
            (rest.find("\\\\").unwrap_or(line_end), "")
        }
        '&' | '{' | '}' => (1, ""),
        '~' => (1, " "),
        ' ' if rest[1..].starts_with("\\rangle") => (1, ""),
        '^' if rest.starts_with("^\\prime") || rest.starts_with("^{\\prime") => (1, ""),
        '`' if !before.is_some_and(is_letter) => (1, "'"),
        '\\' => match (command(&rest[1..]), rest[1..].chars().next()) {
            ((name, Some(text)), _) => (1 + name.len(), text),
            (("langle", _), _) => (rest.len() - rest["\\langle".len()..].trim_start_matches(' ').len(), "<"),
            (("begin" | "end", _), _) => (rest.find([' ', '\n']).unwrap_or(rest.len()), ""),
            (("tag" | "label", _), _) => (through('}'), ""),
            (_, Some('\\')) if rest[2..].starts_with('[') => (through(']'), "\n"),
            (_, Some('\\')) => (2, "\n"),
            (_, Some('(' | ')' | '[' | ']' | '!')) => (2, ""),
            (_, Some(',' | ';' | ':' | ' ')) => (2, " "),
            (_, Some('{' | '}' | '$' | '#' | '&' | '_' | '%' | '|')) => (2, &rest[1..2]),
            _ => (1, "\\"),
        },
        _ => return None,
    })
}

/// An entity, an escape, or a word in italics.
pub(super) fn markdown(before: Option<char>, rest: &str) -> Option<Replacement<'_>> {
    let entity = ENTITIES.iter().find(|(name, _)| rest.starts_with(name)).map(|(name, text)| (name.len(), *text));
    entity.or_else(|| {
        let inside = rest.strip_prefix('*').filter(|_| before.is_none_or(char::is_whitespace))?;
        let (word, after) = inside.split_at(inside.find(|c| !is_letter(c) && c != '\'')?);
        let stands_apart = after.strip_prefix('*')?.chars().next().is_none_or(char::is_whitespace);
        (!word.is_empty() && stands_apart).then_some((word.len() + 2, word))
    })
}

pub(super) fn has_table(source: &str) -> bool {
    source.lines().any(|line| line.starts_with('|') && line.contains("---") && !line.contains(['>', '"', '\'']))
}

/// The cells of a table's row that hold a rule: one, or three if the arrow has its own.
pub(super) fn rule_cells(row: &str) -> Vec<Range<usize>> {
    let bars: Vec<usize> = row.match_indices('|').map(|(at, _)| at).filter(|&at| !row[..at].ends_with('\\')).collect();
    let cells: Vec<Range<usize>> = bars.windows(2).map(|pair| pair[0] + 1..pair[1]).collect();
    let has_arrow = |cell: &Range<usize>| SURE_ARROWS.iter().any(|arrow| row[cell.clone()].contains(arrow));
    match cells.iter().position(has_arrow) {
        None => Vec::new(),
        Some(place) if SURE_ARROWS.contains(&row[cells[place].clone()].trim()) => {
            cells[place.saturating_sub(1)..cells.len().min(place + 2)].to_vec()
        }
        Some(place) => vec![cells[place].clone()],
    }
}

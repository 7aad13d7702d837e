//! An error or a warning with its line, and a caret under the place.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::base::text::{Line, Role, is_unprintable, printable};
use crate::base::words::counted;
use crate::notation::{Diagnostic, Severity, Source, line_and_column};
use crate::store::OpenError;

/// A file of another kind has an error on every line.
const MOST_SHOWN: usize = 50;

pub(crate) fn role(severity: Severity) -> Role {
    match severity {
        Severity::Error => Role::Error,
        Severity::Warning => Role::Conflict,
    }
}

pub(crate) fn open_error(error: &OpenError, width: usize) -> Vec<Line> {
    match error {
        OpenError::Unreadable(why) => vec![message(Severity::Error, why.as_str().into())],
        OpenError::Faulty(source, errors) => all(source, errors, width),
    }
}

/// The same as one string.
pub(crate) fn plain(error: &OpenError) -> String {
    open_error(error, 100).iter().map(|line| format!("{line}\n")).collect()
}

/// `error: …` or `warning: …`
pub(crate) fn message(severity: Severity, text: Line) -> Line {
    let word = match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    };
    Line::styled(word, role(severity)).then(": ").then(text)
}

/// With a blank line between one and the next.
pub(crate) fn all(source: &Source, diagnostics: &[Diagnostic], width: usize) -> Vec<Line> {
    let mut parts: Vec<Vec<Line>> =
        diagnostics.iter().take(MOST_SHOWN).map(|found| one(source, found, width)).collect();
    if diagnostics.len() > MOST_SHOWN {
        parts.push(vec![format!("… and {}", counted(diagnostics.len() - MOST_SHOWN, "other")).into()]);
    }
    parts.join(&Line::default())
}

pub(crate) fn one(source: &Source, diagnostic: &Diagnostic, width: usize) -> Vec<Line> {
    let mut lines =
        message(diagnostic.severity, Line::styled(&diagnostic.message, Role::Strong).clipped(400)).wrapped(width, 2);
    match &diagnostic.span {
        None => lines.push(Line::styled(" --> ", Role::Faint).then(source.name.as_str())),
        Some(span) => {
            let text = &source.text;
            let start = text.floor_char_boundary(span.start);
            let from = text[..start].rfind('\n').map_or(0, |end| end + 1);
            let to = text[start..].find('\n').map_or(text.len(), |length| start + length);
            let safe = |part: &str| part.replace(|c| c != '\t' && is_unprintable(c), "\u{fffd}");
            let (before, marked) =
                (safe(&text[from..start]), safe(&text[start..text.floor_char_boundary(span.end.clamp(start, to))]));
            let (shown, name) = (safe(&text[from..to]) + " ", printable(&source.name));
            let (line, column) = line_and_column(text, start);
            let caret = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
            let group =
                Level::ERROR.primary_title("").element(Snippet::source(&shown).line_start(line).annotation(caret));
            lines.push(Line::styled(" --> ", Role::Faint).then(format!("{name}:{line}:{column}")));
            for row in Renderer::plain().term_width(width.max(40)).render(&[group]).lines().skip(1) {
                let (gutter, rest) = row.trim_end().split_at(row.find('|').map_or(0, |bar| bar + 1));
                let is_caret = gutter.trim() == "|";
                let role = if is_caret { role(diagnostic.severity) } else { Role::Verbatim };
                lines.push(Line::styled(gutter, Role::Faint).then(Line::styled(rest, role)));
            }
        }
    }
    if !diagnostic.help.is_empty() {
        lines.extend(Line::styled("help", Role::Accept).then(": ").then(diagnostic.help.as_str()).wrapped(width, 6));
    }
    lines
}

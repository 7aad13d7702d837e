//! Lines to statements: which lines are rules, which go on with one, and which are titles and comments.

use rustc_hash::FxHashSet;

use super::heads::{Opening, SURE_ARROWS, arrow_at, opening};
use super::remarks;
use super::rows::{self, ABOVE, Row, declare_start};
use super::tokens::{quoted_at, tokens};
use crate::notation::Diagnostic;
use crate::notation::draft::{Draft, Quoting, Statement, Word};

const NO_ARROW: &str =
    "write a rule as `A -> a B`, start the line with `|` to go on with the rule above, or with `#` for a comment";

struct Layout<'a> {
    text: &'a str,
    draft: &'a mut Draft,
    /// Those that start a line.
    heads: FxHashSet<String>,
    has_angles: bool,
    /// Those of the rare marks that start a comment in this file.
    marks: Vec<&'static str>,
    statements: Vec<Statement>,
}

pub(super) fn statements(text: &str, draft: &mut Draft) -> Vec<Statement> {
    let rows = rows::read(text, draft);
    // Language standards give each alternative a line, and have neither bars nor stops.
    let is_standard = rows.iter().all(|row| {
        !row.text.starts_with('|') && row.text != ";" && row.opening.as_ref().is_none_or(|_| row.heads_a_list())
    });
    let heads: FxHashSet<_> = rows.iter().filter_map(|row| Some(row.opening.as_ref()?.head.text.clone())).collect();
    let has_angles = heads.iter().any(|head| head.starts_with('<'));
    let has_stops = !is_standard && rows.last().is_some_and(|row| row.text.ends_with([';', '.']));
    let marks =
        remarks::RARE_MARKS.into_iter().filter(|mark| text.lines().any(|line| line.starts_with(mark))).collect();
    let rules = rows.iter().filter(|row| row.opening.is_some() || row.text.starts_with('|'));
    let used: FxHashSet<&str> = rules.flat_map(|row| remarks::words(row.text)).collect();
    let mut layout = Layout { text, draft, heads, has_angles, marks, statements: Vec::new() };
    let (mut indent, mut is_listing) = (0, false);
    for mut row in rows {
        let end = row.span().end;
        if let Some(rule) = row.opening.take() {
            (indent, is_listing) = (row.indent, rule.body == end);
            let body = rule.body;
            layout.open(rule);
            layout.body(body, end);
            continue;
        }
        if declare_start(&row, layout.draft) {
            continue;
        }
        let Some(last) = layout.statements.last_mut() else {
            layout.title(&row);
            continue;
        };
        let is_open = last.body.last().is_none_or(|word| word.is(&["|"]));
        let is_stopped =
            last.body.last().is_some_and(|word| word.quoting == Quoting::Bare && word.text.ends_with([';', '.']));
        let follows_bar =
            is_open && !last.body.is_empty() && !layout.heads.contains(row.text.split(' ').next().unwrap_or_default());
        let is_indented = row.indent > indent;
        let bar = |length: usize| Word {
            text: "|".to_owned(),
            quoting: Quoting::Bare,
            span: row.offset..row.offset + length,
        };
        let has_arrow = SURE_ARROWS.iter().any(|arrow| row.text.contains(arrow));
        match arrow_at(row.text).filter(|&arrow| arrow == last.arrow) {
            Some(arrow) => {
                last.body.push(bar(arrow.len()));
                layout.body(row.offset + arrow.len(), end);
                continue;
            }
            None if row.text.starts_with('|') || matches!(row.text, ";" | ".") => {}
            None if row.text == "}" && !is_indented => continue,
            None if !(has_arrow || is_indented || follows_bar) && remarks::is_prose(row.text, &used) => {
                let message = "this line has no arrow, so it is passed over";
                layout.draft.diagnostics.push(Diagnostic::warning(row.span(), message, NO_ARROW));
                continue;
            }
            None if is_standard && is_indented && !is_open => last.body.push(bar(0)),
            None if is_standard && is_indented => {}
            None if has_arrow && !row.text.contains('"') || !(is_indented || follows_bar) => {
                layout.refuse(&row);
                continue;
            }
            None if is_open || has_stops && !is_stopped => {}
            None if is_listing => last.body.push(bar(0)),
            None if row.text.starts_with(['"', '\'', '(', '[', '{', '<']) => {}
            None => layout.draft.diagnostics.push(Diagnostic::warning(
                row.span(),
                "this line has no arrow, so it is read as more of the alternative above",
                "join the two lines, or give this one an arrow or a `|`",
            )),
        }
        layout.body(row.offset, end);
    }
    layout.statements
}

impl Layout<'_> {
    fn open(&mut self, rule: Opening) {
        self.statements.push(Statement {
            head: rule.head,
            arrow: rule.arrow,
            start: rule.body,
            body: Vec::new(),
            is_followed: false,
        });
    }

    fn refuse(&mut self, row: &Row) {
        self.draft.diagnostics.push(match SURE_ARROWS.iter().filter_map(|arrow| row.text.find(arrow)).min() {
            Some(arrow) => Diagnostic::error(
                row.offset..row.offset + arrow,
                "this rule does not have one head",
                "a context-free rule has one nonterminal before its arrow",
            ),
            None => Diagnostic::error(row.span(), "this line has no arrow", NO_ARROW),
        });
    }

    /// A line above the first rule is passed over, unless it looks like a rule gone wrong.
    fn title(&mut self, row: &Row) {
        let words: Vec<_> = row.text.split_whitespace().collect();
        let heads = words.iter().filter(|word| self.heads.contains(**word)).count();
        let is_prose = row.text.contains([',', ':']) || words.iter().filter(|word| word.len() > 3).count() > 1;
        let is_mixed = heads > 0 && heads < words.len() && !is_prose;
        let is_symbols = words.iter().all(|word| word.len() <= 2 || self.heads.contains(*word));
        if is_mixed && is_symbols && row.text.starts_with(char::is_uppercase)
            || row.text.contains('|')
            || SURE_ARROWS.iter().any(|arrow| row.text.contains(arrow))
            || self.heads.is_empty() && self.draft.diagnostics.is_empty()
        {
            self.refuse(row);
        } else if is_mixed {
            self.draft.diagnostics.push(Diagnostic::warning(
                row.span(),
                "this line has no arrow, so it is read as a title",
                NO_ARROW,
            ));
        } else {
            self.note(ABOVE);
        }
    }

    fn note(&mut self, note: &str) {
        if !self.draft.notes.iter().any(|known| known == note) {
            self.draft.notes.push(note.to_owned());
        }
    }

    /// Adds the rest of a line to the last statement, up to a comment, and opens any further rule on the line.
    fn body(&mut self, mut start: usize, end: usize) {
        let text = self.text;
        let has_quotes = text[start..end].contains(['"', '\'']);
        let (mut at, mut last) = (start, '|');
        while let Some(c) = text[at..end].chars().next() {
            let (rest, before) = (&text[at..end], text[start..at].chars().next_back());
            if matches!(c, '#' | '/' | '-' | '%' | ';') && before == Some(' ') && self.is_comment(rest, at, last == '|')
            {
                break;
            }
            if c == ' ' && before != Some(' ') && last != '|' && remarks::is_label(rest, &self.heads) {
                self.note("without the labels in the margin");
                break;
            }
            let is_stop = matches!(c, ',' | ';' | '.');
            let next = rest
                .get(1..)
                .filter(|_| is_stop || c == ' ' && last != '|' && before != Some(' '))
                .map(str::trim_start);
            let rule = next.and_then(|next| opening(next, end - next.len())).filter(|rule| {
                let is_capital = rule.head.text.starts_with(|c: char| c.is_uppercase() || c == '<');
                let is_usual = self.statements.last().is_some_and(|last| last.arrow == rule.arrow);
                is_usual
                    && if is_stop {
                        rule.is_sure() || has_quotes || is_capital
                    } else {
                        rule.is_sure()
                            && is_capital
                            && (rest.starts_with("   ") || !self.heads.contains(&rule.head.text))
                    }
            });
            if let Some(rule) = rule {
                self.append(start, at);
                if let Some(last) = self.statements.last_mut() {
                    last.is_followed = true;
                }
                (start, at, last) = (rule.body, rule.body, '|');
                self.open(rule);
                continue;
            }
            last = if c == ' ' { last } else { c };
            at += quoted_at(before, rest).map_or(c.len_utf8(), |(_, length)| length);
        }
        self.append(start, at);
    }

    /// `#` and `//` are terminals too, so words must follow that are not the grammar's.
    fn is_comment(&mut self, rest: &str, at: usize, is_first: bool) -> bool {
        let rest = &rest[..rest.floor_char_boundary(200)];
        if let Some(remark) = self.marks.iter().find_map(|mark| rest.strip_prefix(mark)) {
            return !is_first && remarks::is_remark(remark, &self.heads, 3);
        }
        let Some(remark) = rest.strip_prefix("//").or(rest.strip_prefix("# ").filter(|_| !is_first)) else {
            return false;
        };
        let is_comment = remarks::is_remark(remark, &self.heads, if rest.starts_with("//") { 1 } else { 3 });
        if is_comment && remarks::words(remark).count() == 1 && rest.starts_with('#') {
            self.note("with `#` starting a comment");
            if remark.trim().len() < 4 {
                self.draft.diagnostics.push(Diagnostic::warning(
                    at..at + 1,
                    "`#` is read as the start of a comment",
                    "write `'#'` for a terminal, or `//` for a comment",
                ));
            }
        }
        is_comment
    }

    fn append(&mut self, start: usize, end: usize) {
        if let Some(last) = self.statements.last_mut() {
            last.body.extend(tokens(&self.text[start..end], start, self.has_angles));
        }
    }
}

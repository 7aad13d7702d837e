//! Undoes what Markdown, LaTeX and word processors do to a grammar, and remembers where each byte came from.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::tokens::quoted_at;

/// Every LaTeX command that stands for something. One without text is dropped, with the braces of its argument.
#[rustfmt::skip]
const COMMANDS: [(&str, &str); 9] = [
    ("to rightarrow longrightarrow Rightarrow Longrightarrow mapsto Coloneqq", "→"), ("mid vert", "|"),
    ("epsilon varepsilon", "ε"), ("lambda Lambda", "λ"), ("prime", "'"), ("langle", "<"), ("rangle", ">"),
    ("quad qquad item", " "),
    ("text texttt textbf textit textrm mathrm mathit mathbf mathtt mathsf emph left right big Big nonumber", ""),
];
#[rustfmt::skip]
const ENTITIES: [(&str, &str); 8] = [
    ("&rarr;", "→"), ("&epsilon;", "ε"), ("&lambda;", "λ"), ("&lt;", "<"), ("&gt;", ">"), ("&nbsp;", " "),
    ("<br>", "\n"), ("\\|", "|"),
];

#[derive(Default)]
pub(super) struct Cleaned {
    pub(super) text: String,
    /// For each byte of `text`.
    origins: Vec<Range<usize>>,
}

impl Cleaned {
    pub(super) fn of(source: &str) -> Self {
        let is_fence = |line: &str| ["```", "~~~"].iter().any(|mark| line.trim_start().starts_with(mark));
        let is_fence = |line: &str| is_fence(line) && !line.contains(['>', '→', '=']);
        let is_fenced = source.lines().filter(|line| is_fence(line)).count() >= 2;
        let is_latex = source.split('\\').skip(1).any(|rest| matches!(command(rest).1, Some("→" | "|" | "ε" | "λ")));
        let (mut cleaned, mut offset, mut is_inside, mut resume) = (Self::default(), 0, false, 0);
        let has_quotes = source.contains('"') || source.contains(" '");
        let last_closes = [source.rfind("*/"), source.rfind("*)")];
        for line in source.split_inclusive('\n') {
            let range = resume.clamp(offset, offset + line.len())..offset + line.len();
            offset = range.end;
            if is_fence(line) {
                is_inside = !is_inside;
            } else if ["%token", "%skip"].iter().any(|word| line.trim_start().starts_with(word))
                && resume <= range.start
            {
                cleaned.copy(source, range);
            } else if is_inside || !is_fenced {
                resume = cleaned.line(source, range, is_latex, has_quotes, last_closes);
            }
        }
        cleaned
    }

    /// The bytes of the source that these bytes came from.
    pub(super) fn origin(&self, span: &Range<usize>) -> Range<usize> {
        let end = span.end.checked_sub(1).and_then(|last| self.origins.get(last)).map_or(0, |origin| origin.end);
        self.origins.get(span.start).filter(|_| !span.is_empty()).map_or(end, |origin| origin.start)..end
    }

    fn push(&mut self, text: &str, origin: Range<usize>) {
        self.text.push_str(text);
        self.origins.resize(self.text.len(), origin);
    }

    fn copy(&mut self, source: &str, range: Range<usize>) {
        for (at, c) in source[range.clone()].char_indices() {
            self.push(c.encode_utf8(&mut [0; 4]), range.start + at..range.start + at + c.len_utf8());
        }
    }

    /// Returns where it stopped, which a block comment may put past the line.
    fn line(
        &mut self,
        source: &str,
        range: Range<usize>,
        is_latex: bool,
        has_quotes: bool,
        closes: [Option<usize>; 2],
    ) -> usize {
        let line = source.get(range.clone()).unwrap_or_default();
        let is_paired = |mark: &str| line.matches(mark).count().is_multiple_of(2);
        let (drops_ticks, pairs_stars) = (is_paired("`"), is_paired("**"));
        let drops_dollars = is_paired("$") && (is_latex || line.starts_with('$') && line.trim_end().ends_with('$'));
        let is_remark = ["#", "//"].iter().any(|mark| line.trim_start().starts_with(mark));
        let (mut at, mut is_bold) = (range.start, false);
        while let Some(c) = source.get(at..range.end).and_then(|rest| rest.chars().next()) {
            let (rest, before) = (&source[at..range.end], source[range.start..at].chars().next_back());
            if let Some((_, length)) = quoted_at(before, rest) {
                self.copy(source, at..at + length);
                at += length;
                continue;
            }
            let opens = |mark: &str, close: Option<usize>| {
                !is_remark
                    && rest.starts_with(mark)
                    && close >= Some(at + 2)
                    && before.is_none_or(|c| c.is_whitespace() || c == ';')
            };
            let comment = |close: &str| source[at + 2..].find(close).map_or(2, |end| end + 4);
            let opens_bold =
                || pairs_stars && !before.is_some_and(char::is_alphanumeric) && !rest[2..].starts_with([' ', '\n']);
            let (length, text) = match c {
                '/' if opens("/*", closes[0]) => (comment("*/"), " "),
                '(' if opens("(*", closes[1]) && (has_quotes || before.is_none()) => (comment("*)"), " "),
                '*' if rest.starts_with("**") && (is_bold || opens_bold()) => {
                    is_bold = !is_bold;
                    (2, "")
                }
                '`' if drops_ticks => (1, ""),
                '$' if drops_dollars => (1, ""),
                '&' | '{' | '}' if is_latex => (1, ""),
                '~' if is_latex => (1, " "),
                '^' if is_latex && (rest.starts_with("^\\prime") || rest.starts_with("^{\\prime")) => (1, ""),
                '\\' if is_latex => latex(rest),
                _ => match (ENTITIES.iter().find(|(name, _)| rest.starts_with(name)), look_alike(c)) {
                    (Some((name, text)), _) => (name.len(), *text),
                    (_, Some(text)) => (c.len_utf8(), text),
                    _ => {
                        let origin = at..at + c.len_utf8();
                        at = origin.end;
                        if matches!(c, '！'..='～' | 'ﬀ'..='ﬆ' | '\u{1d400}'..='\u{1d7ff}' | 'ℎ') {
                            self.push(&rest[..origin.len()].nfkc().collect::<String>(), origin);
                        } else {
                            self.push(&rest[..origin.len()], origin);
                        }
                        continue;
                    }
                },
            };
            self.push(text, at..at + length);
            at += length;
        }
        if at > range.end && !line.is_empty() {
            self.push("\n", range.end..range.end);
        }
        at
    }
}

/// The name at the start of `rest`, and what it stands for.
fn command(rest: &str) -> (&str, Option<&'static str>) {
    let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
    (name, COMMANDS.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|(_, text)| *text))
}

fn latex(rest: &str) -> (usize, &str) {
    match (command(&rest[1..]), rest[1..].chars().next()) {
        ((name, Some(text)), _) => (1 + name.len(), text),
        (("begin" | "end", _), _) => (rest.find([' ', '\n']).unwrap_or(rest.len()), ""),
        (("ast", _), _) => (4, "*"),
        (("times", _), _) => (6, "×"),
        (("cdot", _), _) => (5, "·"),
        (_, Some('\\')) => (2, "\n"),
        (_, Some('(' | ')' | '[' | ']' | '!')) => (2, ""),
        (_, Some(',' | ';' | ':' | ' ')) => (2, " "),
        (_, Some('{' | '}' | '$' | '#' | '&' | '_' | '%' | '|')) => (2, &rest[1..2]),
        _ => (1, "\\"),
    }
}

/// The private-use characters are those of the Symbol and Wingdings fonts.
fn look_alike(c: char) -> Option<&'static str> {
    Some(match c {
        '′' | '’' | '‘' | 'ʹ' | 'ʼ' | '´' => "'",
        '″' => "''",
        '“' | '”' | '„' => "\"",
        '∗' | '⁎' => "*",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '∣' | '│' | '¦' | 'ǀ' | '⏐' => "|",
        '⟨' | '〈' | '\u{2329}' => "<",
        '⟩' | '〉' | '\u{232a}' => ">",
        '⟶' | '⇒' | '⟹' | '➔' | '➝' | '➞' | '➜' | '⇾' | '⭢' | '↦' | '⩴' | '🡪' | '🡒' | '￫' | '\u{f0ae}' | '\u{f0e0}' => {
            "→"
        }
        '\u{f065}' => "ε",
        '\u{f06c}' => "λ",
        '\u{f0b7}' => "•",
        '\u{200b}'..='\u{200f}' | '\u{feff}' | '\u{ad}' | '\u{2060}' | '\u{1a}' => "",
        '\n' | '\u{2028}' | '\u{2029}' | '\u{85}' | '\u{b}' => "\n",
        _ if c.is_whitespace() => " ",
        _ => return None,
    })
}

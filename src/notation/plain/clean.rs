//! Undoes what Markdown, LaTeX and word processors do to a grammar, and remembers where each byte came from.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::heads::SURE_ARROWS;
use super::markup;
use super::tokens::{LONGEST_NAME, is_letter, quoted_at};

/// ISO EBNF has few names, and each is looked for in the whole text.
const MOST_SPACED_NAMES: usize = 1_000;

/// What the whole file shows of how it was written.
#[derive(Clone, Copy)]
struct Habits {
    is_latex: bool,
    has_quotes: bool,
    has_arrows: bool,
    /// Where the last `*/` and the last `*)` are.
    closes: [Option<usize>; 2],
}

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
        let has_table = !is_fenced && markup::has_table(source);
        let habits = Habits {
            is_latex: markup::is_latex(source),
            has_quotes: source.contains('"') || source.contains(" '"),
            has_arrows: SURE_ARROWS.iter().any(|arrow| source.contains(arrow)),
            closes: [source.rfind("*/"), source.rfind("*)")],
        };
        let (mut cleaned, mut offset, mut is_inside, mut resume) = (Self::default(), 0, false, 0);
        for line in source.split_inclusive('\n') {
            let range = resume.clamp(offset, offset + line.len())..offset + line.len();
            offset = range.end;
            if is_fence(line) {
                is_inside = !is_inside;
            } else if ["%token", "%skip"].iter().any(|word| line.trim_start().starts_with(word))
                && resume <= range.start
            {
                cleaned.copy(source, range);
            } else if has_table && source[range.clone()].starts_with('|') {
                for cell in markup::rule_cells(&source[range.clone()]) {
                    cleaned.line(
                        &source[..range.end],
                        range.start + cell.start..range.start + cell.end,
                        Habits { closes: [None; 2], ..habits },
                    );
                }
                cleaned.push("\n", range.end..range.end);
            } else if is_inside || !is_fenced {
                resume = cleaned.line(source, range, habits);
            }
        }
        if habits.has_quotes && !habits.has_arrows {
            cleaned.join_names();
        }
        cleaned
    }

    /// ISO EBNF lets a name have spaces: `natural number` becomes `natural_number`.
    fn join_names(&mut self) {
        let heads = self.text.lines().filter_map(|line| Some(line.split_once('=')?.0.trim()));
        let is_spaced = |name: &&str| {
            name.contains(' ') && name.split(' ').all(|word| word.len() > 1 && word.chars().all(is_letter))
        };
        let names = heads.filter(is_spaced).filter(|name| !name.to_lowercase().starts_with("start "));
        let mut names: Vec<String> = names.take(MOST_SPACED_NAMES).map(str::to_owned).collect();
        names.sort_by_key(|name| std::cmp::Reverse(name.len()));
        let is_joined = |c: char| is_letter(c) || "\"'".contains(c);
        for name in names.iter().filter(|_| self.text.contains(';')).collect::<Vec<_>>() {
            let places: Vec<_> = self.text.match_indices(name).map(|(at, _)| at..at + name.len()).collect();
            for place in places {
                if !self.text[..place.start].ends_with(is_joined) && !self.text[place.end..].starts_with(is_joined) {
                    self.text.replace_range(place, &name.replace(' ', "_"));
                }
            }
        }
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
    fn line(&mut self, source: &str, range: Range<usize>, habits: Habits) -> usize {
        let Habits { is_latex, has_quotes, has_arrows, closes } = habits;
        let line = source.get(range.clone()).unwrap_or_default();
        let is_paired = |mark: &str| line.matches(mark).count().is_multiple_of(2);
        let ticks_are_primes = line.split_once('`').is_some_and(|(before, _)| before.ends_with(char::is_uppercase));
        let (drops_ticks, pairs_stars) = (is_paired("`") && !is_latex, is_paired("**"));
        let has_bold_head = line.trim_start().starts_with("**");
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
            let opens_bold = || {
                pairs_stars
                    && (has_bold_head || !before.is_some_and(char::is_alphanumeric))
                    && !rest[2..].starts_with([' ', '\n'])
            };
            let is_spaced_comment = || rest.starts_with("(* ") && rest.trim_end().ends_with(" *)");
            let is_constraint = || ["WFC:", "VC:"].iter().any(|kind| rest[1..].trim_start().starts_with(kind));
            let marked = || is_latex.then(|| markup::latex(before, rest)).flatten().or(markup::markdown(before, rest));
            let (length, text) = match c {
                '/' if opens("/*", closes[0]) => (comment("*/"), " "),
                '(' if opens("(*", closes[1]) && (has_quotes || before.is_none() || is_spaced_comment()) => {
                    (comment("*)"), " ")
                }
                '*' if rest.starts_with("**") && (is_bold || opens_bold()) => {
                    is_bold = !is_bold;
                    (2, "")
                }
                '[' if is_constraint() => {
                    (rest.bytes().take(LONGEST_NAME).position(|byte| byte == b']').map_or(1, |close| close + 1), " ")
                }
                '`' if ticks_are_primes => (1, "'"),
                '`' if drops_ticks => (1, ""),
                '$' if drops_dollars => (1, ""),
                // A PDF parts a prime from its letter.
                ' ' if rest[1..].starts_with('′') && before.is_some_and(is_letter) => (1, ""),
                // The arrows of the Wingdings and Symbol fonts, without their fonts.
                'à' | '®' if !has_arrows && !source[range.start..at].trim().contains(' ') && before == Some(' ') => {
                    (c.len_utf8(), "→")
                }
                _ => match (marked(), look_alike(c)) {
                    (Some(replacement), _) => replacement,
                    (_, Some(text)) => (c.len_utf8(), text),
                    _ => {
                        let origin = at..at + c.len_utf8();
                        at = origin.end;
                        if is_styled(c) {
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

fn is_styled(c: char) -> bool {
    matches!(c, '！'..='～' | 'ﬀ'..='ﬆ' | '\u{1d400}'..='\u{1d7ff}' | 'ℎ')
}

/// What a grammar's text would make of the character, if it would change it.
pub(crate) fn plain_form(c: char) -> Option<String> {
    look_alike(c).map(str::to_owned).or_else(|| is_styled(c).then(|| std::iter::once(c).nfkc().collect()))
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
        '\t' => "  ",
        _ if c.is_whitespace() => " ",
        _ => return None,
    })
}

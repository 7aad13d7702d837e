//! Where one symbol ends and the next begins. A run is cut only on evidence: a nonterminal stuck to something else.

use rustc_hash::FxHashSet;

use super::epsilon;
use super::tokens::{angled_at, is_letter};
use crate::notation::draft::{Draft, Quoting, Word};
use crate::notation::{Diagnostic, Notation};

const OPERATORS: [&str; 14] = ["<=", ">=", "==", "!=", ":=", "&&", "||", "++", "--", "**", "<<", ">>", "->", "<>"];
const TERMINALS: &str = "id num int if then else while do for not and or true false var let in begin end print \
    number float char const digit letter ident real bool return op other stmt expr null nil";

fn is_known(run: &str) -> bool {
    TERMINALS.split(' ').any(|known| known == run)
}

/// Terminals of one letter come from the two ends of the alphabet.
fn is_wordlike(text: &str) -> bool {
    text.contains(|c| matches!(c, 'h'..='w'))
}

/// What becomes of a common name such as `id` among single letters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Kept,
    Cut,
}

struct Cutter {
    heads: FxHashSet<String>,
    longest: usize,
    /// Every head is one letter, with primes or a subscript perhaps.
    has_short_heads: bool,
    /// Some alternative has a space in it.
    is_spaced: bool,
}

/// Cuts the runs of every body into symbols, and says by which rule.
pub(super) fn cut(draft: &mut Draft, given: Option<Notation>) -> Notation {
    let heads: FxHashSet<_> = draft.rules.iter().map(|rule| rule.head.text.clone()).collect();
    let cutter = Cutter {
        longest: heads.iter().map(String::len).max().unwrap_or(0),
        has_short_heads: heads.iter().all(|head| {
            head.starts_with(char::is_uppercase) && head.chars().filter(|c| c.is_alphabetic()).count() == 1
        }),
        is_spaced: draft
            .rules
            .iter()
            .any(|rule| rule.body.windows(2).any(|pair| pair[0].span.end < pair[1].span.start)),
        heads,
    };
    let runs = || draft.rules.iter().flat_map(|rule| &rule.body).filter(|word| cutter.may_cut(word));
    let is_glued = |word: &&Word| cutter.words(word).iter().any(|part| cutter.is_glued(&part.text));
    let holds_head = |word: &Word| {
        let parts = cutter.words(word);
        let is_wrapped = parts.len() > 2 && word.text.contains('(') && word.text.ends_with(')');
        let is_operation = parts.len() > 2 && parts.iter().any(|part| part.is(&OPERATORS) || part.is(&["+", "*", "="]));
        is_wrapped
            || is_operation && word.text.starts_with(is_letter)
            || parts.len() > 1 && parts.iter().any(|part| cutter.heads.contains(&part.text))
    };
    let glued = runs().find(is_glued).cloned();
    let notation = given.unwrap_or(match glued {
        Some(_) => Notation::Letters,
        None if runs().any(holds_head) => Notation::Words,
        None => Notation::Spaced,
    });
    let (mut doubts, mut seen) = (Vec::new(), FxHashSet::default());
    let mut doubt = |word: &Word, reading: &str, other: &str| {
        if given.is_none() && seen.insert(other.to_owned()) {
            let help = format!("if that is wrong, give `--notation {other}`; spaces between all symbols settle it too");
            doubts.push(Diagnostic::warning(word.span.clone(), format!("`{}` is read as {reading}", word.text), help));
        }
    };
    let is_tight =
        draft.rules.iter().filter(|rule| rule.body.iter().any(|word| cutter.is_glued(&word.text))).count() > 1;
    if let Some(word) = glued.filter(|_| cutter.is_spaced && !is_tight) {
        doubt(&word, "several symbols", "spaced");
    }
    let alone: FxHashSet<char> = (draft.rules.iter().flat_map(|rule| &rule.body))
        .filter(|word| !cutter.heads.contains(&word.text))
        .filter_map(|word| word.text.parse().ok())
        .collect();
    for rule in &mut draft.rules {
        let is_alone = rule.body.len() == 1;
        for run in std::mem::take(&mut rule.body) {
            let is_epsilon = is_alone && (epsilon::is_word(&run.text) || draft.epsilon.as_ref() == Some(&run.text));
            if is_epsilon || !cutter.may_cut(&run) {
                rule.body.push(run);
                continue;
            }
            if given == Some(Notation::Letters) {
                rule.body.extend(cutter.letters(&run, Known::Cut));
                continue;
            }
            for word in if notation == Notation::Spaced { vec![run] } else { cutter.words(&run) } {
                let text = word.text.as_str();
                let is_string = text.len() > 1
                    && cutter.has_short_heads
                    && text.chars().all(|c| matches!(c, 'a'..='d' | '0' | '1'))
                    && text != "add";
                let is_cut = cutter.is_glued(text) || cutter.has_short_heads && (!cutter.is_spaced || is_string);
                if notation != Notation::Letters || !is_cut || !text.starts_with(is_letter) {
                    let is_short = |part: char| alone.contains(&part) || cutter.heads.contains(&part.to_string());
                    let hides_head = cutter.longest == 1
                        && !cutter.is_spaced
                        && text.len() > 1
                        && !is_known(text)
                        && text.contains(|part: char| part.is_lowercase() && is_short(part) && !alone.contains(&part));
                    if is_string && (!cutter.is_spaced || text.chars().all(is_short)) || hides_head {
                        doubt(&word, "one terminal", "letters");
                    }
                    rule.body.push(word);
                    continue;
                }
                let parts = cutter.letters(&word, Known::Kept);
                if let Some(kept) = parts.iter().find(|part| is_known(&part.text)) {
                    doubt(kept, "one terminal", "letters");
                } else if text.len() > 2
                    && text.chars().all(char::is_alphabetic)
                    && !cutter.is_glued(text)
                    && is_wordlike(&text.to_lowercase())
                {
                    doubt(&word, "one symbol for each letter", "words");
                }
                rule.body.extend(parts);
            }
        }
    }
    draft.diagnostics.extend(doubts);
    notation
}

impl Cutter {
    fn may_cut(&self, word: &Word) -> bool {
        let is_name = self.heads.contains(&word.text) || angled_at(&word.text) == Some(word.text.len());
        word.quoting == Quoting::Bare && !is_name && word.text.chars().nth(1).is_some()
    }

    fn head_at(&self, text: &str) -> Option<usize> {
        (1..=self.longest.min(text.len()))
            .rev()
            .find(|&end| text.get(..end).is_some_and(|name| self.heads.contains(name)))
    }

    /// Whether a run of letters is nonterminals stuck to each other or to terminals, rather than a name.
    fn is_glued(&self, text: &str) -> bool {
        if self.heads.contains(text) || !text.starts_with(is_letter) || self.is_spaced && !self.has_short_heads {
            return false;
        }
        let parts =
            self.letters(&Word { text: text.to_owned(), quoting: Quoting::Bare, span: 0..text.len() }, Known::Cut);
        let heads = parts.iter().filter(|part| self.heads.contains(&part.text)).count();
        let capitals = parts.iter().filter(|part| part.text.starts_with(char::is_uppercase)).count();
        let is_capitalised = capitals == 1 && text.starts_with(char::is_uppercase);
        let is_name = match self.is_spaced {
            _ if is_capitalised && parts.len() > 2 && is_wordlike(text) && !is_known(&text[parts[0].text.len()..]) => {
                true
            }
            true => {
                heads < capitals
                    || text.contains('_')
                    || is_capitalised && (parts.len() > 2 || text.ends_with(|c: char| c.is_numeric() || c == '\''))
            }
            false => {
                heads < capitals && capitals == parts.len() && capitals > 2
                    || parts.len() == 2 && text.ends_with('\'') && is_capitalised
            }
        };
        heads > 0
            && parts.len() > 1
            && if self.has_short_heads {
                !is_name
            } else {
                heads == parts.len() && text.starts_with(char::is_uppercase)
            }
    }

    /// Cuts at punctuation.
    fn words(&self, run: &Word) -> Vec<Word> {
        if self.is_spaced && !run.text.contains(|c| is_letter(c) || "()[]{}".contains(c)) {
            return vec![run.clone()];
        }
        run.cut(|rest| {
            if !rest.starts_with(is_letter) {
                return OPERATORS.iter().find(|sign| rest.starts_with(**sign)).map_or(0, |sign| sign.len());
            }
            let name = |text: &str| text.find(|c| !is_letter(c) && c != '\'').unwrap_or(text.len());
            let mut end = name(rest).max(self.head_at(rest).unwrap_or(0));
            while self.is_spaced
                && !self.has_short_heads
                && rest[end..].starts_with('-')
                && name(&rest[end + 1..]) > 1
                && self.head_at(&rest[end + 1..]).is_none()
            {
                end += 1 + name(&rest[end + 1..]);
            }
            end
        })
    }

    /// Cuts into heads and single characters.
    fn letters(&self, run: &Word, known: Known) -> Vec<Word> {
        let mut is_in_run = false;
        run.cut(|rest| {
            let small = rest.bytes().take(10).take_while(u8::is_ascii_lowercase).count();
            let is_kept = known == Known::Kept && !is_in_run && is_known(&rest[..small]);
            is_in_run = small > 0;
            let length = self.head_at(rest).unwrap_or(if is_kept { small } else { 0 });
            let length = length.max(rest.ceil_char_boundary(1));
            let primes = rest[length..].bytes().take_while(|&byte| byte == b'\'').count();
            length + primes
        })
    }
}

//! What people write in short, spelt out: ranges, `/` for `|`, classes of characters and phrases for ε.

use rustc_hash::FxHashSet;

use super::tokens::is_letter;
use crate::notation::draft::{Draft, Quoting, Statement, Word};
use crate::notation::{Diagnostic, pattern};

const ELLIPSES: [&str; 5] = ["...", "…", "..", "⋯", "···"];
const EMPTY_PHRASES: [&str; 7] =
    ["(empty)", "(nothing)", "(epsilon)", "(ε)", "empty string", "(empty string)", "the empty string"];

/// The characters between two of one kind.
fn between(first: &Word, last: &Word) -> Option<impl Iterator<Item = char> + use<>> {
    let ([from], [to]) = (first.text.as_bytes(), last.text.as_bytes()) else { return None };
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    (from < to && kinds.iter().any(|is_kind| is_kind(from) && is_kind(to))).then(|| (from + 1..*to).map(char::from))
}

/// `0 | 1 | ... | 9` and `"0" .. "9"` become all their alternatives.
pub(super) fn spell_out_ranges(statements: &mut [Statement], draft: &mut Draft) {
    let mut has_any = false;
    for statement in statements {
        let (old, mut at) = (std::mem::take(&mut statement.body), 0);
        while let Some(word) = old.get(at) {
            let made = |text: String, quoting| Word { text, quoting, span: word.span.clone() };
            let sign = |text: &str| made(text.to_owned(), Quoting::Bare);
            let is_bar = |place: Option<usize>| old.get(place?).map(|word| word.is(&["|"]));
            let member = |c: char| [made(c.to_string(), old[at.saturating_sub(2)].quoting), sign("|")];
            let is_listed = word.is(&ELLIPSES) && [at.checked_sub(1), Some(at + 1)].map(is_bar) == [Some(true); 2];
            let listed = is_listed.then(|| between(old.get(at.checked_sub(2)?)?, old.get(at + 2)?)).flatten();
            let spanned = match &old[at..] {
                [first, dots, last, ..] if first.quoting == Quoting::Quoted && last.quoting == Quoting::Quoted => {
                    let is_dash = dots.is(&["-"]) && dots.span.start == first.span.end;
                    between(first, last).filter(|_| dots.is(&ELLIPSES) || is_dash)
                }
                _ => None,
            };
            has_any |= listed.is_some() || spanned.is_some();
            if let Some(members) = listed {
                statement.body.extend(members.flat_map(member));
                at += 2;
            } else if let Some(members) = spanned {
                let ends_there = old.get(at + 3).is_none_or(|next| next.is(&["|", ";", "."]));
                let is_alone = is_bar(at.checked_sub(1)) != Some(false) && ends_there;
                statement.body.extend((!is_alone).then(|| sign("(")).into_iter().chain([word.clone(), sign("|")]));
                statement.body.extend(members.flat_map(|c| [made(c.to_string(), Quoting::Quoted), sign("|")]));
                statement.body.extend([old[at + 2].clone()].into_iter().chain((!is_alone).then(|| sign(")"))));
                at += 3;
            } else {
                statement.body.push(word.clone());
                at += 1;
            }
        }
    }
    draft.notes.extend(has_any.then(|| "with each range written out".to_owned()));
}

/// Some courses write `S -> aSb/ab`. That is told from division by there being no bar and no other operator.
pub(super) fn part_at_slashes(statements: &mut [Statement], draft: &mut Draft) {
    let words = || statements.iter().flat_map(|statement| &statement.body);
    let Some(first) = words().find(|word| word.quoting == Quoting::Bare && word.text.contains('/')) else { return };
    let is_plain =
        |word: &Word| word.quoting == Quoting::Bare && word.text.chars().all(|c| is_letter(c) || "/'∈".contains(c));
    let is_tight = |word: &Word| {
        word.text.split('/').any(|part| part.contains(char::is_uppercase) && part.contains(char::is_lowercase))
    };
    let has_letter_heads = statements.iter().all(|statement| statement.head.text.trim_end_matches('\'').len() == 1);
    let has_quotes = words().any(|word| word.quoting == Quoting::Quoted);
    // So do ISO EBNF, ABNF and parsing expression grammars.
    let is_usual = statements.iter().all(|statement| statement.arrow == "<-" || statement.arrow == "=" && has_quotes);
    if !(is_usual && !words().any(|word| word.is(&["|"]))
        || has_letter_heads && words().all(is_plain) && words().any(is_tight))
    {
        return;
    }
    let help = "write `|` between alternatives, or give `--notation letters` or `spaced` if `/` is a terminal";
    draft.diagnostics.push(Diagnostic::warning(first.span.clone(), "`/` is read as `|`", help));
    let parts = |word: Word| match word.quoting {
        Quoting::Bare => word.cut(|rest| rest.find('/').unwrap_or(rest.len())),
        Quoting::Quoted | Quoting::Nonterminal => vec![word],
    };
    for statement in statements {
        statement.body = std::mem::take(&mut statement.body).into_iter().flat_map(parts).collect();
        statement.body.iter_mut().filter(|word| word.is(&["/"])).for_each(|word| word.text = "|".to_owned());
    }
}

pub(super) fn holds_class(text: &str) -> bool {
    ["[0-9", "[1-9", "[a-z", "[A-Z"].iter().any(|class| text.contains(class))
}

/// Among plain rules, `[0-9]+` is a terminal that is its own pattern, and `(empty)` is ε.
pub(super) fn read_descriptions(draft: &mut Draft) {
    let mut declared: FxHashSet<String> = draft.patterns.iter().map(|(word, _)| word.text.clone()).collect();
    for rule in &mut draft.rules {
        let words = rule.body.iter().take(4).map(|word| if word.quoting == Quoting::Bare { &word.text } else { "'" });
        if EMPTY_PHRASES.contains(&Vec::from_iter(words).join(" ").to_lowercase().as_str()) {
            rule.body.clear();
        }
        for word in rule.body.iter_mut().filter(|word| word.quoting == Quoting::Bare && word.text.starts_with('[')) {
            if holds_class(&word.text) && pattern::compile(&word.text).is_ok() {
                word.quoting = Quoting::Quoted;
                draft.patterns.extend(declared.insert(word.text.clone()).then(|| (word.clone(), word.text.clone())));
            }
        }
    }
}

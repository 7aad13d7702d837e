//! Names that were probably meant to be nonterminals but have no rules.

use rustc_hash::FxHashSet;

use super::tokens::angled_at;
use crate::base::words::nearest;
use crate::notation::draft::{Draft, Quoting, Word};
use crate::notation::{Diagnostic, Notation};

/// How many pairs of names are compared before suggestions stop.
const MOST_COMPARISONS: usize = 200_000;

/// Textbooks leave these to the scanner, angle brackets and all.
const TOKENS: [&str; 10] =
    ["<id>", "<ident>", "<identifier>", "<name>", "<num>", "<number>", "<int>", "<integer>", "<real>", "<string>"];

/// `frees_all` goes beyond the usual names.
fn free_tokens(draft: &mut Draft, frees_all: bool) {
    let mut heads: FxHashSet<String> = draft.rules.iter().map(|rule| rule.head.text.clone()).collect();
    let defined = heads.clone();
    let is_token = |word: &Word| {
        let is_wanted = frees_all && angled_at(&word.text) == Some(word.text.len()) || word.is(&TOKENS);
        is_wanted && word.quoting == Quoting::Bare && !defined.contains(&word.text)
    };
    for word in draft.rules.iter_mut().flat_map(|rule| &mut rule.body).filter(|word| is_token(word)) {
        if heads.insert(word.text.clone()) {
            let message = format!("`{}` has no rules, so it is read as a terminal", word.text);
            draft.diagnostics.push(Diagnostic::warning(
                word.span.clone(),
                message,
                "write it without brackets, or give it a rule",
            ));
        }
        (word.text, word.quoting) = (word.text.trim_matches(['<', '>']).to_owned(), Quoting::Quoted);
    }
}

pub(super) fn report(draft: &mut Draft, notation: Notation, given: Option<Notation>) {
    if notation == Notation::Bnf {
        free_tokens(draft, given == Some(Notation::Bnf));
    }
    let mut known = FxHashSet::default();
    let heads: Vec<_> =
        draft.rules.iter().map(|rule| rule.head.text.as_str()).filter(|head| known.insert(*head)).collect();
    known.extend(draft.patterns.iter().map(|(name, _)| name.text.as_str()));
    let has_angles = heads.iter().all(|head| head.starts_with('<'));
    let mut searches = MOST_COMPARISONS / heads.len().max(1);
    for (rule, word) in draft.rules.iter().flat_map(|rule| rule.body.iter().map(move |word| (rule, word))) {
        let name = word.text.as_str();
        if word.quoting == Quoting::Quoted || !known.insert(name) {
            continue;
        }
        searches = searches.saturating_sub(1);
        let near = (searches > 0).then(|| nearest(name, heads.iter().copied())).flatten();
        let guess = near.map_or(String::new(), |near| format!("did you mean `{near}`? If not, "));
        if word.quoting == Quoting::Nonterminal || has_angles && angled_at(name) == Some(name.len()) {
            let all = if notation == Notation::Bnf { "; `--notation bnf` makes terminals of all such" } else { "" };
            let help = format!("{guess}give it a rule, or write it without brackets if it is a terminal{all}");
            draft.diagnostics.push(Diagnostic::error(word.span.clone(), format!("`{name}` has no rules"), help));
            continue;
        }
        let is_slip = |head: &str| {
            let letters = |text: &str| text.replace(|c: char| c.is_numeric(), "");
            let is_alike = head.starts_with(char::is_uppercase) == name.starts_with(char::is_uppercase)
                && head.contains(char::is_lowercase) == name.contains(char::is_lowercase);
            let is_its_keyword = head == rule.head.text && head.starts_with(name);
            is_alike
                && !is_its_keyword
                && head.len().max(name.len()) > 3
                && letters(head) != letters(name)
                && strsim::osa_distance(head, name) == 1
        };
        // A keyword often has the name of its statement, and then it opens a rule.
        let lost_its_capital = |head: &str| {
            let is_keyword = || draft.rules.iter().any(|own| own.body.first().is_some_and(|first| first.text == name));
            name.len() > 3 && head.to_lowercase() == name && head.contains(char::is_lowercase) && !is_keyword()
        };
        let is_primed = name.ends_with('\'') && name.starts_with(char::is_uppercase);
        let is_capital = notation == Notation::Letters && name.starts_with(char::is_uppercase);
        let stem = name.trim_end_matches(char::is_numeric).trim_end_matches('_');
        let is_indexed = stem != name && stem == rule.head.text;
        if near.is_some_and(|head| is_slip(head) || lost_its_capital(head)) || is_indexed || is_primed || is_capital {
            let help = format!("{guess}give it a rule, or put it in quotes if it is a terminal");
            draft.diagnostics.push(Diagnostic::warning(
                word.span.clone(),
                format!("`{name}` has no rules, so it is read as a terminal"),
                help,
            ));
        }
    }
}

//! Which word is the empty string. A doubtful one is only where it always stands alone and nothing surer is used.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::typed::{self, EPSILON_SIGNS, EPSILON_WORDS, LONE_EPSILON_SIGNS};
use crate::notation::Diagnostic;
use crate::notation::draft::{Draft, Quoting, Word};

const DOUBTFUL: [&str; 11] = ["e", "#", "~", "!", "@", "^", "$", "&", "_", "€", "em"];
/// More often terminals.
const UNLIKELY: [&str; 4] = ["null", "nil", "none", "∅"];

pub(super) fn is_word(text: &str) -> bool {
    typed::is_epsilon(text) || text == "em" || UNLIKELY.contains(&text.to_lowercase().as_str())
}

pub(super) fn erase(draft: &mut Draft) {
    let heads: FxHashSet<_> = draft.rules.iter().map(|rule| rule.head.text.clone()).collect();
    let is_terminal = |word: &Word| word.quoting == Quoting::Bare && !heads.contains(&word.text);
    let given = draft.epsilon.as_deref();
    let accompanied: FxHashSet<_> = draft
        .rules
        .iter()
        .filter(|rule| rule.body.len() > 1)
        .flat_map(|rule| &rule.body)
        .map(|word| word.text.clone())
        .collect();
    for rule in &mut draft.rules {
        let is_whole = rule.body.len() == 1;
        rule.body.retain(|word| {
            let is_alone = given.is_none() && !accompanied.contains(&word.text);
            let is_named = given == Some(&word.text) && word.text != "none" && is_whole;
            let is_sure = is_named
                || word.is(&EPSILON_SIGNS)
                || is_alone
                    && (word.is(&LONE_EPSILON_SIGNS) || EPSILON_WORDS.contains(&word.text.to_lowercase().as_str()));
            !(word.text.is_empty() || is_terminal(word) && is_sure || word.text == "\\L" && (is_alone || is_named))
        });
    }
    if given.is_some() || draft.rules.iter().any(|rule| rule.body.is_empty()) {
        return;
    }
    let used: FxHashSet<_> = draft.rules.iter().flat_map(|rule| &rule.body).map(|word| word.text.as_str()).collect();
    // For each head: whether it has an alternative that is not one terminal, and how many are not one sign.
    let mut shapes = FxHashMap::<&str, (bool, usize)>::default();
    for rule in &draft.rules {
        let shape = shapes.entry(&rule.head.text).or_default();
        shape.0 |= !matches!(&rule.body[..], [word] if !heads.contains(&word.text));
        shape.1 += usize::from(!matches!(&rule.body[..], [word] if !word.text.contains(char::is_alphanumeric)));
    }
    let alone = draft.rules.iter().filter_map(|rule| match &rule.body[..] {
        [word] if is_terminal(word) && (!accompanied.contains(&word.text) || word.text == "e") => {
            Some((word, shapes[rule.head.text.as_str()]))
        }
        _ => None,
    });
    let Some((word, _)) = alone
        .filter(|&(word, (has_structure, others))| match word.text.as_str() {
            "e" => has_structure || others == 2,
            text if UNLIKELY.contains(&text.to_lowercase().as_str()) => has_structure && !used.contains("true"),
            text => DOUBTFUL.contains(&text) && (has_structure || others > 0),
        })
        .min_by_key(|(word, _)| !word.is(&DOUBTFUL))
    else {
        return;
    };
    let (text, span) = (word.text.clone(), word.span.clone());
    let is_empty = word.is(&DOUBTFUL)
        && !accompanied.contains(&text)
        && !(text == "e" && used.contains("d") && used.contains("c"));
    let reading = if is_empty { "the empty string" } else { "a terminal" };
    let help = format!("give `--epsilon '{text}'` if it is the empty string, or `--epsilon none` if it is a terminal");
    draft.diagnostics.push(Diagnostic::warning(span, format!("`{text}` is read as {reading}"), help));
    if is_empty {
        draft.rules.iter_mut().for_each(|rule| rule.body.retain(|word| !word.is(&[&text])));
        draft.notes.push(format!("with `{text}` for the empty string"));
    }
}

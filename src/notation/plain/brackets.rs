//! Whether brackets and `? * +` are terminals, or the operators of EBNF.

use rustc_hash::FxHashSet;

use super::shorthand::holds_class;
use super::tokens::is_letter;
use crate::notation::Diagnostic;
use crate::notation::draft::{Draft, Quoting, Statement, Word};

const POSTFIXES: [char; 3] = ['*', '+', '?'];

/// They are operators only where terminals are quoted, and nothing uses them as only a terminal is used.
pub(super) fn are_operators(statements: &[Statement], draft: &mut Draft) -> bool {
    let words = || statements.iter().flat_map(|statement| &statement.body);
    let bare = || words().filter(|word| word.quoting == Quoting::Bare);
    let heads: FxHashSet<_> = statements.iter().map(|statement| statement.head.text.as_str()).collect();
    // These are quoted in plain rules too, out of need.
    let is_needed =
        |text: &str| heads.contains(text) || ["", "|", "#", "$", "ε", "->", "'", "\"", "\\L"].contains(&text);
    let quoted: Vec<_> = words().filter(|word| word.quoting == Quoting::Quoted && !is_needed(&word.text)).collect();
    let has_commas =
        statements.iter().all(|statement| statement.arrow == "=") && bare().any(|word| word.text.contains(','));
    if has_commas && !quoted.is_empty() {
        return true;
    }
    let Some(operator) = bare().find(|word| word.text.contains(['(', '[', '{', '?', '*', '+'])) else { return false };
    let has_terminals = statements.iter().any(has_infix)
        || !quoted.iter().any(|word| word.text == "(") && statements.iter().any(has_idle_parentheses);
    let mut doubt = |word: &Word, reading: &str, other: &str| {
        let message = format!("brackets and operators without quotes are read as {reading}");
        let help = format!("if that is wrong, give `--notation {other}`; quotes round every terminal settle it too");
        draft.diagnostics.push(Diagnostic::warning(word.span.clone(), message, help));
    };
    if bare().any(|word| holds_class(&word.text)) {
        return !has_terminals;
    }
    if quoted.is_empty() {
        if let Some(word) = statements.iter().find_map(|statement| repetition(statement, &heads).or(option(statement)))
        {
            doubt(word, "terminals", "ebnf");
        }
        return false;
    }
    let is_clear = quoted.iter().any(|word| !word.text.contains(is_letter))
        || statements.iter().any(has_postfix)
        || bare().any(|word| word.text.contains(['{', '[']) || word.text.len() > 1 && word.text.ends_with(POSTFIXES));
    if has_terminals {
        doubt(operator, "terminals", "ebnf");
    } else if !is_clear {
        doubt(operator, "EBNF", "spaced");
    }
    !has_terminals
}

fn has_postfix(statement: &Statement) -> bool {
    statement.body.windows(2).any(|pair| pair[0].span.end == pair[1].span.start && pair[1].is(&["*", "+", "?"]))
}

fn has_infix(statement: &Statement) -> bool {
    statement.body.windows(3).any(|three| {
        three[1].is(&["+", "*", "/", "=", "<"])
            && !(statement.arrow == "=" && three[0].text.parse::<u8>().is_ok())
            && three[0].span.end < three[1].span.start
            && three[2].text.starts_with(is_letter)
    })
}

/// Around one name, and with no operator after them, they would mean nothing in EBNF.
fn has_idle_parentheses(statement: &Statement) -> bool {
    let words = statement.body.iter().map(|word| if word.quoting == Quoting::Bare { &word.text } else { "\"" });
    let text = Vec::from_iter(words).join(" ");
    text.split('(').skip(1).filter_map(|rest| rest.split_once(')')).any(|(inside, after)| {
        let name = inside.trim().trim_matches(['<', '>']);
        !name.is_empty() && name.chars().all(is_letter) && !after.trim_start().starts_with(POSTFIXES)
    })
}

/// What looks like EBNF in a file with no quotes: `(a b)*`, `item+`, or braces after `=` or `::=`.
fn repetition<'a>(statement: &'a Statement, heads: &FxHashSet<&str>) -> Option<&'a Word> {
    let is_formal = statement.arrow.ends_with('=');
    let is_repeated = |place: usize, word: &Word| match word.text.strip_suffix(POSTFIXES) {
        Some("") => statement.body[..place].last().is_some_and(|operand| {
            operand.span.end == word.span.start
                && statement.body.get(place + 1).is_none_or(|next| next.span.start > word.span.end)
        }),
        Some(operand) => (is_formal || operand.len() > 2) && (operand.ends_with(')') || heads.contains(operand)),
        None => false,
    };
    let mut words = statement.body.iter().enumerate().filter(|(_, word)| word.quoting == Quoting::Bare);
    let found =
        words.find(|&(place, word)| is_repeated(place, word) || is_formal && place > 0 && word.text.starts_with('{'));
    found.map(|(_, word)| word)
}

/// Braces or square brackets around what hardly stands in real ones: `{ + T }` or `[ else S ]`.
fn option(statement: &Statement) -> Option<&Word> {
    const MOST_WORDS: usize = 12;
    let is_option = |&(place, word): &(usize, &Word)| {
        let words = statement.body[place..].iter().take(MOST_WORDS).map(|word| word.text.as_str());
        let text = Vec::from_iter(words).join(" ");
        let Some((inside, _)) = text.split_once([']', '}']).filter(|_| word.text.starts_with(['[', '{'])) else {
            return false;
        };
        let inside = inside[1..].trim_start_matches([' ', '(']);
        let goes_on = inside.starts_with(['+', '-', '*', '/', ',', ';']) || inside.starts_with("else");
        let follows_symbol = place > 0 && !statement.body[place - 1].is(&["|"]);
        follows_symbol && goes_on && inside.contains(is_letter)
    };
    statement.body.iter().enumerate().find(is_option).map(|(_, word)| word)
}

//! The lines that start with `%`.

use clap::ValueEnum;

use super::tokens::tokens;
use crate::base::words::nearest;
use crate::grammar::Associativity;
use crate::notation::draft::Draft;
use crate::notation::{Diagnostic, Notation, pattern};

const NAMES: [&str; 9] =
    ["%left", "%right", "%nonassoc", "%precedence", "%start", "%token", "%skip", "%epsilon", "%notation"];

pub(super) fn is_directive(line: &str) -> bool {
    line.strip_prefix('%').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

pub(super) fn read(line: &str, offset: usize, draft: &mut Draft) {
    let name = line.split(char::is_whitespace).next().unwrap_or_default();
    let mut words = tokens(&line[name.len()..], offset + name.len(), name == "%start");
    let span = offset..offset + line.len();
    let mut fail = |message: String, help: &str| draft.diagnostics.push(Diagnostic::error(span.clone(), message, help));
    if matches!(name, "%token" | "%skip") {
        let first = usize::from(name == "%token");
        let rest = words.get(first).map_or("", |word| &line[word.span.start - offset..]);
        let Some(regex) =
            rest.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).filter(|regex| !regex.is_empty())
        else {
            // A list of names, as in Yacc, says nothing new.
            if name == "%skip" || words.is_empty() || rest.contains(['/', '[', '\\']) {
                fail(
                    format!("`{name}` needs a pattern between slashes"),
                    "write `%token NUM /[0-9]+/` or `%skip /#.*/`",
                );
            }
            return;
        };
        match pattern::compile(regex) {
            Err(why) => {
                fail(format!("this pattern cannot be read: {why}"), "put `\\` before a sign that stands for itself")
            }
            Ok(_) if name == "%skip" => draft.skips.push(regex.to_owned()),
            Ok(_) => draft.patterns.push((words.swap_remove(0), regex.to_owned())),
        }
        return;
    }
    if let Some(comment) = words.iter().skip(1).position(|word| word.is(&["//"])) {
        let is_prose = words.get(comment + 2).is_some_and(|word| word.text.starts_with(char::is_alphabetic));
        words.truncate(if is_prose { comment + 1 } else { words.len() });
    }
    match (Associativity::ALL.into_iter().find(|kind| kind.directive() == name), name, &words[..]) {
        (Some(_), _, []) => fail(format!("`{name}` names no terminal"), "list them, as in `%left + -`"),
        (Some(associativity), ..) => draft.levels.push((associativity, words)),
        (_, "%start", [word]) => draft.start = Some(word.clone()),
        (_, "%epsilon", [word]) => draft.epsilon = Some(word.text.clone()),
        (_, "%notation", [word]) => match Notation::from_str(&word.text, true) {
            Ok(Notation::Yacc | Notation::Jflap | Notation::Ron) | Err(_) => fail(
                format!("`{}` is not a notation that `%notation` can name", word.text),
                "choose plain, spaced, words, letters, bnf, ebnf or grammophone",
            ),
            Ok(notation) => draft.notation = Some(notation),
        },
        _ if NAMES.contains(&name) => fail(format!("`{name}` takes one word"), "put one word after it"),
        _ => fail(
            format!("`{name}` is not a directive"),
            &nearest(name, NAMES)
                .map_or(format!("use one of {}", NAMES.join(" ")), |known| format!("did you mean `{known}`?")),
        ),
    }
}

//! Grammars that people type or paste. Every such notation is heads, arrows and bodies; they differ in the bodies.
//!
//! The text is cleaned, laid out into statements and cut into symbols, and at the end every span is taken back to
//! the source.

mod brackets;
mod clean;
mod directives;
mod epsilon;
mod heads;
mod layout;
mod markup;
mod remarks;
mod rows;
mod shorthand;
mod slips;
mod spacing;
mod tokens;

use self::clean::Cleaned;
pub(crate) use self::clean::plain_form;
pub(crate) use self::tokens::LONGEST_NAME;
pub(super) use self::tokens::is_letter;
use super::draft::{Draft, DraftRule, Quoting, Statement};
use super::{Diagnostic, Notation, ReadOptions, ebnf};

pub(super) fn read(text: &str, options: &ReadOptions) -> Draft {
    let cleaned = Cleaned::of(text);
    let mut draft = Draft::default();
    if let Some(at) =
        ["{ $$ =", "{$$ =", "{$$="].iter().find_map(|action| text.find(action)).filter(|_| options.notation.is_none())
    {
        let help =
            "to read it as a Yacc file, put `%token` with the terminals' names, and a line `%%`, above the rules";
        draft.diagnostics.push(Diagnostic::error(at..at + 1, "this is an action, but there is no `%%`", help));
        return draft;
    }
    let mut statements = layout::statements(&cleaned.text, &mut draft);
    draft.epsilon = options.epsilon.clone().or(draft.epsilon);
    let given = options.notation.or(draft.notation).filter(|&notation| notation != Notation::Plain);
    if given != Some(Notation::Spaced) {
        shorthand::spell_out_ranges(&mut statements, &mut draft);
    }
    if matches!(given, None | Some(Notation::Ebnf)) {
        shorthand::part_at_slashes(&mut statements, &mut draft);
    }
    let is_ebnf =
        given.map_or_else(|| brackets::are_operators(&statements, &mut draft), |given| given == Notation::Ebnf);
    let stop = drop_stops(&mut statements, is_ebnf || given == Some(Notation::Grammophone), given, &mut draft);
    let has_angles = !statements.is_empty() && statements.iter().all(|rule| rule.head.text.starts_with('<'));
    let notation = if is_ebnf {
        ebnf::expand(&statements, &cleaned.text, &mut draft);
        Notation::Ebnf
    } else {
        statements.iter().for_each(|statement| alternatives(statement, given, &mut draft));
        if given != Some(Notation::Spaced) {
            shorthand::read_descriptions(&mut draft);
        }
        match given {
            Some(Notation::Grammophone) => Notation::Grammophone,
            None | Some(Notation::Bnf) if has_angles || given.is_some() => {
                spacing::cut(&mut draft, Some(Notation::Words));
                Notation::Bnf
            }
            _ => match spacing::cut(&mut draft, given) {
                Notation::Spaced if given.is_none() && stop == Some('.') => Notation::Grammophone,
                notation => notation,
            },
        }
    };
    epsilon::erase(&mut draft);
    slips::report(&mut draft, notation, given);
    draft.notes.insert(0, describe(notation).to_owned());
    draft.notation = Some(notation);
    draft.relocate(|span| cleaned.origin(span));
    draft
}

fn describe(notation: Notation) -> &'static str {
    match notation {
        Notation::Words => "plain rules, with spaces or punctuation between symbols",
        Notation::Letters => "plain rules, with a symbol for each letter",
        Notation::Bnf => "BNF",
        Notation::Ebnf => "EBNF, with a helper rule for each group and repetition",
        Notation::Grammophone => "Grammophone rules",
        _ => "plain rules, with spaces between symbols",
    }
}

/// Removes the `;`, `.` or `,` that ends the rules, if it does and is no terminal.
fn drop_stops(statements: &mut [Statement], is_sure: bool, given: Option<Notation>, draft: &mut Draft) -> Option<char> {
    if given == Some(Notation::Spaced) {
        return None;
    }
    let ends = |statement: &Statement, stop: char| {
        statement.body.last().is_some_and(|word| word.quoting == Quoting::Bare && word.text.ends_with(stop))
    };
    let stop = [';', '.', ','].into_iter().find(|&stop| {
        // A rule that another follows on its line has lost its stop already.
        let is_ended = |(at, statement): (usize, &Statement)| {
            ends(statement, stop) || statement.is_followed || stop == ',' && at > 0 && at + 1 == statements.len()
        };
        statements.iter().any(|statement| ends(statement, stop))
            && (is_sure && stop != ',' || statements.iter().enumerate().all(is_ended))
    })?;
    let before_bar = |statement: &Statement| {
        statement
            .body
            .windows(2)
            .any(|pair| pair[0].quoting == Quoting::Bare && pair[0].text.ends_with(stop) && pair[1].is(&["|"]))
    };
    // A comma that stands inside some body is a terminal, and so is one at the end of another.
    let is_inside =
        |statement: &Statement| stop == ',' && statement.body.iter().rev().skip(1).any(|word| word.is(&[","]));
    if !is_sure && statements.iter().any(|statement| before_bar(statement) || is_inside(statement)) {
        return None;
    }
    if let ([only], false, ';' | ',') = (&*statements, is_sure, stop)
        && let Some(last) = only.body.last().filter(|last| last.text.len() == 1 && matches!(only.arrow, "->" | "→"))
    {
        if given.is_none() {
            let help = "if it only ends the rule, remove it; `--notation spaced` says that it is a terminal";
            draft.diagnostics.push(Diagnostic::warning(
                last.span.clone(),
                format!("the last `{stop}` is read as a terminal"),
                help,
            ));
        }
        return None;
    }
    // A statement of a programming language ends so too.
    let is_statement = |statement: &Statement| {
        matches!(statement.arrow, "->" | "→")
            && matches!(&statement.body[..], [.., before, last]
                if last.is(&[";"]) && last.span.start == before.span.end + 1)
    };
    if given.is_none()
        && !is_sure
        && statements.iter().all(is_statement)
        && let Some(last) = statements[0].body.last()
    {
        let help = "if it is a terminal, put it in quotes or give `--notation spaced`; if not, leave it out";
        draft.diagnostics.push(Diagnostic::warning(last.span.clone(), "`;` is read as the end of each rule", help));
    }
    for statement in
        statements.iter_mut().filter(|statement| ends(statement, stop) || stop == ',' && ends(statement, '.'))
    {
        if let Some(mut last) = statement.body.pop().filter(|last| last.text.len() > 1) {
            last.text.pop();
            last.span.end -= 1;
            statement.body.push(last);
        }
    }
    draft.notes.push(format!("with `{stop}` ending each rule"));
    Some(stop)
}

fn alternatives(statement: &Statement, given: Option<Notation>, draft: &mut Draft) {
    if let Some(arrow) = statement
        .body
        .iter()
        .find(|word| word.is(&[statement.arrow]) && heads::SURE_ARROWS.contains(&statement.arrow))
        .filter(|_| given.is_none())
    {
        let help = "start each rule on its own line; quotes or `--notation spaced` say that it is a terminal";
        draft.diagnostics.push(Diagnostic::warning(
            arrow.span.clone(),
            "this second arrow is read as a terminal",
            help,
        ));
    }
    let mut bars = statement.body.iter().filter(|word| word.is(&["|"]));
    let mut start = statement.start;
    for words in statement.body.split(|word| word.is(&["|"])) {
        draft.rules.push(DraftRule::new(statement.head.clone(), words.to_vec(), start));
        start = bars.next().map_or(start, |bar| bar.span.end);
    }
}

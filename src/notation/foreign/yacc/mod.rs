//! Yacc and Bison files, read so that the rules and symbols have Bison's numbers.

pub(crate) mod code;
mod declarations;
mod lexer;
mod parser;
mod symbols;
mod useful;

use self::lexer::{Kind, Lexer};
use self::parser::Parser;
use super::{Diagnostic, Lines, ReadOptions, has_errors, start_symbol};
use crate::base::words::counted;
use crate::grammar::{Dialect, Directives, Grammar, GrammarBuilder, Rule};

/// A prologue may hold `%%` too, so this many are tried.
const SEPARATORS_TRIED: usize = 16;

/// Whether `%%` is followed by a rule with a colon, or by a declaration. A Yacc file's name makes less do.
pub(super) fn is_yacc(text: &str, is_named_so: bool) -> bool {
    let opens_rules = |(at, _): (usize, &str)| {
        let rest = &text[at + 2..];
        let mut lexer = Lexer::new(rest);
        let [first, second] = [lexer.token(), lexer.token()];
        let colon = if second.kind == Kind::Reference { lexer.token() } else { second };
        let is_rule = first.kind == Kind::Name && colon.kind == Kind::Colon;
        lexer.diagnostics.is_empty()
            && (is_rule && !rest[colon.span().end..].starts_with([':', '=']) || first.kind == Kind::Directive)
    };
    let has_arrows = || ["->", "→", "::="].iter().any(|arrow| text.contains(arrow));
    let has_line = |mark| text.lines().any(|line| line.trim_start().starts_with(mark));
    text.match_indices("%%").take(SEPARATORS_TRIED).any(opens_rules)
        || is_named_so && (text.contains("%%") || has_line("%{"))
        || has_line("%%") && has_line("%token") && !has_arrows()
}

pub(super) fn read(text: &str, options: &ReadOptions, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let mut lexer = Lexer::new(text);
    let mut file = Parser::parse(lexer.tokens());
    diagnostics.append(&mut lexer.diagnostics);
    diagnostics.append(&mut file.diagnostics);
    if lexer.is_cut_short {
        return None;
    }
    let Some(first_head) = file.first_head else {
        let help = "after a line with `%%`, write rules such as `list: %empty | list ITEM;`";
        diagnostics.push(Diagnostic::error(file.peek().span(), "there are no rules", help));
        return None;
    };
    let mut builder = GrammarBuilder::new();
    builder.directives = Directives { dialect: Dialect::Bison, ..file.directives };
    let symbols = file.symbols.number(&mut builder, diagnostics);
    let written = file.start.unwrap_or(first_head);
    let heads = file.rules.iter().map(|rule| &*file.symbols.entries[rule.head].name);
    let start = start_symbol(&builder, options, (written.text, Some(written.span())), heads);
    let start = start.map_err(|error| diagnostics.push(error)).ok().filter(|_| !has_errors(diagnostics))?;
    let lines = Lines::new(text);
    for rule in file.rules {
        builder.rule(Rule {
            head: symbols[rule.head]?.nonterminal()?,
            body: rule.body.iter().filter_map(|&entry| symbols[entry]).collect(),
            prec: rule.prec.and_then(|entry| symbols[entry]?.terminal()),
            place: Some(lines.place(rule.span)),
        });
    }
    without_useless_rules(builder.finish(start), diagnostics)
}

fn without_useless_rules(grammar: Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let span = |rule: &Rule| rule.place.as_ref().map(|place| place.body.clone());
    let Some(useful) = useful::useful_rules(&grammar) else {
        diagnostics.push(Diagnostic::error(
            grammar.rules_of(grammar.start).first().and_then(|&rule| span(&grammar.rules[rule])),
            format!("the start symbol `{}` derives no sentence", grammar.name(grammar.start)),
            "add a rule that ends the recursion",
        ));
        return None;
    };
    let useless: Vec<_> = grammar.written_rules().filter(|&(id, _)| !useful.contains(id)).collect();
    let Some(&(_, first)) = useless.first() else { return Some(grammar) };
    diagnostics.push(Diagnostic::warning(
        span(first),
        format!("the tables leave out {} that no sentence uses, starting here", counted(useless.len(), "rule")),
        "`parsewalk analyze` names the unreachable and unproductive symbols",
    ));
    Some(grammar.dropping_rules(|rule| useful.contains(rule)))
}

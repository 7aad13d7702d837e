//! A grammar as plain text. Quotes and directives are added only as far as reading it back shows them to be needed.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::ReadOptions;
use super::plain::{self, is_letter};
use crate::grammar::{AUGMENTING_RULE, Augment, Grammar, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Caution {
    None,
    Spaced,
    NoEpsilon,
    QuoteAll,
}

/// Text that reads back as the same rules, names and order.
pub(crate) fn write(grammar: &Grammar) -> String {
    let options = ReadOptions::default();
    let safest = text(grammar, Caution::QuoteAll);
    let read = |text: &str| {
        let reading = plain::read(text, &options).finish(text, &options).ok()?;
        Some((self::text(&reading.grammar, Caution::QuoteAll), reading.warnings.len()))
    };
    let wanted = read(&safest);
    let mut attempts =
        [Caution::None, Caution::Spaced, Caution::NoEpsilon].into_iter().map(|caution| text(grammar, caution));
    attempts.find(|text| read(text) == wanted).unwrap_or(safest)
}

fn quoted(name: &str) -> String {
    let quote = if name.contains('\'') { '"' } else { '\'' };
    let mut text = String::from(quote);
    for (at, c) in name.char_indices() {
        match c {
            _ if c == quote || c == '\\' => text.extend(['\\', c]),
            _ if c.is_control() || c.is_whitespace() && (c != ' ' || at == 0) => text.extend(c.escape_unicode()),
            _ if at + 1 == name.len() && c == ' ' => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    // An escaped quote before a space would read as a backslash in quotes.
    text.replace(&format!("\\{quote} "), &format!("\\{quote}\\u{{20}}")) + &quote.to_string()
}

fn spelling(grammar: &Grammar, heads: &FxHashSet<&str>, symbol: Symbol, caution: Caution) -> String {
    let name = grammar.name(symbol);
    let is_careful = caution == Caution::QuoteAll;
    if symbol.nonterminal().is_some() {
        let is_name =
            name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.trim_end_matches('\'').chars().all(is_letter);
        return if is_name || !is_careful { name.to_owned() } else { format!("%{}", quoted(name)) };
    }
    // The reader puts these quotes back.
    let inside = name.strip_prefix('\'').and_then(|name| name.strip_suffix('\''));
    if let Some(inside) = inside.filter(|inside| heads.contains(inside) || matches!(*inside, "$" | "ε")) {
        return quoted(inside);
    }
    let is_awkward = name.contains(|c: char| c.is_whitespace() || c.is_control() || "|'\"`\\".contains(c))
        || name.starts_with('%') && name.len() > 1;
    if is_careful || is_awkward { quoted(name) } else { name.to_owned() }
}

fn text(grammar: &Grammar, caution: Caution) -> String {
    let heads = grammar.written_nonterminals().map(|head| grammar.name(head)).collect();
    let spell = |symbol: Symbol| spelling(grammar, &heads, symbol, caution);
    let mut lines = Vec::new();
    lines.extend((caution >= Caution::Spaced).then(|| "%notation spaced".to_owned()));
    lines.extend((caution >= Caution::NoEpsilon).then(|| "%epsilon none".to_owned()));
    let is_augmented = grammar.augment == Augment::Appel;
    if !is_augmented && grammar.written_rules().next().is_some_and(|(_, rule)| rule.head != grammar.start) {
        lines.push(format!("%start {}", spell(grammar.start.into())));
    }
    let mut ranked = Vec::new();
    for (id, terminal) in grammar.terminals.iter_enumerated().skip(1) {
        lines.extend(terminal.pattern.iter().map(|pattern| format!("%token {} /{pattern}/", spell(id.into()))));
        ranked.extend(terminal.precedence.map(|precedence| (precedence, spell(id.into()))));
    }
    lines.extend(grammar.directives.skips.iter().map(|pattern| format!("%skip /{pattern}/")));
    ranked.sort_by_key(|(precedence, _)| *precedence);
    for level in ranked.chunk_by(|a, b| a.0 == b.0) {
        let names: Vec<_> = level.iter().map(|(_, name)| name.as_str()).collect();
        lines.push(format!("{} {}", level[0].0.associativity.directive(), names.join(" ")));
    }
    lines.extend((!lines.is_empty()).then(String::new));
    let rules: Vec<_> = grammar.written_rules().map(|(_, rule)| rule).collect();
    let goal = is_augmented.then(|| spell(grammar.head(AUGMENTING_RULE).into()));
    let width = rules
        .iter()
        .map(|rule| spell(rule.head.into()))
        .chain(goal.clone())
        .map(|head| head.width())
        .max()
        .unwrap_or(0);
    let padded = |head: String| format!("{head}{}", " ".repeat(width - head.width()));
    lines.extend(goal.map(|goal| format!("{} -> {} $", padded(goal), spell(grammar.start.into()))));
    for group in rules.chunk_by(|a, b| a.head == b.head) {
        let bodies = group.iter().map(|rule| {
            let mut words: Vec<_> = rule.body.iter().map(|&symbol| spell(symbol)).collect();
            words.extend(words.is_empty().then(|| "ε".to_owned()));
            words.extend(rule.prec.map(|terminal| format!("%prec {}", spell(terminal.into()))));
            words.join(" ")
        });
        let bodies: Vec<_> = bodies.collect();
        let is_short = width + bodies.iter().map(|body| body.width() + 3).sum::<usize>() < 80;
        let bar = if is_short { " | ".to_owned() } else { format!("\n{}  | ", " ".repeat(width)) };
        lines.push(format!("{} -> {}", padded(spell(group[0].head.into())), bodies.join(&bar)));
    }
    lines.join("\n") + "\n"
}

//! Parsewalk's own format for programs to write: RON with a version, in which no name needs guessing or quoting.

use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::{Diagnostic, ReadOptions, span_at, start_symbol};
use crate::grammar::{Associativity, Grammar, GrammarBuilder, Level, Precedence, Rule, Symbol, TerminalId};
use crate::notation::pattern;

const VERSION: u32 = 1;
const SHAPE: &str = r#"write it as `Grammar(version: 1, start: "S", rules: [(head: "S", body: ["a", "S"])])`"#;
const OTHER_FILES: [(&str, &str); 3] =
    [("Walk", "a saved walk"), ("Lesson", "a lesson"), ("Assignment", "an assignment")];

/// Read first, since a newer file may have any other fields.
#[derive(Deserialize)]
#[serde(rename = "Grammar")]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
#[serde(rename = "Grammar", deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: IgnoredAny,
    start: Option<String>,
    rules: Vec<WrittenRule>,
    /// Loosest first.
    #[serde(default)]
    precedence: Vec<(Associativity, Vec<String>)>,
    #[serde(default)]
    tokens: Vec<(String, String)>,
    #[serde(default)]
    skips: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename = "Rule", deny_unknown_fields)]
struct WrittenRule {
    head: String,
    body: Vec<String>,
    prec: Option<String>,
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let skipped = [("//", "\n"), ("/*", "*/"), ("#![", "]")];
        match skipped.iter().find_map(|&(start, end)| text.strip_prefix(start)?.split_once(end)) {
            Some((_, rest)) => text = rest,
            None => return text,
        }
    }
}

/// Whether the text opens with `name(field:`.
fn opens_with(text: &str, name: &str) -> bool {
    let inside = after_comments(text).strip_prefix(name).and_then(|rest| after_comments(rest).strip_prefix('('));
    inside.is_some_and(|inside| {
        let rest = after_comments(inside).trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_');
        rest.trim_start().starts_with([':', ')']) && !rest.lines().next().is_some_and(|line| line.starts_with(") ->"))
    })
}

pub(super) fn is_ron(text: &str, is_named_so: bool) -> bool {
    opens_with(text, "Grammar")
        || OTHER_FILES.iter().any(|(name, _)| opens_with(text, name))
        || is_named_so && ["Grammar(", "("].iter().any(|start| after_comments(text).starts_with(start))
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).from_str(text).map_err(|error| {
        Diagnostic::error(span_at(text, error.span.start.line, error.span.start.col), error.code.to_string(), SHAPE)
    })
}

fn file(text: &str) -> Result<File, Diagnostic> {
    if let Some((_, what)) = OTHER_FILES.iter().find(|(name, _)| opens_with(text, name)) {
        return Err(Diagnostic::error(None, format!("this file is {what}, not a grammar"), "name a grammar file"));
    }
    let Header { version } = parse(text)?;
    if version != VERSION {
        let message = format!("this file is of version {version}, and this Parsewalk reads version {VERSION}");
        let help = if version > VERSION { "install a newer Parsewalk" } else { SHAPE };
        return Err(Diagnostic::error(None, message, help));
    }
    parse(text)
}

struct Resolver<'a> {
    text: &'a str,
    builder: GrammarBuilder,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Resolver<'_> {
    /// Points at the first place where the name stands, as the parsed file keeps no places.
    fn fault(&mut self, name: &str, fault: &str, help: &str) {
        let quoted = format!("{name:?}");
        let span = self.text.find(&quoted).map(|start| start..start + quoted.len());
        self.diagnostics.push(Diagnostic::error(span, format!("`{name}` {fault}"), help));
    }

    fn check_name(&mut self, name: &str) {
        if matches!(name.trim(), "" | "$" | "ε") || name.contains(char::is_control) {
            self.fault(name, "cannot name a symbol", "choose another name; an empty body is `[]`");
        }
    }

    fn terminal(&mut self, name: &str) -> TerminalId {
        self.check_name(name);
        if self.builder.find_nonterminal(name).is_some() {
            self.fault(name, "is a nonterminal", "only terminals have a precedence or a pattern");
        }
        self.builder.terminal(name)
    }

    fn symbol(&mut self, name: &str) -> Symbol {
        self.builder.find_nonterminal(name).map_or_else(|| self.terminal(name).into(), Symbol::from)
    }

    fn declare(&mut self, file: &File) {
        for (level, (associativity, names)) in file.precedence.iter().enumerate() {
            let precedence = Precedence { level: Level::new(level), associativity: *associativity };
            for name in names {
                let id = self.terminal(name);
                if self.builder.terminals[id].precedence.replace(precedence).is_some() {
                    self.fault(name, "already has a precedence", "keep it in one level");
                }
            }
        }
        for (name, pattern) in &file.tokens {
            let id = self.terminal(name);
            if self.builder.terminals[id].pattern.replace(pattern.clone()).is_some() {
                self.fault(name, "already has a pattern", "join the two with `|`");
            }
        }
        for pattern in file.tokens.iter().map(|(_, pattern)| pattern).chain(&file.skips) {
            if let Err(reason) = pattern::compile(pattern) {
                self.fault(pattern, "is not a regular expression", &reason);
            }
        }
        self.builder.directives.skips.clone_from(&file.skips);
    }
}

pub(super) fn read(text: &str, options: &ReadOptions, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let file = file(text).map_err(|error| diagnostics.push(error)).ok()?;
    let Some(first) = file.rules.first() else {
        diagnostics.push(Diagnostic::error(None, "there are no rules", SHAPE));
        return None;
    };
    let mut resolver = Resolver { text, builder: GrammarBuilder::new(), diagnostics };
    let heads: Vec<_> = file.rules.iter().map(|rule| resolver.builder.nonterminal(&rule.head)).collect();
    let bodies: Vec<Vec<_>> =
        file.rules.iter().map(|rule| rule.body.iter().map(|name| resolver.symbol(name)).collect()).collect();
    resolver.declare(&file);
    for ((rule, head), body) in file.rules.iter().zip(heads).zip(bodies) {
        resolver.check_name(&rule.head);
        let prec = rule.prec.as_ref().map(|name| {
            let id = resolver.terminal(name);
            if resolver.builder.terminals[id].precedence.is_none() {
                resolver.fault(name, "has no precedence", "add it to a level under `precedence`");
            }
            id
        });
        resolver.builder.rule(Rule { head, body, prec, place: None });
    }
    let written = (file.start.as_ref().unwrap_or(&first.head).as_str(), None);
    let start = start_symbol(&resolver.builder, options, written, file.rules.iter().map(|rule| rule.head.as_str()));
    let start = start.map_err(|error| resolver.diagnostics.push(error)).ok()?;
    Some(resolver.builder.finish(start))
}

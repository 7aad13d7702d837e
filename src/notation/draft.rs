//! Rules as words, before anything says which word is which symbol.
//!
//! A word that heads a rule is a nonterminal, and any other is a terminal.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::plain::is_letter;
use super::{Diagnostic, Notation, ReadOptions, Reading, Severity};
use crate::base::words::nearest;
use crate::grammar::{
    Associativity, Augment, Grammar, GrammarBuilder, Level, Place, Precedence, Rule, Symbol, TerminalId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    Bare,
    /// Always a terminal.
    Quoted,
    /// Always a nonterminal: `%'any name'`.
    Nonterminal,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) quoting: Quoting,
    pub(super) span: Range<usize>,
}

impl Word {
    pub(super) fn is(&self, texts: &[&str]) -> bool {
        self.quoting == Quoting::Bare && texts.contains(&self.text.as_str())
    }

    /// A bare word in pieces. `first` gives the length of the piece that a text starts with, or 0 for one character.
    pub(super) fn cut(&self, mut first: impl FnMut(&str) -> usize) -> Vec<Self> {
        let (mut pieces, mut at) = (Vec::new(), 0);
        while at < self.text.len() {
            let end = self.text.ceil_char_boundary(at + first(&self.text[at..]).max(1));
            let span = self.span.start + at..self.span.start + end;
            pieces.push(Self { text: self.text[at..end].to_owned(), quoting: Quoting::Bare, span });
            at = end;
        }
        pieces
    }
}

/// A head with all that follows its arrow, bars included.
#[derive(Debug)]
pub(super) struct Statement {
    pub(super) head: Word,
    pub(super) arrow: &'static str,
    /// Where the arrow ends.
    pub(super) start: usize,
    pub(super) body: Vec<Word>,
    /// Another starts on the same line.
    pub(super) is_followed: bool,
}

#[derive(Clone, Debug)]
pub(super) struct DraftRule {
    pub(super) head: Word,
    pub(super) body: Vec<Word>,
    pub(super) prec: Option<Word>,
    /// The bytes of this alternative.
    pub(super) span: Range<usize>,
    /// Made for an EBNF operator, so it has no text of its own.
    pub(super) is_helper: bool,
}

impl DraftRule {
    /// `start` is its place if it has no words.
    pub(super) fn new(head: Word, mut body: Vec<Word>, start: usize) -> Self {
        let span = body.first().zip(body.last()).map_or(start..start, |(first, last)| first.span.start..last.span.end);
        let has_prec = matches!(&body[..], [.., directive, _] if directive.is(&["%prec"]));
        let prec = body.pop_if(|_| has_prec);
        body.pop_if(|_| has_prec);
        Self { head, body, prec, span, is_helper: false }
    }
}

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub(super) rules: Vec<DraftRule>,
    /// Loosest first.
    pub(super) levels: Vec<(Associativity, Vec<Word>)>,
    pub(super) start: Option<Word>,
    pub(super) patterns: Vec<(Word, String)>,
    pub(super) skips: Vec<String>,
    pub(super) epsilon: Option<String>,
    pub(super) notation: Option<Notation>,
    pub(super) notes: Vec<String>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// A terminal keeps quotes only where its name would be another symbol's.
fn terminal(builder: &mut GrammarBuilder, word: &Word) -> TerminalId {
    if builder.find_nonterminal(&word.text).is_none() && !matches!(word.text.as_str(), "$" | "ε") {
        let id = builder.terminal(&word.text);
        // A name from a Yacc file has its quotes in it.
        let inside = ['\'', '"'].iter().find_map(|&quote| word.text.strip_prefix(quote)?.strip_suffix(quote));
        builder.terminals[id].spellings =
            inside.filter(|text| !text.is_empty()).map(str::to_owned).into_iter().collect();
        return id;
    }
    let id = builder.terminal(&format!("'{}'", word.text));
    builder.terminals[id].spellings = vec![word.text.clone()];
    id
}

fn symbol(builder: &mut GrammarBuilder, word: &Word) -> Symbol {
    match builder.find_nonterminal(&word.text) {
        Some(nonterminal) if word.quoting != Quoting::Quoted => nonterminal.into(),
        _ => terminal(builder, word).into(),
    }
}

impl Draft {
    pub(super) fn relocate(&mut self, origin: impl Fn(&Range<usize>) -> Range<usize>) {
        for rule in &mut self.rules {
            rule.span = origin(&rule.span);
        }
        let in_rules =
            self.rules.iter_mut().flat_map(|rule| rule.body.iter_mut().chain(&mut rule.prec).chain([&mut rule.head]));
        let declared =
            self.levels.iter_mut().flat_map(|(_, words)| words).chain(self.patterns.iter_mut().map(|(word, _)| word));
        let spans = in_rules.chain(declared).chain(&mut self.start).map(|word| &mut word.span);
        for span in spans.chain(self.diagnostics.iter_mut().filter_map(|found| found.span.as_mut())) {
            *span = origin(span);
        }
    }

    /// Takes the end marker off a first rule such as `S' -> S $`, and the rule too if nothing else is in it.
    fn take_augmenting_rule(&mut self) -> bool {
        let [first, others @ ..] = &self.rules[..] else { return false };
        let is_head = |word: &Word| word.quoting != Quoting::Quoted && word.text == first.head.text;
        let words = || others.iter().flat_map(|rule| rule.body.iter().chain([&rule.head]));
        let [body @ .., end] = &first.body[..] else { return false };
        let is_start = self.start.as_ref().is_none_or(is_head);
        if !end.is(&["$"])
            || !is_start
            || body.iter().any(is_head)
            || words().any(|word| is_head(word) || word.is(&["$"]))
        {
            return false;
        }
        match body {
            [only] if only.quoting != Quoting::Quoted && others.iter().any(|rule| rule.head.text == only.text) => {
                self.start = Some(only.clone());
                self.rules.remove(0);
            }
            [.., last] => {
                self.rules[0].span.end = last.span.end;
                self.rules[0].body.pop();
            }
            [] => return false,
        }
        self.notes.push("with `$` as the end marker".to_owned());
        true
    }

    fn declare_patterns(&mut self, builder: &mut GrammarBuilder) {
        builder.directives.skips = std::mem::take(&mut self.skips);
        for (word, pattern) in &self.patterns {
            let (fault, help) = match symbol(builder, word) {
                Symbol::Nonterminal(_) => ("is a nonterminal", "remove its rules or its `%token`"),
                Symbol::Terminal(id) if builder.terminals[id].pattern.replace(pattern.clone()).is_some() => {
                    ("already has a pattern", "join the two with `|`")
                }
                Symbol::Terminal(_) => continue,
            };
            self.diagnostics.push(Diagnostic::error(word.span.clone(), format!("`{}` {fault}", word.text), help));
        }
    }

    pub(super) fn finish(mut self, text: &str, options: &ReadOptions) -> Result<Reading, Vec<Diagnostic>> {
        let grammar = self.resolve(text, options);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.as_ref().map(|span| span.start));
        match grammar {
            Some(grammar) if self.diagnostics.iter().all(|found| found.severity == Severity::Warning) => Ok(Reading {
                grammar,
                notation: self.notation.unwrap_or(Notation::Spaced),
                notes: self.notes,
                warnings: self.diagnostics,
            }),
            _ => Err(self.diagnostics),
        }
    }

    fn resolve(&mut self, text: &str, options: &ReadOptions) -> Option<Grammar> {
        if self.rules.is_empty() {
            if self.diagnostics.is_empty() {
                let help = "write a rule on each line, such as `S -> a S b | ε`";
                self.diagnostics.push(Diagnostic::error(0..0, "there are no rules", help));
            }
            return None;
        }
        let is_augmented = self.take_augmenting_rule();
        let mut builder = GrammarBuilder::new();
        let heads: Vec<_> = self.rules.iter().map(|rule| builder.nonterminal(&rule.head.text)).collect();
        let bodies: Vec<Vec<Symbol>> =
            self.rules.iter().map(|rule| rule.body.iter().map(|word| symbol(&mut builder, word)).collect()).collect();
        self.declare_precedence(&mut builder);
        self.declare_patterns(&mut builder);
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let mut seen = FxHashSet::default();
        for ((rule, &head), body) in self.rules.iter().zip(&heads).zip(bodies) {
            let prec = rule.prec.as_ref().map(|word| (word, terminal(&mut builder, word)));
            if let Some((word, _)) = prec.filter(|&(_, id)| builder.terminals[id].precedence.is_none()) {
                let declared = self.levels.iter().flat_map(|level| &level.1).map(|known| known.text.as_str());
                let help = nearest(&word.text, declared)
                    .map_or(format!("declare it, as in `%left {}`", word.text), |known| {
                        format!("did you mean `{known}`?")
                    });
                self.diagnostics.push(Diagnostic::error(
                    word.span.clone(),
                    format!("`{}` has no precedence", word.text),
                    help,
                ));
            }
            if let Some(word) = rule.body.iter().find(|word| word.is(&["%prec"])) {
                let help = "end the alternative with `%prec` and one terminal";
                self.diagnostics.push(Diagnostic::error(word.span.clone(), "`%prec` is out of place", help));
            }
            if !seen.insert((head, body.clone())) {
                let help = "remove one of the two, or every sentence that uses it has two trees";
                self.diagnostics.push(Diagnostic::warning(rule.span.clone(), "this rule is written twice", help));
            }
            let place =
                Place { line: line_ends.partition_point(|&end| end < rule.span.start) + 1, body: rule.span.clone() };
            builder.rule(Rule { head, body, prec: prec.map(|(_, id)| id), place: (!rule.is_helper).then_some(place) });
        }
        let named = options.start.as_ref().map(|name| (name, None));
        let start = match named.or(self.start.as_ref().map(|word| (&word.text, Some(word.span.clone())))) {
            None => heads[0],
            Some((name, span)) => {
                builder.find_nonterminal(name).or(builder.find_nonterminal(&format!("<{name}>"))).or_else(|| {
                    let known = nearest(name, self.rules.iter().map(|rule| rule.head.text.as_str()));
                    let help =
                        known.map_or("name the head of a rule".to_owned(), |known| format!("did you mean `{known}`?"));
                    self.diagnostics.push(Diagnostic::error(
                        span,
                        format!("the start symbol `{name}` has no rules"),
                        help,
                    ));
                    None
                })?
            }
        };
        let grammar = builder.finish(start);
        let grammar = if is_augmented { grammar.augmented(Augment::Appel) } else { grammar };
        augment(grammar, options).map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// `%left +,-` names two terminals. A name that no rule uses is a slip.
    fn tidy_levels(&mut self) {
        let words = self.rules.iter().flat_map(|rule| rule.body.iter().chain(&rule.prec).chain([&rule.head]));
        let used: IndexSet<&str> = words.map(|word| word.text.as_str()).collect();
        let is_misspelt_prec = self
            .rules
            .iter()
            .filter_map(|rule| rule.prec.as_ref())
            .any(|prec| !self.levels.iter().flat_map(|level| &level.1).any(|word| word.text == prec.text));
        for (_, words) in &mut self.levels {
            for word in std::mem::take(words) {
                let parts =
                    word.cut(|rest| if rest.starts_with(is_letter) { rest.find(',').unwrap_or(rest.len()) } else { 0 });
                let parts: Vec<Word> = parts
                    .into_iter()
                    .filter(|part| part.text != ",")
                    .map(|part| Word { span: word.span.clone(), ..part })
                    .collect();
                if used.contains(word.text.as_str()) {
                    words.push(word);
                } else if word.quoting == Quoting::Bare && parts.iter().all(|part| used.contains(part.text.as_str())) {
                    words.extend(parts);
                } else {
                    let near = nearest(&word.text, used.iter().copied()).filter(|_| word.text.len() > 2);
                    let help = near.map_or("check its spelling".to_owned(), |near| format!("did you mean `{near}`?"));
                    let message = format!("`{}` is in no rule, so its precedence settles nothing", word.text);
                    self.diagnostics
                        .extend((!is_misspelt_prec).then(|| Diagnostic::warning(word.span.clone(), message, help)));
                    words.push(word);
                }
            }
        }
    }

    fn declare_precedence(&mut self, builder: &mut GrammarBuilder) {
        self.tidy_levels();
        for (level, (associativity, words)) in self.levels.iter().enumerate() {
            let precedence = Precedence { level: Level::new(level), associativity: *associativity };
            for word in words {
                let (fault, help) = match symbol(builder, word) {
                    Symbol::Nonterminal(_) => {
                        ("is a nonterminal", "only terminals have a precedence; give a rule one with %prec")
                    }
                    Symbol::Terminal(id) if builder.terminals[id].precedence.replace(precedence).is_some() => {
                        ("already has a precedence", "keep one declaration; for a second use, give its rule a %prec")
                    }
                    Symbol::Terminal(_) => continue,
                };
                self.diagnostics.push(Diagnostic::error(word.span.clone(), format!("`{}` {fault}", word.text), help));
            }
        }
    }
}

pub(super) fn augment(grammar: Grammar, options: &ReadOptions) -> Result<Grammar, Diagnostic> {
    match (options.augment, grammar.first_use(grammar.start.into())) {
        (None, _) => Ok(grammar),
        (Some(Augment::None), Some(rule)) => Err(Diagnostic::error(
            grammar.rules[rule].place.as_ref().map(|place| place.body.clone()),
            format!(
                "the start symbol `{}` is in a body, so finishing it need not mean the end",
                grammar.name(grammar.start)
            ),
            "leave out `--augment none`, or put a rule for a new start symbol first",
        )),
        (Some(augment), _) => Ok(grammar.augmented(augment)),
    }
}

//! The grammar in an answer. The question's own terminals show which of several readings is meant.

use crate::base::graph::shortest_path;
use crate::grammar::typed::around_arrow;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::{Section, SheetLine, Spelling, Word, prose};
use crate::notation::{self, Notation, ReadOptions, Source, line_and_column};

pub(super) type Unreadable = Vec<(usize, String)>;

pub(super) struct Written<'a> {
    lines: Vec<&'a SheetLine>,
    /// The lines of prose among the rules.
    pub(super) passed_over: Unreadable,
}

fn head(line: &SheetLine) -> Option<&str> {
    around_arrow(prose::unlisted(&line.text)).map(|(head, _)| head.trim())
}

/// The terminals that the question's grammar lacks, each with a rule that uses it.
fn strangers<'a>(given: &Grammar, answer: &'a Grammar) -> Vec<(RuleId, &'a str)> {
    let is_known = |name: &str| {
        let is_same = |own: &str| own.trim_matches(['\'', '"']) == name.trim_matches(['\'', '"']);
        given.terminals.iter().any(|terminal| is_same(&terminal.name))
    };
    let uses = answer.written_rules().flat_map(|(id, rule)| rule.body.iter().map(move |&symbol| (id, symbol)));
    let terminals = uses.filter(|(_, symbol)| symbol.terminal().is_some()).map(|(id, it)| (id, answer.name(it)));
    terminals.filter(|(_, name)| !is_known(name)).collect()
}

impl<'a> Written<'a> {
    /// Rules that start again from the start symbol, after a line of prose, replace those before it.
    pub(super) fn new(spelling: &Spelling, section: &'a Section) -> Self {
        // In a notation without arrows, a rule can look like words.
        let is_commentary = |line: &SheetLine| prose::is_commentary(spelling, &line.text);
        let has_arrows = section.lines.iter().any(|line| head(line).is_some() && !is_commentary(line));
        let (mut written, mut follows_prose) = (Self { lines: Vec::new(), passed_over: Vec::new() }, false);
        for line in &section.lines {
            let is_prose = has_arrows && line.text.starts_with(char::is_alphabetic) && is_commentary(line);
            if is_prose {
                written.passed_over.push((line.number, "this is no rule".to_owned()));
            } else {
                let start = || written.lines.iter().find_map(|line| head(line));
                if follows_prose && head(line).is_some() && head(line) == start() {
                    written.lines.clear();
                }
                written.lines.push(line);
            }
            follows_prose = is_prose;
        }
        written
    }

    /// Of the rule, on the sheet.
    pub(super) fn line_of(&self, grammar: &Grammar, rule: RuleId) -> Option<usize> {
        self.on_sheet(grammar.rules[rule].place.as_ref()?.line)
    }

    fn on_sheet(&self, line: usize) -> Option<usize> {
        self.lines.get(line.saturating_sub(1)).or(self.lines.last()).map(|line| line.number)
    }

    /// The question's start symbol need not come first, if it leads to the nonterminal that does.
    fn read_for(&self, given: &Grammar, text: &str, options: &ReadOptions) -> Result<Grammar, Unreadable> {
        let (first, start) = (self.read(text, options)?, given.name(given.start));
        let Some(head) = first.symbol_named(start).and_then(Symbol::nonterminal) else { return Ok(first) };
        let inner = |head| {
            let symbols = first.rules_of(head).iter().flat_map(|&rule| first.body(rule));
            symbols.filter_map(|symbol| Some(((), symbol.nonterminal()?)))
        };
        match head != first.start && shortest_path(head, inner, |inner| inner == first.start).is_some() {
            true => self.read(text, &ReadOptions { start: Some(start.to_owned()), ..options.clone() }),
            false => Ok(first),
        }
    }

    fn read(&self, text: &str, options: &ReadOptions) -> Result<Grammar, Unreadable> {
        let source = Source { name: "answer".to_owned(), text: text.to_owned() };
        notation::read(&source, options).map(|reading| reading.grammar).map_err(|errors| {
            let unreadable = |error: notation::Diagnostic| {
                let line = error.span.map_or(1, |span| line_and_column(text, span.start).0);
                (self.on_sheet(line).unwrap_or(1), format!("{}; {}", error.message, error.help))
            };
            errors.into_iter().map(unreadable).collect()
        })
    }

    /// As any grammar is read, unless that gives it terminals of its own and another reading does not.
    pub(super) fn grammar(&self, marker: &Marker) -> Result<Grammar, Unreadable> {
        let given = marker.grammar();
        let text: String = self.lines.iter().map(|line| format!("{}\n", line.text)).collect();
        let options = ReadOptions { epsilon: marker.conventions.epsilon.clone(), ..ReadOptions::default() };
        let fits = |answer: &Grammar| strangers(given, answer).is_empty();
        let usual = self.read_for(given, &text, &options);
        if usual.as_ref().is_ok_and(fits) {
            return usual;
        }
        let signs = [("`", "'"), ("/", " | ")]
            .into_iter()
            .filter(|(sign, _)| given.symbol_named(sign).is_none() && !text.contains("%token"));
        let signs = Vec::from_iter(signs);
        let text = signs.into_iter().fold(text, |text, (sign, meaning)| text.replace(sign, meaning));
        let mut words = text.split(|c: char| c.is_whitespace() || c == '|' || c == '>');
        let epsilon = words.find(|word| marker.spelling.word(word) == Some(Word::Epsilon)).map(str::to_owned);
        let mut others = [None, Some(Notation::Words)].into_iter().filter_map(|notation| {
            self.read_for(given, &text, &ReadOptions { notation, epsilon: epsilon.clone(), ..ReadOptions::default() })
                .ok()
        });
        others.find(fits).map_or(usual, Ok)
    }

    /// The signs that a grammar of another language was misread, and not miswritten.
    pub(super) fn misreadings(&self, given: &Grammar, answer: &Grammar) -> Unreadable {
        let unknown = strangers(given, answer).into_iter().filter_map(|(rule, name)| {
            let why = format!("`{name}` has no rule, and is no terminal of the question's grammar");
            Some((self.line_of(answer, rule).or(self.on_sheet(1))?, why))
        });
        let repeats = |grammar: &Grammar, body: &[Symbol]| {
            body.last_chunk().is_some_and(|end| matches!(end.map(|symbol| grammar.name(symbol)), [")", "*" | "+"]))
        };
        let is_usual = given.written_rules().any(|(_, rule)| repeats(given, &rule.body));
        let groups = answer.written_rules().filter(|(_, rule)| !is_usual && repeats(answer, &rule.body));
        let why = "the brackets are read as terminals; write plain rules, or EBNF with each terminal in quotes";
        let groups = groups.filter_map(|(rule, _)| Some((self.line_of(answer, rule)?, why.to_owned())));
        let mut found = Vec::from_iter(unknown.chain(groups));
        found.dedup_by_key(|unreadable| unreadable.0);
        found
    }
}

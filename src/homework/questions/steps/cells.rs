//! Reads the cells of a trace. A stack is kept as pieces, since only the parse can tell the state 1 from the terminal
//! `1`.

use crate::grammar::typed::around_arrow;
use crate::grammar::{AUGMENTING_RULE, END, GOAL, RuleId, Symbol, TerminalId};
use crate::homework::Marker;
use crate::homework::sheet::{Word, grid};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    /// A shift or a match, with the number of the state that it leads to.
    Read(Option<usize>),
    Rule(RuleId),
    /// Any rule with the body of this one.
    Body(RuleId),
    Numbered(usize),
    /// A reduction or an expansion that leaves its rule to the stacks.
    SomeRule,
    Goto,
    Accept,
    Error,
    /// Left to the stacks, in a trace that has no actions.
    Implied,
    Unsaid,
}

/// What a word of a stack can mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Piece {
    pub(super) symbol: Option<Symbol>,
    pub(super) state: Option<usize>,
}

pub(super) fn number(text: &str) -> Option<usize> {
    text.trim_start_matches(['s', 'S', 'I', 'q', 'r', 'R', 'g', '('])
        .trim_end_matches([')', '.', ',', ':', ';'])
        .parse()
        .ok()
}

/// Words may stand before the rule, and a goto may follow it.
fn rule_among(marker: &Marker, words: &[&str]) -> Option<RuleId> {
    let arrow = words.iter().position(|word| around_arrow(word).is_some())?;
    let is_tail = |end: &usize| {
        words.get(*end).is_none_or(|word| {
            ["go", "and", "then", "pop", "(go", "(pop"].iter().any(|tail| word.to_lowercase().starts_with(tail))
        })
    };
    let spans = (arrow + 1..=words.len()).rev().filter(is_tail);
    let mut texts = spans.flat_map(|end| (arrow.saturating_sub(1)..=arrow).map(move |start| (start, end)));
    texts.find_map(|(start, end)| {
        let text = words[start..end].join(" ");
        let bare = || text.split_once('(')?.1.strip_suffix(')');
        let rule = |text: &str| marker.spelling.rule(text);
        let goal = around_arrow(&text).and_then(|(head, _)| marker.spelling.symbol(head));
        rule(&text)
            .or_else(|| rule(text.trim_end_matches([',', ';'])))
            .or_else(|| rule(bare()?))
            .or((goal == Some(GOAL.into())).then_some(AUGMENTING_RULE))
    })
}

/// `reduce id to F` or `replace F with id`.
fn rule_in_words(marker: &Marker, text: &str) -> Option<RuleId> {
    let (spelling, (verb, rest)) = (&marker.spelling, text.split_once(' ')?);
    let halves = [" to ", " with ", " by ", " into "].into_iter().filter_map(|word| rest.split_once(word));
    let ways = halves.flat_map(|(one, other)| [(one, other), (other, one)]);
    let mut ways = ways.filter(|_| ["reduce", "replace", "expand"].contains(&verb.to_lowercase().as_str()));
    ways.find_map(|(head, body)| spelling.rule_of(spelling.symbol(head)?, body).filter(|&rule| rule != AUGMENTING_RULE))
}

pub(super) fn action(marker: &Marker, text: &str) -> Option<Move> {
    let text = text.trim().trim_end_matches("(conflict)").trim_matches(['`', ' ']);
    let words: Vec<&str> = text.split_whitespace().take(64).collect();
    if let Some(rule) = rule_among(marker, &words).or_else(|| rule_in_words(marker, text)) {
        return Some(Move::Rule(rule));
    }
    let verb: String = text.to_lowercase().chars().take_while(|c| c.is_alphabetic()).collect();
    let numbers = || words.iter().filter(|word| marker.spelling.symbol(word).is_none()).filter_map(|word| number(word));
    Some(match verb.as_str() {
        "s" | "sh" | "shift" => Move::Read(match words.iter().position(|&word| word == "state") {
            Some(place) => words.get(place + 1).and_then(|word| number(word)),
            None => numbers().next(),
        }),
        "m" | "match" | "matched" | "pop" | "terminal" | "scan" | "consume" => Move::Read(None),
        "g" | "go" | "goto" => Move::Goto,
        "a" | "acc" | "accept" | "accepted" | "success" | "done" => Move::Accept,
        "err" | "error" | "reject" | "rejected" | "fail" | "syntax" => Move::Error,
        "start" | "init" | "initial" => Move::Unsaid,
        "" if grid::is_empty(text) => Move::Unsaid,
        "r" | "reduce" | "expand" | "predict" if verb.len() == text.len() => Move::SomeRule,
        "" | "r" | "reduce" | "expand" | "predict" | "output" | "apply" | "rule" | "use"
            if around_arrow(text).is_none() =>
        {
            Move::Numbered(words.iter().find_map(|word| number(word))?)
        }
        _ => return None,
    })
}

/// An expansion that is written as the body alone. A number is rather that of a rule.
pub(super) fn body(marker: &Marker, text: &str) -> Option<Move> {
    let symbols =
        marker.spelling.symbols(text).ok().filter(|_| !grid::is_empty(text) && text.parse::<usize>().is_err())?;
    marker.grammar().written_rules().find(|(_, rule)| rule.body == symbols).map(|(id, _)| Move::Body(id))
}

/// `(0,$)(5,id)` without its punctuation, which may be terminals too.
fn unpaired(text: &str) -> Option<String> {
    let tight = String::from_iter(text.split_whitespace()).replace("),(", ")(");
    let pair = |pair: &str| {
        let halves = [pair.split_once(',')?, pair.rsplit_once(',')?];
        let is_state = |text: &str| text.starts_with(char::is_alphanumeric) && number(text).is_some();
        let (one, other) = halves.into_iter().find(|&(one, other)| is_state(one) || is_state(other))?;
        Some(format!("{one} {other} "))
    };
    tight.strip_prefix('(')?.strip_suffix(')')?.split(")(").map(pair).collect()
}

pub(super) fn stack(marker: &Marker, text: &str) -> Result<Vec<Piece>, String> {
    let (spelling, mut pieces) = (&marker.spelling, Vec::new());
    let is_filler = |c: char| c.is_whitespace() || ",[]()<>`".contains(c) && spelling.word(&c.to_string()).is_none();
    let unpaired = unpaired(text);
    for chunk in unpaired.as_deref().unwrap_or(text).split(is_filler).filter(|chunk| !chunk.is_empty()) {
        let piece =
            Piece { symbol: spelling.symbol(chunk), state: chunk.trim_start_matches(['s', 'I', 'q']).parse().ok() };
        if piece.symbol.is_some() || piece.state.is_some() {
            pieces.push(piece);
            continue;
        }
        let symbols = |text: &str| -> Result<Vec<Piece>, String> {
            Ok(spelling.symbols(text)?.into_iter().map(|symbol| Piece { symbol: Some(symbol), state: None }).collect())
        };
        if let Ok(found) = symbols(chunk) {
            pieces.extend(found);
            continue;
        }
        for run in Vec::from_iter(chunk.chars()).chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()) {
            let run = String::from_iter(run);
            match run.parse() {
                Ok(state) => pieces.push(Piece { symbol: None, state: Some(state) }),
                Err(_) => pieces.extend(symbols(&run)?),
            }
        }
    }
    pieces.retain(|piece| piece.symbol != Some(END.into()));
    Ok(pieces)
}

/// The input that is left, without the end marker.
pub(super) fn rest(marker: &Marker, text: &str) -> Option<Vec<TerminalId>> {
    let named = marker.spelling.words(text).ok().and_then(|words| {
        let words = words.into_iter().filter(|&word| word != Word::Epsilon);
        words.map(|word| if let Word::Symbol(symbol) = word { symbol.terminal() } else { None }).collect()
    });
    let mut tokens: Vec<TerminalId> = named.or_else(|| Some(super::input(marker, text).ok()?.terminals.raw))?;
    tokens.retain(|&token| token != END);
    Some(tokens)
}

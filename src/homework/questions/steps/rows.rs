//! Reads a trace. A stack is kept as pieces, since only the parse can tell the state 1 from the terminal `1`.

use super::MOST_STEPS;
use crate::grammar::{AUGMENTING_RULE, END, RuleId, Symbol, TerminalId};
use crate::homework::Marker;
use crate::homework::sheet::{Section, Spelling, Word, grid};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    /// A shift or a match, with the number of the state that it leads to.
    Read(Option<usize>),
    Rule(RuleId),
    Numbered(usize),
    Goto,
    Accept,
    Error,
    Unsaid,
}

/// What a word of a stack can mean.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) symbol: Option<Symbol>,
    pub(super) state: Option<usize>,
}

pub(super) struct Row {
    pub(super) line: usize,
    /// States and symbols may have a column each.
    pub(super) stacks: Vec<Vec<Piece>>,
    pub(super) rest: Option<Vec<TerminalId>>,
    pub(super) action: Move,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Stack,
    Input,
    Action,
    Other,
}

pub(super) fn header() -> Vec<String> {
    ["stack", "input", "action"].map(str::to_owned).into()
}

fn column(name: &str) -> Option<Column> {
    let name = name.to_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    Some(match () {
        () if name.contains(char::is_numeric) => return None,
        () if has(&["matched", "step", "#", "no.", "line", "comment", "note", "goto"]) => Column::Other,
        () if has(&["input", "remain", "buffer", "tokens"]) => Column::Input,
        () if has(&["stack", "state", "symbols"]) => Column::Stack,
        () if has(&["action", "move", "output", "production", "rule"]) => Column::Action,
        () => return None,
    })
}

fn number(text: &str) -> Option<usize> {
    text.trim_start_matches(['s', 'S', 'I', 'q', 'r', 'R', 'g', '('])
        .trim_end_matches([')', '.', ',', ':', ';'])
        .parse()
        .ok()
}

fn action(marker: &Marker, text: &str) -> Option<Move> {
    let text = text.trim().trim_end_matches("(conflict)").trim_matches(['`', ' ']);
    // Words stand before a rule, and a goto may follow it.
    let words: Vec<&str> = text.split_whitespace().take(64).collect();
    if let Some(arrow) = words.iter().position(|word| Spelling::around_arrow(word).is_some()) {
        let is_tail = |end: &usize| {
            words.get(*end).is_none_or(|word| {
                ["go", "and", "then", "pop", "(go", "(pop"].iter().any(|tail| word.to_lowercase().starts_with(tail))
            })
        };
        let spans = (arrow + 1..=words.len()).rev().filter(is_tail);
        let mut texts = spans.flat_map(|end| (arrow.saturating_sub(1)..=arrow).map(move |start| (start, end)));
        let rule = texts.find_map(|(start, end)| {
            let text = words[start..end].join(" ");
            let bare = || text.split_once('(')?.1.strip_suffix(')');
            let rule = |text: &str| marker.spelling.rule(text);
            let goal = Spelling::around_arrow(&text).and_then(|(head, _)| marker.spelling.symbol(head));
            rule(&text)
                .or_else(|| rule(text.trim_end_matches([',', ';'])))
                .or_else(|| rule(bare()?))
                .or((goal == Some(crate::grammar::GOAL.into())).then_some(AUGMENTING_RULE))
        });
        if let Some(rule) = rule {
            return Some(Move::Rule(rule));
        }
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
        "" | "r" | "reduce" | "expand" | "predict" | "output" | "apply" | "rule" | "use"
            if Spelling::around_arrow(text).is_none() =>
        {
            Move::Numbered(words.iter().find_map(|word| number(word))?)
        }
        _ => return None,
    })
}

fn stack(marker: &Marker, text: &str) -> Result<Vec<Piece>, String> {
    let (spelling, mut pieces) = (&marker.spelling, Vec::new());
    let is_filler = |c: char| c.is_whitespace() || ",[]()<>`".contains(c) && spelling.word(&c.to_string()).is_none();
    for chunk in text.split(is_filler).filter(|chunk| !chunk.is_empty()) {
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

fn row(marker: &Marker, line: usize, cells: &[(Column, &str)]) -> Result<Row, String> {
    let of = |wanted| cells.iter().filter(move |cell| cell.0 == wanted && !cell.1.is_empty()).map(|cell| cell.1);
    // What is cut short is not checked.
    let is_whole =
        |text: &&str| !text.contains('…') && (!text.contains("...") || marker.spelling.word("...").is_some());
    let stranger = |word: String| format!("`{word}` is no symbol of the grammar");
    let rest = |text: &str| {
        let named = marker.spelling.words(text).ok().and_then(|words| {
            let words = words.into_iter().filter(|&word| word != Word::Epsilon);
            words.map(|word| if let Word::Symbol(symbol) = word { symbol.terminal() } else { None }).collect()
        });
        let mut tokens: Vec<TerminalId> = named
            .or_else(|| Some(super::input(marker, text).ok()?.terminals.raw))
            .ok_or_else(|| stranger(text.to_owned()))?;
        tokens.retain(|&token| token != END);
        Ok::<_, String>(tokens)
    };
    let text = of(Column::Action).next().unwrap_or_default();
    Ok(Row {
        line,
        stacks: of(Column::Stack)
            .filter(is_whole)
            .map(|text| stack(marker, text).map_err(stranger))
            .collect::<Result<_, _>>()?,
        rest: of(Column::Input).find(is_whole).map(rest).transpose()?,
        action: action(marker, text).ok_or_else(|| {
            format!("`{text}` is no action; write `shift`, `match`, a rule of the grammar, `accept` or `error`")
        })?,
    })
}

pub(super) fn read(marker: &Marker, section: &Section, unreadable: &mut Vec<(usize, String)>) -> Vec<Row> {
    let mut found: Vec<(usize, Result<Row, String>)> = Vec::new();
    match grid::read(&section.lines, |name| column(name).is_some()) {
        Some(table) => {
            let columns = table.header.cells.iter().map(|name| column(name).unwrap_or(Column::Other));
            for own in &table.rows {
                let cells: Vec<_> = columns.clone().zip(own.cells.iter().map(String::as_str)).collect();
                found.push((own.line, row(marker, own.line, &cells)));
            }
        }
        None => {
            for line in &section.lines {
                let text = line.text.trim();
                let unnumbered = text.split_once(' ').filter(|(label, _)| {
                    matches!(*label, "-" | "*") || label.ends_with(['.', ')', ':']) && number(label).is_some()
                });
                let text = unnumbered.map_or(text, |split| split.1);
                let one = |text: &str| row(marker, line.number, &[(Column::Action, text)]);
                let several = |mark: char| {
                    let rows: Vec<Row> = text.split(mark).map(one).collect::<Result<_, _>>().ok()?;
                    (rows.len() > 1).then_some(rows)
                };
                let marks = [',', ';', ' '].into_iter().filter(|&mark| {
                    mark != ' '
                        || text
                            .split_whitespace()
                            .all(|word| word.starts_with(['s', 'r', 'a', 'g', 'm', 'e']) && word.len() > 1)
                });
                match marks.into_iter().find_map(several) {
                    Some(rows) => found.extend(rows.into_iter().map(|row| (line.number, Ok(row)))),
                    None => found.push((line.number, one(text))),
                }
            }
            found.retain(|row| !row.1.as_ref().is_ok_and(|row| row.action == Move::Unsaid));
        }
    }
    let (mut rows, mut has_ended) = (Vec::<Row>::new(), false);
    for (line, row) in found {
        match row {
            _ if rows.len() > MOST_STEPS => break,
            Ok(row) if !has_ended || matches!(row.action, Move::Read(_) | Move::Rule(_)) => {
                has_ended |= matches!(row.action, Move::Accept | Move::Error);
                rows.push(row);
            }
            Err(why) if !has_ended => unreadable.push((line, why)),
            // A tree or a verdict may follow the last step.
            _ => {}
        }
    }
    // Some books put each action beside the stack that it makes.
    if rows.first().is_some_and(|row| row.action == Move::Unsaid) {
        let actions: Vec<Move> = rows.iter().skip(1).map(|row| row.action).chain([Move::Unsaid]).collect();
        rows.iter_mut().zip(actions).for_each(|(row, action)| row.action = action);
        if has_ended {
            rows.pop();
        }
    }
    rows.retain(|row| row.action != Move::Goto);
    rows
}

//! Claims about classes, as verdicts, ticks, tables, lists or sentences.

use super::Class;
use crate::homework::sheet::Section;

#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) class: Class,
    pub(super) holds: bool,
    pub(super) line: usize,
}

#[derive(Default)]
pub(super) struct Claims {
    pub(super) named: Vec<Claim>,
    /// What a list or an "all" says of the classes that it does not name, and on which line.
    pub(super) others: Option<(bool, usize)>,
    /// A line that calls the grammar ambiguous.
    pub(super) ambiguous: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Class(Class),
    Verdict(bool),
    /// "All" or "none".
    Every(bool),
    Except,
    Not,
    /// What ends the reach of a "not".
    Is,
    Comma,
    Stop,
    /// What starts a reason, in which a class is not claimed.
    Because,
    Conflict,
    /// What makes the class before it the name of a table.
    Table,
    Ambiguous,
    /// A word that may change the meaning in a way that is not known.
    Other,
}

const SPELLINGS: [(&str, &str); 13] = [
    ("[x]", " yes "),
    ("[ ]", " no "),
    ("[]", " no "),
    ("no conflict", "conflict"),
    ("all but", "all except"),
    ("none but", "none except"),
    ("n't", " not"),
    (" (", "("),
    ("(0)", "0 "),
    ("(1)", "1 "),
    (",", " , "),
    (";", " . "),
    (".", " . "),
];

/// The words that change no claim.
const FILLERS: &str = "it its s this the a an g grammar and or also both too as well thus then in of to belongs \
    class classes member these them they are be can parsed by with however although though yet still even \
    any either indeed clearly obviously answer i we think conclude that apply applies canonical";

fn token(word: &str) -> Token {
    match word {
        "ll" | "ll1" => Token::Class(Class::Ll1),
        "lr0" => Token::Class(Class::Lr0),
        "slr" | "slr1" => Token::Class(Class::Slr),
        "lalr" | "lalr1" => Token::Class(Class::Lalr),
        "lr1" | "clr" | "clr1" => Token::Class(Class::Lr1),
        "yes" | "y" | "true" | "works" | "holds" | "ok" => Token::Verdict(true),
        "no" | "n" | "false" => Token::Verdict(false),
        "all" | "none" => Token::Every(word == "all"),
        "except" => Token::Except,
        "not" | "non" | "neither" | "nor" | "cannot" | "fails" => Token::Not,
        "is" | "but" | "so" | "hence" | "therefore" | "only" => Token::Is,
        "," => Token::Comma,
        "." => Token::Stop,
        "because" | "since" => Token::Because,
        "conflict" | "conflicts" => Token::Conflict,
        "table" | "tables" | "automaton" | "state" | "states" | "items" | "parser" | "parsing" => Token::Table,
        "ambiguous" => Token::Ambiguous,
        _ => Token::Other,
    }
}

fn tokens(text: &str) -> Vec<Token> {
    let ticked = text.to_lowercase().replace(['✓', '✔', '✅', '☑', '☒'], " yes ");
    let text = ticked.replace(['✗', '✘', '❌', '✖', '☐'], " no ");
    let text = SPELLINGS.iter().fold(text, |text, (from, to)| text.replace(from, to));
    let words = text.split(|c: char| !c.is_alphanumeric() && !matches!(c, ',' | '.'));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty() && !FILLERS.split(' ').any(|it| it == *word)));
    let mut tokens = Vec::from_iter(words.iter().map(|word| token(word)));
    // `LL(1) fails` is a verdict, and `it fails LL(1)` a denial.
    for place in (1..words.len()).filter(|&place| words[place] == "fails") {
        if matches!(tokens[place - 1], Token::Class(_)) {
            tokens[place] = Token::Verdict(false);
        }
    }
    tokens
}

/// The classes, verdicts and joining words, without the classes that only a reason names.
fn without_reasons(tokens: &[Token]) -> Vec<Token> {
    let (mut kept, mut reason) = (Vec::new(), None);
    for (place, &token) in tokens.iter().enumerate() {
        let names_a_table = matches!(tokens.get(place + 1), Some(Token::Table));
        match (token, reason) {
            (Token::Stop, _) | (Token::Is | Token::Not | Token::Comma, Some(Token::Conflict)) => {
                reason = None;
                kept.push(token);
            }
            (Token::Because, _) | (Token::Conflict, None) => reason = Some(token),
            (Token::Class(_), _) if names_a_table => {}
            (Token::Table | Token::Ambiguous, _) | (_, Some(_)) => {}
            (_, None) => kept.push(token),
        }
    }
    kept
}

fn calls_it_ambiguous(tokens: &[Token]) -> bool {
    let clauses = tokens.split(|token| matches!(token, Token::Stop | Token::Comma | Token::Because));
    clauses.into_iter().any(|clause| {
        let before = clause.iter().position(|&token| token == Token::Ambiguous).map(|place| &clause[..place]);
        let is_denied = clause.contains(&Token::Verdict(false));
        before.is_some_and(|before| before.contains(&Token::Is) && !before.contains(&Token::Not) && !is_denied)
    })
}

impl Claims {
    /// `LL(1): no, SLR, LALR: yes`
    fn verdicts(&mut self, tokens: &[Token], line: usize) {
        let mut waiting = Vec::new();
        for &token in tokens {
            match token {
                Token::Class(class) => waiting.push(class),
                Token::Verdict(holds) => self.named.extend(waiting.drain(..).map(|class| Claim { class, holds, line })),
                _ => {}
            }
        }
    }

    /// `SLR and LALR, but not LL(1)`, `Yes: SLR, LALR` or `all except LR(0)`.
    fn sentence(&mut self, tokens: &[Token], line: usize) {
        // Who writes "not" before several classes means each to reach to the next comma.
        let repeats_not = tokens.windows(2).any(|pair| pair == [Token::Comma, Token::Not])
            && tokens.iter().filter(|&&token| token == Token::Not).count() > 1;
        let mut holds = true;
        for (place, &token) in tokens.iter().enumerate() {
            match token {
                Token::Class(class) => {
                    self.named.push(Claim { class, holds, line });
                    self.others = self.others.or(holds.then_some((false, line)));
                }
                Token::Every(all) if place == 0 || matches!(tokens[place - 1], Token::Is | Token::Other) => {
                    (self.others, holds) = (Some((all, line)), all)
                }
                Token::Verdict(verdict) => holds = verdict,
                Token::Except => holds = !holds,
                Token::Not => holds = false,
                Token::Is | Token::Stop => holds = true,
                Token::Comma if repeats_not => holds = true,
                _ => {}
            }
        }
    }
}

pub(super) fn read(section: &Section, unreadable: &mut Vec<(usize, String)>) -> Claims {
    let mut claims = Claims::default();
    let lines = Vec::from_iter(section.lines.iter().map(|line| (line, without_reasons(&tokens(&line.text)))));
    let classes = |tokens: &[Token]| {
        Vec::from_iter(
            tokens.iter().filter_map(|token| if let Token::Class(class) = token { Some(*class) } else { None }),
        )
    };
    let verdicts = |tokens: &[Token]| {
        Vec::from_iter(
            tokens.iter().filter_map(|token| if let Token::Verdict(holds) = token { Some(*holds) } else { None }),
        )
    };
    let mut lines = lines.iter().peekable();
    while let Some((line, own)) = lines.next() {
        let (named, text) = (classes(own), line.text.trim());
        claims.ambiguous = claims.ambiguous.or(calls_it_ambiguous(&tokens(text)).then_some(line.number));
        let is_header = !named.is_empty() && verdicts(own).is_empty() && !own.contains(&Token::Not);
        let under = lines.next_if(|(_, next)| is_header && classes(next).is_empty() && !verdicts(next).is_empty());
        let first = own.iter().find(|token| matches!(token, Token::Class(_) | Token::Verdict(_) | Token::Every(_)));
        match (first, under) {
            (_, Some((line, next))) => {
                let pairs = named.into_iter().zip(verdicts(next));
                claims.named.extend(pairs.map(|(class, holds)| Claim { class, holds, line: line.number }));
            }
            // A form that is not filled in.
            _ if is_header && (text.contains('|') || text.ends_with([':', '?'])) => {}
            (Some(Token::Class(_)), _) if !verdicts(own).is_empty() => claims.verdicts(own, line.number),
            (Some(Token::Every(_)), _) if !text.ends_with(':') => claims.sentence(own, line.number),
            _ if !named.is_empty() && !own.contains(&Token::Other) => claims.sentence(own, line.number),
            _ if text.trim_start_matches(['|', ' ', '*']).to_lowercase().starts_with("class") => {}
            _ => unreadable.push((line.number, "write a line like `SLR(1): yes` for each class".to_owned())),
        }
    }
    claims
}

//! EBNF in the ISO, Wirth and W3C styles. Each group and repetition becomes a helper rule.
//!
//! Repetitions are right-recursive, which suits top-down and bottom-up parsers alike.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Diagnostic;
use super::draft::{Draft, DraftRule, Quoting, Statement, Word};
use super::plain::is_letter;

const LARGEST_CLASS: usize = 256;
const POSTFIXES: [&str; 3] = ["?", "*", "+"];

type Bodies = Vec<Vec<Word>>;

/// An open bracket, or the rule itself.
struct Group {
    open: Word,
    bodies: Bodies,
    current: Vec<Word>,
    /// Where the last operand starts in `current`.
    operand: usize,
}

struct Expander<'a> {
    draft: &'a mut Draft,
    names: FxHashSet<String>,
    counts: FxHashMap<String, usize>,
    helpers: Vec<DraftRule>,
    /// `[ab]` is a class of characters rather than an option.
    has_classes: bool,
    /// Where no terminal is quoted, a sign that is no operator is one.
    has_quotes: bool,
}

pub(super) fn expand(statements: &[Statement], text: &str, draft: &mut Draft) {
    let pieces = |word: &Word| match word.quoting {
        Quoting::Bare if !word.text.starts_with('<') => word.cut(|rest| {
            let name = rest.find(|c| !is_letter(c) && !"-'%#".contains(c)).unwrap_or(rest.len());
            if rest.starts_with('-') { 0 } else { name }
        }),
        _ => vec![word.clone()],
    };
    let bodies: Bodies = statements
        .iter()
        .map(|statement| iso_forms(statement.body.iter().flat_map(pieces).collect(), statement.arrow))
        .collect();
    let names = statements
        .iter()
        .map(|statement| &statement.head)
        .chain(bodies.iter().flatten())
        .map(|word| word.text.clone())
        .collect();
    let has_classes =
        statements.iter().all(|statement| statement.arrow != "=" && !statement.head.text.starts_with('<'));
    let has_quotes = bodies.iter().flatten().any(|word| word.quoting == Quoting::Quoted);
    let mut expander =
        Expander { draft, names, counts: FxHashMap::default(), helpers: Vec::new(), has_classes, has_quotes };
    let heads = statements.iter().map(|statement| statement.head.text.as_str()).collect();
    for (statement, body) in statements.iter().zip(&bodies) {
        expander.statement(statement, body, text, &heads);
    }
    expander.draft.rules.append(&mut expander.helpers);
}

fn is_count(word: &Word, after: &[Word]) -> bool {
    word.quoting == Quoting::Bare
        && word.text.parse::<u32>().is_ok()
        && after.first().is_some_and(|next| next.is(&[",", "}"]))
}

/// ISO's `? any words ?` as a terminal, and what follows it.
fn special<'a>(before: Option<&Word>, words: &'a [Word]) -> Option<(Word, &'a [Word])> {
    let (open, rest) = words.split_first().filter(|(open, _)| open.is(&["?"]))?;
    before.is_none_or(|before| before.is(&[",", "|", "(", "[", "{"])).then_some(())?;
    let end = rest.iter().position(|word| word.is(&["?"])).filter(|&end| end > 0)?;
    let text = Vec::from_iter(rest[..end].iter().map(|word| word.text.as_str())).join("_");
    Some((Word { text, quoting: Quoting::Quoted, span: open.span.start..rest[end].span.end }, &rest[end + 1..]))
}

/// ISO's `3 * a` is `a a a`, and its `{ a }-` is `( a )+`. Any other count gets a `×`, which is then refused.
fn iso_forms(words: Vec<Word>, arrow: &str) -> Vec<Word> {
    let (mut plain, mut rest, mut braces) = (Vec::<Word>::new(), &words[..], Vec::new());
    while let [word, after @ ..] = rest {
        let count = word.text.parse::<u8>().ok().filter(|_| word.quoting == Quoting::Bare && arrow == "=");
        let renamed = |text: &str| Word { text: text.to_owned(), ..word.clone() };
        let open = if word.is(&["}"]) { braces.pop() } else { None };
        braces.extend(word.is(&["{"]).then_some(plain.len()));
        rest = match (count, open, after) {
            _ if let Some((name, after)) = special(plain.last(), rest).filter(|_| arrow == "=") => {
                plain.push(name);
                after
            }
            (Some(count), _, [star, operand, after @ ..]) if star.is(&["*"]) && !operand.is(&["(", "[", "{"]) => {
                plain.extend(std::iter::repeat_n(operand.clone(), count.into()));
                after
            }
            (_, _, [least, after @ ..]) if word.is(&["{"]) && arrow != "=" && is_count(least, after) => {
                plain.extend([renamed("×"), word.clone()]);
                &rest[1..]
            }
            (Some(_), _, [star, after @ ..]) if star.is(&["*"]) => {
                plain.push(renamed("×"));
                after
            }
            (_, Some(open), [dash, after @ ..])
                if dash.is(&["-"]) && after.first().is_none_or(|next| next.is(&[",", "|", ")", "]", "}"])) =>
            {
                plain[open].text = "(".to_owned();
                plain.extend([renamed(")"), renamed("+")]);
                after
            }
            _ => {
                plain.push(word.clone());
                after
            }
        };
    }
    plain
}

impl Expander<'_> {
    fn statement(&mut self, statement: &Statement, words: &[Word], text: &str, heads: &FxHashSet<&str>) {
        let head = &statement.head;
        let group = |open: &Word| Group { open: open.clone(), bodies: Vec::new(), current: Vec::new(), operand: 0 };
        let (mut top, mut outer) = (group(head), Vec::new());
        let (mut span, mut resume) = (statement.start..statement.start, 0);
        for (place, word) in words.iter().enumerate() {
            let touches_last = words[..place].last().is_some_and(|last| last.span.end == word.span.start);
            let next = words.get(place + 1).filter(|next| next.span.start == word.span.end);
            if word.is(&["|"]) && outer.is_empty() && word.span.start >= resume {
                self.finish(head, &mut top, span);
                span = word.span.end..word.span.end;
                continue;
            }
            span = if span.is_empty() { word.span.start } else { span.start }..word.span.end;
            let sign = if word.quoting == Quoting::Bare { word.text.as_str() } else { "" };
            let class = (sign == "[").then(|| self.class_at(&text[word.span.start..], heads)).flatten();
            let operand = match (sign, class) {
                _ if word.span.start < resume => continue,
                (_, Some(class)) => {
                    resume = word.span.start + class.len() + 2;
                    let bodies = self.class(class, word.span.start..resume);
                    vec![self.helper(head, "char", word, |_| bodies)]
                }
                (",", _) => continue,
                ("|", _) => {
                    top.bodies.push(std::mem::take(&mut top.current));
                    continue;
                }
                ("(" | "[" | "{", _) => {
                    outer.push(std::mem::replace(&mut top, group(word)));
                    continue;
                }
                (")" | "]" | "}", _) => {
                    let fits = ["()", "[]", "{}"].contains(&format!("{}{sign}", top.open.text).as_str());
                    let Some(parent) = outer.pop_if(|_| fits) else {
                        self.fail(word.span.clone(), format!("this `{sign}` closes nothing"));
                        continue;
                    };
                    let mut inner = std::mem::replace(&mut top, parent);
                    let is_idle =
                        sign == ")" && inner.bodies.is_empty() && !next.is_some_and(|next| next.is(&POSTFIXES));
                    if is_idle && !self.has_quotes {
                        [vec![inner.open], inner.current, vec![word.clone()]].concat()
                    } else {
                        inner.bodies.push(inner.current);
                        vec![self.apply(head, word, inner.bodies)]
                    }
                }
                ("*", _)
                    if self.has_quotes
                        && !touches_last
                        && next.is_some_and(|next| !next.is(&[")", "]", "}", "|", ","])) =>
                {
                    let help = "write the `*` after what it repeats: `( a b )*`";
                    let message = "a repetition is not read before its operand, as ABNF has it";
                    self.draft.diagnostics.push(Diagnostic::error(word.span.clone(), message, help));
                    continue;
                }
                ("?" | "*" | "+", _) if top.operand < top.current.len() && (self.has_quotes || touches_last) => {
                    let operand = top.current.split_off(top.operand);
                    vec![self.apply(head, word, vec![operand])]
                }
                _ if sign.chars().count() == 1 && !sign.starts_with(is_letter) && self.has_quotes => {
                    self.fail(
                        word.span.clone(),
                        if sign == "×" {
                            "this count cannot be read".to_owned()
                        } else {
                            format!("`{sign}` has no meaning here in EBNF")
                        },
                    );
                    continue;
                }
                _ => vec![word.clone()],
            };
            top.operand = top.current.len();
            top.current.extend(operand);
        }
        if !outer.is_empty() {
            self.fail(top.open.span.clone(), format!("this `{}` is never closed", top.open.text));
        }
        self.finish(head, &mut top, span);
    }

    fn finish(&mut self, head: &Word, group: &mut Group, span: Range<usize>) {
        let rule = DraftRule::new(head.clone(), std::mem::take(&mut group.current), span.start);
        self.draft.rules.push(DraftRule { span, ..rule });
    }

    fn fail(&mut self, span: Range<usize>, message: String) {
        let help = "put a terminal in quotes; EBNF has ( ) [ ] { } ? * + and |, but no exceptions, and counts only \
             of one symbol";
        self.draft.diagnostics.push(Diagnostic::error(span, message, help));
    }

    /// The nonterminal for what a closing bracket or a postfix operator makes of these alternatives.
    fn apply(&mut self, head: &Word, operator: &Word, mut bodies: Bodies) -> Word {
        // A repeated or optional group needs no rule of its own.
        if let ([body], Some(last)) = (&bodies[..], self.helpers.last())
            && matches!(&body[..], [only] if only.text == last.head.text && only.text.contains("_group"))
            && operator.is(&POSTFIXES)
        {
            let first = self.helpers.iter().rposition(|rule| rule.head.text != last.head.text).map_or(0, |at| at + 1);
            bodies = self.helpers.drain(first..).map(|rule| rule.body).collect();
        }
        let followed = |bodies: &Bodies, next: &Word| -> Bodies {
            bodies.iter().map(|body| [&body[..], std::slice::from_ref(next)].concat()).collect()
        };
        let or_nothing = |bodies: Bodies| bodies.into_iter().chain([Vec::new()]).collect();
        match operator.text.as_str() {
            ")" => self.helper(head, "group", operator, |_| bodies),
            "]" | "?" => self.helper(head, "opt", operator, |_| or_nothing(bodies)),
            sign => {
                let list = self.helper(head, "list", operator, |list| or_nothing(followed(&bodies, list)));
                if sign == "+" { self.helper(head, "some", operator, |_| followed(&bodies, &list)) } else { list }
            }
        }
    }

    fn helper(&mut self, head: &Word, kind: &str, at: &Word, bodies: impl FnOnce(&Word) -> Bodies) -> Word {
        let stem = format!("{}_{kind}", head.text.trim_matches(['<', '>']).replace(' ', "_"));
        let count = self.counts.entry(stem.clone()).or_default();
        let text = loop {
            *count += 1;
            let name = if *count == 1 { stem.clone() } else { format!("{stem}{count}") };
            if self.names.insert(name.clone()) {
                break name;
            }
        };
        let name = Word { text, quoting: Quoting::Nonterminal, span: at.span.clone() };
        let rule = |body| DraftRule { head: name.clone(), body, prec: None, span: at.span.clone(), is_helper: true };
        self.helpers.extend(bodies(&name).into_iter().map(rule));
        name
    }

    /// The inside of the character class that `rest` starts with.
    fn class_at<'t>(&self, rest: &'t str, heads: &FxHashSet<&str>) -> Option<&'t str> {
        let inside = &rest[1..rest.bytes().take(LARGEST_CLASS).position(|byte| byte == b']')?];
        let is_range = ["0-", "1-", "a-f", "a-z", "A-"]
            .iter()
            .any(|range| inside.starts_with(range) || inside.contains("a-z") || inside.contains("0-9"));
        let is_name = inside.len() > 2 && inside.chars().all(is_letter) && !inside.chars().all(|c| c.is_ascii_digit());
        let is_option =
            inside.is_empty() || inside.contains([' ', '"', '\'', '\n', '<', '[']) || heads.contains(inside);
        (!is_option && (is_range || self.has_classes && !is_name) || inside.starts_with('^')).then_some(inside)
    }

    fn class(&mut self, class: &str, span: Range<usize>) -> Bodies {
        let (chars, mut members): (Vec<char>, Vec<char>) = (class.chars().collect(), Vec::new());
        let (mut rest, mut is_simple) =
            (&chars[..], !class.starts_with('^') && !class.contains("#x") && !class.contains('\\'));
        while let [first, tail @ ..] = rest {
            let (last, tail) = if let ['-', last, tail @ ..] = tail { (last, tail) } else { (first, tail) };
            is_simple &= first <= last;
            members.extend((*first..=*last).take(LARGEST_CLASS + 1));
            rest = tail;
        }
        if !is_simple || members.len() > LARGEST_CLASS {
            let help = "list the characters, or declare a terminal with `%token NAME /pattern/`";
            self.draft.diagnostics.push(Diagnostic::error(
                span.clone(),
                "this class cannot be written out as rules",
                help,
            ));
            members.truncate(1);
        }
        let mut seen = FxHashSet::default();
        members.retain(|&c| seen.insert(c));
        members
            .into_iter()
            .map(|c| vec![Word { text: c.to_string(), quoting: Quoting::Quoted, span: span.clone() }])
            .collect()
    }
}

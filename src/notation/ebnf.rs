//! EBNF in the ISO, Wirth and W3C styles. Each group and repetition becomes a helper rule.
//!
//! Repetitions are right-recursive, which suits top-down and bottom-up parsers alike.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Diagnostic;
use super::draft::{Draft, DraftRule, Quoting, Statement, Word};
use super::plain::is_letter;

const LARGEST_CLASS: usize = 256;

/// Brackets are operators only where terminals are quoted.
pub(super) fn is_likely(statements: &[Statement], draft: &mut Draft) -> bool {
    let words = || statements.iter().flat_map(|statement| &statement.body);
    let bare = || words().filter(|word| word.quoting == Quoting::Bare);
    let heads: FxHashSet<_> = statements.iter().map(|statement| statement.head.text.as_str()).collect();
    // These are quoted in plain rules too, out of need.
    let is_needed =
        |text: &str| heads.contains(text) || ["", "|", "#", "$", "ε", "->", "'", "\"", "\\L"].contains(&text);
    let quoted: Vec<_> = words().filter(|word| word.quoting == Quoting::Quoted && !is_needed(&word.text)).collect();
    let has_class = bare().any(|word| ["[0-9", "[1-9", "[a-z", "[A-Z"].iter().any(|class| word.text.contains(class)));
    let has_commas =
        statements.iter().all(|statement| statement.arrow == "=") && bare().any(|word| word.text.contains(','));
    let operator = bare().find(|word| word.text.contains(['(', '[', '{', '?', '*', '+']));
    if has_class || quoted.is_empty() || has_commas {
        return has_class || has_commas && !quoted.is_empty();
    }
    let Some(operator) = operator else { return false };
    let is_postfix = |statement: &Statement| {
        statement.body.windows(2).any(|pair| pair[0].span.end == pair[1].span.start && pair[1].is(&["*", "+", "?"]))
    };
    let is_clear = quoted.iter().any(|word| !word.text.contains(is_letter))
        || statements.iter().any(is_postfix)
        || bare().any(|word| word.text.len() > 1 && word.text.ends_with(['*', '+', '?']));
    let has_infix = statements.iter().any(|statement| {
        statement.body.windows(3).any(|three| {
            three[1].is(&["+", "*", "/", "=", "<"])
                && three[0].span.end < three[1].span.start
                && three[2].text.starts_with(is_letter)
        })
    });
    let has_braces = bare().any(|word| word.text.contains(['{', '[']));
    if has_infix || !is_clear && !has_braces {
        let (reading, other) = if has_infix { ("terminals", "ebnf") } else { ("EBNF", "spaced") };
        let help = format!("if that is wrong, give `--notation {other}`; quotes round every terminal settle it too");
        draft.diagnostics.push(Diagnostic::warning(
            operator.span.clone(),
            format!("brackets and operators without quotes are read as {reading}"),
            help,
        ));
    }
    !has_infix
}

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
}

pub(super) fn expand(statements: &[Statement], text: &str, draft: &mut Draft) {
    let pieces = |word: &Word| match word.quoting {
        Quoting::Bare if !word.text.starts_with('<') => word.cut(|rest| {
            let name = rest.find(|c| !is_letter(c) && !"-'%#".contains(c)).unwrap_or(rest.len());
            if rest.starts_with('-') { 0 } else { name }
        }),
        _ => vec![word.clone()],
    };
    let bodies: Bodies = statements.iter().map(|statement| statement.body.iter().flat_map(pieces).collect()).collect();
    let names = statements
        .iter()
        .map(|statement| &statement.head)
        .chain(bodies.iter().flatten())
        .map(|word| word.text.clone())
        .collect();
    let has_classes =
        statements.iter().all(|statement| statement.arrow != "=" && !statement.head.text.starts_with('<'));
    let mut expander = Expander { draft, names, counts: FxHashMap::default(), helpers: Vec::new(), has_classes };
    let heads = statements.iter().map(|statement| statement.head.text.as_str()).collect();
    for (statement, body) in statements.iter().zip(&bodies) {
        expander.statement(statement, body, text, &heads);
    }
    expander.draft.rules.append(&mut expander.helpers);
}

impl Expander<'_> {
    fn statement(&mut self, statement: &Statement, words: &[Word], text: &str, heads: &FxHashSet<&str>) {
        let head = &statement.head;
        let group = |open: &Word| Group { open: open.clone(), bodies: Vec::new(), current: Vec::new(), operand: 0 };
        let (mut top, mut outer) = (group(head), Vec::new());
        let (mut span, mut resume) = (statement.start..statement.start, 0);
        for word in words {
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
                    inner.bodies.push(inner.current);
                    vec![self.apply(head, word, inner.bodies)]
                }
                ("?" | "*" | "+", _) if top.operand < top.current.len() => {
                    let operand = top.current.split_off(top.operand);
                    vec![self.apply(head, word, vec![operand])]
                }
                _ if sign.len() == 1 && !sign.starts_with(is_letter) => {
                    self.fail(word.span.clone(), format!("`{sign}` has no meaning here in EBNF"));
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
        let help = "put a terminal in quotes; EBNF has ( ) [ ] { } ? * + and |, but no exceptions, counts or `..`";
        self.draft.diagnostics.push(Diagnostic::error(span, message, help));
    }

    /// The nonterminal for what a closing bracket or a postfix operator makes of these alternatives.
    fn apply(&mut self, head: &Word, operator: &Word, mut bodies: Bodies) -> Word {
        // A repeated or optional group needs no rule of its own.
        if let ([body], Some(last)) = (&bodies[..], self.helpers.last())
            && matches!(&body[..], [only] if only.text == last.head.text && only.text.contains("_group"))
            && operator.is(&["?", "*", "+"])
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

//! Steps over C and C++. Only what can hide a brace matters: comments, strings and character literals.

/// The most bytes in a character literal or in a raw string's delimiter.
const LONGEST_MARK: usize = 18;

/// The offset after the next `mark`, or else the end.
fn after(text: &str, from: usize, mark: &str) -> usize {
    text[from..].find(mark).map_or(text.len(), |place| from + place + mark.len())
}

/// The offset after the closing quote, or else `Err` with the end of the line.
pub(super) fn quoted_end(bytes: &[u8], start: usize) -> Result<usize, usize> {
    let mut at = start + 1;
    loop {
        match bytes.get(at) {
            None | Some(b'\n') => return Err(at.min(bytes.len())),
            Some(b'\\') => at += 2,
            Some(&byte) if byte == bytes[start] => return Ok(at + 1),
            Some(_) => at += 1,
        }
    }
}

/// The offset after the piece that starts at `at`: a comment, a literal, a word or one byte.
pub(crate) fn piece_end(text: &str, at: usize) -> usize {
    let bytes = text.as_bytes();
    match bytes[at..] {
        [b'/', b'*', ..] => after(text, at + 2, "*/"),
        [b'/', b'/', ..] => {
            let mut end = after(text, at, "\n");
            while end < text.len() && text[..end - 1].trim_end_matches([' ', '\t']).ends_with('\\') {
                end = after(text, end, "\n");
            }
            end
        }
        [b'"', ..] => quoted_end(bytes, at).unwrap_or_else(|end| end),
        [b'\'', ..] => quoted_end(&bytes[..bytes.len().min(at + LONGEST_MARK)], at).unwrap_or(at + 1),
        [b'<', b'<', ..] => at + 2,
        [first, ..] if first.is_ascii_alphanumeric() || first == b'_' => {
            let goes_on = |end: usize| match bytes[end..] {
                [b'\'', next, ..] => first.is_ascii_digit() && next.is_ascii_alphanumeric(),
                [byte, ..] => byte.is_ascii_alphanumeric() || byte == b'_',
                [] => false,
            };
            let end = (at..bytes.len()).find(|&end| !goes_on(end)).unwrap_or(bytes.len());
            if bytes.get(end) == Some(&b'"')
                && matches!(&text[at..end], "R" | "LR" | "uR" | "UR" | "u8R")
                && let Some(length) = bytes[end + 1..].iter().take(LONGEST_MARK).position(|&byte| byte == b'(')
            {
                return after(text, end + 1 + length, &format!("){}\"", &text[end + 1..end + 1 + length]));
            }
            end
        }
        _ => at + 1,
    }
}

/// Where each piece starts.
fn pieces(text: &str, start: usize) -> impl Iterator<Item = usize> {
    let within = |at: usize| (at < text.len()).then_some(at);
    std::iter::successors(within(start), move |&at| within(piece_end(text, at)))
}

/// The offset after the brace that matches the one at `start`.
pub(crate) fn braces_end(text: &str, start: usize) -> Option<usize> {
    let mut depth = 0_isize;
    pieces(text, start).find_map(|at| {
        match text.as_bytes()[at..] {
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'}', ..] | [b'%', b'>', ..] => depth -= 1,
            _ => {}
        }
        None
    })
}

pub(super) fn prologue_end(text: &str, start: usize) -> Option<usize> {
    pieces(text, start).find(|&at| text.as_bytes()[at..].starts_with(b"%}")).map(|at| at + 2)
}

pub(super) fn values_used(action: &str) -> impl Iterator<Item = &str> {
    references(action, b"$")
}

/// What follows each of the `sigils` in an action, past any type: `$`, a number or a name.
pub(crate) fn references<'a>(action: &'a str, sigils: &'static [u8]) -> impl Iterator<Item = &'a str> {
    let mut covered = 0;
    pieces(action, 0).filter(|&at| sigils.contains(&action.as_bytes()[at])).filter_map(move |at| {
        if at < covered {
            return None;
        }
        let start = match action[at + 1..].starts_with('<') {
            true => super::lexer::tag_end(action.as_bytes(), at + 1).unwrap_or(action.len()),
            false => at + 1,
        };
        let rest = &action[start..];
        let name = match rest.strip_prefix('[') {
            Some(inside) => inside.split(']').next()?,
            None if rest.starts_with('$') => "$",
            None => rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?,
        };
        covered = start + name.len();
        Some(name)
    })
}

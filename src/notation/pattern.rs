//! The regular expressions of `%token` and `%skip`.

use regex_automata::MatchKind;
use regex_automata::meta::Regex;

/// Searched anchored, it gives the longest match, as a scanner must. A lazy repetition asks for the shortest.
pub(crate) fn compile(pattern: &str) -> Result<Regex, String> {
    let mut unescaped = String::new();
    let (mut chars, mut is_in_class) = (pattern.chars(), false);
    while let Some(c) = chars.next() {
        is_in_class = c == '[' || is_in_class && c != ']';
        unescaped.push(if c == '\\' {
            chars.next().map_or(c, |_| 'x')
        } else if is_in_class {
            'x'
        } else {
            c
        });
    }
    let is_lazy = ["*?", "+?", "??"].iter().any(|lazy| unescaped.contains(lazy));
    let config = Regex::config().match_kind(if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All });
    Regex::builder().configure(config).build(pattern).map_err(|error| match error.syntax_error() {
        Some(syntax) => syntax.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned(),
        None => "it is too large".to_owned(),
    })
}

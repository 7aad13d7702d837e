//! The text of an answer that was typed into a web page, as Moodle's online text is.

const ENTITIES: [(&str, char); 13] = [
    ("lt", '<'),
    ("gt", '>'),
    ("amp", '&'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("rarr", '→'),
    ("rArr", '⇒'),
    ("epsilon", 'ε'),
    ("lambda", 'λ'),
    ("bull", '•'),
    ("middot", '·'),
    ("rsquo", '\''),
];

fn entity(name: &str) -> Option<char> {
    let code = match name.strip_prefix('#') {
        Some(number) => number.strip_prefix(['x', 'X']).map_or(number.parse(), |hex| u32::from_str_radix(hex, 16)),
        None => return ENTITIES.iter().find(|known| known.0 == name).map(|known| known.1),
    };
    char::from_u32(code.ok()?)
}

fn unescaped(text: &str) -> String {
    let mut parts = text.split('&');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| match part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
        Some((letter, rest)) => text + &letter.to_string() + rest,
        None => text + "&" + part,
    })
}

/// Headings get `#`s, and the cells of a table get tabs between them.
pub(super) fn text(html: &str) -> String {
    let mut parts = html.split('<');
    let (mut text, mut is_in_row) = (unescaped(parts.next().unwrap_or_default()), false);
    for part in parts {
        let Some((tag, after)) = part.split_once('>') else {
            text += &unescaped(&format!("<{part}"));
            continue;
        };
        let name = tag.split_whitespace().next().unwrap_or_default().trim_end_matches('/').to_ascii_lowercase();
        is_in_row = name == "tr" || is_in_row && name != "/tr";
        text += match name.as_str() {
            "/td" | "/th" => "\t",
            "br" if is_in_row => " / ",
            _ if is_in_row => "",
            "h1" | "h2" | "h3" => "\n## ",
            "h4" | "h5" | "h6" => "\n### ",
            "br" | "/p" | "/div" | "/li" | "/tr" | "/pre" | "table" => "\n",
            _ if name.starts_with("/h") => "\n",
            _ => "",
        };
        if !matches!(name.as_str(), "style" | "script" | "title") {
            text += &unescaped(if is_in_row { after.trim() } else { after });
        }
    }
    text
}

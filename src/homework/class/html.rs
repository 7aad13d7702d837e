//! The text of an answer that was typed into a web page, as Moodle's online text is.

fn unescaped(text: &str) -> String {
    html_escape::decode_html_entities(text).replace('\u{a0}', " ")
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

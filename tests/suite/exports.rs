//! Markdown, CSV, LaTeX, DOT and SVG.

use crate::support::{Folder, after, golden, piped, run, screen};

const AWKWARD: &str = "S -> '=1+1' S | '<b>&' | '%' | '|' | '\"' | '{_}' | '@x' | '\x1b[2J'";

fn table(format: &str) -> String {
    piped(AWKWARD, &["table", "-", "-f", format]).out
}

#[test]
fn golden_exports() {
    golden("export-markdown", &run(&["parse", "anbn", "a b", "-f", "markdown"]).out);
    golden("export-csv", &run(&["table", "expr-ll", "-p", "ll1", "-f", "csv"]).out);
    golden("export-dot", &run(&["table", "anbn", "-p", "slr", "-f", "dot"]).out);
    golden("export-latex", &run(&["parse", "centre-b", "b", "-f", "latex"]).out);
}

#[test]
fn symbols_stay_text_in_every_format() {
    assert!(table("csv").starts_with("state,'=1+1,<b>&,%,|,\"\"\"\",{_},'@x,"), "{}", table("csv"));
    assert!(table("markdown").contains(r#"| \=1+1 | \<b\>\& | % | \| | " | {\_} |"#));
    assert!(table("latex").contains(r"\symbol{60}b\symbol{62}\symbol{38} & \symbol{37} & \symbol{124}"));
    assert!(table("dot").contains(r#"[label="<b>&amp;"]"#) && table("dot").contains(r#"[label="\""]"#));
    let svg = table("svg");
    assert!(roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some("<b>&")));
    for format in ["text", "json", "markdown", "csv", "latex", "latex-fragment", "dot", "svg"] {
        assert!(table(format).len() > 100 && !table(format).contains('\x1b'), "{format}");
    }
}

#[test]
fn each_view_exports_its_pane_to_a_file() {
    let folder = Folder::new();
    for (keys, expected) in [
        ("P", "| state |"),
        ("Tab", "id"),
        ("Tab", "| step |"),
        ("G Tab", "FOLLOW"),
        ("A", "## State 7"),
        ("C", "## 1. Operator"),
        ("c 1", "Rules"),
    ]
    .into_iter()
    .scan(String::new(), |so_far, (keys, expected)| {
        *so_far += &format!(" {keys}");
        Some((so_far.clone(), expected))
    }) {
        let (mut screen, path) = (screen(&["expr-ambiguous"]), folder.path(&keys.len().to_string()));
        screen.press(&keys).unwrap().press("X 2 1 Ctrl-u").unwrap().paste(&path);
        assert!(after(&mut screen, "Enter").contains("Saved"));
        assert!(std::fs::read_to_string(&path).unwrap().contains(expected), "{keys}");
    }
}

//! Markdown, CSV, LaTeX, DOT and SVG.

use crate::support::{Folder, after, golden, json, piped, run, screen};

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
    assert!(table("latex").contains(r"{\pwT {<}b{>}\symbol{38}} & {\pwT \symbol{37}} & {\pwT {|}}"));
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

#[test]
fn a_window_over_the_view_exports_itself() {
    let folder = Folder::new();
    for (keys, expected) in [("Right w", "FOLLOW(F)"), ("End d 1", "## Leftmost derivation")] {
        let (mut screen, path) = (screen(&["expr", "id + id", "-p", "slr"]), folder.path(keys));
        screen.press(keys).unwrap().press("X 2 1 Ctrl-u").unwrap().paste(&path);
        assert!(after(&mut screen, "Enter").contains("Saved"));
        let written = std::fs::read_to_string(&path).unwrap();
        assert!(written.contains(expected), "{written}");
    }
}

/// The text of each of its `text` elements.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let elements = document.descendants().filter(|node| node.has_tag_name("text"));
    elements.map(|node| node.children().filter_map(|run| run.text()).collect()).collect()
}

#[test]
fn an_automaton_has_every_item_and_every_arrow_in_the_shape_of_a_slide() {
    for (grammar, parser) in [("expr", "slr"), ("expr", "lr1"), ("dangling-else", "lalr"), ("expr-ll", "lalr")] {
        let export = |format| run(&["table", grammar, "-p", parser, "-f", format]).out;
        let (svg, dot) = (export("svg"), export("dot"));
        assert_eq!(svg.matches("marker-end").count(), dot.matches(" -> ").count());
        assert_eq!(svg.matches('•').count(), dot.matches('•').count());
        let document = roxmltree::Document::parse(&svg).unwrap();
        let side = |name| document.root_element().attribute(name).unwrap().parse::<f64>().unwrap();
        assert!((0.9..3.0).contains(&(side("width") / side("height"))), "{grammar} {parser}");
    }
    let shown = texts(&run(&["table", "dangling-else", "-f", "svg"]).out);
    assert!(shown.contains(&"State 6: conflict on else".to_owned()) && shown.contains(&"{ else, $ }".to_owned()));
}

#[test]
fn latex_shows_each_state_once_whether_it_is_drawn_or_listed() {
    for (grammar, pictures) in [("expr", 1), ("tiny", 0)] {
        let latex = run(&["table", grammar, "-f", "latex"]).out;
        let states = json(&["table", grammar])["state_count"].as_u64().unwrap();
        assert_eq!(latex.matches("State ").count() as u64, states);
        assert_eq!(latex.matches("\\begin{tikzpicture}").count(), pictures);
    }
}

#[test]
fn one_part_can_be_had_alone() {
    let only = |command: &[&str], part| run(&[command, &["--only", part]].concat()).out;
    assert!(only(&["table", "anbn"], "table").starts_with("state"));
    assert_eq!(only(&["table", "anbn"], "rules").lines().count(), 3);
    assert!(only(&["table", "anbn"], "states").starts_with("State 0"));
    assert!(only(&["analyze", "anbn"], "sets").trim_start().starts_with("nullable"));
    assert!(only(&["parse", "anbn", "a b"], "derivation").starts_with("  S\n⇒ [a S b]"));
    assert_eq!(texts(&only(&["parse", "anbn", "a b", "-f", "svg"], "trace"))[..2], ["step", "stack"]);
    let fragment = only(&["table", "anbn", "-f", "latex-fragment"], "table");
    assert!(fragment.contains("{tabular}") && !fragment.contains("tikzpicture") && !fragment.contains("Rules"));
    let absent = run(&["table", "anbn", "-p", "ll1", "--only", "automaton"]);
    assert!(absent.out.is_empty() && absent.err.contains("no automaton"));
    assert_eq!(run(&["table", "anbn", "--only", "table", "-f", "json"]).status, 2);
}

#[test]
fn conflicts_are_two_trees_in_a_picture_and_a_row_for_each_cell_in_a_table() {
    let svg = run(&["conflicts", "dangling-else", "-f", "svg"]).out;
    assert_eq!(texts(&svg).iter().filter(|text| *text == "else").count(), 2);
    // Only the `else` and its statement change places.
    assert!(svg.matches("stroke-width=\"3\"").count() == 4 && !svg.contains("Fix"));
    let csv = run(&["conflicts", "expr-ambiguous", "-f", "csv"]).out;
    assert!(csv.starts_with("cause,name,line,where,lookahead,actions,verdict,example\n"));
    assert!(csv.lines().count() == 5 && csv.contains(",ambiguous,id + id • * id\n"), "{csv}");
}

#[test]
fn markdown_fences_a_difference_as_one_and_leaves_prose_out_of_fences() {
    let markdown = run(&["conflicts", "dangling-else", "-f", "markdown"]).out;
    let difference = markdown.split("```").find(|part| part.starts_with("diff\n")).unwrap();
    assert!(difference.lines().any(|line| line.starts_with('+') && line.contains("%prec")), "{markdown}");
    assert!(markdown.split("```").step_by(2).any(|prose| prose.contains("Fix 1.1")), "{markdown}");
}

#[test]
fn a_transformation_is_exported_in_the_format_that_is_asked_for() {
    let latex = run(&["transform", "expr", "remove-left-recursion", "-f", "latex"]).out;
    assert!(latex.starts_with("\\documentclass") && latex.contains(r"{\pwN E$'$} $\rightarrow$ {\pwT +}"), "{latex}");
}

#[test]
fn a_table_grows_no_faster_than_its_grammar() {
    const LENGTH: usize = 3_000;
    let chain: String = (0..LENGTH).map(|link| format!("A{link} -> A{}\n", link + 1)).collect();
    for format in ["csv", "markdown", "latex"] {
        let table = piped(format!("{chain}A{LENGTH} -> x\n"), &["table", "-", "--only", "table", "-f", format]).out;
        assert!(table.contains("A2999") && table.len() < 200 * LENGTH, "{format}: {}", table.len());
    }
}

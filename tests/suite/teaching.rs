//! Assignments, and marking one student or a whole class.

use std::fs;
use std::io::{Cursor, Read, Write};

use serde_json::{Value, json};

use crate::support::{Folder, json, run};

const FOLLOW: &str = "## follow\nFOLLOW(S) = { c, $ }\nFOLLOW(B) = { c, $ }\n";
const SLIP: &str = "## follow\nFOLLOW(S) = { c }\nFOLLOW(B) = { c }\n";
const TABLE: [[&str; 5]; 3] = [["", "a", "b", "c", "$"], ["S", "1", "2", "2", "2"], ["B", "", "3", "4", "4"]];

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn workbook(name: &str, cells: &str) -> Vec<u8> {
    let space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r1" Type="{space}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheets = format!(r#"<sheets><sheet name="{name}" sheetId="1" r:id="r1"/></sheets>"#);
    zipped(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", &format!(r#"<workbook xmlns:r="{space}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
        ("xl/worksheets/sheet1.xml", &format!("<worksheet><sheetData>{cells}</sheetData></worksheet>")),
    ])
}

fn scores(report: &Value) -> Vec<(&str, f64)> {
    let all = report["submissions"].as_array().unwrap().iter();
    all.map(|it| (it["name"].as_str().unwrap(), it["score"].as_f64().unwrap())).collect()
}

fn key_and_blank(task: &str) {
    let folder = Folder::new();
    let key = run(&["check", task, &folder.file("key.md", run(&["assignment", "key", task]).out)]);
    assert_eq!(key.status, 0, "{task}: {}{}", key.out, key.err);
    let blank = json(&["check", task, &folder.file("blank.md", run(&["assignment", "sheet", task]).out)]);
    assert_eq!((scores(&blank), &blank["submissions"][0]["unreadable"]), (vec![("blank", 0.0)], &json!([])), "{task}");
}

#[test]
fn every_shipped_key_earns_everything_and_every_blank_nothing() {
    for entry in fs::read_dir("grammars/assignments").unwrap() {
        key_and_blank(entry.unwrap().path().file_stem().unwrap().to_str().unwrap());
    }
}

#[test]
fn a_new_assignment_and_one_of_version_1_work() {
    let folder = Folder::new();
    let new = ["assignment", "new", &folder.path("new.ron")];
    assert_eq!([run(&new).status, run(&new).status], [0, 2]);
    key_and_blank(new[2]);
    key_and_blank("tests/formats/assignment-1.ron");
    let faulty = folder.file("faulty.ron", fs::read_to_string(new[2]).unwrap().replace("\"nullable\"", "\"essay\""));
    assert!(run(&["assignment", "key", &faulty]).err.contains("this names no question"));
}

#[test]
fn sections_are_matched_by_heading_or_by_number() {
    let sheet = Folder::new();
    let sheet = sheet.file("a.md", format!("## Q3\nFIRST(S) = {{x, y}}\n{}", FOLLOW.replace("## ", "## 1. ")));
    let report = json(&["check", "tests/formats/assignment-1.ron", &sheet]);
    let questions = report["submissions"][0]["questions"].as_array().unwrap();
    let found = Value::from_iter(questions.iter().map(|it| json!([it["number"], it["score"]])));
    assert_eq!(found, json!([[3, 4.0], [2, 10.0], [1, 0.0]]));
}

#[test]
fn a_mistake_is_shown_on_its_line_and_a_hint_keeps_the_answer() {
    let folder = Folder::new();
    let arguments = ["check", "first-follow", &folder.file("a.md", SLIP), "--hints"];
    let (told, hinted) = (run(&arguments[..3]), run(&arguments));
    assert_eq!((told.status, hinted.status), (1, 1));
    assert!(told.out.contains("2 | FOLLOW(S) = { c }") && told.out.contains("$ left out"), "{}", told.out);
    assert!(hinted.out.contains("2 | FOLLOW(S) = { c }") && !hinted.out.contains("$ left out"), "{}", hinted.out);
    let mistake = |report: Value| report["submissions"][0]["questions"][0]["mistakes"][0].clone();
    assert_ne!(mistake(json(&arguments))["message"], mistake(json(&arguments[..3]))["message"]);
}

#[test]
fn what_names_no_question_is_reported() {
    let folder = Folder::new();
    let odd = run(&["check", "first-follow", &folder.file("a.md", format!("{FOLLOW}## Essay\nwords\n"))]);
    assert!(odd.status == 1 && odd.out.contains(":4:") && odd.out.contains("nullable;"), "{}", odd.out);
    for text in ["", "words\n"] {
        let none = run(&["check", "first-follow", &folder.file("a.md", text)]);
        assert!(none.status == 2 && none.out.contains("nullable;"), "{}", none.out);
    }
}

#[test]
fn spreadsheets_score_as_text_does() {
    let folder = Folder::new();
    let csv = |mark: &str| {
        let rows = TABLE.map(|row| row.join(mark)).join("\r\n");
        let rest = mark.repeat(3);
        format!(
            "## ll1 table{mark}{rest}\r\n{rows}\r\n\r\n## follow{mark}{rest}\r\nS{mark}\"c, $\"{rest}\r\n\
             B{mark}\"c, $\"{rest}"
        )
    };
    let utf16: Vec<u8> = format!("\u{feff}{}", csv("\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        csv(",").replace('2', "2.0").into_bytes(),
        format!("\u{feff}{}", csv(";")).into(),
        format!("sep=;\n{}", csv(";")).into(),
        utf16,
    ] {
        assert_eq!(scores(&json(&["check", "first-follow", &folder.file("a.csv", bytes)])), [("a", 20.0)]);
    }
    let cell = |text: &str| match text.parse::<u8>() {
        Ok(_) => format!("<c><v>{text}.0</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let rows = TABLE.map(|row| format!("<row><c/>{}</row>", row.map(cell).concat())).concat();
    let book = folder.file("a.xlsx", workbook("LL(1) table", &rows));
    assert_eq!(scores(&json(&["check", "first-follow", &book])), [("a", 10.0)]);
    let far = workbook("first", r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#);
    let far = run(&["check", "first-follow", &folder.file("far.xlsx", far), "--max-submission-bytes", "100000"]);
    assert!(far.out.contains("--max-submission-bytes"), "{}", far.out);
}

#[test]
fn students_are_named_from_the_layout() {
    let folder = Folder::new();
    let first = "FIRST(S) = {a, b, ε}\nFIRST(B) = {b, ε}\n";
    let metadata = "submission_7:\n  :submitters:\n  - :name: Student C\n  :results:\n    - :name: first\n";
    let class = zipped(&[
        ("studenta_LATE_11_501_hw.md", FOLLOW),
        ("studenta_LATE_11_502_first.txt", first),
        ("Student B_12_assignsubmission_file_/hw.md", FOLLOW),
        ("submission_7/hw.md", FOLLOW),
        ("submission_metadata.yml", metadata),
        ("__MACOSX/._hw.md", "\0"),
    ]);
    let report = json(&["check", "first-follow", &folder.file("class.zip", class)]);
    assert_eq!(scores(&report), [("Student B", 10.0), ("Student C", 10.0), ("studenta", 20.0)]);
}

#[test]
fn the_grade_book_has_ids_and_the_newest_attempt() {
    let folder = Folder::new();
    let online = "<h2>follow</h2><p>FOLLOW(S) = {c,&nbsp;$}<br>FOLLOW(B) = {c, $}</p>";
    let partners =
        "submission_7:\n  :submitters:\n  - :name: C\n    :sid: '31'\n    :email: c@example.org\n  - :name: D\n";
    let class = zipped(&[
        ("a_11_999_hw.md", SLIP),
        ("a_LATE_11_1000_hw-1.md", FOLLOW),
        ("B_12_assignsubmission_onlinetext_/onlinetext.html", online),
        ("submission_7/hw.md", FOLLOW),
        ("submission_metadata.yml", partners),
    ]);
    run(&["check", "first-follow", &folder.file("class.zip", class), "--out", &folder.path("out")]);
    let grades = fs::read_to_string(folder.path("out/grades.csv")).unwrap().replace('"', "");
    let rows = grades.lines().skip(1).map(|line| Vec::from_iter(line.split(',')));
    let rows = Vec::from_iter(rows.map(|row| [&row[..4], &row[6..7]].concat().join(",")));
    assert_eq!(rows, ["B,12,,,10", "C,31,c@example.org,,10", "D,,,,10", "a,11,,late,10"], "{grades}");
}

#[test]
fn a_key_is_printed_though_one_answer_cannot_be_found() {
    let folder = Folder::new();
    let key = |answer: &str| {
        let questions = format!(r#"[(ask: "first"), (ask: "equivalent grammar, unambiguous"{answer})]"#);
        let parts = format!(r#"[(grammar: "E -> E + E | x", questions: {questions})]"#);
        run(&[
            "assignment",
            "key",
            &folder.file("task.ron", format!(r#"Assignment(version: 1, title: "", parts: {parts})"#)),
        ])
    };
    let (without, with) = (key(""), key(r#", answer: "E -> E + x | x""#));
    assert!(without.out.contains("FIRST(E)") && without.err.contains("answer:"), "{}", without.err);
    assert!(with.out.contains("E -> E + x | x") && with.err.is_empty(), "{}", with.err);
}

#[test]
fn a_bad_submission_harms_no_other_and_stays_text() {
    let (folder, huge) = (Folder::new(), "a".repeat(3 << 20));
    let files = [
        ("../up.md", FOLLOW),
        ("=1+1.md", SLIP),
        ("<b>.md", SLIP),
        ("huge.md", &huge),
        ("torn.xlsx", "PK"),
        ("z.md", FOLLOW),
    ];
    let (class, out, junit) = (folder.file("class.zip", zipped(&files)), folder.path("out"), folder.path("junit.xml"));
    let ran = run(&["check", "first-follow", &class, "--out", &out, "--junit", &junit]);
    assert!(ran.status == 1 && ran.out.contains("2  follow: $ left out"), "{}", ran.out);
    let read = |name: &str| fs::read_to_string(folder.path(name)).unwrap();
    let grades = read("out/grades.csv");
    assert!(
        grades.contains("\n\"'=1+1\",") && grades.ends_with("\"z\",\"\",\"\",\"\",\"z.md\",\"z.txt\",10,10,0,10\n"),
        "{grades}"
    );
    assert!(read("out/feedback/huge.txt").contains("--max-submission-bytes"));
    assert_eq!([folder.path(""), folder.path("out/feedback")].map(|it| fs::read_dir(it).unwrap().count()), [3, 6]);
    let xml = read("junit.xml");
    assert!(roxmltree::Document::parse(&xml).unwrap().descendants().any(|it| it.attribute("name") == Some("<b>")));
}

#[test]
fn gradescope_gets_one_result_for_all_the_files() {
    let (work, folder) = (Folder::new(), Folder::new());
    work.file("a.md", FOLLOW);
    work.file("b.md", "## 3\nFIRST(S) = {x, y}\n");
    run(&["check", "tests/formats/assignment-1.ron", &work.path(""), "--gradescope", &folder.path("results.json")]);
    let results: Value = serde_json::from_slice(&fs::read(folder.path("results.json")).unwrap()).unwrap();
    assert_eq!([&results["score"], &results["tests"][0]["output_format"]], [&json!(14.0), &json!("text")]);
}

#[test]
#[cfg(target_os = "linux")]
fn the_autograder_holds_this_program() {
    let folder = Folder::new();
    assert!(run(&["assignment", "autograder", "hw-sets", &folder.path("a.zip")]).err.contains("Ubuntu 22.04"));
    let mut zip = zip::ZipArchive::new(fs::File::open(folder.path("a.zip")).unwrap()).unwrap();
    assert_eq!(zip.by_name("parsewalk").unwrap().size(), fs::metadata(crate::support::PROGRAM).unwrap().len());
    let mut script = String::new();
    zip.by_name("run_autograder").unwrap().read_to_string(&mut script).unwrap();
    assert!(script.contains("--gradescope results/results.json"));
}

#[test]
fn arguments_in_the_wrong_order_get_one_line() {
    let folder = Folder::new();
    let ran = run(&["check", &folder.file("answers.md", FOLLOW), "first-follow"]);
    assert!(ran.status == 2 && ran.err.contains("is an answer sheet"), "{}", ran.err);
}

#[test]
fn a_question_that_cannot_be_marked_costs_the_others_nothing() {
    let folder = Folder::new();
    let sheet = folder.file("ann.md", format!("{FOLLOW}## leftmost derivation: c a\nS => a S\n"));
    assert_eq!(scores(&json(&["check", "first-follow", &sheet])), [("ann", 10.0)]);
    assert!(run(&["check", "first-follow", &sheet]).out.contains("`c a` is no sentence"));
}

#[test]
fn reports_replace_only_reports() {
    let folder = Folder::new();
    let (ann, bo, report) = (folder.file("ann.md", FOLLOW), folder.file("bo.md", SLIP), folder.path("report"));
    for option in ["--junit", "--gradescope"] {
        assert_eq!(run(&["check", "first-follow", option, &ann, &bo]).status, 2);
        let again = || run(&["check", "first-follow", &ann, option, &report]).status;
        assert_eq!((again(), again()), (0, 0));
        fs::remove_file(&report).unwrap();
    }
    assert_eq!(run(&["assignment", "autograder", "hw-sets", &ann]).status, 2);
    assert_eq!(run(&["check", "first-follow", &folder.path(""), "--out", &folder.path("")]).status, 2);
    assert_eq!(fs::read_to_string(ann).unwrap(), FOLLOW);
    let class = || json(&["check", "first-follow", &folder.path(""), "--junit", &report]);
    assert_eq!((scores(&class()).len(), scores(&class()).len()), (2, 2));
}

#[test]
fn marking_again_keeps_what_was_marked_by_hand() {
    let folder = Folder::new();
    let (ann, bo, out) = (folder.file("ann.md", FOLLOW), folder.file("bo.md", SLIP), folder.path("marks"));
    let both = || run(&["check", "first-follow", &ann, &bo, "--out", &out]).err;
    assert_eq!((both(), both()), (String::new(), String::new()));
    folder.file("marks/grades.csv", "by hand");
    assert!(run(&["check", "first-follow", &ann, "--out", &out]).err.contains("earlier-1"));
    assert_eq!(fs::read_to_string(folder.path("marks/earlier-1/grades.csv")).unwrap(), "by hand");
    let exists = |name| fs::exists(folder.path(name)).unwrap();
    assert!(exists("marks/earlier-1/feedback/bo.txt") && !exists("marks/feedback/bo.txt"));
    assert!(exists("marks/feedback/ann.txt") && !exists("marks/earlier-1/feedback/ann.txt"));
}

#[test]
fn files_of_one_name_are_told_apart_by_their_folders() {
    let folder = Folder::new();
    let sheets = ["ann", "bo"].map(|name| {
        fs::create_dir(folder.path(name)).unwrap();
        folder.file(&format!("{name}/answers.md"), FOLLOW)
    });
    for [one, other] in [sheets, ["ann", "bo"].map(|name| folder.path(name))] {
        assert_eq!(scores(&json(&["check", "first-follow", &one, &other])), [("ann", 10.0), ("bo", 10.0)]);
    }
}

#[test]
fn an_exported_table_earns_full_marks() {
    let (folder, table) = (Folder::new(), run(&["table", "expr", "-p", "slr", "--only", "table", "-f", "csv"]).out);
    assert!(table.contains("'+"));
    assert_eq!(run(&["check", "expr", &folder.file("slr table.csv", table)]).status, 0);
}

//! Grammars as people type and paste them.

use crate::support::{Ran, piped};

fn analyze(text: impl AsRef<[u8]>, options: &[&str]) -> Ran {
    piped(text, &[&["analyze", "-", "--format", "json"], options].concat())
}

/// As `S: a S b, S:`.
fn rules(ran: &Ran) -> String {
    let Ok(report) = serde_json::from_str::<serde_json::Value>(&ran.out) else { return String::new() };
    let rule = |rule: &serde_json::Value| {
        let body = rule["body"].as_array().unwrap().iter().map(|name| format!(" {}", name.as_str().unwrap()));
        format!("{}:{}", rule["head"].as_str().unwrap(), body.collect::<String>())
    };
    report["rules"].as_array().unwrap().iter().map(rule).collect::<Vec<_>>().join(", ")
}

/// Each case is a text, its rules, and a part of the message, which is empty if there must be none.
fn check(cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, wanted, message)| {
        let ran = analyze(text, &[]);
        let is_right = rules(&ran) == wanted && ran.err.contains(message) && ran.err.is_empty() == message.is_empty();
        (!is_right).then(|| format!("{text:?} gave {}\n{}", rules(&ran), ran.err))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn one_grammar_in_many_spellings() {
    let texts = [
        "P->xPy|λ",
        "P - x P y | eps",
        "P-xPy|ε",
        "P :: x P y | ''",
        "P := x P y | '\\L'",
        "P => x P y | EPSILON",
        "P = xPy | empty",
        "Ｐ → ｘＰｙ ｜ ε",
        "𝑃 −→ 𝑥𝑃𝑦 ∣ 𝜖",
        "• P –> x P y\n• P –> ε",
        "1. P -> xPy\n2. P -> ε",
        "R1: P -> x P y\nR2: P ->",
        "P -> x P y; P -> ε;",
        "P -> xPy,\nP -> ε.",
        "P\n  : x P y\n  | /* nothing */\n  ;",
        "P -> x P y |\n     ε",
        "P -> x P y\n  -> ε",
        "P:\n  x P y\n  ε",
        "P -> x P y .\nP -> .",
        "P -> x P y  // the P rule\n | ε # no more pairs",
        "Terminals: x y\nNonterminals: P\nStart: P\nProductions:\nP -> x P y | ε",
        "V = {P}\nT = {x, y}\nP -> xPy | ε",
        "1\nP\n2\nx y\nP -> x P y | ε",
        "Homework: pairs\n=====\nP -> x P y | ε",
        "- **P** → `x` **P** `y` | ε",
        "Try -> this\n```text\nP -> x P y | ε\n```\nand then stop.",
        "$P \\to xPy \\mid \\varepsilon$",
        "\\begin{align*}\nP &\\to \\texttt{x}\\,P\\,\\texttt{y} \\\\\n&\\mid \\epsilon\n\\end{align*}",
        "P -> “x” P ‘y’ | \"\"",
        "%epsilon nix\nP -> x P y | nix",
        "Exercise 2: P -> xPy | ε",
        "G = ({P}, {x, y}, R, P)\nR = { P -> xPy, P -> ε }",
        "Z -> P $\nP -> x P y | ε",
    ];
    check(&texts.map(|text| (text, "P: x P y, P:", "")));
}

#[test]
fn a_spaced_grammar_is_left_alone() {
    check(&[
        ("S -> a e | f", "S: a e, S: f", ""),
        ("E -> e | f E | ε", "E: e, E: f E, E:", ""),
        ("S -> A0 | A1", "S: A0, S: A1", ""),
        ("S -> Start | Stop", "S: Start, S: Stop", ""),
        ("N1 -> x1 y", "N1: x1 y", ""),
        ("Stmt -> if Expr then Stmt | Assignment", "Stmt: if Expr then Stmt, Stmt: Assignment", ""),
        ("E -> E PLUS E | LET", "E: E PLUS E, E: LET", ""),
        ("S -> x := y ; | x = y", "S: x := y ;, S: x = y", ""),
        ("S -> x ; | S y ;", "S: x ;, S: S y ;", ""),
        ("E -> E || E | E // E | a # a | λ x . E", "E: E || E, E: E // E, E: a # a, E: λ x . E", ""),
        ("arg-list -> arg-list , an-arg | x", "arg-list: arg-list , an-arg, arg-list: x", ""),
        ("S -> ( S ) | S '|' S | 'S'", "S: ( S ), S: S | S, S: 'S'", ""),
        ("S -> O a\nO -> ! | ~", "S: O a, O: !, O: ~", ""),
    ]);
}

#[test]
fn runs_are_cut_where_a_nonterminal_is_stuck_in_them() {
    check(&[
        ("Sum->Sum<=num|(Sum)", "Sum: Sum <= num, Sum: ( Sum )", ""),
        ("Sum->TermRest\nTerm->n\nRest->+Sum|ε", "Sum: Term Rest, Term: n, Rest: + Sum, Rest:", ""),
        ("S -> if a<=b then S | a", "S: if a <= b then S, S: a", ""),
        ("S->0S1|01", "S: 0 S 1, S: 0 1", ""),
        ("S → AB A → a B → b", "S: A B, A: a, B: b", ""),
        ("S->iEtSS'|a\nS'->eS|ε\nE->b", "S: i E t S S', S: a, S': e S, S':, E: b", ""),
    ]);
}

#[test]
fn a_guess_names_the_option_that_settles_it() {
    check(&[
        ("S -> a S | @", "S: a S, S:", "--epsilon"),
        ("S -> a S | $", "S: a S, S:", "--epsilon"),
        ("S -> a S | null", "S: a S, S: null", "--epsilon"),
        ("S->SS+|id", "S: S S +, S: id", "--notation letters"),
        ("S -> ab | ba", "S: ab, S: ba", "--notation letters"),
        ("S -> aSb/ab", "S: a S b, S: a b", "`/` is read as `|`"),
        ("T -> T -> T | o", "T: T -> T, T: o", "--notation spaced"),
        ("List -> Itme List | x\nItem -> y", "List: Itme List, List: x, Item: y", "did you mean `Item`?"),
    ]);
    let settled = analyze("S->SS+|id|e", &["--notation", "letters", "--epsilon", "none"]);
    assert_eq!((rules(&settled).as_str(), settled.err.as_str()), ("S: S S +, S: i d, S: e", ""));
}

#[test]
fn bnf_and_ebnf() {
    check(&[
        ("<a b>::=<a b><=x|[y]|<empty>", "<a b>: <a b> <= x, <a b>: [ y ], <a b>:", ""),
        ("s = 'a', {'b'};", "s: a s_list, s_list: b s_list, s_list:", ""),
        ("s = \"a\"\n  [\"+\" s].", "s: a s_opt, s_opt: + s, s_opt:", ""),
        ("s ::= ('a' | '-')? [0-1]", "s: s_opt s_char, s_opt: a, s_opt: -, s_opt:, s_char: 0, s_char: 1", ""),
        ("s ::= 'a'+", "s: s_some, s_list: a s_list, s_list:, s_some: a s_list", ""),
        ("s : '('s')' | 'x' ;", "s: ( s ), s: x", ""),
        ("s = '+' ( 'a' ;", "", "never closed"),
        ("<item> ::= x <iten>", "", "did you mean `<item>`?"),
    ]);
}

#[test]
fn every_error_is_reported_at_its_place() {
    let ran = analyze("Ｓ → a\nA b\n%lfet +\n%token N /(/\nx Y → z\n", &[]);
    assert_eq!(ran.status, 2);
    check(&[("S a B\nB -> b", "", "this line has no arrow")]);
    for part in [":2:1", "did you mean `%left`?", ":4:1", ":5:1"] {
        assert!(ran.err.contains(part), "no {part} in {}", ran.err);
    }
}

#[test]
fn saving_it_another_way_changes_nothing() {
    let text = "%token n /[0-9]+/\n%left +\nS -> S + é\n  | n\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let respaced = [("\n", "\r"), ("\n", " \r\n\r\n"), (" ", "\t"), (" ", "\u{a0}"), (" ", "\u{3000}")];
    for bytes in respaced.map(|(from, to)| text.replace(from, to).into_bytes()).into_iter().chain([wide]) {
        let ran = analyze(bytes, &[]);
        assert_eq!((rules(&ran).as_str(), ran.err.as_str()), ("S: S + é, S: n", ""));
    }
}

#[test]
fn the_examples_read_without_a_warning() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/examples")).unwrap() {
        assert_eq!(analyze(std::fs::read(entry.unwrap().path()).unwrap(), &[]).err, "");
    }
}

#[test]
fn a_comma_that_is_a_terminal_elsewhere_does_not_end_a_rule() {
    let read = crate::support::piped("S -> ( L ) | a ,\nL -> L , S | S\n", &["analyze", "-", "-f", "json"]).json();
    assert_eq!(read["rules"][1]["body"], serde_json::json!(["a", ","]));
}

#[test]
fn what_surrounds_the_rules_is_no_part_of_them() {
    let texts = [
        "G1:\nP : x P y | ε",
        "n = 3\nP -> x P y | ε",
        "L = {x^n y^n | n >= 0}\nP -> xPy | ε",
        "G = ({P}, {x,y}, {P → xPy, P → ε}, P)",
        "P → x P y   (1)\nP → ε\t(4.2)",
        "P → x P y   (wrap it)\nP → (empty)",
        "-- pairs\nP -> x P y -- wrap\nP -> empty string",
        "P → x P y     P → ε",
        "P &\\to x P y \\tag{1} && \\text{(wrap)} \\\\[2pt]\nP &\\to \\epsilon \\label{eq:p} % the last",
        "{\\displaystyle P\\to xPy},\n{\\displaystyle P\\to \\varepsilon }",
        "**P** → x**P**y | ε",
        "*P* → *x* *P* *y* | ε",
        "| # | Rule |\n|---|---|\n| 1 | P → x P y |\n| 2 | P → ε |",
        "| Head | | Body |\n|---|---|---|\n| P | → | x P y \\| ε |",
        "P à xPy | ε",
    ];
    check(&texts.map(|text| (text, "P: x P y, P:", "")));
    check(&[
        ("P -> xPy | ε\nwhere P is the start symbol.", "P: x P y, P:", "passed over"),
        ("P -> x Q\nQ stands for nothing", "", "no arrow"),
        ("A = B c\nB -> b", "A: B c, B: b", ""),
        ("E -> TE`\nE` -> +TE` | ε\nT -> a", "E: T E', E': + T E', E':, T: a", ""),
        ("E → a E ′\nE ′ → b", "E: a E', E': b", ""),
        ("T -> T % x | \\epsilon", "T: T % x, T:", ""),
    ]);
}

#[test]
fn brackets_and_ranges_mean_what_the_writer_meant() {
    check(&[
        ("E -> E '+' E | ( E ) | a", "E: E + E, E: ( E ), E: a", "read as terminals"),
        ("E -> E + D | D\nD -> [0-9]+", "E: E + D, E: D, D: [0-9]+", ""),
        ("list ::= item+\nitem ::= X", "list: item +, item: X", "--notation ebnf"),
        ("D -> 0 | ... | 3", "D: 0, D: 1, D: 2, D: 3", ""),
        ("d = \"a\" … \"c\" .", "d: a, d: b, d: c", ""),
        ("d ::= 'x' 'a'..'c'", "d: x d_group, d_group: a, d_group: b, d_group: c", "read as EBNF"),
        ("two bits = 2 * bit ;\nbit = \"0\" / \"1\" ;", "two_bits: bit bit, bit: 0, bit: 1", "read as `|`"),
        ("s ::= 'a'{2,3}", "", "this count"),
        ("<sum> ::= <id> + <sum> | <id>", "<sum>: id + <sum>, <sum>: id", "read as a terminal"),
    ]);
}

#[test]
fn a_doubtful_word_is_never_taken_in_silence() {
    check(&[
        ("s -> a = b ;\ns -> print b ;", "s: a = b, s: print b", "--notation spaced"),
        ("%notation spaced\ns -> a ;\ns -> b ;", "s: a ;, s: b ;", ""),
        ("S -> iSR | a\nR -> eS | e", "S: i S R, S: a, R: e S, R: e", "--epsilon"),
        ("%epsilon e\nS -> iSR | a\nR -> eS | e", "S: i S R, S: a, R: e S, R:", ""),
        ("s -> asb | ε", "s: asb, s:", "--notation letters"),
        ("%left pluss\nE -> E plus E | n", "E: E plus E, E: n", "did you mean `plus`"),
        ("%left +,-\nE -> E + E | E - E | n", "E: E + E, E: E - E, E: n", ""),
    ]);
}

#[test]
fn an_arrow_or_an_epsilon_shows_the_code_page() {
    let texts: [&[u8]; 3] = [b"P -> xPy | \xe5", b"P \xa1\xfa xPy | \xa6\xc5", b"P \x81\xa8 xPy | \x83\xc3"];
    texts.iter().for_each(|text| assert_eq!(rules(&analyze(text, &[])), "P: x P y, P:"));
}

#[test]
fn a_sentence_pasted_with_its_grammar_is_read_alike() {
    assert_eq!(piped("E → E ∗ a | a", &["parse", "-", "a ∗ a"]).status, 0);
}

#[test]
fn a_standard_gives_each_alternative_a_line() {
    check(&[
        ("sum:\n  atom\n  sum - atom\natom:\n  id\n  - atom", "sum: atom, sum: sum - atom, atom: id, atom: - atom", ""),
        (
            "Do:\n  skip ;\n  Name = Name ;\n  label : Do\nName:\n  id\n  Name -> id ;",
            "Do: skip ;, Do: Name = Name ;, Do: label : Do, Name: id, Name: Name -> id ;",
            "",
        ),
        ("Sums:\n  E -> E + n\n  E -> n", "E: E + n, E: n", ""),
    ]);
}

#[test]
fn ebnf_without_quotes_is_doubted_and_can_be_read() {
    let text = "E -> T {(+ | -) T}\nT -> T * id | ( E )";
    assert!(analyze(text, &[]).err.contains("--notation ebnf"));
    let expanded = "E: T E_list, T: T * id, T: ( E ), E_group: +, E_group: -, E_list: E_group T E_list, E_list:";
    assert_eq!(rules(&analyze(text, &["--notation", "ebnf"])), expanded);
    check(&[
        ("S -> if c S [ else S ] | x", "S: if c S [ else S ], S: x", "--notation ebnf"),
        ("S -> while c { S } | a [ S ] | x", "S: while c { S }, S: a [ S ], S: x", ""),
        ("list = item *( \",\" item )\nitem = \"x\"", "", "ABNF"),
        ("gap = \"(\", ? any blank ?, \")\" ;", "gap: ( any_blank )", ""),
    ]);
}

#[test]
fn a_name_without_rules_is_doubted_or_can_be_let_through() {
    check(&[
        ("Term -> Term * factor | Factor\nFactor -> n", "Term: Term * factor, Term: Factor, Factor: n", "`Factor`"),
        ("Print -> print n", "Print: print n", ""),
        ("<place> ::= <town> <zip>", "", "--notation bnf"),
    ]);
    assert_eq!(rules(&analyze("<place> ::= <town> <zip>", &["--notation", "bnf"])), "<place>: town zip");
}

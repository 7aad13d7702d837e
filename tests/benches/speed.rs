//! The figures in docs/performance.md.
#![allow(clippy::unwrap_used, missing_docs)]

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use parsewalk::{Grammar, Screen};

// The same as the program's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Over a million steps under either parser.
fn long_input() -> String {
    format!("id{}", " + id * ( id + id )".repeat(60_000))
}

fn first_frame(criterion: &mut Criterion) {
    let mut paths: Vec<_> =
        std::fs::read_dir("grammars/examples").unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut group = criterion.benchmark_group("first frame");
    group.sample_size(10).warm_up_time(Duration::from_millis(50)).measurement_time(Duration::from_millis(200));
    for name in paths.iter().map(|path| path.file_stem().unwrap().to_str().unwrap()) {
        group.bench_function(name, |bencher| bencher.iter(|| Screen::open(&[name], 80, 24).unwrap()));
    }
}

fn key_to_frame(criterion: &mut Criterion) {
    let input = long_input();
    for (name, (width, height)) in
        ["expr", "expr-ll"].into_iter().flat_map(|name| [(name, (80, 24)), (name, (200, 60))])
    {
        let mut screen = Screen::open(&[name, &input], width, height).unwrap();
        screen.press(": 9 9 9 9 9 9 Enter").unwrap();
        let mut keys = ["Right", "Left"].into_iter().cycle();
        criterion.bench_function(&format!("key to frame/{name} {width}x{height}"), |bencher| {
            bencher.iter(|| _ = screen.press(keys.next().unwrap()).unwrap());
        });
    }
}

fn recording(criterion: &mut Criterion) {
    let input = long_input();
    let mut group = criterion.benchmark_group("recording");
    for (name, method) in [("expr", "lalr"), ("expr-ll", "ll1")] {
        let text = std::fs::read_to_string(format!("grammars/examples/{name}.txt")).unwrap();
        let parser = Grammar::read(&text).unwrap().parser(method).unwrap();
        let parse = parser.parse(&input);
        println!(
            "{method}: {} steps, {:.1} bytes a step",
            parse.step_count(),
            parse.bytes() as f64 / parse.step_count() as f64
        );
        group.throughput(Throughput::Elements(parse.step_count() as u64));
        group.bench_function(method, |bencher| bencher.iter(|| parser.parse(black_box(&input))));
    }
}

fn earley(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("earley");
    for (name, tokens) in ["expr", "expr-ll"].into_iter().flat_map(|name| [(name, 10_000), (name, 100_000)]) {
        let text = std::fs::read_to_string(format!("grammars/examples/{name}.txt")).unwrap();
        let parser = Grammar::read(&text).unwrap().parser("earley").unwrap();
        let input = format!("id{}", " + id * ( id + id )".repeat(tokens / 8));
        group.throughput(Throughput::Elements(tokens as u64));
        group.bench_function(format!("{name} {tokens}"), |bencher| bencher.iter(|| parser.parse(black_box(&input))));
    }
}

/// A class of 1,000, each with the 22-state LR(1) table of `expr`; nine in ten have one shift astray.
fn marking(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_parsewalk"));
        command.args(arguments).current_dir(&folder).output().unwrap()
    };
    let task = r#"Assignment(version: 1, title: "LR(1)", parts: [(grammar: "expr", questions: [(ask: "lr1 table")])])"#;
    std::fs::write(folder.path().join("task.ron"), task).unwrap();
    let key = String::from_utf8(run(&["assignment", "key", "task.ron"]).stdout).unwrap();
    let digits = |from: usize| key[from..].bytes().take_while(u8::is_ascii_digit).count();
    let shifts: Vec<usize> = key.match_indices(" s").map(|(at, _)| at + 2).filter(|&at| digits(at) > 0).collect();
    std::fs::create_dir(folder.path().join("class")).unwrap();
    for student in 0..1000 {
        let (mut sheet, at) = (key.clone(), shifts[student % shifts.len()]);
        if student % 10 != 0 {
            let target: usize = key[at..at + digits(at)].parse().unwrap();
            sheet.replace_range(at..at + digits(at), &((target + student / shifts.len() % 20) % 21 + 1).to_string());
        }
        std::fs::write(folder.path().join(format!("class/{student}.md")), sheet).unwrap();
    }
    let mut group = criterion.benchmark_group("marking");
    group.sample_size(10).throughput(Throughput::Elements(1000));
    group.bench_function("lr1 table", |bencher| {
        bencher.iter(|| assert_eq!(run(&["check", "task.ron", "class", "--out", "marks"]).status.code(), Some(1)));
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    targets = first_frame, key_to_frame, recording, earley, marking
}
criterion_main!(benches);

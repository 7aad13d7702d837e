//! The project against its own docs: the layers, the links and the commands that they show.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::{Folder, PROGRAM};

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    files("docs".as_ref())
        .into_iter()
        .chain(["README.md".into()])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n")))
        .collect()
}

#[test]
fn layers_import_one_way() {
    let architecture = fs::read_to_string("docs/architecture.md").unwrap();
    let layers: Vec<&str> =
        architecture.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    for folder in fs::read_dir("src").unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let place = layers
            .iter()
            .position(|layer| folder.ends_with(layer))
            .unwrap_or_else(|| panic!("{folder:?} is not in docs/architecture.md"));
        for path in
            files(&folder).into_iter().filter(|path| !path.ends_with("properties.rs") && !path.ends_with("tests.rs"))
        {
            let source = fs::read_to_string(&path).unwrap();
            let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let later = layers[place + 1..]
                .iter()
                .find(|layer| [':', ';'].iter().any(|end| code.contains(&format!("crate::{layer}{end}"))));
            assert_eq!(later, None, "{path:?}");
        }
    }
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string("README.md").unwrap();
    for (path, text) in pages() {
        assert!(path.ends_with("README.md") || readme.contains(&path.to_str().unwrap().replace('\\', "/")), "{path:?}");
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.contains("://"))
        {
            assert!(path.parent().unwrap().join(target).exists(), "{path:?} links to {target}");
        }
    }
}

/// In a folder that holds the files which the docs speak of. Each must end with a yes or a no.
#[cfg(unix)]
#[test]
fn the_commands_that_the_docs_show_run() {
    let mut count = 0;
    for (path, text) in pages() {
        let folder = Folder::new();
        folder.file("grammar.txt", "S -> a S c | B\nB -> b | ε\n");
        folder.file("answers.md", "## follow\nFOLLOW(S) = { c, $ }\nFOLLOW(B) = { c }\n");
        folder.file("gram.y", include_str!("../../grammars/examples/calculator.y"));
        let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        for line in blocks.flat_map(str::lines).filter(|line| line.starts_with("parsewalk")) {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &line.replace("parsewalk ", "\"$0\" "), PROGRAM])
                .current_dir(folder.path(""))
                .env("PARSEWALK_HOME", folder.path(""));
            let output = shell.stdin(Stdio::null()).output().unwrap();
            assert!(
                matches!(output.status.code(), Some(0 | 1)),
                "{path:?}: {line}\n{}",
                String::from_utf8_lossy(&output.stderr)
            );
            count += 1;
        }
    }
    assert!(count > 10);
}

//! Runs every `$` command in the `console` blocks of the README and of `docs/`.
//!
//! The lines after a command are its standard output and then its standard error. `...` stands for
//! any lines, and `[..]` for any text within one.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([root().join("README.md")]).collect()
}

fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands
                    .last_mut()
                    .expect("a block starts with a command")
                    .1
                    .push(line),
            }
        }
    }
    commands
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else {
        return pattern.trim_end() == line.trim_end();
    };
    let ends = |line: &str| {
        (0..=line.len()).any(|at| line.get(at..).is_some_and(|end| line_matches(rest, end)))
    };
    line.strip_prefix(start).is_some_and(ends)
}

fn lines_match(patterns: &[&str], lines: &[&str]) -> bool {
    match (patterns, lines) {
        ([], _) => lines.iter().all(|line| line.is_empty()),
        ([first, rest @ ..], _) if first.trim() == "..." => {
            (0..=lines.len()).any(|at| lines_match(rest, &lines[at..]))
        }
        (["", rest @ ..], []) => lines_match(rest, lines),
        ([first, rest @ ..], [line, later @ ..]) => {
            line_matches(first, line) && lines_match(rest, later)
        }
        (_, []) => false,
    }
}

#[test]
fn the_commands_print_what_the_docs_show() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_lamgraph")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let (mut ran, mut wrong) = (0, Vec::new());
    for page in pages() {
        let scratch = tempfile::tempdir().unwrap();
        let shell = |script: &str| {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", script])
                .current_dir(scratch.path())
                .env("PATH", &path);
            shell.env("ROOT", root()).output().unwrap()
        };
        let copy =
            r#"mkdir traces && cp -R "$ROOT/examples" . && cp -R "$ROOT/traces/samples" traces"#;
        assert!(shell(copy).status.success());
        for (command, expected) in commands(&std::fs::read_to_string(&page).unwrap()) {
            let output = shell(command);
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            if !lines_match(&expected, &printed.lines().collect::<Vec<_>>()) {
                wrong.push(format!("{}: $ {command}\n{printed}", page.display()));
            }
            ran += 1;
        }
    }
    assert!(ran > 0 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2);
        for link in prose.flat_map(|prose| prose.split("](").skip(1)) {
            let target = link.split([')', '#']).next().unwrap();
            let is_there = target.starts_with("http") || page.with_file_name(target).exists();
            assert!(is_there, "{}: {target}", page.display());
        }
    }
}

#[test]
fn patterns_refuse_other_output() {
    assert!(lines_match(
        &["a [..] s", "...", "c"],
        &["a 0.1 s", "b", "c"]
    ));
    assert!(!lines_match(&["a [..] s"], &["a 0.1 ms!"]) && !lines_match(&["a"], &["a", "b"]));
}

//! Files as people save them, files that are none, and output that cannot be written.

mod run;

use std::fs;
use std::path::Path;

use run::{lamgraph, with_input};

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` in each encoding, with each ending.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end().into(),
        windows.clone().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows
            .chars()
            .flat_map(|it| u32::from(it).to_le_bytes())
            .collect(),
    ]
}

/// The [`encodings`], and what editors and web pages do to source text besides.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let mut all = encodings(text);
    all.extend(
        [(' ', "\t"), (' ', "\u{A0}"), ('\n', "\r")]
            .map(|(old, new)| text.replace(old, new).into()),
    );
    all.push(utf16(text, u16::to_le_bytes));
    all.push([b"-- caf\xE9\n", text.as_bytes()].concat());
    all
}

/// Runs `arguments` on each form of the repository's file `name`, which stands in for `FILE`.
#[track_caller]
fn reads_alike(name: &str, forms: fn(&str) -> Vec<Vec<u8>>, arguments: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(Path::new(name).file_name().unwrap());
    let file = |&argument| {
        if argument == "FILE" {
            path.to_str().unwrap()
        } else {
            argument
        }
    };
    let arguments: Vec<&str> = arguments.iter().map(file).collect();
    let output = |bytes: &[u8]| {
        fs::write(&path, bytes).unwrap();
        let finished = lamgraph(&arguments);
        assert_eq!(finished.status, 0, "{}", finished.stderr);
        finished.stdout
    };
    let text = fs::read_to_string(root().join(name)).unwrap();
    let expected = output(text.as_bytes());
    for (number, bytes) in forms(&text).iter().enumerate() {
        assert_eq!(output(bytes), expected, "form {number}");
    }
    expected
}

#[test]
fn a_legacy_code_page_is_named_and_never_guessed() {
    let folder = tempfile::tempdir().unwrap();
    // `λ` in the Greek code page, where Latin-1 has a letter, and in the Chinese one.
    for lambda in [&b"\xEB"[..], b"\xA6\xCB"] {
        for (name, start) in [("a.lam", "f = "), ("a.ced", "f = "), ("a.tvec", "f := ")] {
            let path = folder.path().join(name);
            fs::write(&path, [start.as_bytes(), lambda, b"x x"].concat()).unwrap();
            let finished = lamgraph(&["eval", path.to_str().unwrap(), "-e", "f"]);
            assert_eq!(finished.status, 2);
            assert!(finished.stderr.contains("not UTF-8"), "{}", finished.stderr);
        }
    }
    assert_eq!(with_input(&["eval", "-"], b"f\xA0x").stdout, "f x\n");
}

#[test]
fn sources_read_alike_however_they_were_saved() {
    for (name, term, wanted) in [
        ("examples/numerals.lam", "not true", r"\t f. f"),
        ("examples/cdle/datatypes.ced", "half four", "suc (suc zero)"),
        ("examples/system-s/equality.self", "refl a", "a"),
        ("examples/tvec/nat.tvec", "plus 1 1", "S (S 0)"),
        ("examples/trellys/nat.trellys", "plus 1 1", "S (S 0)"),
    ] {
        let output = reads_alike(name, variants, &["eval", "FILE", "-e", term]);
        assert!(output.starts_with(wanted), "{name}: {output}");
    }
}

#[test]
fn traces_read_alike_however_they_were_saved() {
    for name in ["traces/samples/twice-cbv.ron", "traces/samples/lamping.ron"] {
        reads_alike(name, encodings, &["replay", "--verify", "FILE"]);
    }
}

#[test]
fn a_profile_loads_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("profile.ron");
    let profile = |flag| {
        lamgraph(&[
            "profile",
            "examples/tvec/nat.tvec",
            flag,
            path.to_str().unwrap(),
        ])
    };
    assert_eq!(profile("-o").status, 0);
    for bytes in encodings(&fs::read_to_string(&path).unwrap()) {
        fs::write(&path, bytes).unwrap();
        let finished = profile("--baseline");
        assert_eq!(finished.status, 0, "{}", finished.stderr);
    }
}

#[test]
fn cedille_options_read_alike_however_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::create_dir(at(".cedille")).unwrap();
    fs::create_dir(at("lib")).unwrap();
    fs::write(
        at("lib/id.ced"),
        "module id. id : ∀ X: ★. X ➔ X = Λ X. λ x. x.",
    )
    .unwrap();
    fs::write(at("main.ced"), "import id. same = id.").unwrap();
    let status = || lamgraph(&["check", at("main.ced").to_str().unwrap()]).status;
    assert_ne!(status(), 0);
    for bytes in variants("-- folders\nimport-directories = \"lib\".\n") {
        fs::write(at(".cedille/options"), bytes).unwrap();
        assert_eq!(status(), 0);
    }
}

#[test]
fn the_repl_reads_a_pipe_in_any_encoding() {
    for bytes in variants("\nid = λx. x\nid a\n:print debruijn\nid\nid == λy. y\n") {
        let finished = with_input(&["repl"], &bytes);
        assert_eq!(
            (finished.status, &*finished.stdout),
            (0, "a\n\\ 0\nequal\n"),
            "{bytes:?}"
        );
    }
}

#[test]
fn what_is_no_text_is_unusable() {
    let folder = tempfile::tempdir().unwrap();
    let binary: Vec<u8> = (0..=255).collect();
    for (command, extensions) in [
        ("eval", &["lam"][..]),
        ("check", &["ced", "self", "tvec", "trellys"]),
        ("replay", &["ron"]),
    ] {
        for extension in extensions {
            let [file, empty] =
                ["file", "folder"].map(|it| folder.path().join(it).with_extension(extension));
            fs::write(&file, &binary).unwrap();
            fs::create_dir(&empty).unwrap();
            for path in [file, empty] {
                let finished = lamgraph(&[command, path.to_str().unwrap()]);
                assert_eq!(finished.status, 2, "{}", path.display());
                assert!(finished.stderr.starts_with("error: "));
            }
        }
    }
}

#[test]
fn many_large_literals_cost_little_more_than_one() {
    let literals: Vec<String> = (180_001..=200_000).map(|it| it.to_string()).collect();
    let text = format!("unused = f {};\na", literals.join(" "));
    assert_eq!(with_input(&["eval", "-"], text.as_bytes()).stdout, "a\n");
}

#[cfg(target_os = "linux")]
mod devices {
    use super::*;

    #[test]
    fn a_proof_may_come_through_a_pipe() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("piped.tvec");
        std::os::unix::fs::symlink("/dev/stdin", &path).unwrap();
        let finished = with_input(
            &["eval", path.to_str().unwrap(), "-e", "one"],
            b"one := S 0;",
        );
        assert_eq!(
            (finished.status, finished.stdout.lines().next()),
            (0, Some("S 0"))
        );
    }

    #[test]
    fn endless_input_is_refused() {
        for arguments in [&["eval", "-"][..], &["repl"], &["replay", "/dev/zero"]] {
            let zeros = fs::File::open("/dev/zero").unwrap();
            let output = run::command(arguments).stdin(zeros).output().unwrap();
            assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        }
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let term = tempfile::NamedTempFile::new().unwrap();
        fs::write(&term, "a").unwrap();
        for arguments in [
            &["eval", "-e", "2"][..],
            &["conv", "-e", "a", "-e", "a"],
            &["check", "examples/tvec/nat.tvec"],
            &["profile", "examples/tvec/nat.tvec"],
            &["replay", "traces/samples/twice-cbv.ron"],
            &["repl"],
            &["--help"],
            &["--version"],
        ] {
            let input = fs::File::open(&term).unwrap();
            let full = fs::File::create("/dev/full").unwrap();
            let output = run::command(arguments)
                .stdin(input)
                .stdout(full)
                .output()
                .unwrap();
            assert_eq!(output.status.code(), Some(2), "{arguments:?}");
            assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
        }
    }
}

#[test]
fn an_error_far_along_a_line_keeps_its_column() {
    let text = format!("x\n{}) y", "é ".repeat(50_000));
    let finished = with_input(&["eval", "-"], text.as_bytes());
    assert_eq!(finished.status, 2);
    assert!(
        finished.stderr.contains(":2:100001\n"),
        "{}",
        finished.stderr
    );
    assert!(finished.stderr.contains("é ) y") && finished.stderr.len() < 1000);
}

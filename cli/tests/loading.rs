//! Imports, the prelude, other syntaxes, and what must not be lost.

mod run;

use std::fs;

use run::{Finished, command, lamgraph, with_input};

struct Folder(tempfile::TempDir);

impl Folder {
    fn of(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text.as_bytes());
        }
        folder
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, arguments: &[&str]) -> Finished {
        let mut command = command(arguments);
        command
            .current_dir(&self.0)
            .env("HOME", self.0.path().join("home"));
        let output = command.output().unwrap();
        Finished {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The results, of a command that must have nothing else to say.
    #[track_caller]
    fn eval(&self, arguments: &[&str]) -> String {
        let finished = self.run(&[&["eval", "--print", "tree"], arguments].concat());
        assert_eq!((finished.status, &*finished.stderr), (0, ""));
        finished.stdout
    }

    /// A script, in which `$0` is the command.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Option<i32> {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_lamgraph")]);
        shell.current_dir(&self.0).output().unwrap().status.code()
    }
}

#[test]
fn an_import_is_found_beside_its_file_and_then_under_include() {
    let folder = Folder::of(&[
        (
            "src/main.lam",
            "import near\nimport far\nimport sub.deep\nmain = f near far deep",
        ),
        ("src/near.lam", "near = a\nmain = z\nx y"),
        ("lib/near.lam", "near = z"),
        ("lib/far.lam", "import helper\nfar = helper"),
        ("lib/helper.lam", "helper = b"),
        ("src/sub/deep.lam", "deep = c"),
    ]);
    assert_eq!(folder.eval(&["src/main.lam", "-I", "lib"]), "f a b c\n");
    assert_eq!(folder.eval(&["-e", "import lib/helper; helper"]), "b\n");
    let missing = folder.run(&["eval", "src/main.lam"]);
    assert_eq!(missing.status, 2);
    for part in [
        "cannot find far.lam",
        "main.lam:2:8",
        "looked for src/far.lam",
    ] {
        assert!(missing.stderr.contains(part), "{}", missing.stderr);
    }
}

#[test]
fn a_file_sees_only_its_own_imports_and_a_second_way_to_one_hides_nothing() {
    let folder = Folder::of(&[
        (
            "main.lam",
            "y = b\nimport base\nx = c\nimport user\nf x both",
        ),
        ("base.lam", "x = a"),
        ("user.lam", "import base\nboth = x y"),
        ("bare.lam", "import main"),
    ]);
    assert_eq!(folder.eval(&["main.lam"]), "f c (a y)\n");
    assert!(folder.run(&["eval", "bare.lam"]).stderr.contains("no term"));
}

#[test]
fn a_cycle_and_an_error_in_an_import_are_named_at_their_places() {
    let folder = Folder::of(&[
        ("a.lam", "import b\nx"),
        ("b.lam", "\nimport \"./a.lam\""),
        ("c.lam", "import broken\nx"),
        ("broken.lam", "x = (y"),
    ]);
    for (file, parts) in [
        ("a.lam", ["cycle: a.lam → b.lam → a.lam", "b.lam:2:9"]),
        ("c.lam", ["never closed", "broken.lam:1:5"]),
    ] {
        let finished = folder.run(&["eval", file]);
        assert_eq!(finished.status, 2);
        assert!(
            parts.iter().all(|it| finished.stderr.contains(it)),
            "{}",
            finished.stderr
        );
    }
}

#[test]
fn a_long_chain_of_imports_is_read() {
    let folder = Folder::of(&[("m0.lam", "x = a"), ("main.lam", "import m2000\nx")]);
    for number in 1..=2000 {
        let text = format!("import m{0}\nimport m{0}", number - 1);
        folder.write(&format!("m{number}.lam"), text.as_bytes());
    }
    assert_eq!(folder.eval(&["main.lam"]), "a\n");
}

#[test]
fn the_prelude_is_built_in_unless_a_file_has_its_name() {
    let folder = Folder::of(&[
        ("own/prelude.lam", "import prelude\nI = K a"),
        ("own/main.lam", "import prelude\nI b"),
        ("main.lam", "import prelude\nI b"),
        ("bare.lam", "K = I\nK c"),
    ]);
    assert_eq!(folder.eval(&["own/main.lam"]), "a\n");
    assert_eq!(folder.eval(&["main.lam"]), "b\n");
    assert_eq!(folder.eval(&["bare.lam", "--prelude"]), "c\n");
    for numerals in ["church", "scott", "parigot", "stump-fu"] {
        let arguments = [
            "conv",
            "--prelude",
            "--numerals",
            numerals,
            "-e",
            "add 2 (mul 2 3)",
            "-e",
            "8",
        ];
        assert_eq!(lamgraph(&arguments).status, 0, "{numerals}");
    }
}

#[test]
fn a_name_gets_one_warning_over_all_the_terms_unless_that_is_switched_off() {
    let arguments = ["conv", "-e", "plus 2 3", "-e", "plus 3 x"];
    let finished = lamgraph(&arguments);
    assert_eq!(
        (finished.status, finished.stderr.matches("warning:").count()),
        (1, 1)
    );
    assert_eq!(
        lamgraph(&[&arguments[..], &["--allow-free"]].concat()).stderr,
        ""
    );
}

#[test]
fn bits_and_indices_are_read_by_extension_or_on_request() {
    let folder = Folder::of(&[
        ("k.blc", "0000110\n"),
        ("k.txt", "λ λ 2"),
        ("k.lam", r"k = \x y. x"),
    ]);
    folder.write("k.blc8", &[0b0000_1101]);
    for arguments in [
        &["k.blc"][..],
        &["k.blc8"],
        &["k.txt", "--from", "debruijn1"],
        &["--from", "blc", "-e", "0000110"],
        &["k.lam", "--from", "debruijn", "-e", r"\ k 0"],
        &["k.blc", "-e", r"\x. main x"],
    ] {
        assert_eq!(folder.eval(arguments), "\\x y. x\n", "{arguments:?}");
    }
    assert_eq!(
        with_input(&["eval", "-", "--from", "blc8", "--print", "blc"], b" ").stdout,
        "0010\n"
    );
    let by_value = folder.run(&[
        "eval",
        "k.lam",
        "-e",
        "k k",
        "--strategy",
        "cbv",
        "--print",
        "blc",
    ]);
    assert_eq!(by_value.stdout, "000000110\n");
    let open = lamgraph(&["eval", "-e", "x", "--print", "blc"]);
    assert!(open.status == 2 && open.stdout.is_empty() && open.stderr.contains("`x` is a free"));
}

#[test]
fn a_trace_takes_the_last_term_of_a_file_and_says_so() {
    let traced = with_input(&["trace", "-"], b"a\nb\n");
    assert!(traced.stdout.starts_with("0  normal form  b\n"));
    assert!(traced.status == 0 && traced.stderr.contains("the last of 2"));
}

#[test]
fn no_import_is_overwritten() {
    let files = [
        ("a.ced", "module a. id : ∀ X: ★. X ➔ X = Λ X. λ x. x."),
        ("b.ced", "import a. module b."),
        ("a.lam", r"id = \x. x"),
        ("b.lam", "import a"),
        ("c.lam", "import b"),
    ];
    let folder = Folder::of(&files);
    for (root, (name, text)) in [("b.ced", files[0]), ("c.lam", files[2])] {
        let finished = folder.run(&["trace", root, "-e", "id", "-o", &format!("./{name}")]);
        assert!(finished.status == 2 && finished.stderr.contains("will not be overwritten"));
        assert_eq!(folder.read(name), text);
    }
}

#[cfg(unix)]
#[test]
fn cedille_options_at_home_serve_a_project_that_has_none() {
    let folder = Folder::of(&[
        ("home/.cedille/options", "import-directories = \"lib\"."),
        ("home/lib/id.ced", "module id."),
        ("work/main.ced", "import id. module main."),
    ]);
    assert_eq!(folder.run(&["check", "work/main.ced"]).status, 0);
    folder.write("work/.cedille/options", b"");
    assert_eq!(folder.run(&["check", "work/main.ced"]).status, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_the_shell_has_opened_is_added_to() {
    let folder = Folder::of(&[("a.tvec", "one := S 0;")]);
    for (script, kind) in [
        ("trace -e a -o /dev/stdout >> log", "Trace("),
        ("trace -e a -o /dev/stderr 2>> log", "Trace("),
        ("trace -e a -o /dev/fd/3 3>> log", "Trace("),
        ("profile a.tvec -o /dev/stdout >> log", "Profile("),
    ] {
        folder.write("log", b"before\n");
        assert_eq!(folder.shell(&format!("\"$0\" {script}")), Some(0));
        let log = folder.read("log");
        assert!(
            log.starts_with("before\n") && log.contains(kind),
            "{script}: {log}"
        );
    }
    let piped = r#""$0" trace -e a -o /dev/stdout | "$0" replay - --verify"#;
    assert_eq!(folder.shell(piped), Some(0));
    folder.write("in.lam", b"a");
    assert_eq!(folder.shell(r#""$0" trace - -o in.lam < in.lam"#), Some(2));
}

#[cfg(target_os = "linux")]
#[test]
fn no_room_for_the_checker_is_a_limit() {
    let folder = Folder::of(&[("a.tvec", "one := S 0;")]);
    for command in ["check a.tvec", "profile a.tvec", "eval a.tvec -e one"] {
        let script = format!("ulimit -v 250000; exec \"$0\" {command}");
        assert_eq!(folder.shell(&script), Some(3), "{command}");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_the_process_by_its_signal() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;

    let arguments = [
        "eval",
        "-e",
        "a",
        "-e",
        r"10 10 10 (\x. x) a",
        "--fuel",
        "1e18",
    ];
    let mut child = command(&arguments).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    run::interrupt(&child);
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}

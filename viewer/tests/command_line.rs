//! The binary, run from an empty folder.

use std::path::Path;
use std::process::{Command, Output};

fn viewer(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lamgraph-viewer"));
    command.current_dir(folder).args(arguments);
    command
}

fn without_display(folder: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    let mut command = viewer(folder, arguments);
    for variable in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        command.env_remove(variable);
    }
    let Output { status, stderr, .. } = command.output().unwrap();
    (status.code(), String::from_utf8(stderr).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_says_so_in_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let (status, message) = without_display(folder.path(), &[]);
    assert_eq!((status, message.lines().count()), (Some(2), 1));
    assert!(message.starts_with("error: there is no display"));
}

#[test]
fn a_built_in_sample_is_exported_with_no_display() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = [
        "--sample",
        "twice-cbv",
        "--compare",
        "parallel",
        "--step",
        "2",
        "--export",
        "out.svg",
    ];
    assert_eq!(
        without_display(folder.path(), &arguments),
        (Some(0), String::new())
    );
    let svg = std::fs::read_to_string(folder.path().join("out.svg")).unwrap();
    assert!(svg.contains(">cbv · step 2 of ") && svg.contains(">parallel · step 2 of "));
}

#[test]
fn bad_input_fails_with_status_2_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        (
            &["missing.ron", "--screenshot", "out.png"][..],
            "missing.ron",
        ),
        (
            &["-e", "I a", "--step", "9", "--screenshot", "out.png"],
            "no step 9",
        ),
        (
            &["-e", "I a", "--export", "nowhere/out.svg"],
            "nowhere/out.svg",
        ),
        (&["--export", "out.svg"], "no picture"),
        (
            &["-e", "I a", "--export", "out.svg", "--steps", "0..1"],
            "--step",
        ),
        (
            &["-e", "I a", "--export", "out.gif", "--steps", "2..1"],
            "10..40",
        ),
        (&["--sample", "none"], "twice-cbv"),
        (&["--size", "10x10"], "800x520"),
    ] {
        let (status, message) = without_display(folder.path(), arguments);
        assert!(status == Some(2) && message.contains(cause), "{message}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn with_no_one_to_ask_only_a_picture_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    for (name, force, status) in [
        ("a.svg", None, 0),
        ("a.tex", None, 2),
        ("a.tex", Some("--force"), 0),
    ] {
        let path = folder.path().join(name);
        std::fs::write(&path, "mine").unwrap();
        let arguments = [&["-e", "I a", "--export", name], force.as_slice()].concat();
        assert_eq!(without_display(folder.path(), &arguments).0, Some(status));
        assert_eq!(
            std::fs::read_to_string(path).unwrap() == "mine",
            status == 2
        );
    }
}

/// Names and a caption that look like markup, and letters that LaTeX lacks.
const AWKWARD_NAME: &str = r"</script><b>$&%#_{}~^\bye";
const AWKWARD_CAPTION: &str = r"</title><img src=x> <!-- \end{document} $^^M 中é😀 & 100%";

/// Exports a trace of two steps that has them.
fn export_awkward_trace(folder: &Path, name: &str) {
    let trace = format!(
        r##"Trace(
  version: 1, strategy: "normal", ending: NormalForm,
  source: (term: r#"{AWKWARD_CAPTION}"#, name: "", text: ""),
  definitions: {{ "]]>中": (body: Some(2)) }},
  nodes: {{ 1: Var(0), 2: Lam("x_1^'", 1), 3: Def("]]>中"), 4: Free(r#"{AWKWARD_NAME}"#), 5: App(3, 4), 6: App(2, 4) }},
  contexts: {{ 1: Function(0, 4) }},
  start: 5,
  steps: {{ 1: (root: In(1, 2), redexes: [Unfold(3, 2)]), 2: (root: Node(4), redexes: [Beta(6, 4)]) }},
)"##
    );
    std::fs::write(folder.join("awkward.ron"), trace).unwrap();
    let outcome = without_display(folder, &["awkward.ron", "--step", "1", "--export", name]);
    assert_eq!(outcome, (Some(0), String::new()));
}

#[test]
#[cfg(unix)]
#[ignore = "needs chromium"]
fn an_exported_page_steps_by_its_keys_and_keeps_text_as_text() {
    use std::os::unix::fs::MetadataExt;

    const PROBE: &str = r#"<script>
      const shown = () => [...document.querySelectorAll("section")].filter((it) => it.offsetParent);
      const press = (key) => (dispatchEvent(new KeyboardEvent("keydown", { key })), shown().map((it) => it.dataset.step));
      const steps = ["x", "ArrowRight", "ArrowLeft", "ArrowLeft", "End"].map(press).join(" ");
      const found = [steps, document.querySelectorAll("img, b, script").length, document.title, shown()[0].querySelector("pre").textContent];
      document.body.textContent = "[" + found.join("|") + "]";
    </script>"#;
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    export_awkward_trace(folder.path(), "page.html");
    std::fs::write(&page, std::fs::read_to_string(&page).unwrap() + PROBE).unwrap();

    let is_root = page.metadata().unwrap().uid() == 0;
    let output = Command::new("chromium")
        .args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-sync",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
            "--dump-dom",
        ])
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        ))
        .arg(format!("file://{}", page.display()))
        .output()
        .unwrap();
    let dom = String::from_utf8(output.stdout).unwrap();
    let text = dom
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&");
    let title = AWKWARD_CAPTION.replace('\\', "λ");
    assert!(
        text.contains(&format!("[0 1 0 0 2|2|{title}|{AWKWARD_NAME}]")),
        "{dom}"
    );
}

#[test]
#[ignore = "needs pdflatex, with TikZ"]
fn exported_latex_builds_whatever_the_names_are() {
    let folder = tempfile::tempdir().unwrap();
    export_awkward_trace(folder.path(), "awkward.tex");
    for arguments in [
        &[
            "--sample",
            "trellys-append",
            "--step",
            "2",
            "--export",
            "forms.tex",
        ][..],
        &[
            "--sample", "lamping", "--step", "9", "--steps", "8..12", "--export", "net.tex",
        ],
        &["--number", "100", "--export", "numerals.tex"],
    ] {
        assert_eq!(
            without_display(folder.path(), arguments),
            (Some(0), String::new())
        );
    }
    for name in ["awkward", "forms", "net", "numerals"] {
        let mut latex = Command::new("pdflatex");
        latex.args([
            "-halt-on-error",
            "-interaction=nonstopmode",
            "-no-shell-escape",
            name,
        ]);
        let output = latex.current_dir(folder.path()).output().unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success() && log.contains("Output written"),
            "{log}"
        );
    }
}

#[test]
#[ignore = "needs a display: xvfb-run -a -s '-screen 0 1280x800x24' cargo test -p lamgraph-viewer --test command_line -- --ignored"]
fn a_real_window_draws_the_step_in_each_theme() {
    let folder = tempfile::tempdir().unwrap();
    for (theme, canvas, redex) in [
        ("light", [255, 255, 255], [0xe0, 0x7b, 0]),
        ("dark", [0x14, 0x17, 0x1c], [0xff, 0xa2, 0x1f]),
    ] {
        let arguments = [
            "--sample",
            "twice-cbv",
            "--step",
            "1",
            "--size",
            "1024x700",
            "--theme",
            theme,
            "--screenshot",
            "out.png",
        ];
        assert!(
            viewer(folder.path(), &arguments)
                .status()
                .unwrap()
                .success()
        );
        let image = image::open(folder.path().join("out.png"))
            .unwrap()
            .into_rgb8();
        let count = |colour: [u8; 3]| {
            let is_near =
                |pixel: &&image::Rgb<u8>| (0..3).all(|it| pixel[it].abs_diff(colour[it]) < 3);
            image.pixels().filter(is_near).count()
        };
        assert_eq!(image.width() * 700, image.height() * 1024);
        assert!(count(canvas) > 300_000 && count(redex) > 50);
    }
}

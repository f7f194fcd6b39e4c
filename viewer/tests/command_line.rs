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
        (&["--sample", "none"], "twice-cbv"),
        (&["--size", "10x10"], "800x520"),
    ] {
        let (status, message) = without_display(folder.path(), arguments);
        assert!(status == Some(2) && message.contains(cause), "{message}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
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

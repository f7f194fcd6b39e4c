//! Layout and frame building: input, one step, the widgets and their triangles. Not the GPU's part.

use std::hint::black_box;

use clap::Parser;
use criterion::{Criterion, criterion_group, criterion_main};
use egui::{Context, RawInput, Rect, pos2, vec2};
use lamgraph_viewer::{App, Launch};

const NUMERALS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/numerals.lam");

/// By default the numeral would be one node, or a dozen.
const IN_FULL: [&str; 2] = ["--no-names", "--no-repeats"];

struct Window {
    app: App,
    context: Context,
    time: f64,
}

impl Window {
    fn open(arguments: &[&str]) -> Self {
        let mut app = App::new(&Launch::parse_from(
            ["lamgraph-viewer"].iter().chain(arguments),
        ));
        app.wait();
        let mut window = Self {
            app,
            context: Context::default(),
            time: 0.0,
        };
        (0..3).for_each(|_| window.frame(None));
        window
    }

    /// Frames are far enough apart that each step is animated, which costs the most.
    fn frame(&mut self, key: Option<egui::Key>) {
        self.time += 0.2;
        let press = |key| egui::Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: egui::Modifiers::NONE,
        };
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1920.0, 1080.0))),
            time: Some(self.time),
            events: key.map(press).into_iter().collect(),
            ..RawInput::default()
        };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        black_box(
            self.context
                .tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
        );
        output.drop_without_applying_deltas();
    }
}

/// A bushy seeded term with some sharing and many redexes, of about `leaves` variables.
fn bush(leaves: u32, state: &mut u64) -> String {
    *state = state
        .wrapping_mul(6364136223846793005)
        .wrapping_add(1442695040888963407);
    let random = (*state >> 33) as u32;
    match leaves {
        1 if random.is_multiple_of(12) => format!(r"((\x. x x) (g v{}))", random % 400),
        1 => format!("v{}", random % 400),
        _ => {
            let left = 1 + (leaves - 2) / 3 + random % (1 + (leaves - 2) / 3);
            format!("(f {} {})", bush(left, state), bush(leaves - left, state))
        }
    }
}

fn stepping(criterion: &mut Criterion) {
    let bushy = bush(640, &mut 7);
    for (name, arguments) in [
        ("bush", ["-e", &bushy, "--strategy", "normal"]),
        (
            "parigot",
            [
                "-e",
                r"(\p. (\x. x x) (\x. x x x) p) 420",
                "--numerals",
                "parigot",
            ],
        ),
    ] {
        let mut window = Window::open(
            &[
                &arguments[..],
                &["--detail", "10000", "--max-steps", "20"],
                &IN_FULL,
            ]
            .concat(),
        );
        window.frame(Some(egui::Key::F));
        (0..5).for_each(|_| window.frame(None));
        let visible = window.app.nodes_in_view();
        assert!(visible >= 2_000, "{name} has only {visible} nodes in view");
        let mut keys = [[egui::Key::ArrowRight; 10], [egui::Key::ArrowLeft; 10]]
            .concat()
            .into_iter()
            .cycle();
        criterion.bench_function(&format!("step/{name}/{visible} nodes in view"), |bencher| {
            bencher.iter(|| window.frame(keys.next()))
        });
        criterion.bench_function(
            &format!("still/{name}/{visible} nodes in view"),
            |bencher| bencher.iter(|| window.frame(None)),
        );
    }
}

fn scrubbing(criterion: &mut Criterion) {
    let mut window = Window::open(&[NUMERALS, "-e", "c100k not true", "--strategy", "cbv"]);
    assert_eq!(window.app.last_step(), 100_000);
    let mut step = 0;
    criterion.bench_function("scrub/100,000 steps", |bencher| {
        bencher.iter(|| {
            step = (step + 61_803) % 100_001;
            window.app.go_to(step);
            window.frame(None);
        });
    });
}

fn opening(criterion: &mut Criterion) {
    let arguments = [NUMERALS, "-e", "parigot c10k", "--strategy", "normal-form"];
    criterion.bench_function("open/Parigot 10,000", |bencher| {
        bencher.iter(|| Window::open(&arguments))
    });
    let mut window = Window::open(&arguments);
    assert!(window.app.nodes_in_view() > 0);
    criterion.bench_function("still/Parigot 10,000", |bencher| {
        bencher.iter(|| window.frame(None))
    });
}

criterion_group! {
    name = frames;
    config = Criterion::default().sample_size(20).warm_up_time(std::time::Duration::from_secs(1)).measurement_time(std::time::Duration::from_secs(3));
    targets = stepping, scrubbing, opening
}
criterion_main!(frames);

//! How soon the language server answers an edit, and how its memory grows.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use serde_json::{Value, json};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// A proof by computation over the standard library's numbers, which takes about a second.
const HEAVY: &str = "\
twice : ∀ X: ★. (X ➔ X) ➔ X ➔ X = Λ X. λ f. λ x. f (f x).
power : Nat ➔ (Bool ➔ Bool) ➔ Bool ➔ Bool = λ n. λ f. μ r. n {zero ➔ f | succ k ➔ twice (r k)}.
three = succ (succ (succ zero)).
heavy : {power (mult three (pred (mult three three))) not tt ≃ tt} = β.
";

/// Edits the last line of a file that imports Cedille's standard library, as a user types.
#[derive(Parser)]
struct Arguments {
    /// A checkout of cedille/cedille
    cedille: PathBuf,
    /// The lamgraph binary; by default, the one beside this program
    #[arg(long, value_name = "PATH")]
    lamgraph: Option<PathBuf>,
    /// How many edits to make to each file
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    edits: usize,
}

struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(lamgraph: &Path, library: &Path) -> Fallible<Self> {
        let mut command = Command::new(lamgraph);
        command.args(["lsp", "-I"]).arg(library);
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let output = BufReader::new(process.stdout.take().ok_or("no output")?);
        let mut server = Self { process, output };
        server
            .exchange(&json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}))?;
        Ok(server)
    }

    /// The message that follows `message`, and how long that took.
    fn exchange(&mut self, message: &Value) -> Fallible<(Value, Duration)> {
        let (mut message, began) = (message.clone(), Instant::now());
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (
            message.to_string(),
            self.process.stdin.as_mut().ok_or("no input")?,
        );
        input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") && self.output.read_line(&mut header)? > 0 {}
        let length = header
            .trim()
            .trim_start_matches("Content-Length: ")
            .parse()?;
        let answer = serde_json::from_reader((&mut self.output).take(length))?;
        Ok((answer, began.elapsed()))
    }

    /// Its resident memory, where the system tells.
    fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id()));
        let kilobytes = status.ok().and_then(|status| {
            let line = status.lines().find_map(|it| it.strip_prefix("VmRSS:"))?;
            line.trim().trim_end_matches(" kB").parse::<u64>().ok()
        });
        kilobytes.map_or("?".to_owned(), |it| format!("{} MB", it >> 10))
    }
}

fn measure(mut server: Server, label: &str, above: &str, edits: usize) -> Fallible<()> {
    let uri = "file:///unsaved/edited.ced";
    // Every other version is wrong, and each has new names.
    let text = |version: usize| {
        let right = ["n", "succ n"][version % 2];
        format!(
            "import stdlib.\n{above}t{version} : Π n: Nat. {{add zero n ≃ {right}}} = \
             λ n{version}. σ n{version} {{zero ➔ β | succ k ➔ β}}.\n"
        )
    };
    let document = json!({"uri": uri, "languageId": "cedille", "version": 0, "text": text(0)});
    let (_, opening) = server.exchange(
        &json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
    )?;
    let (mut times, mut early) = (Vec::new(), String::new());
    for version in 1..=edits {
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"text": text(version)}]});
        let (answer, time) =
            server.exchange(&json!({"method": "textDocument/didChange", "params": params}))?;
        if answer["params"]["diagnostics"].as_array().map(Vec::len) != Some(version % 2) {
            return Err(format!("version {version} got {answer}").into());
        }
        times.push(time);
        if version == edits.div_ceil(100) {
            early = server.memory();
        }
    }
    let first = times.first().copied().unwrap_or_default();
    times.sort();
    let quantile = |percent: usize| {
        times
            .get(times.len() * percent / 100)
            .copied()
            .unwrap_or_default()
    };
    let cells = [opening, first, quantile(50), quantile(99)]
        .map(|it| format!("{:.1} ms", it.as_secs_f64() * 1e3));
    println!(
        "| {label} | {} | {early} | {} |",
        cells.join(" | "),
        server.memory()
    );
    server.process.kill()?;
    server.process.wait()?;
    Ok(())
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    let beside = std::env::current_exe()?.with_file_name("lamgraph");
    let (lamgraph, library) = (
        arguments.lamgraph.unwrap_or(beside),
        arguments.cedille.join("new-lib"),
    );
    println!(
        "| above the edit | opening | first edit | median | 99th percentile | memory after 1% | at the end |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (label, above) in [("the import", ""), ("the import and a heavy proof", HEAVY)] {
        measure(
            Server::start(&lamgraph, &library)?,
            label,
            above,
            arguments.edits,
        )?;
    }
    Ok(())
}

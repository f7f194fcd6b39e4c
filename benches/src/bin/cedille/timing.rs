//! Whole-process times of `lamgraph check`.

use std::path::Path;
use std::process::Command;

use lamgraph_benches::sources;
use lamgraph_benches::timing::Measured;

use crate::Fallible;

const RUNS: usize = 15;

pub fn run(lamgraph: &Path, cedille: &Path) -> Fallible<()> {
    let folder = tempfile::tempdir()?;
    let public = ["lib/everything.ced", "new-lib/stdlib.ced"];
    let mut files = Vec::from(public.map(|name| (name, cedille.join(name))));
    let generated = [
        ("1,000 definitions", sources::definitions(1_000)),
        ("10,000 definitions", sources::definitions(10_000)),
        ("100,000 definitions", sources::definitions(100_000)),
        ("Parigot 10,000 by β", sources::parigot_products()),
    ];
    for (index, (name, text)) in generated.into_iter().enumerate() {
        let path = folder.path().join(format!("generated{index}.ced"));
        std::fs::write(&path, text)?;
        files.push((name, path));
    }
    let link = |index: usize| folder.path().join(format!("link{index}.ced"));
    for index in 0..2_000 {
        std::fs::write(link(index), sources::link(index))?;
    }
    files.extend([
        ("a chain of 200 files", link(199)),
        ("a chain of 2,000 files", link(1_999)),
    ]);
    println!("\nwhole process, {RUNS} runs      best    median");
    for (name, path) in files {
        let mut command = Command::new(lamgraph);
        command.arg("check").arg(path);
        let times = (0..RUNS).map(|_| Ok(Measured::run(&mut command)?.elapsed));
        let mut times = times.collect::<Fallible<Vec<_>>>()?;
        times.sort();
        let [best, median] = [times[0], times[RUNS / 2]].map(|it| it.as_secs_f64() * 1e3);
        println!("{name:<22}{best:>7.1} ms{median:>7.1} ms");
    }
    Ok(())
}

//! The table of proofs by computation: our whole process against Coq's `Eval` alone.

use std::ffi::OsString;
use std::fs::read_to_string;
use std::io;
use std::path::{Path, PathBuf};

use lamgraph_benches::process::is_installed;

use crate::bench::{
    Bench, WORKLOADS, memory_cell, print_row, print_titles, ratio_cell, reported, time_cell, write,
};
use crate::coq;

pub struct Row {
    pub name: String,
    arguments: Vec<OsString>,
    /// Defines `goal`. It is read after the `Base.v` beside it, if there is one.
    twin: PathBuf,
}

impl Row {
    pub fn of_file(name: &str, proof: &Path) -> Self {
        Self {
            name: name.to_owned(),
            arguments: vec!["check".into(), proof.into()],
            twin: proof.with_extension("v"),
        }
    }

    fn coq_definitions(&self) -> io::Result<String> {
        let base = read_to_string(self.twin.with_file_name("Base.v")).unwrap_or_default();
        let twin = read_to_string(&self.twin)
            .map_err(|error| io::Error::other(format!("{}: {error}", self.twin.display())))?;
        Ok(base + &twin)
    }
}

pub fn rows(scratch: &Path) -> io::Result<Vec<Row>> {
    let folder = Path::new(WORKLOADS).join("reflection");
    let mut rows = Vec::from(
        ["sort", "queens", "tautology", "binary", "counter", "lists"]
            .map(|name| Row::of_file(name, &folder.join(format!("{name}.ced")))),
    );

    let read = |name: &str| read_to_string(folder.join(name));
    let (by_head, by_join) = (scratch.join("sort.ced"), scratch.join("sort.trellys"));
    write(&scratch.join("base.ced"), &read("base.ced")?)?;
    write(&by_head, &read("sort.ced")?.replace("= β.", "= εl β."))?;
    let proof = "proof : sorts = true := join 1000000000 0;\n";
    write(&by_join, &(read("sort.trellys")? + proof))?;

    let program = folder.join("sort.trellys").into();
    let sorts: [(&str, Vec<OsString>); 3] = [
        ("sort-head", vec!["check".into(), by_head.into()]),
        ("sort-eval", vec!["eval".into(), program, "-esorts".into()]),
        ("sort-join", vec!["check".into(), by_join.into()]),
    ];
    rows.extend(sorts.map(|(name, arguments)| Row {
        name: name.to_owned(),
        arguments,
        twin: folder.join("sort.v"),
    }));
    Ok(rows)
}

pub fn print_table(bench: &Bench, rows: &[Row], with_lazy: bool) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    if !is_installed("coqc") {
        eprintln!("the proofs are left out, as there is no coqc");
        return Ok(());
    }
    let mut titles = vec![
        "lamgraph",
        "memory",
        "`vm_compute`",
        "lamgraph ÷ `vm_compute`",
    ];
    titles.extend(with_lazy.then_some("Coq `lazy`"));
    print_titles(&titles);
    for row in rows {
        let definitions = row.coq_definitions()?;
        let mut ours = bench.lamgraph();
        ours.args(&row.arguments);
        let best = bench.best_in_turns(vec![
            bench.whole_process(ours),
            Box::new(|| coq::time_goal(bench, &definitions, "vm_compute")),
        ]);
        let (ours, coq) = (&best[0], &best[1]);
        let mut cells = vec![
            time_cell(ours),
            memory_cell(ours),
            time_cell(coq),
            ratio_cell(ours, coq),
        ];
        if with_lazy {
            cells.push(time_cell(&reported(coq::time_goal(
                bench,
                &definitions,
                "lazy",
            ))));
        }
        print_row(&row.name, &cells);
    }
    Ok(())
}

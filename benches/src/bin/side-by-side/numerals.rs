//! The table of numerals and trees, where sharing counts.

use std::io;

use lamgraph_benches::{NUMERALS_FILE, Row};

use crate::bench::{
    Bench, best_of, memory_cell, print_row, print_titles, ratio_cell, reported, time_cell,
};
use crate::{coq, haskell};

const TACTICS: [&str; 3] = ["lazy", "cbv", "vm_compute"];

pub fn print_table(bench: &Bench, rows: &[Row], with_coq: bool) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let baseline = haskell::compile(
        bench,
        "baseline",
        include_str!("../../../peers/Baseline.hs"),
    )?;
    let mut titles = vec![
        "lamgraph",
        "memory",
        "Haskell",
        "memory",
        "Haskell ÷ lamgraph",
    ];
    if with_coq {
        titles.extend(["Coq `lazy`", "Coq `cbv`", "Coq `vm_compute`"]);
    }
    print_titles(&titles);
    for row in rows {
        let mut ours = bench.lamgraph();
        match row.terms {
            [_] => ours.args(["eval", "--print", "none"]),
            _ => ours.arg("conv"),
        };
        ours.arg(NUMERALS_FILE);
        ours.args(row.terms.iter().flat_map(|term| ["-e", term]));
        let mut contenders = vec![bench.whole_process(ours)];
        contenders.extend(haskell::at_each_setting(bench, &baseline, &[row.baseline]));
        let best = bench.best_in_turns(contenders);
        let (ours, haskell) = (&best[0], &best_of(&best[1..]));
        let mut cells = vec![
            time_cell(ours),
            memory_cell(ours),
            time_cell(haskell),
            memory_cell(haskell),
            ratio_cell(haskell, ours),
        ];
        for tactic in TACTICS.iter().filter(|_| with_coq) {
            cells.push(match coq_text(row, tactic) {
                Some(text) => time_cell(&reported(bench.time(&mut coq::command(bench, &text)?))),
                None => "no type".to_owned(),
            });
        }
        print_row(row.name, &cells);
    }
    Ok(())
}

fn coq_text(row: &Row, tactic: &str) -> Option<String> {
    let goal = match (row.coq, tactic) {
        ([term], _) => format!("Goal True. let x := eval {tactic} in ({term}) in idtac. Abort."),
        ([left, right], "lazy") => {
            format!("Goal {left} = {right}. exact_no_check (eq_refl ({left})). Qed.")
        }
        ([left, right], "vm_compute") => {
            format!("Goal {left} = {right}. vm_cast_no_check (eq_refl ({left})). Qed.")
        }
        // The kernel has no conversion by `cbv`, so both sides are normalised.
        ([left, right], _) => format!(
            "Goal True. let x := eval {tactic} in ({left}) in let y := eval {tactic} in ({right}) in constr_eq x y. Abort."
        ),
        _ => return None,
    };
    let definitions = include_str!("../../../peers/Numerals.v");
    Some(format!("{definitions}\n{goal}\n"))
}

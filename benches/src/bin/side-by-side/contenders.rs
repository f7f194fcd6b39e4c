//! The command that each contender runs for a row.

use std::io;
use std::path::PathBuf;
use std::process::Command;

use lamgraph_benches::process::{build, build_lamgraph};
use lamgraph_benches::{NUMERALS_FILE, Row};
use tempfile::TempDir;

pub const COQ_TACTICS: [&str; 3] = ["lazy", "cbv", "vm_compute"];
const COQ_SECONDS: u32 = 60;
const HASKELL_SETTINGS: [&[&str]; 3] = [&[], &["+RTS", "-A256m"], &["+RTS", "-A1g"]];

pub struct Contenders {
    scratch: TempDir,
    lamgraph: PathBuf,
}

impl Contenders {
    pub fn build() -> io::Result<Self> {
        let scratch = tempfile::tempdir()?;
        let folder = scratch.path();
        std::fs::write(
            folder.join("Baseline.hs"),
            include_str!("../../../peers/Baseline.hs"),
        )?;
        let ghc = ["-O2", "-rtsopts", "Baseline.hs", "-o", "baseline"];
        build(Command::new("ghc").args(ghc).current_dir(folder))?;
        let lamgraph = build_lamgraph()?;
        Ok(Self { scratch, lamgraph })
    }

    pub fn lamgraph(&self, row: &Row) -> Command {
        let mut command = Command::new(&self.lamgraph);
        match row.terms {
            [_] => command.args(["eval", "--print", "none"]),
            _ => command.arg("conv"),
        };
        command.arg(NUMERALS_FILE);
        command.args(row.terms.iter().flat_map(|term| ["-e", term]));
        command
    }

    pub fn haskell(&self, row: &Row) -> [Command; 3] {
        HASKELL_SETTINGS.map(|setting| {
            let mut command = Command::new(self.scratch.path().join("baseline"));
            command.arg(row.baseline).args(setting);
            command
        })
    }

    pub fn coq(&self, row: &Row, tactic: &str) -> io::Result<Option<Command>> {
        let goal = match (row.coq, tactic) {
            ([term], _) => {
                format!("Goal True. let x := eval {tactic} in ({term}) in idtac. Abort.")
            }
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
            _ => return Ok(None),
        };
        let definitions = include_str!("../../../peers/Numerals.v");
        std::fs::write(
            self.scratch.path().join("Row.v"),
            format!("{definitions}\n{goal}\n"),
        )?;
        let mut command = Command::new("sh");
        command.arg("-c").arg(format!(
            "ulimit -s unlimited; exec timeout {COQ_SECONDS} coqc Row.v"
        ));
        command.current_dir(self.scratch.path());
        Ok(Some(command))
    }
}

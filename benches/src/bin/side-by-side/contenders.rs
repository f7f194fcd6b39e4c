//! The command that each contender runs for a row.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use lamgraph_benches::{NUMERALS, Row};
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
        std::fs::write(folder.join("numerals.lam"), NUMERALS)?;
        std::fs::write(
            folder.join("Baseline.hs"),
            include_str!("../../../peers/Baseline.hs"),
        )?;
        let ghc = ["-O2", "-rtsopts", "Baseline.hs", "-o", "baseline"];
        build(Command::new("ghc").args(ghc).current_dir(folder))?;
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let cargo = ["build", "--release", "--package", "lamgraph"];
        build(Command::new(env!("CARGO")).args(cargo).current_dir(root))?;
        let lamgraph = std::env::current_exe()?
            .with_file_name("..")
            .join("release/lamgraph");
        Ok(Self { scratch, lamgraph })
    }

    pub fn lamgraph(&self, row: &Row) -> Command {
        let mut command = Command::new(&self.lamgraph);
        match row.terms {
            [_] => command.args(["eval", "--print", "none"]),
            _ => command.arg("conv"),
        };
        command.arg(self.scratch.path().join("numerals.lam"));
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

fn build(command: &mut Command) -> io::Result<()> {
    let name = command.get_program().to_string_lossy().into_owned();
    match command.stdout(Stdio::null()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(io::Error::other(format!("{name} failed: {status}"))),
        Err(error) => Err(io::Error::other(format!("cannot run {name}: {error}"))),
    }
}

//! The sample traces that run the examples. `LAMGRAPH_BLESS=1` writes them anew.

use lamgraph_checker::Checker;
use lamgraph_reducer::Budget;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::strategy::Ending::{self, Aborted, NormalForm, Value};
use lamgraph_reducer::strategy::Strategy::{self, Cbv, Parallel, ParallelCbv};
use lamgraph_traces::{Source, Trace};

use crate::setting::{examples, options};

const RECIPES: [(&str, &str, &str, Strategy, Ending); 6] = [
    (
        "system-s-addition",
        "system-s/church.self",
        "add 2 1",
        Parallel,
        NormalForm,
    ),
    (
        "tvec-append",
        "tvec/vector.tvec",
        "append pair (cons 3 nil)",
        Cbv,
        Value,
    ),
    (
        "tvec-placeholders",
        "tvec/large.tvec",
        "append [] [] (cons 1 nil) (cons 2 nil)",
        Cbv,
        Value,
    ),
    (
        "trellys-plus",
        "trellys/nat.trellys",
        "plus 2 1",
        Cbv,
        Value,
    ),
    (
        "trellys-append",
        "trellys/vector.trellys",
        "append [] 1 0 (cons [] [] 7 (nil [])) (nil [])",
        ParallelCbv,
        NormalForm,
    ),
    (
        "trellys-abort",
        "trellys/safediv.trellys",
        r"(\x. 3) (div 1 0)",
        Cbv,
        Aborted,
    ),
];

#[test]
fn the_samples_are_current() {
    for (name, file, term, strategy, ending) in RECIPES {
        let mut checker = Checker::new(options());
        let report = checker.check_file(examples().join(file));
        let definitions = checker.definitions(&report);
        let (mut graph, mut program) = (checker.into_graph(), Program::new());
        program.insert_erased(&mut graph, &definitions);
        let start = program.parse_term(&mut graph, term).unwrap();
        let source = Source::new(format!("examples/{file}"), "", term);
        let trace = Trace::record(graph, start, strategy, source, 100, &mut Budget::default());
        assert_eq!(trace.ending(), ending, "{name}");
        let path = examples().join(format!("../traces/samples/{name}.ron"));
        if std::env::var_os("LAMGRAPH_BLESS").is_some() {
            trace.save(path).unwrap();
        } else {
            let saved = std::fs::read_to_string(path).unwrap();
            assert_eq!(saved.replace("\r\n", "\n"), trace.to_ron(), "{name}");
        }
    }
}

//! The files in `samples/` are what this release records. `LAMGRAPH_BLESS=1` writes them anew.

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::strategy::Strategy::{self, Cbv, Normal, Parallel};
use lamgraph_reducer::{Budget, Eta, Graph};
use lamgraph_traces::net::Schedule::{Rounds, Single};
use lamgraph_traces::{Document, Source, Trace, samples};

use crate::nets;

const TWICE: &str = r"twice = \f x. f (f x);
id = \y. y;
";
const CHURCH: &str = r"two = \s z. s (s z);
three = \s z. s (s (s z));
mul = \m n s. m (n s);
";
const PARIGOT: &str = r"zero = \s z. z;
succ = \n s z. s n (n s z);
pred = \n. n (\p r. p) zero;
two = \s z. s (\s z. s zero z) (s zero z);
";
const LOOP: &str = r"first = \x y. x;
omega = (\x. x x) (\x. x x);
";

const RECIPES: [(&str, &str, &str, Strategy); 7] = [
    ("twice-cbv", TWICE, "twice twice id a", Cbv),
    ("twice-parallel", TWICE, "twice twice id a", Parallel),
    ("church-multiplication", CHURCH, "mul two three", Normal),
    (
        "parigot-successor",
        PARIGOT,
        "succ (succ (succ zero))",
        Parallel,
    ),
    ("parigot-predecessor", PARIGOT, "pred two", Normal),
    ("dropped-loop-cbv", LOOP, "first a omega", Cbv),
    ("dropped-loop-normal", LOOP, "first a omega", Normal),
];

#[test]
fn the_samples_are_current() {
    for (name, text, term, strategy) in RECIPES {
        let loops = (text, strategy) == (LOOP, Cbv);
        let (mut graph, mut program) = (Graph::new(), Program::new());
        program.parse(&mut graph, text).unwrap();
        let start = program.parse_term(&mut graph, term).unwrap();
        let (source, budget) = (Source::new("", text, term), &mut Budget::default());
        let trace =
            Trace::record_until_loop(graph, start, (strategy, Eta::Off), source, 100, budget);
        assert_eq!(trace.ending().is_finished(), !loops, "{name}");
        assert_current(name, &trace.to_ron());
    }
    for (name, schedule) in [("lamping", Single), ("lamping-rounds", Rounds)] {
        let trace = nets::record(nets::LAMPING, schedule);
        assert_eq!(trace.counts().beta, 11);
        assert_current(name, &trace.to_ron());
    }
}

fn assert_current(name: &str, recorded: &str) {
    let sample = samples::ALL.iter().find(|it| it.name == name).unwrap();
    if std::env::var_os("LAMGRAPH_BLESS").is_some() {
        let path = format!("{}/samples/{name}.ron", env!("CARGO_MANIFEST_DIR"));
        std::fs::write(path, recorded).unwrap();
    } else {
        assert_eq!(sample.ron.replace("\r\n", "\n"), recorded, "{name}");
    }
}

#[test]
fn every_sample_is_built_in_and_verifies() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap();
    assert_eq!(files.count(), samples::ALL.len());
    for sample in samples::ALL {
        let budget = &mut Budget::default();
        match sample.document() {
            Document::Trace(mut trace) => assert_eq!(trace.verify(budget), Ok(None)),
            Document::Net(mut trace) => assert_eq!(trace.verify(budget), Ok(None)),
            _ => panic!("{} is no trace", sample.name),
        }
    }
}

//! Machine code against the interpreter, on λ programs that loop, and under each limit.
#![cfg(all(feature = "native", target_arch = "x86_64"))]

use std::time::Duration;

use lamgraph_reducer::{Budget, Engine, Graph, Limits, Monitor, Stopped};

use crate::generate::Generator;
use crate::properties::seeds;
use crate::{Bench, NUMERALS, fuel};

const SCOTT: &str = r"
    zero = \z s. z;  succ = \n z s. s n;  nil = \n c. n;  cons = \h t n c. c h t;
    add = \m n. m n (\p. succ (add p n));
    leq = \m n. m true (\p. n false (\q. leq p q));
    upto = \k. k nil (\p. cons k (upto p));
    insert = \x l. l (cons x nil) (\h t. leq x h (cons x l) (cons h (insert x t)));
    sort = \l. l nil (\h t. insert h (sort t));
    sum = \l. l zero (\h t. add h (sum t));
    fix = \f. (\x. f (x x)) (\x. f (x x));
    flip = \b c. b (flip c b) (flip c b);
    again = \x. (\t. true t t) (again x);
    climb = \n. climb (succ n);
    sink = \n. sink n n;
";

fn bench(runs: Option<usize>) -> Bench {
    let engine = Engine::new().compiling_after(runs);
    Bench {
        engine,
        ..Bench::new(&format!("{NUMERALS}{SCOTT}"))
    }
}

#[test]
fn programs_give_the_same_answers_in_the_same_steps() {
    for term in [
        "sum (sort (upto (c20 succ zero)))",
        r"\x. sort (cons x (upto (c3 succ zero)))",
        r"fix (\r n. n true (\p. not (r p))) (c100 succ zero)",
        "c1k not true",
        "parigot c100",
        r"\w. c100 ps (\s z. (\u. z) w)",
        "fullTree c20",
        "mul c10 (c3 c3)",
        r"c20 (\n s z. n (\g h. h (g s)) (\u. z) (\u. u)) c100",
        r"c1k (\f. f c2) k",
    ] {
        let [interpreted, early, late] = [None, Some(1), Some(8)].map(|runs| {
            let mut bench = bench(runs);
            let normal = bench.normal(term);
            assert_eq!(
                bench.engine.native_functions() > 0,
                runs.is_some(),
                "{term}"
            );
            (normal, bench.engine.counts())
        });
        assert_eq!([early, late], [interpreted; 2], "{term}");
    }
}

#[test]
fn random_terms_give_the_same_answers_or_run_out_alike() {
    for seed in seeds(40) {
        let (mut generator, mut graph) = (Generator::new(seed), Graph::new());
        generator.has_forms = seed % 2 == 0;
        let [step, start] =
            [30, 10].map(|size| generator.term(size, 0).build(&mut graph, &mut || false));
        let count = lamgraph_reducer::numeral::Encoding::Church.build(&mut graph, 12);
        let term = graph.apply(count, &[step, start]);
        let [interpreted, native] = [None, Some(3)].map(|runs| {
            let limits = Limits::default().with_fuel(3000);
            Engine::new().compiling_after(runs).normalize(
                &mut graph,
                term,
                &mut Budget::new(limits),
            )
        });
        assert_eq!(native, interpreted, "seed {seed}");
    }
}

#[test]
fn fuel_is_exact() {
    let (term, mut interpreted) = ("c1k not true", bench(None));
    interpreted.normal(term);
    let steps = interpreted.engine.counts().beta;
    assert!(bench(Some(4)).try_normal(term, fuel(steps)).is_ok());
    assert_eq!(
        bench(Some(4)).try_normal(term, fuel(steps - 1)),
        Err(Stopped::Fuel(steps - 1))
    );
}

#[test]
fn every_limit_holds_inside_a_native_loop() {
    let (endless, monitor) = (Limits::default().with_fuel(u64::MAX), Monitor::new());
    let (brief, small) = (Duration::from_millis(300), 8 << 20);
    for (term, limits, expected) in [
        (
            r"fix (\r x. r x) c2",
            endless.with_fuel(1_000_000),
            Stopped::Fuel(1_000_000),
        ),
        (
            r"(\x. x x) (\x. x x)",
            endless.with_timeout(brief),
            Stopped::Time(brief),
        ),
        (
            "climb zero",
            endless.with_memory(small),
            Stopped::Memory(small),
        ),
        (
            "sink zero",
            endless.with_memory(small),
            Stopped::Memory(small),
        ),
    ] {
        assert_eq!(
            bench(Some(4)).try_normal(term, Budget::new(limits)),
            Err(expected),
            "{term}"
        );
    }
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while monitor.steps() < 1_000_000 {
                std::thread::yield_now();
            }
            monitor.cancel();
        });
        let outcome = bench(Some(4)).try_normal(
            r"(\x. x x) (\x. x x)",
            Budget::new(endless).watched_by(&monitor),
        );
        assert_eq!(outcome, Err(Stopped::Cancelled));
    });
}

#[test]
fn a_loop_through_thunks_needs_no_stack() {
    let limits = Limits::default().with_fuel(3_000_000).with_memory(4 << 20);
    for term in ["flip true false", "again c2"] {
        assert_eq!(
            bench(Some(4)).try_normal(term, Budget::new(limits)),
            Err(Stopped::Fuel(3_000_000)),
            "{term}"
        );
    }
}

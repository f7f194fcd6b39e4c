//! The work grows with the length of a file, and with the graph of a numeral rather than its tree.

use std::fmt::Write;

use lamgraph_checker::Status;
use lamgraph_reducer::{Budget, Engine};

use crate::setting::{SYSTEM_S, Setting, TRELLYS, TVEC, options};

/// The nodes and β steps of a file of `count` copies of `step`, each using the one before.
fn work(setting: Setting, step: &str, count: usize) -> [u64; 2] {
    let mut text = String::new();
    for number in 1..=count {
        let step = step.replace('@', &number.to_string());
        writeln!(text, "{}", step.replace('#', &(number - 1).to_string())).unwrap();
    }
    setting.work(&text)
}

#[track_caller]
fn assert_linear(setting: Setting, step: &str) {
    let (short, long) = (work(setting, step, 250), work(setting, step, 1000));
    assert!(
        long[0] <= short[0] * 4 && long[1] <= short[1] * 4 + 100,
        "{short:?} {long:?}"
    );
}

#[test]
fn system_s_is_linear() {
    assert_linear(
        SYSTEM_S.after("import church; n0 := 0;"),
        "n@ : Nat := S n#; p@ : Eq Nat (add 1 n#) n@ := refl;
         closure { U@ : ⋆ := ιx. ∀C : U@ → ⋆. C u@ → C x; u@ : U@ := λc. c; }",
    );
}

#[test]
fn tvec_is_linear() {
    assert_linear(
        TVEC.after("import nat; n0 := 0; v0 := nil nat;"),
        "n@ := S n#; v@ : ⟨vec nat n@⟩ := cons 0 v#; p@ : plus 1 n# = n@ := join;",
    );
}

#[test]
fn trellys_is_linear() {
    assert_linear(
        TRELLYS.after("import nat; f0 := pred;"),
        "f@ : Nat → Nat := λn. f# n; p@ : f@ 1 = f# 1 := join 1 0; data D@ where { d@ : D@ }",
    );
}

#[test]
fn parigot_ten_thousand_is_compared_as_a_graph() {
    let [_, beta] = SYSTEM_S.work("import ten-thousand;");
    assert!((30_000..1_000_000).contains(&beta), "{beta}");
    let wrong = "p : Eq Nat (mul 100 100) 10001 := λc. c;";
    SYSTEM_S
        .after("import parigot;")
        .refuses(wrong, "does not have the type");
}

#[test]
fn the_parigot_predecessor_takes_constant_time() {
    let steps = [10, 1000].map(|number| {
        let text = format!("before := {}; after := pred {number};", number - 1);
        let (mut graph, [before, after]) = SYSTEM_S
            .after("import parigot;")
            .erasures(&text, ["before", "after"]);
        let mut engine = Engine::new();
        let verdict = engine.convert(
            &mut graph,
            before,
            after,
            lamgraph_reducer::Eta::Off,
            &mut Budget::default(),
        );
        assert_eq!(verdict, lamgraph_reducer::Verdict::Equal);
        engine.counts().beta
    });
    assert_eq!(steps[0], steps[1]);
}

#[test]
fn building_a_numeral_obeys_the_limits() {
    for setting in [
        SYSTEM_S.after("import church;"),
        TVEC,
        TRELLYS.after("import nat;"),
    ] {
        let mut options = options();
        options.limits = options.limits.with_memory(4 << 20);
        let (checker, report) = setting.check_with(options, "large := 1000000;");
        assert_eq!(report.status(), Status::Undecided);
        assert_eq!(checker.sources().text(report.errors[0].span), "1000000");
        assert!(checker.graph().node_count() < 500_000);
    }
}

/// The elaborator asks first and the kernel after it, under binders of its own.
#[test]
fn a_heavy_conversion_is_paid_once() {
    for (setting, text) in [
        (
            SYSTEM_S.after("import church;"),
            "p : Πn:Nat. Eq Nat (add (mul 30 30) n) (add 900 n) := λn. refl;",
        ),
        (
            SYSTEM_S.after("import church;"),
            "f : Πn:Nat. ∀C : Nat → ⋆. (∀m:Nat. C m → C (S m)) → C 0 → C (add (mul 30 30) n) := λn. add 900 n;",
        ),
        (
            TVEC.after("import nat;"),
            "p : Πn:nat. plus (times 30 30) n = plus 900 n := λn. join;",
        ),
        (
            TRELLYS.after("import nat;"),
            "p : (m n : Nat) → plus 300 (plus 0 n) = plus 300 n := λm n. join 9999 9999;",
        ),
    ] {
        let mut profiler = lamgraph_checker::profile::Profiler::new(options());
        let path = crate::setting::examples().join(setting.0);
        assert_eq!(
            profiler
                .check_text(path, &format!("{} {text}", setting.1))
                .errors,
            []
        );
        let profile = profiler.finish();
        let heavy = profile.conversions().iter().filter(|it| it.cost.beta > 300);
        let proved = heavy.filter(|it| it.verdict == lamgraph_traces::profile::Verdict::Equal);
        assert_eq!(proved.count(), 1, "{text}");
    }
}

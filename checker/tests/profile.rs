//! Profiles of real checks.

use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Options, Status, find_files};
use lamgraph_reducer::Budget;
use lamgraph_reducer::strategy::Ending;
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Conversion, Cost, Measure, Verdict};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");

fn profile_of(example: &str) -> Profile {
    let mut profiler = Profiler::new(Options::default());
    for path in find_files(format!("{EXAMPLES}/{example}").as_ref()).unwrap() {
        profiler.check_file(path);
    }
    profiler.finish()
}

fn dearest(profile: &Profile) -> &Conversion {
    &profile.conversions()[profile.dearest_conversions(Measure::Beta)[0]]
}

fn busiest_body(profile: &Profile) -> &str {
    let bodies = profile.beta_by_body().into_iter().zip(profile.bodies());
    &bodies.max_by_key(|&(beta, _)| beta).unwrap().1.name
}

fn without_time(mut cost: Cost) -> Cost {
    cost.time = Default::default();
    cost
}

#[test]
fn counts_repeat_and_add_up_in_every_calculus() {
    for folder in ["cdle", "system-s", "tvec", "trellys"] {
        let profile = profile_of(folder);
        let again = Profile::from_ron(&profile_of(folder).to_ron()).unwrap();
        let counts = |profile: &Profile| -> Vec<_> {
            let each = profile.conversions().iter();
            each.map(|it| (it.span, without_time(it.cost), it.beta_by_body.clone()))
                .collect()
        };
        assert_eq!(counts(&profile), counts(&again), "{folder}");

        let total = profile.total();
        let by_definition = [
            profile.cost_by_definition(),
            profile.cost_outside_definitions(),
        ];
        assert_eq!(by_definition.concat().into_iter().sum::<Cost>(), total);
        let in_bodies: u64 = profile.beta_by_body().iter().sum();
        let outside: u64 = profile
            .conversions()
            .iter()
            .map(Conversion::beta_outside_bodies)
            .sum();
        assert!(
            in_bodies > 0 && in_bodies + outside == total.beta,
            "{folder}"
        );
        for body in profile.bodies() {
            assert!(body.definition.is_some(), "{body:?}");
        }
    }
}

#[test]
fn every_comparison_that_failed_has_a_difference() {
    for folder in [
        "system-s/refused",
        "tvec/refused",
        "trellys/refused/call-by-name.trellys",
    ] {
        let profile = profile_of(folder);
        let failed = profile.conversions().iter();
        let failed: Vec<_> = failed
            .filter(|it| it.verdict == Verdict::Different)
            .collect();
        assert!(!failed.is_empty());
        for conversion in failed {
            let found = profile.difference(conversion, &mut Budget::default());
            assert!(
                found.unwrap().is_some(),
                "{}",
                profile.place(conversion.span)
            );
        }
    }
}

#[test]
fn the_slow_proof_is_blamed_on_pred_and_its_mend_is_cheap() {
    let slow = profile_of("profiling/slow.ced");
    let owner = dearest(&slow).definition.unwrap();
    assert_eq!(slow.definitions()[owner].name, "buffer-is-aligned");
    assert_eq!(busiest_body(&slow), "pred");
    assert!(profile_of("profiling/mended.ced").total().beta * 100 < slow.total().beta);
}

#[test]
fn a_conversion_that_fails_or_runs_out_is_in_the_profile() {
    for (equation, status, verdict) in [
        ("omega ≃ λ x. x", Status::Undecided, Verdict::Undecided),
        ("secret ≃ id", Status::Refused, Verdict::Different),
    ] {
        let mut options = Options::default();
        options.limits = options.limits.with_fuel(1000);
        let mut profiler = Profiler::new(options);
        let text = format!(
            "module a. id : ∀ X: ★. X ➔ X = Λ X. λ x. x. opaque secret : ∀ X: ★. X ➔ X = id.
             omega : {{id ≃ id}} = β{{|(λ x. x x) (λ x. x x)|}}. wrong : {{{equation}}} = β."
        );
        assert_eq!(profiler.check_text("a.ced", &text).status(), status);
        let profile = Profile::from_ron(&profiler.finish().to_ron()).unwrap();
        let last = profile.conversions().last().unwrap();
        assert_eq!((last.verdict, profile.text(last.span)), (verdict, "β"));

        let [left, _] = profile.traces(last, last.strategy(), 50, &mut Budget::default());
        match verdict {
            Verdict::Undecided => assert_eq!(left.ending(), Ending::StepLimit),
            _ => assert!(left.is_empty(), "an opaque name stays opaque"),
        }
    }
}

#[test]
fn namesakes_in_two_files_are_two_bodies() {
    let mut profiler = Profiler::new(Options::default());
    for (path, body) in [("a.self", "λx y. x"), ("b.self", "λx y. y")] {
        let text = format!(
            "pick : ∀A:⋆. A → A → A := {body};
             use : ∀A:⋆. ∀C:A → ⋆. Πa:A. C a → C (pick a a) := λa c. c;"
        );
        assert_eq!(profiler.check_text(path, &text).errors, []);
    }
    let profile = profiler.finish();
    let definitions = profile
        .bodies()
        .iter()
        .map(|it| &profile.definitions()[it.definition.unwrap()]);
    let places: Vec<_> = definitions
        .map(|it| profile.place(it.span).to_string())
        .collect();
    assert_eq!(places, ["a.self:1:1", "b.self:1:1"]);
}

#[test]
fn a_type_that_only_unfolds_takes_no_beta_step() {
    let mut profiler = Profiler::new(Options::default());
    let text = "module a. Id : ★ = ∀ X: ★. X ➔ X. id : Id = Λ X. λ x. x.";
    assert_eq!(profiler.check_text("a.ced", text).errors, []);
    let total = profiler.finish().total();
    assert_eq!((total.beta, total.unfoldings), (0, 1));
}

#[test]
fn counts_add_up_wherever_the_fuel_runs_out() {
    for example in [
        "profiling/mended.ced",
        "cdle/datatypes.ced",
        "tvec/vector.tvec",
        "trellys/safediv.trellys",
    ] {
        for fuel in [0, 1, 2, 3, 5, 8, 13, 100, 1025] {
            let mut options = Options::default();
            options.limits = options.limits.with_fuel(fuel);
            let mut profiler = Profiler::new(options);
            profiler.check_file(format!("{EXAMPLES}/{example}"));
            let profile = profiler.finish();
            assert!(profile.beta_by_body().iter().sum::<u64>() <= profile.total().beta);
        }
    }
}

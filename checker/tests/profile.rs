//! Profiles of real checks.

use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Options, Status, find_files};
use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Engine, Eta, Monitor};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{Conversion, Cost, Measure, Move, Outcome, Verdict};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");

fn profile_of(example: &str) -> Profile {
    profile_by(Profiler::new(Options::default()), example)
}

fn profile_by(mut profiler: Profiler, example: &str) -> Profile {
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

/// Each conversion does the same work in both, but for a few steps of speculation, and all of it is in its tree, bodies and places.
fn assert_exact(plain: &Profile, traced: &Profile) {
    assert_eq!(plain.conversions().len(), traced.conversions().len());
    for (one, other) in plain.conversions().iter().zip(traced.conversions()) {
        let (place, steps) = (plain.place(one.span), other.cost.beta);
        let difference = one.cost.work().abs_diff(other.cost.work());
        assert!(
            one.verdict == other.verdict && difference <= steps / 500,
            "{place}"
        );
        assert_eq!(other.calls.as_ref().unwrap().total(), steps, "{place}");
        for it in [one, other] {
            assert_eq!(
                it.places.iter().map(|it| it.1).sum::<u64>(),
                it.cost.beta,
                "{place}"
            );
            assert!(
                it.definition.is_none() || it.beta_outside_bodies() == 0,
                "{place}"
            );
        }
    }
}

fn traced(path: &str, text: &str) -> Profile {
    let mut profiler = Profiler::with_calls(Options::default());
    profiler.check_text(format!("{EXAMPLES}/{path}"), text);
    Profile::from_ron(&profiler.finish().to_ron()).unwrap()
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
            let plain = profile_by(Profiler::new(options.clone()), example);
            assert_exact(&plain, &profile_by(Profiler::with_calls(options), example));
        }
    }
}

#[test]
fn call_trees_are_exact_in_every_calculus() {
    for folder in ["cdle", "system-s", "tvec", "trellys", "profiling"] {
        let traced = profile_by(Profiler::with_calls(Options::default()), folder);
        assert_exact(&profile_of(folder), &traced);
    }
}

#[test]
fn the_hottest_chain_and_place_are_those_that_a_reader_would_blame() {
    let queue = include_str!("../../examples/profiling/queue.ced");
    for (path, text, chain, place) in [
        ("profiling/a.ced", queue, "fill push append", "cons x rest ➔ cons x (append rest)"),
        (
            "system-s/a.self",
            "import church; cube : Nat → Nat := λn. mul n (mul n n);
             slow : Eq Nat (cube 10) 1000 := λc. c;",
            "cube mul",
            "",
        ),
        (
            "tvec/a.tvec",
            "import nat; square : nat → nat := λn. times n n;
             slow : square 30 = 900 := join (square 30) 900;",
            "square times plus",
            "λ_ sum. S sum",
        ),
        (
            "trellys/a.trellys",
            "import nat; sum : Nat → Nat := rec sum. λn. case n of { 0 ⇒ 0 | S k ⇒ plus n (sum k) };
             slow : sum 40 = 820 := join 100000 0;",
            "sum plus",
            "rec plus. λm n.",
        ),
    ] {
        let profile = traced(path, text);
        assert_eq!(profile.failures(), [], "{path}");
        let (conversion, monitor) = (dearest(&profile), Monitor::new());
        let again = profile.rerun(conversion, &monitor).unwrap();
        for (tree, places) in [(conversion.calls.as_ref().unwrap(), &conversion.places), (&again.calls, &again.places)] {
            let (found, hottest) = (tree.chain(tree.hottest()).join(" "), places.iter().max_by_key(|it| it.1));
            let text = profile.text(hottest.unwrap().0);
            assert!(found.starts_with(chain) && text.starts_with(place), "{found}; {text}");
        }
    }
}

#[test]
fn a_branch_is_charged_where_it_is_written_whatever_its_order() {
    let profile = traced(
        "profiling/a.ced",
        "module a. import lists.
         even : Nat ➔ Bool = λ n. μ even. n {
           suc k ➔ σ (even k) {false ➔ true | true ➔ false} -- suc k
         | zero ➔ true}.
         _ : {even ten ≃ true} = β.",
    );
    let places = dearest(&profile).places.iter();
    let places: Vec<_> = places
        .map(|&(span, steps)| (profile.text(span), steps))
        .collect();
    let branch = "suc k ➔ σ (even k) {false ➔ true | true ➔ false}";
    for expected in [
        (branch, 10),
        ("false ➔ true", 5),
        ("true ➔ false", 5),
        ("zero ➔ true", 1),
    ] {
        assert!(places.contains(&expected), "{expected:?} in {places:?}");
    }
}

#[test]
fn only_what_an_error_reports_has_failed() {
    let accepted = profile_of("cdle/add-commutes.ced");
    assert_eq!(
        (accepted.outcome(), accepted.failures()),
        (Some(Outcome::Accepted), &[][..])
    );
    let different = || {
        accepted
            .conversions()
            .iter()
            .filter(|it| it.verdict == Verdict::Different)
    };
    assert!(different().count() > 0 && different().all(|it| it.is_trial));

    let profile = traced(
        "profiling/a.ced",
        "module a. import lists.
         wrong : {add two two ≃ ten} = β.
         unbound : Nat = nothing.
         rewritten : Π n: Nat. {n ≃ ten} ➔ {two ≃ zero} = λ n. λ e. ρ e - β.
         fine : {ten ≃ add ten zero} = β.",
    );
    assert_eq!(profile.outcome(), Some(Outcome::Refused));
    let failures = profile.failures().iter().map(|it| {
        let reported = it.conversion.map(|it| &profile.conversions()[it]);
        assert!(reported.is_none_or(|it| !it.is_trial && it.verdict == Verdict::Different));
        (
            &*profile.definitions()[it.definition.unwrap()].name,
            reported.map(|it| profile.text(it.span)),
        )
    });
    let failures: Vec<_> = failures.collect();
    assert_eq!(failures[..2], [("wrong", Some("β")), ("unbound", None)]);
    assert!(
        failures.len() == 3
            && failures[2].0 == "rewritten"
            && failures[2].1.is_none_or(|it| it == "β")
    );

    let mut profiler = Profiler::new(Options::default());
    profiler.check_file("missing.ced");
    assert_eq!(profiler.finish().failures()[0].outcome, Outcome::Unusable);
}

#[test]
fn a_light_check_is_ranked_by_its_counts() {
    let [one, other] = [0; 2].map(|_| profile_of("cdle/datatypes.ced").whole_costs());
    let with_time = |mut cost: Cost, micros: usize| {
        cost.time = std::time::Duration::from_micros(micros as u64 * 7 % 50_000);
        cost.rank(None)
    };
    for (index, (&one, &other)) in one.iter().zip(&other).enumerate() {
        assert!(one.rules > 0 && with_time(one, index) == with_time(other, 1000 * index));
    }
}

#[test]
fn a_side_is_stepped_through_by_calls() {
    let (profile, monitor) = (profile_of("profiling/slow.ced"), &Monitor::new());
    let mut stepper = profile.stepper(dearest(&profile), 0);
    for (next, text) in [
        (
            Move::Into,
            "at-most buffer (add (half buffer) (half buffer))",
        ),
        (
            Move::Into,
            "is-zero (minus buffer (add (half buffer) (half buffer)))",
        ),
        (
            Move::Back,
            "at-most buffer (add (half buffer) (half buffer))",
        ),
    ] {
        stepper.make(next, monitor).unwrap();
        assert_eq!(stepper.listing().text, text);
    }
    assert_eq!(stepper.open_calls(), ["is-even buffer"]);
    let listing = stepper.listing();
    let half = &listing.parts[listing.part_at(listing.text.find("half").unwrap()).unwrap()];
    assert_eq!(stepper.value_of(&half.path, monitor).unwrap().0, "1005");
    stepper.make(Move::Out, monitor).unwrap();
    assert_eq!(
        (&*stepper.listing().text, stepper.can(Move::Into)),
        ("true", false)
    );
}

#[test]
fn any_moves_keep_a_side_convertible_and_come_to_an_end() {
    let monitor = &Monitor::new();
    for example in [
        "cdle/datatypes.ced",
        "system-s/church.self",
        "tvec/vector.tvec",
        "trellys/nat.trellys",
    ] {
        let profile = profile_of(example);
        for (rank, index) in profile
            .dearest_conversions(Measure::Beta)
            .into_iter()
            .take(6)
            .enumerate()
        {
            let mut stepper = profile.stepper(&profile.conversions()[index], 0);
            let (start, place) = (
                stepper.term(),
                profile.place(profile.conversions()[index].span),
            );
            let moves = [
                Move::Into,
                Move::Step,
                Move::Into,
                Move::Over,
                Move::Into,
                Move::Into,
                Move::Out,
            ];
            for next in moves.into_iter().cycle().skip(rank).take(300) {
                stepper.make(next, monitor).unwrap();
                assert!(
                    stepper.listing().next.is_some() == stepper.can(Move::Into),
                    "{place}"
                );
            }
            assert!(
                !stepper.can(Move::Into),
                "{place}: {}",
                stepper.listing().text
            );
            let (graph, budget) = (&mut stepper.graph().clone(), &mut Budget::default());
            let verdict = Engine::new().convert(graph, start, stepper.term(), Eta::On, budget);
            assert_eq!(verdict, lamgraph_reducer::Verdict::Equal, "{place}");
        }
    }
}

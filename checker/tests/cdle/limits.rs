//! Long, deep and endless input.

use std::time::Duration;

use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Fault, Options, Status};

use crate::{after_prelude, check, check_with};

const MAX_NESTING: usize = 25_000;
const OMEGA: &str = "((λ x. x x x) (λ x. x x x))";

#[test]
fn running_out_of_fuel_names_the_conversion_and_is_never_a_yes() {
    let mut options = Options::default();
    options.limits = options.limits.with_fuel(5_000);
    let endless = [
        format!("_ : {{{OMEGA} ≃ z}} = β."),
        format!("_ : {{{OMEGA} ≃ z}} ➔ False = λ e. δ - e."),
        format!("_ : ι x: Any. Any = [β{{{OMEGA}}}, β]."),
        format!("_ : {{{OMEGA} ≃ z}} = ε β."),
        format!("_ : {{{OMEGA} ≃ z}} = ρ β<z> - β."),
    ];
    for text in endless {
        let (_, report) = check_with(options.clone(), &(text + "\n_ : {flip yes ≃ no} = β."));
        assert_eq!(
            (report.status(), report.errors.len()),
            (Status::Undecided, 1)
        );
        assert!(
            report.errors[0]
                .message
                .contains("ran out of fuel after 5,000 steps")
        );
        assert!(report.errors[0].notes.concat().contains("x x x"));
    }
}

#[test]
fn a_check_with_no_time_left_accepts_nothing() {
    let mut options = Options::default();
    options.limits = options.limits.with_timeout(Duration::ZERO);
    assert_eq!(check_with(options, "_ = z.").1.status(), Status::Undecided);
}

fn nests(depth: usize) -> [String; 7] {
    let nest = |open: &str, core: &str, close: &str| {
        [&open.repeat(depth), core, &close.repeat(depth)].concat()
    };
    [
        format!("_ = {}.", nest("s (", "z", ")")),
        format!("_ : ★ = {{{} ≃ z}}.", nest("λ x. ", "x", "")),
        format!("_ : ★ = {}.", nest("N ➔ ", "N", "")),
        format!("_ : Any = {}.", nest("ς ", "β", "")),
        format!("_ : ★ = {{{} ≃ z}}.", nest("", "z", ".1")),
        format!("_ : N = {}.", nest("σ z {z ➔ ", "z", " | s k ➔ k}")),
        format!("_ : Any = {}.", nest("ρ β<z> - ", "β", "")),
    ]
}

#[test]
fn nesting_works_up_to_the_limit() {
    for text in nests(MAX_NESTING - 20) {
        assert_eq!(check(&text).errors, []);
    }
}

#[test]
fn nesting_beyond_the_limit_is_refused() {
    for text in nests(MAX_NESTING + 1) {
        let errors = check(&text).errors;
        assert_eq!((errors.len(), errors[0].fault), (1, Fault::Limit));
        assert!(errors[0].message.contains("25,000 deep"));
    }
}

#[test]
fn a_type_that_is_huge_as_a_tree_is_handled_as_a_graph() {
    let mut text = "T0 : N ➔ ★ = λ n: N. {n ≃ n}.\n".to_owned();
    for level in 1..=60 {
        let below = level - 1;
        text += &format!("T{level} : N ➔ ★ = λ n: N. T{below} n ➔ T{below} n.\n");
    }
    text += "_ : ∀ n: N. {n ≃ z} ➾ T60 z ➔ T60 n = Λ n. Λ e. λ t. ρ+ e - t.\n";
    assert_eq!(check(&text).errors, []);
}

fn nodes_and_beta(text: &str) -> (usize, u64) {
    let (mut profiler, (path, text)) = (Profiler::new(Options::default()), after_prelude(text));
    assert_eq!(profiler.check_text(path, &text).errors, []);
    let profile = profiler.finish();
    (profile.graph().node_count(), profile.total().beta)
}

#[test]
fn work_is_linear_in_the_number_of_definitions() {
    let file = |count| {
        let step = |at: usize| {
            let last = at - 1;
            format!(
                "f{at} : N ➔ N = λ n. σ n {{z ➔ z | s k ➔ same (f{last} k)}}. _ : {{f{at} z ≃ z}} = β.\n"
            )
        };
        "f0 = s.\n".to_owned() + &(1..=count).map(step).collect::<String>()
    };
    let (small, large) = (nodes_and_beta(&file(200)), nodes_and_beta(&file(2_000)));
    assert!(
        large.0 <= 10 * small.0 && large.1 <= 11 * small.1,
        "{small:?} {large:?}"
    );
}

#[test]
fn a_nest_of_definitions_or_functions_takes_linear_room() {
    let nests = |depth| {
        let each = |part: fn(usize, usize) -> String| {
            (1..=depth).map(|at| part(at, at - 1)).collect::<String>()
        };
        let lets = each(|at, last| format!("[x{at} = plus x0 x{last}] - "));
        let binds = each(|at, last| format!("bind (plus x0 x{last}) λ x{at}. "));
        let functions = each(|at, _| format!("Λ y{at}: X. λ x{at}: X. "));
        format!(
            "bind : N ➔ (N ➔ N) ➔ N = λ n. λ f. f n.
             _ : N ➔ N = λ x0. {lets} x{depth}.
             _ : ★ = {{λ x0. {lets} x{depth} ≃ z}}.
             _ : N ➔ N = λ x0. {binds} x{depth}.
             _ = Λ X: ★. {functions} x1."
        )
    };
    let [small, large] = [1_000, 10_000].map(|depth| nodes_and_beta(&nests(depth)).0);
    assert!(large <= 10 * small, "{small} {large}");
}

#[test]
fn parigot_products_of_ten_thousand_convert_in_linear_work() {
    let text = "import ../../../../examples/cdle/parigot as P.
        hundred = P.mul P.ten P.ten.
        _ : {P.mul hundred hundred ≃ P.mul (P.mul P.two P.ten) (P.mul P.five hundred)} = β.";
    let (_, beta) = nodes_and_beta(text);
    assert!((10_000..1_000_000).contains(&beta), "{beta}");
}

#[test]
fn large_numerals_do_not_slow_rewriting_or_separation() {
    let text = "import ../../../../examples/cdle/parigot as P.
        large = P.mul P.ten (P.mul P.ten P.ten).
        _ : ∀ n: P.Parigot. {n ≃ large} ➾ {P.suc n ≃ P.suc large} = Λ n. Λ e. ρ+ e - β.
        _ : {large ≃ P.suc large} ➔ False = λ e. δ - e.";
    let (nodes, _) = nodes_and_beta(text);
    assert!(nodes < 200_000, "{nodes}");
}

/// `N`'s 2^13 is even, which takes some tens of thousands of steps to see.
const HEAVY: &str = "even : N ➔ Choice = λ n. μ r. n {z ➔ yes | s k ➔ flip (r k)}.
    power : N ➔ N = λ n. μ r. n {z ➔ s z | s k ➔ [p = r k] - plus p p}.
    four = s (s (s (s z))). large = power (s (plus four (plus four four))).\n";

#[test]
fn a_heavy_conversion_is_paid_once_by_every_rule() {
    let beta = |proof: &str| nodes_and_beta(&format!("{HEAVY}{proof}")).1;
    let once = beta("_ : {even large ≃ yes} = β.");
    assert!(once > 10_000, "{once}");
    for proof in [
        "_ : {even large ≃ yes} = ς β.",
        "_ : {even large ≃ yes} = χ {yes ≃ yes} - β.",
        "_ : Π n: N. {even large ≃ yes} = λ n. σ n {z ➔ β | s k ➔ same β<yes>}.",
        "_ : ι c: Choice. Choice = [even large, yes].",
        "_ : Choice = φ β - (even large) {yes}.",
        "_ : ∀ P: Choice ➔ ★. P yes ➔ P (even large) = Λ P. λ p. [q = p] - q.",
        "_ : {even large ≃ no} ➔ False = λ e. δ - e.",
        "_ : {even large ≃ yes} = εl β.",
        "_ : {even large ≃ yes} = ε- β.",
        "_ : {λ a. λ b. even large a b ≃ yes} = ε β.",
        "_ : ∀ c: N. {c ≃ z} ➾ {even large c z ≃ z} = Λ c. Λ e. ρ+ e - β.",
    ] {
        assert!(
            beta(proof) < once * 3 / 2,
            "{proof}: {} {once}",
            beta(proof)
        );
    }
}

#[test]
fn a_recheck_decides_again_what_the_machine_has_decided() {
    let text = format!("{HEAVY}_ : {{even large ≃ yes}} = β.");
    let mut options = Options::default();
    options.limits = options.limits.with_fuel(2 * nodes_and_beta(&text).1);
    assert_eq!(check_with(options.clone(), &text).1.errors, []);
    options.recheck = true;
    assert_eq!(
        check_with(options.clone(), &text).1.status(),
        Status::Undecided
    );
    options.limits = options.limits.with_fuel(10_000_000);
    assert_eq!(check_with(options, &text).1.errors, []);
}

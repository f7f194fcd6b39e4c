//! What errors say.

use crate::check;

/// The notes of each error, with runs of spaces closed up.
fn notes(text: &str) -> Vec<Vec<String>> {
    let tidy = |note: &String| note.split_whitespace().collect::<Vec<_>>().join(" ");
    let errors = check(text).errors;
    errors
        .iter()
        .map(|error| error.notes.iter().map(tidy).collect())
        .collect()
}

#[test]
fn a_mismatch_keeps_definitions_folded_and_says_where_the_types_differ() {
    assert_eq!(
        notes("_ : Both ·N ·(Row ·N z) ➔ Both ·N ·(Row ·N (s z)) = λ p. p."),
        [[
            "expected Both ·N ·(Row ·N (s z))",
            "found Both ·N ·(Row ·N z)",
            "they differ at s z",
            "and z"
        ]]
    );
}

#[test]
fn a_false_equation_shows_what_its_sides_reduce_to() {
    assert_eq!(
        notes("_ : {plus (s z) z ≃ z} = β."),
        [["left plus (s z) z", "right z", "left reduces to s z"]]
    );
}

#[test]
fn two_variables_of_one_name_are_told_apart() {
    assert_eq!(
        notes("_ : ∀ X: ★. X ➔ ∀ Y: ★. Y = Λ X. λ x. Λ X. x."),
        [["expected X", "found X'"]]
    );
}

#[test]
fn every_hole_shows_its_goal_and_context() {
    assert_eq!(
        notes("_ : Π n: N. {n ≃ n} = λ n. σ n {z ➔ ● | s k ➔ ●}."),
        [
            vec!["goal {z ≃ z}", "n : N"],
            vec!["goal {s k ≃ s k}", "n : N", "k : N"]
        ]
    );
}

#[test]
fn a_rewrite_that_found_nothing_is_named() {
    let notes = notes("_ : ∀ a: N. ∀ b: N. {a ≃ z} ➾ {b ≃ z} = Λ a. Λ b. Λ e. ρ e - β.");
    assert_eq!(
        notes[0].last().unwrap(),
        "the `ρ` in line 2 found no `a` to rewrite; `ρ+` would also unfold definitions"
    );
}

#[test]
fn a_slip_in_a_name_gets_a_suggestion() {
    assert_eq!(notes("_ = filp yes."), [["did you mean `flip`?"]]);
}

#[test]
fn an_error_is_reported_once_and_does_not_hide_the_next() {
    let text = "
        wrong : N = yes.
        _ : N = s wrong.
        Wrong : ★ = Both.
        _ : Wrong = z.
        lost : N = nobody.
        alias = lost.
        _ : {alias ≃ z} = β.
        _ : Choice = wrong.";
    let (checker, report) = crate::check_with(Default::default(), text);
    let places = report
        .errors
        .iter()
        .map(|it| checker.sources().text(it.span));
    assert_eq!(
        places.collect::<Vec<_>>(),
        ["yes", "Both", "nobody", "wrong"]
    );
}

#[test]
fn columns_count_characters_however_long_the_line_is() {
    let (checker, report) = crate::check_with(Default::default(), &"_ : ★ ➔ ★ = N. ".repeat(500));
    let places = report
        .errors
        .iter()
        .map(|it| checker.sources().place(it.span));
    let places: Vec<_> = places.map(|it| (it.line, it.column)).collect();
    assert_eq!(places, Vec::from_iter((0..500).map(|at| (2, 15 * at + 13))));
}

#[test]
fn a_local_definition_is_told_from_the_variable_that_it_shadows() {
    let text = "_ : Π v: N. Row ·N v ➔ Row ·N v = λ v. λ r. [v = z] - χ (Row ·N v) - r.";
    assert_eq!(notes(text)[0][2..], ["they differ at v", "and v'"]);
}

#[test]
fn a_motive_that_abstracts_nothing_is_named_where_one_could_matter() {
    let hidden = "Zero : N ➔ ★ = λ n: N. {plus n z ≃ n}.
        _ : Π n: N. Zero n = λ n. σ (s n) {z ➔ β | s k ➔ β}.";
    let note = notes(hidden)[0].concat();
    assert!(note.contains("line 3 abstracts nothing, so no branch learns what `s n` is"));
    assert!(
        !notes("_ : N = σ z {z ➔ yes | s k ➔ k}.")[0]
            .concat()
            .contains("motive")
    );
}

#[test]
fn a_newcomers_mistakes_are_told_what_to_write() {
    for (text, advice) in [
        ("_ : Seq ·N = more z end.", "write `end ·N`"),
        ("_ : Row ·(Seq ·N) z = none.", "write `none ·(Seq ·N)`"),
        (
            "twice : N ➔ N = λ n. s (twice n).",
            "match with `μ twice. t {…}`",
        ),
        (
            "_ : N = [f : N ➔ N = λ n. f n] - f z.",
            "match with `μ f. t {…}`",
        ),
        ("Loop : ★ = N ➔ Loop.", "declared with `data`"),
        (
            "data T (A: ★) : ★ = leaf : T ·A.",
            "takes no parameters: write just `T`",
        ),
        (
            "data V (A: ★) : N ➔ ★ = v : V ·A z.",
            "just `V` and its indices",
        ),
        (
            "_ : N = σ z {z ➔ z | _ ➔ z}.",
            "so far there is none for `s`",
        ),
        ("_ : N = σ z {z ➔ z | other ➔ z}.", "no wildcard branches"),
        ("_ : N = σ z {z ➔ z | s (s k) ➔ k}.", "patterns do not nest"),
        ("_ : ∀ A: ★. A ➔ A = λ x. x.", "bind it with `Λ "),
        ("_ : N ➔ N = Λ x. z.", "bind it with `λ`"),
    ] {
        let notes = notes(text).concat();
        assert!(
            notes.iter().any(|it| it.contains(advice)),
            "{text}: {notes:?}"
        );
    }
}

#[test]
fn a_binder_has_the_name_that_was_written_there() {
    assert_eq!(
        notes("Void : ★ = ∀ x: ★. x. _ : ∀ Goal: ★. Goal = z."),
        [["expected ∀ Goal: ★. Goal", "found N"]]
    );
}

#[test]
fn a_stuck_call_stays_a_call() {
    assert_eq!(
        notes("_ : Π n: N. {plus (s n) z ≃ s n} = λ n. β."),
        [[
            "left plus (s n) z",
            "right s n",
            "left reduces to s (plus n z)"
        ]]
    );
}

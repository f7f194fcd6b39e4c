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

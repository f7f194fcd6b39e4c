//! Generated Cedille files.

/// Functions and proofs about them, in turns, each using the one before.
pub fn definitions(count: usize) -> String {
    let mut text = "module long.
data Nat : ★ = zero : Nat | suc : Nat ➔ Nat.
twice : ∀ X: ★. (X ➔ X) ➔ X ➔ X = Λ X. λ f. λ x. f (f x).
f0 : Nat ➔ Nat = λ n. n.
"
    .to_owned();
    for step in 1..=count / 2 {
        let last = step - 1;
        text += &format!(
            "f{step} : Nat ➔ Nat = λ n. σ n {{zero ➔ zero | suc m ➔ twice f{last} m}}.
p{step} : Π n: Nat. {{n ≃ zero}} ➔ {{f{step} n ≃ zero}} = λ n. λ e. ρ e - β.
"
        );
    }
    text
}

/// The file `link{index}.ced` of a chain: ten definitions, over all those of the file before.
pub fn link(index: usize) -> String {
    let Some(last) = index.checked_sub(1) else {
        return "Id : ★ = ∀ X: ★. X ➔ X. f0-0 : Id = Λ X. λ x. x.".to_owned();
    };
    let definitions = (0..10).map(|at| format!("f{index}-{at} : Id = f{last}-0 f0-0.\n"));
    format!("import public link{last}.\n") + &String::from_iter(definitions)
}

/// 100 × 100 = 20 × 500, over typed Parigot numerals.
pub fn parigot_products() -> String {
    let mut text = "module products.\n".to_owned();
    let examples = ["cast", "recursive-types", "parigot"].map(|name| {
        let path = format!("{}/../examples/cdle/{name}.ced", env!("CARGO_MANIFEST_DIR"));
        std::fs::read_to_string(path).expect("the benchmarks run in the repository")
    });
    for line in examples.iter().flat_map(|example| example.lines()) {
        if !line.starts_with("module") && !line.starts_with("import") {
            text += &format!("{line}\n");
        }
    }
    text + "
p20 = mul two ten.
p100 = mul ten ten.
p500 = mul five p100.
_ : {mul p100 p100 ≃ mul p20 p500} = β.
"
}

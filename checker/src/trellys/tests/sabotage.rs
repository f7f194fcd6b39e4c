//! Corrupts annotated terms and source at random. Whatever the kernel still accepts must be safe.

use lamgraph_reducer::Term;

use super::meaning::Oracle;
use super::{body_of, with_kernel};
use crate::family::trials::{self, Dice, Plan, Saboteur, put, scaled, wrong_part};
use crate::family::{Mode, Name};
use crate::trellys::Trellys;
use crate::trellys::kernel::{Declaration, Head, Kernel};

/// Stands between the elaborator and the kernel.
pub(crate) fn intercept(
    saboteur: &mut Option<Saboteur>,
    kernel: &mut Kernel<'_>,
    name: &Name,
    genuine: Declaration,
) -> Declaration {
    let (Some(saboteur), &Declaration::Definition { ty, body, .. }) = (saboteur, &genuine) else {
        return genuine;
    };
    let count = match saboteur.plan {
        Plan::Copies(count) => count,
        Plan::Replace if &*name.text != "victim" => return genuine,
        Plan::Replace => {
            return Declaration::Definition {
                name: None,
                ty,
                body: ty,
            };
        }
    };
    let span = name.span;
    for copy in 0..=count {
        let (mut ty, mut body, dice) = (ty, body, &mut saboteur.dice);
        for _ in 0..copy.min(1 + dice.below(2)) {
            let change = wrong_change(kernel, dice, body);
            [ty, body] = [ty, body].map(|it| put(&mut kernel.session.graph, dice, it, change));
        }
        kernel.session.begin_definition("copy", span);
        // Half of the time, the kernel says what the corrupt term proves.
        if copy % 2 == 1
            && let Ok(draft) = kernel.derive(span, body)
        {
            ty = draft.ty();
        }
        if kernel
            .declare(
                span,
                &Declaration::Definition {
                    name: None,
                    ty,
                    body,
                },
            )
            .is_err()
        {
            saboteur.refused += 1;
            continue;
        }
        saboteur.accepted += 1;
        let [erased, ty] = [body, ty].map(|it| kernel.derive(span, it).unwrap().erased());
        let is_safe = Oracle { kernel, dice }.holds(erased, ty);
        let shown = [erased, ty].map(|it| crate::family::show(&kernel.session.graph, it));
        assert!(is_safe, "a copy of {name} is unsafe: {shown:#?}");
    }
    kernel.session.begin_definition(&name.text, span);
    genuine
}

/// A part of `body`, and what to put in its place.
fn wrong_change(kernel: &mut Kernel<'_>, dice: &mut Dice, body: Term) -> [Term; 2] {
    let [part, other] = wrong_part(&mut kernel.session.graph, dice, body, &[]);
    let mut operands = kernel.session.graph.children(part).to_vec();
    let head = match (kernel.head(part), dice.below(3)) {
        (Some(Head::Lambda(Mode::Explicit)), 0) => Head::Lambda(Mode::Implicit),
        (Some(Head::Lambda(Mode::Implicit)), 0) => Head::Lambda(Mode::Explicit),
        (Some(Head::Conv), 0) => {
            operands.pop();
            Head::Conv
        }
        (Some(Head::Join(_)), 0) => Head::Abort,
        (Some(Head::InjTCon(position)), 0) => Head::InjTCon(position + 1),
        (None, 0) if kernel.session.graph.as_form(part).is_none() && operands.len() == 2 => {
            Head::IrrelevantApp
        }
        _ => return [part, other],
    };
    [part, kernel.annotated(head, &operands)]
}

fn sabotaged(plan: Plan, seed: u64) -> Trellys {
    Trellys {
        saboteur: Some(Saboteur::new(plan, seed)),
        ..Trellys::default()
    }
}

#[test]
fn what_the_kernel_accepts_of_corrupt_terms_is_safe() {
    for (seed, (file, count)) in (0..).zip([
        ("safediv", 60),
        ("congruence", 60),
        ("arity", 60),
        ("vector", 20),
    ]) {
        let (path, text) = trials::example(&format!("trellys/{file}.trellys"));
        let mut language = sabotaged(Plan::Copies(scaled(count)), seed);
        assert_eq!(trials::check(&mut language, &path, &text), []);
        let Saboteur {
            accepted, refused, ..
        } = language.saboteur.unwrap();
        assert!(accepted > 30 && refused > 150, "{accepted} and {refused}");
    }
}

#[test]
fn what_checks_with_wrong_tokens_is_safe() {
    for (file, from) in [
        ("nat", "isZero :"),
        ("safediv", "div :"),
        ("congruence", "sym :"),
        ("arity", "Ary :"),
    ] {
        trials::check_with_wrong_tokens(&format!("trellys/{file}.trellys"), from, 20, |check| {
            check(&mut sabotaged(Plan::Copies(0), 0));
        });
    }
}

#[test]
fn the_oracle_refutes_falsehoods() {
    let text = "proof := join [0 = 0]; proofs := λn:Nat. proof; yes := true;
        stuck := λ[p : Bool = Nat]. case conv true at ~p of { 0 ⇒ 0 | S n ⇒ n };
        Absurd := 0 = 1; Types := Bool = Nat; All := (n : Nat) → n = 0; N := Nat; Safe := [Nat] → Nat;";
    with_kernel(text, |kernel, span| {
        for lie in [
            ["proof", "Absurd"],
            ["proof", "Types"],
            ["proofs", "All"],
            ["yes", "N"],
            ["stuck", "Safe"],
        ] {
            let [term, ty] =
                lie.map(|name| kernel.derive(span, body_of(kernel, name)).unwrap().erased());
            assert!(
                !Oracle {
                    kernel,
                    dice: &mut Dice::new(0)
                }
                .holds(term, ty),
                "{lie:?}"
            );
        }
    });
}

#[test]
fn a_refusal_by_the_kernel_is_an_error_that_says_so() {
    trials::assert_overruled(
        &mut sabotaged(Plan::Replace, 0),
        "victim := λA:⋆. A; user := victim;",
    );
}

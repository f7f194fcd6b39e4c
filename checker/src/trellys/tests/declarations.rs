//! The conditions that source never gets to the kernel with, on terms that are built here.

use std::path::Path;

use lamgraph_reducer::Term;

use super::{body_of, with_kernel};
use crate::core::{Span, atom};
use crate::family::{Mode, trials};
use crate::trellys::Trellys;
use crate::trellys::kernel::{Declaration, Global, Head, Kernel, Typed};

/// The kernel's message, or `ok`.
fn verdict(kernel: &mut Kernel<'_>, span: Span, declaration: &Declaration) -> String {
    let declared = kernel.declare(span, declaration);
    declared.map_or_else(|refusal| refusal.error.message, |_| "ok".to_owned())
}

fn verdict_on(kernel: &mut Kernel<'_>, span: Span, body: Term, ty: Term) -> String {
    verdict(
        kernel,
        span,
        &Declaration::Definition {
            name: None,
            ty,
            body,
        },
    )
}

fn typed(kernel: &mut Kernel<'_>, span: Span, name: &str) -> Typed {
    kernel.derive(span, body_of(kernel, name)).unwrap()
}

#[test]
fn evidence_cannot_name_a_variable_that_the_template_binds() {
    // With `p : x = 0` for the bound `x`, this would turn `x = x` into `x = 0` for every `x`.
    let text = "zero := 0; refl := λx:Nat. join [x = x]; All := (x : Nat) → x = 0;";
    with_kernel(text, |kernel, span| {
        let [zero, refl, all] = ["zero", "refl", "All"].map(|it| typed(kernel, span, it));
        let x = kernel.assume(span, "x", zero.ty()).unwrap();
        let equation = kernel.equation(x, zero).term();
        let p = kernel.assume(span, "p", equation).unwrap();
        let bound = kernel.session.graph.var(0);
        for (proof, reason) in [(p.term(), "not in scope"), (bound, "not in scope")] {
            let body = kernel.annotated(Head::Conv, &[refl.term(), all.term(), proof]);
            assert!(verdict_on(kernel, span, body, all.term()).contains(reason));
        }
        // Nor is a variable that is in scope the bound one, whatever they are called.
        let refusal = kernel.conv(span, refl, all.term(), &[p]).err().unwrap();
        assert!(refusal.error.message.contains("do not account"));
    });
}

#[test]
fn a_draft_that_generalises_too_early_is_refused() {
    with_kernel("zero := 0;", |kernel, span| {
        let zero = typed(kernel, span, "zero");
        let x = kernel.assume(span, "x", zero.ty()).unwrap();
        let equation = kernel.equation(x, zero).term();
        let p = kernel.assume(span, "p", equation).unwrap();
        let mut close = |variables: &[Typed]| {
            let abstracted = |body, &it| kernel.lambda(span, Mode::Explicit, it, body);
            let draft = variables.iter().try_fold(p, abstracted).unwrap();
            verdict_on(kernel, span, draft.term(), draft.ty())
        };
        assert_eq!(close(&[p, x]), "ok");
        // `(x : Nat) → x = 0 → (y : Nat) → y = 0`
        assert!(close(&[x, p, x]).contains("does not have the type"));
        assert!(close(&[p]).contains("not in scope"));
    });
}

#[test]
fn an_irrelevant_variable_is_not_in_the_erasure() {
    let text = "id := λn:Nat. n; zero := λn:Nat. 0; T := [Nat] → Nat;
        data Hidden where { hide : [n : Nat] → Nat → Hidden }
        second := λh:Hidden. case h of { hide [m] n ⇒ n };";
    with_kernel(text, |kernel, span| {
        let ty = body_of(kernel, "T");
        for (name, reason) in [("zero", "ok"), ("id", "at run time")] {
            let operands = kernel
                .session
                .graph
                .children(body_of(kernel, name))
                .to_vec();
            let body = kernel.annotated(Head::Lambda(Mode::Implicit), &operands);
            assert!(verdict_on(kernel, span, body, ty).contains(reason));
        }
        let second = typed(kernel, span, "second");
        let graph = &mut kernel.session.graph;
        let (n, m) = (graph.var(1), graph.var(2));
        let first = graph.rewrite(second.term(), |_, node, _| (node == n).then_some(m));
        assert!(verdict_on(kernel, span, first, second.ty()).contains("at run time"));
    });
}

#[test]
fn a_malformed_term_is_refused() {
    with_kernel(
        "pred := case 1 of { 0 ⇒ 0 | S n ⇒ n }; zero := 0;",
        |kernel, span| {
            let (zero, case) = (typed(kernel, span, "zero"), body_of(kernel, "pred"));
            let [scrutinee, ty, first, second] = kernel.session.graph.children(case)[..] else {
                panic!("it has two branches")
            };
            let unknown = kernel.session.graph.define("zero", ty);
            let bodies = [
                kernel.annotated(Head::Case, &[scrutinee, ty, first]),
                kernel.annotated(Head::Case, &[scrutinee, ty, first, first]),
                kernel.annotated(Head::Case, &[scrutinee, ty, second, second]),
                kernel.annotated(Head::Lambda(Mode::Explicit), &[ty, zero.term()]),
                kernel.annotated(Head::Abort, &[]),
                atom(&mut kernel.session.graph, "S"),
                kernel.session.graph.reference(unknown),
                zero.erased(),
                first,
            ];
            for body in bodies {
                assert_ne!(verdict_on(kernel, span, body, ty), "ok");
            }
            assert_eq!(verdict_on(kernel, span, case, ty), "ok");
        },
    );
}

#[test]
fn a_datatype_is_checked_whole() {
    let text = "Star := ⋆; N := Nat; zero := 0; Unary := ⋆ → ⋆; Hiding := [⋆] → ⋆; Numbered := Nat → ⋆;
        data Old (a : ⋆);
        Right := (a : ⋆) → a → Old a; Indexed := (a : ⋆) → Old Nat; Late := (b : ⋆) → (a : ⋆) → Old a;
        Erased := [a : ⋆] → Old a; Foreign := (a : ⋆) → Nat;";
    let cases = [
        ("D", "Unary", Some(("c", "Right")), "ok"),
        ("D", "Star", None, "ok"),
        ("D", "N", None, "be a `⋆`"),
        ("D", "Hiding", None, "relevant parameters"),
        ("D", "zero", None, "does not have the type"),
        ("D", "Unary", Some(("c", "Indexed")), "end in it"),
        ("D", "Unary", Some(("c", "Late")), "end in it"),
        ("D", "Unary", Some(("c", "Erased")), "end in it"),
        ("D", "Unary", Some(("c", "Foreign")), "end in it"),
        (
            "D",
            "Numbered",
            Some(("c", "Right")),
            "does not have the type",
        ),
        ("Nat", "Star", None, "declared twice"),
        ("D", "Unary", Some(("true", "Right")), "declared twice"),
        ("D", "Unary", Some(("D", "Right")), "declared twice"),
        ("join", "Star", None, "built-in"),
    ];
    for (name, signature, constructor, reason) in cases {
        with_kernel(text, |kernel, span| {
            let Some(Global::Datatype(old)) = kernel.global("Old") else {
                panic!("it is declared")
            };
            let new = crate::core::former(
                &mut kernel.session.graph,
                name,
                1,
                lamgraph_reducer::Notation::Prefix,
            );
            let constructors = constructor.map(|(constructor, ty)| {
                let ty = body_of(kernel, ty);
                let ty =
                    kernel
                        .session
                        .graph
                        .rewrite(ty, |graph, node, _| match graph.node(node) {
                            lamgraph_reducer::Node::Form(it, &[parameter])
                                if it == old.operator =>
                            {
                                Some(graph.form(new, &[parameter]))
                            }
                            _ => None,
                        });
                vec![(constructor.into(), ty)]
            });
            let data = Declaration::Data {
                name: name.into(),
                signature: body_of(kernel, signature),
                constructors,
            };
            let found = verdict(kernel, span, &data);
            assert!(
                found.contains(reason),
                "{signature} and {constructor:?}: {found}"
            );
            assert_eq!(kernel.global("D").is_some(), reason == "ok");
        });
    }
}

#[test]
fn two_datatypes_of_one_name_are_never_in_one_environment() {
    trials::check_then(
        &mut Trellys::default(),
        Path::new("one"),
        "data T where { t : T }",
        |language, session, one| {
            let [other, both] =
                ["data T where { }", ""].map(|text| session.sources.add("other".into(), text));
            session.load(language, other);
            for (imported, has_names) in [(one, true), (one, true), (other, false)] {
                language.environment.include(both, imported);
                let kernel = Kernel::new(session, &mut language.environment, both);
                assert_eq!(kernel.global("T").is_some(), has_names);
            }
        },
    );
}

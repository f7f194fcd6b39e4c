//! Each rule of the kernel, on derivations that are written out and handed over unchecked.
//!
//! `gen t` is SelfGen, and an argument `inst` is SelfInst. `liar d t` is `d` with its statement
//! of an erasure changed to `t`, `again (λx. t)` binds the `x` that is in scope once more, and a
//! definition that starts with `other` is proposed with its first argument as its body.

use std::path::Path;
use std::rc::Rc;

use lamgraph_reducer::Term;

use super::erase;
use crate::core::{Checked, Scope, Session};
use crate::family::trials::{self, kernel_rules};
use crate::family::{Declaration, Definition, Dialect, Expr, Globals, Language, Shape, fresh};
use crate::system_s::Global;
use crate::system_s::kernel::{Derivation, Environment, Kernel, Proposal, Rule, Sort, Step};

type Names = Scope<Term, std::sync::Arc<str>>;

#[derive(Default)]
struct Literal {
    environment: Environment,
    names: Names,
}

fn read(kernel: &mut Kernel<'_>, names: &Names, expr: &Expr) -> Derivation {
    let star = kernel.formers().star;
    let under = |kernel: &mut Kernel<'_>, name: &crate::family::Name, body| {
        let variable = fresh(&mut kernel.session.graph, &name.text);
        (
            variable,
            read(kernel, &names.with(name.text.clone(), variable), body),
        )
    };
    let (head, arguments) = expr.spine();
    let mut derivation = Rc::new(match (&expr.shape, head.as_name().map(|it| &*it.text)) {
        (Shape::Apply(..), Some("gen")) => Rule::SelfGen {
            subject: star,
            body: read(kernel, names, &arguments[0].value),
        },
        (Shape::Apply(..), Some("other")) => return read(kernel, names, &arguments[1].value),
        (Shape::Apply(..), Some("liar")) => {
            let mut rule = Rule::clone(&read(kernel, names, &arguments[0].value));
            if let Rule::SelfGen {
                subject: stated, ..
            }
            | Rule::SelfType { erased: stated, .. } = &mut rule
            {
                let mut other = read(kernel, names, &arguments[1].value);
                *stated = erase(kernel, &mut other);
            }
            return rule.into();
        }
        (Shape::Apply(..), Some("again")) => {
            let Shape::Lambda(binder, body) = &arguments[0].value.shape else {
                panic!("`again` takes a λ")
            };
            let (variable, body) = (
                *names.get(&binder.name.text).unwrap(),
                read(kernel, names, body),
            );
            Rule::Lambda {
                mode: binder.mode,
                variable,
                domain: None,
                body,
            }
        }
        (Shape::Apply(..), _) => {
            let steps = arguments.iter().map(|it| match it.value.as_name() {
                Some(name) if &*name.text == "inst" => Step::SelfInst,
                _ => Step::Argument(it.mode, read(kernel, names, &it.value)),
            });
            let steps = steps.collect();
            Rule::Eliminate(read(kernel, names, head), steps)
        }
        (Shape::Name(name), Some(text)) => match (names.get(&name.text), text.parse()) {
            (Some(&term), _) => Rule::Name(term),
            (None, Ok(count)) => {
                let [successor, zero] = ["S", "0"].map(|it| *names.get(&it.into()).unwrap());
                Rule::Numeral {
                    successor,
                    zero,
                    count,
                }
            }
            _ => Rule::Name(kernel.session.graph.free(text)),
        },
        (Shape::Lambda(binder, body), _) => {
            let domain = binder.annotation.as_ref().map(|it| read(kernel, names, it));
            let (variable, body) = under(kernel, &binder.name, body);
            Rule::Lambda {
                mode: binder.mode,
                variable,
                domain,
                body,
            }
        }
        (Shape::Product(binder, body), _) => {
            let (domain, (variable, codomain)) = (
                read(kernel, names, binder.domain()),
                under(kernel, &binder.name, body),
            );
            Rule::Product {
                mode: binder.mode,
                variable,
                domain,
                codomain,
            }
        }
        (Shape::SelfType(name, body), _) => {
            let (variable, body) = under(kernel, name, body);
            Rule::SelfType {
                variable,
                erased: star,
                body,
            }
        }
        (Shape::Let(binder, value, body), _) => {
            let (value, (variable, body)) = (
                read(kernel, names, value),
                under(kernel, &binder.name, body),
            );
            Rule::Let {
                variable,
                value,
                body,
            }
        }
        (Shape::Ascription(body, classifier), _) => {
            let [body, classifier] = [body, classifier].map(|it| read(kernel, names, it));
            Rule::Ascribe { body, classifier }
        }
        _ => Rule::Star,
    });
    if matches!(*derivation, Rule::SelfGen { .. } | Rule::SelfType { .. }) {
        erase(kernel, &mut derivation);
    }
    derivation
}

impl Language for Literal {
    type Global = Global;

    const DIALECT: Dialect = Dialect::SystemS;

    fn is_built_in(_: &str) -> bool {
        false
    }

    fn declare(
        &mut self,
        session: &mut Session,
        _: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let members = match declaration {
            Declaration::Definition(it) => std::slice::from_ref(it),
            Declaration::Closure(members) => members,
            _ => unreachable!(),
        };
        let (names, span) = (&mut self.names, members[0].name.span);
        let kernel = &mut Kernel::new(session, &mut self.environment, span);
        if let [
            Definition {
                name,
                classifier: None,
                body,
            },
        ] = members
        {
            let sort = if name.text.starts_with(char::is_uppercase) {
                Sort::Type
            } else {
                Sort::Term
            };
            let body = read(kernel, names, body);
            return kernel.define(&name.text, span, sort, &body).map(drop);
        }
        for it in members {
            names.insert(
                it.name.text.clone(),
                fresh(&mut kernel.session.graph, &it.name.text),
            );
        }
        let proposals = members.iter().map(|it| {
            let stated = match it.body.spine() {
                (head, [first, _]) if head.as_name().is_some_and(|it| &*it.text == "other") => {
                    &first.value
                }
                _ => &it.body,
            };
            let [classifier, body] = [it.classifier.as_ref().unwrap(), stated].map(|expr| {
                let mut derivation = read(kernel, names, expr);
                erase(kernel, &mut derivation)
            });
            let variable = *names.get(&it.name.text).unwrap();
            Proposal {
                name: &it.name.text,
                span,
                variable,
                classifier,
                body,
            }
        });
        let proposals: Vec<_> = proposals.collect();
        for (it, meaning) in members.iter().zip(kernel.propose(&proposals)?) {
            names.insert(it.name.text.clone(), meaning.erased);
        }
        let written = members
            .iter()
            .map(|it| [it.classifier.as_ref().unwrap(), &it.body]);
        let derivations: Vec<_> = written
            .map(|both| both.map(|it| read(kernel, names, it)))
            .collect();
        kernel.admit(&derivations)
    }
}

const PRELUDE: &str = "
    Void : ⋆ := ∀X:⋆. X;
    Id : ⋆ := ∀X:⋆. X → X;
    id : Id := λ[X] x. x;
    Eq : ΠA:⋆. A → A → ⋆ := λA x y. ∀C : A → ⋆. C x → C y;
    closure {
      0 : Nat := gen (λ[C] s z. z);
      S : Nat → Nat := λn. gen (λ[C] s z. s [n] (n inst [C] s z));
      Nat : ⋆ := ιx. ∀C : Nat → ⋆. (∀n:Nat. C n → C (S n)) → C 0 → C x;
    }";

fn errors(text: &str) -> Vec<String> {
    let errors = trials::check(
        &mut Literal::default(),
        Path::new("test"),
        &format!("{PRELUDE} {text}"),
    );
    errors.into_iter().map(|error| error.message).collect()
}

const CONV: &str = "do not convert";
const SORT: &str = "a term stands for a type";

kernel_rules! { errors;
    kinds: "T : ΠF : ⋆ → ⋆. Nat → ⋆ := λF n. F Nat;",
        "T : ∀F:⋆. ⋆ := λF. Nat;" => "no implicit product",
        "T : Eq → ⋆ := λn. Nat;" => CONV,
        "T : ⋆ := ⋆;" => "no kinding rule";
    var: "f := λx:Nat. x;",
        "f := λx:Nat. y;" => "not in scope",
        "n := Nat;" => SORT,
        "T := 0;" => SORT;
    a_binder_is_new: "f : ∀A:⋆. A → ∀B:⋆. A := λ[A] a [B]. a;",
        "f : ∀A:⋆. A → ∀B:⋆. B := λ[A] a. again (λ[A]. a);" => "not a new one";
    product: "T := Πn:Nat. ∀X:⋆. ∀m:Nat. X;",
        "T := ΠX:⋆. X;" => "cannot take a type",
        "T := Πn:Nat. Eq Nat n;" => CONV,
        "T := Πn:Eq. Nat;" => CONV,
        "T := Πn:Nat. ⋆;" => "no kinding rule";
    self_type: "T := ιx. ∀C : Nat → ⋆. Nat;",
        "T := ιx. Eq Nat x x;" => CONV,
        "T := liar (ιx. Eq Nat x x) Nat;" => "not the one stated";
    operator: "T := λ(X:⋆) (x:X). Eq X x x;",
        "T : ⋆ → ⋆ := λX:Nat. Nat;" => "another domain",
        "T : ⋆ := λX:⋆. X;" => CONV,
        "T := λX. X;" => "no domain",
        "T := λ[X:⋆]. Nat;" => "no kinding rule";
    type_application: "T := Eq Nat 0;",
        "T := Eq Nat id;" => CONV,
        "T := Eq Eq;" => CONV,
        "T := Nat 0;" => "does not take",
        "T := Eq [Nat];" => "does not take";
    conv: "p : Eq Nat (id [Nat] 2) 2 := λ[C] c. c;",
        "p : Eq Nat 1 2 := λ[C] c. c;" => CONV,
        "p : Πf : Nat → Nat. Eq (Nat → Nat) f (λx. f x) := λf [C] c. c;" => CONV,
        "A : ⋆ := Id → A; B : ⋆ := Id → B; f : A → B := λa. a;" => CONV;
    func: "f : Nat → Nat := λn:Nat. n;",
        "f : Nat → Nat := λn:Id. n;" => "another domain",
        "f := λX:⋆. 0;" => "cannot take a type",
        "f := λx:0. x;" => SORT,
        "f : ∀n:Nat. Nat := λn. n;" => "needs a product",
        "v : Void := λ[X] x. x;" => "needs a product";
    indx: "f : ∀n:Nat. Eq Nat n n := λ[n C] c. c;",
        "f := λ[p:Void]. p;" => "used at run time",
        "f : Nat → Nat := λ[n]. 0;" => "needs a product";
    poly: "f := λ[X:⋆] (x:X). x;", "f := λ[X:Nat → 0]. 0;" => SORT;
    app: "n := S 0;", "n := S id;" => CONV, "n := id 0;" => "needs a product", "n := S [0];" => "needs a product";
    dex: "n := (λ[m:Nat]. 0) [1];", "n := (λ[p:Void]. 0) [id];" => CONV, "n := (λ[p:Void]. 0) [p];" => "not in scope";
    inst: "n := id [Nat] 0;", "n := id [Eq];" => CONV, "n := id [0];" => SORT;
    self_gen: "one : Nat := gen (λ[C] s z. s [0] z);",
        "n : Nat := liar (gen (λ[C] s z. z)) 1;" => CONV,
        "T : ⋆ := ιx. ∀C : T → ⋆. C x → C x; t : T := liar (gen (λ[C] c. c)) 0;" => "not the one stated",
        "i : Id := gen id;" => "needs a self type",
        "n := gen 0;" => "no type is expected";
    self_inst: "f : Πn:Nat. ∀C : Nat → ⋆. (∀m:Nat. C m → C (S m)) → C 0 → C n := λn. n inst;",
        "f : Πn:Nat. ∀C : Nat → ⋆. (∀m:Nat. C m → C (S m)) → C 0 → C 0 := λn. n inst;" => CONV,
        "i := id inst;" => "needs a self type";
    local: "n : Nat := let m := 2 in S m;",
        "n : Nat := let m := id in m;" => CONV,
        "n := let m := m in 0;" => "not in scope";
    ascription: "n := (0 : Nat); T := (Nat : ⋆);",
        "n := (0 : Void);" => CONV,
        "n := (0 : ⋆);" => "given a kind",
        "T := (Nat : Nat);" => "given a kind";
    numeral: "n : Nat := 12;", "n : Id := 12;" => CONV, "S : Id := id; n := 12;" => CONV;
    closure: "closure { a : Nat := 0; b : Nat := S a; }",
        "v : Void := v;" => "may be recursive",
        "closure { a : Void := b; b : Void := a; }" => "may be recursive",
        "closure { A : ⋆ := Nat → B; B : ⋆ := A → Void; }" => "may be recursive",
        "closure { A : B → ⋆ := λb. Id; B : ⋆ := ∀b:B. A b; }" => "may be recursive",
        "n : Nat := other 0 1;" => "not the one stated",
        "n : Eq := 0;" => CONV;
    positivity: "T : ⋆ := (T → Nat) → ∀x:T. T;",
        "T : ⋆ := T → Void;" => "negative position",
        "T : ⋆ := ∀F : ⋆ → ⋆. F T;" => "no known polarity";
}

#[test]
fn a_refused_name_stays_out_of_the_environment() {
    let errors = errors("v : Void := id; w := v;");
    assert!(
        errors.len() == 2 && errors[1].contains("not in scope"),
        "{errors:?}"
    );
}

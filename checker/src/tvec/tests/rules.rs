//! Each rule of the kernel, on annotated terms that are written out and handed over unchecked.
//!
//! `join [a] [b]` is the rule of Figure 2, a fold takes its type first, and `again (λx:φ. t)` binds
//! the `x` that is in scope once more. A name that starts with `large` is defined in that system.

use std::path::Path;
use std::sync::Arc;

use lamgraph_reducer::Term;

use crate::core::{Checked, Scope, Session};
use crate::family::trials::{self, kernel_rules};
use crate::family::{Declaration, Dialect, Expr, Globals, Language, Mode, Name, Shape, fresh};
use crate::tvec::Global;
use crate::tvec::kernel::{Annotated, Environment, Kernel};

type Names = Scope<Term, Arc<str>>;

#[derive(Default)]
struct Literal {
    environment: Environment,
    names: Names,
}

fn bind(kernel: &mut Kernel<'_>, names: &Names, name: &Name) -> (Term, Names) {
    let variable = fresh(&mut kernel.session.graph, &name.text);
    (variable, names.with(name.text.clone(), variable))
}

/// A type or an erased term, with no regard to which may stand where.
fn erased(kernel: &mut Kernel<'_>, names: &Names, expr: &Expr) -> Term {
    let ((head, arguments), words) = (expr.spine(), kernel.words());
    let operands: Vec<_> = arguments
        .iter()
        .map(|it| erased(kernel, names, &it.value))
        .collect();
    let head = match &head.shape {
        Shape::Name(name) => match (&*name.text, names.get(&name.text), name.text.parse()) {
            (_, Some(&term), _) => term,
            (_, _, Ok(count)) => kernel.numeral(name.span, count).unwrap().erased,
            ("vec", ..) => return kernel.session.graph.form(words.vec, &operands),
            ("R", ..) => return kernel.session.graph.form(words.type_recursor, &operands),
            ("nat", ..) => words.nat,
            ("S", ..) => words.succ,
            ("nil", ..) => words.nil,
            (text, ..) => kernel.session.graph.free(text),
        },
        Shape::Equation(left, right) => {
            let [left, right] = [left, right].map(|it| erased(kernel, names, it));
            words
                .formers
                .equation(&mut kernel.session.graph, left, right)
        }
        Shape::Lambda(binder, body) | Shape::Product(binder, body) => {
            let (variable, inner) = bind(kernel, names, &binder.name);
            let body = erased(kernel, &inner, body);
            match binder
                .annotation
                .as_ref()
                .map(|it| erased(kernel, names, it))
            {
                Some(domain) => {
                    words
                        .formers
                        .product(kernel.session, binder.mode, variable, domain, body)
                }
                None => kernel.session.graph.lam_over(variable, body),
            }
        }
        Shape::Motive(bound, body) => return motive(kernel, names, bound, body),
        _ => unreachable!(),
    };
    kernel.session.graph.apply(head, &operands)
}

fn motive(kernel: &mut Kernel<'_>, names: &Names, bound: &[Name], body: &Expr) -> Term {
    let Some((first, rest)) = bound.split_first() else {
        return erased(kernel, names, body);
    };
    let (variable, inner) = bind(kernel, names, first);
    let body = motive(kernel, &inner, rest, body);
    kernel.session.graph.bind_over(variable, body)
}

fn read(kernel: &mut Kernel<'_>, names: &Names, expr: &Expr) -> Box<Annotated> {
    let (head, arguments) = expr.spine();
    let ty = |kernel: &mut Kernel<'_>, at: usize| erased(kernel, names, &arguments[at].value);
    let term = |kernel: &mut Kernel<'_>, at: usize| read(kernel, names, &arguments[at].value);
    Box::new(
        match (&expr.shape, head.as_name().map_or("", |it| &it.text)) {
            (_, "S") => Annotated::Succ(term(kernel, 0)),
            (_, "nil") => Annotated::Nil(ty(kernel, 0)),
            (_, "cons") => Annotated::Cons([0, 1].map(|at| term(kernel, at))),
            (_, "R_nat") => {
                Annotated::NatRecursor(ty(kernel, 0), [1, 2, 3].map(|at| term(kernel, at)))
            }
            (_, "R_vec") => {
                Annotated::VecRecursor(ty(kernel, 0), [1, 2, 3].map(|at| term(kernel, at)))
            }
            (_, "join") if arguments[0].mode == Mode::Implicit => {
                Annotated::JoinErased([0, 1].map(|at| ty(kernel, at)))
            }
            (_, "join") => Annotated::Join([0, 1].map(|at| term(kernel, at))),
            (_, "cast") => Annotated::Cast(ty(kernel, 0), [1, 2].map(|at| term(kernel, at))),
            (_, word @ ("foldZ" | "foldS")) => Annotated::Fold {
                ty: ty(kernel, 0),
                predecessor: (word == "foldS").then(|| term(kernel, 1)),
                subject: term(kernel, arguments.len() - 1),
            },
            (_, word @ ("unfoldZ" | "unfoldS")) => Annotated::Unfold {
                predecessor: (word == "unfoldS").then(|| term(kernel, 0)),
                subject: term(kernel, arguments.len() - 1),
            },
            (_, "again") => {
                let Shape::Lambda(binder, body) = &arguments[0].value.shape else {
                    panic!("`again` takes a λ")
                };
                let (variable, body) = (
                    *names.get(&binder.name.text).unwrap(),
                    read(kernel, names, body),
                );
                Annotated::Lambda {
                    mode: binder.mode,
                    variable,
                    domain: erased(kernel, names, binder.domain()),
                    body,
                }
            }
            (Shape::Apply(..), _) => {
                let terms = (0..arguments.len()).map(|at| (arguments[at].mode, term(kernel, at)));
                let terms = terms.collect();
                Annotated::Apply(read(kernel, names, head), terms)
            }
            (Shape::Lambda(binder, body), _) => {
                let (domain, (variable, inner)) = (
                    erased(kernel, names, binder.domain()),
                    bind(kernel, names, &binder.name),
                );
                Annotated::Lambda {
                    mode: binder.mode,
                    variable,
                    domain,
                    body: read(kernel, &inner, body),
                }
            }
            (Shape::Let(binder, value, body), _) => {
                let (value, (variable, inner)) = (
                    read(kernel, names, value),
                    bind(kernel, names, &binder.name),
                );
                Annotated::Let {
                    variable,
                    value,
                    body: read(kernel, &inner, body),
                }
            }
            (Shape::Ascription(body, ty), _) => {
                Annotated::Ascribe(read(kernel, names, body), erased(kernel, names, ty))
            }
            (_, text) => text.parse().map_or_else(
                |_| Annotated::Name(erased(kernel, names, expr)),
                Annotated::Numeral,
            ),
        },
    )
}

impl Language for Literal {
    type Global = Global;

    const DIALECT: Dialect = Dialect::Tvec;

    fn is_built_in(_: &str) -> bool {
        false
    }

    fn declare(
        &mut self,
        session: &mut Session,
        _: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let Declaration::Definition(definition) = declaration else {
            unreachable!()
        };
        let Name { text, span } = &definition.name;
        let kernel = &mut Kernel::new(
            session,
            &mut self.environment,
            text.starts_with("large"),
            *span,
        );
        let mut body = read(kernel, &self.names, &definition.body);
        if let Some(ty) = &definition.classifier {
            body = Annotated::Ascribe(body, erased(kernel, &self.names, ty)).into();
        }
        self.names
            .insert(text.clone(), kernel.define(text, &body)?.erased);
        Ok(())
    }
}

fn errors(text: &str) -> Vec<String> {
    let prelude = "id := λn:nat. n; single := cons 0 (nil nat);";
    let errors = trials::check(
        &mut Literal::default(),
        Path::new("test"),
        &format!("{prelude} {text}"),
    );
    errors.into_iter().map(|error| error.message).collect()
}

const PREMISE: &str = "another type";
const MALFORMED: &str = "malformed";
const WRONG_NUMBER: &str = "not `R` at the number";

kernel_rules! { errors;
    var: "f := λx:nat. id x;", "f := λx:nat. y;" => "not in scope", "large := id;" => "not in scope";
    a_binder_is_new: "f := λ(x:nat) (p : x = 0) (y:nat). p;",
        "f := λ(x:nat) (p : x = 0). again (λx:nat. p);" => "not a new one";
    types: "f := λ(n:nat) (p : Πm:nat. 0 0 = (λx. id x m n)). 0; large := λx : R 0 nat (α. vec α 1). 0;",
        "f := λp : n = 0. 0;" => MALFORMED,
        "f := λ(n:nat) (x:n). 0;" => MALFORMED,
        "f := λp : (Πn:nat. n). 0;" => MALFORMED,
        "f := λp : nat = nat. 0;" => MALFORMED,
        "f := λx : R 0 nat (α. α). 0;" => MALFORMED,
        "large := λx : R 0 nat (α. α = α). 0;" => MALFORMED,
        "large := λp : id = id. 0;" => MALFORMED;
    abs: "f : nat → nat := λx:nat. x;", "f := λx:0. x;" => MALFORMED;
    spec_abs: "f := λ[l:nat] (v : vec nat l). v;",
        "f := λ[p : 0 = 1]. p;" => "used at run time",
        "large := λ[n:nat]. S n;" => "used at run time";
    app: "n := id 0;", "n := id single;" => PREMISE, "n := 0 0;" => "does not take", "n := id [0];" => "does not take";
    spec_app: "v := (λ[l:nat] (v : vec nat l). v) [1] single;",
        "v := (λ[l:nat] (v : vec nat l). v) [2] single;" => PREMISE,
        "n := (λ[p : 0 = 1]. 0) [join 0 0];" => PREMISE;
    local: "p : 1 = 1 := let n := 1 in join n n;", "n := let m := m in 0;" => "not in scope";
    ascription: "n := (0 : nat);", "p : 0 = 1 := join 0 0;" => PREMISE, "n := (0 : 0);" => MALFORMED;
    succ: "n := S 2;", "n := S single;" => PREMISE;
    nil: "v : vec nat 0 := nil nat;", "v := nil 0;" => MALFORMED;
    cons: "v : vec nat 2 := cons 1 single;", "v := cons single single;" => PREMISE, "v := cons 0 0;" => "needs a vector";
    nat_recursor: "v : vec nat 2 := R_nat (x. vec nat x) (nil nat) (λ(y:nat) (u : vec nat y). cons 0 u) 2;",
        "v := R_nat (x. vec nat x) single (λ(y:nat) (u : vec nat y). cons 0 u) 2;" => PREMISE,
        "v := R_nat (x. vec nat x) (nil nat) (λ(y:nat) (u : vec nat y). u) 2;" => PREMISE,
        "n := R_nat (x. nat) 0 (λy u : nat. u) single;" => PREMISE,
        "n := R_nat nat 0 (λy u : nat. u) 0;" => MALFORMED;
    vec_recursor: "n := R_vec (x. y. nat) 0 (λ[l:nat] (z:nat) (v : vec nat l) (u:nat). z) single;",
        "n := R_vec (x. y. nat) single (λ[l:nat] (z:nat) (v : vec nat l) (u:nat). z) single;" => PREMISE,
        "n := R_vec (x. y. nat) 0 (λ(l:nat) (z:nat) (v : vec nat l) (u:nat). l) single;" => PREMISE,
        "n := R_vec (x. y. nat) 0 0 0;" => "needs a vector",
        "n := R_vec (x. nat) 0 0 single;" => MALFORMED;
    join: "p : id 1 = 1 := join (id 1) 1;",
        "p := join 0 1;" => "not joinable",
        "p := λf : nat → nat. join f (λx:nat. f x);" => "not joinable",
        "p := join (0 0) (0 0);" => "does not take";
    join_of_erased_terms: "p := join [id (0 0)] [0 0];", "p := join [0] [nil];" => "not joinable", "p := join [n] [n];" => MALFORMED;
    cast: "v : vec nat (id 1) := cast (x. vec nat x) (join 1 (id 1)) single;",
        "v := cast (x. vec nat x) (join (id 1) 1) single;" => PREMISE,
        "v := cast (x. vec nat x) 1 single;" => "not of an equation",
        "v := cast (x. x) (join 0 0) 0;" => MALFORMED;
    fold_zero: "large := foldZ (R 0 nat (α. α)) 3;",
        "large := foldZ (R 1 nat (α. α)) 3;" => WRONG_NUMBER,
        "large := foldZ (R 0 (0 = 1) (α. α)) 3;" => PREMISE,
        "n := foldZ (R 0 nat (α. α)) 3;" => MALFORMED;
    unfold_zero: "large : R 0 nat (α. α) → nat := λx : R 0 nat (α. α). unfoldZ x;",
        "large := λx : R 1 nat (α. α). unfoldZ x;" => WRONG_NUMBER,
        "large := unfoldZ 0;" => WRONG_NUMBER;
    fold_succ: "large := foldS (R 1 (0 = 1) (α. nat)) 0 3;",
        "large := foldS (R 0 (0 = 1) (α. nat)) 0 3;" => WRONG_NUMBER,
        "large := foldS (R 1 nat (α. α)) 0 3;" => PREMISE,
        "large := foldS (R (S nil) nat (α. nat)) (nil nat) 3;" => PREMISE;
    unfold_succ: "large : R 1 nat (α. α) → R 0 nat (α. α) := λx : R 1 nat (α. α). unfoldS 0 x;",
        "large := λx : R 1 nat (α. α). unfoldS 1 x;" => WRONG_NUMBER;
}

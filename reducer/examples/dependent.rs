//! A dependent type checker, with Π types and `★ : ★`, on the reducer's public interface.
//!
//! It has no evaluator, substitution or equality test of its own. Types are terms of the graph, a
//! variable in scope is a fresh free variable, and `Π` is an operator that never computes.

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{
    Budget, Engine, Eta, Graph, Notation, Operator, OperatorId, Term, Unfold, Verdict,
};

#[derive(Clone)]
enum Expr {
    Star,
    Name(&'static str),
    Pi(&'static str, Box<Expr>, Box<Expr>),
    Lam(&'static str, Box<Expr>),
    App(Box<Expr>, Box<Expr>),
}
use Expr::{Name, Star};

#[derive(Clone, Copy)]
struct Typed {
    term: Term,
    ty: Term,
}

struct Checker {
    graph: Graph,
    engine: Engine,
    budget: Budget,
    star: Term,
    pi: OperatorId,
    /// Definitions and variables, innermost last.
    scope: Vec<(&'static str, Typed)>,
}

impl Checker {
    fn new() -> Self {
        let mut graph = Graph::new();
        let mut former = |name: &str, arity, notation| {
            let name = name.to_owned();
            graph.intern_operator(Operator::Former {
                name,
                arity,
                notation,
            })
        };
        let star = former("★", 0, Notation::Prefix);
        let (open, close, arrow) = ("Π ".into(), ". ".into(), Some("→".into()));
        let pi = former("Π", 2, Notation::Binder { open, close, arrow });
        Self {
            star: graph.form(star, &[]),
            pi,
            graph,
            engine: Engine::new(),
            budget: Budget::default(),
            scope: Vec::new(),
        }
    }

    fn define(&mut self, name: &'static str, ty: &Expr, body: &Expr) -> Result<Term, String> {
        let ty = self.check(ty, self.star)?;
        let body = self.check(body, ty)?;
        let definition = self.graph.define(name, body);
        let term = self.graph.reference(definition);
        self.scope.push((name, Typed { term, ty }));
        Ok(ty)
    }

    fn infer(&mut self, expr: &Expr) -> Result<Typed, String> {
        let star = self.star;
        match expr {
            Star => Ok(Typed {
                term: star,
                ty: star,
            }),
            Name(name) => {
                let found = self.scope.iter().rfind(|entry| entry.0 == *name);
                Ok(found.ok_or(format!("`{name}` is not in scope"))?.1)
            }
            Expr::Pi(name, domain, codomain) => {
                let domain = self.check(domain, star)?;
                let codomain = self.under(name, domain, |this, _| this.check(codomain, star))?;
                let hint = self.graph.symbol(name);
                let operands = [domain, self.graph.bind(hint, codomain)];
                let term = self.graph.form(self.pi, &operands);
                Ok(Typed { term, ty: star })
            }
            Expr::App(function, argument) => {
                let function = self.infer(function)?;
                let (domain, codomain) = self.expect_pi(function.ty)?;
                let argument = self.check(argument, domain)?;
                Ok(Typed {
                    term: self.graph.app(function.term, argument),
                    ty: self.graph.instantiate(codomain, argument),
                })
            }
            Expr::Lam(..) => Err("the type of a bare function cannot be inferred".to_owned()),
        }
    }

    fn check(&mut self, expr: &Expr, expected: Term) -> Result<Term, String> {
        if let Expr::Lam(name, body) = expr {
            let (domain, codomain) = self.expect_pi(expected)?;
            let body = self.under(name, domain, |this, variable| {
                let expected = this.graph.instantiate(codomain, variable);
                this.check(body, expected)
            })?;
            let hint = self.graph.symbol(name);
            return Ok(self.graph.lam(hint, body));
        }
        let Typed { term, ty } = self.infer(expr)?;
        match (self.engine).convert(&mut self.graph, ty, expected, Eta::On, &mut self.budget) {
            Verdict::Equal => Ok(term),
            Verdict::Different => Err(format!(
                "expected {}, found {}",
                self.show(expected),
                self.show(ty)
            )),
            Verdict::Undecided(stopped) => Err(format!("the comparison {stopped}")),
        }
    }

    /// Builds a term with a variable of type `ty` in scope, and gives it as the body of a binder.
    fn under(
        &mut self,
        name: &'static str,
        ty: Term,
        build: impl FnOnce(&mut Self, Term) -> Result<Term, String>,
    ) -> Result<Term, String> {
        let hint = self.graph.symbol(name);
        let term = self.graph.fresh(hint);
        self.scope.push((name, Typed { term, ty }));
        let body = build(self, term);
        self.scope.pop();
        Ok(self.graph.abstract_over(body?, term))
    }

    /// The domain of a Π type, and the body of its codomain.
    fn expect_pi(&mut self, ty: Term) -> Result<(Term, Term), String> {
        let head = self.graph.weak_head(ty, Unfold::Always, &mut self.budget);
        match self
            .graph
            .as_form(head.map_err(|stopped| format!("a type {stopped}"))?)
        {
            Some((_, &[domain, codomain])) => Ok((domain, self.graph.children(codomain)[0])),
            _ => Err(format!("{} is no function type", self.show(ty))),
        }
    }

    fn show(&self, term: Term) -> String {
        Printer::new(&self.graph).text(term)
    }
}

fn pi(name: &'static str, domain: Expr, codomain: Expr) -> Expr {
    Expr::Pi(name, domain.into(), codomain.into())
}

fn arrow(domain: Expr, codomain: Expr) -> Expr {
    pi("_", domain, codomain)
}

fn lam(names: &'static str, body: Expr) -> Expr {
    (names.rsplit(' ')).fold(body, |body, name| Expr::Lam(name, body.into()))
}

fn call<const N: usize>(function: &'static str, arguments: [Expr; N]) -> Expr {
    let apply = |function: Expr, argument: Expr| Expr::App(function.into(), argument.into());
    arguments.into_iter().fold(Name(function), apply)
}

fn main() {
    let [nat, x, two, four] = ["Nat", "X", "two", "four"].map(|name| move || Name(name));
    let equal = |left, right| call("Eq", [left, right]);
    let successor = |number| call("s", [number]);
    let n_times = call("n", [x(), Name("s"), Name("z")]);
    let sum = call("m", [x(), Name("s"), n_times]);
    let leibniz = arrow(call("P", [Name("a")]), call("P", [Name("b")]));
    let product = call(
        "two",
        [nat(), call("add", [two()]), lam("X s z", Name("z"))],
    );
    let definitions = [
        (
            "Nat",
            Star,
            pi("X", Star, arrow(arrow(x(), x()), arrow(x(), x()))),
        ),
        ("two", nat(), lam("X s z", successor(successor(Name("z"))))),
        (
            "add",
            arrow(nat(), arrow(nat(), nat())),
            lam("m n X s z", sum),
        ),
        ("four", nat(), call("add", [two(), two()])),
        (
            "Eq",
            arrow(nat(), arrow(nat(), Star)),
            lam("a b", pi("P", arrow(nat(), Star), leibniz)),
        ),
        (
            "refl",
            pi("a", nat(), equal(Name("a"), Name("a"))),
            lam("a P p", Name("p")),
        ),
        ("twice_two", equal(product, four()), call("refl", [four()])),
    ];
    let mut checker = Checker::new();
    for (name, ty, body) in &definitions {
        let ty = checker.define(name, ty, body).expect("it is well typed");
        println!("{name} : {}", checker.show(ty));
    }
    let refused = checker.define("wrong", &equal(two(), four()), &call("refl", [two()]));
    println!(
        "wrong is refused: {}",
        refused.expect_err("two is not four")
    );
}

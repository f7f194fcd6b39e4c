//! Tests a closed term against what its type means, with no typing rule. Every type has a member, so
//! the test is of safety: a term may loop or abort, but it is never stuck, and if it returns, it is
//! made by its datatype's constructors, or its equation's sides do not differ.

use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Limits, Operator, Term, Verdict, convert_by_value};

use crate::core::{atom, form};
use crate::family::Mode;
use crate::family::trials::{Dice, constructed, number, run};
use crate::trellys::kernel::{Global, Kernel};

pub(super) struct Oracle<'o, 'a> {
    pub(super) kernel: &'o mut Kernel<'a>,
    pub(super) dice: &'o mut Dice,
}

impl Oracle<'_, '_> {
    /// Of an erased term and type. False only if some choice of arguments shows it to be.
    pub(super) fn holds(&mut self, term: Term, ty: Term) -> bool {
        (0..6).all(|_| self.holds_once(term, ty))
    }

    fn value(&mut self, term: Term) -> Option<Term> {
        let (ending, last) = run(self.kernel.session, term)?;
        (ending == Ending::Value).then_some(last)
    }

    fn holds_once(&mut self, term: Term, ty: Term) -> bool {
        let (value, ty) = match (run(self.kernel.session, term), self.value(ty)) {
            (Some((Ending::Stuck, _)), _) => return false,
            (Some((Ending::Value, value)), Some(ty)) => (value, ty),
            _ => return true,
        };
        let (formers, graph) = (self.kernel.formers(), &self.kernel.session.graph);
        if let Some(product) = formers.as_product(graph, ty) {
            return self.sample(product.domain).is_none_or(|argument| {
                let graph = &mut self.kernel.session.graph;
                let applied = match product.mode {
                    Mode::Explicit => graph.app(value, argument),
                    Mode::Implicit => form(graph, Operator::ErasedApp, &[value]),
                };
                let codomain = product.codomain(graph, argument);
                self.holds_once(applied, codomain)
            });
        }
        if let Some(sides) = formers.as_equation(graph, ty) {
            return value == formers.join && self.compare(sides) != Verdict::Different;
        }
        match (graph.as_form(ty), graph.as_form(graph.spine(value).0)) {
            (_, Some((Operator::Former { .. }, _))) => ty == formers.star && value != formers.join,
            (Some((datatype, &[_, length])), _) if datatype.name() == "Vec" => {
                let (mut rest, mut count) = (value, 0);
                while let Some(("cons", fields)) = constructed(graph, rest) {
                    (rest, count) = (fields[fields.len() - 1], count + 1);
                }
                let ends_well = matches!(constructed(graph, rest), Some(("nil", _)));
                ends_well && self.number(length) == Some(count)
            }
            (Some((datatype, _)), Some((Operator::Constructor(it), _))) => {
                it.family.as_deref() == Some(datatype.name())
            }
            _ => false,
        }
    }

    fn compare(&mut self, (left, right): (Term, Term)) -> Verdict {
        let budget = &mut Budget::new(Limits::default().with_fuel(400));
        convert_by_value(&mut self.kernel.session.graph, left, right, budget)
    }

    fn number(&mut self, term: Term) -> Option<usize> {
        let value = self.value(term)?;
        number(&self.kernel.session.graph, value)
    }

    fn constructor(&mut self, name: &str, fields: &[Term]) -> Option<Term> {
        let Global::Constructor(datatype, position) = self.kernel.global(name)? else {
            return None;
        };
        Some(
            self.kernel
                .session
                .graph
                .apply(datatype.constructor(position).erased, fields),
        )
    }

    /// A value that certainly has the type `ty`.
    fn sample(&mut self, ty: Term) -> Option<Term> {
        let (ty, formers) = (self.value(ty)?, self.kernel.formers());
        let graph = &mut self.kernel.session.graph;
        if let Some(sides) = formers.as_equation(graph, ty) {
            return (self.compare(sides) == Verdict::Equal).then_some(formers.join);
        }
        if let Some(product) = formers.as_product(graph, ty) {
            let codomain = Some(product.body(graph)).filter(|&it| graph.is_closed(it))?;
            let (result, graph) = (self.sample(codomain)?, &mut self.kernel.session.graph);
            let unused = graph.symbol("_");
            return Some(match product.mode {
                Mode::Explicit => graph.lam(unused, result),
                Mode::Implicit => form(graph, Operator::ErasedLam, &[result]),
            });
        }
        let (hole, types) = (
            atom(graph, "[]"),
            ["Nat", "Nat", "Bool"].map(|it| atom(graph, it)),
        );
        let (datatype, parameters) = graph.as_form(ty)?;
        match (datatype.name(), parameters) {
            ("⋆", _) => Some(self.dice.pick(&types)),
            ("Bool", _) => {
                let name = self.dice.pick(&["true", "false"]);
                self.constructor(name, &[])
            }
            ("Nat", _) => (0..self.dice.below(3)).try_fold(self.constructor("0", &[])?, |it, _| {
                self.constructor("S", &[it])
            }),
            ("Vec", &[element, length]) => {
                (0..self.number(length)?).try_fold(self.constructor("nil", &[hole])?, |tail, _| {
                    let head = self.sample(element)?;
                    self.constructor("cons", &[hole, hole, head, tail])
                })
            }
            _ => None,
        }
    }
}

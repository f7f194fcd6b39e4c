//! Tests a closed term against what its type means, with no typing rule. It must run by value to a
//! numeral, to a vector of the right length, or to `join` for two sides that convert; and a function
//! must take members to members.

use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Eta, Limits, Term, Verdict, plain};

use crate::core::Span;
use crate::family::trials::{Dice, constructed, number, run};
use crate::family::{Mode, fresh};
use crate::tvec::kernel::{Kernel, Typed};

pub(super) struct Oracle<'o, 'a> {
    pub(super) kernel: &'o mut Kernel<'a>,
    pub(super) dice: &'o mut Dice,
    pub(super) span: Span,
}

impl Oracle<'_, '_> {
    /// False only if some choice of arguments shows it to be.
    pub(super) fn holds(&mut self, Typed { erased, ty }: Typed) -> bool {
        (0..6).all(|_| self.holds_once(erased, ty))
    }

    fn holds_once(&mut self, term: Term, ty: Term) -> bool {
        let (words, graph) = (self.kernel.words(), &self.kernel.session.graph);
        if let Some(product) = words.formers.as_product(graph, ty) {
            return self.sample(product.domain).is_none_or(|argument| {
                let applied = self.kernel.erased_application(product.mode, term, argument);
                let codomain = product.codomain(&mut self.kernel.session.graph, argument);
                self.holds_once(applied, codomain)
            });
        }
        if words.as_type_recursor(graph, ty).is_some() {
            return self.unfolded(ty).is_none_or(|ty| self.holds_once(term, ty));
        }
        let (sides, indices) = (
            words.formers.as_equation(graph, ty),
            words.as_vec(graph, ty),
        );
        let value = match run(self.kernel.session, term) {
            Some((Ending::Value, value)) => value,
            Some(_) => return false,
            None => return true,
        };
        match (sides, indices) {
            (Some(sides), _) => {
                value == words.formers.join && self.compare(sides) != Verdict::Different
            }
            (_, Some([element, length])) => {
                let (mut rest, mut count) = (value, 0);
                while let Some(("cons", fields)) = constructed(&self.kernel.session.graph, rest) {
                    if fields.len() != 2 || !self.holds_once(fields[0], element) {
                        return false;
                    }
                    (rest, count) = (fields[1], count + 1);
                }
                rest == words.nil && self.number(length) == Some(count)
            }
            _ => number(&self.kernel.session.graph, value).is_some(),
        }
    }

    fn compare(&mut self, (left, right): (Term, Term)) -> Verdict {
        let budget = &mut Budget::new(Limits::default().with_fuel(5_000));
        plain::convert(
            &mut self.kernel.session.graph,
            left,
            right,
            Eta::Off,
            budget,
        )
    }

    /// The numeral that `term` has as its normal form.
    fn number(&mut self, term: Term) -> Option<usize> {
        let normal = self.kernel.session.normal_form_for_note(term)?;
        number(&self.kernel.session.graph, normal)
    }

    /// What `R n φ (α. φ')` is, by the value of `n`.
    fn unfolded(&mut self, ty: Term) -> Option<Term> {
        let [count, base, step] = self
            .kernel
            .words()
            .as_type_recursor(&self.kernel.session.graph, ty)?;
        Some((0..self.number(count)?).fold(base, |smaller, _| self.kernel.open(step, &[smaller])))
    }

    /// Something that certainly has the type `ty`.
    fn sample(&mut self, ty: Term) -> Option<Term> {
        let (words, graph) = (self.kernel.words(), &self.kernel.session.graph);
        if let Some(sides) = words.formers.as_equation(graph, ty) {
            (self.compare(sides) == Verdict::Equal).then_some(words.formers.join)
        } else if let Some([element, length]) = words.as_vec(graph, ty) {
            (0..self.number(length)?).try_fold(words.nil, |tail, _| {
                let head = self.sample(element)?;
                Some(self.kernel.session.graph.apply(words.cons, &[head, tail]))
            })
        } else if let Some(product) = words.formers.as_product(graph, ty) {
            let codomain = Some(product.body(graph)).filter(|&it| graph.is_closed(it))?;
            let (result, unused) = (
                self.sample(codomain)?,
                fresh(&mut self.kernel.session.graph, "_"),
            );
            (product.mode == Mode::Explicit)
                .then(|| self.kernel.session.graph.lam_over(unused, result))
        } else if ty == words.nat {
            Some(
                self.kernel
                    .numeral(self.span, self.dice.below(3))
                    .ok()?
                    .erased,
            )
        } else {
            self.unfolded(ty).and_then(|ty| self.sample(ty))
        }
    }
}

//! Definitions and closures. A definition with a type or a kind is a closure of one.

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use super::kinding::sort_of_members;
use super::{Classified, Elaborated, Elaborator, Global, Sort};
use crate::core::{Checked, Diagnostic};
use crate::family::{Context, Definition, Expr, Name, Shape, fresh};
use crate::system_s::kernel::Proposal;

/// A definition of a closure, erased, with a free variable for each name of the closure.
pub(super) struct Member<'syntax> {
    pub(super) name: &'syntax Name,
    pub(super) sort: Sort,
    pub(super) variable: Term,
    pub(super) classifier: Term,
    pub(super) body: Term,
    written_classifier: &'syntax Expr,
    written_body: &'syntax Expr,
}

impl Elaborator<'_, '_> {
    /// `name := body`, which cannot name itself.
    pub(super) fn inferred(&mut self, body: &Expr) -> Checked<Elaborated> {
        if sort_of_members(body) == Sort::Type {
            return Err(Diagnostic::ill_typed(
                body.span,
                "a kind cannot be given a name",
            ));
        }
        let (context, sort) = (Context::default(), self.evident_sort(body));
        let found = match sort {
            Sort::Term => self.term(&context, body, None)?,
            Sort::Type => self.ty(&context, body, None)?,
        };
        Ok(Elaborated::Inferred(sort, found.piece.derivation))
    }

    /// Whether `expr` looks like a type or like a term, going by its head.
    fn evident_sort(&self, mut expr: &Expr) -> Sort {
        let mut bound = FxHashMap::default();
        loop {
            expr = match &expr.shape {
                Shape::Lambda(binder, body) => {
                    let sort = binder
                        .annotation
                        .as_deref()
                        .map_or(Sort::Term, sort_of_members);
                    bound.insert(&*binder.name.text, sort);
                    body
                }
                Shape::Apply(head, _) => head,
                Shape::Ascription(_, classifier) => return sort_of_members(classifier),
                Shape::Product(..) | Shape::SelfType(..) | Shape::Star => return Sort::Type,
                Shape::Name(name) => {
                    let global = || self.globals.get(&name.text).map(|global| global.sort);
                    return bound
                        .get(&*name.text)
                        .copied()
                        .or_else(global)
                        .unwrap_or(Sort::Term);
                }
                _ => return Sort::Term,
            }
        }
    }

    /// Each definition is read with all of them in the context, bodies included.
    pub(super) fn closure(&mut self, definitions: &[Definition]) -> Checked<Elaborated> {
        let members = self.erase_members(definitions)?;
        let order = self.dependency_order(&members)?;
        let proposals = order.iter().map(|&position| {
            let Member {
                name,
                variable,
                classifier,
                body,
                ..
            } = members[position];
            Proposal {
                name: &name.text,
                span: name.span,
                variable,
                classifier,
                body,
            }
        });
        let meanings = self.kernel.propose(&proposals.collect::<Vec<_>>())?;
        let mut classifiers = vec![self.formers.star; members.len()];
        for (&position, meaning) in order.iter().zip(meanings) {
            let Member {
                name,
                sort,
                written_classifier,
                ..
            } = members[position];
            classifiers[position] = meaning.classifier;
            self.globals
                .define(name, Global::new(sort, meaning, Some(written_classifier)));
        }

        let (context, mut derivations) = (Context::default(), vec![None; members.len()]);
        for sort in [Sort::Type, Sort::Term] {
            for (position, member) in members.iter().enumerate().filter(|it| it.1.sort == sort) {
                let classifier = self.classifier(&context, member.written_classifier)?;
                let body = self.member(&context, member.written_body, classifiers[position])?;
                derivations[position] = Some([classifier.derivation, body.derivation]);
            }
            if sort == Sort::Type {
                self.kernel.require_positive_types()?;
            }
        }
        let in_order = order.iter().filter_map(|&at| derivations[at].take());
        Ok(Elaborated::Closure(in_order.collect()))
    }

    fn erase_members<'syntax>(
        &mut self,
        definitions: &'syntax [Definition],
    ) -> Checked<Vec<Member<'syntax>>> {
        let mut members = Vec::new();
        for Definition {
            name,
            classifier,
            body,
        } in definitions
        {
            let classifier = classifier
                .as_ref()
                .expect("a closure's definitions have classifiers");
            let (sort, variable) = (
                sort_of_members(classifier),
                fresh(&mut self.kernel.session.graph, &name.text),
            );
            // Erasure reads no classifier, so the variable stands in until the real one is known.
            let meaning = Classified {
                erased: variable,
                classifier: variable,
            };
            self.globals.define(name, Global::new(sort, meaning, None));
            members.push(Member {
                name,
                sort,
                written_classifier: classifier,
                written_body: body,
                variable,
                classifier: variable,
                body: variable,
            });
        }
        for member in &mut members {
            member.classifier = self.erase(&Context::default(), member.written_classifier)?;
            member.body = self.erase(&Context::default(), member.written_body)?;
        }
        Ok(members)
    }
}

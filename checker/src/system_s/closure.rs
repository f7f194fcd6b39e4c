//! Closures: `Γ ⊢ μ ok`. A definition with a type or a kind is a closure of one.

use lamgraph_reducer::{Node, Term};
use rustc_hash::FxHashMap;

use super::kinding::sort_of_members;
use super::{Checker, Classified, Global, Sort};
use crate::core::{Checked, Diagnostic};
use crate::family::{Context, Definition, Expr, Name, Shape, fresh};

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

impl Checker<'_, '_> {
    /// `name := body`, which cannot name itself.
    pub(super) fn inferred(&mut self, Definition { name, body, .. }: &Definition) -> Checked<()> {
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
        let erased = self.define(name, sort, found.erased);
        let meaning = Classified { erased, ..found };
        self.globals.define(name, Global { sort, meaning });
        Ok(())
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

    fn define(&mut self, name: &Name, sort: Sort, body: Term) -> Term {
        let definition = self.session.graph.define(&name.text, body);
        let reference = self.session.graph.reference(definition);
        if sort == Sort::Type && self.leads_to_recursion(body) {
            self.types.leading_to_recursion.insert(reference);
        }
        if sort == Sort::Type && matches!(self.session.graph.node(body), Node::Def(_)) {
            let original = self.types.aliases.get(&body).copied().unwrap_or(body);
            self.types.aliases.insert(reference, original);
        }
        reference
    }

    /// Each definition is checked with all of them in the context, bodies included.
    pub(super) fn closure(&mut self, definitions: &[Definition]) -> Checked<()> {
        let members = self.erase_members(definitions)?;
        let order = self.dependency_order(&members)?;
        let mut references = FxHashMap::default();
        let mut recursive = Vec::new();
        for member in order.iter().map(|&position| &members[position]) {
            let body = self.resolve(member.body, &references);
            let reference = if self.session.graph.has_free_variables(body) {
                recursive.push((member.name, body));
                self.define_recursive(member, body)
            } else {
                self.define(member.name, member.sort, body)
            };
            references.insert(member.variable, reference);
        }
        let mut classifiers = Vec::new();
        for member in &members {
            let (erased, sort) = (references[&member.variable], member.sort);
            let classifier = self.resolve(member.classifier, &references);
            classifiers.push(classifier);
            let meaning = Classified { erased, classifier };
            self.globals.define(member.name, Global { sort, meaning });
        }

        let context = Context::default();
        let check_bodies = |checker: &mut Self, sort| {
            let of_sort = members
                .iter()
                .zip(&classifiers)
                .filter(|(it, _)| it.sort == sort);
            for (member, &classifier) in of_sort {
                checker.classifier(&context, member.written_classifier)?;
                checker.member(&context, member.written_body, classifier)?;
            }
            Checked::Ok(())
        };
        check_bodies(self, Sort::Type)?;
        for (name, body) in recursive {
            self.require_positive(name, body)?;
        }
        check_bodies(self, Sort::Term)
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
                fresh(&mut self.session.graph, &name.text),
            );
            // Erasure reads no classifier, so the variable stands in until the real one is known.
            let meaning = Classified {
                erased: variable,
                classifier: variable,
            };
            self.globals.define(name, Global { sort, meaning });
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

    /// `term` with the definition for each of the closure's variables that has one.
    fn resolve(&mut self, term: Term, references: &FxHashMap<Term, Term>) -> Term {
        self.session.graph.rewrite(term, |graph, node, _| {
            match graph.has_free_variables(node) {
                true => references.get(&node).copied(),
                false => Some(node),
            }
        })
    }

    fn define_recursive(&mut self, member: &Member<'_>, body: Term) -> Term {
        let graph = &mut self.session.graph;
        let definition = graph.declare(&member.name.text);
        let reference = graph.reference(definition);
        let body = self.session.graph.replace(body, member.variable, reference);
        self.types.unfoldings.insert(reference, body);
        self.types.leading_to_recursion.insert(reference);
        reference
    }
}

//! Derives the type of an annotated term by its form. This is how a declaration is checked, and a
//! type that substitution has made: a term that is no value can block a `join` or stand where a
//! value must, so the result may have none.

use lamgraph_reducer::{Node, Term};

use super::refusal::malformed;
use super::{Facts, Global, Head, Judged, Kernel, Typed, refusal};
use crate::core::Span;
use crate::family::kernel::Mode;

impl Kernel<'_> {
    /// `Γ ⊢ ty : ⋆`
    pub(crate) fn well_formed(&mut self, span: Span, ty: Term) -> Judged<Typed> {
        let typed = self.derive(span, ty)?;
        self.require_type(span, typed, self.formers.star)
    }

    /// Goes bottom up, so that only binders take stack, and meets each node once.
    pub(crate) fn derive(&mut self, span: Span, term: Term) -> Judged<Typed> {
        if let Some(typed) = self.known(term) {
            return Ok(typed);
        }
        let graph = &self.session.graph;
        let is_new = |node| graph.hint(node).is_none() && self.known(node).is_none();
        for node in graph.nodes_where(term, is_new) {
            self.session.check_stack(span)?;
            if self.known(node).is_none() && self.derive_node(span, node)?.term != node {
                return Err(malformed(span));
            }
        }
        self.known(term).ok_or_else(|| malformed(span))
    }

    fn derive_node(&mut self, span: Span, term: Term) -> Judged<Typed> {
        let graph = &self.session.graph;
        let operands = graph.children(term).to_vec();
        if let Some(product) = self.formers.as_product(graph, term) {
            let (variable, codomain) = self.under_binder(span, product.domain, operands[1])?;
            return self.product(span, product.mode, variable, codomain);
        }
        if let Some((left, right)) = self.formers.as_equation(graph, term) {
            let [left, right] = self.both(span, left, right)?;
            return Ok(self.equation(left, right));
        }
        match (graph.node(term), self.head(term)) {
            (_, Some(head)) => self.derive_form(span, head, &operands),
            (Node::App(function, argument), _) => {
                let [function, argument] = self.both(span, function, argument)?;
                self.apply(span, Mode::Explicit, function, argument)
            }
            (Node::Def(definition), _) => match self.global(graph.definition_name(definition)) {
                Some(Global::Definition(it)) => {
                    Ok(self.conclude(it.term, it.ty, it.erased, it.is_value))
                }
                _ => Err(malformed(span)),
            },
            (Node::Free(_) | Node::Var(_), _) => {
                Err(refusal(span, "a variable is not in scope", Facts::None))
            }
            _ if term == self.formers.star => Ok(self.star()),
            _ => self.derive_declared(span, term, &operands),
        }
    }

    fn derive_form(&mut self, span: Span, head: Head, operands: &[Term]) -> Judged<Typed> {
        match (head, operands) {
            (Head::Lambda(mode), &[domain, binder]) => {
                let (variable, body) = self.under_binder(span, domain, binder)?;
                self.lambda(span, mode, variable, body)
            }
            (Head::Rec, &[ty, binder]) => {
                let (variable, body) = self.under_binder(span, ty, binder)?;
                self.rec(span, variable, body)
            }
            (Head::IrrelevantApp, &[function, argument]) => {
                let [function, argument] = self.both(span, function, argument)?;
                self.apply(span, Mode::Implicit, function, argument)
            }
            (Head::Abort, &[ty]) => self.abort(span, ty),
            (Head::Join(steps), &[ty]) => self.join(span, ty, steps),
            (Head::InjDom, &[proof]) => self
                .derive(span, proof)
                .and_then(|proof| self.injdom(span, proof)),
            (Head::InjRng, &[proof, argument]) => {
                let [proof, argument] = self.both(span, proof, argument)?;
                self.injrng(span, proof, argument)
            }
            (Head::InjTCon(position), &[proof]) => {
                let proof = self.derive(span, proof)?;
                self.injtcon(span, position, proof)
            }
            (Head::Conv, &[subject, ty, ref proofs @ ..]) => {
                let subject = self.derive(span, subject)?;
                let proofs = proofs.iter().map(|&proof| self.derive(span, proof));
                let proofs = proofs.collect::<Judged<Vec<_>>>()?;
                self.conv(span, subject, ty, &proofs)
            }
            (Head::Case, &[scrutinee, ty, ref branches @ ..]) => {
                self.derive_case(span, scrutinee, ty, branches)
            }
            _ => Err(malformed(span)),
        }
    }

    fn both(&mut self, span: Span, first: Term, second: Term) -> Judged<[Typed; 2]> {
        Ok([self.derive(span, first)?, self.derive(span, second)?])
    }

    /// For a type and a binder: a new variable of that type, and the body with it.
    fn under_binder(&mut self, span: Span, ty: Term, binder: Term) -> Judged<(Typed, Typed)> {
        let Node::Bind(body) = self.session.graph.node(binder) else {
            return Err(malformed(span));
        };
        let variable = self.assume(span, &self.hint_of(binder), ty)?;
        let body = self.session.graph.instantiate(body, variable.term);
        Ok((variable, self.derive(span, body)?))
    }

    /// The name that `binder` suggests for its variable.
    pub(crate) fn hint_of(&self, binder: Term) -> String {
        let graph = &self.session.graph;
        let hint = graph.hint(binder);
        hint.map_or("x", |name| graph.text(name)).to_owned()
    }

    fn derive_case(
        &mut self,
        span: Span,
        scrutinee: Term,
        ty: Term,
        bodies: &[Term],
    ) -> Judged<Typed> {
        let scrutinee = self.derive(span, scrutinee)?;
        let scrutinee = self.scrutinee(span, scrutinee)?;
        let expected = scrutinee.datatype.constructors.as_ref().map(Vec::len);
        if expected != Some(bodies.len()) {
            return Err(malformed(span));
        }
        let mut branches = Vec::new();
        for (position, &branch) in bodies.iter().enumerate() {
            let (mut body, mut names) = (branch, Vec::new());
            while let Node::Bind(inner) = self.session.graph.node(body) {
                names.push(self.hint_of(body));
                body = inner;
            }
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            let pattern = self.pattern(span, &scrutinee, position, &names)?;
            let variables: Vec<_> = pattern.variables().iter().map(|(_, it)| it.term).collect();
            let body = self.session.graph.instantiate_many(body, &variables);
            branches.push((pattern, self.derive(span, body)?));
        }
        self.case(span, &scrutinee, ty, &branches)
    }

    fn derive_declared(&mut self, span: Span, term: Term, operands: &[Term]) -> Judged<Typed> {
        match self.declared(term) {
            Some(Global::Datatype(datatype)) => {
                let telescope = self.telescope(span, datatype.signature, operands)?;
                self.datatype(span, &datatype, &telescope)
            }
            Some(Global::Constructor(datatype, position)) => {
                let signature = datatype.constructor(position).signature;
                let telescope = self.telescope(span, signature, operands)?;
                self.construct(span, &datatype, position, &telescope)
            }
            _ => Err(malformed(span)),
        }
    }
}

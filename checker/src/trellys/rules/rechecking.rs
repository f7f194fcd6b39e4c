//! Derives the type of an annotated term that substitution has made. A term that is no value can
//! block a `join` or stand where a value must, so the result may have none.

use lamgraph_reducer::{Node, Term};

use super::Typed;
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::Mode;
use crate::trellys::annotated::Head;
use crate::trellys::{Checker, Global};

impl Checker<'_, '_> {
    /// `Γ ⊢ ty : ⋆`
    pub(crate) fn well_formed(&mut self, span: Span, ty: Term) -> Checked<Typed> {
        let typed = self.recheck(span, ty)?;
        self.require_type(span, typed, self.formers.star)
    }

    /// Goes bottom up, so that only binders take stack, and meets each node once.
    pub(crate) fn recheck(&mut self, span: Span, term: Term) -> Checked<Typed> {
        if let Some(&typed) = self.derived.get(&term) {
            return Ok(typed);
        }
        let graph = &self.session.graph;
        let is_new = |node| graph.hint(node).is_none() && !self.derived.contains_key(&node);
        let nodes = graph.nodes_where(term, is_new);
        self.nested(span, |this| {
            for node in nodes {
                let typed = this.derive(span, node)?;
                this.derived.insert(node, typed);
            }
            let typed = this.derived.get(&term);
            typed.copied().ok_or_else(|| malformed(span))
        })
    }

    fn derive(&mut self, span: Span, term: Term) -> Checked<Typed> {
        let graph = &self.session.graph;
        let operands = graph.children(term).to_vec();
        if let Some(product) = self.formers.as_product(graph, term) {
            let (variable, codomain) = self.under_binder(span, &operands)?;
            return self.product(span, product.mode, variable, codomain);
        }
        let is_equation = self.formers.as_equation(graph, term).is_some();
        let head = match (graph.node(term), self.head(term)) {
            (_, Some(head)) => head,
            (Node::App(..), _) => {
                let [function, argument] = self.both(span, &operands)?;
                return self.apply(span, Mode::Explicit, function, argument);
            }
            (Node::Def(definition), _) => {
                return match self.globals.get(graph.definition_name(definition)) {
                    Some(&Global::Definition(typed)) if typed.term == term => Ok(typed),
                    _ => Err(malformed(span)),
                };
            }
            _ if is_equation => {
                let [left, right] = self.both(span, &operands)?;
                return Ok(self.equation(left, right));
            }
            _ if term == self.formers.star => return Ok(self.star()),
            _ => return Err(malformed(span)),
        };
        self.derive_form(span, term, head, &operands)
    }

    fn derive_form(
        &mut self,
        span: Span,
        term: Term,
        head: Head,
        operands: &[Term],
    ) -> Checked<Typed> {
        match head {
            Head::Lambda(mode) => {
                let (variable, body) = self.under_binder(span, operands)?;
                self.lambda(span, mode, variable, body)
            }
            Head::Rec => {
                let (variable, body) = self.under_binder(span, operands)?;
                self.rec(span, variable, body)
            }
            Head::IrrelevantApp => {
                let [function, argument] = self.both(span, operands)?;
                self.apply(span, Mode::Implicit, function, argument)
            }
            Head::Abort => self.abort(span, operands[0]),
            Head::Join(steps) => self.join(span, operands[0], steps),
            Head::InjDom => self
                .recheck(span, operands[0])
                .and_then(|proof| self.injdom(span, proof)),
            Head::InjRng => {
                let [proof, argument] = self.both(span, operands)?;
                self.injrng(span, proof, argument)
            }
            Head::InjTCon(position) => {
                let proof = self.recheck(span, operands[0])?;
                self.injtcon(span, position, proof)
            }
            Head::Conv => {
                let subject = self.recheck(span, operands[0])?;
                let proofs = operands[2..].iter().map(|&proof| self.recheck(span, proof));
                let proofs = proofs.collect::<Checked<Vec<_>>>()?;
                self.conv(span, subject, operands[1], &proofs)
            }
            Head::Case => self.derive_case(span, operands),
            Head::Declared => self.derive_declared(span, term, operands),
        }
    }

    fn both(&mut self, span: Span, operands: &[Term]) -> Checked<[Typed; 2]> {
        Ok([
            self.recheck(span, operands[0])?,
            self.recheck(span, operands[1])?,
        ])
    }

    /// For a type and a binder: a new variable of that type, and the body with it.
    fn under_binder(&mut self, span: Span, operands: &[Term]) -> Checked<(Typed, Typed)> {
        let variable = self.assume(span, &self.name_of(operands[1]), operands[0])?;
        let graph = &mut self.session.graph;
        let body = graph.instantiate(graph.children(operands[1])[0], variable.term);
        Ok((variable, self.recheck(span, body)?))
    }

    /// The name that `binder` suggests for its variable.
    fn name_of(&self, binder: Term) -> String {
        let graph = &self.session.graph;
        let hint = graph.hint(binder);
        hint.map_or("x", |name| graph.text(name)).to_owned()
    }

    fn derive_case(&mut self, span: Span, operands: &[Term]) -> Checked<Typed> {
        let scrutinee = self.recheck(span, operands[0])?;
        let scrutinee = self.scrutinee(span, scrutinee)?;
        let expected = scrutinee.datatype.constructors.as_ref().map(Vec::len);
        if expected != Some(operands.len() - 2) {
            return Err(malformed(span));
        }
        let mut branches = Vec::new();
        for (position, &branch) in operands[2..].iter().enumerate() {
            let (mut body, mut names) = (branch, Vec::new());
            while let Node::Bind(inner) = self.session.graph.node(body) {
                names.push(self.name_of(body));
                body = inner;
            }
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            let pattern = self.pattern(span, &scrutinee, position, &names)?;
            let variables: Vec<_> = pattern.variables().iter().map(|(_, it)| it.term).collect();
            let body = self.session.graph.instantiate_many(body, &variables);
            branches.push((pattern, self.recheck(span, body)?));
        }
        self.case(span, &scrutinee, operands[1], &branches)
    }

    fn derive_declared(&mut self, span: Span, term: Term, operands: &[Term]) -> Checked<Typed> {
        let name = self.session.graph.as_form(term).map(|form| form.0.name());
        match name.and_then(|name| self.globals.get(name)).cloned() {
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

/// Substitution into well-typed terms makes nothing that gets this.
fn malformed(span: Span) -> Diagnostic {
    Diagnostic::ill_typed(span, "no typing rule applies to a part of the type here")
}

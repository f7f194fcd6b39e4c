//! Declaring a datatype: the least fixed point of constructors that are positive in it.
//!
//! `Is/D ·R` says that each member of `R` is a `D` built from members of `R`.

use std::sync::Arc;

use lamgraph_reducer::{Constructor, Operator, Term};

use super::positivity::Variance;
use super::{Flaw, Kernel, Objection, Passing, Quantifier, Ruled, Shape, Typed, apply_to};
use crate::core::{Diagnostic, Span, form};

/// The most fields of a constructor. Abstracting them takes quadratic time.
const MAX_FIELDS: usize = 1_000;

const NOT_POSITIVE: &str = "a datatype must occur only positively in its constructors' arguments";

/// `data name parameters : kind = constructors`
pub(crate) struct Declaration {
    pub(crate) name: String,
    /// Those of the module, then its own.
    pub(crate) parameters: Vec<Typed>,
    /// For each parameter, whether `is/D` and `to/D` take it unerased.
    pub(crate) relevant: Vec<bool>,
    /// The variable that stands for the datatype, with its parameters, in the constructors.
    pub(crate) itself: Typed,
    /// The name, source and type of each.
    pub(crate) constructors: Vec<(String, Span, Term)>,
}

pub(crate) struct Datatype {
    /// `D`, which takes the parameters and then the indices.
    pub(crate) head: Term,
    /// `Is/D`, which takes the parameters and then a family.
    pub(crate) witness: Term,
    /// `is/D` and `to/D`.
    pub(crate) axioms: [Term; 2],
    /// The kind of `head`.
    pub(crate) kind: Term,
    pub(crate) arms: Vec<Constructor>,
    pub(crate) variants: Vec<Variant>,
    /// How the type varies with each parameter.
    pub(super) variances: Vec<Variance>,
}

impl Datatype {
    pub(crate) fn parameter_count(&self) -> usize {
        self.variances.len()
    }
}

/// One constructor.
pub(crate) struct Variant {
    /// The constructor itself, which takes every parameter erased.
    pub(crate) typed: Typed,
    pub(crate) fields: Vec<Passing>,
    /// A quantifier for each field, and then a motive applied to the indices. It lies under a
    /// binder for each parameter, one for the recursive occurrences and one for the motive.
    pub(crate) telescope: Term,
}

/// A constructor's type, taken apart.
struct Signature {
    passing: Vec<Passing>,
    fields: Vec<Typed>,
    indices: Vec<Term>,
}

impl Kernel<'_> {
    /// Δ ⊢ κ,  and  Δ, D:κ ⊢ T ⇐ ★  with a positive signature for each constructor `c : T`,  give
    /// D : Π Δ. κ  and  c : ∀ Δ. [D Δ/D]T, with the witnesses of `D`.
    pub(crate) fn declare(mut self, data: &Declaration) -> Ruled<Arc<Datatype>> {
        let (parameters, itself) = (&data.parameters[..], data.itself);
        self.assume_checked(parameters)?;
        self.kind(itself.classifier)?;
        self.assume(itself.value, itself.classifier)?;
        let mut signatures = Vec::new();
        for &(_, span, ty) in &data.constructors {
            self.span = span;
            signatures.push(self.signature(itself.value, ty)?);
        }
        let variances = (parameters.iter())
            .map(|&parameter| self.parameter_variance(parameter, &signatures))
            .collect::<Ruled<_>>()?;

        let kind = self.quantify(Quantifier::KindPi, parameters, itself.classifier);
        let head = self.add_constant(&data.name, None, kind)?;
        let family = apply_to(self.graph(), head, parameters);
        let [witness, axioms @ ..] = self.witnesses(data, family)?;
        let (mut arms, mut variants) = (Vec::new(), Vec::new());
        for ((name, _, ty), signature) in data.constructors.iter().zip(signatures) {
            let is_relevant = |it: &&Passing| **it == Passing::Relevant;
            let fields = signature.passing.iter().filter(is_relevant);
            let (position, siblings) = (arms.len() as u32, data.constructors.len() as u32);
            let arm = Constructor::new(name, None, position, siblings, fields.count() as u32);
            let value = form(self.graph(), Operator::Constructor(arm.clone()), &[]);
            let ty = self.graph().replace(*ty, itself.value, family);
            arms.push(arm);
            variants.push(Variant {
                typed: Typed::new(value, self.quantify(Quantifier::Forall, parameters, ty)),
                telescope: self.telescope(data, &signature),
                fields: signature.passing,
            });
        }
        let datatype = Arc::new(Datatype {
            head,
            witness,
            axioms,
            kind,
            arms,
            variants,
            variances,
        });
        let names = [head, witness].map(|name| (name, datatype.clone()));
        self.environment.datatypes.extend(names);
        Ok(datatype)
    }

    /// (c : T) is a constructor of a datatype  gives  Γ ⊢ c ⇒ T
    pub(super) fn constructor(&mut self, datatype: Term, position: usize) -> Ruled<Typed> {
        let found = self.environment.datatype(datatype);
        let typed = found.and_then(|it| Some(it.variants.get(position)?.typed));
        typed.ok_or_else(|| self.objection("there is no such constructor"))
    }

    /// A constructor takes fields in which the datatype is positive, and gives the datatype at
    /// indices that do not mention it.
    fn signature(&mut self, itself: Term, ty: Term) -> Ruled<Signature> {
        self.proper_type(ty)?;
        let span = self.span;
        let refuse = |message| Objection::new(span, Flaw::Declaration(message));
        let (mut passing, mut fields, mut rest) = (Vec::new(), Vec::new(), self.expose(ty)?);
        while let Shape::Quantified(quantifier, domain, body) = self.shape(rest) {
            self.session.tick(span)?;
            passing.push(match quantifier {
                Quantifier::Pi => Passing::Relevant,
                Quantifier::Forall if self.is_kind(domain) => Passing::Type,
                Quantifier::Forall => Passing::Erased,
                Quantifier::Iota | Quantifier::KindPi => break,
            });
            if fields.len() == MAX_FIELDS {
                return Err(Diagnostic::limit(span, "there are more than 1,000 arguments").into());
            }
            if self.variance(itself, domain)?.is_negative {
                let objection = refuse(NOT_POSITIVE).with("datatype", itself);
                return Err(objection.with("argument", domain));
            }
            let (field, body) = self.formers.open(&mut self.session.graph, rest, body);
            fields.push(Typed::new(field, domain));
            rest = self.expose(body)?;
        }
        let (head, indices) = self.graph().spine(rest);
        if head != itself {
            let objection = refuse("a constructor must give its own datatype");
            return Err(objection.with("expected", itself).with("found", rest));
        }
        if indices.iter().any(|&it| self.graph().contains(it, itself)) {
            return Err(refuse("a datatype must not occur in its own indices").with("found", rest));
        }
        Ok(Signature {
            passing,
            fields,
            indices,
        })
    }

    fn parameter_variance(
        &mut self,
        parameter: Typed,
        signatures: &[Signature],
    ) -> Ruled<Variance> {
        let (variable, mut variance) = (parameter.value, Variance::default());
        if !self.is_kind(parameter.classifier) {
            return Ok(variance);
        }
        for signature in signatures {
            if (signature.indices.iter()).any(|&it| self.graph().contains(it, variable)) {
                return Ok(Variance::UNKNOWN);
            }
            for field in &signature.fields {
                variance = variance | self.variance(variable, field.classifier)?;
            }
        }
        Ok(variance)
    }

    fn telescope(&mut self, data: &Declaration, signature: &Signature) -> Term {
        let motive = self.session.graph.fresh(self.formers.blank);
        let result = self.graph().apply(motive, &signature.indices);
        let telescope = self.quantify(Quantifier::Forall, &signature.fields, result);
        let parameters = data.parameters.iter().map(|it| it.value);
        let over = parameters.chain([data.itself.value, motive]);
        let graph = self.graph();
        let bound = over.rfold(telescope, |body, it| graph.bind_over(it, body));
        (0..data.parameters.len() + 2).fold(bound, |at, _| graph.children(at)[0])
    }

    /// ```text
    /// Is/D : Π Δ. κ ➔ ★
    /// is/D : ∀ Δ. Is/D Δ ·(D Δ)
    /// to/D : ∀ Δ. ∀ R: κ. Is/D Δ ·R ➾ ∀ indices. R indices ➔ D Δ indices = λ x. x
    /// ```
    fn witnesses(&mut self, data: &Declaration, family: Term) -> Ruled<[Term; 3]> {
        let (formers, kind) = (self.formers, data.itself.classifier);
        let [is_type, is, to] = ["Is", "is", "to"].map(|it| format!("{it}/{}", data.name));
        let predicate = formers.arrow(self.graph(), Quantifier::KindPi, kind, formers.star);
        let predicate = self.quantify(Quantifier::KindPi, &data.parameters, predicate);
        let witness = self.add_constant(&is_type, None, predicate)?;

        let graph = &mut self.session.graph;
        let applied = apply_to(graph, witness, &data.parameters);
        let r = graph.symbol("R");
        let (smaller, indices) = (graph.fresh(r), formers.open_kind(graph, kind));
        let [from, into] = [smaller, family].map(|it| apply_to(graph, it, &indices));
        let [evidence, mut trivial] = [smaller, family].map(|it| graph.app(applied, it));
        let mut cast = formers.arrow(graph, Quantifier::Pi, from, into);
        cast = formers.quantify(graph, Quantifier::Forall, &indices, cast);
        cast = formers.arrow(graph, Quantifier::Forall, evidence, cast);
        let over = [Typed::new(smaller, kind)];
        cast = formers.quantify(graph, Quantifier::Forall, &over, cast);
        let mut identity = formers.identity;
        for (index, &parameter) in data.parameters.iter().enumerate().rev() {
            let mut quantifier = Quantifier::Forall;
            if data.relevant.get(index) == Some(&true)
                && !formers.is_kind(graph, parameter.classifier)
            {
                (quantifier, identity) =
                    (Quantifier::Pi, graph.lam_over(parameter.value, identity));
            }
            [trivial, cast] =
                [trivial, cast].map(|it| formers.quantify(graph, quantifier, &[parameter], it));
        }
        let is = self.add_constant(&is, None, trivial)?;
        Ok([witness, is, self.add_constant(&to, Some(identity), cast)?])
    }
}

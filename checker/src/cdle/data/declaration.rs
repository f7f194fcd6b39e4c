//! `data D (params) : κ = c : T | …`, and the names that it defines.

use std::sync::Arc;

use lamgraph_reducer::{Constructor, Operator, Term};

use super::{Datatype, Variance, Variant};
use crate::cdle::context::{Context, Sort, Variable};
use crate::cdle::formers::Quantifier;
use crate::cdle::modules::{Membership, Parameter};
use crate::cdle::syntax::{Data, Expr, Name, Passing, check_count};
use crate::cdle::{Judge, Judged, Refusal, Typed};
use crate::core::form;

/// A constructor's type, taken apart.
struct Signature {
    name: Name,
    written: Term,
    fields: Vec<(Passing, Variable)>,
    indices: Vec<Term>,
}

impl Judge<'_> {
    pub(in crate::cdle) fn declare_data(&mut self, data: &Data) -> Judged<()> {
        let name = data.name;
        let (context, written) = self.assume_parameters(&data.parameters)?;
        let own: Vec<_> = written.iter().map(|parameter| parameter.variable).collect();
        let kind = self.check_is_kind(&context, &data.kind)?;
        let (inner, itself) = self.assume(&context, name.symbol, kind);
        let mut signatures = Vec::new();
        for (name, ty) in &data.constructors {
            signatures.push(self.constructor_signature(&inner, itself.value, *name, ty)?);
        }

        let parameters: Vec<_> = self
            .namespace
            .variables()
            .chain(own.iter().copied())
            .collect();
        let declared = self.quantify(Quantifier::KindPi, &own, kind);
        let family = self.define(name, Sort::Type, None, declared)?;
        let witness = self.define_witnesses(name, &own, family, kind)?;
        let mut datatype = Datatype {
            name: self.text(name.symbol).to_owned(),
            head: self.head(family),
            witness,
            kind: self.quantify(Quantifier::KindPi, &parameters, kind),
            parameters: Vec::new(),
            arms: Vec::new(),
            variants: Vec::new(),
        };
        for parameter in &parameters {
            datatype
                .parameters
                .push(self.parameter_variance(parameter.value, &signatures)?);
        }
        let family = self.apply_to(family, &own);
        for (position, signature) in signatures.iter().enumerate() {
            let relevant = signature
                .fields
                .iter()
                .filter(|it| it.0 == Passing::Relevant);
            let (siblings, fields) = (signatures.len() as u32, relevant.count() as u32);
            let text = self.text(signature.name.symbol);
            let arm = Constructor::new(text, None, position as u32, siblings, fields);
            let variant = self.variant(&arm, signature, &parameters, itself);
            let ty = self
                .session
                .graph
                .replace(signature.written, itself.value, family);
            let erasing = Typed::new(variant.value, self.quantify(Quantifier::Forall, &own, ty));
            let typed = self.take_parameters_as_written(&written, Typed::new(variant.value, ty));
            let membership = Membership {
                datatype: datatype.head,
                position,
                fields: fields as usize,
                erasing: (typed.value != erasing.value).then_some(erasing),
            };
            self.define_constructor(signature.name, typed, membership)?;
            datatype.arms.push(arm);
            datatype.variants.push(variant);
        }
        let datatype = Arc::new(datatype);
        self.known.witnessed.insert(witness, datatype.clone());
        self.known.datatypes.insert(datatype.head, datatype);
        Ok(())
    }

    /// A constructor takes `(x: T)` unerased, and drops it.
    fn take_parameters_as_written(
        &mut self,
        parameters: &[Parameter],
        constructor: Typed,
    ) -> Typed {
        parameters.iter().rfold(constructor, |inner, parameter| {
            let (quantifier, value) = match parameter.passing {
                Passing::Relevant => (
                    Quantifier::Pi,
                    self.session
                        .graph
                        .lam_over(parameter.variable.value, inner.value),
                ),
                Passing::Erased | Passing::Type => (Quantifier::Forall, inner.value),
            };
            Typed::new(
                value,
                self.quantify(quantifier, &[parameter.variable], inner.classifier),
            )
        })
    }

    /// A constructor takes fields in which the datatype is positive, and gives the datatype at
    /// indices that do not mention it.
    fn constructor_signature(
        &mut self,
        context: &Context,
        itself: Term,
        name: Name,
        expr: &Expr,
    ) -> Judged<Signature> {
        let (span, written) = (expr.span, self.check_type(context, expr)?);
        let (mut fields, mut rest) = (Vec::new(), written);
        while let Some((passing, domain, codomain)) = self.as_function(span, rest)? {
            self.session.tick(span)?;
            check_count(span, fields.len(), "arguments")?;
            if self.variance(span, itself, domain)?.is_negative {
                let message =
                    "a datatype must occur only positively in its constructors' arguments";
                return Err(Refusal::new(span, message)
                    .with("datatype", itself)
                    .with("argument", domain));
            }
            let binder = self.expose(span, rest)?;
            let (field, codomain) = self.open(binder, domain, codomain);
            fields.push((passing, field));
            rest = codomain;
        }
        let result = self.expose(span, rest)?;
        let (head, indices) = self.session.graph.spine(result);
        if head != itself {
            let message = "a constructor must give its own datatype";
            return Err(Refusal::new(span, message)
                .with("expected", itself)
                .with("found", rest));
        }
        if indices
            .iter()
            .any(|&index| self.session.graph.contains(index, itself))
        {
            let message = "a datatype must not occur in its own indices";
            return Err(Refusal::new(span, message).with("found", rest));
        }
        Ok(Signature {
            name,
            written,
            fields,
            indices,
        })
    }

    fn parameter_variance(
        &mut self,
        parameter: Term,
        signatures: &[Signature],
    ) -> Judged<Variance> {
        let mut variance = Variance::default();
        if !self.is_type(parameter) {
            return Ok(variance);
        }
        for signature in signatures {
            let mut indices = signature.indices.iter();
            if indices.any(|&index| self.session.graph.contains(index, parameter)) {
                return Ok(Variance::UNKNOWN);
            }
            for (_, field) in &signature.fields {
                variance =
                    variance | self.variance(signature.name.span, parameter, field.classifier)?;
            }
        }
        Ok(variance)
    }

    fn variant(
        &mut self,
        arm: &Constructor,
        signature: &Signature,
        parameters: &[Variable],
        itself: Variable,
    ) -> Variant {
        let graph = &mut self.session.graph;
        let value = form(graph, Operator::Constructor(arm.clone()), &[]);
        let motive = graph.fresh(self.formers.blank);
        let result = graph.apply(motive, &signature.indices);
        let fields: Vec<_> = signature.fields.iter().map(|&(_, field)| field).collect();
        let telescope = self.quantify(Quantifier::Forall, &fields, result);
        let over = parameters
            .iter()
            .map(|it| it.value)
            .chain([itself.value, motive]);
        let bound = over.rfold(telescope, |body, it| self.session.graph.bind_over(it, body));
        let graph = &self.session.graph;
        Variant {
            value,
            fields: signature
                .fields
                .iter()
                .map(|&(passing, _)| passing)
                .collect(),
            telescope: (0..parameters.len() + 2).fold(bound, |at, _| graph.children(at)[0]),
        }
    }
}

//! The arguments that a name supplies for the parameters of its module.
//!
//! The kernel checks an import's argument once, as a lemma whose hypotheses are the parameters of
//! the importing module that its proof needs. Each use of an imported name cites those lemmas.

use std::sync::Arc;

use lamgraph_reducer::Term;

use super::{Module, Parameter};
use crate::cdle::kernel::{Argument, Flaw, Lemma, Rule};
use crate::cdle::syntax::{Import, Passing};
use crate::cdle::{Elaborator, Judged, Proof, Refusal};
use crate::core::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Supplied {
    /// A type, or an erased term.
    pub(super) value: Term,
    pub(super) evidence: Evidence,
}

/// Why an argument fits its parameter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Evidence {
    /// It is a type, which the kernel kinds where it is used.
    Type,
    /// It is this module's own term parameter at this position.
    Parameter(usize),
    /// A lemma, whose hypotheses are this many of this module's parameters.
    Lemma(Lemma, usize),
    /// It rests on something that was refused.
    Missing,
}

impl Supplied {
    pub(super) fn parameter(position: usize, parameter: &Parameter) -> Self {
        let evidence = match parameter.passing {
            Passing::Type => Evidence::Type,
            Passing::Relevant | Passing::Erased => Evidence::Parameter(position),
        };
        let value = parameter.variable.value;
        Self { value, evidence }
    }
}

impl Elaborator<'_> {
    /// The core of an argument.
    pub(super) fn supply(&mut self, span: Span, argument: Supplied, passing: Passing) -> Argument {
        let rule = match argument.evidence {
            Evidence::Type => return Argument::Type(argument.value),
            Evidence::Parameter(_) => Rule::Name(argument.value),
            Evidence::Lemma(lemma, count) => {
                let parameters = self.namespace.parameters[..count].to_vec();
                Rule::Lemma(lemma, self.pass_erased(span, &parameters))
            }
            // No scope holds this.
            Evidence::Missing => Rule::Name(self.formers.superkind),
        };
        Argument::passed(passing, self.core(span, rule))
    }

    /// The arguments are for a prefix of the parameters.
    pub(super) fn import_arguments(
        &mut self,
        import: &Import,
        module: &Module,
    ) -> Judged<Vec<Supplied>> {
        let context = self.namespace.context.clone();
        let mut given = Vec::new();
        for (position, argument) in import.arguments.iter().enumerate() {
            let span = argument.value.span;
            let Some(parameter) = module.parameters.get(position) else {
                if module.is_partial {
                    return Err(Refusal::consequence(span));
                }
                let message = format!("`{}` has no parameter left for this argument", import.path);
                return Err(Refusal::new(span, message));
            };
            let domain = self.substitute_parameters(module, &given, parameter.variable.classifier);
            if argument.passing != parameter.passing {
                let wanted = match parameter.passing {
                    Passing::Relevant => "a term, with no `-` or `·`",
                    Passing::Erased => "an erased term, `-t`",
                    Passing::Type => "a type, `·T`",
                };
                let message = format!(
                    "the parameter `{}` takes {wanted}",
                    self.text(parameter.name.symbol)
                );
                return Err(Refusal::new(span, message).with("expected", domain));
            }
            let (value, core) = self.check_argument(&context, argument, domain)?;
            let evidence = match core {
                Argument::Type(_) => Evidence::Type,
                Argument::Relevant(proof) | Argument::Erased(proof) => {
                    let own = (self.namespace.parameters.iter()).position(|it| {
                        (it.variable.value, it.variable.classifier) == (value, domain)
                    });
                    match own {
                        Some(position) => Evidence::Parameter(position),
                        None => {
                            let proof = self.core(span, Rule::Ascribe(domain, proof));
                            self.evidence(span, proof)?
                        }
                    }
                }
            };
            given.push(Supplied { value, evidence });
        }
        Ok(given)
    }

    /// A lemma for `proof`, with as few of the parameters as the kernel turns out to need.
    fn evidence(&mut self, span: Span, proof: Proof) -> Judged<Evidence> {
        let variables: Vec<_> = self
            .namespace
            .parameters
            .iter()
            .map(|it| it.variable)
            .collect();
        let mut count = 0;
        loop {
            let objection = match self.kernel(span).prove_lemma(&variables[..count], proof) {
                Ok(lemma) => return Ok(Evidence::Lemma(lemma, count)),
                Err(objection) => objection,
            };
            if let Flaw::Unknown(name) = objection.flaw
                && let Some(further) = variables[count..].iter().position(|it| it.value == name)
            {
                count += further + 1;
            } else if self.is_excused(&objection) {
                return Ok(Evidence::Missing);
            } else {
                return Err(objection.into());
            }
        }
    }

    fn substitute_parameters(&mut self, module: &Module, given: &[Supplied], term: Term) -> Term {
        let pairs = module.parameters.iter().zip(given);
        pairs.fold(term, |term, (parameter, argument)| {
            (self.session.graph).replace(term, parameter.variable.value, argument.value)
        })
    }

    /// The arguments that an exported name has in the importer: those that it has in `module`, up
    /// to the first that needs a parameter for which the import has no value. An argument needs
    /// all that its proof does, erased or not.
    pub(super) fn pass_on(
        &mut self,
        span: Span,
        module: &Module,
        given: &[Supplied],
        arguments: &[Supplied],
    ) -> Judged<Arc<[Supplied]>> {
        let (missing, mut passed) = (&module.parameters[given.len()..], Vec::new());
        for argument in arguments {
            let graph = &mut self.session.graph;
            if (missing.iter()).any(|it| graph.contains(argument.value, it.variable.value)) {
                break;
            }
            let evidence = match argument.evidence {
                Evidence::Parameter(position) => given[position].evidence,
                Evidence::Lemma(_, count) if count > given.len() => break,
                Evidence::Lemma(lemma, count @ 1..) => {
                    let supply = |&it| self.supply(span, it, Passing::Erased);
                    let rule = Rule::Lemma(lemma, given[..count].iter().map(supply).collect());
                    let proof = self.core(span, rule);
                    self.evidence(span, proof)?
                }
                other => other,
            };
            let value = self.substitute_parameters(module, given, argument.value);
            passed.push(Supplied { value, evidence });
        }
        Ok(passed.into())
    }
}

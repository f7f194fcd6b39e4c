//! The kernel with no honest elaborator before it.

mod meaning;
mod rules;
mod sabotage;

pub(super) use crate::family::trials::Saboteur;
pub(super) use sabotage::intercept;

use std::rc::Rc;

use lamgraph_reducer::Term;

use super::kernel::{Derivation, Kernel, Rule, Step};
use crate::family::Mode;

fn premises(rule: &mut Rule) -> Vec<&mut Derivation> {
    match rule {
        Rule::Star | Rule::Name(_) | Rule::Numeral { .. } => Vec::new(),
        Rule::SelfType { body, .. } | Rule::SelfGen { body, .. } => vec![body],
        Rule::Lambda { domain, body, .. } => domain.iter_mut().chain([body]).collect(),
        Rule::Product {
            domain: first,
            codomain: second,
            ..
        }
        | Rule::Ascribe {
            body: first,
            classifier: second,
        }
        | Rule::Let {
            value: first,
            body: second,
            ..
        } => vec![first, second],
        Rule::Eliminate(head, steps) => {
            let arguments = steps.iter_mut().filter_map(|step| match step {
                Step::Argument(_, argument) => Some(argument),
                Step::SelfInst => None,
            });
            [head].into_iter().chain(arguments).collect()
        }
    }
}

/// What `derivation` erases to, right or wrong. Its statements of that are put right on the way.
fn erase(kernel: &mut Kernel<'_>, derivation: &mut Derivation) -> Term {
    let (rule, formers) = (Rc::make_mut(derivation), kernel.formers());
    let parts: Vec<_> = premises(rule)
        .into_iter()
        .map(|it| erase(kernel, it))
        .collect();
    let graph = &mut kernel.session.graph;
    match rule {
        Rule::Star => formers.star,
        Rule::Name(name) => *name,
        Rule::Numeral {
            successor,
            zero,
            count,
        } => (0..*count).fold(*zero, |it, _| graph.app(*successor, it)),
        Rule::Product { mode, variable, .. } => {
            formers.product(kernel.session, *mode, *variable, parts[0], parts[1])
        }
        Rule::SelfType {
            variable, erased, ..
        } => {
            *erased = kernel.self_type_over(*variable, parts[0]);
            *erased
        }
        Rule::SelfGen { subject, .. } => {
            *subject = parts[0];
            *subject
        }
        Rule::Lambda {
            mode: Mode::Explicit,
            variable,
            ..
        } => graph.lam_over(*variable, parts[parts.len() - 1]),
        Rule::Lambda { .. } => parts[parts.len() - 1],
        Rule::Ascribe { .. } => parts[0],
        Rule::Let { variable, .. } => {
            let function = graph.lam_over(*variable, parts[1]);
            graph.app(function, parts[0])
        }
        Rule::Eliminate(_, steps) => {
            let arguments = steps
                .iter()
                .filter(|it| !matches!(it, Step::SelfInst))
                .zip(&parts[1..]);
            let explicit = arguments.filter(|it| matches!(it.0, Step::Argument(Mode::Explicit, _)));
            explicit.fold(parts[0], |function, (_, &it)| graph.app(function, it))
        }
    }
}

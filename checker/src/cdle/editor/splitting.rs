//! The matches that could stand for a hole.

use std::sync::Arc;

use lamgraph_reducer::Term;

use crate::cdle::Elaborator;
use crate::cdle::kernel::{Datatype, Passing, Shape, Variant};
use crate::core::{Assumption, Span};

impl Elaborator<'_> {
    /// A `σ` and a `μ` for each variable of a datatype, the innermost first.
    pub(super) fn splits(
        &mut self,
        span: Span,
        context: &[Assumption],
        indent: &str,
    ) -> Vec<(String, String)> {
        let mut splits = Vec::new();
        for Assumption {
            name, classifier, ..
        } in context.iter().rev()
        {
            let Some(datatype) = self.datatype_of(span, *classifier) else {
                continue;
            };
            let mut taken: Vec<_> = context.iter().map(|it| it.name.clone()).collect();
            let function = self.unused_name("r", &mut taken);
            let mut branches = String::new();
            for (arm, variant) in datatype.arms.iter().zip(&datatype.variants) {
                let constructor = self.namespace.spelling(&self.session.graph, &arm.name);
                let fields = self.field_names(variant, name, taken.clone());
                branches += &format!("\n{indent}| {constructor}{fields} ➔ ●");
            }
            let end = if branches.is_empty() { "" } else { " " };
            splits.extend([
                (
                    format!("Split on `{name}`"),
                    format!("σ {name} {{{branches}{end}}}"),
                ),
                (
                    format!("Recurse on `{name}`"),
                    format!("μ {function}. {name} {{{branches}{end}}}"),
                ),
            ]);
        }
        splits
    }

    fn datatype_of(&mut self, span: Span, ty: Term) -> Option<Arc<Datatype>> {
        let exposed = self.expose(span, ty).ok()?;
        let (head, environment) = (self.head(exposed), &self.known.environment);
        match self.known.witnesses.get(&head) {
            Some(witness) => environment.witnessed_by(self.head(witness.classifier)),
            None => environment.datatype(head),
        }
    }

    /// A pattern's variables. A field with no name of its own is called after the `scrutinee`.
    fn field_names(
        &mut self,
        variant: &Variant,
        scrutinee: &str,
        mut taken: Vec<String>,
    ) -> String {
        let (mut pattern, mut rest) = (String::new(), variant.telescope);
        for passing in &variant.fields {
            let Shape::Quantified(_, _, body) = self.shape(rest) else {
                break;
            };
            let declared = self.formers.binder_name(&self.session.graph, rest);
            let is_named = self.session.graph.uses_index(body, 0) && declared != self.formers.blank;
            let wanted = if is_named {
                self.text(declared)
            } else {
                scrutinee
            }
            .to_owned();
            pattern += match passing {
                Passing::Relevant => " ",
                Passing::Erased => " -",
                Passing::Type => " ·",
            };
            pattern += &self.unused_name(&wanted, &mut taken);
            rest = body;
        }
        pattern
    }

    /// `wanted`, or that with the first number that hides no name. It joins those `taken`.
    fn unused_name(&mut self, wanted: &str, taken: &mut Vec<String>) -> String {
        let stem = wanted.trim_end_matches(|it: char| it.is_ascii_digit());
        let mut name = wanted.to_owned();
        for number in 1.. {
            let symbol = self.session.graph.symbol(&name);
            if !taken.contains(&name) && self.origin_of(symbol).is_none() {
                break;
            }
            name = format!("{stem}{number}");
        }
        taken.push(name.clone());
        name
    }
}

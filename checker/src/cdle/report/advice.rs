//! What to write instead, for the mistakes that newcomers make.

use lamgraph_reducer::{Symbol, Term};

use super::print::Printer;
use super::{Idle, Judged, Reason, Refusal};
use crate::cdle::kernel::{Quantifier, Shape};
use crate::cdle::syntax::Argument;
use crate::cdle::{Elaborator, Typed};
use crate::core::Span;

/// The longest source text that advice repeats.
const MAX_QUOTED: usize = 40;

impl Elaborator<'_> {
    /// What to do about a mismatch between a datatype and the `Type/r` of a `μ`.
    pub(super) fn recursion_advice(&self, reason: Reason) -> Option<&'static str> {
        let Reason::Mismatch(expected, found) = reason else {
            return None;
        };
        let is_smaller = |ty| self.known.witnesses.contains_key(&self.head(ty));
        match (is_smaller(expected), is_smaller(found)) {
            (true, false) => Some("a `μ` may recurse only on the parts that its patterns bind"),
            (false, true) => Some("`to/D -isType/r` turns a `Type/r` into its datatype `D`"),
            _ => None,
        }
    }

    /// The type arguments that would mend a mismatch, if any would.
    pub(super) fn missing_for_advice(&mut self, span: Span, reason: Reason) -> Vec<Option<Term>> {
        let Reason::Mismatch(expected, found) = reason else {
            return Vec::new();
        };
        let missing = self.trial(span, |this| {
            this.missing_type_arguments(span, expected, found)
        });
        missing.ok().flatten().unwrap_or_default()
    }

    pub(super) fn type_argument_advice(
        &self,
        printer: &mut Printer<'_>,
        span: Span,
        missing: &[Option<Term>],
    ) -> Option<String> {
        missing.first()?;
        let written = self.session.sources.text(span);
        let is_short = written.len() <= MAX_QUOTED && !written.contains('\n');
        let mut mended = if is_short { written } else { "…" }.to_owned();
        for argument in missing {
            mended += " ·";
            mended += &argument.map_or("T".to_owned(), |ty| printer.show_argument(ty));
        }
        Some(format!(
            "a type argument is inferred only before a term argument: write `{mended}`"
        ))
    }

    pub(super) fn idle_advice(&self, printer: &mut Printer<'_>, step: Idle) -> String {
        let line = |span| self.session.sources.place(span).line;
        match step {
            Idle::Rewrite {
                span,
                sought,
                normalizes,
            } => {
                let (line, sought) = (line(span), printer.show(sought));
                let advice = match normalizes {
                    true => "",
                    false => "; `ρ+` would also unfold definitions",
                };
                format!("the `ρ` in line {line} found no `{sought}` to rewrite{advice}")
            }
            Idle::Motive { span, scrutinee } => format!(
                "the motive inferred for the match in line {} abstracts nothing, so no branch \
                 learns what `{}` is; a motive is written `@(λ x: D. T)`",
                line(span),
                printer.show(scrutinee)
            ),
        }
    }

    /// For a `name` that is not in scope because it is still being defined.
    pub(in crate::cdle) fn self_reference_advice(&self, name: Symbol) -> Option<String> {
        let &(_, is_type) = self.defining.iter().rfind(|it| it.0 == name)?;
        let name = self.text(name);
        Some(match is_type {
            true => {
                "a type cannot mention itself: a recursive type is declared with `data`".to_owned()
            }
            false => format!(
                "a definition cannot call itself: match with `μ {name}. t {{…}}`, whose branches \
                 may call `{name}` on the parts of `t`"
            ),
        })
    }

    /// For a datatype that is given more than its indices in its own declaration.
    pub(in crate::cdle) fn parameters_in_declaration(
        &mut self,
        name: Symbol,
        itself: Typed,
        arguments: &[Argument],
    ) -> Box<Refusal> {
        let indices = self.open_kind(itself.classifier).len();
        let name = self.text(name);
        let form = if indices == 0 { "" } else { " and its indices" };
        self.surplus_argument(arguments[0].value.span, itself)
            .note(format!(
                "in its own declaration a datatype takes no parameters: write just `{name}`{form}"
            ))
    }

    /// For a `λ` or a `Λ` whose goal does not start with its `quantifier`.
    pub(in crate::cdle) fn wrong_binder(
        &mut self,
        span: Span,
        quantifier: Quantifier,
        goal: Term,
    ) -> Judged<Box<Refusal>> {
        let need = match quantifier {
            Quantifier::Pi => "`λ` needs a `Π` or `➔` type",
            _ => "`Λ` needs a `∀` or `➾` type",
        };
        let (refusal, exposed) = (
            self.wrong_former(span, need, goal),
            self.expose(span, goal)?,
        );
        let name = self.formers.binder_name(&self.session.graph, exposed);
        Ok(match self.shape(exposed) {
            Shape::Quantified(Quantifier::Forall, ..) => refusal.note(format!(
                "an erased argument comes first: bind it with `Λ {}.`",
                self.text(name)
            )),
            Shape::Quantified(Quantifier::Pi, ..) => {
                refusal.note("this argument is not erased: bind it with `λ`")
            }
            _ => refusal,
        })
    }
}

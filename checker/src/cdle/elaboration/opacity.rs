//! Opening and closing a definition.

use lamgraph_reducer::{Definition, Node, Term, Unfold};

use crate::cdle::context::Context;
use crate::cdle::syntax::{Expr, Name};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule};
use crate::core::Span;

impl Elaborator<'_> {
    /// `open x - t` and `close x - t`: conversion may or may not unfold `x` while `t` is checked.
    pub(super) fn with_opacity(
        &mut self,
        context: &Context,
        name: Name,
        is_opaque: bool,
        body: &Expr,
        goal: Goal,
    ) -> Judged<Proved> {
        let value = self.look_up(context, name.symbol, name.span)?.typed.value;
        let folded = self.head(value);
        let Node::Def(definition) = self.session.graph.node(folded) else {
            let message = format!(
                "`{}` has no definition to open or close",
                self.text(name.symbol)
            );
            return Err(Refusal::new(name.span, message));
        };
        let was_opaque = self.session.graph.is_opaque(definition);
        let mut aliases = Vec::new();
        if is_opaque && !was_opaque {
            aliases = self.aliases_of(name.span, definition, folded)?;
        }
        self.switch(name.span, definition, is_opaque, &mut aliases);
        let result = self.judge(context, body, goal);
        self.switch(name.span, definition, was_opaque, &mut aliases);
        let body = result?;
        // Closing only makes fewer things convert, so the kernel is not told of it.
        Ok(match is_opaque {
            true => body,
            false => self.proved(
                name.span,
                Rule::Open(folded, body.proof),
                body.value,
                body.classifier,
            ),
        })
    }

    /// Sets the opacity of `definition`, and exchanges each alias's body with the one given.
    fn switch(
        &mut self,
        span: Span,
        definition: Definition,
        is_opaque: bool,
        aliases: &mut [(Definition, Term)],
    ) {
        let mut kernel = self.kernel(span);
        kernel.set_opaque(definition, is_opaque);
        for (alias, body) in aliases {
            *body = kernel.swap_body(*alias, *body);
        }
    }

    /// Cedille stores a definition in head normal form, so closing a name later does not block it.
    /// Gives that form for each top-level definition that mentions `folded`.
    fn aliases_of(
        &mut self,
        span: Span,
        definition: Definition,
        folded: Term,
    ) -> Judged<Vec<(Definition, Term)>> {
        let mut aliases = Vec::new();
        let first_later = self
            .known
            .definitions
            .partition_point(|&it| it <= definition);
        for index in first_later..self.known.definitions.len() {
            let alias = self.known.definitions[index];
            if let Some(body) = self.session.graph.body(alias)
                && self.session.graph.contains(body, folded)
                && let Some(normal) =
                    self.trial(span, |this| this.head_normal(span, body, Unfold::Always))?
                && normal != body
            {
                aliases.push((alias, normal));
            }
        }
        Ok(aliases)
    }
}

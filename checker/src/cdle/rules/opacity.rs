//! Opening and closing a definition.

use lamgraph_reducer::{Definition, Node, Term, Unfold};

use crate::cdle::context::Context;
use crate::cdle::syntax::{Expr, Name};
use crate::cdle::{Goal, Judge, Judged, Refusal, Typed};
use crate::core::Span;

impl Judge<'_> {
    /// `open x - t` and `close x - t`: conversion may or may not unfold `x` while `t` is checked.
    pub(super) fn with_opacity(
        &mut self,
        context: &Context,
        name: Name,
        is_opaque: bool,
        body: &Expr,
        goal: Goal,
    ) -> Judged<Typed> {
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
        self.switch(definition, is_opaque, &mut aliases);
        let result = self.judge(context, body, goal);
        self.switch(definition, was_opaque, &mut aliases);
        result
    }

    /// Sets the opacity of `definition`, and exchanges each alias's body with the one given.
    fn switch(
        &mut self,
        definition: Definition,
        is_opaque: bool,
        aliases: &mut [(Definition, Term)],
    ) {
        let graph = &mut self.session.graph;
        graph.set_opaque(definition, is_opaque);
        for (alias, body) in aliases {
            let previous = graph.body(*alias).unwrap_or(*body);
            graph.set_body(*alias, std::mem::replace(body, previous));
        }
        self.known.exposed = Default::default();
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

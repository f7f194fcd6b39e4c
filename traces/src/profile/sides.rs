//! The two sides of a conversion, as text and as reductions to step through.

use lamgraph_reducer::fold::{Digits, Glossary};
use lamgraph_reducer::print::{Lambdas, Printer};
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Graph, Node, Operator, Term};

use super::{Conversion, Profile, Work};
use crate::outline::{Folder, Marked, Outline, Writer};
use crate::{Source, Trace};

const FEWEST_NODES: usize = 6;

impl Conversion {
    /// The strategy that is nearest to what the checker did with the sides.
    pub fn strategy(&self) -> Strategy {
        match self.work {
            Work::Join | Work::Evaluate => Strategy::Cbv,
            Work::Head => Strategy::Cbn,
            _ => Strategy::Normal,
        }
    }
}

impl Profile {
    /// The sides of `conversion` in about `width` characters each, with `…` for their deepest parts.
    #[doc(hidden)]
    pub fn side_texts(&self, conversion: &Conversion, width: usize) -> [String; 2] {
        let lambdas = self.lambdas(conversion);
        let (graph, sides) = self.graph.extract(conversion.sides);
        // Cedille alone has no literals.
        let glossary = match lambdas {
            Lambdas::Spaced => {
                Glossary::new(&graph, graph.definitions_reached(&sides), Digits::None)
            }
            _ => Glossary::of_graph(&graph, None),
        };
        let mut folder = Folder { graph, glossary };
        sides.map(|side| abridged(&mut folder, side, width, lambdas))
    }

    /// How the language of `conversion` writes functions.
    pub(super) fn lambdas(&self, conversion: &Conversion) -> Lambdas {
        match self.files()[conversion.span.file].path().ends_with(".ced") {
            true => Lambdas::Spaced,
            false => Lambdas::Greek,
        }
    }

    /// The reductions of the left and the right side of `conversion`, which must be one of this
    /// profile's. Each has `max_steps`, and they share the budget.
    pub fn traces(
        &self,
        conversion: &Conversion,
        strategy: Strategy,
        max_steps: usize,
        budget: &mut Budget,
    ) -> [Trace; 2] {
        let (file, place) = (
            &self.files()[conversion.span.file],
            self.place(conversion.span),
        );
        let [left, right] = conversion.sides;
        [("left", left), ("right", right)].map(|(side, term)| {
            let title = format!("the {side} side at {}:{}", place.line, place.column);
            let source = Source::new(file.path(), file.text(), title);
            let graph = self.graph.clone();
            Trace::record(graph, term, strategy, source, max_steps, budget)
        })
    }
}

/// A closed term in at most about `width` characters. It loses its deepest parts, not its end.
fn abridged(folder: &mut Folder, term: Term, width: usize, lambdas: Lambdas) -> String {
    let mut max_nodes = width * 2 / 3;
    loop {
        let mut outline = Outline::new(folder, term).simplified_by(without_annotation);
        outline.open([Outline::ROOT].into_iter(), max_nodes, &Marked::default());
        let (copy, root) = outline.copy();
        let mut writer = Writer::new(&outline);
        let printer = Printer::new(&copy).lambdas(lambdas);
        printer.limit(2 * width).write(root, &mut writer);
        let excerpt = writer.finish();
        if excerpt.text().chars().count() <= width || max_nodes <= FEWEST_NODES {
            return excerpt.text().to_owned();
        }
        max_nodes -= max_nodes.div_ceil(5);
    }
}

/// `T` of `(λa b. b) A T` for a type former `A`, which is how a type-level function keeps its domain.
fn without_annotation(graph: &Graph, term: Term) -> Option<Term> {
    let parts = |term| match graph.node(term) {
        Node::App(function, argument) => Some((function, argument)),
        _ => None,
    };
    let body = |term| match graph.node(term) {
        Node::Lam(body) => Some(body),
        _ => None,
    };
    let (annotation, annotated) = parts(term)?;
    let (second, domain) = parts(annotation)?;
    let drops_domain = graph.node(body(body(second)?)?) == Node::Var(0);
    (drops_domain && matches!(graph.as_form(domain)?.0, Operator::Former { .. }))
        .then_some(annotated)
}

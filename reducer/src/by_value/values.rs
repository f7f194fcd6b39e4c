//! Which terms are values.

use rustc_hash::FxHashMap;

use crate::{Graph, Node, Operator, Term};

/// Remembers which terms are values, so that a shared one is looked at once.
///
/// The values are variables, functions, type formers and constructors applied to values. A name is
/// a value if its body is one, and so stays folded while it is only passed around.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    known: FxHashMap<Term, Shape>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Computation,
    /// It stays a value when applied to this many more values: a constructor's missing fields.
    Value(u32),
}

impl Values {
    pub(crate) fn bytes(&self) -> usize {
        self.known.capacity() * (size_of::<(Term, Shape)>() + 1)
    }

    pub(crate) fn contains(&mut self, graph: &Graph, term: Term) -> bool {
        let shape = self.known_shape(graph, term);
        shape.unwrap_or_else(|| self.classify(graph, term)) != Shape::Computation
    }

    /// The position of the leftmost child that call by value must still evaluate.
    pub(crate) fn first_unevaluated(&mut self, graph: &Graph, term: Term) -> Option<usize> {
        let children = graph.children(term);
        let evaluated = match graph.node(term) {
            Node::App(..) => 2,
            Node::Form(operator, _) => graph.operator(operator).scrutinee()? + 1,
            _ => 0,
        };
        (0..evaluated).find(|&position| !self.contains(graph, children[position]))
    }

    fn known_shape(&self, graph: &Graph, term: Term) -> Option<Shape> {
        match graph.node(term) {
            Node::Form(operator, _) => Some(match graph.operator(operator) {
                Operator::Constructor(constructor) => Shape::Value(constructor.fields),
                Operator::Former { .. } | Operator::Rec | Operator::ErasedLam => Shape::Value(0),
                _ => Shape::Computation,
            }),
            Node::App(function, _) => match graph.node(function) {
                Node::App(..) | Node::Form(..) => self.known.get(&term).copied(),
                _ => Some(Shape::Computation),
            },
            Node::Def(name) if graph.unfolding(name).is_some() => self.known.get(&term).copied(),
            _ => Some(Shape::Value(0)),
        }
    }

    fn classify(&mut self, graph: &Graph, root: Term) -> Shape {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            // A definition that is met again on the way to its own shape is no value.
            self.known.insert(term, Shape::Computation);
            match self.shape_from_parts(graph, term) {
                Ok(shape) => {
                    self.known.insert(term, shape);
                    pending.pop();
                }
                Err(unknown) => pending.push(unknown),
            }
        }
        self.known[&root]
    }

    /// The shape of an application or a definition, or the part whose shape is needed first.
    fn shape_from_parts(&self, graph: &Graph, term: Term) -> Result<Shape, Term> {
        let shape_of = |part| self.known_shape(graph, part).ok_or(part);
        let (last_part, missing) = match graph.node(term) {
            Node::App(function, argument) => match shape_of(function)? {
                Shape::Value(missing @ 1..) => (Some(argument), missing - 1),
                _ => (None, 0),
            },
            Node::Def(name) => (graph.unfolding(name), 0),
            _ => (None, 0),
        };
        Ok(match last_part.map(shape_of).transpose()? {
            Some(Shape::Value(_)) => Shape::Value(missing),
            _ => Shape::Computation,
        })
    }
}

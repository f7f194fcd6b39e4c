//! Turns a parsed term into nodes. This is a second pass because de Bruijn indices depend on which
//! `let`s become definitions, and that is known only at the end of each value.

use super::scope::{Binder, BinderId};
use crate::{Definition, Graph, Node, Notation, Operator, Term};

/// A term in postfix order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Variable(BinderId),
    Global(Term),
    Apply,
    ApplyErased,
    CloseErasedLambda,
    OpenLambda(BinderId),
    CloseLambda(BinderId),
    /// A `let` is `OpenLet`, its value, `LetBody`, its body, `CloseLet`.
    OpenLet(BinderId),
    LetBody(BinderId),
    CloseLet(BinderId),
}

#[derive(Clone, Copy)]
enum Meaning {
    Level(u32),
    Defined(Definition),
}

pub(super) struct Builder<'a> {
    graph: &'a mut Graph,
    binders: &'a [Binder<'a>],
    meanings: Vec<Meaning>,
    depth: u32,
    terms: Vec<Term>,
}

impl<'a> Builder<'a> {
    pub(super) fn build(graph: &'a mut Graph, binders: &'a [Binder<'a>], pieces: &[Piece]) -> Term {
        let mut builder = Self {
            graph,
            binders,
            meanings: vec![Meaning::Level(0); binders.len()],
            depth: 0,
            terms: Vec::new(),
        };
        pieces.iter().for_each(|&piece| builder.add(piece));
        builder.pop()
    }

    fn add(&mut self, piece: Piece) {
        let term = match piece {
            Piece::OpenLambda(id) => return self.open(id),
            Piece::OpenLet(id) => return self.open_let(id),
            Piece::LetBody(id) => return self.finish_value(id),
            Piece::CloseLet(id) if self.binders[id].is_definition => return,
            Piece::CloseLet(id) => {
                let (function, value) = (self.close(id), self.pop());
                self.graph.app(function, value)
            }
            Piece::CloseLambda(id) => self.close(id),
            Piece::Global(term) => term,
            Piece::ApplyErased => {
                let function = self.pop();
                apply_erased(self.graph, function)
            }
            Piece::CloseErasedLambda => {
                let (operator, body) =
                    (self.graph.intern_operator(Operator::ErasedLam), self.pop());
                self.graph.form(operator, &[body])
            }
            Piece::Variable(id) => match self.meanings[id] {
                Meaning::Level(level) => self.graph.var(self.depth - level - 1),
                Meaning::Defined(definition) => self.graph.reference(definition),
            },
            Piece::Apply => {
                let (argument, function) = (self.pop(), self.pop());
                self.graph.app(function, argument)
            }
        };
        self.terms.push(term);
    }

    fn open(&mut self, id: BinderId) {
        self.meanings[id] = Meaning::Level(self.depth);
        self.depth += 1;
    }

    fn close(&mut self, id: BinderId) -> Term {
        self.depth -= 1;
        let (hint, body) = (self.graph.symbol(self.binders[id].name), self.pop());
        self.graph.lam(hint, body)
    }

    fn open_let(&mut self, id: BinderId) {
        let binder = self.binders[id];
        if binder.is_recursive && binder.is_definition {
            self.meanings[id] = Meaning::Defined(self.graph.declare(binder.name));
        } else if binder.is_recursive {
            self.open(id);
        }
    }

    fn finish_value(&mut self, id: BinderId) {
        let binder = self.binders[id];
        if binder.is_definition {
            let value = self.pop();
            match self.meanings[id] {
                Meaning::Defined(definition) => self.graph.set_body(definition, value),
                Meaning::Level(_) => {
                    self.meanings[id] = Meaning::Defined(self.graph.define(binder.name, value));
                }
            }
            return;
        }
        if binder.is_recursive {
            let (functional, fix) = (self.close(id), fixed_point_combinator(self.graph));
            self.terms.push(self.graph.app(fix, functional));
        }
        self.open(id);
    }

    fn pop(&mut self) -> Term {
        self.terms.pop().expect("the parser emits whole terms")
    }
}

/// `λf. (λx. f (x x)) (λx. f (x x))`
fn fixed_point_combinator(graph: &mut Graph) -> Term {
    let (f_name, x_name) = (graph.symbol("f"), graph.symbol("x"));
    let (f, x) = (graph.var(1), graph.var(0));
    let again = graph.app(x, x);
    let body = graph.app(f, again);
    let half = graph.lam(x_name, body);
    let knot = graph.app(half, half);
    graph.lam(f_name, knot)
}

/// `function []`. A constructor keeps the placeholder as a field.
fn apply_erased(graph: &mut Graph, function: Term) -> Term {
    /// No constructor has as many fields, and no walk this short can be quadratic.
    const MOST_FIELDS: usize = 256;
    let towards_head = |&term: &Term| match graph.node(term) {
        Node::App(function, _) => Some(function),
        Node::Def(definition) => graph.body(definition),
        _ => None,
    };
    let head = std::iter::successors(Some(function), towards_head)
        .take(MOST_FIELDS)
        .last();
    if let Some((Operator::Constructor(_), _)) = head.and_then(|head| graph.as_form(head)) {
        let (name, notation) = ("[]".to_owned(), Notation::Prefix);
        let placeholder = graph.intern_operator(Operator::Former {
            name,
            arity: 0,
            notation,
        });
        let placeholder = graph.form(placeholder, &[]);
        return graph.app(function, placeholder);
    }
    let operator = graph.intern_operator(Operator::ErasedApp);
    graph.form(operator, &[function])
}

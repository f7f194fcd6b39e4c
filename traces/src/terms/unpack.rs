//! Builds a graph from a file's tables, refusing whatever the reducer could not have made.

use lamgraph_reducer::{Definition, Graph, MAX_INDEX, OperatorId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{NodeTable, OriginTable, SavedNode, Terms, origins};
use crate::file::{FileError, Table};

/// The graph of a file, and what its numbers stand for. The methods say what is wrong in a
/// phrase, which the caller puts after the place that holds the number.
pub(crate) struct Unpacked {
    pub(crate) graph: Graph,
    /// Each term, and how many `Bind`s it starts with.
    nodes: Table<(Term, u32)>,
    operators: Table<OperatorId>,
    context_origins: FxHashMap<u32, Definition>,
}

/// Names reach terminals, where a control character is a command.
pub(crate) fn require_printable(name: &str) -> Result<&str, String> {
    if name.contains(char::is_control) {
        return Err(format!("the name {name:?} holds a control character"));
    }
    Ok(name)
}

impl Unpacked {
    pub(crate) fn new(terms: &Terms<'_>) -> Result<Self, FileError> {
        Self::with_origins(terms, &Table::default())
    }

    pub(crate) fn with_origins(terms: &Terms<'_>, listed: &OriginTable) -> Result<Self, FileError> {
        terms.operators.require_rising("operator")?;
        terms.nodes.require_rising("node")?;
        let mut unpacked = Self {
            graph: Graph::new(),
            nodes: Table(Vec::with_capacity(terms.nodes.0.len())),
            operators: Table::default(),
            context_origins: FxHashMap::default(),
        };
        for (number, saved) in &terms.operators.0 {
            let fault = |why| FileError::at(format!("operator {number}"), why);
            let id = (unpacked.graph).intern_operator(saved.restore().map_err(fault)?);
            unpacked.operators.0.push((*number, id));
        }

        let in_definition = |key, why| FileError::at(format!("definition {key:?}"), why);
        let mut definitions = FxHashMap::default();
        for (key, saved) in &terms.definitions.0 {
            let name = require_printable(saved.name.as_ref().unwrap_or(key));
            let definition = (unpacked.graph).declare(name.map_err(|why| in_definition(key, why))?);
            if definitions.insert(key.as_str(), definition).is_some() {
                return Err(in_definition(key, "it is defined twice".to_owned()));
            }
        }
        let implied = origins::implied(terms).into_iter();
        let mut origins: FxHashMap<_, _> =
            implied.map(|(it, key)| (it, definitions[key])).collect();
        for (key, copies) in &listed.0 {
            let dangling = || FileError::at("the origins", format!("{key:?} has no definition"));
            let origin = *definitions.get(key.as_str()).ok_or_else(dangling)?;
            origins.extend(copies.nodes.iter().map(|&it| (it, origin)));
            (unpacked.context_origins).extend(copies.contexts.iter().map(|&it| (it, origin)));
        }
        for (number, saved) in &terms.nodes.0 {
            let origin = origins.get(number).copied();
            let built = unpacked.build(saved, origin, &definitions).map_err(|why| {
                let why = out_of_order(&terms.nodes, *number, saved).unwrap_or(why);
                FileError::at(format!("node {number}"), why)
            })?;
            unpacked.nodes.0.push((*number, built));
        }
        for (key, saved) in &terms.definitions.0 {
            let definition = definitions[key.as_str()];
            if let Some(body) = saved.body {
                let body = unpacked.closed(body);
                let body = body.map_err(|why| in_definition(key, why))?;
                unpacked.graph.set_body(definition, body);
            }
            unpacked.graph.set_opaque(definition, saved.opaque);
        }
        Ok(unpacked)
    }

    /// `hint` as the λ of the context with this number has it.
    pub(crate) fn name_in_context(&mut self, hint: Symbol, context: u32) -> Symbol {
        let origin = self.context_origins.get(&context);
        origin.map_or(hint, |&it| self.graph.symbol_in(hint, it))
    }

    /// A whole term, with no variable out of scope.
    pub(crate) fn closed(&self, number: u32) -> Result<Term, String> {
        self.scoped(number, Some(0), 0)
    }

    /// A term that may stand under any binders.
    pub(crate) fn open(&self, number: u32) -> Result<Term, String> {
        self.scoped(number, Some(0), MAX_INDEX)
    }

    /// A node that starts with so many `Bind`s, if that matters, and stands under `binders`.
    pub(crate) fn scoped(
        &self,
        number: u32,
        binds: Option<u32>,
        binders: u32,
    ) -> Result<Term, String> {
        let (term, found) = *self.nodes.entry("node", number)?;
        if let Some(binds) = binds.filter(|&binds| binds != found) {
            return Err(format!(
                "node {number} starts with {found} `Bind`s where {binds} are needed"
            ));
        }
        if self.graph.loose_bound(term) > binders {
            let index = self.graph.loose_bound(term) - 1;
            return Err(format!(
                "a variable is out of scope: index {index} escapes node {number}, \
                 which stands under {binders} binders"
            ));
        }
        Ok(term)
    }

    /// The operator with this number, if it takes so many operands.
    pub(crate) fn operator(&self, number: u32, operands: usize) -> Result<OperatorId, String> {
        let id = *self.operators.entry("operator", number)?;
        match self.graph.operator(id).arity() {
            arity if arity == operands => Ok(id),
            arity => Err(format!(
                "operator {number} takes {arity} operands, not {operands}"
            )),
        }
    }

    /// How many `Bind`s the operand at `position` must start with, if that is fixed.
    pub(crate) fn binds_of(&self, operator: OperatorId, position: usize) -> Option<u32> {
        self.graph.operator(operator).binders(position)
    }

    fn build(
        &mut self,
        saved: &SavedNode<'_>,
        origin: Option<Definition>,
        definitions: &FxHashMap<&str, Definition>,
    ) -> Result<(Term, u32), String> {
        let term = match saved {
            SavedNode::Var(index) if *index < MAX_INDEX => self.graph.var(*index),
            SavedNode::Var(index) => {
                return Err(format!("a variable is out of scope: index {index}"));
            }
            SavedNode::Free(name) => self.graph.free(require_printable(name)?),
            SavedNode::Fresh(name) => {
                let name = self.graph.symbol(require_printable(name)?);
                self.graph.fresh(name)
            }
            SavedNode::Def(key) => {
                let dangling = || format!("the name {key:?} is dangling: it has no definition");
                (self.graph).reference(*definitions.get(&**key).ok_or_else(dangling)?)
            }
            SavedNode::Lam(hint, body) => {
                let hint = self.graph.symbol(require_printable(hint)?);
                let hint = origin.map_or(hint, |it| self.graph.symbol_in(hint, it));
                self.graph.lam(hint, self.open(*body)?)
            }
            SavedNode::Bind(hint, body) => {
                let hint = self.graph.symbol(require_printable(hint)?);
                let (body, binds) = *self.nodes.entry("node", *body)?;
                return Ok((self.graph.bind(hint, body), binds + 1));
            }
            SavedNode::App(function, argument) => {
                (self.graph).app(self.open(*function)?, self.open(*argument)?)
            }
            SavedNode::Form(operator, operands) => {
                let operator = self.operator(*operator, operands.len())?;
                let operand = |(at, &it)| self.scoped(it, self.binds_of(operator, at), MAX_INDEX);
                let operands: Result<Vec<_>, _> =
                    operands.iter().enumerate().map(operand).collect();
                self.graph.form(operator, &operands?)
            }
        };
        Ok((term, 0))
    }
}

/// What is wrong, if the node `number` has a child that does not stand before it.
fn out_of_order(nodes: &NodeTable<'_>, number: u32, saved: &SavedNode<'_>) -> Option<String> {
    let is_late = |&child: &u32| child >= number && nodes.position(child).is_some();
    let late = children(saved).into_iter().find(is_late)?;
    let mut seen = FxHashSet::default();
    let mut pending = children(saved);
    while let Some(next) = pending.pop() {
        if next == number {
            return Some("the table is cyclic: this node is a part of itself".to_owned());
        }
        if let Some(position) = nodes.position(next).filter(|_| seen.insert(next)) {
            pending.extend(children(&nodes.0[position].1));
        }
    }
    Some(format!(
        "its child {late} stands after it; children come first, so that no term can be cyclic"
    ))
}

fn children(saved: &SavedNode<'_>) -> Vec<u32> {
    match saved {
        SavedNode::Lam(_, body) | SavedNode::Bind(_, body) => vec![*body],
        SavedNode::App(function, argument) => vec![*function, *argument],
        SavedNode::Form(_, operands) => operands.to_vec(),
        _ => Vec::new(),
    }
}

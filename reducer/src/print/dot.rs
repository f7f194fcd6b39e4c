//! The shared graph, in Graphviz's language.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::{Graph, Node, Term};

/// Writes `term` as a Graphviz digraph with each node once.
///
/// Shared nodes are filled and show their number of uses. Function edges are solid and argument
/// edges dashed. A variable shows its de Bruijn index, with its name if that is the same at every use.
pub fn dot(graph: &Graph, term: Term, out: &mut dyn Write) -> io::Result<()> {
    let nodes = graph.nodes(term);
    let mut uses: FxHashMap<Term, usize> = FxHashMap::default();
    for &node in &nodes {
        for &child in graph.children(node).iter() {
            *uses.entry(child).or_default() += 1;
        }
    }
    let names = variable_names(graph, &nodes);
    let number = |node: &Term| nodes.len() - 1 - nodes.partition_point(|older| older < node);
    writeln!(out, "digraph term {{\n  ordering=out;")?;
    writeln!(
        out,
        "  node [shape=box, style=rounded, fontname=\"sans-serif\"];"
    )?;
    for node in nodes.iter().rev() {
        let label = escape(&label(graph, *node, &names));
        write!(out, "  n{} [label=\"{label}\"", number(node))?;
        if let Some(count) = uses.get(node).filter(|&&count| count > 1) {
            let filled = r##"style="rounded,filled", fillcolor="#ffd98a""##;
            write!(out, ", {filled}, xlabel=\"×{count}\"")?;
        }
        writeln!(out, "];")?;
        for (position, child) in graph.children(*node).iter().enumerate() {
            let is_argument = position == 1 && matches!(graph.node(*node), Node::App(..));
            let style = if is_argument { " [style=dashed]" } else { "" };
            writeln!(out, "  n{} -> n{}{style};", number(node), number(child))?;
        }
    }
    writeln!(out, "}}")
}

fn label(graph: &Graph, term: Term, names: &FxHashMap<u32, &str>) -> String {
    let hint = graph.hint(term).map_or("", |hint| graph.text(hint));
    match graph.node(term) {
        Node::Var(index) => match names.get(&index) {
            Some(name) => format!("{name} #{index}"),
            None => format!("#{index}"),
        },
        Node::Free(name) => graph.text(name).to_owned(),
        Node::Def(definition) => graph.definition_name(definition).to_owned(),
        Node::Lam(_) => format!("λ{hint}"),
        Node::Bind(_) => format!("{hint}."),
        Node::App(..) => "@".to_owned(),
        Node::Form(operator, _) => graph.operator(operator).name().to_owned(),
    }
}

/// The name of each small index that has the same one along every path from the root.
fn variable_names<'a>(graph: &'a Graph, nodes: &[Term]) -> FxHashMap<u32, &'a str> {
    const NEAREST: usize = 8;
    let mut scopes: FxHashMap<Term, [Option<&str>; NEAREST]> = FxHashMap::default();
    let mut names = FxHashMap::default();
    for &node in nodes.iter().rev() {
        let mut scope = scopes.remove(&node).unwrap_or_default();
        if let Node::Var(index) = graph.node(node)
            && let Some(&Some(name)) = scope.get(index as usize)
        {
            names.insert(index, name);
        }
        if let Some(hint) = graph.hint(node) {
            scope.rotate_right(1);
            scope[0] = Some(graph.text(hint));
        }
        for &child in graph.children(node).iter() {
            for (known, name) in scopes.entry(child).or_insert(scope).iter_mut().zip(scope) {
                known.take_if(|known| Some(*known) != name);
            }
        }
    }
    names
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, " ")
}

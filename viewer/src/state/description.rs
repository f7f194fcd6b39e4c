//! What pointing at a vertex tells of it.

use lamgraph_reducer::optimal::{Agent, AgentKind};
use lamgraph_reducer::{Graph, Node, Size};

use crate::diagram::{Diagram, Kind, Vertex, delimiter};
use crate::term::Spot;
use crate::wording::{brief, counted, numeral, signed};

const TEXT_LENGTH: usize = 220;

#[derive(Debug)]
pub(crate) struct Description {
    pub heading: String,
    pub text: String,
    pub size: Option<Size>,
}

impl Description {
    pub(super) fn new(heading: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            heading: heading.into(),
            text: text.into(),
            size: None,
        }
    }

    /// Of the vertex at `index` in the diagram of a term.
    pub(super) fn of_node(graph: &Graph, diagram: &Diagram, index: usize) -> Self {
        let vertex = &diagram.vertices[index];
        let Some(Spot { term, .. }) = vertex.spot() else {
            return Self::new(
                &vertex.label,
                "Double-click to see the top of the term instead.",
            );
        };
        let context = diagram.names_around(index, graph.loose_bound(term) as usize);
        let printer = brief(graph, TEXT_LENGTH).context(&context);
        let (shown, text) = match graph.node(term) {
            Node::Def(definition) if let Some(body) = graph.body(definition) => {
                let name = graph.definition_name(definition);
                (body, format!("{name} = {}", printer.text(body)))
            }
            _ if vertex.is_named() && vertex.kind == Kind::Definition => {
                (term, format!("{} = {}", vertex.label, printer.text(term)))
            }
            Node::Var(_) => (term, vertex.label.clone()),
            _ => (term, printer.text(term)),
        };
        let mut facts = vec![noun(vertex).to_owned()];
        let uses = diagram.edges.iter().filter(|edge| edge.to == index).count();
        if uses > 1 && vertex.kind != Kind::Variable {
            facts.push(format!("used {}", counted(uses as u64, "time")));
        }
        facts.extend(numeral(graph, term));
        let mark = match diagram.marks_difference {
            true => "differs here",
            false => "fires next",
        };
        facts.extend(vertex.is_redex.then(|| mark.to_owned()));
        facts.extend(vertex.is_landing.then(|| "takes the argument".to_owned()));
        facts.extend(vertex.is_made.then(|| "just made".to_owned()));
        Self {
            size: Some(graph.size(shown)),
            ..Self::new(facts.join(" · "), text)
        }
    }

    /// Of a vertex that stands for `agent` or for one of its ports. A mere bend has none.
    pub(super) fn of_agent(graph: &Graph, agent: &Agent, vertex: &Vertex) -> Option<Self> {
        let leveled = |name: &str| format!("{name} · level {}", agent.level);
        let text = |term| brief(graph, TEXT_LENGTH).text(term);
        let fan = |name, offsets: [i32; 2]| {
            let [first, second] = offsets.map(signed);
            let moves = format!("{first} on the dotted branch, and by {second} on the other");
            Self::new(leveled(name), format!("higher levels move by {moves}"))
        };
        Some(match (vertex.kind, agent.kind) {
            (Kind::Eraser, _) => Self::new("eraser", "nothing is here"),
            (Kind::Variable, _) => Self::new("variable", format!("the wire to λ{}", vertex.label)),
            (Kind::Point, _) if vertex.label.is_empty() => return None,
            _ if let Some(offset) = delimiter(agent) => {
                let name = match offset {
                    -1 => "croissant",
                    1 => "bracket",
                    _ => "delimiter",
                };
                Self::new(
                    leveled(name),
                    format!("higher levels move by {}", signed(offset)),
                )
            }
            (_, AgentKind::FanIn { offsets, is_safe }) => {
                fan(if is_safe { "safe fan-in" } else { "fan-in" }, offsets)
            }
            (_, AgentKind::FanOut { offsets }) => fan("fan-out", offsets),
            (_, AgentKind::Folded(term)) => Self::new("folded term", text(term)),
            (_, AgentKind::Spare(term)) => Self::new("a share kept for later uses of", text(term)),
            (_, AgentKind::Lam(_) | AgentKind::App) => {
                Self::new(leveled(noun(vertex)), &vertex.label)
            }
            _ => Self::new("root", "holds the whole term"),
        })
    }
}

fn noun(vertex: &Vertex) -> &'static str {
    match vertex.kind {
        Kind::Application => "application",
        Kind::Lambda => "function",
        Kind::Binder => "binder",
        Kind::Variable if vertex.label.contains('/') => {
            "variable of a different binder in each use"
        }
        Kind::Variable => "bound variable",
        Kind::Free => "free variable",
        Kind::Definition if vertex.is_named() => "folded to its name",
        Kind::Definition => "definition",
        _ => "form",
    }
}

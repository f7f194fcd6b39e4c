//! Every way in which a small term can be reduced, on show.

use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::strategy::{Reducts, Strategy};
use lamgraph_reducer::{Eta, Graph, Term};

use super::{Description, Stage, Transition};
use crate::diagram::{Diagram, Identity, Route};
use crate::term::{Listing, Names};
use crate::wording::counted;

/// A graph of more terms than this is too large to read…
const MAX_TERMS: usize = 60;
/// …so only this many are shown, and then the routes go on alone.
const FIRST_TERMS: usize = 12;
const MAX_ROUTE: usize = 24;
/// About how many nodes of each term are written.
const NODES: usize = 120;

#[derive(Debug)]
pub(crate) struct Paths {
    pub stage: Stage,
    pub(super) reducts: Reducts,
    texts: Vec<String>,
    routes: Vec<Route>,
}

impl Paths {
    pub(super) fn of(
        graph: &mut Graph,
        mut glossary: Option<&mut Glossary>,
        start: Term,
        eta: Eta,
    ) -> Self {
        let mut reducts = Reducts::explore(graph, start, eta, MAX_TERMS);
        if !reducts.is_whole() {
            reducts = Reducts::explore(graph, start, eta, FIRST_TERMS);
        }
        let mut routes: Vec<Route> = Vec::new();
        for &strategy in Strategy::ALL {
            let terms = reducts.route(graph, strategy, MAX_ROUTE);
            match routes.iter_mut().find(|route| route.terms == terms) {
                Some(same) => same.name += &format!(", {strategy}"),
                None => routes.push(Route {
                    name: strategy.to_string(),
                    terms,
                }),
            }
        }
        for route in &mut routes {
            route.name += &format!(" ({})", counted(route.terms.len() as u64 - 1, "step"));
        }
        let text = |&term: &Term| {
            // Were calls folded, a term would look just like those that it came from.
            let names = glossary.as_deref_mut().map(|glossary| Names {
                glossary,
                is_at_work: &|_| false,
                may_be_call: &|_| false,
            });
            Listing::start_of(graph, term, NODES, names)
        };
        Self {
            stage: Stage::default(),
            texts: reducts.terms().iter().map(text).collect(),
            reducts,
            routes,
        }
    }

    pub(super) fn show(&mut self, graph: &mut Graph, current: Term) {
        let current = self.reducts.find(graph, current);
        let diagram = Diagram::of_reducts(&self.reducts, &self.texts, &self.routes, current);
        self.stage.present(diagram, Transition::CUT);
    }

    /// How much of the graph is drawn.
    pub(crate) fn account(&self) -> String {
        let terms = counted(self.texts.len() as u64, "term");
        match self.reducts.is_whole() {
            true => format!("all that it reduces to: {terms}"),
            false => format!("too many reducts to draw: {terms} of them"),
        }
    }

    /// The number of the term that `vertex` stands for.
    pub(crate) fn term_at(&self, vertex: usize) -> Option<usize> {
        match self.stage.picture.diagram.vertices[vertex].identity {
            Identity::Reduct(term) => Some(term),
            _ => None,
        }
    }

    pub(crate) fn describe(&self, vertex: usize) -> Option<Description> {
        let term = self.term_at(vertex)?;
        let distance = counted(self.reducts.distance(term) as u64, "step");
        Some(Description::new(
            format!("{distance} from the start"),
            &self.texts[term],
        ))
    }
}

//! From a term to a net.
//!
//! A node's level is the number of arguments that it stands in. All the uses of a variable hang on
//! one tree of safe fans at the level of its λ, whose offsets carry the argument to each use's level.

use rustc_hash::FxHashMap;

use super::library::Library;
use super::net::{Cell, Kind, Net, PLUG, Port};
use crate::graph::Loose;
use crate::{Graph, Node, Term};

/// A variable, or a subterm that is kept shared as though a `let` had bound it.
struct Source {
    producer: Port,
    /// The level of its binder; the value is one level deeper.
    level: i32,
    /// Each consumer, and the offset that it needs.
    uses: Vec<(Port, i32)>,
}

#[derive(Clone, Copy)]
struct Place {
    term: Term,
    consumer: Port,
    level: i32,
    /// How many binders are in scope.
    depth: usize,
    is_argument: bool,
}

struct Translator<'job> {
    graph: &'job Graph,
    library: &'job mut Library,
    net: Net,
    sources: Vec<Source>,
    /// The sources of the binders in scope, outermost first.
    scope: Vec<usize>,
    /// The source of each shared subterm, by the innermost binder that it may mention.
    lets: FxHashMap<(Term, usize), usize>,
    pending: Vec<Place>,
}

/// The net of the closed term `root` at level 0, under a root that is its first cell.
///
/// With `folds_arguments`, closed arguments stay folded: they cost nothing if they are discarded,
/// and fans end on them without bookkeeping.
pub(super) fn translate(
    graph: &Graph,
    library: &mut Library,
    root: Term,
    folds_arguments: bool,
) -> Net {
    let mut net = Net::new();
    let consumer = net.add(Cell::new(Kind::Root, 0, 0)).port(0);
    let mut translator = Translator {
        graph,
        library,
        net,
        sources: Vec::new(),
        scope: Vec::new(),
        lets: FxHashMap::default(),
        pending: Vec::new(),
    };
    translator.build(Place {
        term: root,
        consumer,
        level: 0,
        depth: 0,
        is_argument: false,
    });
    while let Some(place) = translator.pending.pop() {
        translator.scope.truncate(place.depth);
        let is_shared = translator.library.is_kept_shared(place.term);
        if graph.is_closed(place.term) && (is_shared || folds_arguments && place.is_argument) {
            translator.fold(place);
        } else if is_shared {
            translator.share(place);
        } else {
            translator.build(place);
        }
    }
    for source in std::mem::take(&mut translator.sources) {
        translator.distribute(source);
    }
    translator.net
}

impl Translator<'_> {
    fn build(&mut self, place: Place) {
        let Place { level, depth, .. } = place;
        match self.graph.node(place.term) {
            Node::Var(index) => self.add_use(self.scope[depth - 1 - index as usize], place),
            Node::Lam(body) => {
                let name = self.graph.hint(place.term).expect("a λ has a name");
                let name = self.library.label_hint(name);
                let lam = self.net.add(Cell::new(Kind::Lam, level, name));
                self.net.link(place.consumer, lam.port(0));
                let source = self.add_source(lam.port(2), level);
                self.scope.push(source);
                self.pending.push(Place {
                    term: body,
                    consumer: lam.port(1),
                    level,
                    depth: depth + 1,
                    is_argument: false,
                });
            }
            Node::App(function, argument) => {
                let app = self.net.add(Cell::new(Kind::App, level, 0));
                self.net.link(place.consumer, app.port(1));
                self.pending.push(Place {
                    term: argument,
                    consumer: app.port(2),
                    level: level + 1,
                    depth,
                    is_argument: true,
                });
                self.pending.push(Place {
                    term: function,
                    consumer: app.port(0),
                    is_argument: false,
                    ..place
                });
            }
            _ => self.fold(place),
        }
    }

    fn fold(&mut self, place: Place) {
        let label = self.library.label(self.graph, place.term);
        let closed = self.net.add(Cell::new(Kind::Closed, place.level, label));
        self.net.link(place.consumer, closed.port(0));
    }

    fn share(&mut self, place: Place) {
        let binder = self.scope[place.depth - 1 - self.nearest_index(place.term)];
        if let Some(&source) = self.lets.get(&(place.term, binder)) {
            return self.add_use(source, place);
        }
        // A fan that does nothing gives the subterm a port before it is built.
        let level = self.sources[binder].level;
        let anchor = self.net.add(Cell::safe_fan(level, [0, 0]));
        let source = self.add_source(anchor.port(1), level);
        self.lets.insert((place.term, binder), source);
        self.add_use(source, place);
        self.build(Place {
            consumer: anchor.port(0),
            level: level + 1,
            ..place
        });
    }

    /// At most the least de Bruijn index that escapes the open term `term`.
    fn nearest_index(&self, term: Term) -> usize {
        match self.graph.loose(term) {
            Loose::Narrow(mask) => mask.trailing_zeros() as usize,
            Loose::Wide(_) => 0,
        }
    }

    fn add_source(&mut self, producer: Port, level: i32) -> usize {
        self.sources.push(Source {
            producer,
            level,
            uses: Vec::new(),
        });
        self.sources.len() - 1
    }

    fn add_use(&mut self, source: usize, place: Place) {
        let source = &mut self.sources[source];
        let offset = place.level - source.level - 1;
        source.uses.push((place.consumer, offset));
    }

    /// Pairs off the uses of `source` until one wire is left.
    fn distribute(&mut self, source: Source) {
        let mut uses = source.uses;
        if let [(_, offset)] = uses[..]
            && offset != 0
        {
            uses.push((PLUG, 0));
        }
        while uses.len() > 1 {
            let paired = uses.chunks(2).map(|pair| match *pair {
                [(first, first_offset), (second, second_offset)] => {
                    let offsets = [first_offset, second_offset];
                    let fan = self.net.add(Cell::safe_fan(source.level, offsets));
                    self.net.link(fan.port(1), first);
                    self.net.link(fan.port(2), second);
                    (fan.port(0), 0)
                }
                _ => pair[0],
            });
            uses = paired.collect();
        }
        if let [(consumer, _)] = uses[..] {
            self.net.link(consumer, source.producer);
        }
    }
}

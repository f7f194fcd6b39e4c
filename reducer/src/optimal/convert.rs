//! Conversion: as much as the syntax settles, then heads breadth first, then whole normal forms.
//!
//! The first two stages find early differences and step over equal loops. The last takes over
//! before following paths one by one gets costly. No pair is ever assumed equal.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::interaction::{Interaction, Rule};
use super::library::Class;
use super::net::Kind;
use super::path::{Argument, Cursor, Halt, Paths, Sight};
use super::read_back::Reader;
use crate::{Eta, Graph, Node, Term};

/// How many pairs are compared head by head.
const HEADS_COMPARED: usize = 1024;

#[derive(Clone, Copy)]
enum Side {
    At(Cursor),
    /// A variable that η-expansion supplies: the one with `above` binders over its own.
    Expanded {
        above: u32,
        depth: u32,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    /// The variable with this many binders over its own.
    Bound(u32),
    Atom(Term),
}

/// A head normal form.
struct Spine {
    /// The binders above its head.
    depth: u32,
    head: Head,
    /// Last first.
    arguments: Vec<Argument>,
}

pub(super) fn are_convertible(
    paths: &mut Paths,
    left: Term,
    right: Term,
    eta: Eta,
) -> Result<bool, Failure> {
    let Some(unsettled) = split_rigid(paths, left, right)? else {
        return Ok(false);
    };
    let mut load = |term| Side::At(Cursor::at_root(paths.machine.load(paths.graph, term)));
    let roots: VecDeque<_> = unsettled
        .into_iter()
        .map(|pair| pair.map(&mut load))
        .collect();
    let mut reads_from_roots = false;
    paths.persist(|paths| {
        let mut pairs = roots.clone();
        if !reads_from_roots {
            let mut has_skipped_redexes = false;
            if !have_same_heads(paths, &mut pairs, eta, &mut has_skipped_redexes)? {
                return Ok(false);
            }
            // Whole terms share more than the pieces that are left, but may hold an equal loop.
            reads_from_roots = !pairs.is_empty() && !has_skipped_redexes;
        }
        let pairs = if reads_from_roots { &roots } else { &pairs };
        have_same_normal_forms(paths, pairs, eta)
    })
}

/// Replaces pairs by those of their arguments, for a while, as long as their heads agree.
fn have_same_heads(
    paths: &mut Paths,
    pairs: &mut VecDeque<[Side; 2]>,
    eta: Eta,
    has_skipped_redexes: &mut bool,
) -> Result<bool, Halt> {
    for _ in 0..HEADS_COMPARED {
        let Some([left, right]) = pairs.pop_front() else {
            break;
        };
        if let Some(class) = same_folded_term(paths, left, right) {
            *has_skipped_redexes |= matches!(class, Class::Reducible | Class::Global);
            continue;
        }
        let (left, right) = (spine(paths, left)?, spine(paths, right)?);
        if left.head != right.head || eta == Eta::Off && left.depth != right.depth {
            return Ok(false);
        }
        let depth = left.depth.max(right.depth);
        let [left, right] = [left, right].map(|spine| arguments_at(paths, &spine, depth));
        if left.len() != right.len() {
            return Ok(false);
        }
        pairs.extend(left.into_iter().zip(right).map(<[Side; 2]>::from));
    }
    Ok(true)
}

fn have_same_normal_forms(
    paths: &mut Paths,
    pairs: &VecDeque<[Side; 2]>,
    eta: Eta,
) -> Result<bool, Halt> {
    let mut reader = Reader::default();
    let mut eta_normal = FxHashMap::default();
    for &[left, right] in pairs {
        if same_folded_term(paths, left, right).is_some() {
            continue;
        }
        let mut normal_form = |side| match side {
            Side::At(cursor) => reader.read(paths, cursor),
            Side::Expanded { above, depth } => Ok(paths.graph.var(depth - above - 1)),
        };
        let (left, right) = (normal_form(left)?, normal_form(right)?);
        let mut reduced = |term| eta_reduce(paths, &mut eta_normal, term);
        if left != right && (eta == Eta::Off || reduced(left)? != reduced(right)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Takes apart what no reduction can change. Gives the pairs that are left, closed by binding
/// their loose indices, or `None` on a clash.
fn split_rigid(
    paths: &mut Paths,
    left: Term,
    right: Term,
) -> Result<Option<Vec<[Term; 2]>>, Failure> {
    let mut unsettled = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = VecDeque::from([[left, right]]);
    while let Some(pair @ [left, right]) = pending.pop_front() {
        if left == right || !seen.insert(pair) {
            continue;
        }
        let graph = &mut *paths.graph;
        let [(left_head, lefts), (right_head, rights)] = pair.map(|term| graph.spine(term));
        let is_variable = |head| matches!(graph.node(head), Node::Var(_) | Node::Free(_));
        let mut work = 1 + lefts.len() + rights.len();
        if let (Node::Lam(left), Node::Lam(right)) = (graph.node(left), graph.node(right)) {
            pending.push_back([left, right]);
        } else if is_variable(left_head) && is_variable(right_head) {
            if left_head != right_head || lefts.len() != rights.len() {
                return Ok(None);
            }
            pending.extend(lefts.into_iter().zip(rights).map(<[Term; 2]>::from));
        } else {
            let loose = graph.loose_bound(left).max(graph.loose_bound(right));
            work += loose as usize;
            unsettled.push(pair.map(|term| close(graph, term, loose)));
        }
        paths.tick(work, (seen.capacity() + pending.capacity()) * 9)?;
    }
    Ok(Some(unsettled))
}

fn close(graph: &mut Graph, term: Term, binders: u32) -> Term {
    let hint = graph.symbol("x");
    (0..binders).fold(term, |body, _| graph.lam(hint, body))
}

/// The class of the folded term that both sides are, if they are one.
fn same_folded_term(paths: &Paths, left: Side, right: Side) -> Option<Class> {
    let net = &paths.machine.net;
    let label = |side| {
        let Side::At(cursor) = side else { return None };
        let cell = &net[net.peer(cursor.consumer).cell()];
        (cell.kind == Kind::Closed).then(|| cell.label())
    };
    let (library, left, right) = (&paths.machine.library, label(left)?, label(right)?);
    (library.term(left) == library.term(right)).then(|| library.class(left))
}

fn spine(paths: &mut Paths, side: Side) -> Result<Spine, Halt> {
    let mut arguments = Vec::new();
    let mut at = match side {
        Side::At(cursor) => cursor,
        Side::Expanded { above, depth } => {
            return Ok(Spine {
                depth,
                head: Head::Bound(above),
                arguments,
            });
        }
    };
    let head = loop {
        paths.tick(1, arguments.capacity() * size_of::<Argument>())?;
        match paths.look(at)? {
            Sight::Lam(_, below) | Sight::Shared(below) => at = below,
            Sight::App(function, argument) => {
                arguments.push(argument);
                at = function;
            }
            Sight::Var(binder, context) => {
                let above = paths.locate(binder, context);
                break Head::Bound(above.expect("nothing is outside the whole term"));
            }
            Sight::Folded(term, cell) => {
                let machine = &mut *paths.machine;
                if machine.library.class(machine.net[cell].label()) == Class::Atom {
                    break Head::Atom(term);
                }
                machine.fire(Interaction::of_one(Rule::Unfold, cell), paths.graph)?;
            }
            Sight::Exit(_) => unreachable!("nothing is outside the whole term"),
        }
    };
    Ok(Spine {
        depth: at.depth,
        head,
        arguments,
    })
}

/// The arguments of `spine`, η-expanded until it has `depth` binders above it.
fn arguments_at(paths: &mut Paths, spine: &Spine, depth: u32) -> Vec<Side> {
    let own = spine.arguments.iter().rev();
    own.map(|&argument| Side::At(paths.enter(argument, depth)))
        .chain((spine.depth..depth).map(|above| Side::Expanded { above, depth }))
        .collect()
}

/// The η-normal form of a β-normal form.
fn eta_reduce(
    paths: &mut Paths,
    known: &mut FxHashMap<Term, Term>,
    root: Term,
) -> Result<Term, Failure> {
    let nodes = paths
        .graph
        .nodes_where(root, |node| !known.contains_key(&node));
    for node in nodes {
        let graph = &mut *paths.graph;
        let (before, innermost) = (graph.node_count(), graph.var(0));
        let children: Vec<_> = graph
            .children(node)
            .iter()
            .map(|child| known[child])
            .collect();
        let mut reduced = graph.with_children(node, &children);
        if let Node::Lam(body) = graph.node(reduced)
            && let Node::App(function, argument) = graph.node(body)
            && argument == innermost
            && !graph.uses_index(function, 0)
        {
            reduced = graph.instantiate(function, innermost);
        }
        known.insert(node, reduced);
        let work = 1 + graph.node_count() - before;
        paths.tick(work, known.capacity() * 9)?;
    }
    Ok(known[&root])
}

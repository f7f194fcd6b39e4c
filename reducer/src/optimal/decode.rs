//! The term that a net stands for at any moment, redexes and all, read path by path.

use rustc_hash::FxHashMap;

use super::context::{Context, Contexts, Run};
use super::machine::Machine;
use super::net::{CellId, Kind, Port};
use super::path::Cursor;
use crate::{Graph, Symbol, Term};

/// A copy of a λ: the cell, and the levels below its own.
type Instance = (CellId, Context);

enum Task {
    Read(Cursor),
    Lam(Symbol, Instance),
    App,
}

/// The term that `root` consumes, unless reading it takes more than `limit` units of work.
pub(super) fn decode(
    machine: &Machine,
    graph: &mut Graph,
    root: Port,
    limit: usize,
) -> Option<Term> {
    let mut contexts = Contexts::new(Default::default());
    let mut binders = FxHashMap::<Instance, u32>::default();
    let mut results = Vec::new();
    let mut tasks = vec![Task::Read(Cursor::at_root(root))];
    while let Some(task) = tasks.pop() {
        contexts.work += 1;
        if contexts.work > limit {
            return None;
        }
        let at = match task {
            Task::Read(at) => at,
            Task::Lam(hint, instance) => {
                binders.remove(&instance);
                let body = results.pop()?;
                results.push(graph.lam(hint, body));
                continue;
            }
            Task::App => {
                let (argument, function) = (results.pop()?, results.pop()?);
                results.push(graph.app(function, argument));
                continue;
            }
        };
        let producer = machine.net.peer(at.consumer);
        let (id, number) = (producer.cell(), producer.number());
        let cell = &machine.net[id];
        let level = cell.level.cast_unsigned();
        let read = |port, context, depth| {
            Task::Read(Cursor {
                consumer: id.port(port),
                context,
                depth,
                ..at
            })
        };
        match cell.kind {
            Kind::Lam if number == 0 => {
                binders.insert((id, at.context), at.depth);
                tasks.push(Task::Lam(
                    machine.library.hint(cell.label()),
                    (id, at.context),
                ));
                tasks.push(read(1, at.context, at.depth + 1));
            }
            Kind::Lam => {
                let above = binders.get(&(id, contexts.truncate(at.context, level)))?;
                results.push(graph.var(at.depth - above - 1));
            }
            Kind::App => {
                let inner = contexts.push(at.context, Run::Blank(1));
                tasks.push(Task::App);
                tasks.push(read(2, inner, at.depth));
                tasks.push(read(0, at.context, at.depth));
            }
            Kind::FanIn => {
                // Copies of a fan must make equal contexts, so only the branch is kept.
                let branch = Some(root.cell().port(number));
                let packed = contexts.pack(at.context, level, cell.offset(number), branch);
                tasks.push(read(0, packed, at.depth));
            }
            Kind::FanOut => {
                let Run::Pack { branch, levels } = contexts.get(at.context, level) else {
                    return None;
                };
                let unpacked =
                    contexts.unpack(at.context, level, cell.offset(branch.number()), levels);
                tasks.push(read(branch.number(), unpacked, at.depth));
            }
            Kind::Closed => results.push(machine.library.term(cell.label())),
            Kind::Vacant | Kind::Root => return None,
        }
    }
    results.pop()
}

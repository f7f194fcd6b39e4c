//! A call tree as text.

use std::io::{self, Write};

use lamgraph_reducer::print::{counted, with_commas};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{CallTree, Conversion};

use super::figures::{cells, line_of_definition, percent};
use crate::table;

/// A tree may have this many rows for each that a list may.
const ROWS_FOR_EACH: usize = 3;
/// A frame is left out if the whole tree has this many times its steps.
const MOST_RATIO: u64 = 1_000;
/// Deeper frames are indented no further, and say how deep they are.
const MOST_INDENTS: usize = 16;
/// A longer chain loses its middle.
const MOST_LINKS: usize = 12;

/// The chain that most steps went through, and its share. `None` if they are the sides' own.
pub fn hottest_chain(tree: &CallTree) -> Option<String> {
    let hottest = Some(tree.hottest()).filter(|&it| it != 0)?;
    let mut chain = tree.chain(hottest);
    if chain.len() > MOST_LINKS {
        chain.splice(MOST_LINKS / 2..chain.len() - MOST_LINKS / 2, ["…"]);
    }
    let share = percent(tree.frames()[hottest].total, tree.total());
    Some(format!("{} ({share})", chain.join(" → ")))
}

/// The frames with the most steps, each under its caller.
pub fn print(
    profile: &Profile,
    conversion: &Conversion,
    tree: &CallTree,
    top: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (frames, order) = (tree.frames(), tree.in_order());
    // A caller has at least the total of its callee and stands before it, so it is never left out.
    let mut shown: Vec<_> = (1..order.len()).collect();
    shown.retain(|&at| frames[order[at].0].total >= (tree.total() / MOST_RATIO).max(1));
    shown.sort_by_key(|&at| std::cmp::Reverse(frames[order[at].0].total));
    shown.truncate(top.saturating_mul(ROWS_FOR_EACH));
    shown.sort_unstable();

    let figures = |total, own| {
        [
            with_commas(total),
            percent(total, tree.total()),
            with_commas(own),
        ]
    };
    let mut rows = vec![cells(["total", "", "self", "calls"])];
    let labels = cells([
        "",
        if conversion.work.compares() {
            "(the two sides)"
        } else {
            "(the term)"
        },
    ]);
    rows.push([&figures(tree.total(), frames[0].own)[..], &labels].concat());
    let mut rest = tree.total() - frames[0].own;
    for &(index, depth) in shown.iter().map(|&at| &order[at]) {
        let frame = &frames[index];
        let name = match depth {
            ..=MOST_INDENTS => format!("{}{}", "  ".repeat(depth), frame.name),
            _ => format!("{}[{depth}] {}", "  ".repeat(MOST_INDENTS), frame.name),
        };
        let labels = [
            with_commas(frame.calls),
            name,
            line_of_definition(profile, frame.definition),
        ];
        rows.push([figures(frame.total, frame.own), labels].concat());
        rest = rest.saturating_sub(frame.own);
    }
    if rest > 0 {
        let others = counted((frames.len() - 1 - shown.len()) as u64, "other frame");
        rows.push(cells([
            "",
            "",
            &with_commas(rest),
            "",
            &format!("({others})"),
        ]));
    }
    table::print(&rows, 4, out)?;
    if tree.total() != conversion.cost.beta {
        let saved = counted(conversion.cost.beta, "step");
        writeln!(out, "  This is from a new run. The saved one took {saved}.")?;
    }
    Ok(())
}

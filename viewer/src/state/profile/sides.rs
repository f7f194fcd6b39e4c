//! Opening a conversion as two reductions.

use lamgraph_reducer::{Budget, Monitor};
use lamgraph_traces::Trace;
use lamgraph_traces::profile::{Profile, Verdict};

use crate::state::{Opened, Pane};
use crate::wording::brief;

const TITLE_LENGTH: usize = 160;

/// Where the two open reductions part.
#[derive(Debug)]
pub(crate) struct Difference {
    /// What stands there on each side.
    pub parts: [String; 2],
    /// The pair of panes that is not on the desk: the reductions, or the sides with the place marked.
    pub spare: Vec<Pane>,
    pub is_shown: bool,
}

pub(crate) fn open_sides(
    profile: &Profile,
    index: usize,
    max_steps: usize,
    monitor: &Monitor,
    opened: &mut Opened,
) {
    let conversion = &profile.conversions()[index];
    let budget = || Budget::default().watched_by(monitor);
    let printer = brief(profile.graph(), TITLE_LENGTH);
    for trace in profile.traces(conversion, conversion.strategy(), max_steps, &mut budget()) {
        let mut pane = Pane::of_trace(trace);
        pane.title = printer.text(pane.recording.start());
        opened.panes.push(pane);
    }
    if conversion.verdict != Verdict::Different {
        return;
    }
    let found = match profile.difference(conversion, &mut budget()) {
        Ok(Some(found)) => found,
        Ok(None) => {
            return opened.warning =
                Some("no place was found at which the two sides differ".to_owned());
        }
        Err(stopped) => {
            return opened.warning =
                Some(format!("the search for where the sides differ {stopped}"));
        }
    };
    let spare = [0, 1].map(|side| {
        let (reduction, term) = (&opened.panes[side], found.sides[side]);
        let source = reduction.recording.source().clone();
        let trace = Trace::record(
            found.graph.clone(),
            term,
            conversion.strategy(),
            source,
            0,
            &mut budget(),
        );
        let mut pane = Pane::of_difference(trace, found.path.clone());
        pane.title.clone_from(&reduction.title);
        pane
    });
    let parts = spare.each_ref().map(|pane| {
        pane.view()
            .map(|view| view.listing.marked_text())
            .unwrap_or_default()
    });
    opened.difference = Some(Difference {
        parts,
        spare: spare.into(),
        is_shown: false,
    });
}

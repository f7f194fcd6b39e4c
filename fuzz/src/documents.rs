//! Traces and profiles: whatever loads can be shown, verified and written again.

use lamgraph_reducer::print::Printer;
use lamgraph_traces::net::NetTrace;
use lamgraph_traces::profile::Measure;
use lamgraph_traces::{Document, Profile, Trace};

use crate::small_budget;

/// Loads `bytes`, and does with them what `replay` and the viewer do.
pub fn load(bytes: &[u8]) {
    let written = match Document::read(bytes) {
        Ok(Document::Trace(trace)) => visit_trace(trace),
        Ok(Document::Net(trace)) => visit_net(trace),
        Ok(Document::Profile(profile)) => visit_profile(&profile),
        Ok(_) => unreachable!("a kind of document that is not fuzzed"),
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    Document::from_ron(&written).expect("what we wrote loads");
}

fn visit_trace(mut trace: Trace) -> String {
    for steps in 0..=trace.len() {
        trace.excerpts(30).term(steps).marked("[", "]");
        if let Some(step) = trace.step(steps) {
            let _ = (step.label(), step.path());
        }
        let term = trace.term(steps);
        trace.graph().size(term);
        Printer::new(trace.graph()).limit(200).text(term);
        Printer::new(trace.graph()).shared().text(term);
    }
    let _ = trace.verify(&mut small_budget());
    trace.to_ron()
}

fn visit_net(mut trace: NetTrace) -> String {
    let all: Vec<_> = (0..=trace.len()).collect();
    for &steps in &all {
        trace.net(steps);
        trace.step(steps).map(|step| step.label());
    }
    for term in trace.terms(&all, 200).into_iter().flatten() {
        Printer::new(trace.graph()).limit(200).text(term);
    }
    let _ = trace.verify(&mut small_budget());
    trace.to_ron()
}

fn visit_profile(profile: &Profile) -> String {
    let _ = (profile.conversion_share(), profile.beta_by_body());
    let _ = (profile.cost_by_span(), profile.cost_outside_definitions());
    for change in profile.changes_since(profile) {
        change.trend();
    }
    for measure in [Measure::Time, Measure::Beta] {
        profile.dearest_spans(measure, 10);
        profile.dearest_definitions(measure, 10);
        profile.write_folded(measure, &mut std::io::sink()).unwrap();
    }
    for conversion in profile.conversions().iter().take(4) {
        profile.text(conversion.span);
        profile.side_texts(conversion, 80);
        conversion.beta_outside_bodies();
        if let Some(tree) = &conversion.calls {
            let _ = (
                tree.chain(tree.hottest()),
                tree.in_order(),
                tree.by_definition(),
            );
        }
        let _ = profile.difference(conversion, &mut small_budget());
        profile.traces(conversion, conversion.strategy(), 5, &mut small_budget());
    }
    profile.to_ron()
}

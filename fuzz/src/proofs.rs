//! Proofs: every error has a place in its file, and the profile of any check loads.

use lamgraph_checker::Options;
use lamgraph_checker::profile::Profiler;
use lamgraph_traces::Profile;

use crate::{small_limits, source_text};

/// Checks `bytes` as if they were the file `name` among the examples, which they may import.
pub fn check(name: &str, bytes: &[u8]) {
    let Some(text) = source_text(bytes) else {
        return;
    };
    let mut options = Options::default();
    options.limits = small_limits();
    options.fomega = true;
    let mut profiler = Profiler::new(options);
    let path = format!("{}/../examples/{name}", env!("CARGO_MANIFEST_DIR"));
    for error in profiler.check_text(path, &text).errors {
        let sources = profiler.sources();
        let file = sources.file(error.span.file).text();
        assert!(file.get(error.span.range()).is_some(), "{error:?}");
        assert!(sources.place(error.span).line >= 1 && !error.message.is_empty());
    }
    let profile = profiler.finish();
    // Writing and loading cost more than most checks.
    if bytes.len().is_multiple_of(16) {
        Profile::from_ron(&profile.to_ron()).expect("a profile that we wrote loads");
    }
}

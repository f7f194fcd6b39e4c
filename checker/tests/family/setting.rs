//! Checks a text as if it stood among the examples.

use std::path::PathBuf;

use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Checker, Options, Report, Status};
use lamgraph_reducer::{Graph, Limits, Term};

pub(crate) fn examples() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../examples")
}

/// A file's name among the examples, and what it starts with.
#[derive(Clone, Copy)]
pub(crate) struct Setting(pub(crate) &'static str, pub(crate) &'static str);

pub(crate) const SYSTEM_S: Setting = Setting("system-s/test.self", "");
pub(crate) const TVEC: Setting = Setting("tvec/test.tvec", "");
pub(crate) const TRELLYS: Setting = Setting("trellys/test.trellys", "");

pub(crate) fn options() -> Options {
    let mut options = Options::default();
    options.limits = Limits::default().with_fuel(2_000_000);
    options
}

impl Setting {
    pub(crate) const fn after(self, prelude: &'static str) -> Self {
        Self(self.0, prelude)
    }

    pub(crate) fn check_with(self, options: Options, text: &str) -> (Checker, Report) {
        let mut checker = Checker::new(options);
        let report = checker.check_text(examples().join(self.0), &format!("{}\n{text}", self.1));
        (checker, report)
    }

    /// The nodes and the β steps of a text that checks.
    #[track_caller]
    pub(crate) fn work(self, text: &str) -> [u64; 2] {
        let mut profiler = Profiler::new(options());
        let report = profiler.check_text(examples().join(self.0), &format!("{}\n{text}", self.1));
        assert_eq!(report.errors, []);
        let profile = profiler.finish();
        [profile.graph().node_count() as u64, profile.total().beta]
    }

    pub(crate) fn check(self, text: &str) -> Report {
        self.check_with(options(), text).1
    }

    #[track_caller]
    pub(crate) fn accepts(self, text: &str) {
        assert_eq!(self.check(text).errors, []);
    }

    #[track_caller]
    pub(crate) fn refuses(self, text: &str, reason: &str) {
        self.fails(text, Status::Refused, reason);
    }

    /// There is one error, so all that leads up to it checks.
    #[track_caller]
    pub(crate) fn fails(self, text: &str, status: Status, reason: &str) {
        let report = self.check(text);
        assert_eq!(
            (report.status(), report.errors.len()),
            (status, 1),
            "{:#?}",
            report.errors
        );
        assert!(
            report.errors[0].message.contains(reason),
            "{:#?}",
            report.errors
        );
    }

    /// The erasures of the definitions in `names`.
    #[track_caller]
    pub(crate) fn erasures<const N: usize>(
        self,
        text: &str,
        names: [&str; N],
    ) -> (Graph, [Term; N]) {
        let (mut checker, report) = self.check_with(options(), text);
        assert_eq!(report.errors, [], "{text}");
        let definitions = checker.definitions(&report);
        let find = |name| definitions.iter().find(|it| it.0 == name).expect(name).1;
        (checker.into_graph(), names.map(find))
    }
}

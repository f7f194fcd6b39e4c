//! How a command ends.

use std::io;
use std::process::ExitCode;

use lamgraph_reducer::strategy::{Cycle, Strategy};
use lamgraph_reducer::{Stopped, optimal};

use crate::{progress, report};

const NO_LIMIT_HELPS: &str = "no --fuel, --max-memory or --timeout would be enough";

pub type Outcome = Result<Status, Failure>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    Unusable = 2,
    Limit = 3,
    /// What a shell reports for a process that Ctrl-C killed.
    Interrupted = 130,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

impl From<lamgraph_checker::Status> for Status {
    fn from(status: lamgraph_checker::Status) -> Self {
        match status {
            lamgraph_checker::Status::Accepted => Self::Yes,
            _ if progress::monitor().is_cancelled() => Self::Interrupted,
            lamgraph_checker::Status::Refused => Self::No,
            lamgraph_checker::Status::Unusable => Self::Unusable,
            lamgraph_checker::Status::Undecided => Self::Limit,
        }
    }
}

/// An early end, with what is still to be said about it.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
    help: Option<String>,
    is_of_output: bool,
}

impl Failure {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self {
            message: Some(message.into()),
            ..Self::reported(status)
        }
    }

    pub fn unusable(message: impl Into<String>) -> Self {
        Self::new(Status::Unusable, message)
    }

    /// An end whose cause has been printed already.
    pub fn reported(status: Status) -> Self {
        Self {
            status,
            message: None,
            help: None,
            is_of_output: false,
        }
    }

    /// `subject`, such as "the term", met a limit.
    pub fn stopped(subject: &str, stopped: Stopped) -> Self {
        let raise = |flag| {
            Some(format!(
                "it may never end; if it should, raise the limit with {flag}"
            ))
        };
        let (status, help) = match stopped {
            Stopped::Fuel(_) => (Status::Limit, raise("--fuel")),
            Stopped::Memory(_) => (Status::Limit, raise("--max-memory")),
            Stopped::Time(_) => (Status::Limit, raise("--timeout")),
            Stopped::Diverges => (Status::Limit, Some(NO_LIMIT_HELPS.to_owned())),
            Stopped::Cancelled => (Status::Interrupted, None),
            _ => (Status::Limit, None),
        };
        Self {
            help,
            ..Self::new(status, format!("{subject} {stopped}"))
        }
    }

    /// `subject` goes round for ever. The `strategy` is given where no steps have been shown.
    pub fn of_loop(subject: &str, cycle: Cycle, strategy: Option<Strategy>) -> Self {
        let message = match strategy {
            None => format!("{subject} loops: {cycle}"),
            Some(Strategy::Normal) => {
                format!("{subject} loops, and has no normal form: in normal order, {cycle}")
            }
            Some(strategy) => format!("{subject} loops under {strategy}: {cycle}"),
        };
        let help = format!("{NO_LIMIT_HELPS}; `lamgraph trace` shows the steps");
        Self::new(Status::Limit, message).with_help(help)
    }

    /// The optimal engine gave no answer for `subject`.
    pub fn of_net(subject: &str, failure: optimal::Failure) -> Self {
        match failure {
            optimal::Failure::Stopped(stopped) => Self::stopped(subject, stopped),
            optimal::Failure::NotPure => Self::unusable(format!("{subject} {failure}")),
            _ => Self::new(Status::Limit, format!("{subject} {failure}")),
        }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// Whether standard output takes no more, so that there is no use in going on.
    pub fn is_of_output(&self) -> bool {
        self.is_of_output
    }

    /// Prints the message.
    pub fn report(self) -> Status {
        if let Some(message) = &self.message {
            report::error(message, self.help.as_deref());
        }
        self.status
    }
}

/// For writes to standard output. A reader that has seen enough is no fault.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let failure = match error.kind() {
            io::ErrorKind::BrokenPipe => Self::reported(Status::Yes),
            _ => Self::unusable(format!("cannot write the output: {error}")),
        };
        Self {
            is_of_output: true,
            ..failure
        }
    }
}

/// Ends with `status` once the answer has been written: a closed pipe must not turn a no into a yes.
pub fn after_writing(written: io::Result<()>, status: Status) -> Outcome {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

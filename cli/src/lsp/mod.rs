//! The Language Server Protocol, 3.17, on standard input and output.
//!
//! This thread only reads messages and applies edits. Each open document is checked on a thread of
//! its own, and each request is answered on another, so nothing waits for a heavy proof.

mod capabilities;
mod checking;
mod completion;
mod documents;
mod highlighting;
mod navigation;
mod positions;
mod profiling;
mod queries;
mod transport;
mod uri;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use lamgraph_checker::Options;
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::Value;

use crate::status::Status;
use capabilities::Client;
use documents::Documents;
use queries::Query;
use transport::{Answer, Refusal};

/// How long the requests that are still open may hold up the end.
const FAREWELL: Duration = Duration::from_secs(3);

enum Phase {
    Starting(Options),
    Serving(Documents),
    ShutDown,
}

struct Server {
    phase: Phase,
    answering: Vec<JoinHandle<()>>,
}

/// Serves until `exit` or the end of the input. As the protocol asks, that is a success only after
/// `shutdown`.
pub fn serve(options: Options) -> Status {
    let mut server = Server {
        phase: Phase::Starting(options),
        answering: Vec::new(),
    };
    let mut input = io::stdin().lock();
    while let Some(message) = transport::receive(&mut input) {
        match message {
            Message::Request(request) => server.request(request),
            Message::Notification(it) if it.method == "exit" => break,
            Message::Notification(it) => server.notification(&it),
            Message::Response(_) => {}
        }
    }
    server.finish_answering();
    match server.phase {
        Phase::ShutDown => Status::Yes,
        _ => Status::No,
    }
}

impl Server {
    fn request(&mut self, Request { id, method, params }: Request) {
        let refuse = |code, message: &str| Err(Refusal::new(code, message));
        let answer = match (&self.phase, &*method) {
            (Phase::Starting(options), "initialize") => {
                Client::new(&params, options).map(|client| {
                    self.phase = Phase::Serving(Documents::new(Arc::new(client)));
                    capabilities::of_server()
                })
            }
            (Phase::Starting(_), _) => {
                refuse(ErrorCode::ServerNotInitialized, "send `initialize` first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "the server is initialized"),
            (_, "shutdown") => {
                self.finish_answering();
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving(documents), _) => match route(documents, &method, params) {
                Ok(Some((handler, query))) => return self.answer_aside(id, handler, query),
                Ok(None) => Ok(Value::Null),
                Err(refusal) => Err(refusal),
            },
        };
        transport::respond(id, answer);
    }

    fn answer_aside(&mut self, id: lsp_server::RequestId, handler: Handler, query: Query) {
        self.answering.retain(|thread| !thread.is_finished());
        let own_id = id.clone();
        let started = std::thread::Builder::new().spawn(move || {
            let answer = catch_unwind(AssertUnwindSafe(|| handler(&query)));
            let fault = |_| {
                Err(Refusal::new(
                    ErrorCode::InternalError,
                    "a fault in lamgraph",
                ))
            };
            transport::respond(own_id, answer.unwrap_or_else(fault));
        });
        match started {
            Ok(thread) => self.answering.push(thread),
            Err(error) => transport::respond(id, Err(Refusal::failed(error))),
        }
    }

    fn finish_answering(&mut self) {
        let deadline = Instant::now() + FAREWELL;
        while self.answering.iter().any(|it| !it.is_finished()) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// A notification has no answer, so one that is malformed is logged, and one unknown is dropped.
    fn notification(&mut self, Notification { method, params }: &Notification) {
        let Phase::Serving(documents) = &mut self.phase else {
            return;
        };
        let outcome = match &**method {
            "textDocument/didOpen" => documents.open(params),
            "textDocument/didChange" => documents.change(params),
            "textDocument/didClose" => documents.close(params),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                documents.check_all();
                Ok(())
            }
            _ => Ok(()),
        };
        if let Err(refusal) = outcome {
            transport::log_error(&format!("{method}: {}", refusal.message));
        }
    }
}

type Handler = fn(&Query) -> Answer;

/// What answers `method`; `None` if it is about a document that is not open.
fn route(
    documents: &Documents,
    method: &str,
    params: Value,
) -> Result<Option<(Handler, Query)>, Refusal> {
    let (handler, uri): (Handler, _) = match method {
        "workspace/executeCommand" => (profiling::open_profile, profiling::document_of(&params)?),
        _ => {
            let handler = match method {
                "textDocument/hover" => queries::hover,
                "textDocument/codeAction" => queries::code_actions,
                "textDocument/completion" => completion::complete,
                "textDocument/definition" => navigation::definition,
                "textDocument/references" => navigation::references,
                "textDocument/documentSymbol" => navigation::symbols,
                "textDocument/codeLens" => profiling::lenses,
                "textDocument/semanticTokens/full" => highlighting::tokens,
                _ => {
                    let message = format!("there is no method `{method}`");
                    return Err(Refusal::new(ErrorCode::MethodNotFound, message));
                }
            };
            (handler, transport::string(&params, "/textDocument/uri")?)
        }
    };
    let uri = uri.to_owned();
    Ok(documents.query(&uri, params).map(|query| (handler, query)))
}

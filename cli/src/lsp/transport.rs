//! Messages on standard input and output, and the errors that a request can get.
//!
//! `lsp_server`'s own reader gives up at the first malformed message, so frames are read here.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};

/// The longest message, which has room for the longest source file.
const MAX_BYTES: u64 = 1 << 30;
const MAX_HEADER_BYTES: u64 = 1 << 16;

pub type Answer = Result<Value, Refusal>;

pub struct Refusal {
    code: ErrorCode,
    pub message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::InvalidParams, message)
    }

    pub fn failed(cause: impl std::fmt::Display) -> Self {
        Self::new(ErrorCode::RequestFailed, cause.to_string())
    }
}

/// The string at the JSON `pointer` in `params`.
pub fn string<'a>(params: &'a Value, pointer: &str) -> Result<&'a str, Refusal> {
    let found = params.pointer(pointer).and_then(Value::as_str);
    found.ok_or_else(|| Refusal::invalid(format!("expected a string at `{pointer}`")))
}

/// The next well-formed message; `None` at the end of the input. The others get their errors here.
pub fn receive(input: &mut impl BufRead) -> Option<Message> {
    loop {
        let parsed = match read_frame(input).ok()? {
            Some(body) => serde_json::from_slice::<Value>(&body).map_err(|it| it.to_string()),
            None => Err("expected a Content-Length header".to_owned()),
        };
        let value = match parsed {
            Ok(value) => value,
            Err(why) => {
                refuse_unread(&Value::Null, ErrorCode::ParseError, &why);
                continue;
            }
        };
        let id = value.get("id").cloned();
        let is_response = value.get("method").is_none()
            && (value.get("result").is_some() || value.get("error").is_some());
        match serde_json::from_value(value) {
            // We ask the client nothing.
            _ if is_response => {}
            Ok(message @ Message::Request(_)) => return Some(message),
            Ok(message @ Message::Notification(_)) if id.is_none() => return Some(message),
            _ => {
                let id = id.filter(|it| it.is_number() || it.is_string());
                let why = "expected an object with a `method`, and an integer or a string as `id`";
                refuse_unread(&id.unwrap_or_default(), ErrorCode::InvalidRequest, why);
            }
        }
    }
}

/// The body after the next header; `None` if that gives no length.
fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    const FIELD: &str = "content-length:";
    let (mut length, mut is_started) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && is_started {
            break;
        }
        is_started |= !line.is_empty();
        // The field need not start its line: the rest of a message that was misread may come first.
        if let Some((_, digits)) = line.rsplit_once(FIELD) {
            length = digits.trim().parse().ok().filter(|&it| it <= MAX_BYTES);
        }
    }
    let Some(length) = length else {
        return Ok(None);
    };
    let mut body = Vec::new();
    match input.take(length).read_to_end(&mut body)? as u64 == length {
        true => Ok(Some(body)),
        false => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}

/// An error whose `id` may be null, for which `lsp_server` has no type.
fn refuse_unread(id: &Value, code: ErrorCode, message: &str) {
    let error = json!({"code": code as i32, "message": message});
    let text = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    let mut out = io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| out.flush());
}

pub fn respond(id: RequestId, answer: Answer) {
    send(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err(refusal) => Response::new_err(id, refusal.code as i32, refusal.message),
    });
}

pub fn notify(method: &str, params: Value) {
    send(Notification::new(method.to_owned(), params));
}

pub fn log_error(message: &str) {
    notify("window/logMessage", json!({"type": 1, "message": message}));
}

/// If the client has gone, the end of the input follows.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

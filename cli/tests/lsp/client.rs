//! A client of the built server.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub struct Client {
    server: Child,
    received: Receiver<Value>,
    /// Messages that came while another was awaited.
    unread: VecDeque<Value>,
    pub folder: tempfile::TempDir,
    count: u64,
}

impl Client {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lamgraph"));
        command.args(["lsp", "--fuel", "1e15", "--timeout", "600"]);
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, received) = channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                sender.send(message).ok();
            }
        });
        let folder = tempfile::Builder::new()
            .prefix("two words λ")
            .tempdir()
            .unwrap();
        Self {
            server,
            received,
            unread: VecDeque::new(),
            folder,
            count: 0,
        }
    }

    pub fn initialized() -> Self {
        let mut client = Self::start();
        let params = json!({"capabilities": {}, "rootUri": client.uri("")});
        assert!(client.result("initialize", params)["capabilities"].is_object());
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let path = Path::new(&self.folder.path().canonicalize().unwrap()).join(name);
        let path = path
            .to_str()
            .unwrap()
            .replace(' ', "%20")
            .replace('λ', "%CE%BB");
        format!("file://{path}")
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn next(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(at).unwrap();
            }
            let message = self.received.recv_timeout(Duration::from_secs(120));
            self.unread.push_back(message.expect("the server answers"));
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        self.next(|message| message["id"] == id)
    }

    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response
            .get("result")
            .unwrap_or_else(|| panic!("{response}"))
            .clone()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "languageId": "", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, name: &str, version: u32, change: Value) {
        let document = json!({"uri": self.uri(name), "version": version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
    }

    /// The next diagnostics for that version of the document, which are `count` many.
    pub fn diagnostics(&mut self, name: &str, version: u32, count: usize) -> Value {
        let uri = self.uri(name);
        let message = self.next(|message| {
            let params = &message["params"];
            params["uri"] == *uri
                && params["version"] == version
                && params["diagnostics"].as_array().unwrap().len() == count
        });
        message["params"]["diagnostics"].clone()
    }

    /// Asks `textDocument/…` at a position, which is an empty range too.
    pub fn ask(&mut self, method: &str, name: &str, [line, character]: [u32; 2]) -> Value {
        let at = json!({"line": line, "character": character});
        let params = json!({
            "textDocument": {"uri": self.uri(name)},
            "position": at,
            "range": {"start": at, "end": at},
            "context": {"includeDeclaration": true, "diagnostics": []},
        });
        self.result(&format!("textDocument/{method}"), params)
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output
            .read_line(&mut header)
            .ok()
            .filter(|&count| count > 0)?;
    }
    let length = header
        .strip_prefix("Content-Length: ")?
        .trim()
        .parse()
        .ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

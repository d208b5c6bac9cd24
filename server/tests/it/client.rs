//! A small LSP client that talks to the real binary.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::project::Project;

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Client<'p> {
    project: &'p Project,
    child: Child,
    stdin: Option<ChildStdin>,
    incoming: Receiver<Value>,
    /// Received, but not yet asked for.
    pub(crate) unread: VecDeque<Value>,
    last_id: i64,
    /// The result of `initialize`.
    pub(crate) offer: Value,
}

pub(crate) fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

pub(crate) fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}

fn read_message(stdout: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    stdout.read_line(&mut header).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse::<usize>().ok()? + 2];
    stdout.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl<'p> Client<'p> {
    pub(crate) fn spawn(project: &'p Project) -> Client<'p> {
        let mut child = project.command("serve --stdio").stderr(Stdio::null()).spawn().unwrap();
        let (mut stdout, (sender, incoming)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|message| sender.send(message))
        });
        let stdin = child.stdin.take();
        Client { project, child, stdin, incoming, unread: VecDeque::new(), last_id: 0, offer: Value::Null }
    }

    /// A client that declares no capabilities.
    pub(crate) fn start(project: &'p Project) -> Client<'p> {
        Client::start_with(project, json!({}))
    }

    /// `params` adds to, or replaces, those of `initialize`.
    pub(crate) fn start_with(project: &'p Project, params: Value) -> Client<'p> {
        let mut client = Client::spawn(project);
        let mut all = json!({"capabilities": {}, "rootUri": client.uri("")});
        all.as_object_mut().unwrap().extend(params.as_object().unwrap().clone());
        client.offer = client.request("initialize", all)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// A name with a colon is a URI already.
    pub(crate) fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { Url::from_file_path(self.project.path(name)).unwrap().into() }
    }

    /// The text with the project's URI left out of it.
    pub(crate) fn shorten(&self, text: &str) -> String {
        text.replace(&self.uri(""), "")
    }

    pub(crate) fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.write(frame(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string()));
    }

    pub(crate) fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.write(frame(
            &json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).to_string(),
        ));
        self.last_id
    }

    pub(crate) fn reply(&mut self, request: &Value, result: Value) {
        self.write(frame(&json!({"jsonrpc": "2.0", "id": request["id"], "result": result}).to_string()));
    }

    /// The first message that fits, whether it has come already or not.
    pub(crate) fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&fits) {
                return self.unread.remove(index).unwrap();
            }
            let message = self
                .incoming
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|error| panic!("{error}; unread: {}", json!(self.unread)));
            self.unread.push_back(message);
        }
    }

    pub(crate) fn incoming(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    pub(crate) fn response(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.wait_for(|message| message.get("method").is_none() && message["id"] == id)
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let response = self.response(id);
        response.get("result").unwrap_or_else(|| panic!("{method} failed: {response}")).clone()
    }

    /// The language goes by the extension.
    pub(crate) fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "", text);
    }

    pub(crate) fn open_as(&mut self, name: &str, language: &str, text: &str) {
        let item = json!({"uri": self.uri(name), "languageId": language, "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    /// A null `range` replaces the whole text.
    pub(crate) fn edit(&mut self, name: &str, version: i32, range: Value, text: &str) {
        let document = json!({"uri": self.uri(name), "version": version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"range": range, "text": text}]}),
        );
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", self.document(name));
    }

    pub(crate) fn document(&self, name: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}})
    }

    pub(crate) fn at(&self, name: &str, line: u32, character: u32) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}, "position": {"line": line, "character": character}})
    }

    pub(crate) fn hover(&mut self, name: &str, line: u32, character: u32) -> String {
        let hover = self.request("textDocument/hover", self.at(name, line, character));
        self.shorten(hover["contents"]["value"].as_str().unwrap_or("no hover"))
    }

    /// Waits until exactly these codes are published for a file, and returns that notification's parameters.
    pub(crate) fn diagnostics(&mut self, name: &str, expected: &[&str]) -> Value {
        let uri = self.uri(name);
        loop {
            let mut message = self.wait_for(|message| {
                message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri
            });
            let found = codes(&message["params"]["diagnostics"]);
            if found == expected {
                return message["params"].take();
            }
            eprintln!("passing over {found:?} for {name}");
        }
    }

    /// Reports files or folders as changed. The server looks for itself at what happened to them.
    pub(crate) fn changed_on_disk(&mut self, names: &[&str]) {
        let changes: Value = names.iter().map(|name| json!({"uri": self.uri(name), "type": 2})).collect();
        self.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    }

    /// A result on one line, with each range written `line:column-line:column` and the project's URI left out.
    pub(crate) fn brief(&mut self, method: &str, params: Value) -> String {
        fn shorten_ranges(value: &mut Value) {
            if let (Some(start), Some(end)) = (value.get("start"), value.get("end")) {
                *value =
                    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"]).into();
            }
            match value {
                Value::Array(items) => items.iter_mut().for_each(shorten_ranges),
                Value::Object(fields) => fields.values_mut().for_each(shorten_ranges),
                _ => {}
            }
        }
        let mut result = self.request(method, params);
        shorten_ranges(&mut result);
        self.shorten(&result.to_string().replace('"', "").replace("},{", "},\n{"))
    }

    pub(crate) fn close_stdin(&mut self) {
        self.stdin = None;
    }

    pub(crate) fn exit_status(&mut self) -> i32 {
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            match self.child.try_wait().unwrap() {
                Some(status) => return status.code().unwrap(),
                None => thread::sleep(Duration::from_millis(10)),
            }
        }
        panic!("the server lives on");
    }
}

/// Of the errors and warnings.
pub(crate) fn codes(diagnostics: &Value) -> Vec<&str> {
    let serious = diagnostics.as_array().unwrap().iter().filter(|diagnostic| diagnostic["severity"] != 4);
    serious.map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

impl Drop for Client<'_> {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

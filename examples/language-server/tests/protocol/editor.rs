//! Plays the editor: starts the server, and talks to it over its standard input and output.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

pub const URI: &str = "file:///example.script";

pub struct Editor {
    server: Child,
    input: ChildStdin,
    messages: Receiver<Message>,
    last_id: i32,
}

impl Editor {
    pub fn start() -> Editor {
        let mut command = Command::new(env!("CARGO_BIN_EXE_msta-language-server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        // A thread reads, so that a silent server fails the test and does not hang it.
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).unwrap())
                .try_for_each(|message| sender.send(message).ok())
        });
        Editor { input: server.stdin.take().unwrap(), server, messages, last_id: 0 }
    }

    pub fn initialized() -> Editor {
        let mut editor = Editor::start();
        editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Message {
        self.messages.recv_timeout(Duration::from_secs(60)).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The result, or else the code of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        let Message::Response(response) = self.receive() else { panic!("{method}: no response") };
        assert_eq!(response.id, id.into());
        response.response_result.map_err(|error| error.code)
    }

    /// Tells of a change, and returns the diagnostics that it leads to.
    pub fn tell(&mut self, method: &str, params: Value) -> Vec<Value> {
        self.notify(method, params);
        let Message::Notification(notice) = self.receive() else { panic!("{method}: no notice") };
        assert_eq!(notice.method, "textDocument/publishDiagnostics");
        assert_eq!(notice.params["uri"], URI);
        notice.params["diagnostics"].as_array().unwrap().clone()
    }

    pub fn open(&mut self, text: &str) -> Vec<Value> {
        let document = json!({ "uri": URI, "languageId": "script", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }))
    }

    pub fn change(&mut self, text: &str) -> Vec<Value> {
        let document = json!({ "uri": URI, "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.tell("textDocument/didChange", params)
    }

    pub fn fixes(&mut self, range: &Value) -> Vec<Value> {
        let context = json!({ "diagnostics": [] });
        let params = json!({ "textDocument": { "uri": URI }, "range": range, "context": context });
        self.request("textDocument/codeAction", params).unwrap().as_array().unwrap().clone()
    }

    pub fn outline(&mut self) -> Result<Value, i32> {
        self.request("textDocument/documentSymbol", json!({ "textDocument": { "uri": URI } }))
    }

    /// The server's exit status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        drop(self.input);
        self.server.wait().unwrap().code()
    }
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

/// Makes the edit of a quick fix as an editor would, in units of UTF-16.
pub fn apply(text: &str, fix: &Value) -> String {
    let [edit] = &fix["edit"]["changes"][URI].as_array().unwrap()[..] else { panic!("{fix}") };
    let offset = |end: &str| {
        let number = |name: &str| edit["range"][end][name].as_u64().unwrap() as usize;
        let lines = text.split_inclusive('\n').take(number("line"));
        lines.flat_map(str::encode_utf16).count() + number("character")
    };
    let mut units: Vec<u16> = text.encode_utf16().collect();
    units.splice(offset("start")..offset("end"), edit["newText"].as_str().unwrap().encode_utf16());
    String::from_utf16(&units).unwrap()
}

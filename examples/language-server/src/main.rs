//! A language server with diagnostics, quick fixes and an outline. This file speaks the protocol,
//! on standard input and output, and `analysis` has all that comes from the tree.

mod analysis;
mod grammar;
mod positions;

use std::collections::HashMap;
use std::error::Error;
use std::io;
use std::process::ExitCode;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeActionKind, CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolParams, Range, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json};

use analysis::{Analysis, Problem, analyse};

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    // `lsp_server::Connection` would do this on threads, but stops at a message that is not JSON.
    loop {
        match Message::read(&mut input) {
            Ok(Some(Message::Request(request))) => {
                Message::from(server.respond(request)).write(&mut output)?;
            }
            Ok(Some(Message::Notification(notice))) if notice.method == "exit" => break,
            Ok(Some(Message::Notification(notice))) => match server.update(notice) {
                Ok(Some(diagnostics)) => Message::from(diagnostics).write(&mut output)?,
                Ok(None) => {}
                Err(error) => eprintln!("ignored a notification: {error}"),
            },
            Ok(Some(Message::Response(_))) => {}
            Ok(None) => break,
            Err(error) if error.kind() == io::ErrorKind::InvalidData => eprintln!("{error}"),
            Err(error) => return Err(error),
        }
    }
    Ok(if server.phase == Phase::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Starting,
    Running,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    /// The open documents, by their URIs.
    documents: HashMap<String, Analysis>,
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let refuse = |code: ErrorCode, why| Response::new_err(id.clone(), code as i32, why);
        let result = match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                Ok(json!({ "capabilities": {
                    "textDocumentSync": TextDocumentSyncKind::FULL,
                    "codeActionProvider": true,
                    "documentSymbolProvider": true,
                }}))
            }
            (Phase::Starting, _) => {
                return refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first".into());
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                return refuse(ErrorCode::InvalidRequest, format!("too late for `{method}`"));
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/codeAction") => self.quick_fixes(params),
            (_, "textDocument/documentSymbol") => self.outline(params),
            _ => return refuse(ErrorCode::MethodNotFound, format!("no method `{method}`")),
        };
        match result {
            Ok(value) => Response::new_ok(id, value),
            Err(error) => refuse(ErrorCode::InvalidParams, error.to_string()),
        }
    }

    /// Follows the changes to a document, and returns its new diagnostics.
    fn update(&mut self, notice: Notification) -> Fallible<Option<Notification>> {
        let (uri, text) = match (self.phase, notice.method.as_str()) {
            (Phase::Running, "textDocument/didOpen") => {
                let params: DidOpenTextDocumentParams = from_value(notice.params)?;
                (params.text_document.uri, Some(params.text_document.text))
            }
            (Phase::Running, "textDocument/didChange") => {
                let mut params: DidChangeTextDocumentParams = from_value(notice.params)?;
                let whole = params.content_changes.pop().filter(|change| change.range.is_none());
                (params.text_document.uri, Some(whole.ok_or("it lacks the whole text")?.text))
            }
            (Phase::Running, "textDocument/didClose") => {
                let params: DidCloseTextDocumentParams = from_value(notice.params)?;
                (params.text_document.uri, None)
            }
            _ => return Ok(None),
        };
        match text {
            Some(text) => self.documents.insert(uri.to_string(), analyse(&text)),
            None => self.documents.remove(uri.as_str()),
        };
        // A document that was closed gets an empty list, which clears its marks.
        let problems = self.documents.get(uri.as_str()).map_or(&[][..], |open| &open.problems);
        let diagnostics: Vec<_> = problems.iter().map(|problem| &problem.diagnostic).collect();
        let params = json!({ "uri": uri, "diagnostics": diagnostics });
        Ok(Some(Notification::new("textDocument/publishDiagnostics".into(), params)))
    }

    fn quick_fixes(&self, params: Value) -> Fallible<Value> {
        let CodeActionParams { text_document, range: asked, .. } = from_value(params)?;
        let is_asked = |range: Range| range.start <= asked.end && asked.start <= range.end;
        let action = |Problem { diagnostic, fix }: &Problem| {
            // The edit may be lines before the error, so the fix is offered in both places.
            let fix = fix.as_ref()?;
            (is_asked(diagnostic.range) || is_asked(fix.edit.range)).then(|| {
                json!({
                    "title": fix.title,
                    "kind": CodeActionKind::QUICKFIX,
                    "diagnostics": [diagnostic],
                    "edit": { "changes": { text_document.uri.as_str(): [fix.edit] } },
                })
            })
        };
        Ok(self.document(&text_document.uri)?.problems.iter().filter_map(action).collect())
    }

    fn outline(&self, params: Value) -> Fallible<Value> {
        let DocumentSymbolParams { text_document, .. } = from_value(params)?;
        Ok(json!(self.document(&text_document.uri)?.outline))
    }

    fn document(&self, uri: &Uri) -> Fallible<&Analysis> {
        Ok(self.documents.get(uri.as_str()).ok_or("the document is not open")?)
    }
}

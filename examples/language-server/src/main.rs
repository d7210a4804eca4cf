//! A language server on standard input and output. It gives semantic tokens, in full and as deltas, and lexing
//! errors as diagnostics. `file.rs` has all that concerns lexgen.

mod colours;
mod file;
mod lexer;
mod sent;

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, SemanticTokensDeltaParams, SemanticTokensFullDeltaResult,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, SemanticTokensParams,
    ServerCapabilities, TextDocumentSyncKind, Uri,
};
use serde_json::from_value;

use crate::file::File;
use crate::sent::Sent;

type Fallible<T> = Result<T, Box<dyn Error>>;

#[derive(Default)]
struct Server {
    files: HashMap<Uri, (File, Sent)>,
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let asked = match &*method {
            SemanticTokensFullRequest::METHOD => {
                from_value(params).map(|it: SemanticTokensParams| (it.text_document.uri, None))
            }
            SemanticTokensFullDeltaRequest::METHOD => {
                from_value(params).map(|it: SemanticTokensDeltaParams| {
                    (it.text_document.uri, Some(it.previous_result_id))
                })
            }
            _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
        };
        match asked {
            Ok((uri, known)) => Response::new_ok(id, self.tokens(&uri, known.as_deref())),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    fn tokens(&mut self, uri: &Uri, known: Option<&str>) -> Option<SemanticTokensFullDeltaResult> {
        let (file, sent) = self.files.get_mut(uri)?;
        Some(sent.answer(known, file.semantic_tokens()))
    }

    /// Returns the diagnostics of the file that has changed, if one has.
    fn follow(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Fallible<Option<PublishDiagnosticsParams>> {
        let (uri, version) = match &*method {
            DidOpenTextDocument::METHOD => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.files.insert(opened.uri.clone(), (File::new(opened.text), Sent::default()));
                (opened.uri, Some(opened.version))
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params)?;
                let (file, _) =
                    self.files.get_mut(&text_document.uri).ok_or("the file is not open")?;
                content_changes.into_iter().try_for_each(|change| file.change(change))?;
                (text_document.uri, Some(text_document.version))
            }
            DidCloseTextDocument::METHOD => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.files.remove(&uri);
                (uri, None)
            }
            _ => return Ok(None),
        };
        let diagnostics =
            self.files.get(&uri).map(|(file, _)| file.diagnostics()).unwrap_or_default();
        Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
    }
}

fn capabilities() -> ServerCapabilities {
    let tokens = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: colours::LEGEND.into(),
            token_modifiers: Vec::new(),
        },
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..SemanticTokensOptions::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        semantic_tokens_provider: Some(tokens.into()),
        ..ServerCapabilities::default()
    }
}

fn serve(connection: Connection) -> Fallible<()> {
    connection.initialize(serde_json::to_value(capabilities())?)?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => match server.follow(notification) {
                Ok(Some(diagnostics)) => {
                    let published =
                        Notification::new(PublishDiagnostics::METHOD.into(), diagnostics);
                    connection.sender.send(published.into())?;
                }
                Ok(None) => {}
                Err(error) => eprintln!("a notification was ignored: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    Ok(())
}

fn main() -> Fallible<()> {
    let (connection, threads) = Connection::stdio();
    serve(connection)?;
    Ok(threads.join()?)
}

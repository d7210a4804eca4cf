//! Drives the server as an editor does, which holds its text in UTF-16.

#[path = "../src/colours.rs"]
#[allow(dead_code)]
mod colours;
#[path = "../src/lexer.rs"]
mod lexer;

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lexgen_core::runtime::Piece;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, from_value, json};

use crate::colours::Colour;
use crate::lexer::script;

const URI: &str = "file:///a.script";

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl Editor {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_language-server"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Self { answers: BufReader::new(server.stdout.take().unwrap()), server };
        let offered = editor.ask("initialize", json!({"capabilities": {}}));
        assert_eq!(
            offered["result"]["capabilities"]["semanticTokensProvider"]["full"]["delta"],
            true
        );
        editor.tell("initialized", json!({}));
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Value {
        serde_json::to_value(Message::read(&mut self.answers).unwrap().unwrap()).unwrap()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), params));
        self.receive()
    }

    /// Returns the diagnostics that follow.
    fn edit(&mut self, method: &str, params: Value) -> Vec<Value> {
        self.tell(&format!("textDocument/{method}"), params);
        from_value(self.receive()["params"]["diagnostics"].take()).unwrap()
    }

    fn open(&mut self, text: &str) -> Vec<Value> {
        let opened = json!({"uri": URI, "languageId": "script", "version": 0, "text": text});
        self.edit("didOpen", json!({"textDocument": opened}))
    }

    fn tokens(&mut self, known: Option<&Value>) -> Value {
        let method = format!("textDocument/semanticTokens/full{}", known.map_or("", |_| "/delta"));
        self.ask(&method, json!({"textDocument": {"uri": URI}, "previousResultId": known}))["result"].take()
    }

    fn quit(mut self) {
        self.ask("shutdown", Value::Null);
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

/// The line and the UTF-16 column of each offset that starts a character.
fn places(text: &str) -> Vec<(usize, usize)> {
    let (mut places, mut line, mut column) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        places.resize(at + c.len_utf8(), (line, column));
        let ends_line = c == '\n' || c == '\r' && !text[at..].starts_with("\r\n");
        (line, column) = if ends_line { (line + 1, 0) } else { (line, column + c.len_utf16()) };
    }
    [places, vec![(line, column)]].concat()
}

fn range(places: &[(usize, usize)], start: usize, end: usize) -> Value {
    let position = |at: usize| json!({"line": places[at].0, "character": places[at].1});
    json!({"start": position(start), "end": position(end)})
}

/// The semantic tokens and the ranges of the errors, from a parser's lexer.
fn afresh(text: &str) -> (Vec<usize>, Vec<Value>) {
    let (places, mut numbers, mut errors, mut last) =
        (places(text), Vec::new(), Vec::new(), (0, 0));
    for item in script::tokens(text).with_skipped() {
        let (colour, mut start, end) = match item {
            Ok(piece) => match &piece.kind {
                Piece::Token(token) => (Colour::of(token), piece.start, piece.end),
                Piece::Skipped(Some(_)) => (Colour::Comment, piece.start, piece.end),
                Piece::Skipped(None) => continue,
            },
            Err(error) => {
                let span = error.opener().unwrap_or(error.span());
                errors.push(range(&places, span.start, span.end));
                continue;
            }
        };
        for part in text[start..end].split(['\r', '\n']) {
            let (line, column) = places[start];
            if !part.is_empty() {
                let gap = if line == last.0 { column - last.1 } else { column };
                numbers.extend([
                    line - last.0,
                    gap,
                    part.encode_utf16().count(),
                    colour as usize,
                    0,
                ]);
                last = (line, column);
            }
            start += part.len() + 1;
        }
    }
    (numbers, errors)
}

#[test]
fn a_file_gets_its_colours_and_its_errors() {
    let mut editor = Editor::start();
    let errors = editor.open("/* 𝄞\r\n*/ \"é{A}\" 4294967296 \"");
    let colours: [[usize; 5]; 9] = [
        [0, 0, 5, 0, 0],
        [1, 0, 2, 0, 0],
        [0, 3, 1, 5, 0],
        [0, 1, 1, 5, 0],
        [0, 1, 1, 6, 0],
        [0, 1, 1, 3, 0],
        [0, 1, 1, 6, 0],
        [0, 1, 1, 5, 0],
        [0, 13, 1, 5, 0],
    ];
    assert_eq!(editor.tokens(None)["data"], json!(colours.concat()));
    let told =
        errors.iter().map(|it| format!("{} {}", it["range"]["start"]["character"], it["message"]));
    assert_eq!(
        Vec::from_iter(told),
        [
            r#"10 "number too large""#,
            r#"21 "this string is never closed; expected `\"` before the end of the input""#
        ]
    );
    assert_eq!(editor.tokens(Some(&json!("unknown")))["data"], json!(colours.concat()));
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32601);
    assert!(editor.edit("didClose", json!({"textDocument": {"uri": URI}})).is_empty());
    assert_eq!(editor.tokens(None), Value::Null);
    editor.quit();
}

#[test]
fn deltas_and_diagnostics_follow_any_edits() {
    let typed = [
        "", "x", "É", "𝄞", "7", " ", "\n", "\r\n", "\r", "\"", "{", "}", "\\", "/*", "*/", "//",
        "`", "``",
    ];
    let mut text =
        "let Naïve = \"𝄞 {f(1, `raw\r\ntext`)}\"; // note\r\n/* a\r\n b */ if x\r\n".repeat(25);
    let (mut editor, mut random) = (Editor::start(), fastrand::Rng::with_seed(1));
    editor.open(&text);
    let mut answer = editor.tokens(None);
    let mut numbers: Vec<usize> = from_value(answer["data"].take()).unwrap();
    for version in 1..120 {
        let mut change = |_| {
            let is_caret = |&at: &usize| {
                text.is_char_boundary(at)
                    && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let start = (random.usize(..=text.len())..).find(is_caret).unwrap();
            let end = (text.len().min(start + random.usize(..4))..).find(is_caret).unwrap();
            let (range, typed) = (range(&places(&text), start, end), random.choice(typed).unwrap());
            text.replace_range(start..end, typed);
            json!({"range": range, "text": typed})
        };
        let mut changes: Vec<Value> = (0..1 + version % 3).map(&mut change).collect();
        changes.extend((version % 50 == 0).then(|| json!({"text": text})));
        let changed =
            json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": changes});
        let errors = editor.edit("didChange", changed).into_iter().map(|mut it| it["range"].take());

        answer = editor.tokens(Some(&answer["resultId"]));
        let edit = answer["edits"][0].take();
        let [start, count] = ["start", "deleteCount"].map(|it| edit[it].as_u64().unwrap() as usize);
        numbers
            .splice(start..start + count, from_value::<Vec<usize>>(edit["data"].clone()).unwrap());
        assert_eq!((numbers.clone(), errors.collect()), afresh(&text), "version {version}");
    }
    editor.quit();
}

//! `play`, as its page talks to it. The page itself is tested in tests/browser.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::time::Duration;

use serde_json::{Value, json};

use crate::Folder;

const WORDS: &str =
    r#"(name: "T", rules: [(regex: r"\s+", skip: true), (name: "Word", regex: r"\w+")])"#;

struct Server {
    child: Child,
    host: String,
    secret: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

impl Server {
    fn start(folder: &Folder, args: &str) -> Self {
        let mut child = folder.command(&format!("play {args} --no-open")).spawn().unwrap();
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, secret) = url["http://".len()..url.len() - 1].split_once('/').unwrap();
        let server = Self { child, host: host.into(), secret: secret.into() };
        assert!(url.starts_with("http://127.0.0.1:"));
        server.wait_for(|spec| spec["modes"] != json!([]) || spec["errorCount"] != 0);
        server
    }

    /// The status and the body. `head` is the request's first line and its headers.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let ending = format!("Connection: close\r\nContent-Length: {}\r\n\r\n", body.len());
        stream.write_all(format!("{head}\r\n{ending}{body}").as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn ask(&self, method_and_path: &str, body: &str) -> (u16, String) {
        let method_and_path = method_and_path.replacen('/', &format!("/{}/", self.secret), 1);
        self.send(&format!("{method_and_path} HTTP/1.1\r\nHost: {}", self.host), body)
    }

    fn get(&self, path: &str) -> Value {
        serde_json::from_str(&self.ask(&format!("GET {path}"), "").1).unwrap()
    }

    fn wait_for(&self, is_awaited: impl Fn(&Value) -> bool) -> Value {
        for _ in 0..3000 {
            let spec = self.get("/spec");
            if is_awaited(&spec) {
                return spec;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        panic!("the spec stayed as {}", self.get("/spec"));
    }

    fn try_view(&self, text: Value, changes: Value) -> (u16, String) {
        let mut query = json!({
            "mode": "main", "lineEnds": "lf", "showsSkipped": false, "from": 0, "to": 1000,
            "choice": {"caret": 0}, "step": 1,
        });
        query.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        self.ask("POST /view", &json!({"text": text, "query": query}).to_string())
    }

    fn view(&self, text: &str, changes: Value) -> Value {
        let (status, body) = self.try_view(whole(text), changes);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

fn whole(text: &str) -> Value {
    json!({"id": "whole", "head": 0, "middle": text, "tail": 0})
}

fn column<'v>(rows: &'v Value, key: &str) -> Vec<&'v Value> {
    rows.as_array().unwrap().iter().map(|row| &row[key]).collect()
}

#[test]
fn nothing_of_the_users_is_served_without_the_secret() {
    let folder = Folder::new();
    let server = Server::start(folder.write("t.ron", WORDS).write("in", "private"), "t.ron in");
    let secret = &server.secret;
    assert_ne!(*secret, Server::start(&folder, "t.ron").secret);
    // A forwarded port has another host.
    let status =
        |request: &str| server.send(&format!("{request} HTTP/1.1\r\nHost: other.test:1"), "").0;
    assert_eq!(status(&format!("GET /{secret}/sample")), 200);
    for guess in ["", "/", "/x", &format!("/{}", &secret[1..]), &format!("/{secret}0")] {
        for request in ["GET @/sample", "GET @/spec", "GET @/pulse", "POST @/view"] {
            assert_eq!(status(&request.replace('@', guess)), 403, "{request} {guess}");
        }
    }
    assert_eq!(status("GET /"), 403);
    for request in ["GET /t.ron", "GET /../t.ron", "GET /page/main.js", "PUT /main.js", "GET /view"]
    {
        assert_eq!(server.ask(request, "").0, 404, "{request}");
    }
    assert_eq!(server.ask("POST /view", "{").0, 400);
}

#[test]
fn what_is_too_large_is_refused_with_the_limit() {
    let folder = Folder::new();
    let too_long = "a".repeat((4 << 20) + 1);
    let server = Server::start(folder.write("t.ron", WORDS).write("long", &too_long), "t.ron");
    for (status, reason) in [
        server.try_view(whole(&too_long), json!({})),
        server.ask("POST /view", &" ".repeat(25 << 20)),
    ] {
        assert!(status == 413 && reason.contains("over 4 MiB"), "{status} {reason}");
    }
    let outcome = folder.run("play t.ron long", "");
    assert!(outcome.status == 2 && outcome.err.contains("long: the input is over 4 MiB"));
}

#[test]
fn it_says_why_it_cannot_start() {
    let folder = Folder::new();
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    for (args, expected) in [
        (format!("grammars/calc.ron --port {port}"), format!("port {port} is already in use")),
        ("gone.ron".into(), "gone.ron: ".into()),
        ("grammars/calc.ron gone.txt".into(), "gone.txt: ".into()),
        ("calc.lxt".into(), "this needs a .ron spec".into()),
    ] {
        let outcome = folder.run(&format!("play {args} --no-open"), "");
        assert!(outcome.status == 2 && outcome.out.is_empty(), "{outcome:?}");
        assert!(outcome.err.contains(&expected), "{outcome:?}");
    }
}

#[test]
fn it_follows_the_spec_and_its_files_however_they_are_saved() {
    let folder = Folder::new();
    folder.write("t.ron", r#"(name: "T", files: {"b": "base.ron"}, rules: [(include: "b.main")])"#);
    let server = Server::start(&folder, "t.ron");
    assert_eq!(server.get("/spec")["findings"][0]["code"], "unknown-file");
    assert_eq!(server.try_view(whole("a"), json!({})).0, 409);

    folder.write("base.ron", WORDS);
    server.wait_for(|spec| spec["errorCount"] == 0);
    let rule = json!({"label": "Word", "file": "base.ron", "line": 1, "written": r#"r"\w+""#});
    assert_eq!(server.view("a", json!({}))["why"]["winner"]["rule"], rule);

    folder.write("new", WORDS.replace(r"\w+", r"\w("));
    fs::rename(folder.path("new"), folder.path("base.ron")).unwrap();
    let finding = &server.wait_for(|spec| spec["errorCount"] == 1)["findings"][0];
    assert_eq!(finding["code"], "bad-pattern");
    let excerpt = finding["excerpt"].as_str().unwrap();
    assert!(excerpt.contains("base.ron:1:") && excerpt.ends_with('^'), "{excerpt}");
    assert_eq!(server.view("a", json!({}))["chosen"]["kind"], "Word");

    // The same length, and very likely the same time.
    folder.write("base.ron", WORDS.replace("Word", "Name"));
    server.wait_for(|spec| spec["errorCount"] == 0);
    assert_eq!(server.view("a", json!({}))["chosen"]["kind"], "Name");
}

#[test]
fn a_view_has_what_lex_gives_at_any_depth_of_a_long_input() {
    let folder = Folder::new();
    let text = "f(é, 1.5) ? \"😀\n".repeat(9000);
    let lexed = folder.run("lex grammars/python.ron --format jsonl", &text).out;
    let lexed: Vec<Value> = lexed.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    let server = Server::start(&folder, "grammars/python.ron");
    for page in [0, 700, (lexed.len() - 1) / 50] {
        let table = &server.view(&text, json!({"page": page}))["table"];
        assert_eq!(table["rowCount"], lexed.len());
        for (row, item) in table["rows"].as_array().unwrap().iter().zip(&lexed[page * 50..]) {
            assert_eq!(row["bytes"], json!({"start": item["start"], "end": item["end"]}));
            assert_eq!([&row["kind"], &row["line"]], [&item["kind"], &item["line"]]);
            assert_eq!(row["explanation"].is_string(), item["error"].is_string());
            let before = &text[..item["start"].as_u64().unwrap() as usize];
            assert_eq!(row["start"], before.encode_utf16().count());
        }
    }
    let far = server.view(&text, json!({"choice": {"caret": 16 * 8000 + 6}}));
    assert_eq!([&far["chosen"]["text"], &far["why"]["text"]], ["1.5", "1.5"]);
    assert!(column(&far["table"]["rows"], "index").contains(&&far["chosen"]["index"]));
    let errors = server.view(&text, json!({"filter": {"is": "error"}}));
    assert_eq!(errors["table"]["rowCount"], lexed.iter().filter(|it| it["kind"].is_null()).count());
}

#[test]
fn a_change_is_only_made_to_the_text_that_was_named() {
    let folder = Folder::new();
    let server = Server::start(folder.write("t.ron", WORDS), "t.ron");
    let send = |base: Value, head: usize| {
        let text = json!({"id": "next", "base": base, "head": head, "middle": "c", "tail": 2});
        server.try_view(text, json!({}))
    };
    server.view("𝐀 b d", json!({}));
    let view: Value = serde_json::from_str(&send(json!("whole"), 3).1).unwrap();
    assert_eq!(column(&view["table"]["rows"], "text"), ["𝐀", "c", "d"]);
    assert_eq!(send(json!("next"), 5).0, 412);
    server.view("a b d", json!({}));
    assert_eq!(send(json!("next"), 2).0, 412);
    assert_eq!(send(Value::Null, 2).0, 412);
}

#[test]
fn the_sample_is_read_as_lex_reads_it() {
    let folder = Folder::new();
    let bytes = r#"(name: "B", input: Bytes, rules: [(name: "Any", regex: "(?s:.)"), (name: "High", regex: r"\xFF")])"#;
    folder.write("t.ron", WORDS).write("b.ron", bytes).write("in", b"\xFF\xFEa\0\r\0\n\0");
    let sample = Server::start(&folder, "t.ron in").get("/sample");
    assert_eq!(sample, json!({"text": "a\n", "lineEnds": "crlf"}));

    let server = Server::start(&folder, "b.ron in");
    let sample = server.get("/sample");
    let view = server.view(sample["text"].as_str().unwrap(), json!({}));
    assert_eq!(column(&view["table"]["rows"], "text")[..3], [r"\xff", r"\xfe", "a"]);
    let witness = &server.get("/spec")["findings"][0]["witness"]["input"]["text"];
    assert_eq!(server.view(witness.as_str().unwrap(), json!({}))["chosen"]["text"], r"\xff");
}

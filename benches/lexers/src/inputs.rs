//! The files that are measured.

use std::path::{Path, PathBuf};
use std::process::Command;

use lexgen_core::runtime::Tables;
use peers::Text;
use peers::consumers::ERROR_KIND;

use crate::engines::{self, Grammar};
use crate::synthetic;

/// The rows that share a mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Source,
    JsonAndToml,
    Other,
}

pub struct Input {
    pub name: &'static str,
    pub group: Group,
    pub files: Vec<String>,
    pub grammar: Grammar,
}

fn prepared(tables: &Tables, text: &str) -> Text {
    let mut prepared = Text::new(text);
    prepared.tokens.extend(tables.lex(text).map(|item| {
        let parts = match item {
            Ok(token) => [token.kind.index(), token.start, token.end],
            Err(error) => [ERROR_KIND, error.start, error.end],
        };
        parts.map(|part| part as u32)
    }));
    prepared
}

impl Input {
    pub fn whole_files(&self) -> Vec<Text> {
        self.files.iter().map(|file| prepared(self.grammar.tables, file)).collect()
    }

    /// Pieces of about 100 bytes, cut between tokens, from all through the files.
    pub fn short_pieces(&self) -> Vec<Text> {
        let mut pieces = Vec::new();
        for file in &self.files {
            let mut start = 0;
            for token in self.grammar.tables.lex(file).flatten() {
                if token.end - start >= 95 {
                    pieces.extend((token.end - start <= 110).then(|| &file[start..token.end]));
                    start = token.end;
                }
            }
        }
        let every = pieces.len().div_ceil(5000).max(1);
        let pieces = pieces.into_iter().step_by(every);
        pieces.map(|piece| prepared(self.grammar.tables, &[piece, "\n"].concat())).collect()
    }
}

fn read(paths: impl IntoIterator<Item = PathBuf>) -> Vec<String> {
    paths.into_iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}

fn read_all(folder: &Path, extensions: &[&str]) -> Vec<String> {
    read(corpus::files(folder, extensions, usize::MAX))
}

/// The scripts of an installed PostgreSQL, without their commands for psql.
fn postgresql_scripts() -> Vec<String> {
    let scripts = read_all(Path::new("/usr/share/postgresql"), &["sql"]);
    let is_sql = |line: &&str| !line.starts_with('\\');
    scripts.iter().map(|script| script.split_inclusive('\n').filter(is_sql).collect()).collect()
}

/// The JSON files, mostly manifests, of npm's own packages.
fn npm_json() -> Vec<String> {
    let Ok(output) = Command::new("npm").args(["root", "--global"]).output() else {
        return Vec::new();
    };
    read_all(&Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("npm"), &["json"])
}

/// Packages of the installed Go's library.
pub fn go_files() -> Vec<String> {
    let Some(library) = corpus::go_library() else { return Vec::new() };
    ["net/http", "go/types", "encoding"].map(|name| read_all(&library.join(name), &["go"])).concat()
}

/// Files with errors are left out, as peers cut errors differently; but for those put in on purpose.
pub fn all() -> Vec<Input> {
    use Group::{JsonAndToml, Other, Source};
    use engines::{c, csv, json, lossless, prose, python, rust, sql, toml};

    let packages = corpus::packages();
    let library = corpus::python_library();
    let rust_of = |name: &str| read_all(&packages[name].join("src"), &["rs"]);
    let python_packages = ["asyncio", "email", "unittest", "xml", "idlelib"];
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/json-benchmark");
    let manifests = packages
        .values()
        .flat_map(|it| ["Cargo.toml", "Cargo.toml.orig"].map(|name| it.join(name)));
    let tables = packages["csv"].join("examples/data/bench");
    let input = |name: &'static str, group: Group, grammar: Grammar, mut files: Vec<String>| {
        files.retain(|file| grammar.tables.lex(file).all(|item| item.is_ok()));
        Input { name, group, files, grammar }
    };
    let mut inputs = vec![
        input(
            "C: Lua",
            Source,
            c::grammar(),
            read_all(&packages["lua-src"].join("lua-5.4.9"), &["c", "h"]),
        ),
        input("C: sqlite3.c", Source, c::grammar(), read([corpus::sqlite()])),
        input("Rust: syn", Source, engines::rust_with_own_tokens(), rust_of("syn")),
        input("Rust: tokio", Source, engines::rust_with_own_tokens(), rust_of("tokio")),
        input(
            "Python: modules",
            Source,
            python::grammar(),
            read(corpus::files(&library, &["py"], 1)),
        ),
        input(
            "Python: packages",
            Source,
            python::grammar(),
            python_packages.map(|name| read_all(&library.join(name), &["py"])).concat(),
        ),
        input("JSON: npm", JsonAndToml, json::grammar(), npm_json()),
        input("JSON: canada", JsonAndToml, json::grammar(), read([shared.join("canada.json")])),
        input(
            "JSON: citm_catalog",
            JsonAndToml,
            json::grammar(),
            read([shared.join("citm_catalog.json")]),
        ),
        input("TOML: manifests", JsonAndToml, toml::grammar(), read(manifests)),
        input("Rust, blanks kept", Other, lossless::grammar(), rust_of("tokio")),
        input("SQL: PostgreSQL", Other, sql::grammar(), postgresql_scripts()),
        input(
            "CSV",
            Other,
            csv::grammar(),
            read(
                ["nfl.csv", "worldcitiespop.csv", "gtfs-mbta-stop-times.csv"]
                    .map(|name| tables.join(name)),
            ),
        ),
        input("Non-ASCII JSON", Other, json::grammar(), synthetic::non_ascii_json()),
        input("Non-ASCII words", Other, prose::grammar(), synthetic::non_ascii_prose()),
    ];
    let grammar = rust::grammar();
    let files =
        rust_of("syn").iter().map(|file| synthetic::with_errors(grammar.tables, file)).collect();
    inputs.push(Input { name: "Rust, 2% errors", group: Other, files, grammar });
    for input in inputs.extract_if(.., |input| input.files.is_empty()) {
        eprintln!("{} was not found, and is left out", input.name);
    }
    inputs
}

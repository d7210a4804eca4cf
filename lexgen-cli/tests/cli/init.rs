//! What `init` writes and refuses. `.ci/new-crates` builds and runs the result.

use crate::{Folder, files_in};

const MANIFEST: &str = "[package]\nname = \"p\"\nedition = \"2021\"\n";

#[test]
fn a_new_crate_gets_a_name_that_cargo_takes() {
    let folder = Folder::new();
    for (place, name) in
        [("a/Tiny.lang", "tiny-lang"), ("test", "test-lexer"), ("7up", "lexer-7up")]
    {
        let outcome = folder.run(&format!("init {place}"), "");
        assert!(outcome.status == 0 && outcome.err.contains("was built from"), "{outcome:?}");
        let files = files_in(&folder.path(place));
        assert!(files["Cargo.toml"].contains(&format!("name = \"{name}\"")));
        assert!(files["src/main.rs"].contains("lexer::report"));
        assert_eq!(
            folder.run(&format!("check {place}/src/lexer.ron --deny-warnings"), "").status,
            0
        );
    }
}

#[test]
fn a_crate_keeps_all_that_it_had() {
    let folder = Folder::new();
    let manifest = format!(
        "\u{FEFF}# mine\n{MANIFEST}\n[lib]\npath = \"code/root.rs\"\n\n[dependencies]\nb = \"1\" # too\n"
    );
    let root = "\u{FEFF}//! Mine.\n#![allow(\n    unused\n)]\n\n/// One.\npub fn f() {}\n";
    let crlf = |text: &str| text.replace('\n', "\r\n");
    folder.write("p/Cargo.toml", crlf(&manifest)).write("p/code/root.rs", crlf(root));
    let outcome = folder.run("init p --no-check --git file:///a\"b", "");
    assert!(outcome.status == 0 && !outcome.err.contains("was built from"), "{outcome:?}");

    let files = files_in(&folder.path("p"));
    let core = |feature: &str| {
        format!(
            "lexgen-core = {{ git = 'file:///a\"b', default-features = false, features = [\"{feature}\"] }}\n"
        )
    };
    let added = format!("{}\n[build-dependencies]\n{}", core("alloc"), core("build"));
    assert_eq!(files["Cargo.toml"], crlf(&(manifest + &added)));
    assert_eq!(files["code/root.rs"], crlf(&root.replace("/// One", "pub mod lexer;\n\n/// One")));
    assert!(
        files["build.rs"].contains("\"code/lexer.ron\"") && files.contains_key("code/lexer.rs")
    );
}

#[test]
fn a_module_is_declared_where_rust_allows_it() {
    for (root, expected) in [
        ("", "pub mod lexer;\n"),
        ("//! Only this.", "//! Only this.\n\npub mod lexer;\n"),
        ("#![no_std] fn f() {}\n", "#![no_std] fn f() {}\n\npub mod lexer;\n"),
        ("\u{FEFF}fn f() {}\n", "\u{FEFF}fn f() {}\n\npub mod lexer;\n"),
        ("// Licence.\n\nfn f() {}\n", "// Licence.\n\npub mod lexer;\n\nfn f() {}\n"),
    ] {
        let folder = Folder::new();
        folder.write("Cargo.toml", MANIFEST).write("src/lib.rs", root);
        assert_eq!(folder.run("init --no-check", "").status, 0);
        assert_eq!(files_in(&folder.path("src"))["lib.rs"], expected);
    }
}

#[test]
fn a_refusal_changes_nothing() {
    let with = |line: &str| format!("{MANIFEST}{line}\n");
    let main = ("src/main.rs", "fn main() {}".to_owned());
    let in_crate =
        |path, text: &str| vec![("Cargo.toml", with("")), main.clone(), (path, text.into())];
    for (files, reason) in [
        (in_crate("build.rs", "fn main() {}"), "build.rs is there already"),
        (in_crate("src/lexer.ron", ""), "src/lexer.ron is there already"),
        (in_crate("src/lexer/mod.rs", ""), "src/lexer/mod.rs is there already"),
        (in_crate("src/lib.rs", "mod lexer {}"), "a module `lexer` already"),
        (in_crate("Cargo.toml", &with("build = false")), "sets `build`"),
        (in_crate("Cargo.toml", &with("[dependencies]\nlexgen-core = \"0\"")), "uses lexgen-core"),
        (in_crate("Cargo.toml", "[package]\nname = \"p\""), "2018 edition"),
        (in_crate("Cargo.toml", "[workspace]"), "this is a workspace"),
        (in_crate("Cargo.toml", "[package"), "cargo says"),
        (vec![main.clone()], "run `cargo init` first"),
        (vec![("src/lexer.ron", String::new())], "lexer.ron: this is there already"),
    ] {
        let folder = Folder::new();
        for (path, text) in files {
            folder.write(&format!("p/{path}"), text);
        }
        let before = files_in(&folder.path("p"));
        let outcome = folder.run("init p", "");
        assert!(outcome.status == 2 && outcome.err.contains(reason), "{outcome:?}");
        assert_eq!(files_in(&folder.path("p")), before);
    }
    let folder = Folder::new();
    assert_eq!(folder.run("init p --path nowhere", "").status, 2);
    assert!(!folder.path("p").exists());
}

//! What `migrate` changes and refuses. `.ci/migrated-workspace` builds and tests the result.

use std::fs;
use std::process::Command;

use crate::{Files, Folder, Outcome, files_in, root};

pub const ENUM: &str = "use logos::Logos;\n#[derive(Logos)]\nenum T { #[token(\"a\")] A }\n";

fn workspace() -> Files {
    files_in(&root().join("lexgen-cli/tests/cli/workspace"))
}

pub fn package(dependencies: &str, code: &str) -> Files {
    let head = "[package]\nname = \"p\"\nedition = \"2021\"\n\n[dependencies]\n";
    let manifest = format!("{head}{dependencies}\n");
    [("Cargo.toml".into(), manifest), ("src/lib.rs".into(), code.into())].into()
}

pub struct Tree(pub Folder);

impl Tree {
    pub fn of(files: &Files) -> Self {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            folder.write(name, text);
        }
        Self(folder)
    }

    pub fn files(&self) -> Files {
        files_in(&self.0.path(""))
    }

    pub fn git(&self, args: &str) {
        let mut command = Command::new("git");
        command.args(["-c", "user.name=a", "-c", "user.email=a@example.org"]);
        let done = command.args(args.split(' ')).current_dir(self.0.path("")).output().unwrap();
        assert!(done.status.success(), "{done:?}");
    }

    pub fn migrate(&self, flags: &str) -> Outcome {
        self.0
            .run(format!("migrate --no-check --git https://example.org/lexgen {flags}").trim(), "")
    }

    #[track_caller]
    pub fn assert_refused(&self, flags: &str, words: &[&str]) {
        let before = self.files();
        let outcome = self.migrate(flags);
        assert_eq!(outcome.status, 2, "{outcome:?}");
        assert!(words.iter().all(|it| outcome.err.contains(it)), "{}", outcome.err);
        assert_eq!(self.files(), before);
    }
}

#[track_caller]
pub fn migrated(files: &Files) -> Files {
    let tree = Tree::of(files);
    let outcome = tree.migrate("--allow-dirty");
    assert_eq!(outcome.status, 0, "{}", outcome.err);
    tree.files()
}

#[test]
fn a_workspace_is_migrated_once() {
    let (before, tree) = (workspace(), Tree::of(&workspace()));
    let outcome = tree.migrate("--allow-dirty");
    let after = tree.files();
    let shown = after
        .iter()
        .filter(|(name, text)| before.get(*name) != Some(text) && !name.ends_with("_lexer.rs"));
    let shown: String = shown.map(|(name, text)| format!("\n==== {name}\n{text}")).collect();
    insta::assert_snapshot!(format!("status {}\n{}{shown}", outcome.status, outcome.err));

    let commands = outcome.err.lines().filter_map(|line| line.strip_prefix("  lexgen-cli "));
    let checked = commands.map(|command| tree.0.run(&format!("{command} --check"), "").status);
    assert_eq!(checked.collect::<Vec<_>>(), [0; 3]);
    assert_eq!((tree.migrate("").status, tree.files()), (0, after));
}

#[test]
fn a_dry_run_prints_the_same_changes_as_a_patch() {
    let tree = Tree::of(&workspace());
    let outcome = tree.migrate("--dry-run");
    assert_eq!((outcome.status, tree.files()), (0, workspace()));
    tree.0.write("patch", outcome.out);
    tree.git("apply patch");
    fs::remove_file(tree.0.path("patch")).unwrap();
    assert_eq!(tree.files(), migrated(&workspace()));
}

#[test]
fn line_ends_and_byte_order_marks_stay() {
    let as_on_windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let saved = workspace().into_iter().map(|(name, text)| (name, as_on_windows(&text)));
    let (plain, other) = (migrated(&workspace()), migrated(&saved.collect()));
    for name in workspace().keys() {
        assert_eq!(other[name], as_on_windows(&plain[name]));
    }
}

#[test]
fn git_must_be_able_to_undo_it() {
    let tree = Tree::of(&package("logos = \"0.16\"", ENUM));
    tree.assert_refused("", &["git says \"fatal: not a git repository", "--allow-dirty"]);
    tree.git("init");
    tree.git("add Cargo.toml");
    tree.git("commit -m first");
    tree.assert_refused("", &["`src/lib.rs` has changes"]);
    tree.git("add src");
    tree.git("commit -m second");
    assert_eq!(tree.migrate("").status, 0);
}

#[test]
fn what_cannot_be_migrated_is_shown_at_its_place() {
    let by_macro = "macro_rules! m { () => { #[derive(logos::Logos)] enum U { A } } }";
    let under_cfg = "#[derive(logos::Logos)] #[cfg_attr(unix, logos(extras = u8))] enum U {}";
    for (dependencies, more_code, words) in [
        ("logos = \"0.12\"", "", ["Cargo.toml:6:", "0.13"]),
        ("logos = \"0.17\"", "", ["Cargo.toml:6:", "0.16"]),
        ("logos = \"0.16\"", by_macro, ["src/lib.rs:4:", "made by a macro"]),
        ("logos = \"0.16\"", under_cfg, ["src/lib.rs:4:", "cfg"]),
        (
            "logos = \"0.16\"",
            "use logos::internal::LexerInternal;",
            ["src/lib.rs:4:", "own workings"],
        ),
        ("logos = \"0.16\"", "fn broken( {", ["src/lib.rs", "nothing was changed"]),
    ] {
        let tree = Tree::of(&package(dependencies, &format!("{ENUM}{more_code}")));
        tree.assert_refused("--allow-dirty", &words);
    }
}

#[test]
fn a_dependency_is_in_the_way_only_if_it_needs_the_real_trait() {
    let with_helper = |helper_code: &str| {
        let logos = |path: &str| format!("logos = {{ path = \"{path}\", version = \"0.16\" }}");
        let own = format!("{}\nhelper = {{ path = \"../helper\" }}", logos("../logos"));
        let crates = [
            ("p", package(&own, ENUM)),
            ("helper", package(&logos("../logos"), helper_code)),
            ("logos", package("", "")),
        ];
        let files = crates.iter().flat_map(|(name, files)| {
            let head = format!("name = \"{name}\"\nversion = \"0.16.0\"");
            let renamed = move |text: &str| text.replace("name = \"p\"", &head);
            files.iter().map(move |(path, text)| (format!("{name}/{path}"), renamed(text)))
        });
        Tree::of(&files.collect())
    };
    let generic = with_helper("pub fn parse<'s, T: logos::Logos<'s>>() {}");
    generic.assert_refused("p --allow-dirty", &["`helper` needs logos", "Cargo.toml:8:"]);
    assert_eq!(with_helper(ENUM).migrate("p --allow-dirty").status, 0);
}

#[test]
fn a_member_is_not_migrated_without_those_that_share_its_lexer() {
    Tree::of(&workspace()).assert_refused("syntax --allow-dirty", &["../app/Cargo.toml:8:"]);
}

#[test]
fn a_crate_without_logos_is_left_alone() {
    Tree::of(&package("", "")).assert_refused("--allow-dirty", &["no crate here uses logos"]);
}

#[test]
fn no_file_is_replaced() {
    let mut files = package("logos = \"0.16\"", ENUM);
    files.insert("src/t_lexer.ron".into(), "mine".into());
    let after = migrated(&files);
    assert_eq!((after.len(), &*after["src/t_lexer.ron"]), (5, "mine"));
}

#[test]
fn a_feature_named_after_the_optional_dependency_stays() {
    let after = migrated(&package("logos = { version = \"0.15\", optional = true }", ENUM));
    assert!(after["Cargo.toml"].contains("logos = [\"dep:lexgen-core\"]"), "{after:?}");
}

#[test]
fn a_rule_that_an_old_logos_may_read_otherwise_gets_a_warning() {
    let code = "#[derive(logos::Logos)] enum T { #[regex(\"a(a*bb)*\")] A }";
    let outcome = Tree::of(&package("logos = \"0.14\"", code)).migrate("--allow-dirty");
    assert!(outcome.status == 1 && outcome.err.contains("backs up"), "{outcome:?}");
}

#[test]
fn alloc_is_turned_on_wherever_the_crate_has_an_allocator() {
    let optional = r#"#![cfg_attr(not(feature = "std"), no_std)]"#;
    let dependency = "logos = { version = \"0.16\", default-features = false }\n[features]\n";
    for (head, features, expected) in [
        ("#![no_std] extern crate std;".into(), "", r#"features = ["alloc"] }"#),
        (
            format!(r#"{optional} #[cfg(not(feature = "std"))] extern crate alloc;"#),
            "std = []",
            "features = [\"alloc\"] }\n[features]\nstd = []",
        ),
        (optional.into(), "std = []", "false }\n[features]\nstd = [\"lexgen-core/alloc\"]"),
        (optional.into(), r#"std = ["logos/std"]"#, r#"std = ["lexgen-core/std"]"#),
        (optional.into(), r#"std = ["logos/debug"]"#, r#"std = ["lexgen-core/alloc"]"#),
        (
            r#"#![no_std] #[cfg(any(test, feature = "heap"))] extern crate alloc;"#.into(),
            "a = []\nheap = [\"a\"]",
            "a = []\nheap = [\"a\", \"lexgen-core/alloc\"]",
        ),
        ("#![cfg_attr(not(test), no_std)]".into(), "std = []", "false }\n[features]\nstd = []"),
    ] {
        let after =
            migrated(&package(&format!("{dependency}{features}"), &format!("{head}\n{ENUM}")));
        assert!(after["Cargo.toml"].contains(expected), "{head}: {}", after["Cargo.toml"]);
    }
}

#[test]
fn a_lexer_that_needs_an_allocator_and_has_none_gets_a_warning() {
    let code = "#[derive(logos::Logos)] enum T { #[regex(\"a|(a{100})+b\")] A }";
    for (head, status) in [("", 0), ("#![no_std]", 1)] {
        let tree = Tree::of(&package("logos = \"0.16\"", &format!("{head}\n{code}")));
        let outcome = tree.migrate("--allow-dirty");
        assert_eq!((outcome.status, outcome.err.contains("needs-alloc")), (status, status == 1));
    }
}

#[test]
fn kinds_of_one_variant_are_named_for_what_tells_them_apart() {
    let code = r#"#[derive(logos::Logos)] enum T {
        #[regex("[0-9]+", parse_dec_int)] #[regex("[$][0-9]+", parse_hex_int)]
        #[regex("0b[01]+", |_| 2)] #[token("<<", |_| 3)] #[regex("[#]+", |_| 4)] Int(u8),
    }"#;
    let after = migrated(&package("logos = \"0.16\"", code));
    for line in
        ["token Int(", "IntHex as", "Int0b as", "IntLtLt as", "\"[#]+\"\n        token Int2 as"]
    {
        assert!(after["src/lib.rs"].contains(line), "{line}: {}", after["src/lib.rs"]);
    }
}

#[test]
fn each_build_of_an_enum_with_cfgs_is_a_mode() {
    let variant = |n: usize| format!("#[cfg(feature = \"f{n}\")] #[token(\"k{n}\")] K{n},");
    let with = |count: usize| {
        let variants: String = (0..count).map(variant).collect();
        let code = format!(
            "#[derive(logos::Logos)] enum T {{ #[regex(\"[k0-9][0-9]?\")] Name, {variants} }}"
        );
        Tree::of(&package("logos = \"0.16\"", &code))
    };
    let tree = with(2);
    assert_eq!(tree.migrate("--allow-dirty").status, 0);
    for (mode, first, second) in
        [("main", "Name", "Name"), ("with_f1", "Name", "K1"), ("with_f0_and_f1", "K0", "K1")]
    {
        let items = tree.0.run(&format!("lex src/t_lexer.ron --mode {mode}"), "k0k1").out;
        assert_eq!(items, format!("1:1 {first} \"k0\"\n1:3 {second} \"k1\"\n"));
    }
    with(7).assert_refused("--allow-dirty", &["more than 64 ways", "src/lib.rs:1:"]);
}

#[test]
fn a_script_that_was_there_still_runs_on_any_change() {
    let mut files = package("logos = \"0.16\"", ENUM);
    files.insert("build.rs".into(), "fn main() {\r\n    other();\r\n}\r\n".into());
    let tree = Tree::of(&files);
    assert_eq!(tree.migrate("--allow-dirty --build-script").status, 0);
    let after = tree.files();
    assert!(
        after["build.rs"]
            .contains("{\r\n    lexgen_core::build::generate(\"src/t_lexer.ron\");\r\n")
    );
    assert!(after["build.rs"].contains(r#"["Cargo.toml", "build.rs", "src"]"#));
    assert!(after["Cargo.toml"].contains("[\"build\"]") && !after.contains_key("src/t_lexer.rs"));
}

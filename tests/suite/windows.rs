//! The cut engine, on random specs that look like real languages and so get a full plan.

use lexgen_core::runtime::Simd;
use lexgen_tests::engines::{Subject, by_plain_loop};
use lexgen_tests::{for_all, generated};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::engines::assert_all_give;
use crate::{grammar, read, spec, tables_of};

const PATTERNS: &[&str] = &[
    // Keywords and prefixes
    "if",
    "i",
    "in|int",
    "(?i)select",
    "continue",
    "continued",
    "(?i-u)[a-c]{2}",
    r"\bfor\b",
    "do(?!;)",
    "if!",
    r"r#[a-z]+",
    "x[0-9]+",
    "_[a-z][a-z0-9_]*",
    "[A-Z][A-Za-z0-9_]*",
    "int[a-z0-9]*",
    "(?i-u)z[0-9][a-z]*",
    "a b",
    // Names and numbers
    "[a-z]+",
    "[A-Za-z_][A-Za-z0-9_]*",
    r"\w+",
    "[a-z0-9-]+",
    r"[a-z]+(?=\()",
    "[^ ,\n]+",
    "[^,\n\"]+",
    "[0-9]+",
    "0|[1-9][0-9]*",
    "[0-9]{1,3}",
    r"[0-9]+\.[0-9]+",
    r"[0-9]+\.(?!\.)",
    "0x[0-9a-f]+",
    "-[0-9]+",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e-?[0-9]+)?",
    r"-?[0-9]+\.[0-9]{1,2}",
    r"[0-9]+(\.[0-9]+)*",
    r"[^\x00-@\[-`{-\x7F]+",
    // Blanks
    " ",
    " +",
    r"\s+",
    r"[ \t]",
    r"([ \n]|\\\n)+",
    r"\r?\n",
    r"\n *",
    " +x",
    r" +(?=\n)",
    r"(?m:^) +",
    // Strings and comments
    r#""[^"]*""#,
    r#"r?"([^"\\\n]|\\.)*""#,
    r#""([^"]|"")*""#,
    r#""""(?~""")""""#,
    r#""[ -!#-~]*"[a-z]?"#,
    "'[^']*'",
    "'.'",
    "'[a-z]+",
    "#.*",
    "//.*",
    r"/\*(?~\*/)\*/",
    r"/\*(?~\*/)",
    "--.*",
    r"\x00.*",
    // Signs
    "[-+*/=<>!.,;()]",
    "[=<>!]=",
    "->|=>|--",
    r"\.\.\.?",
    "<<=?",
    "=+",
    r"<\||<\\",
    r"\(\)",
    "(?s:.)",
    r"\x00",
];

const PIECES: &[&str] = &[
    "if",
    "i",
    "int",
    "SeLeCt",
    "select",
    "continue",
    "continued",
    "continues",
    "aB",
    "for",
    "do",
    "r",
    "x",
    "a",
    "b",
    "zebra",
    "Zebra",
    "_",
    "0",
    "1",
    "12",
    "1234",
    "0x",
    "05",
    "0.5",
    "12.75",
    "-0",
    "-3",
    "e",
    " ",
    " ",
    " ",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\r\n",
    "\\",
    "\"",
    "\"",
    "\"\"\"",
    "\"a b\"",
    "'",
    "'a b'",
    "#",
    "/",
    "*",
    "/*",
    "*/",
    "-",
    "=",
    "<",
    ">",
    "|",
    "!",
    ".",
    ",",
    ";",
    "(",
    ")",
    "é",
    "\u{2028}",
    "\0",
    "\u{FEFF}",
];

fn language() -> impl Strategy<Value = String> {
    let outcome = prop_oneof![
        20 => Just(""),
        2 => Just("skip: true"),
        1 => select(&["more: true", "error: \"no\"", "then: Push(\"main\")", "then: Pop"][..]),
    ];
    let patterns = subsequence(PATTERNS, 4..22).prop_shuffle();
    (patterns, vec(outcome, 22), any::<bool>()).prop_map(|(patterns, outcomes, skips_blanks)| {
        let rule = |(index, (pattern, outcome)): (usize, (&&str, &str))| {
            let is_blank =
                pattern.starts_with(' ') || pattern.contains(r"\s") || pattern.contains("[ \\");
            let outcome = if skips_blanks && is_blank { "skip: true" } else { outcome };
            format!("(name: \"K{index}\", regex: {pattern:?}, {outcome}),\n")
        };
        spec(&patterns.iter().zip(outcomes).enumerate().map(rule).collect::<String>())
    })
}

fn source() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        200 => select(PIECES).prop_map(Vec::from),
        3 => (select(PIECES), 2..80usize).prop_map(|(piece, times)| piece.repeat(times).into_bytes()),
        1 => Just(vec![0xFF]),
    ];
    // Few sorts of piece at a time, so that there are long stretches without an error.
    (vec(piece, 4..30), vec(any::<proptest::sample::Index>(), 0..400)).prop_map(
        |(pieces, picks)| picks.iter().flat_map(|pick| pick.get(&pieces).clone()).collect(),
    )
}

#[test]
fn random_languages_are_cut_as_the_plain_loop_lexes_them() {
    for_all(400, (language(), vec(source(), 8), 1..300usize), |(spec, inputs, chunk)| {
        let tables = tables_of(spec);
        for input in inputs {
            assert_all_give(&&tables, &input, &[chunk], &by_plain_loop(&tables, &input));
        }
    });
}

#[test]
fn random_words_are_cut_as_the_plain_loop_lexes_them() {
    let head =
        select(&["", "a", "ab", "_", "_a", "A", "ba1", "aaaaaaaab", "[ab]", "(?i-u:ab)"][..]);
    let tail =
        select(&["b", "1", r"\w*", r"[a-z]\w*", r"[^\Wb]\w*", "[ab1]+", "[A-Za-z0-9_]*", "é"][..]);
    let name = select(
        &[
            r"[\w--\d]\w*",
            "[A-Za-z_][A-Za-z0-9_]*",
            r"[^\x00-@\[-^`{-\x7F][^\x00-/:-@\[-^`{-\x7F]*",
        ][..],
    );
    let text = "([abAB_1zé]{1,4} |a{7,9}[b1]{0,2} ){100}";
    for_all(300, (vec((head, tail), 1..5), name, text), |(parts, name, text)| {
        let patterns = parts.iter().map(|(head, tail)| format!("{head}{tail}"));
        let rule = |(index, pattern)| format!("(name: \"K{index}\", regex: {pattern:?}),");
        let rules: String =
            patterns.chain([name, " +", "."].map(String::from)).enumerate().map(rule).collect();
        let tables = tables_of(spec(&rules));
        assert_all_give(
            &&tables,
            text.as_bytes(),
            &[100],
            &by_plain_loop(&tables, text.as_bytes()),
        );
    });
}

#[test]
fn the_shipped_grammars_are_cut_rightly_on_any_mix_of_pieces() {
    for name in ["c", "json", "lua", "python", "rust", "sql", "template"] {
        let module = generated::modules(name)[0];
        for_all(100, source(), |input| {
            assert_all_give(module, &input, &[100], &by_plain_loop(module.tables(), &input));
        });
    }
}

#[test]
fn slices_and_blanks_longer_than_a_fill_come_out_whole() {
    let tables = grammar("c");
    for unit in ["a", " ", "1", "=", "\"a\"", "\\\n"] {
        for (times, quote) in [(8190, ""), (9000, "\""), (70_000, "")] {
            let text = format!("x {quote}{}{quote} y", unit.repeat(times));
            assert_all_give(
                &&tables,
                text.as_bytes(),
                &[5000],
                &by_plain_loop(&tables, text.as_bytes()),
            );
        }
    }
}

#[test]
fn ordinary_source_is_read_little_more_than_once() {
    let (tables, text) = (grammar("rust"), read("lexgen-core/src/term/construct.rs"));
    assert!((&tables).steps(text.as_bytes()) < 2 * text.len());
}

#[test]
fn names_are_not_read_twice_for_odd_patterns_beside_them() {
    let keywords: String =
        (0..200).map(|it| format!("(name: \"K{it}\", literal: \"k{it}w\"),")).collect();
    let tables = tables_of(spec(&format!(
        r#"{keywords} (regex: " +", skip: true),
        (name: "Quoted", regex: r"\$\$([^$]|\$[^$])*\$\$"),
        (name: "Address", regex: "addr1[a-z0-9]*"),
        (name: "Intrinsic", regex: "_[a-z][a-zA-Z0-9_$]*"),
        (name: "Type", regex: "[A-Z][a-zA-Z0-9_$]*"),
        (name: "Name", regex: "[a-z][a-zA-Z0-9_$]*"),"#
    )));
    for word in ["k199w ", "kitchen ", "anything ", "_hidden ", "Capital "] {
        let text = word.repeat(2000);
        for simd in Simd::available() {
            let mut lexer = tables.lex(&text);
            lexer.force_simd(simd);
            assert_eq!(lexer.by_ref().flatten().count(), 2000);
            assert!(lexer.steps() < text.len() * 3 / 2, "{word}");
        }
    }
}

#[test]
fn no_byte_outside_ascii_is_taken_for_the_one_without_its_high_bit() {
    let tables = tables_of(
        r#"(name: "Test", input: Bytes, rules: [(regex: " +", skip: true),
        (name: "If", literal: "if"), (name: "Int", literal: "int"), (name: "Del", regex: r"i\x7F"),
        (name: "Name", regex: r"[a-z\x7F-\xFF]+")])"#,
    );
    for word in [&b"if"[..], b"int", b"i\x7F"] {
        for (at, byte) in (0..word.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
            let mut input = [word, b" "].concat();
            input[at] = byte;
            assert_all_give(&&tables, &input, &[100], &by_plain_loop(&tables, &input));
        }
    }
}

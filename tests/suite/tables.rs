//! The `.lxt` format, and the promise that released files keep working.

use lexgen_core::runtime::{LoadError, Tables};
use lexgen_tests::engines::{Subject, by_plain_loop};
use lexgen_tests::for_all;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::engines::assert_all_give;
use crate::{read, shown, shown_bytes, tables_of};

const V1_TABLES: &[u8] = include_bytes!("../fixtures/v1/tables.lxt");
const V2_TABLES: &[u8] = include_bytes!("../fixtures/v2/tables.lxt");
const V3_TABLES: &[u8] = include_bytes!("../fixtures/v3/tables.lxt");
const V4_TABLES: &[u8] = include_bytes!("../fixtures/v4/tables.lxt");
const V5_TABLES: &[u8] = include_bytes!("../fixtures/v5/tables.lxt");
const V6_TABLES: &[u8] = include_bytes!("../fixtures/v6/tables.lxt");
const V7_TABLES: &[u8] = include_bytes!("../fixtures/v7/tables.lxt");
const V8_TABLES: &[u8] = include_bytes!("../fixtures/v8/tables.lxt");
const V8_TEXT: &str = "br#-##-a-# -## <<~Aé\nA\n aÉ\n<<X\nX\nx\n";
const V7_TEXT: &str = "<SCRIPT></ſcript></Script> $sé$ $se$ $ſÉ$ a";
const V6_TEXT: &str = "a 'b\n.x [c] (d";
const V5_TEXT: &str = "a /* é */ $é$ $$ $é$ <<E\n{E}x <a> $b$ c";
const V2_TEXT: &str = "\u{FEFF}AsK aſk 1..2. (ab c)() (d";
const TEXT: &str = "# LeT f (a!b) żó no 12 3x <a>b> # (";

#[test]
fn version_1_specs_and_tables_still_work() {
    let (loaded, compiled) =
        (Tables::from_bytes(V1_TABLES).unwrap(), tables_of(read("tests/fixtures/v1/spec.ron")));
    let expected = "Heading(#) Let(LeT) Call(f) Group((a!b)) Word(żó) Word(n) Word(o) Int(12) !(3x) Raw(<a>) Word(b) !(>) !(#) !(()";
    let long = TEXT.replace("# (", "\n").repeat(900);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown(subject.tables(), TEXT), expected);
        assert_all_give(subject, long.as_bytes(), &[999], &by_plain_loop(&loaded, long.as_bytes()));
    }
}

#[test]
fn version_2_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V2_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v2/spec.ron"));
    let expected = "Mark(\u{FEFF}) Ask(AsK) Text( aſk ) Int(1) Text(..) Float(2.) Text( ) Open(() Head(ab) Close()) Open(() Head() Close()) Text( ) Open(() Head(d) !() Eof()";
    let long = V2_TEXT.repeat(900);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown(subject.tables(), V2_TEXT), expected);
        assert_all_give(subject, long.as_bytes(), &[999], &by_plain_loop(&loaded, long.as_bytes()));
    }
}

#[test]
fn version_3_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V3_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v3/spec.ron"));
    let text = b"i\\\nf 'a\xFFb' 'c' (\xFE x)y\xFD";
    let expected = r"If(i\\\nf) !(\'a\xffb\') Text(\'c\') !((\xfe x)) Name(y) !(\xfd)";
    let long = text.repeat(900);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown_bytes(subject.tables(), text), expected);
        assert_all_give(subject, &long, &[999], &by_plain_loop(&loaded, &long));
    }
}

#[test]
fn version_4_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V4_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v4/spec.ron"));
    let text = "a 'b' 'c é\nd";
    let long = text.repeat(900);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown(subject.tables(), text), "Name(a) Text('b') !('c é) !(\n) Name(d)");
        assert_all_give(subject, long.as_bytes(), &[999], &by_plain_loop(&loaded, long.as_bytes()));
    }
}

#[test]
fn version_5_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V5_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v5/spec.ron"));
    let expected = "Name(a) Body($é$ $$ $é$) Here(<<E\n{E}x) Tag(<a>) !($b$ c)";
    let long = V5_TEXT.repeat(900);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown(subject.tables(), V5_TEXT), expected);
        assert_all_give(subject, long.as_bytes(), &[999], &by_plain_loop(&loaded, long.as_bytes()));
    }
}

#[test]
fn version_6_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V6_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v6/spec.ron"));
    let expected = ["string is never closed", "number is malformed", "comment is never closed"];
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        let items = subject.lex(V6_TEXT.as_bytes());
        let errors =
            items.iter().filter_map(|it| it.0.as_ref().err()?.message.strip_prefix("this "));
        assert_eq!(errors.collect::<Vec<_>>(), expected);
        assert_all_give(
            subject,
            V6_TEXT.as_bytes(),
            &[1],
            &by_plain_loop(&loaded, V6_TEXT.as_bytes()),
        );
    }
}

#[test]
fn version_7_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V7_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v7/spec.ron"));
    let expected = "Script(<SCRIPT></ſcript></Script>) Body($sé$ $se$ $ſÉ$) Name(a)";
    let long = V7_TEXT.repeat(90);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown(subject.tables(), V7_TEXT), expected);
        assert_all_give(subject, long.as_bytes(), &[1], &by_plain_loop(&loaded, long.as_bytes()));
    }
}

#[test]
fn version_8_specs_and_tables_still_work() {
    let loaded = Tables::from_bytes(V8_TABLES).unwrap();
    let compiled = tables_of(read("tests/fixtures/v8/spec.ron"));
    let expected = "Raw(br#-##-a-# -##) Open(<<~Aé\n) Text(A\n) Close( aÉ) Open(<<X\n) Other(X) Text(\n) Close(x)";
    let long = V8_TEXT.repeat(90);
    for subject in [&&loaded as &dyn Subject, &&compiled] {
        assert_eq!(shown(subject.tables(), V8_TEXT), expected);
        assert_all_give(subject, long.as_bytes(), &[1], &by_plain_loop(&loaded, long.as_bytes()));
    }
}

#[test]
fn a_spec_gets_the_earliest_version_that_holds_it() {
    let version = |spec: &str| lexgen_core::compile(spec).unwrap().to_lxt()[8];
    let plain =
        r#"(name: "A", literal: "a", ignore_ascii_case: true, examples: ["A"], then: [Pop])"#;
    assert_eq!(version(&crate::spec(plain)), 1);
    assert_eq!(version(&read("tests/fixtures/v1/spec.ron")), 1);
    assert_eq!(version(&read("tests/fixtures/v2/spec.ron")), 2);
    assert_eq!(version(&read("tests/fixtures/v4/spec.ron")), 4);
    assert_eq!(version(&read("tests/fixtures/v5/spec.ron")), 5);
    assert_eq!(version(&read("tests/fixtures/v6/spec.ron")), 6);
    assert_eq!(version(&read("tests/fixtures/v7/spec.ron")), 7);
    assert_eq!(version(&read("tests/fixtures/v8/spec.ron")), 8);
}

#[test]
fn the_other_released_specs_still_work() {
    for (folder, text, expected) in [
        (
            "module-v2",
            "let x = -1.5; # no\n/* a*b */ x => 'ż' \"y\" (1,b c)",
            "Let(let) Name(x) Sign(=) Number(-1.5) Sign(;) Name(x) Sign(=>) Text('ż') Text(\"y\") Open(() Entry(1) Entry(b c) Close())",
        ),
        (
            "module-v4",
            "LET lets = /* a*b */ (a  b) [c,D] <1,23> # end\n",
            "Let(LET) Name(lets) Eq(=) Open(() Name(a) Blank(  ) Name(b) Close()) Open([) Name(c) Type(D) Close(]) Open(<) Int(1) Int(23) Close(>) Note(# end)",
        ),
        ("module-v5", "let x 1.5 'a b", "Let(let) Name(x) Number(1.5) !('a b)"),
    ] {
        let tables = tables_of(read(&format!("tests/fixtures/{folder}/spec.ron")));
        assert_eq!(shown(&tables, text), expected);
    }
}

#[test]
fn a_cut_damaged_or_newer_file_is_refused() {
    let error = |bytes: &[u8]| Tables::from_bytes(bytes).unwrap_err();
    for len in (1..200).chain((200..V1_TABLES.len()).step_by(97)) {
        assert_eq!(error(&V1_TABLES[..len]), LoadError::Truncated);
        let mut flipped = V1_TABLES.to_vec();
        flipped[len] ^= 0x10;
        error(&flipped);
    }
    assert_eq!(error(b"Lexer(name"), LoadError::NotTables);
    assert_eq!(error(&[V1_TABLES, b"\n"].concat()), LoadError::Damaged("length"));
    let newer = [&V1_TABLES[..8], &[9, 0, 0, 0]].concat();
    assert!(error(&newer).to_string().contains("format version 9, newer than"));
}

#[test]
fn whatever_loads_past_the_checksum_lexes_safely() {
    let first =
        read("tests/fixtures/v1/spec.ron").replace("Utf8", "Bytes").replace(r"\p{L}", "[a-z]");
    for (file, text) in [
        (lexgen_core::compile(first).unwrap().to_lxt(), TEXT),
        (V2_TABLES.to_vec(), V2_TEXT),
        (V5_TABLES.to_vec(), V5_TEXT),
        (V6_TABLES.to_vec(), V6_TEXT),
        (V7_TABLES.to_vec(), V7_TEXT),
        (V8_TABLES.to_vec(), V8_TEXT),
    ] {
        for_all(3000, vec((20..file.len(), prop_oneof![0..4u8, 0..40u8]), 1..4), |changes| {
            let mut file = file.clone();
            changes.iter().for_each(|&(at, byte)| file[at] = byte);
            lexgen_core::internals::reseal(&mut file);
            if let Ok(tables) = Tables::from_bytes(&file) {
                let input = text.repeat(8).into_bytes();
                assert_all_give(&&tables, &input, &[5], &by_plain_loop(&tables, &input));
            }
        });
    }
}

#[test]
fn an_automaton_too_large_for_rows_of_16_bits_lexes_alike() {
    let spec = r#"(name: "Wide", rules: [(name: "Tail", regex: "[ab]*a[ab]{15}"), (name: "One", regex: "[ab ]")])"#;
    let compiled = lexgen_core::compile(spec).unwrap();
    assert!(compiled.stats().minimal_states > 1 << 16);
    let tables = Tables::from_bytes(&compiled.to_lxt()).unwrap();
    for bits in (0..1u32 << 17).step_by(97) {
        let text: String = (0..17).map(|at| ['a', 'b'][bits as usize >> at & 1]).collect();
        let expected = text[..2].rfind('a').map_or(1, |at| at + 16);
        assert_eq!(tables.lex(&text).next().unwrap().unwrap().end, expected, "{text}");
    }
}

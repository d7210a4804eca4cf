//! Compares the block engine's unsafe loops with a safe twin, on inputs of every length around the
//! vector and block sizes. Each input has an allocation of its own, so valgrind sees any overrun.

use super::*;
use crate::runtime::tables::fused::{NO_MARK, ROW_UNIT, SKIP_MARK, column};

const UTF8_SPEC: &str = r#"(name: "T", rules: [
    (name: "Word", regex: r"\p{L}+"), (name: "Dots", regex: r"\.|\.\.\."),
    (name: "Text", regex: r"'[^']*'"), (regex: " +", skip: true),
])"#;
const BYTES_SPEC: &str = r#"(name: "T", input: Bytes, rules: [
    (name: "High", regex: r"[\x80-\xE0]+"), (name: "One", regex: "[^ ]"), (regex: " ", skip: true),
])"#;

/// The matches that are not skipped, as (start, end, mark), a character at a time.
fn safe_twin(tables: &Tables, bytes: &[u8]) -> Vec<(usize, usize, u16)> {
    let (mut row, mut start, mut pos) = (usize::from(tables.fused.starts[0]), 0, 0);
    let mut entries = Vec::new();
    loop {
        let crate::runtime::tables::Symbol { class, len } =
            tables.read(Input::whole(bytes), pos).unwrap();
        let entry = tables.fused.entries[row * ROW_UNIT + usize::from(column(class))];
        if entry as u16 != NO_MARK {
            entries.extend((entry as u16 != SKIP_MARK).then_some((start, pos, entry as u16)));
            start = pos;
        }
        if len == 0 {
            return entries;
        }
        (row, pos) = ((entry >> 16) as usize, pos + len);
    }
}

fn by_blocks(simd: Simd, size: usize, tables: &Tables, bytes: &[u8]) -> Vec<(usize, usize, u16)> {
    let (mut block, mut entries) = (Block::new(), Vec::new());
    while block.end < bytes.len() {
        block.size = size;
        let mut cursor = Cursor::new();
        cursor.pass_token(block.end);
        block.fill(simd, tables, Input::whole(bytes), &cursor);
        let at = |offset: u16| block.base + usize::from(offset);
        let found = (0..).map_while(|index| block.entries.get(index));
        entries.extend(found.map(|entry| (at(entry.start), at(entry.end), entry.mark)));
    }
    entries
}

fn text(len: usize) -> Box<[u8]> {
    let pieces: [&[u8]; 12] = [
        b"ab",
        b" ",
        b"  ",
        b".",
        b"..",
        b"'",
        b"'x y'",
        b"?",
        "é".as_bytes(),
        "語".as_bytes(),
        "𝒜".as_bytes(),
        b"\xE8\xAA",
    ];
    let mut seed = len as u64;
    let random = std::iter::repeat_with(|| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        pieces[(seed >> 33) as usize % if len.is_multiple_of(3) { 8 } else { pieces.len() }]
    });
    random.flatten().copied().take(len).collect()
}

#[test]
fn every_vector_path_agrees_with_the_safe_twin_at_every_length() {
    for spec in [UTF8_SPEC, &UTF8_SPEC.replace(r"\p{L}", "[a-z]"), BYTES_SPEC] {
        let tables = crate::compile(spec).unwrap().into_tables();
        let near_sizes = SIZES
            .into_iter()
            .flat_map(|size| (size - 66..size + 66).chain(2 * size - 2..2 * size + 3));
        for len in (1..130).chain(near_sizes) {
            let bytes = text(len);
            let expected = safe_twin(&tables, &bytes);
            for simd in Simd::available() {
                for size in (0..SIZES.len()).filter(|&size| size == 0 || SIZES[size] < 3 * len) {
                    assert_eq!(
                        by_blocks(simd, size, &tables, &bytes),
                        expected,
                        "{simd:?}, {len} bytes"
                    );
                }
            }
        }
    }
}

#[test]
fn a_block_with_more_tokens_than_room_loses_none() {
    let tables = crate::compile(BYTES_SPEC).unwrap().into_tables();
    for simd in Simd::available() {
        let entries = by_blocks(simd, SIZES.len() - 1, &tables, &vec![b'x'; 2 * MAX_SIZE]);
        assert!(
            entries
                .iter()
                .map(|&(start, end, _)| (start, end))
                .eq((0..2 * MAX_SIZE).map(|at| (at, at + 1)))
        );
    }
}

#[test]
#[should_panic(expected = "corrupt tables")]
fn a_table_that_points_outside_itself_is_caught_before_it_is_used() {
    let mut tables = crate::compile(BYTES_SPEC).unwrap().into_tables();
    tables.fused.entries = tables.fused.entries.iter().map(|entry| entry | 0xFF << 24).collect();
    tables.lex("x").count();
}

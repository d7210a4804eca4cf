//! All the items of an input, to count, search and describe.

use std::ops::Range;

use lexgen_core::report::printable;
use lexgen_core::runtime::{KindId, Locator, ModeId, Piece, Tables, WithSkipped};
use serde::{Deserialize, Serialize};

use super::ItemIndex;
use super::why::snippet;
use crate::play::field_text::{Decoded, FieldOffset};

/// A lexer that guards against backing up can be large, so only a few are kept.
const BYTES_PER_CHECKPOINT: usize = 64 << 10;

/// What the legend has an entry for.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(tag = "is", rename_all = "camelCase")]
pub enum Class<Name> {
    Token { kind: Name },
    Skipped,
    Error,
}

#[derive(Serialize)]
pub struct Tally<'t> {
    class: Class<&'t str>,
    count: usize,
    /// The kind's number, which gives it a colour that stays while the input changes.
    number: Option<usize>,
}

/// An item in full.
#[derive(Serialize)]
pub struct Row<'r> {
    index: ItemIndex,
    class: Class<&'r str>,
    /// A skipped item has one if its rule has a name.
    kind: Option<&'r str>,
    start: FieldOffset,
    end: FieldOffset,
    bytes: Range<usize>,
    line: usize,
    column: usize,
    text: String,
    explanation: Option<String>,
}

/// An item in little room. It starts where the one before ends.
#[derive(Clone, Copy)]
struct Entry {
    end: u32,
    /// `None` for an error.
    piece: Option<Piece<KindId>>,
}

type Lexer<'l> = WithSkipped<'l, &'l Tables>;

pub struct Items<'i> {
    tables: &'i Tables,
    input: &'i Decoded,
    entries: Vec<Entry>,
    /// The lexer before some of the items, the first among them.
    checkpoints: Vec<(ItemIndex, Lexer<'i>)>,
    /// Where lexing again last stopped. Rows are asked for in order, so this is often nearer.
    resumed: Option<(ItemIndex, Lexer<'i>)>,
    locator: Locator<'i>,
}

impl<'i> Items<'i> {
    pub fn new(tables: &'i Tables, mode: ModeId, input: &'i Decoded) -> Self {
        let mut lexer = tables.lex_bytes(&input.bytes).with_skipped();
        lexer.switch_mode(mode).expect("the mode is one of these tables");
        let mut entries = Vec::new();
        let mut checkpoints = vec![(ItemIndex(0), lexer.clone())];
        while let Some(item) = lexer.next() {
            let (end, piece) = match item {
                Ok(token) => (token.end, Some(token.kind)),
                Err(error) => (error.end, None),
            };
            entries.push(Entry { end: end as u32, piece });
            if end > checkpoints.len() * BYTES_PER_CHECKPOINT {
                checkpoints.push((ItemIndex(entries.len()), lexer.clone()));
            }
        }
        Self {
            tables,
            input,
            entries,
            checkpoints,
            resumed: None,
            locator: Locator::new(&input.bytes),
        }
    }

    pub fn has(&self, index: ItemIndex) -> bool {
        index.0 < self.entries.len()
    }

    pub fn span(&self, index: ItemIndex) -> Range<usize> {
        let start = self.entries[..index.0].last().map_or(0, |before| before.end);
        start as usize..self.entries[index.0].end as usize
    }

    pub fn is_skipped(&self, index: ItemIndex) -> bool {
        matches!(self.entries[index.0].piece, Some(Piece::Skipped(_)))
    }

    pub fn class(&self, index: ItemIndex) -> Class<&'i str> {
        match self.entries[index.0].piece {
            Some(Piece::Token(kind)) => Class::Token { kind: self.tables.kind_name(kind) },
            Some(Piece::Skipped(_)) => Class::Skipped,
            None => Class::Error,
        }
    }

    pub fn errors(&self) -> impl Iterator<Item = ItemIndex> {
        let all = self.entries.iter().enumerate();
        all.filter(|(_, entry)| entry.piece.is_none()).map(|(index, _)| ItemIndex(index))
    }

    pub fn lexer_before(&mut self, index: ItemIndex) -> Lexer<'i> {
        let passed = self.checkpoints.partition_point(|&(first, _)| first <= index);
        let checkpoint = &self.checkpoints[passed - 1];
        let nearer = self.resumed.take().filter(|(at, _)| (checkpoint.0..=index).contains(at));
        let (first, mut lexer) = nearer.unwrap_or_else(|| checkpoint.clone());
        lexer.by_ref().take(index.0 - first.0).for_each(drop);
        self.resumed = Some((index, lexer.clone()));
        lexer
    }

    /// Those that lie in this span, or end or start at its edge.
    pub fn touching(&self, span: Range<usize>) -> impl Iterator<Item = ItemIndex> + use<> {
        let first = self.entries.partition_point(|it| (it.end as usize) < span.start);
        let last = self.entries.partition_point(|it| it.end as usize <= span.end);
        (first..self.entries.len().min(last + 1)).map(ItemIndex)
    }

    /// The item after the caret, or else the one before. Text that is not shown comes last.
    pub fn at_caret(&self, caret: usize, shows_skipped: bool) -> Option<ItemIndex> {
        self.touching(caret..caret).max_by_key(|&index| {
            let is_shown = shows_skipped || !self.is_skipped(index);
            (is_shown, !self.span(index).is_empty(), index)
        })
    }

    /// The kinds that occur, in the spec's order, and then the rest.
    pub fn tallies(&self) -> Vec<Tally<'i>> {
        let mut counts = vec![0; self.tables.kinds().len()];
        let mut skipped = 0;
        let mut errors = 0;
        for entry in &self.entries {
            match entry.piece {
                Some(Piece::Token(kind)) => counts[kind.index()] += 1,
                Some(Piece::Skipped(_)) => skipped += 1,
                None => errors += 1,
            }
        }
        let kinds = self.tables.kinds().zip(counts).map(|(kind, count)| Tally {
            class: Class::Token { kind: self.tables.kind_name(kind) },
            count,
            number: Some(kind.index()),
        });
        let others = [(Class::Skipped, skipped), (Class::Error, errors)];
        let others = others.map(|(class, count)| Tally { class, count, number: None });
        kinds.chain(others).filter(|tally| tally.count > 0).collect()
    }

    /// Those that the table has.
    pub fn listed(&self, filter: Option<&Class<String>>, shows_skipped: bool) -> Vec<ItemIndex> {
        let wanted_kind = match filter {
            Some(Class::Token { kind }) => self.tables.kind(kind),
            _ => None,
        };
        let is_listed = |entry: &Entry| match (filter, entry.piece) {
            (None, Some(Piece::Skipped(_))) => shows_skipped,
            (None, _) | (Some(Class::Error), None) => true,
            (Some(Class::Skipped), Some(Piece::Skipped(_))) => true,
            (Some(_), Some(Piece::Token(kind))) => wanted_kind == Some(kind),
            (Some(_), _) => false,
        };
        let all = self.entries.iter().enumerate();
        all.filter(|(_, entry)| is_listed(entry)).map(|(index, _)| ItemIndex(index)).collect()
    }

    pub fn row(&mut self, index: ItemIndex) -> Row<'i> {
        let span = self.span(index);
        let position = self.locator.locate(span.start);
        let kind = match self.entries[index.0].piece {
            Some(Piece::Token(kind) | Piece::Skipped(Some(kind))) => Some(kind),
            Some(Piece::Skipped(None)) | None => None,
        };
        Row {
            index,
            class: self.class(index),
            kind: kind.map(|kind| self.tables.kind_name(kind)),
            start: self.input.to_field(span.start),
            end: self.input.to_field(span.end),
            line: position.line,
            column: position.column,
            text: snippet(&self.input.bytes[span.clone()]),
            explanation: self.explanation(index),
            bytes: span,
        }
    }

    /// `None` if the item is no error. Errors are large, so one is found again when it is wanted.
    fn explanation(&mut self, index: ItemIndex) -> Option<String> {
        if self.entries[index.0].piece.is_some() {
            return None;
        }
        let error = self.lexer_before(index).next()?.err()?;
        let explanation = self.tables.explain(&self.input.bytes, &error);
        Some(printable(explanation.message.as_bytes()))
    }
}

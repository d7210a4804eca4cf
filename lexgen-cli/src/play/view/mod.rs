//! What the page shows of an input. All of it is lexed each time, but only what is in sight is sent.

mod items;
mod why;

use lexgen_core::Compiled;
use lexgen_core::runtime::ModeId;
use lexgen_core::trace::Question;
use serde::{Deserialize, Serialize};

use self::items::{Class, Items, Row, Tally};
use self::why::Why;
use super::field_text::{Decoded, FieldOffset, LineEnds};

const ROWS_PER_PAGE: usize = 50;
const MOST_ERRORS_LISTED: usize = 5;
const MOST_MARKS: usize = 50_000;

/// An item's place among all of them, skipped ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ItemIndex(usize);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Query {
    pub mode: String,
    pub line_ends: LineEnds,
    shows_skipped: bool,
    /// The text to colour.
    from: FieldOffset,
    to: FieldOffset,
    /// What the table is narrowed to.
    filter: Option<Class<String>>,
    /// By default, the page that has the chosen item.
    page: Option<usize>,
    choice: Choice,
    part: Option<usize>,
    step: usize,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Choice {
    Caret(FieldOffset),
    Item(ItemIndex),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View<'v> {
    legend: Vec<Tally<'v>>,
    marks: Vec<Mark<'v>>,
    /// The first few.
    errors: Vec<Row<'v>>,
    table: Table<'v>,
    chosen: Option<Row<'v>>,
    /// `None` too if it would take too long to work out.
    why: Option<Why<'v>>,
}

/// An item to colour.
#[derive(Serialize)]
struct Mark<'m> {
    index: ItemIndex,
    class: Class<&'m str>,
    start: FieldOffset,
    end: FieldOffset,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Table<'t> {
    page: usize,
    rows_before: usize,
    row_count: usize,
    rows: Vec<Row<'t>>,
}

impl<'v> View<'v> {
    pub fn new(compiled: &'v Compiled, mode: ModeId, input: &'v Decoded, query: &Query) -> Self {
        let mut items = Items::new(compiled.tables(), mode, input);
        let chosen = match query.choice {
            Choice::Caret(caret) => items.at_caret(input.to_bytes(caret), query.shows_skipped),
            Choice::Item(index) => Some(index).filter(|&index| items.has(index)),
        };
        let errors = items.errors().take(MOST_ERRORS_LISTED).collect::<Vec<ItemIndex>>();
        Self {
            legend: items.tallies(),
            marks: marks(&items, input, query),
            errors: errors.into_iter().map(|index| items.row(index)).collect(),
            table: table(&mut items, query, chosen),
            chosen: chosen.map(|index| items.row(index)),
            why: chosen.and_then(|index| {
                let question = Question { part: query.part, step: query.step };
                let trace = compiled.trace(items.lexer_before(index), question).ok()??;
                Some(Why::new(trace, compiled.tables(), &input.bytes))
            }),
        }
    }
}

fn marks<'m>(items: &Items<'m>, input: &Decoded, query: &Query) -> Vec<Mark<'m>> {
    let mark = |index: ItemIndex| {
        let span = items.span(index);
        let class = items.class(index);
        Mark { index, class, start: input.to_field(span.start), end: input.to_field(span.end) }
    };
    let in_sight = items.touching(input.to_bytes(query.from)..input.to_bytes(query.to));
    let shown = in_sight.filter(|&index| query.shows_skipped || !items.is_skipped(index));
    shown.take(MOST_MARKS).map(mark).collect()
}

fn table<'t>(items: &mut Items<'t>, query: &Query, chosen: Option<ItemIndex>) -> Table<'t> {
    let listed = items.listed(query.filter.as_ref(), query.shows_skipped);
    let chosen_row = chosen.map_or(0, |chosen| listed.partition_point(|&index| index < chosen));
    let last_page = listed.len().saturating_sub(1) / ROWS_PER_PAGE;
    let page = query.page.unwrap_or(chosen_row / ROWS_PER_PAGE).min(last_page);
    let rows_before = page * ROWS_PER_PAGE;
    let rows = listed[rows_before..].iter().take(ROWS_PER_PAGE).map(|&index| items.row(index));
    Table { page, rows_before, row_count: listed.len(), rows: rows.collect() }
}

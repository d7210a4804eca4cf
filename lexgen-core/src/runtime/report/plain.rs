//! Draws a lexing error as `Report` does, but without codespan, so that a program
//! with only `alloc` can. A test holds the two together.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::excerpt::{Excerpt, Line};
use super::printable::{one_short_line, printable};
use crate::runtime::explain::Explanation;

struct Label {
    excerpt: Excerpt,
    message: &'static str,
    underline: char,
}

/// `excerpt_at` cuts a span out of the text that is called `name`.
pub(super) fn draw(
    explanation: &Explanation,
    name: &str,
    excerpt_at: impl Fn(Range<usize>) -> Excerpt,
) -> String {
    let label =
        |((span, message), underline)| Label { excerpt: excerpt_at(span), message, underline };
    let mut labels: Vec<Label> = explanation.labels().zip(['^', '-']).map(label).collect();
    let main = labels[0].excerpt.position;
    labels.sort_by_key(|label| label.excerpt.position.offset);
    let line_of = |label: &Label| label.excerpt.position.line;
    let margin = " ".repeat(labels.last().map_or(0, line_of).to_string().len());

    let mut out = format!("error: {}\n", one_short_line(&explanation.message));
    let name = printable(name.as_bytes());
    out += &format!("{margin} ┌─ {name}:{}:{}\n{margin} │\n", main.line, main.column);
    for on_one_line in labels.chunk_by(|a, b| line_of(a) == line_of(b)) {
        if line_of(&on_one_line[0]) > line_of(&labels[0]) + 1 {
            out += &format!("{margin} ·\n");
        }
        draw_line(&mut out, &margin, on_one_line);
    }
    if let Some(help) = explanation.help {
        out += &format!("{margin} │\n{margin} = help: {help}\n");
    }
    out
}

/// The labels are in order, and there are at most two.
fn draw_line(out: &mut String, margin: &str, labels: &[Label]) {
    let excerpts: Vec<&Excerpt> = labels.iter().map(|label| &label.excerpt).collect();
    let Line { text, marks } = Line::join(&excerpts);
    let number = excerpts[0].position.line;
    *out += &format!("{number:>0$} │ {1}\n", margin.len(), without_tabs(&text));

    let column_at = |offset: usize| text[..offset].chars().fold(0, columns_after);
    let columns = |mark: &Range<usize>| column_at(mark.start)..column_at(mark.end);
    let is_nested = matches!(&marks[..], [outer, inner] if inner.start < outer.end);
    let shown = if is_nested { &labels[..1] } else { labels };
    let mut underlines = String::new();
    for (label, Range { start, end }) in shown.iter().zip(marks.iter().map(columns)) {
        underlines += &" ".repeat(start.saturating_sub(underlines.len()));
        let len = end.saturating_sub(underlines.len()).max(1);
        underlines.extend(core::iter::repeat_n(label.underline, len));
    }
    let last_message = shown.last().map_or("", |label| label.message);
    *out += format!("{margin} │ {underlines} {last_message}").trim_end();
    out.push('\n');
    // The other message has no room at the end, and hangs under its mark.
    let hanging = usize::from(is_nested);
    if labels.len() > 1 && !labels[hanging].message.is_empty() {
        let indent = " ".repeat(columns(&marks[hanging]).start);
        *out += &format!("{margin} │ {indent}│\n{margin} │ {indent}{}\n", labels[hanging].message);
    }
}

fn without_tabs(line: &str) -> String {
    let mut out = String::new();
    let mut column = 0;
    for c in line.chars() {
        let next_column = columns_after(column, c);
        match c {
            '\t' => out += &" ".repeat(next_column - column),
            _ => out.push(c),
        }
        column = next_column;
    }
    out
}

/// The column after `c`, which stands at `column`. Columns count from 0.
fn columns_after(column: usize, c: char) -> usize {
    const TAB_STOP: usize = 4;
    if c == '\t' {
        (column + 1).next_multiple_of(TAB_STOP)
    } else {
        column + c.width().unwrap_or(0)
    }
}

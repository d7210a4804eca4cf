//! Measures the white space before a logical line, as CPython's tokenizer does.

use core::ops::Range;

const FORM_FEED: u8 = 0x0C;

/// How far a line is indented.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Width {
    pub columns: u32,
    /// The same if a tab were one column. Where the two order lines differently, tabs are ambiguous.
    pub narrow_columns: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Margin {
    pub width: Width,
    pub start: usize,
    pub end: usize,
}

impl Margin {
    /// `lead` runs from where the last logical line ended to this one's first item.
    ///
    /// Whole lines in it, such as comments that take their line ends along, do not count. After a
    /// comment that ends in the item's own line, the margin is that of the comment's start.
    pub fn measure(input: &[u8], lead: Range<usize>, tab_width: u32) -> Self {
        let text = &input[..lead.end.min(input.len())];
        let first = Self::at(text, lead.start.min(text.len()), tab_width);
        let mut margin = first;
        while margin.end < text.len() {
            let Some(len) = text[margin.end..].iter().position(is_line_end) else { return first };
            margin = Self::at(text, margin.end + len + 1, tab_width);
        }
        margin
    }

    /// A backslash joins lines. The first with any white space before it fixes the width.
    pub fn at(text: &[u8], start: usize, tab_width: u32) -> Self {
        let mut width = Width::default();
        let mut fixed = None;
        let mut end = start;
        loop {
            match text[end..] {
                [b' ', ..] => width = width.advanced(1),
                [b'\t', ..] => width = width.advanced(tab_width - width.columns % tab_width),
                [FORM_FEED, ..] => width = Width::default(),
                [b'\\', b'\n' | b'\r', ..] => {
                    let so_far = Width { narrow_columns: width.columns, ..width };
                    fixed = fixed.or((width.columns > 0).then_some(so_far));
                    end += if text[end + 1..].starts_with(b"\r\n") { 2 } else { 1 };
                }
                _ => return Self { width: fixed.unwrap_or(width), start, end },
            }
            end += 1;
        }
    }
}

impl Width {
    /// After one more blank, which takes this many columns.
    fn advanced(self, columns: u32) -> Self {
        Self {
            columns: self.columns.saturating_add(columns),
            narrow_columns: self.narrow_columns.saturating_add(1),
        }
    }
}

/// Where the line starts that follows a newline token, which may take that line's margin along.
pub(super) fn line_start(input: &[u8], newline: Range<usize>) -> usize {
    let last_end = input.get(newline.clone()).and_then(|text| text.iter().rposition(is_line_end));
    last_end.map_or(newline.end, |at| newline.start + at + 1)
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

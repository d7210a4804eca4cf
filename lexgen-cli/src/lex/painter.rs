//! `--format color`: the input itself, with a background for each token, and then a legend.

use std::io::{self, Write};

use lexgen_core::report::printable;
use lexgen_core::runtime::{Item, KindId, LexError, Tables, Token};

use super::error_log::Input;

/// Pale backgrounds among the terminal's 256 colours, each in two shades. None is red.
const HUES: [[u8; 2]; 10] = [
    [153, 117],
    [157, 120],
    [229, 227],
    [183, 177],
    [223, 215],
    [159, 87],
    [252, 248],
    [191, 148],
    [147, 111],
    [187, 144],
];
const ERROR_SHADES: [u8; 2] = [160, 124];
const RESET: &str = "\x1b[0m";
/// Stands for an item that has no text.
const EMPTY_MARK: &str = "∅";
const LEGEND_WIDTH: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Paint {
    /// An index into [`HUES`].
    Hue(usize),
    Error,
}

impl Paint {
    /// Sets both colours, so that light and dark terminals show the same. An error is underlined
    /// too, for readers who cannot tell its red.
    fn code(self, is_dark: bool) -> String {
        let shade = usize::from(is_dark);
        match self {
            Self::Hue(hue) => format!("\x1b[38;5;16;48;5;{}m", HUES[hue][shade]),
            Self::Error => format!("\x1b[1;4;38;5;231;48;5;{}m", ERROR_SHADES[shade]),
        }
    }
}

pub struct Painter<'t> {
    tables: &'t Tables,
    /// Whether a CR with no LF after it ends a line.
    lone_cr: bool,
    /// The kinds so far, as they first came. They take the hues in turn.
    kinds: Vec<KindId>,
    paints: Vec<Option<Paint>>,
    has_errors: bool,
    has_empty_items: bool,
    /// The last item's paint and whether it was dark, unless skipped text has come since.
    neighbour: Option<(Paint, bool)>,
    /// A copy of the input from `offset` on, since the stream drops skipped text unseen.
    pending: Vec<u8>,
    offset: usize,
    /// How much of `pending` has been printed.
    printed: usize,
    is_at_line_start: bool,
}

impl<'t> Painter<'t> {
    pub fn new(tables: &'t Tables, lone_cr: bool) -> Self {
        Self {
            tables,
            lone_cr,
            kinds: Vec::new(),
            paints: vec![None; tables.kinds().count()],
            has_errors: false,
            has_empty_items: false,
            neighbour: None,
            pending: Vec::new(),
            offset: 0,
            printed: 0,
            is_at_line_start: true,
        }
    }

    /// Copies the input that has just arrived, and prints what the stream has let go of.
    pub fn after_refill(&mut self, out: &mut impl Write, stream: &Input<'_>) -> io::Result<()> {
        let held = stream.held();
        let copied = self.offset.wrapping_add(self.pending.len());
        self.pending.extend(stream.bytes(copied..held.end).unwrap_or_default());
        let mut dropped = held.start.wrapping_sub(self.offset);
        // A character is printed whole.
        let continues = |at: usize| self.pending.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
        dropped -= (0..dropped.min(3)).take_while(|back| continues(dropped - back)).count();
        self.skipped(out, dropped)?;
        self.pending.drain(..dropped);
        self.offset = self.offset.wrapping_add(dropped);
        self.printed -= dropped;
        Ok(())
    }

    pub fn item(&mut self, out: &mut impl Write, item: &Item<KindId>) -> io::Result<()> {
        let span = item.as_ref().map_or_else(LexError::span, Token::span);
        self.skipped(out, span.start.wrapping_sub(self.offset))?;
        let paint = item.as_ref().map_or(Paint::Error, |token| self.paint_of(token.kind));
        self.has_errors |= item.is_err();
        let is_dark = self.neighbour == Some((paint, false));
        self.neighbour = Some((paint, is_dark));
        let code = paint.code(is_dark);
        if span.start == span.end {
            self.has_empty_items = true;
            self.is_at_line_start = false;
            return write!(out, "{code}{EMPTY_MARK}{RESET}");
        }
        self.print(out, span.end.wrapping_sub(self.offset), &code)
    }

    /// Prints the rest of the input, and the legend.
    pub fn finish(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.skipped(out, self.pending.len())?;
        if !self.is_at_line_start {
            writeln!(out)?;
        }
        let name = |&kind: &KindId| printable(self.tables.kind_name(kind).as_bytes());
        let paints = (0..HUES.len()).cycle().map(Paint::Hue);
        let mut entries: Vec<(String, Paint)> = self.kinds.iter().map(name).zip(paints).collect();
        entries.extend(self.has_errors.then(|| ("error".into(), Paint::Error)));
        let mut line = String::from("legend:");
        let mut width = line.len();
        writeln!(out)?;
        for (name, paint) in entries {
            if width + name.len() >= LEGEND_WIDTH {
                writeln!(out, "{}", std::mem::take(&mut line))?;
                width = 0;
            }
            line += &format!(" {}{name}{RESET}", paint.code(false));
            width += name.len() + 1;
        }
        let empty = format!("; {EMPTY_MARK} is an item with no text");
        writeln!(
            out,
            "{line}\nskipped text has no colour{}",
            if self.has_empty_items { &empty } else { "" }
        )
    }

    fn paint_of(&mut self, kind: KindId) -> Paint {
        *self.paints[kind.index()].get_or_insert_with(|| {
            self.kinds.push(kind);
            Paint::Hue((self.kinds.len() - 1) % HUES.len())
        })
    }

    fn skipped(&mut self, out: &mut impl Write, end: usize) -> io::Result<()> {
        if end <= self.printed {
            return Ok(());
        }
        self.neighbour = None;
        self.print(out, end, "")
    }

    /// Prints `pending` up to `end`. The colour stops at each line's end, as pagers need.
    fn print(&mut self, out: &mut impl Write, end: usize, code: &str) -> io::Result<()> {
        let reset = if code.is_empty() { "" } else { RESET };
        let mut at = self.printed;
        let may_end_line = |&byte: &u8| byte == b'\n' || self.lone_cr && byte == b'\r';
        for line in self.pending[self.printed..end].split_inclusive(may_end_line) {
            at += line.len();
            let mut text = line.strip_suffix(b"\n").unwrap_or(line);
            let is_before_lf = self.pending.get(at) == Some(&b'\n');
            if text.len() < line.len() || is_before_lf || self.lone_cr {
                text = text.strip_suffix(b"\r").unwrap_or(text);
            }
            if !text.is_empty() {
                write!(out, "{code}{}{reset}", printable(text))?;
            }
            let ending: &[u8] = match &line[text.len()..] {
                b"\r" if !is_before_lf => b"\n",
                ending => ending,
            };
            out.write_all(ending)?;
            self.is_at_line_start = ending.ends_with(b"\n");
        }
        self.printed = end;
        Ok(())
    }
}

//! How an item is printed.

use std::io::{self, Write};
use std::ops::Range;

use lexgen_core::regex::Captures;
use lexgen_core::report::printable;
use lexgen_core::runtime::{Item, KindId, LexError, Tables, Token};
use serde_json::{Map, json};

use super::error_log::Input;
use crate::console::{Hex, quoted, write_json, write_json_string};

pub struct Printer<'p> {
    pub tables: &'p Tables,
    /// The input's name, if there are several.
    pub file: Option<&'p str>,
}

impl Printer<'_> {
    pub fn write_line(
        &self,
        out: &mut impl Write,
        stream: &mut Input<'_>,
        token: Token<KindId>,
    ) -> io::Result<()> {
        let (line, column) = line_and_column(stream, token.start);
        if let Some(file) = self.file {
            write!(out, "{file}:")?;
        }
        let kind = printable(self.tables.kind_name(token.kind).as_bytes());
        let text = quoted(stream.bytes(token.span()).unwrap_or_default());
        writeln!(out, "{line}:{column} {kind} {text}")
    }

    pub fn write_object(
        &self,
        out: &mut impl Write,
        stream: &mut Input<'_>,
        item: &Item<KindId>,
        groups: Option<&Captures>,
    ) -> io::Result<()> {
        match item {
            Ok(token) => {
                out.write_all(br#"{"kind":"#)?;
                write_json_string(out, self.tables.kind_name(token.kind).as_bytes())?;
            }
            Err(error) => {
                out.write_all(br#"{"error":"#)?;
                write_json_string(out, error.to_string().as_bytes())?;
            }
        }
        let span = item.as_ref().map_or_else(LexError::span, Token::span);
        let (line, column) = line_and_column(stream, span.start);
        let [start, end] = true_span(stream, span.clone());
        write!(out, r#","start":{start},"end":{end},"line":{line},"column":{column},"text":"#)?;
        let text = stream.bytes(span).unwrap_or_default();
        write_json_string(out, text)?;
        if !text.is_ascii() && std::str::from_utf8(text).is_err() {
            write!(out, r#","text_hex":"{}""#, Hex(text))?;
        }
        if let Some(file) = self.file {
            out.write_all(br#","file":"#)?;
            write_json_string(out, file.as_bytes())?;
        }
        if let Some(groups) = groups {
            let span_of = |name: &str| json!(groups.name(name).map(|span| true_span(stream, span)));
            let named: Map<_, _> =
                groups.named().map(|(name, _)| (name.into(), span_of(name))).collect();
            out.write_all(br#","groups":"#)?;
            write_json(out, &named.into())?;
        }
        out.write_all(b"}\n")
    }
}

fn true_span(stream: &Input<'_>, span: Range<usize>) -> [u64; 2] {
    [span.start, span.end].map(|offset| stream.true_offset(offset))
}

fn line_and_column(stream: &mut Input<'_>, offset: usize) -> (usize, usize) {
    stream.locate(offset).map_or((0, 0), |position| (position.line, position.column))
}

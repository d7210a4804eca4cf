//! Lexing one input.

use std::io::{self, Write};
use std::path::Path;
use std::task::Poll;

use lexgen_core::GroupFinder;
use lexgen_core::runtime::{KindId, ModeId, ReadError, Reader, Stream, StreamError, Token};

use super::error_log::{ErrorLog, Input};
use super::output::Printer;
use super::painter::Painter;
use super::source::{Feed, Source};
use crate::args::{LexArgs, LexFormat};
use crate::console::{Answer, Console, Failure};

pub struct Job<'j> {
    pub args: &'j LexArgs,
    pub mode: ModeId,
    pub name: &'j str,
    pub console: &'j mut Console,
    pub printer: Printer<'j>,
    pub painter: Option<Painter<'j>>,
    pub groups: Option<GroupFinder<'j>>,
    pub log: ErrorLog<'j>,
    pub progress: Progress,
}

#[derive(Default)]
pub struct Progress {
    tokens: u64,
    has_errors: bool,
    /// A token whose groups turn on input that has not arrived.
    waiting: Option<Token<KindId>>,
}

impl Job<'_> {
    pub fn run(mut self, path: &Path) -> Result<Answer, Failure> {
        let tables = self.printer.tables;
        let Source { bytes, feed } =
            Source::open(path, tables.is_utf8()).map_err(|error| Failure::about(path, error))?;
        let mut stream = Stream::with_limit(tables, self.args.max_token_bytes);
        if self.args.lone_cr {
            stream = stream.with_lone_cr();
        }
        let mut reader = Reader::new(stream, bytes);
        reader.switch_mode(self.mode).map_err(|error| Failure::about(path, error))?;
        if let (Some(_), Some(file)) = (&self.painter, self.printer.file) {
            writeln!(self.console.out, "==> {file} <==")?;
        }
        let ending = loop {
            match reader.refill() {
                Ok(true) => {}
                ending => break ending,
            }
            match self.args.format {
                LexFormat::Count => self.count(reader.stream()),
                LexFormat::Text => self.write_lines(reader.stream())?,
                LexFormat::Jsonl => self.write_objects(reader.stream())?,
                LexFormat::Color => self.paint(reader.stream())?,
            }
            self.before_refill(reader.stream(), feed.as_ref())?;
        };
        if let Some(painter) = &mut self.painter {
            painter.finish(&mut self.console.out)?;
        }
        self.log.finish(reader.stream());
        self.show_errors()?;
        self.console.tell("");
        ending.map_err(|error| self.read_failure(reader.stream(), &error))?;
        match (self.args.format, self.printer.file) {
            (LexFormat::Count, Some(file)) => {
                writeln!(self.console.out, "{} {file}", self.progress.tokens)?
            }
            (LexFormat::Count, None) => writeln!(self.console.out, "{}", self.progress.tokens)?,
            (LexFormat::Text | LexFormat::Jsonl | LexFormat::Color, _) => {}
        }
        Ok((!self.progress.has_errors).into())
    }

    fn count(&mut self, stream: &mut Input<'_>) {
        loop {
            let tally = stream.count_tokens();
            self.progress.tokens += tally.tokens as u64;
            let Some(error) = tally.error else { return };
            self.progress.has_errors = true;
            self.log.record(stream, &error);
        }
    }

    fn write_lines(&mut self, stream: &mut Input<'_>) -> io::Result<()> {
        while let Some(item) = stream.next() {
            self.progress.has_errors |= item.is_err();
            match item {
                Ok(token) => self.printer.write_line(&mut self.console.out, stream, token)?,
                Err(error) => self.log.record(stream, &error),
            }
        }
        Ok(())
    }

    fn paint(&mut self, stream: &mut Input<'_>) -> io::Result<()> {
        let Some(painter) = &mut self.painter else { return Ok(()) };
        painter.after_refill(&mut self.console.out, stream)?;
        while let Some(item) = stream.next() {
            painter.item(&mut self.console.out, &item)?;
            if let Err(error) = item {
                self.progress.has_errors = true;
                self.log.record(stream, &error);
            }
        }
        Ok(())
    }

    fn write_objects(&mut self, stream: &mut Input<'_>) -> io::Result<()> {
        while let Some(item) = self.progress.waiting.take().map(Ok).or_else(|| stream.next()) {
            self.progress.has_errors |= item.is_err();
            let groups = match (&mut self.groups, &item) {
                (Some(finder), Ok(token)) => finder.in_stream(stream, token),
                _ => Poll::Ready(None),
            };
            let Poll::Ready(groups) = groups else {
                self.progress.waiting = item.ok();
                break;
            };
            self.printer.write_object(&mut self.console.out, stream, &item, groups.as_ref())?;
        }
        Ok(())
    }

    /// Lets everything out if the next read may have to wait.
    fn before_refill(&mut self, stream: &mut Input<'_>, feed: Option<&Feed>) -> io::Result<()> {
        self.log.before_refill(stream);
        if let Some(feed) = feed {
            self.console.out.flush()?;
            if self.log.is_holding() && feed.has_paused() {
                self.log.close(stream);
            }
        }
        // Reports would break into the painted text, so there they wait for its end.
        if self.painter.is_none() {
            self.show_errors()?;
        }
        if self.args.format == LexFormat::Count || !self.console.out_is_terminal {
            self.console.progress(self.name, stream.true_offset(stream.offset()));
        }
        Ok(())
    }

    fn show_errors(&mut self) -> io::Result<()> {
        let text = self.log.take_text();
        if !text.is_empty() {
            self.console.out.flush()?;
            self.console.tell(&text);
        }
        Ok(())
    }

    fn read_failure(&self, stream: &Input<'_>, error: &ReadError) -> Failure {
        let problem = match *error {
            ReadError::Stream(StreamError::TokenTooLong { start, limit }) => format!(
                "the token at byte {}, with its lookahead, is longer than the limit of {limit} \
                 bytes; raise it with `--max-token-bytes`",
                stream.true_offset(start)
            ),
            _ => error.to_string(),
        };
        Failure::Message(format!("{}: {problem}", self.name))
    }
}

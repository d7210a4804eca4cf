//! `lexgen-cli lex`. Input is streamed, so memory follows the longest token.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use lexgen_core::internals::{ErrorLog, printable};
use lexgen_core::runtime::{Item, KindId, LexError, ReadError, Reader, Stream, Tables};
use lexgen_core::{Limits, TokenGroups, decode_utf16};
use serde_json::{Map, json};

use crate::args::{LexArgs, LexFormat};
use crate::console::{Answer, Console, Failure, quoted, write_json, write_json_string};
use crate::files;
use crate::read_ahead::ReadAhead;

type Input<'t> = Stream<'static, &'t Tables>;

pub fn run(args: &LexArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    if args.groups && (args.format != LexFormat::Jsonl || files::is_tables(&args.spec)) {
        return Err(Failure::Message("`--groups` needs a .ron spec and `--format jsonl`".into()));
    }
    let (tables, mut groups) = if files::is_tables(&args.spec) {
        let bytes = std::fs::read(&args.spec).map_err(|error| Failure::about(&args.spec, error))?;
        (Tables::from_bytes(&bytes).map_err(|error| Failure::about(&args.spec, error))?, None)
    } else {
        let compiled = files::compile(&args.spec, limits, console)?;
        let groups = args.groups.then(|| compiled.token_groups());
        (compiled.into_tables(), groups)
    };

    let standard_input = [PathBuf::from("-")];
    let mut outcome = Ok(Answer::Yes);
    for path in if args.files.is_empty() { &standard_input } else { &args.files[..] } {
        let name = if path == Path::new("-") {
            "<stdin>".into()
        } else {
            printable(path.as_os_str().as_encoded_bytes())
        };
        let log = ErrorLog::new(&name, args.max_errors, console.color);
        let mut job = Job {
            args,
            tables: &tables,
            groups: groups.as_mut(),
            console,
            name,
            log,
            tokens: 0,
            clean: true,
        };
        match job.lex(path) {
            Ok(()) if job.clean => {}
            Ok(()) => outcome = outcome.and(Ok(Answer::No)),
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => {
                console.complain(&failure);
                outcome = Err(Failure::Reported);
            }
        }
    }
    outcome
}

fn open(path: &Path, utf8: bool) -> io::Result<Box<dyn Read>> {
    let source = if path == Path::new("-") {
        ReadAhead::from_standard_input()
    } else {
        ReadAhead::new(File::open(path)?)
    }?;
    Ok(if utf8 { Box::new(decode_utf16(source)?) } else { Box::new(source) })
}

/// Lexing one input.
struct Job<'j> {
    args: &'j LexArgs,
    tables: &'j Tables,
    groups: Option<&'j mut TokenGroups>,
    console: &'j mut Console,
    name: String,
    log: ErrorLog,
    tokens: usize,
    clean: bool,
}

impl Job<'_> {
    fn lex(&mut self, path: &Path) -> Result<(), Failure> {
        let source =
            open(path, self.tables.is_utf8()).map_err(|error| Failure::about(path, error))?;
        let mut reader =
            Reader::new(Stream::with_limit(self.tables, self.args.max_token_bytes), source);
        let shows_progress = self.args.format == LexFormat::Count || !io::stdout().is_terminal();
        let ending = loop {
            self.drain(reader.stream())?;
            self.log.before_refill(reader.stream());
            self.flush()?;
            if shows_progress {
                self.console.progress(&self.name, reader.stream().offset());
            }
            match reader.refill() {
                Ok(true) => {}
                ending => break ending,
            }
        };
        self.log.finish(reader.stream());
        self.flush()?;
        self.console.tell("");
        ending.map_err(|error| {
            let hint = if matches!(error, ReadError::Stream(_)) {
                "; raise it with `--max-token-bytes`"
            } else {
                ""
            };
            Failure::Message(format!("{}: {error}{hint}", self.name))
        })?;
        match self.args.format {
            LexFormat::Count if self.args.files.len() > 1 => {
                writeln!(self.console.out, "{} {}", self.tokens, self.name)?
            }
            LexFormat::Count => writeln!(self.console.out, "{}", self.tokens)?,
            LexFormat::Text | LexFormat::Jsonl => {}
        }
        Ok(())
    }

    /// Lets everything out before waiting for more input.
    fn flush(&mut self) -> io::Result<()> {
        self.console.out.flush()?;
        match self.log.take_text() {
            text if text.is_empty() => {}
            text => self.console.tell(&text),
        }
        Ok(())
    }

    fn drain(&mut self, stream: &mut Input<'_>) -> io::Result<()> {
        while self.args.format == LexFormat::Count {
            let (tokens, error) = stream.count_to_error();
            self.tokens += tokens;
            let Some(error) = error else { return Ok(()) };
            self.clean = false;
            self.log.record(stream, &error);
        }
        while let Some(item) = stream.next() {
            self.clean &= item.is_ok();
            match item {
                _ if self.args.format == LexFormat::Jsonl => self.write_object(stream, &item)?,
                Ok(token) => self.write_line(stream, token.kind, token.span())?,
                Err(error) => self.log.record(stream, &error),
            }
        }
        Ok(())
    }

    fn write_line(
        &mut self,
        stream: &mut Input<'_>,
        kind: KindId,
        span: Range<usize>,
    ) -> io::Result<()> {
        let (line, column) = line_and_column(stream, span.start);
        if self.args.files.len() > 1 {
            write!(self.console.out, "{}:", self.name)?;
        }
        let (kind, text) = (
            printable(self.tables.kind_name(kind).as_bytes()),
            quoted(stream.bytes(span).unwrap_or_default()),
        );
        writeln!(self.console.out, "{line}:{column} {kind} {text}")
    }

    fn write_object(&mut self, stream: &mut Input<'_>, item: &Item<KindId>) -> io::Result<()> {
        let out = &mut self.console.out;
        let span = item.as_ref().map_or_else(LexError::span, |token| token.span());
        match item {
            Ok(token) => out.write_all(br#"{"kind":"#).and_then(|()| {
                write_json_string(out, self.tables.kind_name(token.kind).as_bytes())
            })?,
            Err(error) => out
                .write_all(br#"{"error":"#)
                .and_then(|()| write_json_string(out, error.to_string().as_bytes()))?,
        }
        let (line, column) = line_and_column(stream, span.start);
        write!(
            out,
            r#","start":{},"end":{},"line":{line},"column":{column},"text":"#,
            span.start, span.end
        )?;
        write_json_string(out, stream.bytes(span.clone()).unwrap_or_default())?;
        if self.args.files.len() > 1 {
            out.write_all(br#","file":"#)
                .and_then(|()| write_json_string(out, self.name.as_bytes()))?;
        }
        if let (Some(groups), Ok(token)) = (&mut self.groups, item) {
            let (base, window) =
                (stream.held().start, stream.bytes(stream.held()).unwrap_or_default());
            if let Some(captures) = groups.find(
                window,
                self.tables.kind_name(token.kind),
                span.start - base..span.end - base,
            ) {
                let span_of = |name: &str| {
                    json!(captures.name(name).map(|span| [base + span.start, base + span.end]))
                };
                let named: Map<_, _> =
                    captures.named().map(|(name, _)| (name.into(), span_of(name))).collect();
                out.write_all(br#","groups":"#).and_then(|()| write_json(out, &named.into()))?;
            }
        }
        out.write_all(b"}\n")
    }
}

fn line_and_column(stream: &mut Input<'_>, offset: usize) -> (usize, usize) {
    stream.locate(offset).map_or((0, 0), |position| (position.line, position.column))
}

//! Turns the errors of a stream into a bounded amount of text for a terminal.

use std::ops::Range;

use super::Severity;
use super::excerpt::{Excerpt, Report};
use crate::runtime::{ErrorKind, Grammar, LexError, Stream};

/// Merges neighbouring errors and shows only the first few. The rest cost constant time each.
pub struct ErrorLog {
    name: String,
    color: bool,
    /// How many more reports may be shown.
    allowance: usize,
    hidden: usize,
    /// The report that later errors may still join: all that it covers, and how many it holds.
    open: Option<(Report, Range<usize>, usize)>,
    /// Where the last error ended, if it is of a kind that merges.
    mergeable_at: Option<usize>,
    /// The opener of each open mode, saved before its text leaves the stream.
    openers: Vec<(Range<usize>, Option<Excerpt>)>,
    text: String,
}

fn excerpt<G: Grammar>(stream: &mut Stream<'_, G>, span: &Range<usize>) -> Option<Excerpt> {
    let (held, position) = (stream.held(), stream.locate(span.start)?);
    Some(Excerpt::new(
        stream.bytes(held.clone())?,
        span.start - held.start..span.end - held.start,
        position,
    ))
}

impl ErrorLog {
    /// A log for the input called `name` that shows at most `most` reports.
    pub fn new(name: &str, most: usize, color: bool) -> Self {
        let (name, openers, text) = (name.into(), Vec::new(), String::new());
        Self {
            name,
            color,
            allowance: most,
            hidden: 0,
            open: None,
            mergeable_at: None,
            openers,
            text,
        }
    }

    /// Notes the error that `stream` has just given.
    pub fn record<G: Grammar>(&mut self, stream: &mut Stream<'_, G>, error: &LexError) {
        let merges = matches!(
            error.kind,
            ErrorKind::UnexpectedChar(_) | ErrorKind::UnexpectedByte(_) | ErrorKind::InvalidUtf8(_)
        );
        if std::mem::replace(&mut self.mergeable_at, merges.then_some(error.end))
            == Some(error.start)
            && merges
        {
            if let Some((_, span, count)) = &mut self.open {
                (span.end, *count) = (error.end, *count + 1);
            }
            return;
        }
        self.close(stream);
        let Some(allowance) = self.allowance.checked_sub(1) else {
            self.hidden += 1;
            return;
        };
        self.allowance = allowance;
        let held = stream.held();
        let window = stream.bytes(held.clone()).unwrap_or_default();
        let explanation = stream.tables().explain_within(window, held.start, error);
        let mut saved =
            |span: &Range<usize>| self.openers.iter_mut().find(|it| it.0 == *span)?.1.take();
        let mark = |(span, message): (Range<usize>, &str)| {
            Some((saved(&span).or_else(|| excerpt(stream, &span))?, message.into()))
        };
        let marks = explanation.labels().filter_map(mark).collect();
        let help = matches!(error.kind, ErrorKind::InvalidUtf8(_)).then(|| {
            "convert a file in a legacy encoding such as Windows-1252 to UTF-8, or give the spec `input: Bytes`".into()
        });
        let report = Report {
            severity: Severity::Error,
            code: None,
            message: explanation.message,
            marks,
            help,
        };
        self.open = Some((report, error.span(), 1));
    }

    /// Saves what later reports may need, before `stream` is given more input and drops text.
    pub fn before_refill<G: Grammar>(&mut self, stream: &mut Stream<'_, G>) {
        if self.mergeable_at.is_none_or(|end| end < stream.offset()) {
            self.close(stream);
        }
        let open: Vec<Range<usize>> = stream.openers().collect();
        let same =
            self.openers.iter().zip(&open).take_while(|(saved, span)| saved.0 == **span).count();
        self.openers.truncate(same);
        self.openers.extend(open[same..].iter().map(|span| (span.clone(), excerpt(stream, span))));
    }

    /// Ends the log.
    pub fn finish<G: Grammar>(&mut self, stream: &mut Stream<'_, G>) {
        self.close(stream);
        if self.hidden > 0 {
            self.text +=
                &format!("{} more errors are not shown; `--max-errors` shows more\n", self.hidden);
        }
    }

    /// The text that is ready to be shown.
    pub fn take_text(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    fn close<G: Grammar>(&mut self, stream: &mut Stream<'_, G>) {
        let Some((mut report, span, count)) = self.open.take() else { return };
        if count > 1 {
            report.message += &format!(" (the first of {count} errors in a row)");
            if let Some((whole, (first, _))) = excerpt(stream, &span).zip(report.marks.first_mut())
            {
                *first = whole;
            }
        }
        self.text += &report.render(&self.name, self.color);
    }
}

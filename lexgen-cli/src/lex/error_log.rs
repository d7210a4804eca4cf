//! Turns the errors of a stream into a bounded amount of text for a terminal.

use std::ops::Range;

use lexgen_core::report::{Excerpt, Report};
use lexgen_core::runtime::{ErrorKind, LexError, Stream, Tables};

/// An excerpt of a span this near the end of what has arrived may lack the rest of its line.
const EXCERPT_REACH: usize = 256;
/// For the spec's author, who a program's own reports are not for.
const ENCODING_HELP: &str = "or give the spec `input: Bytes`";

pub type Input<'t> = Stream<'static, &'t Tables>;

/// A span, with an excerpt that is saved before its text leaves the stream.
#[derive(Clone)]
struct Place {
    span: Range<usize>,
    excerpt: Option<Excerpt>,
    /// Whether more input would not change the excerpt.
    is_settled: bool,
}

impl Place {
    fn new(span: Range<usize>) -> Self {
        Self { span, excerpt: None, is_settled: false }
    }

    fn update(&mut self, stream: &mut Input<'_>) {
        if !self.is_settled {
            self.excerpt = Excerpt::of_stream(stream, self.span.clone()).or(self.excerpt.take());
            self.is_settled = stream.held().end.wrapping_sub(self.span.start) > EXCERPT_REACH;
        }
    }
}

struct Label {
    place: Place,
    message: &'static str,
}

/// A report that later errors may still join.
struct Draft {
    message: String,
    /// The first is the main one.
    labels: Vec<Label>,
    help: Option<String>,
    /// All that it covers.
    span: Range<usize>,
    errors: u64,
}

/// Merges neighbouring errors and shows only the first few. The rest cost constant time each.
pub struct ErrorLog<'n> {
    name: &'n str,
    color: bool,
    /// How many more reports may be shown.
    allowance: usize,
    hidden: u64,
    draft: Option<Draft>,
    /// Where the last error ended, if it is of a kind that merges.
    mergeable_at: Option<usize>,
    /// Of the open modes, outermost first.
    openers: Vec<Place>,
    text: String,
}

impl<'n> ErrorLog<'n> {
    /// A log for the input called `name` that shows at most `most` reports.
    pub fn new(name: &'n str, most: usize, color: bool) -> Self {
        Self {
            name,
            color,
            allowance: most,
            hidden: 0,
            draft: None,
            mergeable_at: None,
            openers: Vec::new(),
            text: String::new(),
        }
    }

    /// Notes the error that `stream` has just given.
    pub fn record(&mut self, stream: &mut Input<'_>, error: &LexError) {
        let merges = matches!(
            error.kind,
            ErrorKind::UnexpectedChar(_) | ErrorKind::UnexpectedByte(_) | ErrorKind::InvalidUtf8(_)
        );
        let joins = merges && self.mergeable_at == Some(error.start);
        if !joins {
            self.close(stream);
            self.begin(stream, error);
        } else if let Some(draft) = &mut self.draft {
            draft.span.end = error.end;
            draft.errors += 1;
        }
        self.mergeable_at = merges.then_some(error.end);
    }

    /// Saves what later reports may need, before `stream` is given more input and drops text.
    pub fn before_refill(&mut self, stream: &mut Input<'_>) {
        if self.mergeable_at != Some(stream.offset()) {
            self.close(stream);
        }
        let open: Vec<Range<usize>> = stream.openers().collect();
        let pairs = self.openers.iter().zip(&open);
        let same = pairs.take_while(|(saved, span)| saved.span == **span).count();
        self.openers.truncate(same);
        self.openers.extend(open.into_iter().skip(same).map(Place::new));
        self.openers.iter_mut().for_each(|opener| opener.update(stream));
    }

    /// Whether a report is held back, in case the next input adds to it.
    pub fn is_holding(&self) -> bool {
        self.draft.is_some()
    }

    /// Ends the report that is held back, if there is one.
    pub fn close(&mut self, stream: &mut Input<'_>) {
        let Some(mut draft) = self.draft.take() else { return };
        self.mergeable_at = None;
        if draft.errors > 1 {
            draft.message += &format!(" (the first of {} errors in a row)", draft.errors);
            draft.labels[0].place.span = draft.span;
            draft.labels[0].place.is_settled = false;
        }
        let mut report = Report::error(&draft.message);
        for Label { mut place, message } in draft.labels {
            place.update(stream);
            if let Some(excerpt) = place.excerpt {
                report = report.with_label(excerpt, message);
            }
        }
        let report = draft.help.iter().fold(report, |report, help| report.with_help(help));
        self.text += &report.render(self.name, self.color);
    }

    /// Ends the log.
    pub fn finish(&mut self, stream: &mut Input<'_>) {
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

    fn begin(&mut self, stream: &mut Input<'_>, error: &LexError) {
        let Some(allowance) = self.allowance.checked_sub(1) else {
            self.hidden += 1;
            return;
        };
        self.allowance = allowance;
        let explanation = stream.explain(error);
        let label = |(span, message): (Range<usize>, &'static str)| {
            let saved = self.openers.iter().find(|opener| opener.span == span);
            let mut place = saved.cloned().unwrap_or_else(|| Place::new(span));
            place.update(stream);
            Label { place, message }
        };
        self.draft = Some(Draft {
            labels: explanation.labels().map(label).collect(),
            message: explanation.message,
            help: explanation.help.map(|help| match error.kind {
                ErrorKind::InvalidUtf8(_) => format!("{help}, {ENCODING_HELP}"),
                _ => help.into(),
            }),
            span: error.span(),
            errors: 1,
        });
    }
}

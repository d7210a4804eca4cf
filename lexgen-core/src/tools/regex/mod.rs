//! Matching single patterns directly, with no table built first.
//!
//! ```
//! use lexgen_core::Regex;
//!
//! let name = Regex::new("(?<first>[a-z])[a-z]*{-}(?:if|in)")?;
//! assert!(name.is_match("ink") && !name.is_match("in"));
//! assert_eq!(name.find("12 inch"), Some(3..7));
//! assert_eq!(name.captures("ink").unwrap().name("first"), Some(0..1));
//! assert_eq!(Regex::new("(?:ab)*ac")?.derive('a').to_string(), "c|b(?:ab)*ac");
//! # Ok::<(), lexgen_core::Diagnostics>(())
//! ```

mod algebra;
pub(crate) mod group_finder;
mod lazy;
mod lookahead;
mod matcher;
mod rule_groups;
mod search;
mod submatch;
pub(crate) mod token_groups;

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Deref, DerefMut, Range};
use std::str::FromStr;
use std::sync::{Arc, Mutex, OnceLock};

pub use self::algebra::TooComplex;
use self::lazy::Lazy;
pub use self::matcher::Matcher;
pub(crate) use self::rule_groups::groups_of_match;
use self::search::{Offsets, Outcomes};
use crate::compiler::limits::Limit;
use crate::compiler::syntax::{Expr, FileId, Folding, Fragments, Located, Parser, Scope};
use crate::compiler::term::Direction;
use crate::{Code, Diagnostic, Diagnostics, Limits};

/// A pattern, in the syntax of a `Utf8` spec less fragments and lookahead. It displays as a
/// pattern with the same language.
///
/// Derivatives are worked out as the text calls for them, and kept in a cache that is emptied
/// when it has grown by 16 MiB. Searches that run at the same time each get their own. A few
/// patterns, such as `(?:.*a.{300}){300}`, have huge derivatives and take very long for each
/// character. For patterns that you do not trust, use the `try_` methods, which give up at
/// [`Limits::work`]. The length of the text alone never counts toward that limit.
///
/// Matching and [`find`](Self::find) are linear in the text. So is [`find_iter`](Self::find_iter), unless
/// the cache overflows; beside the cache it keeps up to about a byte for each byte of text. Groups take a
/// few passes for each part of the pattern. A counted repetition such as `(a|aa){n}`, whose greediest split
/// would miss its count, takes a pass for each round.
#[derive(Clone)]
pub struct Regex(Arc<Inner>);

struct Inner {
    expr: Expr,
    utf8: bool,
    /// The budget of the `try_` methods.
    work: usize,
    /// The pattern followed by anything. Read backwards, it finds where matches start.
    open_ended: Expr,
    group_names: OnceLock<Vec<Option<Arc<str>>>>,
    spare_cache: Mutex<Option<Box<Lazy>>>,
}

/// A cache on loan from its regex.
struct Cache {
    regex: Regex,
    lazy: Option<Box<Lazy>>,
}

impl Deref for Cache {
    type Target = Lazy;

    fn deref(&self) -> &Lazy {
        self.lazy.as_ref().expect("it is taken only on drop")
    }
}

impl DerefMut for Cache {
    fn deref_mut(&mut self) -> &mut Lazy {
        self.lazy.as_mut().expect("it is taken only on drop")
    }
}

impl Cache {
    fn check(&self) -> Result<(), TooComplex> {
        if self.is_spent() { Err(TooComplex) } else { Ok(()) }
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        self.budget = None;
        if let Ok(mut spare) = self.regex.0.spare_cache.lock() {
            *spare = self.lazy.take();
        }
    }
}

impl Regex {
    /// Reads a pattern.
    ///
    /// # Errors
    /// If it is not well-formed, or passes the default [`Limits`].
    pub fn new(pattern: &str) -> Result<Self, Diagnostics> {
        Self::with_limits(pattern, &Limits::default())
    }

    /// As [`new`](Self::new), within other limits on nesting, repetition, expansion and work.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_limits(pattern: &str, limits: &Limits) -> Result<Self, Diagnostics> {
        let mut parser = Parser::new(true, limits, Fragments(vec![Scope::default()]));
        let Some(parsed) = parser.pattern(FileId::SPEC, &Located::bare(pattern), Folding::None)
        else {
            return Err(Diagnostics::new(pattern, parser.diagnostics));
        };
        if let Some(span) = parsed.marks.lazy {
            let message = "lazy quantifiers work only in the rules of a spec";
            let help = r"the longest match wins here; say what the run must not hold: for `.*?\*/` write `(?~\*/)\*/`";
            let refusal = Diagnostic::new(Code::UnsupportedSyntax, message, span).with_help(help);
            return Err(Diagnostics::new(pattern, vec![refusal]));
        }
        let refusal = match parsed.lookahead {
            Some(span) => Diagnostic::new(
                Code::MisplacedLookahead,
                "lookahead works only in the rules of a spec",
                span,
            )
            .with_help("put the part that you want in a group, and match what follows it too"),
            None if parsed.expr.size() > limits.expansion => {
                Diagnostic::new(Code::LimitExceeded, "the pattern is too large", 0..pattern.len())
                    .with_help(Limit::Expansion.advice(limits))
            }
            None => return Ok(Self::within(parsed.expr, true, limits)),
        };
        Err(Diagnostics::new(pattern, vec![refusal]))
    }

    fn over(expr: Expr, utf8: bool) -> Self {
        Self::within(expr, utf8, &Limits::default())
    }

    fn within(expr: Expr, utf8: bool, limits: &Limits) -> Self {
        let open_ended = Expr::sequence(vec![expr.clone(), Expr::anything(utf8)]);
        Self(Arc::new(Inner {
            expr,
            utf8,
            work: limits.work,
            open_ended,
            group_names: OnceLock::new(),
            spare_cache: Mutex::new(None),
        }))
    }

    fn cache(&self) -> Cache {
        let spare = self.0.spare_cache.lock().ok().and_then(|mut spare| spare.take());
        Cache {
            regex: self.clone(),
            lazy: spare.or_else(|| Some(Box::new(Lazy::new(&self.0.expr, self.0.utf8)))),
        }
    }

    fn limited_cache(&self) -> Cache {
        let mut cache = self.cache();
        cache.budget = Some(self.0.work.saturating_add(1));
        cache
    }

    /// Whether the pattern matches all of `text`.
    pub fn is_match(&self, text: &str) -> bool {
        self.cache().matches(&self.0.expr, text.as_bytes(), 0..text.len())
    }

    /// The longest of the leftmost matches. It reads all of `text`, so for several matches use
    /// [`find_iter`](Self::find_iter).
    pub fn find(&self, text: &str) -> Option<Range<usize>> {
        self.find_iter(text).next()
    }

    /// The leftmost-longest matches that do not overlap. An empty match right after another
    /// match is left out.
    pub fn find_iter<'t>(&self, text: &'t str) -> Matches<'t> {
        self.matches(self.cache(), text)
    }

    /// As [`find`](Self::find), within the limit on work.
    ///
    /// # Errors
    /// If the pattern's derivatives are so large that the search passes [`Limits::work`].
    pub fn try_find(&self, text: &str) -> Result<Option<Range<usize>>, TooComplex> {
        let mut matches = self.matches(self.limited_cache(), text);
        let found = matches.next();
        matches.cache.check().map(|()| found)
    }

    fn matches<'t>(&self, mut cache: Cache, text: &'t str) -> Matches<'t> {
        let starts = cache.starts(&self.0.open_ended, text.as_bytes(), 0..text.len());
        cache.load(&self.0.expr, Direction::Forward);
        Matches { cache, text, starts, failures: Outcomes::new(), from: 0, last_end: None }
    }

    /// The groups, if the pattern matches all of `text`.
    pub fn captures(&self, text: &str) -> Option<Captures> {
        self.captures_at(text, 0..text.len())
    }

    /// The groups, if the pattern matches exactly `text[span]`, as it does where
    /// [`find`](Self::find) says. Assertions see the text around the span.
    pub fn captures_at(&self, text: &str, span: Range<usize>) -> Option<Captures> {
        text.get(span.clone())?;
        self.captures_by(&mut self.cache(), text.as_bytes(), span)
    }

    /// As [`captures_at`](Self::captures_at), within the limit on work.
    ///
    /// # Errors
    /// As [`try_find`](Self::try_find).
    pub fn try_captures_at(
        &self,
        text: &str,
        span: Range<usize>,
    ) -> Result<Option<Captures>, TooComplex> {
        let mut cache = self.limited_cache();
        let captures = text
            .get(span.clone())
            .and_then(|_| self.captures_by(&mut cache, text.as_bytes(), span));
        cache.check().map(|()| captures)
    }

    fn captures_by(&self, cache: &mut Lazy, text: &[u8], span: Range<usize>) -> Option<Captures> {
        let expr = &self.0.expr;
        let matched = cache.matches(expr, text, span.clone());
        matched.then(|| Captures {
            regex: self.clone(),
            spans: submatch::groups(cache, expr, text, span),
        })
    }

    /// A matcher to be fed its text piece by piece.
    pub fn matcher(&self) -> Matcher {
        Matcher::new(self)
    }

    fn group_names(&self) -> &[Option<Arc<str>>] {
        self.0.group_names.get_or_init(|| self.0.expr.group_names())
    }
}

impl FromStr for Regex {
    type Err = Diagnostics;

    fn from_str(pattern: &str) -> Result<Self, Diagnostics> {
        Self::new(pattern)
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expr.fmt(f)
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.to_string()).finish()
    }
}

/// The matches in a text, from [`Regex::find_iter`].
pub struct Matches<'t> {
    cache: Cache,
    text: &'t str,
    starts: Offsets,
    failures: Outcomes,
    from: usize,
    last_end: Option<usize>,
}

impl Iterator for Matches<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        loop {
            let start = self.starts.first_from(self.from)?;
            let end = self.cache.longest(
                self.text.as_bytes(),
                start..self.text.len(),
                |_| true,
                &mut self.failures,
            )?;
            self.from = end.max(start + 1);
            if self.last_end.replace(end) != Some(end) {
                return Some(start..end);
            }
        }
    }
}

impl FusedIterator for Matches<'_> {}

/// Where each group matched, by the POSIX rules.
///
/// Groups are numbered from 1 by where they open, and group 0 is the whole match. Inside a
/// repetition, a group reports the last round only. A group inside `{~}(..)` or `(?~..)`, or to
/// the right of `{-}`, describes text that is *not* there: it has a number, and never a span.
#[derive(Clone, Debug)]
pub struct Captures {
    regex: Regex,
    spans: Vec<Option<Range<usize>>>,
}

impl Captures {
    /// Adds `by` to every offset, wrapping as a stream's do.
    fn shifted(mut self, by: usize) -> Self {
        for span in self.spans.iter_mut().flatten() {
            *span = span.start.wrapping_add(by)..span.end.wrapping_add(by);
        }
        self
    }

    /// The span of the group with this number, if it took part.
    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        self.spans.get(group)?.clone()
    }

    /// The span of the last group with this name that took part.
    pub fn name(&self, name: &str) -> Option<Range<usize>> {
        self.named().filter(|(other, _)| *other == name).filter_map(|(_, span)| span).last()
    }

    /// Every group's span in order, from group 0.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Range<usize>>> {
        self.spans.iter().cloned()
    }

    /// The name and span of every named group, in order.
    pub fn named(&self) -> impl Iterator<Item = (&str, Option<Range<usize>>)> {
        let names = self.regex.group_names().iter().zip(&self.spans[1..]);
        names.filter_map(|(name, span)| Some((name.as_deref()?, span.clone())))
    }
}

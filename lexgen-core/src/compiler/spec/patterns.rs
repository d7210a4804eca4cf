//! Parses each rule's patterns, and checks them against the rule's other fields.

use std::ops::Range;

use indexmap::IndexSet;

use super::captures::case_for;
use super::fields::WrittenSpec;
use super::files::SpecFile;
use super::lazy;
use super::reader::Text;
use super::rule_fields::WrittenRule;
use super::trailing::{self, Trailing, Uneven};
use super::until;
use crate::automaton::closer::Closer;
use crate::compiler::limits::Limit;
use crate::compiler::syntax::{
    Count, EchoMark, Expr, FileId, Folding, Form, Fragments, Located, Parsed, Parser, Scope,
};
use crate::runtime::explain::quoted;
use crate::{Code, Diagnostic, Limits};

/// What a rule with a `literal` or a `regex` matches.
pub(super) struct Patterns {
    pub head: Expr,
    pub trailing: Option<Trailing>,
    pub echo: Option<EchoMark>,
    pub angle_escape: Option<Range<usize>>,
    /// Whether any part of `head` does.
    pub ignores_case: bool,
}

pub(super) struct PatternReader<'w> {
    written: &'w WrittenSpec,
    limits: &'w Limits,
    /// Also collects the diagnostics.
    pub parser: Parser<'w>,
    /// For each file, what may stand between the characters of a literal.
    gaps: Vec<Option<Expr>>,
    expansion: usize,
    /// What is left for measuring trailing context, and for finding the places of groups.
    pub budget: Limits,
}

impl<'w> PatternReader<'w> {
    pub fn new(files: &'w [SpecFile], limits: &'w Limits) -> Self {
        let written = &files[FileId::SPEC.0].written;
        let scope = |file: &'w SpecFile| Scope {
            fragments: file.written.fragments.iter().map(|(name, it)| (&*name.text, it)).collect(),
            files: file.names.iter().map(|(name, &id)| (name.as_str(), id)).collect(),
        };
        let fragments = Fragments(files.iter().map(scope).collect());
        let parser = Parser::new(!written.bytes, limits, fragments).for_spec();
        let mut reader = Self {
            written,
            limits,
            parser,
            gaps: Vec::new(),
            expansion: 0,
            budget: limits.clone(),
        };
        for (index, file) in files.iter().enumerate() {
            let text = file.written.within_literals.as_ref();
            let gap = text.and_then(|text| reader.read_gap(FileId(index), text));
            reader.gaps.push(gap);
        }
        reader
    }

    fn read_gap(&mut self, file: FileId, text: &Located) -> Option<Expr> {
        let Parsed { expr, lookahead, marks, .. } =
            self.parser.pattern(file, text, Folding::None)?;
        if let Some(span) = marks.lazy {
            let message = "`within_literals` cannot have a lazy quantifier";
            self.report(Code::UnsupportedSyntax, message, span, "make it greedy");
            return None;
        }
        if let Some(echo) = marks.echo {
            let message = r"`within_literals` cannot have `\k<name>`";
            self.report(Code::UnsupportedSyntax, message, echo.span, "it goes in a `regex`");
            return None;
        }
        if let Some(span) = lookahead {
            let message = "`within_literals` cannot have lookahead";
            self.report(Code::MisplacedLookahead, message, span, "it goes at the end of a `regex`");
            return None;
        }
        if expr.group_names().iter().any(Option::is_some) {
            let message = "`within_literals` cannot have a named group";
            self.report(Code::BadValue, message, text.span.clone(), "write `(..)`");
            return None;
        }
        Some(Expr::new(Form::Repeat(expr, Count::STAR)))
    }

    pub fn report(
        &mut self,
        code: Code,
        message: impl Into<String>,
        span: Range<usize>,
        help: &str,
    ) {
        self.parser.diagnostics.push(Diagnostic::new(code, message, span).with_help(help));
    }

    fn allows(&self, code: Code, rule: &WrittenRule) -> bool {
        self.written.allowed.contains(&code) || rule.allowed.contains(&code)
    }

    /// Returns `None` for an `on` rule, or after an error.
    pub fn read(&mut self, rule: &WrittenRule, label: &str) -> Option<Patterns> {
        let head = match (&rule.regex, &rule.literal) {
            (Some(regex), _) => self.pattern(rule, regex, label),
            (_, literal) => self.literal(rule, literal.as_ref()?, label),
        };
        let context = match &rule.trailing {
            Some(text) => Some(self.pattern(rule, text, label)?),
            None => None,
        };
        let head = head?;
        if let Some(error) = lazy::conflict(rule, &head, context.as_ref()) {
            self.parser.diagnostics.push(error);
            return None;
        }
        let Some((context, text)) = context.zip(rule.trailing.as_ref()) else {
            let is_lazy = head.marks.lazy.is_some();
            let expr = if is_lazy { Expr::new(Form::InOrder(head.expr)) } else { head.expr };
            return Some(Patterns {
                head: expr,
                trailing: None,
                echo: head.marks.echo,
                angle_escape: head.angle_escape,
                ignores_case: head.ignores_case,
            });
        };
        if let Some(span) = head.lookahead.or(context.lookahead) {
            let message = "lookahead cannot go with `trailing`";
            let help =
                "keep one: `trailing` counts in the length of the match, and `(?=..)` does not";
            self.report(Code::MisplacedLookahead, message, span, help);
            return None;
        }
        if let Some(echo) = context.marks.echo {
            let message = r"`trailing` cannot have `\k<name>`, whose length varies";
            let help = "match it in the `regex` of a rule of its own";
            self.report(Code::UnevenTrailing, message, echo.span, help);
            return None;
        }
        let len = self.trailing_len(&context.expr, text)?;
        Some(Patterns {
            head: head.expr,
            echo: head.marks.echo,
            trailing: Some(Trailing { pattern: context.expr, text: text.text.clone(), len }),
            angle_escape: head.angle_escape.or(context.angle_escape),
            ignores_case: head.ignores_case,
        })
    }

    /// For a rule that has these patterns, written at `span`. Returns `None` after an error too.
    pub fn closer(
        &mut self,
        rule: &WrittenRule,
        patterns: &Patterns,
        span: &Range<usize>,
        label: &str,
    ) -> Option<Closer> {
        let text = rule.until.as_ref().filter(|text| self.is_readable(text))?;
        let utf8 = !self.written.bytes;
        let read =
            until::closer(text, (&patterns.head, span), rule.folding, utf8, &mut self.budget);
        let (closer, characters) = read.map_err(|it| self.parser.diagnostics.push(*it)).ok()?;
        if patterns.ignores_case
            && rule.folding == Folding::None
            && !self.allows(Code::ExactCloser, rule)
            && case_for(&characters, Folding::All, utf8).is_ignored
        {
            let message = "`(?i)` is for the pattern alone, so `until` does not ignore case";
            let help = "give the rule `ignore_case: true`, which is for both";
            self.report(Code::ExactCloser, message, text.span.clone(), help);
        }
        self.check_plainness(rule, text);
        self.make_room(closer.case.folds.len(), span, label).then_some(closer)
    }

    fn check_plainness(&mut self, rule: &WrittenRule, until: &Text) {
        let has_backslash = rule.literal.as_ref().is_some_and(|it| it.bytes.contains(&b'\\'))
            || rule.regex.as_ref().is_some_and(|it| it.text.contains(r"\\"));
        let text = String::from_utf8_lossy(&until.bytes);
        let syntax = until::pattern_syntax(&text, has_backslash);
        if let Some(syntax) = syntax.filter(|_| !self.allows(Code::PatternInCloser, rule)) {
            let message =
                format!("`until` is plain text, so it looks for {} as it stands", quoted(syntax));
            let help = "write the closer as the input has it; for a pattern, end the `regex` with \
                        `(?s:.*?)` and that pattern";
            self.report(Code::PatternInCloser, message, until.span.clone(), help);
        }
    }

    fn trailing_len(&mut self, pattern: &Expr, text: &Located) -> Option<u32> {
        let Uneven(strings) = match trailing::length(pattern, !self.written.bytes, &mut self.budget)
        {
            Ok(len) => return Some(len),
            Err(uneven) => uneven,
        };
        let mut message = String::from("the strings of `trailing` must all have one length");
        if let Some([shorter, longer]) = &strings {
            let shorter =
                if shorter.is_empty() { "the empty string".into() } else { quoted(shorter) };
            message += &format!(", but it matches {shorter} and {}", quoted(longer));
        }
        let help = "write a rule for each length; or end the `regex` with `(?=..)`, which may have \
                    any length but does not count in the match's";
        let error =
            Diagnostic::new(Code::UnevenTrailing, message, text.span.clone()).with_help(help);
        let witness = strings.map(|[_, longer]| longer);
        self.parser.diagnostics.push(Diagnostic { witness, ..error });
        None
    }

    fn literal(&mut self, rule: &WrittenRule, text: &Text, label: &str) -> Option<Parsed> {
        if !self.is_readable(text) {
            return None;
        }
        let parsed =
            self.parser.literal(&text.bytes, rule.folding, self.gaps[rule.file.0].as_ref());
        self.expand(parsed, &text.span, label)
    }

    /// Whether input can be this text. Reports it if not.
    pub fn is_readable(&mut self, text: &Text) -> bool {
        let is_readable = self.written.bytes || std::str::from_utf8(&text.bytes).is_ok();
        if !is_readable {
            let help = "to match any byte, give the spec `input: Bytes`";
            self.report(Code::BadValue, "these bytes are not valid UTF-8", text.span.clone(), help);
        }
        is_readable
    }

    fn pattern(&mut self, rule: &WrittenRule, text: &Located, label: &str) -> Option<Parsed> {
        let parsed = self.parser.pattern(rule.file, text, rule.folding)?;
        if let Some(span) =
            parsed.bare_anchor.clone().filter(|_| !self.allows(Code::BareAnchor, rule))
        {
            let help = r"write `(?m:^)` or `(?m:$)` for the start or end of a line, and `\A` or `\z` for those of the input";
            let message = "a bare `^` or `$` matches only at the start or end of the whole input";
            self.report(Code::BareAnchor, message, span, help);
        }
        if let Some(span) =
            parsed.angle_escape.clone().filter(|_| !self.allows(Code::WordAssertion, rule))
        {
            let help = r"write `<` and `>` for the characters, or `\b{start}` and `\b{end}` for the assertions";
            let message = r"`\<` and `\>` are word assertions, and match no character";
            self.report(Code::WordAssertion, message, span, help);
        }
        self.expand(parsed, &text.span, label)
    }

    /// Counts the pattern toward the limit on expansion.
    fn expand(&mut self, parsed: Parsed, span: &Range<usize>, label: &str) -> Option<Parsed> {
        self.make_room(parsed.expr.size(), span, label).then_some(parsed)
    }

    /// Whether so many more pieces keep within that limit. Reports it if not.
    fn make_room(&mut self, pieces: usize, span: &Range<usize>, label: &str) -> bool {
        if pieces > self.limits.expansion - self.expansion {
            let message = format!("rule `{label}` is too large with its fragments written out");
            let advice = Limit::Expansion.advice(self.limits);
            self.report(Code::LimitExceeded, message, span.clone(), &advice);
            return false;
        }
        self.expansion += pieces;
        true
    }

    pub fn report_unused_fragments(&mut self, rules: &[&WrittenRule]) {
        // A rule that could not be read to its end may have used any of them.
        let in_doubt = self.parser.abandoned || rules.iter().any(|rule| rule.broken);
        let is_allowed_by = |rule: &&WrittenRule| {
            rule.file == FileId::SPEC && rule.allowed.contains(&Code::UnusedFragment)
        };
        let allowed =
            rules.iter().any(is_allowed_by) || self.written.allowed.contains(&Code::UnusedFragment);
        let unused: IndexSet<&str> = self.parser.unused_fragments().into_iter().collect();
        for (name, _) in &self.written.fragments {
            if unused.contains(name.text.as_str()) && !in_doubt && !allowed {
                let message = format!("no rule uses fragment `{}`", name.text);
                let help = format!("use it as `{{{}}}` in a `regex`, or remove it", name.text);
                self.report(Code::UnusedFragment, message, name.span.clone(), &help);
            }
        }
    }
}

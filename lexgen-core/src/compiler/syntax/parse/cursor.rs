//! Reads one pattern: its operators, sequences, atoms and uses of fragments.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Abandoned, MOST_ERRORS, Marks, Obstacle, Parsed, Parser};
use crate::compiler::limits::Limit;
use crate::compiler::syntax::atom::{self, Fault, Flags, Folding};
use crate::compiler::syntax::fragments::FileId;
use crate::compiler::syntax::{Expr, Form, Located, did_you_mean, extent, is_identifier};
use crate::{Code, Diagnostic};

pub(super) struct Cursor<'c, 's> {
    pub parser: &'c mut Parser<'s>,
    pub file: FileId,
    pub pattern: &'c Located,
    pub at: usize,
    pub flags: Flags,
    pub depth: usize,
    pub group_names: FxHashSet<&'c str>,
    pub marks: Marks,
    pub failed: bool,
}

impl<'c> Cursor<'c, '_> {
    pub fn rest(&self) -> &'c str {
        &self.pattern.text[self.at..]
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn skip_blanks(&mut self) {
        while self.flags.verbose {
            self.at = self.pattern.text.len() - self.rest().trim_start().len();
            if !self.rest().starts_with('#') {
                break;
            }
            self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        }
    }

    pub fn since(&self, start: usize) -> Range<usize> {
        self.pattern.source_span(start..self.at)
    }

    pub fn mark_lazy(&mut self, start: usize) {
        let span = self.since(start);
        self.marks.lazy.get_or_insert(span);
    }

    pub fn mark_obstacle(&mut self, obstacle: Obstacle, start: usize) {
        let span = self.since(start);
        self.marks.obstacle.get_or_insert((obstacle, span));
    }

    pub fn emit(&mut self, diagnostic: Diagnostic) -> Abandoned {
        self.failed = true;
        self.parser.errors += 1;
        self.parser.diagnostics.push(diagnostic);
        Abandoned
    }

    /// Reports the text from `start` to here.
    pub fn report(&mut self, code: Code, start: usize, message: &str, help: &str) -> Abandoned {
        self.emit(Diagnostic::new(code, message, self.since(start)).with_help(help))
    }

    pub fn check_depth(&mut self, inner: usize, start: usize) -> Result<(), Abandoned> {
        if self.depth + inner <= self.parser.limits.nesting {
            return Ok(());
        }
        let advice = Limit::Nesting.advice(self.parser.limits);
        Err(self.report(Code::LimitExceeded, start, "the pattern is nested too deeply", &advice))
    }

    pub fn forbid_lookahead(&mut self, part: &mut Parsed, message: &str) {
        if let Some(span) = part.lookahead.take() {
            let help = "lookahead goes at the end of a rule's pattern; to constrain the token's \
                        own text, write `r{&}s` or `r{-}s`";
            self.emit(Diagnostic::new(Code::MisplacedLookahead, message, span).with_help(help));
        }
    }

    pub fn either(&mut self) -> Result<Parsed, Abandoned> {
        let mut parts = vec![self.both()?];
        while self.eat("|") {
            parts.push(self.both()?);
        }
        Ok(Parsed::joined(parts, Expr::either))
    }

    fn both(&mut self) -> Result<Parsed, Abandoned> {
        let mut operands = Vec::new();
        let (mut items, mut negated) = (self.sequence()?, false);
        loop {
            let start = self.at;
            let next_negated = self.eat("{-}");
            let more = next_negated || self.eat("{&}");
            if !more && operands.is_empty() {
                return Ok(Parsed::joined(items, Expr::sequence));
            }
            if more {
                self.mark_obstacle(
                    Obstacle::Operator(if next_negated { "{-}" } else { "{&}" }),
                    start,
                );
            }
            if items.is_empty() {
                let start =
                    if more { start } else { self.pattern.text[..start].rfind('{').unwrap_or(0) };
                self.report(
                    Code::BadPattern,
                    start,
                    "this needs a pattern on each side",
                    "write `(?:)` for the empty string",
                );
            }
            // Lookahead after the last operand belongs to the whole.
            let is_lookahead =
                |item: &&Parsed| !more && matches!(item.expr.form(), Form::Lookahead { .. });
            let mut tail =
                items.split_off(items.len() - items.iter().rev().take_while(is_lookahead).count());
            let mut operand = Parsed::joined(items, Expr::sequence);
            self.forbid_lookahead(&mut operand, "lookahead cannot be inside `{&}` or `{-}`");
            operands.push(if negated { operand.wrapped(Form::Not) } else { operand });
            if !more {
                tail.insert(0, Parsed::joined(operands, |parts| Expr::new(Form::Both(parts))));
                return Ok(Parsed::joined(tail, Expr::sequence));
            }
            (items, negated) = (self.sequence()?, next_negated);
        }
    }

    fn sequence(&mut self) -> Result<Vec<Parsed>, Abandoned> {
        let mut items: Vec<Parsed> = Vec::new();
        loop {
            self.skip_blanks();
            let ends = ["|", ")", "{&}", "{-}"].iter().any(|end| self.rest().starts_with(end));
            if ends || self.rest().is_empty() {
                break;
            }
            if self.parser.errors >= MOST_ERRORS {
                return Err(Abandoned);
            }
            let start = self.at;
            if let Some(mut item) = self.primary()? {
                item.ignores_case |= self.flags.folding != Folding::None;
                items.push(self.quantified(item, start)?);
            }
        }
        let takes_text =
            |item: &Parsed| !matches!(item.expr.form(), Form::Lookahead { .. } | Form::Assert(_));
        let last = items.iter().rposition(takes_text).unwrap_or(0);
        for item in &mut items[..last] {
            self.forbid_lookahead(item, "this lookahead is not at the end of the pattern");
        }
        Ok(items)
    }

    /// Returns `None` for what only sets flags, and for errors that parsing can go on after.
    fn primary(&mut self) -> Result<Option<Parsed>, Abandoned> {
        let (start, rest) = (self.at, self.rest());
        if self.quantifier()?.is_some() {
            let help = "put a backslash before it for the character, or use `literal`";
            self.report(Code::BadPattern, start, "there is nothing here to repeat", help);
            return Ok(None);
        }
        let len = match rest.chars().next().unwrap_or_default() {
            '(' => return self.group(),
            '{' if self.eat("{~}") => return self.complement(start).map(Some),
            '{' => return self.fragment().map(Some),
            '[' => extent::class_len(rest, self.flags.verbose, &mut self.parser.rereads_left)
                .ok_or_else(|| self.too_many_classes(start))?,
            '\\' if self.eat(r"\k") => return self.echo(start).map(Some),
            '\\' => extent::escape_len(rest, self.flags.verbose),
            '.' | '^' | '$' => 1,
            c => {
                self.at += c.len_utf8();
                return Ok(Some(Parsed::leaf(atom::character(c, self.flags, self.parser.utf8))));
            }
        };
        self.at += len;
        let read = if rest.starts_with('[') { Self::class } else { Self::atom };
        let mut parsed = Parsed::leaf(read(self, &rest[..len], start)?);
        if rest.starts_with(['^', '$']) && !self.flags.multi_line {
            parsed.bare_anchor = Some(self.since(start));
        } else if matches!(&rest[..len], r"\<" | r"\>") {
            parsed.angle_escape = Some(self.since(start));
        }
        Ok(Some(parsed))
    }

    fn too_many_classes(&mut self, start: usize) -> Abandoned {
        let advice = Limit::Expansion.advice(self.parser.limits);
        self.report(Code::LimitExceeded, start, "there are too many large classes", &advice)
    }

    /// Counts work on the class at `start` toward the limit on expansion.
    pub fn charge(&mut self, cost: usize, start: usize) -> Result<(), Abandoned> {
        self.parser.atom_cost = self.parser.atom_cost.saturating_add(cost);
        if self.parser.atom_cost > self.parser.limits.expansion {
            return Err(self.too_many_classes(start));
        }
        Ok(())
    }

    pub fn atom(&mut self, text: &str, start: usize) -> Result<Expr, Abandoned> {
        let outcome = self.interpreted(text, atom::cost(text, self.flags), start)?;
        Ok(outcome.unwrap_or_else(|Fault { code, message, span, help }| {
            let span = self.pattern.source_span(start + span.start..start + span.end);
            self.emit(Diagnostic { help, ..Diagnostic::new(code, message, span) });
            Expr::either(Vec::new())
        }))
    }

    /// The meaning of an atom. Only the first time is it worked out, at this `cost`.
    pub fn interpreted(
        &mut self,
        text: &str,
        cost: usize,
        start: usize,
    ) -> Result<Result<Expr, Fault>, Abandoned> {
        let key = (text.to_owned(), self.flags);
        if let Some(expr) = self.parser.atoms.get(&key) {
            return Ok(Ok(expr.clone()));
        }
        self.charge(cost, start)?;
        let outcome = atom::interpret(text, self.flags, self.parser.utf8);
        Ok(outcome.map(|expr| self.parser.atoms.entry(key).or_insert(expr).clone()))
    }

    pub fn fragment(&mut self) -> Result<Parsed, Abandoned> {
        let start = self.at;
        self.at += 1;
        let name = self.rest().split_once('}').map(|(name, _)| name);
        let Some(name) = name.filter(|name| name.split('.').all(is_identifier)) else {
            let message = "this `{` starts no count, fragment or operator";
            return Err(self.report(
                Code::BadPattern,
                start,
                message,
                r"write `\{` for the character",
            ));
        };
        self.at += name.len() + 1;
        let nothing = Parsed::leaf(Expr::either(Vec::new()));
        let Some(id) = self.parser.fragments.find(self.file, name) else {
            let near = self.parser.fragments.near(self.file, name);
            let help = did_you_mean(name, near.iter().map(String::as_str)).unwrap_or_else(|| {
                let file = if name.contains('.') { " of a file under `files`" } else { "" };
                format!(r"define it under `fragments`{file}, or write `\{{` for the character")
            });
            self.report(
                Code::UnknownFragment,
                start,
                &format!("there is no fragment `{name}`"),
                &help,
            );
            return Ok(nothing);
        };
        if let Some(first) = self.parser.open_fragments.iter().position(|&open| open == id) {
            let cycle: Vec<&str> =
                self.parser.open_fragments[first..].iter().map(|it| it.name).collect();
            let cycle = cycle.join(" -> ");
            let message = format!("fragment `{name}` uses itself: {cycle} -> {name}");
            self.report(
                Code::FragmentCycle,
                start,
                &message,
                "nesting is not regular; use a mode with `Push` and `Pop`",
            );
            return Ok(nothing);
        }
        self.check_depth(1, start)?;
        let reported = self.parser.diagnostics.len();
        let Some(mut parsed) = self.parser.fragment(id, self.flags, self.depth + 1) else {
            let used_at = self.since(start);
            for diagnostic in
                self.parser.diagnostics[reported..].iter_mut().filter(|it| it.labels.len() < 4)
            {
                diagnostic.add_label(used_at.clone(), format!("fragment `{name}` is used here"));
            }
            self.failed = true;
            return Ok(nothing);
        };
        self.marks.lazy = self.marks.lazy.take().or(parsed.marks.lazy.take());
        self.marks.obstacle = self.marks.obstacle.take().or(parsed.marks.obstacle.take());
        parsed.marks.echo.take().into_iter().for_each(|echo| self.mark_echo(echo, start));
        parsed.depth += 1;
        self.check_depth(parsed.depth, start).map(|()| parsed)
    }
}

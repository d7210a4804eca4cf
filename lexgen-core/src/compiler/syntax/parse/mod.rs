//! The pattern parser: the structure of the `regex` crate's syntax, with lexgen's additions.
//!
//! ```text
//! either   = both ("|" both)*
//! both     = sequence (("{&}" | "{-}") sequence)*
//! sequence = (primary quantifier*)*
//! primary  = atom | group | "{~}" group | "{" fragment "}"
//! ```

mod class;
mod echo;
mod group;
mod quantifier;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::atom::{self, Fault, Flags, Folding};
use super::fragments::{FileId, FragmentId, Fragments};
use super::{Expr, Form, Located, did_you_mean, extent, is_identifier};
use crate::compiler::limits::Limit;
use crate::compiler::recursion::deeper;
use crate::{Code, Diagnostic, Limits};

/// After this many errors, patterns are no longer read.
const MOST_ERRORS: usize = 1000;
/// For each piece of [`Limits::expansion`], the bytes that finding the ends of classes may read in vain.
const REREADS_PER_PIECE: usize = 8;

/// A pattern, or part of one, with what its surroundings need to know. Spans are in the source.
#[derive(Clone)]
pub(crate) struct Parsed {
    pub expr: Expr,
    /// A lookahead at its end.
    pub lookahead: Option<Range<usize>>,
    /// A `^` or `$` that means the start or end of the whole input.
    pub bare_anchor: Option<Range<usize>>,
    /// A `\<` or `\>`, which may have been meant as a character.
    pub angle_escape: Option<Range<usize>>,
    /// Whether any part of it is read in either case.
    pub ignores_case: bool,
    /// Set only on a whole pattern or fragment.
    pub marks: Marks,
    depth: usize,
}

/// A `\k<name>`.
#[derive(Clone)]
pub(crate) struct EchoMark {
    pub name: String,
    pub span: Range<usize>,
    pub folding: Folding,
    /// It stands in the pattern, and is known there by its identity.
    pub placeholder: Expr,
}

/// What only the whole of a rule's pattern can be judged by.
#[derive(Clone, Default)]
pub(crate) struct Marks {
    pub echo: Option<EchoMark>,
    /// The first lazy quantifier or flag `U`, either of which has alternatives tried in order.
    pub lazy: Option<Range<usize>>,
    /// The first thing that has no meaning then, other than lookahead.
    pub obstacle: Option<(Obstacle, Range<usize>)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    Operator(&'static str),
    NamedGroup,
}

impl Parsed {
    fn leaf(expr: Expr) -> Self {
        let marks = Marks::default();
        Self {
            expr,
            lookahead: None,
            bare_anchor: None,
            angle_escape: None,
            ignores_case: false,
            marks,
            depth: 0,
        }
    }

    fn joined(parts: Vec<Self>, join: impl FnOnce(Vec<Expr>) -> Expr) -> Self {
        Self {
            lookahead: parts.iter().find_map(|part| part.lookahead.clone()),
            bare_anchor: parts.iter().find_map(|part| part.bare_anchor.clone()),
            angle_escape: parts.iter().find_map(|part| part.angle_escape.clone()),
            ignores_case: parts.iter().any(|part| part.ignores_case),
            marks: Marks::default(),
            depth: parts.iter().map(|part| part.depth).max().unwrap_or(0),
            expr: join(parts.into_iter().map(|part| part.expr).collect()),
        }
    }

    fn wrapped(self, wrap: impl FnOnce(Expr) -> Form) -> Self {
        Self { expr: Expr::new(wrap(self.expr)), ..self }
    }
}

/// The pattern cannot be read further. The reason has been reported.
struct Abandoned;

/// Reads the patterns of one spec, and collects what is wrong with them.
pub(crate) struct Parser<'s> {
    utf8: bool,
    /// If not, it is for a `Regex`.
    is_for_spec: bool,
    /// Those that a pattern starts with.
    flags: Flags,
    limits: &'s Limits,
    fragments: Fragments<'s>,
    /// `None` for a fragment with an error.
    parsed_fragments: FxHashMap<(FragmentId<'s>, Flags), Option<Parsed>>,
    open_fragments: Vec<FragmentId<'s>>,
    used_fragments: FxHashSet<FragmentId<'s>>,
    atoms: FxHashMap<(String, Flags), Expr>,
    /// What working out `atoms` has cost, in the units of [`Limits::expansion`].
    atom_cost: usize,
    rereads_left: usize,
    pub diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// Whether some pattern could not be read to its end.
    pub abandoned: bool,
}

impl<'s> Parser<'s> {
    pub fn new(utf8: bool, limits: &'s Limits, fragments: Fragments<'s>) -> Self {
        Self {
            utf8,
            is_for_spec: false,
            flags: Flags { unicode: utf8, ..Flags::default() },
            limits,
            fragments,
            parsed_fragments: FxHashMap::default(),
            open_fragments: Vec::new(),
            used_fragments: FxHashSet::default(),
            atoms: FxHashMap::default(),
            atom_cost: 0,
            rereads_left: limits.expansion.saturating_mul(REREADS_PER_PIECE),
            diagnostics: Vec::new(),
            errors: 0,
            abandoned: false,
        }
    }

    /// Allows `\k<name>`. Has `(?m:$)` hold before a CR too, unless the input is bytes or the pattern has `(?-R)`.
    pub fn for_spec(self) -> Self {
        Self { flags: Flags { ends_before_cr: self.utf8, ..self.flags }, is_for_spec: true, ..self }
    }

    /// Reads a pattern that is written in `file`. Returns `None` if it has an error.
    pub fn pattern(&mut self, file: FileId, pattern: &Located, folding: Folding) -> Option<Parsed> {
        self.read(file, pattern, Flags { folding, ..self.flags }, 0)
    }

    /// Under `Utf8`, `text` must be valid. A `gap` goes between each two of its characters.
    pub fn literal(&self, text: &[u8], folding: Folding, gap: Option<&Expr>) -> Parsed {
        let flags = Flags { folding, ..self.flags };
        let mut parts = Vec::new();
        for chunk in text.utf8_chunks() {
            parts.extend(chunk.valid().chars().map(|c| atom::character(c, flags, self.utf8)));
            parts.extend(chunk.invalid().iter().map(|&byte| Expr::single(byte.into())));
        }
        if let Some(gap) = gap {
            parts = parts.into_iter().flat_map(|part| [gap.clone(), part]).skip(1).collect();
        }
        Parsed::leaf(Expr::sequence(parts))
    }

    /// The spec's own fragments that no pattern so far has used. They are checked for errors too.
    pub fn unused_fragments(&mut self) -> Vec<&'s str> {
        let id = |name: &'s str| FragmentId { file: FileId::SPEC, name };
        let names = self.fragments.names_in(FileId::SPEC);
        let unused: Vec<&str> =
            names.filter(|name| !self.used_fragments.contains(&id(name))).collect();
        for name in &unused {
            self.fragment(id(name), self.flags, 0);
        }
        unused
    }

    fn fragment(&mut self, id: FragmentId<'s>, flags: Flags, depth: usize) -> Option<Parsed> {
        self.used_fragments.insert(id);
        if let Some(parsed) = self.parsed_fragments.get(&(id, flags)) {
            return parsed.clone();
        }
        self.open_fragments.push(id);
        let parsed = deeper(|| self.read(id.file, self.fragments.pattern(id), flags, depth));
        self.open_fragments.pop();
        self.parsed_fragments.insert((id, flags), parsed.clone());
        parsed
    }

    fn read(
        &mut self,
        file: FileId,
        pattern: &Located,
        flags: Flags,
        depth: usize,
    ) -> Option<Parsed> {
        let mut cursor = Cursor {
            parser: self,
            file,
            pattern,
            at: 0,
            flags,
            depth,
            group_names: FxHashSet::default(),
            marks: Marks::default(),
            failed: false,
        };
        let parsed = cursor.either();
        cursor.parser.abandoned |= parsed.is_err() || !cursor.rest().is_empty();
        let parsed = parsed.ok()?;
        if cursor.eat(")") {
            cursor.report(
                Code::BadPattern,
                cursor.at - 1,
                "this `)` closes nothing",
                r"write `\)` for the character",
            );
        }
        (!cursor.failed).then_some(Parsed { marks: cursor.marks, ..parsed })
    }
}

struct Cursor<'c, 's> {
    parser: &'c mut Parser<'s>,
    file: FileId,
    pattern: &'c Located,
    at: usize,
    flags: Flags,
    depth: usize,
    group_names: FxHashSet<&'c str>,
    marks: Marks,
    failed: bool,
}

impl<'c> Cursor<'c, '_> {
    fn rest(&self) -> &'c str {
        &self.pattern.text[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn skip_blanks(&mut self) {
        while self.flags.verbose {
            self.at = self.pattern.text.len() - self.rest().trim_start().len();
            if !self.rest().starts_with('#') {
                break;
            }
            self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        }
    }

    fn since(&self, start: usize) -> Range<usize> {
        self.pattern.source_span(start..self.at)
    }

    fn mark_lazy(&mut self, start: usize) {
        let span = self.since(start);
        self.marks.lazy.get_or_insert(span);
    }

    fn mark_obstacle(&mut self, obstacle: Obstacle, start: usize) {
        let span = self.since(start);
        self.marks.obstacle.get_or_insert((obstacle, span));
    }

    fn emit(&mut self, diagnostic: Diagnostic) -> Abandoned {
        self.failed = true;
        self.parser.errors += 1;
        self.parser.diagnostics.push(diagnostic);
        Abandoned
    }

    /// Reports the text from `start` to here.
    fn report(&mut self, code: Code, start: usize, message: &str, help: &str) -> Abandoned {
        self.emit(Diagnostic::new(code, message, self.since(start)).with_help(help))
    }

    fn check_depth(&mut self, inner: usize, start: usize) -> Result<(), Abandoned> {
        if self.depth + inner <= self.parser.limits.nesting {
            return Ok(());
        }
        let advice = Limit::Nesting.advice(self.parser.limits);
        Err(self.report(Code::LimitExceeded, start, "the pattern is nested too deeply", &advice))
    }

    fn forbid_lookahead(&mut self, part: &mut Parsed, message: &str) {
        if let Some(span) = part.lookahead.take() {
            let help = "lookahead goes at the end of a rule's pattern; to constrain the token's \
                        own text, write `r{&}s` or `r{-}s`";
            self.emit(Diagnostic::new(Code::MisplacedLookahead, message, span).with_help(help));
        }
    }

    fn either(&mut self) -> Result<Parsed, Abandoned> {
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
    fn charge(&mut self, cost: usize, start: usize) -> Result<(), Abandoned> {
        self.parser.atom_cost = self.parser.atom_cost.saturating_add(cost);
        if self.parser.atom_cost > self.parser.limits.expansion {
            return Err(self.too_many_classes(start));
        }
        Ok(())
    }

    fn atom(&mut self, text: &str, start: usize) -> Result<Expr, Abandoned> {
        let outcome = self.interpreted(text, atom::cost(text, self.flags), start)?;
        Ok(outcome.unwrap_or_else(|Fault { code, message, span, help }| {
            let span = self.pattern.source_span(start + span.start..start + span.end);
            self.emit(Diagnostic { help, ..Diagnostic::new(code, message, span) });
            Expr::either(Vec::new())
        }))
    }

    /// The meaning of an atom. Only the first time is it worked out, at this `cost`.
    fn interpreted(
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

    fn fragment(&mut self) -> Result<Parsed, Abandoned> {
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

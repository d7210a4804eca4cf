//! The rules of matching and lexing, followed to the letter, with no derivatives and no automaton.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::backtracker::Program;
use crate::engines::{Fault, Items};
use crate::model::{Action, Case, Context, Outcome, Pattern, Rule, Spec, Step};

/// An input as characters; `None` is a byte that is not valid UTF-8.
pub struct Text {
    bytes: Vec<u8>,
    /// What `\k` stands for, with the nearest level first.
    remembered: Vec<(char, Vec<u8>)>,
    chars: Vec<Option<char>>,
    /// The byte offset of each character, and of the end.
    pub offsets: Vec<usize>,
    /// The index at which assertions see the start of the input.
    origin: usize,
    /// Whether any text at all may follow. A match that goes into that ends at the last index.
    is_open: bool,
    /// If not, it is for a `Regex`.
    is_for_spec: bool,
}

type Positions = BTreeSet<usize>;

impl Text {
    pub fn new(bytes: &[u8]) -> Self {
        let chars: Vec<Option<char>> = bytes
            .utf8_chunks()
            .flat_map(|chunk| {
                chunk.valid().chars().map(Some).chain(chunk.invalid().iter().map(|_| None))
            })
            .collect();
        let mut offsets = vec![0];
        chars
            .iter()
            .for_each(|c| offsets.push(offsets[offsets.len() - 1] + c.map_or(1, char::len_utf8)));
        Self {
            bytes: bytes.into(),
            remembered: Vec::new(),
            chars,
            offsets,
            origin: 0,
            is_open: false,
            is_for_spec: false,
        }
    }

    /// The input as a spec's patterns see it.
    pub fn for_spec(bytes: &[u8]) -> Self {
        let mut text = Self { is_for_spec: true, ..Self::new(bytes) };
        text.chars.iter_mut().for_each(|c| *c = c.or(Some(char::REPLACEMENT_CHARACTER)));
        text
    }

    /// Reads the input afresh on each side of `offset`, which may lie inside a character.
    fn cut_at(&mut self, bytes: &[u8], offset: usize) {
        let (head, tail) = (Self::for_spec(&bytes[..offset]), Self::for_spec(&bytes[offset..]));
        if !self.offsets.contains(&offset) {
            self.chars = [head.chars, tail.chars].concat();
            self.offsets = head.offsets;
            self.offsets.extend(tail.offsets[1..].iter().map(|it| it + offset));
        }
    }

    fn holds(&self, assertion: &str, at: usize) -> bool {
        let before = (at != self.origin).then(|| self.chars[at - 1].unwrap_or('?'));
        let after = self.chars.get(at).map(|c| c.unwrap_or('?'));
        let word = |c: Option<char>| {
            c.is_some_and(|c| c.is_alphanumeric() && (c.is_ascii() || !assertion.contains("-u")))
        };
        let inside_crlf = (before, after) == (Some('\r'), Some('\n'));
        match assertion {
            r"\b" | r"(?-u:\b)" => word(before) != word(after),
            r"\B" | r"(?-u:\B)" => word(before) == word(after),
            r"\b{start}" => !word(before) && word(after),
            r"\A" => before.is_none(),
            r"\z" => after.is_none(),
            "(?m:^)" => matches!(before, None | Some('\n')),
            "(?m:$)" if self.is_for_spec => matches!(after, None | Some('\n' | '\r')),
            "(?m:$)" | "(?m-R:$)" => matches!(after, None | Some('\n')),
            "(?mR:^)" => matches!(before, None | Some('\n' | '\r')) && !inside_crlf,
            _ => matches!(after, None | Some('\n' | '\r')) && !inside_crlf,
        }
    }

    /// Where matches of `pattern` that start at index `at` can end.
    pub fn ends(&self, pattern: &Pattern, at: usize, case: Case) -> Positions {
        let same = |a: char, b: char| match case {
            Case::Exact => a == b,
            Case::AnyAscii => a.eq_ignore_ascii_case(&b),
            Case::Any => a.to_lowercase().eq(b.to_lowercase()),
        };
        let one = |test: &dyn Fn(char) -> bool| {
            if self.is_open && at == self.chars.len() {
                return [at].into();
            }
            self.chars
                .get(at)
                .copied()
                .flatten()
                .filter(|&c| test(c))
                .map(|_| at + 1)
                .into_iter()
                .collect()
        };
        let step = |from: &Positions, part: &Pattern| {
            from.iter().flat_map(|&at| self.ends(part, at, case)).collect::<Positions>()
        };
        let valid = || at..=at + self.chars[at..].iter().take_while(|c| c.is_some()).count();
        let ends = |part: &Pattern| self.ends(part, at, case);
        match pattern {
            Pattern::Char(own) => one(&|c| same(c, *own)),
            Pattern::Class("[ab]") => one(&|c| same(c, 'a') || same(c, 'b')),
            Pattern::Class("[^a]") => one(&|c| !same(c, 'a')),
            Pattern::Class(".") => one(&|c| c != '\n'),
            Pattern::Class(r"\w") => one(&|c| c.is_alphanumeric() || c == '_'),
            Pattern::Class(r"\s") => one(&char::is_whitespace),
            Pattern::Class(_) => one(&|_| true),
            Pattern::Assert(assertion) => {
                self.holds(assertion, at).then_some(at).into_iter().collect()
            }
            Pattern::Sequence(parts) => {
                parts.iter().fold([at].into(), |from, part| step(&from, part))
            }
            Pattern::Either(parts) => &ends(&parts[0]) | &ends(&parts[1]),
            Pattern::Both(parts) => &ends(&parts[0]) & &ends(&parts[1]),
            Pattern::Minus(parts) => &ends(&parts[0]) - &ends(&parts[1]),
            Pattern::Not(body) => &valid().collect::<Positions>() - &ends(body),
            Pattern::Absent(body) => {
                let first_inside = step(&valid().collect(), body).first().copied();
                valid().filter(|&end| first_inside.is_none_or(|first| end < first)).collect()
            }
            Pattern::Repeat(body, min, max) | Pattern::Lazy(body, min, max) => {
                let mut latest = (0..*min).fold([at].into(), |from, _| step(&from, body));
                let mut all = latest.clone();
                for _ in *min..max.unwrap_or(min + self.chars.len()) {
                    latest = &step(&latest, body) - &all;
                    all.extend(&latest);
                }
                all
            }
            Pattern::Group(body) | Pattern::Named(_, body) => ends(body),
            Pattern::Echo(name) => {
                let Some((_, text)) = self.remembered.iter().find(|it| it.0 == *name) else {
                    return Positions::new();
                };
                let text = Self::new(text);
                let agrees = |index: usize| match (text.chars[index], self.chars.get(at + index)) {
                    (Some(own), Some(&Some(found))) => same(own, found),
                    (None, Some(_)) => {
                        text.bytes_of(index..index + 1) == self.bytes_of(at + index..at + index + 1)
                    }
                    _ => false,
                };
                (0..text.chars.len())
                    .all(agrees)
                    .then_some(at + text.chars.len())
                    .into_iter()
                    .collect()
            }
        }
    }

    fn bytes_of(&self, span: Range<usize>) -> &[u8] {
        &self.bytes[self.offsets[span.start]..self.offsets[span.end]]
    }

    /// The POSIX match of the named group, if it takes part in this match of `pattern`.
    fn named(&self, pattern: &Pattern, span: Range<usize>, case: Case) -> Option<Range<usize>> {
        let fits = |part: &Pattern, span: Range<usize>| {
            self.ends(part, span.start, case).contains(&span.end)
        };
        let longest = |first: &Pattern, rest: &Pattern| {
            let ends = self.ends(first, span.start, case).into_iter();
            ends.rev().find(|&end| end <= span.end && fits(rest, end..span.end))
        };
        match pattern {
            Pattern::Named(..) => Some(span),
            Pattern::Group(body) => self.named(body, span, case),
            Pattern::Either(parts) => {
                self.named(parts.iter().find(|part| fits(part, span.clone()))?, span, case)
            }
            Pattern::Sequence(parts) => {
                let (first, rest) = (parts.first()?, Pattern::Sequence(parts[1..].to_vec()));
                let middle = longest(first, &rest)?;
                self.named(first, span.start..middle, case)
                    .or_else(|| self.named(&rest, middle..span.end, case))
            }
            Pattern::Repeat(body, min, max) if *max != Some(0) && !span.is_empty() => {
                let rest =
                    Pattern::Repeat(body.clone(), min.saturating_sub(1), max.map(|max| max - 1));
                match longest(body, &rest)? {
                    end if end == span.end && *min <= 1 => self.named(body, span, case),
                    end => self.named(&rest, end..span.end, case),
                }
            }
            _ => None,
        }
    }

    /// The text of the rule's named group, if its pattern matches between these indices.
    fn group(&self, rule: &Rule, span: Range<usize>) -> &[u8] {
        self.named(&rule.pattern, span, rule.case).map_or(&[], |span| self.bytes_of(span))
    }

    /// Where the match ends that backtracking from index `at` finds first.
    fn preferred_end(&self, pattern: &Pattern, at: usize) -> Option<usize> {
        let step = |leaf: &Pattern, at: usize| self.ends(leaf, at, Case::Exact).pop_first();
        Program::new(pattern).first_end(at, step)
    }

    /// Where a match of `rule` that starts at index `at` can end, with its trailing context.
    pub fn rule_ends(&self, rule: &Rule, at: usize) -> Vec<usize> {
        if rule.pattern.is_lazy() {
            return Vec::from_iter(self.preferred_end(&rule.pattern, at).filter(|&end| end > at));
        }
        let with_context = |end: usize| match &rule.context {
            Context::Nothing | Context::Until(_) => Some(end),
            Context::Lookahead { body, negated } => {
                (self.ends(body, end, rule.case).is_empty() == *negated).then_some(end)
            }
            Context::Trailing(body, _) => self.ends(body, end, rule.case).first().copied(),
        };
        let ends = self.ends(&rule.pattern, at, rule.case).into_iter().filter(|&end| end > at);
        ends.filter_map(with_context).take(if rule.shortest { 1 } else { usize::MAX }).collect()
    }

    /// The offset at which the closer for that match first ends.
    pub fn closer_end(&self, bytes: &[u8], rule: &Rule, opener: Range<usize>) -> Option<usize> {
        let Context::Until(texts) = &rule.context else { return None };
        let parts: Vec<&[u8]> = texts.iter().map(String::as_bytes).collect();
        let closer = parts.join(self.group(rule, opener.clone()));
        // No two cases of a random character differ in length.
        let folded = |text: &[u8]| match rule.case {
            Case::Exact => text.to_vec(),
            Case::AnyAscii => text.to_ascii_lowercase(),
            Case::Any => {
                let lower = |it: std::str::Utf8Chunk| {
                    [it.valid().to_lowercase().as_bytes(), it.invalid()].concat()
                };
                text.utf8_chunks().flat_map(lower).collect()
            }
        };
        let is_edge = |at: usize| rule.case != Case::Any || self.offsets.contains(&at);
        let is_closer = |span: &Range<usize>| {
            is_edge(span.start)
                && is_edge(span.end)
                && bytes.get(span.clone()).is_some_and(|text| folded(text) == folded(&closer))
        };
        let mut spans = (self.offsets[opener.end]..=bytes.len()).map(|at| at..at + closer.len());
        spans.find(is_closer).map(|span| span.end)
    }

    /// Whether the text from index `at` to `end` starts a match. This is right only for rules with
    /// no assertions, context, intersection or complement.
    fn starts_match(&self, rules: &[Rule], at: usize, end: usize) -> bool {
        let chars = self.chars[at..end].to_vec();
        let open = Self { chars, is_open: true, ..Self::for_spec(b"") };
        rules.iter().any(|rule| open.ends(&rule.pattern, 0, rule.case).contains(&(end - at)))
    }

    /// The index of the rule that wins at index `at`, and where its match ends.
    pub fn winner(&self, rules: &[Rule], at: usize) -> Option<(usize, usize)> {
        let longest = rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| Some((index, *self.rule_ends(rule, at).last()?)));
        longest.rev().max_by_key(|&(_, end)| end)
    }
}

/// The modes that are open.
#[derive(Clone, Default)]
struct Modes {
    current: usize,
    /// Each with the match that pushed the next.
    outer: Vec<(usize, Range<usize>)>,
    /// What the levels remember, by their depth.
    texts: BTreeMap<usize, (char, Vec<u8>)>,
}

impl Modes {
    fn fault(&self, kind: &str, message: &str) -> Fault {
        Fault { kind: kind.into(), message: message.into(), mode: self.current, opener: None }
    }

    fn after(&self, steps: &[Step], span: Range<usize>) -> Result<Self, Fault> {
        let mut next = self.clone();
        for &step in steps {
            next.current = match step {
                Step::Push(_) if next.outer.len() == 255 => {
                    return Err(self.fault("TooDeep", "this is nested more than 255 deep"));
                }
                Step::Push(mode) => {
                    next.outer.push((next.current, span.clone()));
                    mode
                }
                Step::Pop => {
                    let unmatched = || {
                        self.fault("UnmatchedPop", "this closes something that was never opened")
                    };
                    next.texts.remove(&next.outer.len());
                    next.outer.pop().ok_or_else(unmatched)?.0
                }
                Step::Switch(mode) => mode,
            };
        }
        Ok(next)
    }
}

struct Lexing<'l> {
    input: &'l [u8],
    text: Text,
    /// An index into the text.
    at: usize,
    modes: Modes,
    held: Option<usize>,
    /// Once the steps of the match in hand are taken.
    to_remember: Option<(char, Vec<u8>)>,
    items: Items,
}

impl Lexing<'_> {
    /// Yields the held text and all up to the index `end`.
    fn give(&mut self, what: Option<Result<String, Fault>>, end: usize) {
        let start = self.held.take().unwrap_or(self.text.offsets[self.at]);
        self.items.extend(what.map(|what| (what, start, self.text.offsets[end])));
        self.at = end;
    }

    fn act(&mut self, action: &Action, end: usize) {
        let span = self.text.offsets[self.at]..self.text.offsets[end];
        let modes = match self.modes.after(&action.steps, span.clone()) {
            Ok(modes) => modes,
            Err(fault) => return self.give(Some(Err(fault)), end),
        };
        match action.outcome {
            Outcome::Token(_) | Outcome::Skip if self.invalid_fault(end).is_some() => {
                self.give(self.invalid_fault(end).map(Err), end)
            }
            Outcome::Token(kind) => self.give(Some(Ok(format!("K{kind}"))), end),
            Outcome::Error => self.give(Some(Err(self.modes.fault("Rule", "no"))), end),
            Outcome::Skip => self.give(None, end),
            Outcome::More if span.is_empty() => {}
            Outcome::More => {
                self.held.get_or_insert(span.start);
                self.at = end;
            }
        }
        self.modes = modes;
        self.modes.texts.extend(self.to_remember.take().map(|text| (self.modes.outer.len(), text)));
    }

    /// The rule's pattern has won, and ends at the index `end`.
    fn follow(&mut self, rule: &Rule, end: usize) {
        let group = self.text.group(rule, self.at..end).to_vec();
        if group.len() > 255 {
            let fault = self.modes.fault("GroupTooLong", "this delimiter is over 255 bytes long");
            return self.give(Some(Err(fault)), end);
        }
        // The random rules that have these groups all enter a mode.
        let name = ['x', 'y']
            .into_iter()
            .find(|name| rule.pattern.to_string().contains(&format!("(?<{name}>")));
        self.to_remember = name.map(|name| (name, group));
        match rule.context {
            Context::Until(_) => self.act_until(rule, end),
            _ => self.act(&rule.action, end),
        }
        self.to_remember = None;
    }

    fn act_until(&mut self, rule: &Rule, end: usize) {
        let offsets = &self.text.offsets;
        let opener = offsets[self.at]..offsets[end];
        let Some(closed) = self.text.closer_end(self.input, rule, self.at..end) else {
            let fault = self.modes.fault("Unclosed", "this is never closed");
            return self
                .give(Some(Err(Fault { opener: Some(opener), ..fault })), offsets.len() - 1);
        };
        self.text.cut_at(self.input, closed);
        let end = self.text.offsets.binary_search(&closed).unwrap();
        self.act(&rule.action, end);
    }

    fn applies(&self, action: &Action) -> bool {
        self.modes.after(&action.steps, 0..0).is_ok()
    }

    /// About the first invalid byte in the held text and all up to the index `end`.
    fn invalid_fault(&self, end: usize) -> Option<Fault> {
        let start = self.held.unwrap_or(self.text.offsets[self.at]);
        let text = &self.input[start..self.text.offsets[end]];
        let byte = text[str::from_utf8(text).err()?.valid_up_to()];
        let advice = "the text may be in another encoding";
        let message = format!("byte 0x{byte:02X} is not valid UTF-8; {advice}");
        Some(self.modes.fault("InvalidUtf8", &message))
    }

    fn reject(&mut self, spec: &Spec) {
        let bytes = &self.input[self.text.offsets[self.at]..self.text.offsets[self.at + 1]];
        let fault = match str::from_utf8(bytes).map(|text| text.chars().next().unwrap()) {
            Ok(c) => {
                self.modes.fault("UnexpectedChar", &format!("unexpected `{}`", c.escape_debug()))
            }
            Err(_) => self.invalid_fault(self.at + 1).unwrap(),
        };
        let rules = &spec.modes[self.modes.current].rules;
        let is_covered =
            |&end: &usize| spec.prefix_errors && self.text.starts_match(rules, self.at, end);
        let end = (self.at + 1..=self.text.chars.len()).take_while(is_covered).last();
        self.give(Some(Err(fault)), end.unwrap_or(self.at + 1));
    }

    fn take_next(&mut self, spec: &Spec) {
        let mode = &spec.modes[self.modes.current];
        self.text.remembered = self.modes.texts.values().rev().cloned().collect();
        let text = &self.text;
        let is_other = |&at: &usize| text.winner(&mode.rules, at).is_none();
        // No random rule spells the mark out.
        if self.at == 0 && text.chars[0] == Some('\u{FEFF}') && !spec.keep_bom {
            self.text.origin = 1;
            self.at = 1;
        } else if let Some((rule, end)) = text.winner(&mode.rules, self.at) {
            let rule = &mode.rules[rule];
            let given_back = if let Context::Trailing(_, len) = rule.context { len } else { 0 };
            self.follow(rule, end - given_back);
        } else if let Some(action) = mode.on_no_match.as_ref().filter(|it| self.applies(it)) {
            self.act(action, self.at);
        } else if let Some(action) = mode.on_other.as_ref().filter(|_| is_other(&self.at)) {
            let len = (self.at..text.chars.len()).take_while(is_other).count();
            self.act(action, self.at + len);
        } else {
            self.reject(spec);
        }
    }

    fn meet_end(&mut self, spec: &Spec) {
        loop {
            let mode = &spec.modes[self.modes.current];
            let action = mode.on_end.as_ref().or(mode.on_no_match.as_ref());
            let Some(action) = action.filter(|it| self.applies(it)) else { break };
            self.act(action, self.at);
            if action.steps.is_empty() {
                return;
            }
        }
        if self.held.is_some() || !self.modes.outer.is_empty() {
            let fault = self.modes.fault("UnexpectedEnd", "unexpected end of input");
            let opener = self.modes.outer.pop().map(|(_, opener)| opener);
            self.give(Some(Err(Fault { opener, ..fault })), self.at);
        }
    }
}

pub fn lex(spec: &Spec, input: &[u8]) -> Items {
    let text = Text::for_spec(input);
    let mut lexing = Lexing {
        input,
        text,
        at: 0,
        modes: Modes::default(),
        held: None,
        to_remember: None,
        items: Vec::new(),
    };
    while lexing.at < lexing.text.chars.len() {
        lexing.take_next(spec);
    }
    lexing.meet_end(spec);
    lexing.items
}

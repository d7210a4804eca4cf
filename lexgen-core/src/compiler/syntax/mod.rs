//! Patterns as written: [`parse`] reads them into [`Expr`] trees, and `print` writes them back.

mod ascii_case;
mod atom;
mod case;
mod charset;
mod context;
mod extent;
mod fragments;
mod parse;
mod print;
mod suggest;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use self::atom::Folding;
pub(crate) use self::case::folds_for;
pub(crate) use self::charset::CharSet;
pub(crate) use self::context::{Contexts, Side};
pub(crate) use self::fragments::{FileId, Fragments, Scope};
pub(crate) use self::parse::{EchoMark, Obstacle, Parsed, Parser};
pub(crate) use self::suggest::{MOST_CANDIDATES, did_you_mean};
use crate::compiler::recursion::deeper;

/// A string's value, with the place in the source that each of its bytes came from.
#[derive(Clone, Debug)]
pub(crate) struct Located {
    pub text: String,
    /// The whole string in the source, quotes included.
    pub span: Range<usize>,
    /// Ascending (offset in `text`, offset in the source); between them the two advance together.
    /// Where the source has something that stands for no text, one comes before it and one after.
    pub anchors: Vec<(usize, usize)>,
}

impl Located {
    /// Text that is its own source.
    pub fn bare(text: &str) -> Self {
        Self { text: text.into(), span: 0..text.len(), anchors: vec![(0, 0)] }
    }

    pub fn source_span(&self, within: Range<usize>) -> Range<usize> {
        let last_up_to = |offset: usize| self.anchors.partition_point(|it| it.0 <= offset) - 1;
        let source = |anchor: usize, offset: usize| {
            let (text, source) = self.anchors[anchor];
            source + offset - text
        };
        let start = source(last_up_to(within.start), within.start);
        let first_from_end = self.anchors.partition_point(|it| it.0 < within.end);
        let end = source(first_from_end.min(last_up_to(within.end)), within.end);
        start..end.max(start)
    }
}

/// How often a repetition repeats. Both ends are inclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Count {
    pub min: u32,
    pub max: u32,
}

impl Count {
    pub const UNBOUNDED: u32 = u32::MAX;
    pub const STAR: Self = Self { min: 0, max: Self::UNBOUNDED };
    pub const PLUS: Self = Self { min: 1, max: Self::UNBOUNDED };
    pub const OPTIONAL: Self = Self { min: 0, max: 1 };
    pub const ONCE: Self = Self { min: 1, max: 1 };

    /// What is left after one repetition.
    pub fn less_one(self) -> Self {
        let max = if self.max == Self::UNBOUNDED { self.max } else { self.max - 1 };
        Self { min: self.min.saturating_sub(1), max }
    }
}

#[derive(Debug)]
pub(crate) enum Form {
    Set(CharSet),
    Assert(Contexts),
    /// With no parts, the empty string.
    Sequence(Vec<Expr>),
    /// With no parts, nothing.
    Either(Vec<Expr>),
    Both(Vec<Expr>),
    Not(Expr),
    Repeat(Expr, Count),
    /// It differs from `Repeat` only inside `InOrder`.
    LazyRepeat(Expr, Count),
    /// A rule's whole pattern, if it takes its preferred match and not its longest. Its groups
    /// capture nothing.
    InOrder(Expr),
    /// A capturing group, and its name. Groups are numbered by where they open.
    Group(Expr, Option<Arc<str>>),
    Lookahead {
        body: Expr,
        negated: bool,
    },
}

impl Form {
    pub fn parts(&self) -> &[Expr] {
        match self {
            Self::Set(_) | Self::Assert(_) => &[],
            Self::Sequence(parts) | Self::Either(parts) | Self::Both(parts) => parts,
            Self::Not(body)
            | Self::Repeat(body, _)
            | Self::LazyRepeat(body, _)
            | Self::InOrder(body)
            | Self::Group(body, _)
            | Self::Lookahead { body, .. } => std::slice::from_ref(body),
        }
    }
}

#[derive(Debug)]
struct Node {
    form: Form,
    size: usize,
    groups: usize,
}

impl Drop for Node {
    fn drop(&mut self) {
        if !self.form.parts().is_empty() {
            deeper(|| drop(std::mem::replace(&mut self.form, Form::Assert(Contexts::ALL))));
        }
    }
}

/// A pattern. Subtrees are shared, so a fragment is held once however often it is used.
#[derive(Clone, Debug)]
pub(crate) struct Expr(Arc<Node>);

impl Expr {
    pub fn new(form: Form) -> Self {
        let sum = |own: usize, of: fn(&Self) -> usize| {
            form.parts().iter().map(of).fold(own, usize::saturating_add)
        };
        let size = sum(1, Self::size);
        let groups = match form {
            Form::InOrder(_) => 0,
            Form::Group(..) => sum(1, Self::groups),
            _ => sum(0, Self::groups),
        };
        Self(Arc::new(Node { form, size, groups }))
    }

    pub fn sequence(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts)
            .map_or_else(|parts| Self::new(Form::Sequence(parts)), |[only]| only)
    }

    pub fn either(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts)
            .map_or_else(|parts| Self::new(Form::Either(parts)), |[only]| only)
    }

    pub fn single(value: u32) -> Self {
        Self::new(Form::Set(CharSet::single(value)))
    }

    /// Every string.
    pub fn anything(utf8: bool) -> Self {
        Self::new(Form::Repeat(Self::new(Form::Set(CharSet::any(utf8))), Count::STAR))
    }

    /// Every string with no match of `body` inside it.
    pub fn absence(body: Self, utf8: bool) -> Self {
        let anything = Self::anything(utf8);
        Self::new(Form::Not(Self::sequence(vec![anything.clone(), body, anything])))
    }

    /// The body, if this was made by [`Self::absence`].
    pub fn absent(&self) -> Option<&Self> {
        let Form::Not(inside) = self.form() else { return None };
        let Form::Sequence(parts) = inside.form() else { return None };
        let [before, body, after] = &parts[..] else { return None };
        let is_anything = matches!(before.form(), Form::Repeat(_, Count::STAR));
        (is_anything && before.identity() == after.identity()).then_some(body)
    }

    /// Its characters, if its form shows that each of its strings is just one.
    pub fn as_set(&self, utf8: bool) -> Option<CharSet> {
        let is_negated = |part: &Self| matches!(part.form(), Form::Not(_));
        deeper(|| match self.form() {
            Form::Set(set) => Some(set.clone()),
            Form::Group(body, _) | Form::Repeat(body, Count::ONCE) => body.as_set(utf8),
            Form::Either(parts) => {
                let sets: Option<Vec<CharSet>> = parts.iter().map(|it| it.as_set(utf8)).collect();
                Some(CharSet::new(sets?.iter().flat_map(|set| set.ranges().iter().copied())))
            }
            Form::Both(parts) if !parts.iter().all(is_negated) => {
                parts.iter().try_fold(CharSet::any(utf8), |so_far, part| {
                    Some(so_far.intersection(&match part.form() {
                        Form::Not(body) => body.as_set(utf8)?.complement(utf8),
                        _ => part.as_set(utf8)?,
                    }))
                })
            }
            _ => None,
        })
    }

    /// What is inside any groups around the whole.
    pub fn ungrouped(&self) -> &Self {
        let mut inside = self;
        while let Form::Group(body, _) = inside.form() {
            inside = body;
        }
        inside
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    /// How many nodes it has with shared subtrees written out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// How many capturing groups it has.
    pub fn groups(&self) -> usize {
        self.0.groups
    }

    /// The same for all clones of one expression, and for nothing else while one lives.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Bounds on the lengths of its strings, from the form alone. `widths` gives those of a set's
    /// characters.
    pub fn lengths(&self, widths: &(impl Fn(&CharSet) -> Count + Sync)) -> Count {
        let parts = self.form().parts().iter();
        let parts: Vec<Count> = parts.map(|it| deeper(|| it.lengths(widths))).collect();
        let mins = parts.iter().map(|it| it.min);
        let maxes = parts.iter().map(|it| it.max);
        let (min, max) = match self.form() {
            Form::Set(set) => return widths(set),
            Form::Assert(_) | Form::Lookahead { .. } => (0, 0),
            Form::Not(_) => (0, Count::UNBOUNDED),
            Form::Sequence(_) | Form::Group(..) | Form::InOrder(_) => {
                (mins.fold(0, u32::saturating_add), maxes.fold(0, u32::saturating_add))
            }
            Form::Either(_) => (mins.min().unwrap_or(0), maxes.max().unwrap_or(0)),
            Form::Both(_) => (mins.max().unwrap_or(0), maxes.min().unwrap_or(0)),
            Form::Repeat(_, count) | Form::LazyRepeat(_, count) => {
                (parts[0].min.saturating_mul(count.min), parts[0].max.saturating_mul(count.max))
            }
        };
        Count { min, max }
    }

    /// The name, if any, of each group in order.
    pub fn group_names(&self) -> Vec<Option<Arc<str>>> {
        let (mut names, mut stack) = (Vec::new(), vec![self]);
        while let Some(expr) = stack.pop() {
            if let Form::Group(_, name) = expr.form() {
                names.push(name.clone());
            }
            stack.extend(expr.form().parts().iter().rev().filter(|part| part.groups() > 0));
        }
        names
    }
}

/// Whether `text` is an ASCII identifier, as the names of kinds, modes and fragments are.
pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Whether `word` is a keyword, in any edition, that can be written as a raw identifier.
pub(crate) fn is_rust_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}

//! The pattern parser: the structure of the `regex` crate's syntax, with lexgen's additions.
//!
//! ```text
//! either   = both ("|" both)*
//! both     = sequence (("{&}" | "{-}") sequence)*
//! sequence = (primary quantifier*)*
//! primary  = atom | group | "{~}" group | "{" fragment "}"
//! ```

mod class;
mod cursor;
mod echo;
mod group;
mod parsed;
mod quantifier;

use rustc_hash::{FxHashMap, FxHashSet};

use self::cursor::Cursor;
pub(crate) use self::parsed::{EchoMark, Marks, Obstacle, Parsed};
use super::atom::{self, Flags, Folding};
use super::fragments::{FileId, FragmentId, Fragments};
use super::{Expr, Located};
use crate::compiler::recursion::deeper;
use crate::{Code, Diagnostic, Limits};

/// After this many errors, patterns are no longer read.
const MOST_ERRORS: usize = 1000;
/// For each piece of [`Limits::expansion`], the bytes that finding the ends of classes may read in vain.
const REREADS_PER_PIECE: usize = 8;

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

//! Terms: patterns interned in a canonical form, so that equal derivatives are equal ids.
//!
//! [`construct`] keeps them canonical, [`derive`] holds the equations, and [`classes`] says which
//! characters are worth deriving by. [`ordered`] has the equations for lazy quantifiers.

mod classes;
mod construct;
mod convert;
mod derive;
mod lookahead;
mod ordered;
mod search;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use self::classes::Classes;
#[cfg(feature = "compiler")]
pub(crate) use self::classes::most_readable;
pub(crate) use self::convert::Direction;
pub(crate) use self::derive::Symbol;
use self::ordered::{Loop, Site};
use crate::Limits;
use crate::compiler::limits::Limit;
use crate::compiler::syntax::{CharSet, Contexts, Count};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    /// Matches no string.
    pub const NOTHING: Self = Self(0);
    /// Matches the empty string.
    pub const EPSILON: Self = Self(1);
    /// Matches every string. Term 2 is the set that it repeats.
    pub const ANYTHING: Self = Self(3);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct SetId(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Node {
    /// The empty string, at positions with these contexts. With none it is `NOTHING`, and with
    /// all `EPSILON`.
    Empty(Contexts),
    Set(SetId),
    /// The first part is no `Concat`.
    Concat(Term, Term),
    /// Two or more parts, sorted, none an `Or`.
    Or(Box<[Term]>),
    /// Two or more parts, sorted, none an `And`.
    And(Box<[Term]>),
    Not(Term),
    Repeat(Term, Count),
    /// The match may end here if the whole rest of the input matches this. It counts as not
    /// nullable; see [`Terms::end_condition`].
    Ahead(Term),
    /// Alternatives in order of preference.
    Choice(Site, Box<[Term]>),
    /// A repetition inside a `Choice`.
    Loop(Loop),
}

#[derive(Clone, Copy)]
struct Facts {
    /// Where the term matches the empty string.
    nullable: Contexts,
    has_assertion: bool,
    has_lookahead: bool,
    /// Whether it has an intersection, complement or assertion, without which a term that is not
    /// `NOTHING` is sure to match something.
    may_be_empty: bool,
}

/// The arena that terms live in.
pub(crate) struct Terms {
    utf8: bool,
    nodes: IndexSet<Node, FxBuildHasher>,
    facts: Vec<Facts>,
    sets: IndexSet<CharSet, FxBuildHasher>,
    derivatives: FxHashMap<(Term, Symbol), Term>,
    work: usize,
    /// An estimate of the memory in use.
    bytes: usize,
    max_work: usize,
    max_bytes: usize,
}

impl Terms {
    /// An arena with no limits.
    pub fn new(utf8: bool) -> Self {
        let mut terms = Self {
            utf8,
            nodes: IndexSet::default(),
            facts: Vec::new(),
            sets: IndexSet::default(),
            derivatives: FxHashMap::default(),
            work: 0,
            bytes: 0,
            max_work: usize::MAX,
            max_bytes: usize::MAX,
        };
        terms.intern(Node::Empty(Contexts::NONE));
        terms.intern(Node::Empty(Contexts::ALL));
        let any = terms.set(&CharSet::any(utf8));
        terms.intern(Node::Repeat(any, Count::STAR));
        terms
    }

    /// An arena that gives up past the limits: from then on its results mean nothing, and
    /// [`Self::check`] fails.
    pub fn limited(utf8: bool, limits: &Limits) -> Self {
        Self { max_work: limits.work, max_bytes: limits.memory, ..Self::new(utf8) }
    }

    pub fn check(&self) -> Result<(), Limit> {
        if self.bytes > self.max_bytes {
            Err(Limit::Memory)
        } else if self.work > self.max_work {
            Err(Limit::Work)
        } else {
            Ok(())
        }
    }

    /// Counts work and memory that were spent outside the arena.
    pub fn charge(&mut self, work: usize, bytes: usize) {
        (self.work, self.bytes) =
            (self.work.saturating_add(work), self.bytes.saturating_add(bytes));
    }

    /// Gives the next question the whole budget of work, unless an earlier one spoilt the arena.
    pub fn restart_budget(&mut self) {
        if self.check().is_ok() {
            self.work = 0;
        }
    }

    pub fn work(&self) -> usize {
        self.work
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline]
    pub fn nullable(&self, term: Term) -> Contexts {
        self.facts(term).nullable
    }

    #[inline]
    pub fn has_assertion(&self, term: Term) -> bool {
        self.facts(term).has_assertion
    }

    /// Whether the term's form alone shows that it matches something.
    pub fn is_surely_inhabited(&self, term: Term) -> bool {
        term != Term::NOTHING && !self.facts(term).may_be_empty
    }

    #[inline]
    fn facts(&self, term: Term) -> Facts {
        self.facts[term.0 as usize]
    }

    #[inline]
    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    fn intern(&mut self, node: Node) -> Term {
        self.work += 1;
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            let (facts, parts) = self.work_out_facts(&self.nodes[index]);
            self.facts.push(facts);
            self.bytes += 96 + parts * size_of::<Term>();
        }
        Term(index as u32)
    }

    /// The facts about a new node, and how many parts it has.
    fn work_out_facts(&self, node: &Node) -> (Facts, usize) {
        let all = |parts: &[Term]| {
            parts.iter().fold(Contexts::ALL, |so_far, &it| so_far & self.nullable(it))
        };
        let any = |parts: &[Term]| {
            parts.iter().fold(Contexts::NONE, |so_far, &it| so_far | self.nullable(it))
        };
        let (nullable, parts): (Contexts, &[Term]) = match node {
            Node::Empty(contexts) => (*contexts, &[]),
            Node::Set(_) => (Contexts::NONE, &[]),
            &Node::Concat(r, s) => (all(&[r, s]), &[r, s]),
            Node::Or(parts) | Node::Choice(_, parts) => (any(parts), parts),
            Node::And(parts) => (all(parts), parts),
            &Node::Not(r) => (!self.nullable(r), &[r]),
            &Node::Repeat(r, count) | &Node::Loop(Loop { body: r, count, .. }) => {
                (if count.min == 0 { Contexts::ALL } else { self.nullable(r) }, &[r])
            }
            &Node::Ahead(rest) => (Contexts::NONE, &[rest]),
        };
        let asserts =
            matches!(node, Node::Empty(_)) && ![Contexts::NONE, Contexts::ALL].contains(&nullable);
        let restricts = asserts || matches!(node, Node::And(_) | Node::Not(_) | Node::Ahead(_));
        let facts = Facts {
            may_be_empty: restricts || parts.iter().any(|&part| self.facts(part).may_be_empty),
            nullable,
            has_assertion: asserts || parts.iter().any(|&part| self.has_assertion(part)),
            has_lookahead: matches!(node, Node::Ahead(_))
                || parts.iter().any(|&part| self.facts(part).has_lookahead),
        };
        (facts, parts.len())
    }
}

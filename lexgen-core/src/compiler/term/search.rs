//! Finds a shortest string that a term matches, which also decides whether it matches any.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Classes, Node, Term, Terms};
use crate::automaton::ids::ClassId;
use crate::compiler::limits::Limit;
use crate::compiler::syntax::Side;

impl Terms {
    /// A shortest string that `term` matches from a position after `before` to the end of the input.
    pub fn shortest_match(
        &mut self,
        classes: &mut Classes,
        term: Term,
        before: Side,
    ) -> Result<Option<Vec<ClassId>>, Limit> {
        let mut came_by: IndexMap<(Term, Side), Option<(usize, ClassId)>, FxBuildHasher> =
            IndexMap::default();
        came_by.insert((term, before), None);
        let mut index = 0;
        while let Some((&(term, before), &last_step)) = came_by.get_index(index) {
            if self.nullable(term).contains(before, Side::Edge) {
                let steps = std::iter::successors(last_step, |&(from, _)| came_by[from]);
                let mut path: Vec<ClassId> = steps.map(|(_, class)| class).collect();
                path.reverse();
                return Ok(Some(path));
            }
            let leaders = classes.leaders(self, [term]);
            for &class in classes.preferred.iter().filter(|&&class| leaders[class.index()] == class)
            {
                let next = self.derive(term, classes.symbol(before, class));
                // Alternatives are followed one by one, since their combinations can be far more.
                let alternatives =
                    if let Node::Or(parts) = self.node(next) { &parts[..] } else { &[next] };
                for &next in alternatives.iter().filter(|&&next| next != Term::NOTHING) {
                    let side = if self.has_assertion(next) {
                        classes.behind(classes.side(class))
                    } else {
                        Side::Edge
                    };
                    came_by.entry((next, side)).or_insert(Some((index, class)));
                }
            }
            self.charge(classes.count() / 8, 48);
            self.check()?;
            index += 1;
        }
        Ok(None)
    }
}

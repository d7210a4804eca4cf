//! Takes the assertions and lookahead off the ends of a rule's pattern.
//!
//! Groups are found from a match's text alone. A condition that stands at an end has no say in how that is
//! divided, and an assertion with text on both sides can be judged from it.

use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Count, Expr, Form};

/// A condition stands at an end of some matches, and not of all.
pub(crate) struct InnerCondition;

/// Whether a part of the pattern touches one end of the match.
#[derive(Clone, Copy, PartialEq)]
enum Touch {
    Surely,
    Maybe,
    Never,
}

impl Touch {
    /// For a part that has another between it and the end, which takes at least so many characters.
    fn past(self, least: u32) -> Self {
        if least > 0 || self == Self::Never { Self::Never } else { Self::Maybe }
    }
}

/// The start of the match, and its end.
type Ends = [Touch; 2];

pub(crate) fn has_condition(expr: &Expr) -> bool {
    matches!(expr.form(), Form::Assert(_) | Form::Lookahead { .. })
        || expr.form().parts().iter().any(|part| deeper(|| has_condition(part)))
}

pub(crate) fn without_conditions(expr: &Expr) -> Result<Expr, InnerCondition> {
    strip(expr, [Touch::Surely; 2])
}

/// Whether it takes no text and records no group.
fn is_condition(expr: &Expr) -> bool {
    match expr.form() {
        Form::Assert(_) | Form::Lookahead { .. } => true,
        Form::Group(body, None) => deeper(|| is_condition(body)),
        Form::Sequence(parts) | Form::Either(parts) => {
            !parts.is_empty() && parts.iter().all(|part| deeper(|| is_condition(part)))
        }
        _ => false,
    }
}

fn strip(expr: &Expr, ends: Ends) -> Result<Expr, InnerCondition> {
    match expr.form() {
        _ if !has_condition(expr) || ends == [Touch::Never; 2] => Ok(expr.clone()),
        _ if is_condition(expr) && ends.contains(&Touch::Surely) => Ok(Expr::sequence(Vec::new())),
        Form::Group(body, name) => {
            Ok(Expr::new(Form::Group(deeper(|| strip(body, ends))?, name.clone())))
        }
        Form::Sequence(parts) => {
            let starts = touches(parts.iter(), ends[0]);
            let ends = touches(parts.iter().rev(), ends[1]).into_iter().rev();
            let parts = parts.iter().zip(starts).zip(ends);
            let stripped = parts.map(|((part, start), end)| deeper(|| strip(part, [start, end])));
            Ok(Expr::sequence(stripped.collect::<Result<_, _>>()?))
        }
        Form::Assert(_) | Form::Lookahead { .. } => Err(InnerCondition),
        form => {
            let check = |part: &Expr| deeper(|| strip(part, ends.map(|it| it.past(0)))).map(drop);
            form.parts().iter().try_for_each(check).map(|()| expr.clone())
        }
    }
}

/// For each part of a sequence, from one end that the whole has this `touch` with.
fn touches<'e>(parts: impl Iterator<Item = &'e Expr>, mut touch: Touch) -> Vec<Touch> {
    let own = |part: &Expr| {
        let next =
            if is_condition(part) { touch } else { touch.past(part.lengths(&|_| Count::ONCE).min) };
        std::mem::replace(&mut touch, next)
    };
    parts.map(own).collect()
}

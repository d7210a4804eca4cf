//! Takes the assertions and lookahead off a rule's pattern.
//!
//! A module finds groups from a token's text alone. That is enough if each condition stands at an
//! end of the pattern, where it has no say in how the text is divided.

use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Expr, Form};

/// A condition stands inside the pattern.
pub(super) struct InnerCondition;

/// Which ends of the token a part of the pattern is sure to touch.
#[derive(Clone, Copy)]
struct Ends {
    start: bool,
    end: bool,
}

pub(super) fn has_condition(expr: &Expr) -> bool {
    matches!(expr.form(), Form::Assert(_) | Form::Lookahead { .. })
        || expr.form().parts().iter().any(|part| deeper(|| has_condition(part)))
}

pub(super) fn without_conditions(expr: &Expr) -> Result<Expr, InnerCondition> {
    strip(expr, Ends { start: true, end: true })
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
        _ if !has_condition(expr) => Ok(expr.clone()),
        _ if is_condition(expr) && (ends.start || ends.end) => Ok(Expr::sequence(Vec::new())),
        Form::Group(body, name) => {
            Ok(Expr::new(Form::Group(deeper(|| strip(body, ends))?, name.clone())))
        }
        Form::Sequence(parts) => {
            let first_text = parts.iter().position(|part| !is_condition(part)).unwrap_or(0);
            let last_text = parts.iter().rposition(|part| !is_condition(part)).unwrap_or(0);
            let strip_part = |(index, part): (usize, &Expr)| {
                let start = ends.start && index <= first_text;
                let end = ends.end && index >= last_text;
                deeper(|| strip(part, Ends { start, end }))
            };
            Ok(Expr::sequence(parts.iter().enumerate().map(strip_part).collect::<Result<_, _>>()?))
        }
        _ => Err(InnerCondition),
    }
}

//! Changes the paths that start with logos's name.

use proc_macro2::TokenTree;

use super::COMPAT;
use crate::project::edits::Edits;
use crate::rust_source::attribute::attributes;
use crate::rust_source::tokens::{arguments, inside, is_sign, is_word, span_of};
use crate::rust_source::walk::{after_colons, before_colons, is_name, trailing_attributes, walk};

/// What a crate's name stands for, in some scope.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Crate,
    /// A `use` brings it in. That is changed to give `compat` under the old name.
    Imported,
    /// A module of the user's.
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Code,
    /// In `use {..}`.
    UseList,
    /// In `use a::{..}`, where no path starts.
    UseBranches,
}

#[derive(Clone, Copy)]
struct Context {
    meaning: Meaning,
    place: Place,
    /// Whether an `extern crate` must leave its name in its module.
    keeps_name: bool,
}

impl Context {
    const OF_FILE: Self = Self { meaning: Meaning::Crate, place: Place::Code, keeps_name: false };
}

/// `name` is what the file's crate calls logos. Returns whether the file names it.
pub fn change(tokens: &[TokenTree], name: &str, keeps_name: bool, edits: &mut Edits<'_>) -> bool {
    let mut is_named = false;
    let visit = |run: &[TokenTree], context: &mut Context| {
        if context.place == Place::UseBranches {
            return;
        }
        context.meaning = declared_meaning(run, name).unwrap_or(context.meaning);
        for index in (0..run.len()).filter(|&index| is_word(&run[index], name)) {
            is_named |= change_one(run, index, *context, edits);
        }
    };
    walk(tokens, Context { keeps_name, ..Context::OF_FILE }, visit, enter);
    is_named
}

fn enter(outer: &Context, before: &[TokenTree]) -> Context {
    let is_module = matches!(before, [.., keyword, _] if is_word(keyword, "mod"));
    let place = match before {
        _ if outer.place == Place::UseBranches => Place::UseBranches,
        _ if before_colons(before).and_then(<[_]>::last).is_some_and(is_name) => Place::UseBranches,
        _ if outer.place == Place::UseList || ends_in_use(before) => Place::UseList,
        _ => Place::Code,
    };
    Context { meaning: if is_module { Meaning::Crate } else { outer.meaning }, place, ..*outer }
}

fn ends_in_use(tokens: &[TokenTree]) -> bool {
    before_colons(tokens).unwrap_or(tokens).last().is_some_and(|last| is_word(last, "use"))
}

fn declared_meaning(run: &[TokenTree], name: &str) -> Option<Meaning> {
    let mut places = (0..run.len()).filter(|&index| is_word(&run[index], name));
    places.find_map(|index| match (&run[..index], &run[index + 1..]) {
        ([.., keyword], _) if is_word(keyword, "mod") => Some(Meaning::Other),
        (before, [end, ..]) if ends_in_use(before) && is_sign(end, ';') => Some(Meaning::Imported),
        (before, after) if ends_in_use(before) => bare_self(after).map(|_| Meaning::Imported),
        _ => None,
    })
}

/// The `self` in the `::{self, ..}` that these tokens start with.
fn bare_self(after: &[TokenTree]) -> Option<TokenTree> {
    let [TokenTree::Group(list), ..] = after_colons(after)? else { return None };
    arguments(&inside(list)).find_map(|branch| match branch {
        [only] if is_word(only, "self") => Some(only.clone()),
        _ => None,
    })
}

/// Returns whether the name at `index` is the crate's.
fn change_one(run: &[TokenTree], index: usize, context: Context, edits: &mut Edits<'_>) -> bool {
    let (before, name, after) = (&run[..index], &run[index], &run[index + 1..]);
    if matches!(before, [.., first, second] if is_word(first, "extern") && is_word(second, "crate"))
    {
        change_extern_crate(run, index, context.keeps_name, edits);
        return true;
    }
    let is_global = match before_colons(before).map(<[_]>::last) {
        Some(Some(last)) if is_name(last) => return false,
        found => found.is_some(),
    };
    let is_in_use = context.place == Place::UseList || ends_in_use(before);
    let is_hidden = match context.meaning {
        Meaning::Crate => false,
        Meaning::Imported => !is_in_use,
        Meaning::Other => true,
    };
    if is_hidden && !is_global
        || before.last().is_some_and(|it| is_sign(it, '.') || is_sign(it, '$'))
    {
        return false;
    }
    let span = name.span().byte_range();
    if after_colons(after).is_some()
        || is_in_use && after.first().is_some_and(|it| is_word(it, "as"))
    {
        edits.replace(span, COMPAT);
        if let Some(own) = bare_self(after) {
            edits.insert(own.span().byte_range().end, format!(" as {name}"));
        }
    } else if is_in_use {
        edits.replace(span, format!("{COMPAT} as {name}"));
    } else {
        return false;
    }
    true
}

/// Every path that starts with its name is changed. So it is needed only as a member of its module.
fn change_extern_crate(run: &[TokenTree], index: usize, keeps_name: bool, edits: &mut Edits<'_>) {
    let start = index - 2;
    let head = trailing_attributes(&run[..start]);
    let name_at =
        if run.get(index + 1).is_some_and(|it| is_word(it, "as")) { index + 2 } else { index };
    let name = run.get(name_at).filter(|_| keeps_name || head.iter().any(|it| is_word(it, "pub")));
    let Some(name) = name else {
        return edits.remove(span_of(&run[start - head.len()..run.len().min(name_at + 2)]));
    };
    edits.replace(span_of(&run[start..=name_at]), format!("use {COMPAT} as {name}"));
    for attribute in attributes(head).into_iter().filter(|it| it.name == "macro_use") {
        edits.remove(attribute.span);
    }
}

/// The other names that an `extern crate` in the file gives to one of these.
pub fn aliases(tokens: &[TokenTree], names: &[String]) -> Vec<String> {
    let is_renaming = |four: &&[TokenTree]| {
        is_word(&four[0], "crate")
            && names.iter().any(|name| is_word(&four[1], name))
            && is_word(&four[2], "as")
            && !is_word(&four[3], "_")
    };
    tokens.windows(4).filter(is_renaming).map(|four| four[3].to_string()).collect()
}

/// Whether one of these names stands in a path, but not at its start.
pub fn is_reached_by_path(tokens: &[TokenTree], names: &[String]) -> bool {
    let mut is_reached = false;
    let visit = |run: &[TokenTree], context: &mut Context| {
        let mut places = (0..run.len()).filter(|&at| names.iter().any(|it| is_word(&run[at], it)));
        is_reached |= places.any(|at| {
            let outer = before_colons(&run[..at]).and_then(<[_]>::last);
            context.place == Place::UseBranches || outer.is_some_and(is_name)
        });
    };
    walk(tokens, Context::OF_FILE, visit, enter);
    is_reached
}

/// Whether the file has a `#[macro_use] extern crate` for one of these, which gives the derive to every
/// module with no import.
pub fn has_macro_use(tokens: &[TokenTree], names: &[String]) -> bool {
    tokens.windows(3).enumerate().any(|(index, three)| {
        let is_ours = is_word(&three[1], "crate") && names.iter().any(|it| is_word(&three[2], it));
        is_ours && !trailing_attributes(&tokens[..index]).is_empty()
    })
}

//! flex's escapes and classes.

use super::byte_set::{ByteSet, in_class, other_case};
use super::input::Input;
use super::piece::Piece;
use crate::import::regex::with_plain_braces;
use crate::note::Note;

/// What follows a backslash.
pub fn escape(input: &mut Input<'_>) -> Result<u8, Note> {
    let start = input.pos.saturating_sub(1);
    let is_hex = input.sees("x") && input.ahead().nth(1).is_some_and(|it| it.is_ascii_hexdigit());
    input.skip(is_hex.into());
    let (radix, most) = if is_hex { (16, 2) } else { (8, 3) };
    let digits: Vec<u32> =
        input.ahead().take(most).map_while(|it| char::from(it).to_digit(radix)).collect();
    if !digits.is_empty() {
        input.skip(digits.len());
        return Ok(digits.iter().fold(0, |value, digit| radix * value + digit) as u8);
    }
    Ok(match input.take() {
        None | Some(b'\n') => {
            return Err(input.error(start, "expected a character after the backslash"));
        }
        Some(b'a') => 0x07,
        Some(b'b') => 0x08,
        Some(b'f') => 0x0C,
        Some(b'n') => b'\n',
        Some(b'r') => b'\r',
        Some(b't') => b'\t',
        Some(b'v') => 0x0B,
        Some(other) => other,
    })
}

/// A class, and any that `{-}` and `{+}` join to it. `folds` says that case is ignored here, in the
/// spec as in flex.
pub fn classes(input: &mut Input<'_>, folds: bool) -> Result<Piece, Note> {
    let mut joined = class(input, folds)?;
    while let Some(operator) = ["{-}", "{+}"].into_iter().find(|operator| input.eat(operator)) {
        let other = class(input, folds)?;
        let set = match operator {
            "{-}" => joined.set().without(other.set()),
            // flex 2.6 overlooks the `^` of a class that `{+}` joins.
            _ => joined.members.union(other.members),
        };
        joined = Class { members: set, is_negated: false, text: None };
    }
    let set = joined.set();
    let text = joined.text.unwrap_or_else(|| match folds && set.folded() != set {
        true => format!("(?-i:{})", set.spelt()),
        false => set.spelt(),
    });
    Ok(Piece::one_of(set, with_plain_braces(&text)))
}

struct Class {
    /// What its items list.
    members: ByteSet,
    is_negated: bool,
    /// Its items as they were written, if in a spec they mean the same.
    text: Option<String>,
}

impl Class {
    fn set(&self) -> ByteSet {
        if self.is_negated { self.members.complement() } else { self.members }
    }
}

struct Item {
    text: String,
    /// What the text lists.
    listed: ByteSet,
    /// What flex makes of it when case is ignored.
    folded: ByteSet,
}

fn class(input: &mut Input<'_>, folds: bool) -> Result<Class, Note> {
    let start = input.pos;
    if !input.eat("[") {
        return Err(input.error(start, "expected a class"));
    }
    let is_negated = input.eat("^");
    let mut items = vec![item(input, start)?];
    while !input.eat("]") {
        items.push(item(input, start)?);
    }
    let all =
        |part: fn(&Item) -> ByteSet| items.iter().map(part).fold(ByteSet::EMPTY, ByteSet::union);
    let members = all(if folds { |item| item.folded } else { |item| item.listed });
    let is_alike = !folds
        || items
            .iter()
            .all(|item| item.folded == item.listed.folded() && !item.text.contains(":^"));
    let listed: String = items.iter().map(|item| &*item.text).collect();
    // `[:alpha:]` alone would look like a slip for `[[:alpha:]]`.
    let is_plain = is_alike && !listed.starts_with(':');
    Ok(Class {
        members,
        is_negated,
        text: is_plain.then(|| format!("[{}{listed}]", if is_negated { "^" } else { "" })),
    })
}

fn item(input: &mut Input<'_>, class_start: usize) -> Result<Item, Note> {
    if let Some(item) = named_item(input)? {
        return Ok(item);
    }
    let start = input.pos;
    let first = member(input, class_start)?;
    let is_range = input.sees("-") && !matches!(input.ahead().nth(1), Some(b']' | b'\n'));
    input.skip(is_range.into());
    let last = if is_range { member(input, class_start)? } else { first };
    if last < first {
        return Err(input.error(start, "this range runs backward"));
    }
    let listed = ByteSet::of(|byte| (first..=last).contains(&byte));
    // flex folds a range only if both its ends are letters.
    let has_twin = first.is_ascii_alphabetic() && last.is_ascii_alphabetic();
    let twin =
        ByteSet::of(|byte| has_twin && (other_case(first)..=other_case(last)).contains(&byte));
    let text =
        if is_range { format!("{}-{}", in_class(first), in_class(last)) } else { in_class(first) };
    Ok(Item { text, listed, folded: listed.union(twin) })
}

fn member(input: &mut Input<'_>, class_start: usize) -> Result<u8, Note> {
    match input.peek() {
        None | Some(b'\n') => Err(input.error(class_start, "this class is not closed on its line")),
        Some(byte) => {
            input.take();
            if byte == b'\\' { escape(input) } else { Ok(byte) }
        }
    }
}

fn named_item(input: &mut Input<'_>) -> Result<Option<Item>, Note> {
    let start = input.pos;
    let is_negated = input.sees("[:^");
    let after = input.ahead().skip(2 + usize::from(is_negated));
    let name: String = after.take_while(u8::is_ascii_alphabetic).map(char::from).collect();
    let written = format!("[:{}{name}:]", if is_negated { "^" } else { "" });
    if name.is_empty() || !input.eat(&written) {
        return Ok(None);
    }
    let set = ByteSet::named(&name.to_ascii_lowercase())
        .ok_or_else(|| input.error(start, "there is no such class"))?;
    let (listed, folded) = match is_negated {
        false => (set, set.folded()),
        // flex calls these ambiguous, and leaves them out.
        true if set.folded() != set => (set.complement(), ByteSet::EMPTY),
        true => (set.complement(), set.complement()),
    };
    Ok(Some(Item { text: written.to_ascii_lowercase(), listed, folded }))
}

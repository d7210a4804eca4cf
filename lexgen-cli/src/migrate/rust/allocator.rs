//! Under which features a crate is sure to have an allocator.

use super::tree::SourceFile;
use crate::rust_source::attribute::attributes;
use crate::rust_source::condition::Condition;
use crate::rust_source::tokens::{is_sign, is_word};
use crate::rust_source::walk::trailing_attributes;

/// When the crate with this root has an allocator: it has `std`, or names `alloc`.
pub fn condition(root: &SourceFile) -> Condition {
    let mut no_std: Vec<Condition> = Vec::new();
    let mut ways: Vec<Condition> = Vec::new();
    for (index, three) in root.tokens.windows(3).enumerate() {
        let is_crate = |name: &str| {
            three.iter().zip(["extern", "crate", name]).all(|(token, word)| is_word(token, word))
        };
        if is_crate("alloc") || is_crate("std") {
            let before = attributes(trailing_attributes(&root.tokens[..index]));
            let conditions = before.iter().filter(|it| it.name == "cfg");
            ways.push(Condition::All(
                conditions.map(|it| Condition::read(&it.arguments, 0)).collect(),
            ));
        } else if is_sign(&three[1], '!') {
            let inner = attributes(&[three[0].clone(), three[2].clone()]);
            no_std.extend(inner.iter().filter(|it| it.name == "no_std").map(|it| {
                Condition::All(
                    it.condition.iter().map(|it| Condition::read(&it.tokens, 0)).collect(),
                )
            }));
        }
    }
    ways.push(Condition::Not(Box::new(Condition::Any(no_std))));
    Condition::Any(ways)
}

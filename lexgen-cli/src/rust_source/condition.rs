//! The conditions of `cfg`s, and when they hold.

use std::collections::BTreeSet;

use proc_macro2::TokenTree;

use super::attribute::string;
use super::tokens::{arguments, inside, is_word, words};

/// A condition that is deeper, or turns on more settings, is taken to be unknown.
const DEEPEST: usize = 16;
const MOST_SETTINGS: usize = 12;

/// What a `cfg` may say.
pub enum Condition {
    Is(Setting),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Feature(String),
    /// As it is written.
    Other(Vec<String>),
}

impl Condition {
    pub fn read(tokens: &[TokenTree], depth: usize) -> Self {
        let other = || Self::Is(Setting::Other(words(tokens)));
        match tokens {
            [word, TokenTree::Group(group)] if depth < DEEPEST => {
                let parts = arguments(&inside(group)).map(|it| Self::read(it, depth + 1)).collect();
                match word.to_string().as_str() {
                    "all" => Self::All(parts),
                    "any" => Self::Any(parts),
                    "not" => Self::Not(Box::new(Self::All(parts))),
                    _ => other(),
                }
            }
            [word, _, name @ ..] if is_word(word, "feature") => match string(name, &(0..0)) {
                Ok(name) => Self::Is(Setting::Feature(String::from_utf8_lossy(&name.bytes).into())),
                Err(_) => other(),
            },
            _ => other(),
        }
    }

    pub fn always_holds(&self) -> bool {
        self.holds_given(None)
    }

    /// The features that each make it hold, whatever else is set.
    pub fn sufficient_features(&self) -> Vec<String> {
        let name = |setting: &Setting| match setting {
            Setting::Feature(name) if self.holds_given(Some(setting)) => Some(name.clone()),
            _ => None,
        };
        self.settings().into_iter().filter_map(name).collect()
    }

    /// Each way in which these can hold or not, unless they turn on too many settings.
    pub fn outcomes(conditions: &[Self]) -> Option<BTreeSet<Vec<bool>>> {
        let settings: BTreeSet<&Setting> = conditions.iter().flat_map(Self::settings).collect();
        let settings: Vec<&Setting> = settings.into_iter().collect();
        let outcome = |choice: usize| {
            let is_set = |it: &Setting| is_chosen(it, &settings, choice);
            conditions.iter().map(|condition| condition.holds(&is_set)).collect()
        };
        (settings.len() <= MOST_SETTINGS).then(|| (0..1 << settings.len()).map(outcome).collect())
    }

    fn holds_given(&self, given: Option<&Setting>) -> bool {
        let settings: Vec<&Setting> = self.settings().into_iter().collect();
        let holds_for =
            |choice: usize| self.holds(&|it| Some(it) == given || is_chosen(it, &settings, choice));
        settings.len() <= MOST_SETTINGS && (0..1 << settings.len()).all(holds_for)
    }

    fn holds(&self, is_set: &dyn Fn(&Setting) -> bool) -> bool {
        match self {
            Self::Is(setting) => is_set(setting),
            Self::Not(part) => !part.holds(is_set),
            Self::All(parts) => parts.iter().all(|part| part.holds(is_set)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(is_set)),
        }
    }

    fn settings(&self) -> BTreeSet<&Setting> {
        match self {
            Self::Is(setting) => [setting].into(),
            Self::Not(part) => part.settings(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::settings).collect(),
        }
    }
}

/// `choice` has a bit for each of `all`, which are sorted.
fn is_chosen(setting: &Setting, all: &[&Setting], choice: usize) -> bool {
    all.binary_search(&setting).is_ok_and(|index| choice >> index & 1 == 1)
}

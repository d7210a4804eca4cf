//! Reads an enum that derives `Logos`, for logos 0.12 to 0.16.

pub mod bindings;
pub mod callback;
pub mod order;
mod paths;
pub mod pattern;
pub mod priority;
pub mod search;
pub mod source;
pub mod version;

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::Limits;

use self::callback::Callback;
use self::paths::Scope;
use self::pattern::Patterns;
use self::priority::Ranked;
use self::source::{Definition, Enum, Variant};
use super::draft::{Api, Draft, Make, Matcher, Outcome, Rule, RustSection};
use super::names;
use crate::args::ImportArgs;
use crate::note::Note;

struct Reader<'r> {
    text: &'r str,
    source: &'r Enum,
    scope: Scope<'r>,
    patterns: Patterns,
    draft: Draft,
    make: Vec<(String, Make)>,
    ranked: Vec<Ranked>,
    /// The draft's kinds.
    taken: BTreeSet<String>,
    /// How many variants have each function as a callback.
    users: BTreeMap<&'r str, usize>,
}

pub fn read(text: &str, args: &ImportArgs, limits: &Limits) -> Result<Draft, Note> {
    let mut source = source::find(text, args.enum_name.as_deref())?;
    let mut warnings = std::mem::take(&mut source.warnings);
    let always = "this setting is there only under a `cfg`, and in the spec always";
    let conditional = source.conditional_settings.iter();
    warnings.extend(conditional.map(|(span, _)| Note::new(span.clone(), always)));
    let detect = || version::detect(&args.file, &source, limits, &mut warnings);
    let version = args.logos_version.or_else(detect);
    let mut draft = Draft {
        name: source.head.name.clone(),
        comments: source.head.comments.clone(),
        keeps_bom: true,
        kinds: source.variants.iter().map(|variant| variant.name.clone()).collect(),
        origin: source.head.span.clone(),
        warnings,
        ..Draft::default()
    };
    let mut reader = Reader {
        text,
        source: &source,
        scope: Scope::new(&args.file, &source),
        patterns: Patterns::new(&source, version, &mut draft, limits)?,
        taken: draft.kinds.iter().cloned().collect(),
        draft,
        make: Vec::new(),
        ranked: Vec::new(),
        users: users(text, &source),
    };
    source.skips.iter().try_for_each(|skip| reader.add_skip(skip))?;
    source.variants.iter().try_for_each(|variant| reader.add_variant(variant))?;
    reader.add_rust_section();
    let no_gates = vec![None; reader.ranked.len()];
    order::arrange(&mut reader.draft, &reader.ranked, &no_gates, version, limits)?;
    drop_unused_fragments(&mut reader.draft);
    Ok(reader.draft)
}

/// A subpattern may have been written out wherever it is used.
pub fn drop_unused_fragments(draft: &mut Draft) {
    let pattern = |rule: &'_ Rule| match &rule.matcher {
        Matcher::Regex(pattern) => Some(pattern.clone()),
        _ => None,
    };
    let braced = |pattern: &str| -> Vec<String> {
        pattern.split('{').filter_map(|rest| Some(rest.split_once('}')?.0.into())).collect()
    };
    let mut used: BTreeSet<String> =
        draft.rules.iter().filter_map(pattern).flat_map(|it| braced(&it)).collect();
    // A subpattern uses only earlier ones.
    for fragment in draft.fragments.iter().rev() {
        if used.contains(&fragment.name) {
            used.extend(braced(&fragment.pattern));
        }
    }
    draft.fragments.retain(|fragment| used.contains(&fragment.name));
}

fn users<'t>(text: &'t str, source: &Enum) -> BTreeMap<&'t str, usize> {
    let mut users = BTreeMap::new();
    let variants = source.variants.iter().map(|variant| &variant.definitions[..]);
    for definitions in variants.chain(source.skips.chunks(1)) {
        let mut functions: Vec<&str> =
            definitions.iter().filter_map(|it| it.function(text)).collect();
        functions.sort_unstable();
        functions.dedup();
        functions.into_iter().for_each(|function| *users.entry(function).or_default() += 1);
    }
    users
}

impl Reader<'_> {
    fn rule(&mut self, definition: &Definition) -> Result<Rule, Note> {
        let (mut rule, ranks) = self.patterns.rule(definition, &mut self.draft)?;
        if !definition.conditions.is_empty() {
            let message = "this rule is there only under a `cfg`, and in the spec always";
            self.draft.warn(&mut rule, Note::new(definition.span.clone(), message));
        }
        self.ranked.push(ranks);
        Ok(rule)
    }

    /// A `skip` with a callback needs a kind, though no variant.
    fn add_skip(&mut self, skip: &Definition) -> Result<(), Note> {
        let mut rule = self.rule(skip)?;
        if !matches!(Callback::of(skip, None, self.source), Callback::Plain | Callback::Skip) {
            let wanted =
                skip.function(self.text).and_then(names::camel_case).unwrap_or("Skipped".into());
            let is_taken = |name: &str| self.taken.contains(name);
            let kind = match is_taken(&wanted) {
                true => names::unlike(format!("{wanted}{}", self.taken.len()), is_taken),
                false => wanted,
            };
            self.taken.insert(kind.clone());
            let function = self.function_for(&kind, std::slice::from_ref(skip));
            self.leave_callback(&mut rule, skip, &function);
            rule = rule.yielding(&kind);
            self.make.push((kind.clone(), Make::Call(function)));
            self.draft.kinds.push(kind);
        }
        self.draft.add(rule);
        Ok(())
    }

    fn add_variant(&mut self, variant: &Variant) -> Result<(), Note> {
        let callback_of =
            |definition| Callback::of(definition, variant.field.as_deref(), self.source);
        let callbacks: Vec<Callback> = variant.definitions.iter().map(callback_of).collect();
        let mut making = callbacks.iter().filter(|&&callback| callback != Callback::Skip);
        let make = match making.next().map(|&first| (first, making.all(|&other| other == first))) {
            None | Some((Callback::Plain, true)) => None,
            Some((Callback::Text, true)) => Some(Make::Text),
            Some((Callback::Parse, true)) => Some(Make::Parse),
            Some(_) => Some(Make::Call(self.function_for(&variant.name, &variant.definitions))),
        };
        for (index, (definition, callback)) in variant.definitions.iter().zip(callbacks).enumerate()
        {
            let mut rule = self.rule(definition)?.yielding(&variant.name);
            if index == 0 {
                rule.comments.splice(0..0, variant.comments.iter().cloned());
                rule.doc = variant.doc.clone();
            }
            match (&make, callback) {
                (_, Callback::Skip) => {
                    rule.outcome = Outcome::Skip;
                    rule.name.take_if(|_| variant.is_error);
                }
                (Some(Make::Call(function)), _) => {
                    self.leave_callback(&mut rule, definition, function)
                }
                _ => {}
            }
            self.draft.add(rule);
        }
        self.make.extend(make.map(|make| (variant.name.clone(), make)));
        Ok(())
    }

    /// The path of the function for a `Call`: the old callback's, if that was the kind's alone.
    fn function_for(&self, kind: &str, definitions: &[Definition]) -> String {
        let mut functions = definitions.iter().map(|definition| definition.function(self.text));
        let first = functions.next().flatten();
        let own =
            first.filter(|name| functions.all(|other| other == first) && self.users[name] == 1);
        self.scope
            .item(&own.map_or_else(|| format!("make_{}", names::snake_case(kind)), String::from))
    }

    fn leave_callback(&mut self, rule: &mut Rule, definition: &Definition, function: &str) {
        let Some(callback) = &definition.callback else {
            let message = format!("this rule has no callback, but `{function}` must serve it too");
            let help =
                "a kind has one function for all its rules; or make this rule a kind of its own";
            return self
                .draft
                .warn(rule, Note::new(definition.span.clone(), message).with_help(help));
        };
        rule.quote("callback", &self.text[callback.span.clone()]);
        let help = "it takes a `&mut Context<'s>`, and returns `Ok(Some(token))`, `Ok(None)` to skip, or an error";
        let warning =
            Note::new(callback.span.clone(), format!("write this callback as `{function}`"));
        self.draft.warnings.push(warning.with_help(help));
    }

    fn add_rust_section(&mut self) {
        let Enum { extras, error_callback, .. } = self.source;
        let mut error = self.source.own_error();
        let mut warn = |span: &std::ops::Range<usize>, message: &str| {
            self.draft.warnings.push(Note::new(span.clone(), message));
        };
        if let Some(foreign) = error.take_if(|error| !self.scope.is_own_type(&error.tokens)) {
            let message = "only a type of your own crate can have `From<LexError>`, so the spec's \
                errors are `LexError`s";
            warn(&foreign.span, message);
        }
        error.iter().for_each(|it| warn(&it.span, "give this type an `impl From<LexError>`"));
        let concrete = self.source.concrete_types.iter().map(|(_, code)| code);
        for code in concrete.chain(extras).chain(error) {
            if self.scope.is_in_doubt(&code.tokens) {
                warn(&code.span, "this type comes from a `use ..::*`; mend its path in the spec");
            }
        }
        error_callback
            .iter()
            .for_each(|it| warn(&it.span, "move this callback into `From<LexError>`"));
        if self.source.head.is_local {
            warn(
                &self.source.head.span,
                "move this enum out of its function, so that a module can name it",
            );
        }
        let api = Api::Tokens {
            token: self.scope.token(),
            error: error.map(|error| self.scope.qualified(&error.tokens)),
            state: extras.as_ref().map(|extras| self.scope.qualified(&extras.tokens)),
        };
        self.draft.rust = Some(RustSection { api, make: std::mem::take(&mut self.make) });
    }
}

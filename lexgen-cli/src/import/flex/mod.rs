//! Reads a flex scanner, as flex 2.6 would.

mod action;
mod byte_set;
mod class;
mod convert;
mod declarations;
mod input;
mod modes;
mod pattern;
mod piece;
mod rules;

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::Limits;

use self::action::{Action, returning_macros};
use self::convert::Converter;
use self::declarations::Declarations;
use self::input::{Input, is_anchored};
use self::modes::Modes;
use self::pattern::{Definition, Parser};
use super::draft::{Draft, Fragment};
use super::{Note, names};

pub fn read(source: &[u8], name: String, limits: &Limits) -> Result<Draft, Note> {
    let mut input = Input::new(source, 0..source.len());
    let mut declarations = declarations::read(&mut input)?;
    let mut draft = Draft {
        name,
        comments: std::mem::take(&mut declarations.comments),
        reads_bytes: true,
        ..Draft::default()
    };
    let definitions = definitions(&declarations)?;
    let fragment_names: Vec<String> =
        declarations.definitions.iter().map(|it| definitions[&it.name].fragment.clone()).collect();
    let mut parser = Parser::new(source, definitions, &declarations, limits);
    let mut modes = Modes::new(&declarations.conditions);
    let written = rules::read(&mut input, &mut parser, &modes.condition_names())?;

    for (definition, name) in declarations.definitions.iter().zip(fragment_names) {
        let text = &source[definition.span.clone()];
        // One that is no pattern by itself has been written out where it is used, if anywhere.
        match parser.fragment(&definition.name).ok().filter(|_| !is_anchored(text)) {
            Some(piece) => draft.fragments.push(Fragment {
                comments: definition.comments.clone(),
                name,
                pattern: piece.text,
                origin: definition.span.clone(),
            }),
            None => draft.comments.push(format!(
                "`{name}` is not a fragment here: {}",
                String::from_utf8_lossy(text)
            )),
        }
    }

    let loose_code: Vec<&str> = written.loose_code.iter().map(|code| &*code.text).collect();
    let macros = returning_macros(&[&declarations.code, &*loose_code.join("\n")].join("\n"));
    for code in &written.loose_code {
        if ["BEGIN", "_state", "return"].iter().any(|word| code.text.contains(word))
            && !code.text.contains("#define")
        {
            draft.warnings.push(Note::new(
                code.span.clone(),
                "this code steers the scanner, and has no place in a spec",
            ));
        }
    }
    let actions: Vec<Action> =
        written.rules.iter().map(|rule| Action::new(&rule.action.text, &macros)).collect();
    written.rules.iter().zip(&actions).for_each(|(rule, action)| modes.survey(rule, action));
    let mut converter = Converter { draft, modes: &mut modes, folds: declarations.folds };
    written.rules.iter().zip(actions).for_each(|(rule, action)| converter.add(rule, action));
    let mut draft = converter.draft;
    modes.finish(&mut draft, !declarations.has_no_default);
    Ok(draft)
}

fn definitions(declarations: &Declarations) -> Result<BTreeMap<String, Definition>, Note> {
    let mut definitions: BTreeMap<String, Definition> = BTreeMap::new();
    let mut taken: BTreeSet<String> =
        declarations.definitions.iter().map(|it| it.name.clone()).collect();
    for written in &declarations.definitions {
        let mut fragment = written.name.clone();
        if fragment.contains('-') {
            fragment = names::unlike(fragment.replace('-', "_"), |name| taken.contains(name));
            taken.insert(fragment.clone());
        }
        let definition = Definition { fragment, span: written.span.clone() };
        if definitions.insert(written.name.clone(), definition).is_some() {
            return Err(Note::new(
                written.span.clone(),
                format!("`{}` is defined twice", written.name),
            ));
        }
    }
    Ok(definitions)
}

//! Reads a flex scanner, as flex 2.6 would.

mod action;
mod byte_set;
mod c;
mod class;
mod convert;
mod counting;
mod declarations;
mod input;
mod modes;
mod options;
mod pattern;
mod piece;
mod program;
mod rules;
mod skeleton;
mod stack;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::PathBuf;

use lexgen_core::Limits;

use self::c::headers::Reader;
use self::convert::Converter;
use self::declarations::Declarations;
use self::input::{Input, is_anchored};
use self::modes::Modes;
use self::pattern::{Definition, Parser};
use self::program::Program;
use self::rules::Rules;
use super::budget::Budget;
use super::draft::{Draft, Fragment};
use super::names;
use super::sources::{SourceId, Sources};
use crate::note::Note;

/// Headers are looked for in `folders` too.
pub fn read(
    sources: &mut Sources,
    folders: &[PathBuf],
    name: String,
    limits: &Limits,
) -> Result<Draft, Note> {
    let source = &sources[SourceId::MAIN].text.clone();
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
    let mut parser = Parser::new(source, definitions, &declarations.options, limits);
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

    input.take_line();
    let last_section = input.pos..source.len();
    let options = &declarations.options;
    let reader = Reader::new(sources, folders, options);
    let all_code = all_code(&declarations, &written, &last_section);
    let mut program = Program::new(reader, &all_code, &declarations.code, Budget::new(limits))?;
    if let Some(condition) = program.start(|name| modes.has_condition(name))? {
        modes.start_in(&condition);
    }
    let mut actions = Vec::new();
    for rule in &written.rules {
        program.read_loose(&rule.code_before)?;
        let commented = program.action(&rule.action.span)?;
        modes.survey(rule, &commented.action);
        actions.push(commented);
    }
    program.read_loose(&written.code_after)?;

    let mut converter = Converter::new(draft, modes, options.folds);
    written.rules.iter().zip(actions).for_each(|(rule, action)| converter.add(rule, action));
    if let Some(action) = program.default_end()? {
        converter.add_default_end(&action, program.definition("yyterminate").unwrap_or_default());
    }
    let default = match options.has_no_default {
        true => None,
        false => {
            let hook = program.definition("ECHO").or_else(|| program.definition("YY_BREAK"));
            Some(converter.default_rule(&program.default_action()?, hook.unwrap_or_default()))
        }
    };
    let outside = [&declarations.code[..], &[last_section]].concat();
    let is_steered = program.check_outside(&outside, !options.has_no_wrap)?;
    let mut draft = converter.finish(default, is_steered);
    draft.warnings.extend(options.warnings.iter().cloned().chain(program.warnings));
    Ok(draft)
}

fn all_code(
    declarations: &Declarations,
    written: &Rules,
    last_section: &Range<usize>,
) -> Vec<Range<usize>> {
    let in_rules =
        written.rules.iter().flat_map(|it| it.code_before.iter().chain([&it.action.span]));
    let all = declarations.code.iter().chain(in_rules).chain(&written.code_after);
    all.chain([last_section]).cloned().collect()
}

fn definitions(declarations: &Declarations) -> Result<BTreeMap<String, Definition>, Note> {
    let mut definitions: BTreeMap<String, Definition> = BTreeMap::new();
    let mut taken: BTreeSet<String> =
        declarations.definitions.iter().map(|it| it.name.clone()).collect();
    for written in &declarations.definitions {
        let mut fragment = written.name.clone();
        if fragment.contains('-') {
            fragment = names::claim(fragment.replace('-', "_"), &mut taken);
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

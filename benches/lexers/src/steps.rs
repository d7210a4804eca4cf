//! Grammars with modes, beside their twins with none and beside re2c.

use peers::{Engine, conditions};

use crate::engines::{self, Grammar};
use crate::inputs::{Group, Input, go_files};
use crate::sections::{BRANCHING, HASHING, LISTING, PARSING, Ratio, Section};

const OVER_PLAIN: Ratio = Ratio { heading: "auto / plain", above: "auto", below: &["plain"] };
const LOADED: Ratio =
    Ratio { heading: "loaded / plain loaded", above: "loaded", below: &["plain loaded"] };

const SHAPES: Section = Section {
    title: "Shapes of one grammar, hashing",
    columns: &["auto", "plain", "loaded", "plain loaded", "re2c", "conditions"],
    ratios: &[
        OVER_PLAIN,
        Ratio { heading: "auto / re2c", above: "auto", below: &["re2c"] },
        Ratio { heading: "auto / conditions", above: "auto", below: &["conditions"] },
        LOADED,
    ],
    ..HASHING
};

const SHAPE_SECTIONS: [Section; 4] = [
    SHAPES,
    Section { title: "Shapes, branching", consumer: BRANCHING.consumer, ..SHAPES },
    Section { title: "Shapes, parser", consumer: PARSING.consumer, ..SHAPES },
    Section {
        title: "Shapes, `collect_into`",
        consumer: LISTING.consumer,
        columns: &["auto list", "plain list", "re2c"],
        ratios: &[
            Ratio { heading: "auto / plain", above: "auto list", below: &["plain list"] },
            Ratio { heading: "auto / re2c", above: "auto list", below: &["re2c"] },
        ],
        ..SHAPES
    },
];

const TWINS: Section = Section {
    title: "Shipped grammars with modes, beside twins with none",
    columns: &["auto", "plain", "loaded", "plain loaded"],
    ratios: &[OVER_PLAIN, LOADED],
    has_same_tokens: false,
    ..HASHING
};

/// The files of the input called `source` in which the grammar finds no error.
fn input(name: &'static str, grammar: Grammar, inputs: &[Input], source: &str) -> Input {
    let files = inputs.iter().filter(|it| it.name == source).flat_map(|it| &it.files);
    let files = files.filter(|file| grammar.tables.lex(file).all(|item| item.is_ok()));
    Input { name, group: Group::Other, files: files.cloned().collect(), grammar }
}

pub fn print(inputs: &[Input]) {
    let shape = |name: &'static str, mut grammar: Grammar, conditions: Vec<Engine>| {
        grammar.engines.extend(conditions);
        input(name, grammar, inputs, "C: Lua")
    };
    let mut shapes = vec![
        shape("Switching", engines::switching::grammar(), conditions::switching()),
        shape("Handing over", engines::handing::grammar(), conditions::handing()),
        shape("Pushing", engines::pushing::grammar(), conditions::pushing()),
        shape("Holding", engines::holding::grammar(), conditions::holding()),
        shape("`until`", engines::until::grammar(), Vec::new()),
    ];
    let mut twins = vec![
        input("toml.ron", engines::moded_toml::grammar(), inputs, "TOML: manifests"),
        input("python312.ron", engines::python312::grammar(), inputs, "Python: modules"),
        Input { name: "go.ron", group: Group::Other, files: go_files(), grammar: engines::go() },
    ];
    shapes.retain(|input| !input.files.is_empty());
    twins.retain(|input| !input.files.is_empty());
    SHAPE_SECTIONS.iter().for_each(|section| section.print(&shapes));
    TWINS.print(&twins);
}

//! Measures every lexer on every input in one run, and prints Markdown tables.
//! `lexers [SECTION [FILTER]]` runs one section, on the inputs whose names hold the filter.
//! `lexers count PATH` and `lexers logos-source` serve commands.py, and `lexers c-files DIR` bindings/race.py.

mod control;
mod documents;
mod engines;
mod inputs;
mod measure;
mod sections;
mod steps;
mod synthetic;

use std::fs;
use std::hint::black_box;
use std::path::Path;

use crate::inputs::Input;
use crate::measure::{heading, row, typical_times};
use crate::sections::SECTIONS;

/// Writes 300 MB of C to `path`, and returns the library's speed in MB/s at counting its tokens.
fn count_in_memory(path: &str) -> f64 {
    let text = fs::read(corpus::sqlite()).expect("sqlite3.c is there");
    let large = text.repeat(300_000_000 / text.len());
    fs::write(path, &large).expect("the file can be written");
    let tables = engines::c::grammar().tables;
    let time = typical_times(1, |_| _ = black_box(tables.lex_bytes(&large).count()));
    large.len() as f64 / time[0] / 1e6
}

/// Writes the C grammar for each generator, and below `inputs` a folder for each input in C.
fn write_c_files(folder: &Path) -> std::io::Result<()> {
    fs::write(folder.join("c.ron"), include_str!(concat!(env!("OUT_DIR"), "/c.ron")))?;
    fs::write(folder.join("c.re"), peers::c::RE2C_SOURCE)?;
    fs::write(folder.join("c.l"), peers::c::FLEX_SOURCE)?;
    for input in inputs::all() {
        let Some(name) = input.name.strip_prefix("C: ") else { continue };
        let own = folder.join("inputs").join(name);
        fs::create_dir_all(&own)?;
        for (index, file) in input.files.iter().enumerate() {
            fs::write(own.join(index.to_string()), file)?;
        }
    }
    Ok(())
}

fn print_sizes(inputs: &[Input]) {
    heading("Inputs", &["Input", "Files", "KB", "Median file, KB"]);
    for input in inputs {
        let mut sizes: Vec<usize> = input.files.iter().map(String::len).collect();
        sizes.sort_unstable();
        let total = sizes.iter().sum::<usize>() / 1000;
        let median = sizes[sizes.len() / 2] as f64 / 1000.0;
        row([
            input.name.into(),
            sizes.len().to_string(),
            total.to_string(),
            format!("{median:.1}"),
        ]);
    }
}

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match &args[..] {
        [helper] if helper == "logos-source" => return print!("{}", peers::rust::LOGOS_SOURCE),
        [helper, path] if helper == "count" => return println!("{}", count_in_memory(path)),
        [helper, path] if helper == "c-files" => {
            return write_c_files(path.as_ref()).expect("the folder can be written");
        }
        _ => {}
    }
    let wanted = |key: &str| args.first().is_none_or(|section| section == key);
    let mut inputs = inputs::all();
    inputs.retain(|input| args.get(1).is_none_or(|filter| input.name.contains(filter)));
    SECTIONS
        .iter()
        .filter(|section| wanted(section.key))
        .for_each(|section| section.print(&inputs));
    if wanted("steps") {
        steps::print(&inputs);
    }
    if let Some(input) = inputs.iter().find(|it| it.name.contains("sqlite") && wanted("control")) {
        control::print(input.grammar.tables, &input.files[0]);
    }
    if let Some(input) = inputs.iter().find(|it| it.name.contains("syn") && wanted("control")) {
        documents::print(&input.files);
    }
    if wanted("inputs") {
        print_sizes(&inputs);
    }
}

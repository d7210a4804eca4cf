//! The least that it takes: `build.rs` turns a spec into a module, and this includes it.

use lexgen_core::runtime::Locator;

mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

fn main() {
    let text = "speed = fast # of course\nsize = 1.5?";
    let mut locator = Locator::new(text);
    for item in settings::lex(text) {
        match item {
            Ok(token) => println!("{} {}", token.kind.name(), token.text(text)),
            Err(error) => println!("line {}: {error}", locator.locate(error.start).line),
        }
    }
}

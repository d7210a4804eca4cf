//! What `import` and `migrate` say about a place in another tool's source.

use std::ops::Range;

use lexgen_core::report::{Excerpt, Report};
use lexgen_core::runtime::Locator;

use crate::console::Console;

/// An error or a warning about the source.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl Note {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

pub fn show(
    console: &mut Console,
    name: &str,
    source: &[u8],
    notes: &[Note],
    begin: fn(&str) -> Report,
) {
    let mut locator = Locator::new(source);
    for Note { span, message, help } in notes {
        let report = begin(message).with_label(Excerpt::of_text(&mut locator, span.clone()), "");
        let report = help.iter().fold(report, |report, help| report.with_help(help));
        console.tell(&report.render(name, console.color));
    }
}

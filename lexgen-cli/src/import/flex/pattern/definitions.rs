//! A `{name}` in a pattern: a fragment where that means the same, and otherwise written out.

use std::ops::Range;

use super::{Definition, Flags, Parser, Place};
use crate::import::flex::input::{Input, is_anchored, name_ahead};
use crate::import::flex::piece::Piece;
use crate::note::Note;

impl Parser<'_> {
    /// The definition as a fragment has it.
    pub fn fragment(&mut self, name: &str) -> Result<Piece, Note> {
        self.depth = 0;
        self.definition(name, self.usual)
    }

    /// The error is `None` if there is no such definition.
    pub(super) fn use_of(&mut self, name: &str, flags: Flags) -> Result<Piece, Option<Note>> {
        let fragment = self.definitions.get(name).ok_or(None)?.fragment.clone();
        let piece = Piece { definition: Some(name.into()), ..self.definition(name, flags)? };
        let span = self.definitions[name].span.clone();
        if flags == self.usual {
            return Ok(Piece { literal: None, ..piece.written_as(format!("{{{fragment}}}")) });
        }
        // Under other flags it has another meaning than its fragment.
        self.budget.spend(piece.text.len(), &span)?;
        Ok(piece)
    }

    fn definition(&mut self, name: &str, flags: Flags) -> Result<Piece, Note> {
        let key = (name.to_owned(), flags);
        if let Some(piece) = self.parsed.get(&key) {
            return Ok(piece.clone());
        }
        let span = self.definitions[name].span.clone();
        let mut input = Input::new(self.source, span.clone());
        // flex puts it in parentheses, so it may start with flags.
        let piece = self.inside_group(&mut input, span.start, flags)?;
        if input.peek().is_some() {
            return Err(Note::new(
                input.pos..span.end,
                "a definition can hold no blank, no `/` and no stray `)`",
            ));
        }
        self.parsed.insert(key, piece.clone());
        Ok(piece)
    }

    /// flex puts no group around a definition with an anchor, or one that ends trailing context.
    pub(super) fn write_out_bare(
        &mut self,
        input: &mut Input<'_>,
        place: Place,
    ) -> Result<(), Note> {
        while let Some(name) = name_ahead(input) {
            let Some(Definition { span, .. }) = self.definitions.get(&name) else { break };
            let (span, text) = (span.clone(), &self.source[span.clone()]);
            let is_last =
                input.ahead().nth(name.len() + 2).is_none_or(|it| it.is_ascii_whitespace());
            let splits_context = place.is_in_context && is_last && text.contains(&b'|');
            let must_be_bare = is_anchored(text) || splits_context;
            if !must_be_bare && !self.are_definitions_bare {
                break;
            }
            self.budget.spend(text.len(), &span)?;
            if !must_be_bare && self.is_atom(span, place) {
                break;
            }
            input.skip(name.len() + 2);
            input.put_back(text);
        }
        Ok(())
    }

    /// Whether a definition means the same with and without a group around it.
    fn is_atom(&mut self, span: Range<usize>, place: Place) -> bool {
        let depth = self.depth;
        let mut input = Input::new(self.source, span);
        let is_atom = !input.sees("{") && self.atom(&mut input, place).is_ok();
        self.depth = depth;
        is_atom && input.peek().is_none()
    }
}

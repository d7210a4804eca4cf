//! A file that the editor has open.

use lexgen_core::runtime::{self, AllPieces, Column, EditError, Locator, Piece};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, Position, Range, SemanticToken, TextDocumentContentChangeEvent,
};

use crate::colours::Colour;
use crate::lexer::script;

pub struct File {
    text: String,
    /// With skipped text, for the comments.
    document: script::Document<Colour, AllPieces>,
}

/// The protocol counts from 0.
fn position(at: runtime::Position) -> Position {
    Position::new(at.line as u32 - 1, at.utf16_column as u32 - 1)
}

impl File {
    pub fn new(text: String) -> Self {
        Self { document: script::document(&text, Colour::of).with_skipped(), text }
    }

    fn locator(&self) -> Locator<'_> {
        Locator::new(&self.text).with_lone_cr()
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> Result<(), EditError> {
        let mut locator = self.locator();
        let mut offset = |at: Position| {
            locator.offset_at(at.line as usize + 1, Column::Utf16(at.character as usize + 1))
        };
        let (start, end) =
            change.range.map_or((0, self.text.len()), |it| (offset(it.start), offset(it.end)));
        let replaced = start.min(end)..start.max(end);
        self.text.replace_range(replaced.clone(), &change.text);
        self.document.edit(&self.text, replaced).map(drop)
    }

    pub fn semantic_tokens(&self) -> Vec<SemanticToken> {
        let (mut locator, mut last, mut tokens) = (self.locator(), Position::default(), Vec::new());
        for piece in self.document.items(0..self.document.len()).flatten() {
            let colour = match piece.kind {
                Piece::Token(colour) => colour,
                Piece::Skipped(Some(_)) => Colour::Comment,
                Piece::Skipped(None) => continue,
            };
            for part in locator.lines(piece.span()) {
                let (start, end) = (position(part.start), position(part.end));
                tokens.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character
                        - if start.line == last.line { last.character } else { 0 },
                    length: end.character - start.character,
                    token_type: colour as u32,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
        tokens
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut locator = self.locator();
        let errors = self.document.items(0..self.document.len()).filter_map(Result::err);
        let diagnostic = |error: runtime::LexError| {
            // What is never closed is best shown where it was opened.
            let span = error.opener().unwrap_or(error.span());
            Diagnostic {
                range: Range::new(
                    position(locator.locate(span.start)),
                    position(locator.locate(span.end)),
                ),
                severity: Some(DiagnosticSeverity::ERROR),
                message: script::tables().explain(&self.text, &error).message,
                ..Diagnostic::default()
            }
        };
        errors.map(diagnostic).collect()
    }
}

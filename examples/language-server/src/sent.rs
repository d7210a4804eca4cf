//! The tokens that the editor was last sent for a file, so that the next answer can be a delta.

use lsp_types::{
    SemanticToken, SemanticTokens, SemanticTokensDelta, SemanticTokensEdit,
    SemanticTokensFullDeltaResult,
};

/// The protocol's offsets count numbers, and not tokens.
const NUMBERS_IN_A_TOKEN: usize = 5;

#[derive(Default)]
pub struct Sent {
    id: u64,
    tokens: Vec<SemanticToken>,
}

impl Sent {
    /// A delta if the editor has the last answer, which it names as `known`; and else all the tokens.
    pub fn answer(
        &mut self,
        known: Option<&str>,
        tokens: Vec<SemanticToken>,
    ) -> SemanticTokensFullDeltaResult {
        let is_known = known == Some(&self.id.to_string());
        let old = std::mem::replace(&mut self.tokens, tokens);
        self.id += 1;
        let result_id = Some(self.id.to_string());
        if is_known {
            SemanticTokensDelta { result_id, edits: vec![difference(&old, &self.tokens)] }.into()
        } else {
            SemanticTokens { result_id, data: self.tokens.clone() }.into()
        }
    }
}

fn difference(old: &[SemanticToken], new: &[SemanticToken]) -> SemanticTokensEdit {
    let before = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[before..], &new[before..]);
    let after = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    SemanticTokensEdit {
        start: (before * NUMBERS_IN_A_TOKEN) as u32,
        delete_count: ((old.len() - after) * NUMBERS_IN_A_TOKEN) as u32,
        data: Some(new[..new.len() - after].to_vec()),
    }
}

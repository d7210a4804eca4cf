#[derive(Debug, PartialEq, logos::Logos)]
#[logos(extras = usize)]
pub enum Piece {
    #[regex(r#"[^"\\]+"#)]
    Text,
    #[regex(r"\\.")]
    Escape,
    #[token("\"")]
    End,
}

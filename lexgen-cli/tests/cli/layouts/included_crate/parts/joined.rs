#[derive(logos::Logos, Debug, PartialEq)]
pub enum Token {
    #[token("b")]
    B,
}

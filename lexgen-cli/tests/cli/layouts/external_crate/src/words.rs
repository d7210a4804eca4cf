use crate::logos::Logos;
use crate::other_name::Source;

#[derive(Logos, Debug, PartialEq)]
#[logos(source = String)]
pub(crate) enum Word {
    #[token("ab")]
    Plain,
    #[token("ab!!", is_followed)]
    Loud(bool),
}

fn is_followed(lex: &mut other_name::Lexer<Word>) -> bool {
    let end = lex.span().end;
    lex.source().read::<&[u8; 2]>(end) == Some(b"ab") && lex.source().read::<u8>(99).is_none()
}

pub(crate) fn all(text: &<Word as Logos>::Source) -> Vec<Option<Word>> {
    Word::lexer(text).map(Result::ok).collect()
}

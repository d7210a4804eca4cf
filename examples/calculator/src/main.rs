//! A calculator: lexgen makes the tokens, and LALRPOP parses them. Give it sums as arguments.

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

lalrpop_util::lalrpop_mod!(parser);

#[derive(Clone, Debug)]
pub enum Token<'s> {
    Number(f64),
    Name(&'s str),
    Plus,
    Minus,
    Star,
    Slash,
    LParen,
    RParen,
}

fn main() {
    let mut sums: Vec<String> = std::env::args().skip(1).collect();
    if sums.is_empty() {
        let samples = ["2 * (3 + 4.5)", "1 - -1e3 / 8", "2 * pi", "tau", "(1 + 2) (", "1 ? 2"];
        sums = samples.map(String::from).into();
    }
    for text in &sums {
        match parser::SumParser::new().parse(calc::tokens(text).spanned()) {
            Ok(value) => println!("{text} = {value}"),
            Err(error) => println!("{text}: {}", error.map_token(|token| format!("{token:?}"))),
        }
    }
}

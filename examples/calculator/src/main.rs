//! A calculator: lexgen makes the tokens, and LALRPOP parses them. Give it sums as arguments.

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

lalrpop_util::lalrpop_mod!(parser);

fn main() {
    let mut sums: Vec<String> = std::env::args().skip(1).collect();
    if sums.is_empty() {
        sums = ["2 * (3 + 4.5)", "1 - -1e3 / 8", "(1 + 2) (", "1 ? 2"].map(String::from).into();
    }
    for text in &sums {
        let tokens =
            calc::lex(text).map(|item| item.map(|token| (token.start, token.kind, token.end)));
        match parser::SumParser::new().parse(text, tokens) {
            Ok(value) => println!("{text} = {value}"),
            Err(error) => println!("{text}: {}", error.map_token(calc::Kind::name)),
        }
    }
}

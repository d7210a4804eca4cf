//! A lossless syntax tree: lexgen's `Kind` is the `SyntaxKind` of rowan's tokens and nodes alike.
//! Give it a Lisp program as its argument.

use rowan::GreenNodeBuilder;

use crate::lisp::Kind as SyntaxKind;

mod lisp {
    include!(concat!(env!("OUT_DIR"), "/lisp.rs"));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Lisp {}

impl rowan::Language for Lisp {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        raw.0.try_into().expect("the tree holds only these kinds")
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind.into())
    }
}

fn parse(text: &str) -> rowan::SyntaxNode<Lisp> {
    let mut builder = GreenNodeBuilder::new();
    let mut open_lists: usize = 0;
    builder.start_node(SyntaxKind::Root.into());
    for item in lisp::lex(text) {
        let (kind, span) = match item {
            Ok(token) => (token.kind, token.span()),
            Err(error) => (SyntaxKind::Error, error.span()),
        };
        if kind == SyntaxKind::Open {
            builder.start_node(SyntaxKind::List.into());
            open_lists += 1;
        }
        builder.token(kind.into(), &text[span]);
        if kind == SyntaxKind::Close && open_lists > 0 {
            builder.finish_node();
            open_lists -= 1;
        }
    }
    // The lists that were never closed, and the root.
    for _ in 0..=open_lists {
        builder.finish_node();
    }
    rowan::SyntaxNode::new_root(builder.finish())
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_else(|| "(+ 1 (f ?)) ; sum".into());
    let tree = parse(&text);
    assert_eq!(tree.text(), text.as_str());
    print!("{tree:#?}");
}

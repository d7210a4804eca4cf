//! One recursive-descent parser for every grammar, which builds a tree in an arena.
//!
//! ```text
//! list      = (statement | separator)*
//! statement = keyword* chain (operator chain)*
//! chain     = (name | literal | group) group*
//! group     = open list close
//! ```

use std::marker::PhantomData;

use crate::consumers::{Consumer, Language, Token};

/// Builds a syntax tree by recursive descent.
pub struct Parsing;

impl Consumer for Parsing {
    #[inline(always)]
    fn consume<L: Language>(text: &[u8], tokens: impl Iterator<Item = Token>) -> u64 {
        parse::<L>(text.len(), tokens)
    }
}

const NAME: u8 = 0;
const LITERAL: u8 = 1;
const OPEN: u8 = 2;
const CLOSE: u8 = 3;
const SEPARATOR: u8 = 4;
const KEYWORD: u8 = 5;
const OPERATOR: u8 = 6;
const END: u8 = 7;

#[derive(Clone, Copy)]
struct NodeId(u32);

struct Node {
    kind: u16,
    start: u32,
    children: [Option<NodeId>; 2],
}

struct Parser<L, I> {
    tokens: I,
    token: Token,
    arm: u8,
    nodes: Vec<Node>,
    language: PhantomData<L>,
}

/// Returns a sum over the tree.
#[inline(always)]
fn parse<L: Language>(text_len: usize, tokens: impl Iterator<Item = Token>) -> u64 {
    let mut parser = Parser {
        tokens,
        token: Token { kind: 0, start: 0, end: 0 },
        arm: END,
        nodes: Vec::with_capacity(text_len / 4),
        language: PhantomData::<L>,
    };
    parser.bump();
    while parser.arm != END {
        parser.list();
        parser.bump();
    }
    let number = |node: &Node| {
        let [left, right] = node.children.map(|child| child.map_or(0, |NodeId(id)| id));
        u64::from(node.kind) + u64::from(node.start ^ left ^ right)
    };
    parser.nodes.iter().map(number).sum()
}

impl<L: Language, I: Iterator<Item = Token>> Parser<L, I> {
    fn bump(&mut self) -> Token {
        let token = self.token;
        match self.tokens.next() {
            Some(next) => {
                self.token = next;
                self.arm = L::arm(next.kind);
            }
            None => self.arm = END,
        }
        token
    }

    fn node(&mut self, token: Token, children: [Option<NodeId>; 2]) -> Option<NodeId> {
        self.nodes.push(Node { kind: token.kind as u16, start: token.start as u32, children });
        Some(NodeId(self.nodes.len() as u32))
    }

    fn list(&mut self) -> Option<NodeId> {
        let mut list = None;
        loop {
            match self.arm {
                CLOSE | END => return list,
                SEPARATOR => _ = self.bump(),
                _ => {
                    let first = self.token;
                    let statement = self.statement();
                    list = self.node(first, [list, statement]);
                }
            }
        }
    }

    fn statement(&mut self) -> Option<NodeId> {
        let mut left = None;
        while self.arm == KEYWORD {
            let keyword = self.bump();
            left = self.node(keyword, [left, None]);
        }
        left = self.chain(left);
        while self.arm == OPERATOR {
            let operator = self.bump();
            let right = self.chain(None);
            left = self.node(operator, [left, right]);
        }
        left
    }

    fn chain(&mut self, mut chain: Option<NodeId>) -> Option<NodeId> {
        if let NAME | LITERAL = self.arm {
            let atom = self.bump();
            chain = self.node(atom, [chain, None]);
        }
        while self.arm == OPEN {
            let open = self.bump();
            let inside = self.list();
            self.bump();
            chain = self.node(open, [chain, inside]);
        }
        chain
    }
}

//! The layout of block: a statement to a line, and bodies indented by two.

use jumpscope_syntax::Parse;
use jumpscope_syntax::block::SyntaxKind::{self, *};
use jumpscope_syntax::block::{self, SyntaxNode};
use rowan::SyntaxElement;

use crate::format::Space::*;
use crate::format::{Gap, Rules};

impl Rules for SyntaxKind {
    fn parse(text: &str) -> Parse<Self> {
        block::parse(text)
    }

    fn is_spliced(node: &SyntaxNode) -> bool {
        matches!(node.kind(), Else | VarDecl | ProcDecl | EscDecl | Variables | Values)
    }

    fn gap(node: &SyntaxNode, before: &SyntaxElement<Self>, after: &SyntaxElement<Self>) -> Gap {
        let declares_variable = || node.first_child().is_some_and(|declaration| declaration.kind() == VarDecl);
        match (node.kind(), before.kind(), after.kind()) {
            (_, _, Semicolon | Comma | LeftParen | RightParen) | (_, LeftParen, _) => Gap(Nothing, 0),
            (Unary | Literal, Minus, _) => Gap(Nothing, 0),
            (Program | Sequence, ..) => Gap(NewLine, 0),
            (StateHeader, Comma, _) => Gap(Fill, 6),
            (Call | Block, Comma, _) => Gap(Fill, 4),
            (Binary, ..) if after.as_token().is_some() => Gap(Fill, 4),
            (Block, _, InKw) if declares_variable() => Gap(Blank, 0),
            (_, _, ElseKw | FiKw | OdKw | InKw | NiKw) => Gap(Line, 0),
            (_, ThenKw | ElseKw | DoKw | InKw, _) | (Block, Equal, _) => Gap(Line, 2),
            _ => Gap(Blank, 0),
        }
    }

    fn ends_heading(part: &SyntaxElement<Self>) -> bool {
        part.kind() == InKw
    }
}

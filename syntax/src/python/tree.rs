//! Builds the lossless tree in one source-order walk over ruff's nodes and tokens.
//!
//! Every token is cut from the text at a cursor that only moves forward, so no byte is lost or repeated even where
//! error recovery has left nodes that overlap or are out of order.

use rowan::{GreenNodeBuilder, Language};
use ruff_python_ast::token::{Token, TokenKind};
use ruff_python_ast::visitor::source_order::{SourceOrderVisitor, TraversalSignal, walk_body};
use ruff_python_ast::{AnyNodeRef, ModModule, Stmt};
use ruff_text_size::{Ranged, TextLen, TextSize};

use super::kind::{Python, SyntaxKind, SyntaxNode};

pub(super) fn build(text: &str, module: &ModModule, tokens: &[Token]) -> SyntaxNode {
    let mut builder = Builder { text, tokens, cursor: TextSize::new(0), green: GreenNodeBuilder::new() };
    builder.green.start_node(Python::kind_to_raw(SyntaxKind::Module));
    walk_body(&mut builder, &module.body);
    builder.finish_node(text.text_len());
    SyntaxNode::new_root(builder.green.finish())
}

struct Builder<'a> {
    text: &'a str,
    /// The tokens that are not yet in the tree.
    tokens: &'a [Token],
    cursor: TextSize,
    green: GreenNodeBuilder<'static>,
}

impl Builder<'_> {
    fn start_node(&mut self, kind: SyntaxKind, start: TextSize) {
        self.advance(start);
        self.green.start_node(Python::kind_to_raw(kind));
    }

    fn finish_node(&mut self, end: TextSize) {
        self.advance(end);
        self.green.finish_node();
    }

    /// Adds the tokens that start before `offset`, and the space between them.
    fn advance(&mut self, offset: TextSize) {
        while let [token, rest @ ..] = self.tokens
            && token.start() < offset
        {
            self.add_gap(token.start());
            self.add_token(SyntaxKind::of_token(token.kind()), token.end());
            self.tokens = rest;
        }
        self.add_gap(offset);
    }

    fn add_gap(&mut self, end: TextSize) {
        let gap = self.text.get(self.cursor.to_usize()..end.to_usize()).unwrap_or_default();
        let blank = gap.chars().all(|c| c.is_ascii_whitespace() || matches!(c, '\\' | '\u{feff}'));
        self.add_token(if blank { SyntaxKind::Whitespace } else { SyntaxKind::Unknown }, end);
    }

    fn add_token(&mut self, kind: SyntaxKind, end: TextSize) {
        if let Some(text) = self.text.get(self.cursor.to_usize()..end.to_usize()).filter(|text| !text.is_empty()) {
            self.green.token(Python::kind_to_raw(kind), text);
            self.cursor = end;
        }
    }

    /// The `else` or `finally` that introduces a body of a loop or a `try`: ruff has no node for these clauses.
    fn clause_before(&self, body: TextSize) -> Option<(SyntaxKind, TextSize)> {
        let pending = self.tokens.iter().take_while(|token| token.start() < body);
        pending
            .filter_map(|token| match token.kind() {
                TokenKind::Else => Some((SyntaxKind::ElseClause, token.start())),
                TokenKind::Finally => Some((SyntaxKind::FinallyClause, token.start())),
                _ => None,
            })
            .last()
    }
}

/// Nodes without a kind, such as a keyword argument or a pattern, leave their children to their parent.
fn kind_of(node: AnyNodeRef<'_>) -> Option<SyntaxKind> {
    SyntaxKind::of_node(node.kind())
        // An `else` after `if` is found by its keyword, like the others.
        .filter(|_| !matches!(node, AnyNodeRef::ElifElseClause(clause) if clause.test.is_none()))
        .or(node.is_statement().then_some(SyntaxKind::OtherStatement))
        .or(node.is_expression().then_some(SyntaxKind::OtherExpression))
}

impl<'a> SourceOrderVisitor<'a> for Builder<'_> {
    fn enter_node(&mut self, node: AnyNodeRef<'a>) -> TraversalSignal {
        if let Some(kind) = kind_of(node) {
            self.start_node(kind, node.start());
        }
        TraversalSignal::Traverse
    }

    fn leave_node(&mut self, node: AnyNodeRef<'a>) {
        if kind_of(node).is_some() {
            self.finish_node(node.end());
        }
    }

    fn visit_body(&mut self, body: &'a [Stmt]) {
        let (Some(first), Some(last)) = (body.first(), body.last()) else { return };
        let clause = self.clause_before(first.start());
        if let Some((kind, start)) = clause {
            self.start_node(kind, start);
        }
        self.start_node(SyntaxKind::Suite, first.start());
        walk_body(self, body);
        self.finish_node(last.end());
        if clause.is_some() {
            self.finish_node(last.end());
        }
    }
}

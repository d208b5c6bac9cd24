//! Builds the lossless tree from the lexer's tokens and the parser's events.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::mem;

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxNode, TextRange};

use crate::kind::Kind;
use crate::parser::{Event, Token};
use crate::{SyntaxError, SyntaxErrorKind};

/// A tree that prints back as its text, and that text's errors in order. It can be shared between threads.
#[derive(Debug, Clone)]
pub struct Parse<K> {
    green: GreenNode,
    errors: Vec<SyntaxError>,
    doubts: Vec<SyntaxError>,
    language: PhantomData<K>,
}

impl<K: Kind> Parse<K> {
    pub fn syntax(&self) -> SyntaxNode<K> {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    pub fn doubts(&self) -> &[SyntaxError] {
        &self.doubts
    }

    /// Whether the parser gave up, leaving the rest of the text as bare tokens under the root.
    pub fn exceeds_limit(&self) -> bool {
        self.errors.iter().any(|error| error.kind == SyntaxErrorKind::LimitExceeded)
    }

    /// Every token in order, trivia included.
    pub fn tokens(&self) -> impl Iterator<Item = rowan::SyntaxToken<K>> + use<K> {
        self.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token)
    }

    pub fn comments(&self) -> Vec<TextRange> {
        self.tokens().filter(|token| token.kind() == K::COMMENT).map(|token| token.text_range()).collect()
    }
}

impl<K> Drop for Parse<K> {
    /// Rowan drops a tree by recursion. Holding the children while their parent goes keeps the stack flat.
    fn drop(&mut self) {
        let mut nodes = vec![mem::replace(&mut self.green, GreenNode::new(rowan::SyntaxKind(0), []))];
        while let Some(node) = nodes.pop() {
            nodes.extend(node.children().filter_map(NodeOrToken::into_node).map(ToOwned::to_owned));
        }
    }
}

/// Trivia goes outside nodes, so each node but the root spans from its first token to its last.
///
/// Rowan's own builder is not used: its cache hashes whole subtrees, which is quadratic on deep ones.
pub(crate) fn build<K: Kind>(
    text: &str,
    tokens: &[Token<K>],
    mut events: Vec<Event<K>>,
    root: K,
    errors: Vec<SyntaxError>,
) -> Parse<K> {
    let mut interned = HashMap::new();
    let mut leaf = |kind: K, range: TextRange| {
        let text = &text[range];
        let token = interned.entry((kind, text)).or_insert_with(|| GreenToken::new(K::kind_to_raw(kind), text));
        NodeOrToken::Token(token.clone())
    };
    let mut tokens = tokens.iter().peekable();
    let mut children = Vec::new();
    let mut open: Vec<(K, usize)> = Vec::new();
    // The innermost open nodes that have no token yet: trivia still goes in front of them.
    let mut empty = 0;
    for index in 0..events.len() {
        match events[index] {
            Event::Start { .. } => {
                let first = open.len();
                let mut next = Some(index);
                while let Some(at) = next {
                    let Event::Start { kind, parent } = mem::replace(&mut events[at], Event::Nothing) else { break };
                    open.extend(kind.map(|kind| (kind, children.len())));
                    next = parent;
                }
                open[first..].reverse();
                empty += open.len() - first;
            }
            Event::Token(kind) => {
                while let Some(trivia) = tokens.next_if(|token| token.kind.is_trivia()) {
                    children.push(leaf(trivia.kind, trivia.range));
                }
                open.iter_mut().rev().take(mem::take(&mut empty)).for_each(|node| node.1 = children.len());
                children.extend(tokens.next().map(|token| leaf(kind, token.range)));
            }
            Event::Finish => {
                let (kind, first) = open.pop().expect("a marker is started before it is completed");
                let node = GreenNode::new(K::kind_to_raw(kind), children.drain(first..));
                children.push(NodeOrToken::Node(node));
                empty = usize::saturating_sub(empty, 1);
            }
            Event::Nothing => {}
        }
    }
    children.extend(tokens.map(|token| leaf(token.kind, token.range)));
    let (doubts, errors) = errors.into_iter().partition(|error| error.kind == SyntaxErrorKind::Nonstandard);
    Parse { green: GreenNode::new(K::kind_to_raw(root), children), errors, doubts, language: PhantomData }
}

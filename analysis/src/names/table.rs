//! What the features need to know of one text, in no language's terms.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use jumpscope_syntax::{Kind, Parse, TextRange, TextSize};
use rowan::{NodeOrToken, SyntaxNode, SyntaxToken, WalkEvent};
use rustc_hash::FxHasher;

use super::completion::Expected;
use super::{NameKind, TokenKind};
use crate::checks::directives::contract_names;
use crate::diagnostic::Diagnostic;
use crate::source::Language;

/// What a language says of its syntax.
pub(crate) trait Grammar: Kind {
    const LANGUAGE: Language;
    const NAME: Self;

    /// For the tokens that are no names, keywords or comments.
    fn token_kind(self) -> Option<TokenKind>;
    /// The text that folds for this node, from the line that stays visible.
    fn fold(node: &SyntaxNode<Self>) -> Option<TextRange>;
    /// What may stand in the place of `word`. `previous` is the token before it.
    fn expected(word: &SyntaxToken<Self>, previous: Option<&SyntaxToken<Self>>) -> Expected;
}

pub(crate) struct Table {
    pub(crate) language: Language,
    pub(crate) text: Arc<str>,
    pub(crate) declarations: Vec<Declaration>,
    /// Each name that declares something or is resolved, with the index of its declaration, in the order of the text.
    pub(crate) occurrences: Vec<(TextRange, usize)>,
    /// The stretches of text that see no variable from outside.
    pub(crate) walls: Vec<TextRange>,
    /// The tokens that are names, resolved or not.
    pub(crate) words: Vec<TextRange>,
    /// The other tokens that have a colour.
    pub(crate) tokens: Vec<(TextRange, TokenKind)>,
    pub(crate) folds: Vec<TextRange>,
    /// A hash of the tree without its spellings.
    pub(crate) shape: u64,
    pub(crate) errors: Vec<Diagnostic>,
}

pub(crate) struct Declaration {
    pub(crate) name: String,
    pub(crate) kind: NameKind,
    /// `None` if it is built in.
    pub(crate) written: Option<Written>,
    /// Where it is visible, unless another hides it.
    pub(crate) scope: TextRange,
    /// Its type or parameters.
    pub(crate) detail: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Written {
    pub(crate) name: TextRange,
    /// The whole declaration.
    pub(crate) extent: TextRange,
}

impl Table {
    /// `uses` are the occurrences that declare nothing.
    pub(crate) fn new<K: Grammar>(
        (text, parse): (Arc<str>, &Parse<K>),
        declarations: Vec<Declaration>,
        uses: Vec<(TextRange, usize)>,
        errors: Vec<Diagnostic>,
    ) -> Table {
        let (mut words, mut tokens, mut folds, mut shape) = (Vec::new(), Vec::new(), Vec::new(), FxHasher::default());
        for event in parse.syntax().preorder_with_tokens() {
            match &event {
                WalkEvent::Enter(NodeOrToken::Node(node)) => folds.extend(K::fold(node)),
                WalkEvent::Enter(name) if name.kind() == K::NAME => words.push(name.text_range()),
                WalkEvent::Enter(NodeOrToken::Token(token)) => {
                    tokens.extend(token_kind(token.kind()).map(|kind| (token.text_range(), kind)))
                }
                WalkEvent::Leave(_) => {}
            }
            let kind = if let WalkEvent::Enter(element) = &event { Some(element.kind()) } else { None };
            kind.hash(&mut shape);
        }
        let (language, shape, walls) = (K::LANGUAGE, shape.finish(), Vec::new());
        let mut table =
            Table { language, text, declarations, occurrences: uses, walls, words, tokens, folds, shape, errors };
        let declared = table.declarations.iter().enumerate().filter_map(|(index, it)| Some((it.written?.name, index)));
        let more: Vec<_> = declared.chain(table.names_in_contracts()).collect();
        table.occurrences.extend(more);
        table.occurrences.retain(|(range, _)| !range.is_empty());
        table.occurrences.sort_by_key(|(range, _)| range.start());
        table.occurrences.dedup_by_key(|(range, _)| range.start());
        table
    }

    /// Makes several words of a qualified name whose parts are resolved one by one.
    pub(crate) fn split_words(&mut self) {
        for word in std::mem::take(&mut self.words) {
            let first = self.occurrences.partition_point(|(range, _)| range.start() < word.start());
            let parts = self.occurrences[first..].iter().map(|(range, _)| *range);
            let mut parts = parts.take_while(|&part| word.contains_range(part)).peekable();
            self.words.extend(parts.peek().is_none().then_some(word).into_iter().chain(parts));
        }
    }

    /// So that renaming an exception does not break `jumpscope: raises`.
    fn names_in_contracts(&self) -> impl Iterator<Item = (TextRange, usize)> {
        let comments = self.tokens.iter().filter(|(_, kind)| *kind == TokenKind::Comment);
        let names = comments.flat_map(|&(comment, _)| {
            contract_names(&self.text[comment]).into_iter().map(move |name| name + comment.start())
        });
        names.filter_map(|name| {
            let is_meant = |it: &Declaration| {
                matches!(it.kind, NameKind::Escape | NameKind::Exception) && it.name == self.text[name]
            };
            let in_scope = self.declarations.iter().enumerate().filter(|(_, it)| it.scope.contains_range(name));
            Some((name, in_scope.filter(|(_, it)| is_meant(it)).max_by_key(|(_, it)| it.scope.start())?.0))
        })
    }

    /// The name that the cursor is in, or else that it follows directly.
    pub(super) fn occurrence_at(&self, offset: TextSize) -> Option<(TextRange, usize)> {
        let started = self.occurrences.partition_point(|(range, _)| range.start() <= offset);
        self.occurrences[..started].last().copied().filter(|(range, _)| offset <= range.end())
    }

    pub(super) fn declaration_of(&self, word: TextRange) -> Option<&Declaration> {
        self.occurrence_at(word.start()).filter(|(range, _)| *range == word).map(|(_, index)| &self.declarations[index])
    }

    pub(super) fn occurrences_of(&self, declaration: usize) -> impl Iterator<Item = TextRange> {
        self.occurrences.iter().filter(move |(_, index)| *index == declaration).map(|(range, _)| *range)
    }
}

fn token_kind<K: Grammar>(kind: K) -> Option<TokenKind> {
    let is_keyword = kind.text().is_some_and(|text| text.starts_with(char::is_alphabetic));
    let common = if kind == K::COMMENT { Some(TokenKind::Comment) } else { is_keyword.then_some(TokenKind::Keyword) };
    kind.token_kind().or(common)
}

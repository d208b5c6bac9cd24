//! Semantic tokens: what each word of a file is, for colouring.

use jumpscope_syntax::{TextRange, TextSize};

use super::NameKind;
use crate::source::FileId;
use crate::workspace::Workspace;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Comment,
    Number,
    String,
    Operator,
    TypeVariable,
    Name(NameKind),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    pub range: TextRange,
    pub kind: TokenKind,
    pub declares: bool,
    pub is_built_in: bool,
}

impl Workspace {
    /// In order. None is empty, overlaps another or spans lines. Punctuation and undeclared names have none.
    pub fn tokens(&self, file: FileId) -> Vec<Token> {
        let Some(table) = self.table(file) else { return Vec::new() };
        let mut tokens = Vec::new();
        for &(whole, kind) in &table.tokens {
            let mut start = whole.start();
            for line in table.text[whole].split(['\n', '\r']) {
                let range = TextRange::at(start, TextSize::of(line));
                tokens.extend((!line.is_empty()).then_some(Token { range, kind, declares: false, is_built_in: false }));
                start = range.end() + TextSize::new(1);
            }
        }
        tokens.extend(table.words.iter().filter_map(|&range| {
            let declaration = table.declaration_of(range)?;
            let is_symbolic = !table.text[range].starts_with(|first: char| first.is_alphabetic() || first == '_');
            let kind = if is_symbolic { TokenKind::Operator } else { TokenKind::Name(declaration.kind) };
            let declares = declaration.written.is_some_and(|written| written.name == range);
            Some(Token { range, kind, declares, is_built_in: declaration.written.is_none() })
        }));
        tokens.sort_by_key(|token| token.range.start());
        tokens
    }
}

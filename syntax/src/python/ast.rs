//! Typed views of the lossless tree, for edits that keep comments and layout.
//!
//! A node runs from its first token to its last: its indentation, a comment after it and its line break lie outside.
//! A part that half-typed code lacks is `None`.

pub use rowan::ast::AstNode;
use rowan::ast::support::{child, children};
use rowan::{NodeOrToken, TokenAtOffset};

use super::kind::{Python, SyntaxKind as K, SyntaxNode, SyntaxToken};
use crate::TextSize;

macro_rules! views {
    ($($(#[$doc:meta])* $view:ident: $accepts:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $view(SyntaxNode);

        impl AstNode for $view {
            type Language = Python;

            fn can_cast(kind: K) -> bool {
                ($accepts)(kind)
            }

            fn cast(node: SyntaxNode) -> Option<Self> {
                Self::can_cast(node.kind()).then_some(Self(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    )*};
}

views! {
    Module: |kind| kind == K::Module;
    Suite: |kind| kind == K::Suite;
    Statement: K::is_statement;
    /// Parentheses around an expression lie outside it, except those of a tuple or a generator.
    Expression: K::is_expression;
    /// A `def`, from its first decorator on.
    Function: |kind| kind == K::Function;
    Try: |kind| kind == K::Try;
    ExceptClause: |kind| kind == K::ExceptClause;
    ElseClause: |kind| kind == K::ElseClause;
    FinallyClause: |kind| kind == K::FinallyClause;
    /// `import …` or `from … import …`.
    Import: |kind| kind == K::Import;
    /// One imported name, with its `as`.
    Alias: |kind| kind == K::Alias;
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens().filter_map(NodeOrToken::into_token).filter(|token| !token.kind().is_trivia())
}

/// The node's own token with this text, such as its keyword or the colon of its header.
pub fn token(node: &impl AstNode<Language = Python>, text: &str) -> Option<SyntaxToken> {
    tokens(node.syntax()).find(|token| token.text() == text)
}

fn token_after(node: &SyntaxNode, keyword: &str) -> Option<SyntaxToken> {
    tokens(node).skip_while(|token| token.text() != keyword).nth(1).filter(|token| token.kind() == K::Name)
}

/// The space before a node, if nothing else precedes it on its line.
pub fn indentation(node: &impl AstNode<Language = Python>) -> Option<String> {
    let mut space = String::new();
    for token in std::iter::successors(node.syntax().first_token()?.prev_token(), SyntaxToken::prev_token) {
        match token.kind() {
            K::Newline => break,
            K::Whitespace if !token.text().contains('\\') => space.insert_str(0, token.text()),
            _ => return None,
        }
    }
    Some(space.replace('\u{feff}', ""))
}

impl Module {
    pub(super) fn new(root: SyntaxNode) -> Self {
        Self(root)
    }

    pub fn statements(&self) -> impl Iterator<Item = Statement> + use<> {
        children(&self.0)
    }

    /// The imports that are top-level statements.
    pub fn imports(&self) -> impl Iterator<Item = Import> + use<> {
        children(&self.0)
    }

    pub fn docstring(&self) -> Option<Docstring> {
        Docstring::of(&self.statements().next()?)
    }

    /// The innermost node of a type around an offset.
    pub fn find_at<N: AstNode<Language = Python>>(&self, offset: TextSize) -> Option<N> {
        let token = match self.0.token_at_offset(offset.min(self.0.text_range().end())) {
            TokenAtOffset::Between(left, right) if right.kind().is_trivia() => left,
            tokens => tokens.right_biased()?,
        };
        token.parent_ancestors().find_map(N::cast)
    }
}

impl Suite {
    pub fn statements(&self) -> impl Iterator<Item = Statement> + use<> {
        children(&self.0)
    }
}

impl Expression {
    /// The operands of `A or B`, the elements of a tuple, and so on.
    pub fn parts(&self) -> impl Iterator<Item = Expression> + use<> {
        children(&self.0)
    }
}

impl Function {
    pub fn name(&self) -> Option<SyntaxToken> {
        token_after(&self.0, "def")
    }

    pub fn body(&self) -> Option<Suite> {
        child(&self.0)
    }

    pub fn docstring(&self) -> Option<Docstring> {
        Docstring::of(&self.body()?.statements().next()?)
    }
}

impl Try {
    pub fn body(&self) -> Option<Suite> {
        child(&self.0)
    }

    pub fn handlers(&self) -> impl Iterator<Item = ExceptClause> + use<> {
        children(&self.0)
    }

    pub fn else_clause(&self) -> Option<ElseClause> {
        child(&self.0)
    }

    pub fn finally_clause(&self) -> Option<FinallyClause> {
        child(&self.0)
    }
}

impl ExceptClause {
    /// What it catches; `None` for a bare `except`.
    pub fn class(&self) -> Option<Expression> {
        child(&self.0)
    }

    /// The name after `as`.
    pub fn name(&self) -> Option<SyntaxToken> {
        token_after(&self.0, "as")
    }

    pub fn is_star(&self) -> bool {
        token(self, "*").is_some()
    }

    pub fn body(&self) -> Option<Suite> {
        child(&self.0)
    }
}

impl ElseClause {
    pub fn body(&self) -> Option<Suite> {
        child(&self.0)
    }
}

impl FinallyClause {
    pub fn body(&self) -> Option<Suite> {
        child(&self.0)
    }
}

impl Import {
    /// What follows `from`, with its leading dots; `None` for a plain `import`.
    pub fn source(&self) -> Option<String> {
        token(self, "from")?;
        let path = tokens(&self.0).skip_while(|token| token.text() != "from").skip(1);
        Some(path.take_while(|token| token.text() != "import").map(|token| token.to_string()).collect())
    }

    pub fn aliases(&self) -> impl Iterator<Item = Alias> + use<> {
        children(&self.0)
    }
}

impl Alias {
    /// The dotted name, or `*`.
    pub fn name(&self) -> String {
        tokens(&self.0).take_while(|token| token.text() != "as").map(|token| token.to_string()).collect()
    }

    /// The name after `as`.
    pub fn rename(&self) -> Option<SyntaxToken> {
        token_after(&self.0, "as")
    }
}

/// A docstring. Of one written as several adjacent literals, this is the last, where a new section belongs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Docstring(SyntaxToken);

impl Docstring {
    fn of(statement: &Statement) -> Option<Self> {
        let literal = statement.0.first_child().filter(|literal| literal.kind() == K::StringLiteral)?;
        literal
            .last_token()
            .filter(|token| statement.0.kind() == K::ExpressionStatement && token.kind() == K::String)
            .map(Self)
    }

    /// The literal, with its prefix and quotes.
    pub fn token(&self) -> &SyntaxToken {
        &self.0
    }

    /// One quote or three.
    pub fn quotes(&self) -> &str {
        let literal = self.0.text().trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let triple = literal.starts_with("\"\"\"") || literal.starts_with("'''");
        &literal[..if triple { 3 } else { 1 }]
    }

    /// The source text between the quotes, and the offset at which it starts.
    pub fn content(&self) -> (TextSize, &str) {
        let (text, quotes) = (self.0.text(), self.quotes());
        let (opening, rest) = text.split_at(text.find(quotes).unwrap_or_default() + quotes.len());
        (self.0.text_range().start() + TextSize::of(opening), rest.strip_suffix(quotes).unwrap_or(rest))
    }
}

//! Block's table, and what may be typed where.

use std::sync::Arc;

use jumpscope_syntax::block::SyntaxKind::{self, *};
use jumpscope_syntax::block::{self, SyntaxNode, SyntaxToken, ast};
use jumpscope_syntax::{AstNode, Kind, TextRange};
use rowan::Direction;

use crate::block::resolve::resolve;
use crate::block::tree::{self, BindingKind, Form, Tree};
use crate::diagnostic::Diagnostic;
use crate::names::{Declaration, Expected, Grammar, NameKind, Table, TokenKind, Written};
use crate::source::{FileId, Language};

pub(super) fn table(text: Arc<str>) -> Table {
    let parse = block::parse(&text);
    // The file matters only to the related places of errors, which no feature shows.
    let (tree, scoping) = resolve(FileId(0), &parse);
    let declaration = |binding: &tree::Binding| Declaration {
        name: tree[binding.symbol].to_owned(),
        kind: match binding.kind {
            BindingKind::Variable => NameKind::Variable,
            BindingKind::Parameter => NameKind::Parameter,
            BindingKind::Procedure => NameKind::Function,
            BindingKind::Escape => NameKind::Escape,
        },
        written: Some(Written { name: binding.range, extent: binding.declaration }),
        scope: binding.scope,
        detail: None,
    };
    let (mut declarations, mut walls) = (Vec::from_iter(tree.bindings.iter().map(declaration)), Vec::new());
    for statement in &tree.statements {
        if let Form::ProcBlock { name, variables, values, .. } = &statement.form
            && let Some(binding) = name.binding
        {
            declarations[binding.0 as usize].detail = Some(parameters(&tree, variables, values));
            walls.push(tree.binding(binding).declaration);
        }
    }
    let uses = tree.uses.iter().filter_map(|name| Some((name.range, name.binding?.0 as usize))).collect();
    let errors = parse.errors().iter().map(Diagnostic::from).chain(scoping).collect();
    Table { walls, ..Table::new((text, &parse), declarations, uses, errors) }
}

fn parameters(tree: &Tree, variables: &[tree::Ident], values: &[tree::Ident]) -> String {
    let list = |names: &[tree::Ident]| names.iter().map(|name| &tree[name.symbol]).collect::<Vec<_>>().join(", ");
    let colon = if values.is_empty() { "" } else { " : " };
    format!("({})", format!("{}{colon}{}", list(variables), list(values)).trim_start())
}

const VARIABLES: &[NameKind] = &[NameKind::Variable, NameKind::Parameter];
const STATEMENT_NAMES: &[NameKind] = &[NameKind::Variable, NameKind::Parameter, NameKind::Function];

impl Grammar for SyntaxKind {
    const LANGUAGE: Language = Language::Block;
    const NAME: Self = Ident;

    fn token_kind(self) -> Option<TokenKind> {
        match self {
            Integer => Some(TokenKind::Number),
            DialectKw | StateKw | SealedLoopsKw | DialectName => Some(TokenKind::Keyword),
            Becomes | Plus | Minus | Star | Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
                Some(TokenKind::Operator)
            }
            _ => None,
        }
    }

    /// A body folds under the keyword before it, and the closing keyword stays visible.
    fn fold(node: &SyntaxNode) -> Option<TextRange> {
        if node.kind() == StateHeader {
            return Some(node.text_range());
        }
        if !ast::Stmt::can_cast(node.kind()) || matches!(node.parent()?.kind(), Sequence | Program) {
            return None;
        }
        let keyword = node.siblings_with_tokens(Direction::Prev).skip(1).find(|it| !it.kind().is_trivia())?;
        Some(keyword.text_range().cover(node.text_range()))
    }

    fn expected(word: &SyntaxToken, previous: Option<&SyntaxToken>) -> Expected {
        let few = |names, keywords| Expected { names, keywords, is_short: true };
        let many = |names, keywords| Expected { names, keywords, is_short: false };
        let Some(previous) = previous else { return many(&[], "dialect state if while new skip") };
        let owner = word.parent_ancestors().find(|node| !matches!(node.kind(), Name | Variables | Values));
        let declares = word.parent().is_some_and(|parent| parent.kind() == Name)
            && owner.is_some_and(|owner| ast::Decl::can_cast(owner.kind()) || owner.kind() == StateVariable);
        match (previous.kind(), previous.parent().map(|parent| parent.kind())) {
            (DialectKw, _) => few(&[], "none single multiple any unrestricted"),
            (Comma, Some(DialectHeader)) => few(&[], "sealed-loops"),
            (NewKw, _) => few(&[], "var proc esc"),
            _ if declares => many(&[], ""),
            (EscKw, _) => few(&[NameKind::Escape], ""),
            (Semicolon, Some(DialectHeader)) => many(&[], "state if while new skip"),
            (Equal, Some(StateVariable)) => many(&[], "true false"),
            (Semicolon, Some(StateHeader)) | (ThenKw | ElseKw | DoKw | InKw, _) | (Equal, Some(ProcDecl | EscDecl)) => {
                many(STATEMENT_NAMES, "if while new esc skip")
            }
            (Semicolon, _) => many(STATEMENT_NAMES, "if while new esc skip else fi od in ni"),
            (SkipKw | FiKw | OdKw | NiKw, _) => many(&[], "else fi od in ni"),
            (Ident | Integer | TrueKw | FalseKw | RightParen, _) => {
                many(&[], "then do else fi od in ni and or div mod")
            }
            _ => many(VARIABLES, "true false not"),
        }
    }
}

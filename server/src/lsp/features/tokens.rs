//! Semantic tokens for block and lambda.

use jumpscope_analysis::{NameKind, TokenKind};
use tower_lsp::lsp_types::*;

use crate::lsp::view::View;

/// Only LSP's own types, which every theme colours. Whatever control can jump to is an `event`.
const LEGEND: [(&str, &[TokenKind]); 14] = [
    ("keyword", &[TokenKind::Keyword]),
    ("comment", &[TokenKind::Comment]),
    ("number", &[TokenKind::Number]),
    ("string", &[TokenKind::String]),
    ("operator", &[TokenKind::Operator]),
    ("typeParameter", &[TokenKind::TypeVariable]),
    ("type", &[TokenKind::Name(NameKind::Type)]),
    ("enumMember", &[TokenKind::Name(NameKind::Constructor)]),
    ("variable", &[TokenKind::Name(NameKind::Variable)]),
    ("parameter", &[TokenKind::Name(NameKind::Parameter)]),
    ("function", &[TokenKind::Name(NameKind::Function)]),
    (
        "event",
        &[
            TokenKind::Name(NameKind::Escape),
            TokenKind::Name(NameKind::Exception),
            TokenKind::Name(NameKind::Continuation),
        ],
    ),
    ("namespace", &[TokenKind::Name(NameKind::Module)]),
    ("interface", &[TokenKind::Name(NameKind::Signature)]),
];

pub(in crate::lsp) fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: LEGEND.iter().map(|(name, _)| SemanticTokenType::new(name)).collect(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY],
    };
    SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() }
}

pub(in crate::lsp) fn semantic_tokens(view: &View) -> Option<SemanticTokensResult> {
    let mut previous = Position::default();
    let tokens = view.workspace.tokens(view.file).into_iter().filter_map(|token| {
        let token_type = LEGEND.iter().position(|(_, kinds)| kinds.contains(&token.kind))? as u32;
        let Range { start, end } = view.range(token.range);
        let previous = std::mem::replace(&mut previous, start);
        Some(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - if start.line == previous.line { previous.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: u32::from(token.declares) | u32::from(token.is_built_in) << 1,
        })
    });
    let data: Vec<SemanticToken> = tokens.collect();
    (!data.is_empty()).then(|| SemanticTokens { result_id: None, data }.into())
}

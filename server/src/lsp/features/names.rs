//! Definition, references, highlights, completion and renaming for the names of block and lambda.
//!
//! The first four share their requests with the features that follow escapes. A name that the file declares is
//! answered here, and a keyword there.

use jumpscope_analysis::{NameKind, Occurrences, Span, TextRange};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::{completion, navigation, request_failed};
use crate::lsp::view::View;

/// Highlights are sent at each move of the cursor, and only those around it are seen.
const MAX_HIGHLIGHTS: usize = 2_000;

fn occurrences(view: &View, position: Position) -> Option<Occurrences> {
    view.workspace.occurrences(view.file, view.offset(position))
}

fn location(view: &View, range: TextRange) -> Location {
    view.location(Span { file: view.file, range })
}

pub(in crate::lsp) fn definition(view: &View, position: Position) -> Option<GotoDefinitionResponse> {
    match occurrences(view, position).and_then(|found| found.declaration) {
        Some(declaration) => Some(GotoDefinitionResponse::Array(vec![location(view, declaration)])),
        None => navigation::definition(view, position),
    }
}

pub(in crate::lsp) fn references(view: &View, position: Position, with_declaration: bool) -> Option<Vec<Location>> {
    let found = occurrences(view, position);
    // A built-in name, such as `callcc`, may be a construct.
    let is_declared = found.as_ref().is_some_and(|found| found.declaration.is_some());
    (!is_declared).then(|| navigation::references(view, position)).flatten().or_else(|| {
        let Occurrences { declaration, uses, .. } = found?;
        Some(declaration.filter(|_| with_declaration).into_iter().chain(uses).map(|it| location(view, it)).collect())
    })
}

/// Escapes come first here: the name of a call or of an escape shows where control goes.
pub(in crate::lsp) fn highlights(view: &View, position: Position) -> Option<Vec<DocumentHighlight>> {
    let mut found = navigation::highlights(view, position).or_else(|| {
        let Occurrences { declaration, uses, .. } = occurrences(view, position)?;
        let highlight = |range| DocumentHighlight { range: view.range(range), kind: Some(DocumentHighlightKind::TEXT) };
        Some(declaration.into_iter().chain(uses).map(highlight).collect())
    })?;
    if found.len() > MAX_HIGHLIGHTS {
        found.sort_by_key(|highlight| highlight.range.start);
        let middle = found.partition_point(|highlight| highlight.range.start < position);
        found.drain(..middle.saturating_sub(MAX_HIGHLIGHTS / 2).min(found.len() - MAX_HIGHLIGHTS));
        found.truncate(MAX_HIGHLIGHTS);
    }
    Some(found)
}

/// What a handler's body raises, then the other names and keywords that fit.
pub(in crate::lsp) fn completion(view: &View, position: Position, is_unasked: bool) -> Option<CompletionResponse> {
    let mut items = match completion::completion(view, position) {
        Some(CompletionResponse::Array(items)) => items,
        _ => Vec::new(),
    };
    let mut offers = view.workspace.name_completions(view.file, view.offset(position), is_unasked);
    offers.retain(|offer| items.iter().all(|item| item.label != offer.label));
    items.extend(offers.into_iter().enumerate().map(|(rank, offer)| CompletionItem {
        kind: Some(match offer.kind {
            None => CompletionItemKind::KEYWORD,
            Some(NameKind::Variable | NameKind::Parameter) => CompletionItemKind::VARIABLE,
            Some(NameKind::Function) => CompletionItemKind::FUNCTION,
            Some(NameKind::Escape | NameKind::Exception | NameKind::Continuation) => CompletionItemKind::EVENT,
            Some(NameKind::Constructor) => CompletionItemKind::ENUM_MEMBER,
            Some(NameKind::Type) => CompletionItemKind::ENUM,
            Some(NameKind::Module) => CompletionItemKind::MODULE,
            Some(NameKind::Signature) => CompletionItemKind::INTERFACE,
        }),
        detail: offer.detail,
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(TextEdit::new(view.range(offer.range), offer.label.clone()).into()),
        label: offer.label,
        ..CompletionItem::default()
    }));
    (!items.is_empty()).then_some(CompletionResponse::Array(items))
}

pub(in crate::lsp) fn prepare_rename(view: &View, position: Position) -> Option<Result<PrepareRenameResponse>> {
    let word = view.workspace.prepare_rename(view.file, view.offset(position)).transpose()?;
    Some(word.map(|word| PrepareRenameResponse::Range(view.range(word))).map_err(request_failed))
}

pub(in crate::lsp) fn rename(view: &View, position: Position, name: &str) -> Option<Result<WorkspaceEdit>> {
    match view.workspace.rename(view.file, view.offset(position), name) {
        Ok(edits) if edits.is_empty() => None,
        Ok(edits) => Some(Ok(view.workspace_edit(edits.iter().map(|edit| view.edit(edit)).collect()))),
        Err(reason) => Some(Err(request_failed(reason))),
    }
}

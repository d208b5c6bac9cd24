//! Completion in a handler: what its body really raises.

use tower_lsp::lsp_types::*;

use crate::lsp::view::View;
use crate::render::{short_path, start_of};

pub(in crate::lsp) fn completion(view: &View, position: Position) -> Option<CompletionResponse> {
    let mut offers = view.workspace.handler_completions(view.file, view.offset(position));
    // A completion can edit no other cell than its own.
    offers.retain(|offer| offer.import.as_ref().is_none_or(|import| view.shows(import.range)));
    let items = offers.iter().enumerate().map(|(rank, offer)| {
        let (file, line) = (view.workspace.file(offer.origin.file), start_of(view.workspace, offer.origin).line);
        let manner = if offer.implicit { "raised implicitly" } else { "raised" };
        CompletionItem {
            label: offer.label.clone(),
            kind: Some(CompletionItemKind::CLASS),
            detail: Some(format!("{}, {manner} at {}:{line}", offer.name, short_path(&file.path))),
            // Ahead of the type checker's list of every name in scope.
            sort_text: Some(format!("!{rank:04}")),
            text_edit: Some(TextEdit::new(view.range(offer.range), offer.label.clone()).into()),
            additional_text_edits: offer.import.as_ref().map(|import| vec![view.edit(import)]),
            ..CompletionItem::default()
        }
    });
    (!offers.is_empty()).then(|| CompletionResponse::Array(items.collect()))
}

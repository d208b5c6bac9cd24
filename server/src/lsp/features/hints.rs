//! Inlay hints after calls and code lenses over functions, each naming what can escape.

use jumpscope_analysis::EscapeList;
use serde_json::json;
use tower_lsp::lsp_types::*;

use crate::lsp::view::View;

const SHOW_MAP: &str = "jumpscope.showEscapeMap";

pub(in crate::lsp) fn inlay_hints(view: &View, range: Range) -> Option<Vec<InlayHint>> {
    let hints = view.settings().inlay_hints.then(|| view.workspace.inlay_hints(view.file, view.text_range(range)));
    let converted = hints.into_iter().flatten().map(|hint| InlayHint {
        position: view.position(hint.offset),
        label: label(view, &hint.escapes).into(),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: None,
        data: None,
    });
    Some(converted.collect())
}

pub(in crate::lsp) fn code_lenses(view: &View) -> Option<Vec<CodeLens>> {
    let lenses = view.settings().code_lens.then(|| view.workspace.code_lenses(view.file));
    let converted = lenses.into_iter().flatten().map(|lens| {
        let range = view.range(lens.anchor);
        let title = lens.escapes.to_string();
        let command = if view.session.abilities.commands {
            Command::new(title, SHOW_MAP.to_owned(), Some(vec![json!(view.uri()), json!(range.start)]))
        } else {
            Command::new(title, String::new(), None)
        };
        CodeLens { range, command: Some(command), data: None }
    });
    Some(converted.collect())
}

/// `raises A, B +2`, where a click on a name leads to its origin.
fn label(view: &View, escapes: &EscapeList) -> Vec<InlayHintLabelPart> {
    let plain = |value: String| InlayHintLabelPart { value, ..InlayHintLabelPart::default() };
    let mut parts = Vec::new();
    for link in &escapes.links {
        parts.push(plain(if parts.is_empty() { format!("{} ", escapes.verb) } else { ", ".to_owned() }));
        parts.push(InlayHintLabelPart { location: Some(view.location(link.origin)), ..plain(link.label.clone()) });
    }
    parts.extend((escapes.more > 0).then(|| plain(format!(" +{}", escapes.more))));
    parts
}

//! Inlay hints after calls and code lenses over functions, each naming what can escape.

use jumpscope_analysis::{EscapeList, Span, TextRange};
use serde_json::json;
use tower_lsp::lsp_types::*;

use crate::lsp::view::View;

const SHOW_MAP: &str = "jumpscope.showEscapeMap";

const UNRESOLVED: &str = "Jumpscope cannot tell what is called here, so it may raise anything.";

/// The origins behind the names take a search. A client that can is left to ask for them when they are wanted.
pub(in crate::lsp) fn inlay_hints(view: &View, range: Range) -> Option<Vec<InlayHint>> {
    let (range, resolves) = (view.text_range(range), view.session.abilities.resolves_hints);
    let hints = match resolves {
        _ if !view.settings().inlay_hints => Vec::new(),
        true => view.workspace.inlay_hints(view.file, range),
        false => view.workspace.linked_inlay_hints(view.file, range),
    };
    let data = resolves.then(|| json!(view.uri()));
    let converted = hints.into_iter().filter(|hint| view.shows(TextRange::empty(hint.offset))).map(|hint| InlayHint {
        position: view.position(hint.offset),
        label: label(view, &hint.escapes).into(),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: hint.escapes.is_unresolved.then(|| InlayHintTooltip::String(UNRESOLVED.to_owned())),
        data: data.clone(),
    });
    Some(converted.collect())
}

/// The label with its origins, unless an edit has changed what it says.
pub(in crate::lsp) fn resolve(view: &View, hint: &InlayHint) -> Option<InlayHintLabel> {
    let InlayHintLabel::LabelParts(old) = &hint.label else { return None };
    let hints = view.workspace.linked_inlay_hints(view.file, TextRange::empty(view.offset(hint.position)));
    let mut labels = hints.iter().map(|hint| label(view, &hint.escapes));
    labels.find(|new| new.iter().map(|part| &part.value).eq(old.iter().map(|part| &part.value))).map(Into::into)
}

pub(in crate::lsp) fn code_lenses(view: &View) -> Option<Vec<CodeLens>> {
    let lenses = view.settings().code_lens.then(|| view.workspace.code_lenses(view.file));
    let converted = lenses.into_iter().flatten().filter(|lens| view.shows(lens.anchor)).map(|lens| {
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
    let part = |(value, origin): (String, Option<Span>)| InlayHintLabelPart {
        value,
        location: origin.map(|origin| view.location(origin)),
        ..InlayHintLabelPart::default()
    };
    escapes.parts().into_iter().map(part).collect()
}

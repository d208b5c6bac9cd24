//! Highlights, definition and references: from an escape to where it lands, and back.

use jumpscope_analysis::{Destinations, HighlightRole};
use tower_lsp::lsp_types::*;

use crate::lsp::view::View;

pub(in crate::lsp) fn highlights(view: &View, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlights = view.workspace.highlights(view.file, view.offset(position));
    let converted =
        highlights.iter().filter(|highlight| view.shows(highlight.range)).map(|highlight| DocumentHighlight {
            range: view.range(highlight.range),
            // LSP has three kinds, which editors colour differently.
            kind: Some(match highlight.role {
                HighlightRole::Exit => DocumentHighlightKind::READ,
                HighlightRole::Landing => DocumentHighlightKind::WRITE,
                HighlightRole::Aborted => DocumentHighlightKind::TEXT,
            }),
        });
    // With an empty list, an editor would not go on to ask the type checker.
    (!highlights.is_empty()).then(|| converted.collect())
}

pub(in crate::lsp) fn definition(view: &View, position: Position) -> Option<GotoDefinitionResponse> {
    let Destinations { word, spans } = view.workspace.landing_places(view.file, view.offset(position))?;
    let locations = spans.into_iter().map(|span| view.location(span));
    let link = |Location { uri, range }| LocationLink {
        origin_selection_range: Some(view.range(word)),
        target_uri: uri,
        target_range: range,
        target_selection_range: range,
    };
    Some(if view.session.abilities.definition_links {
        GotoDefinitionResponse::Link(locations.map(link).collect())
    } else {
        GotoDefinitionResponse::Array(locations.collect())
    })
}

pub(in crate::lsp) fn references(view: &View, position: Position) -> Option<Vec<Location>> {
    let origins = view.workspace.origins(view.file, view.offset(position))?;
    Some(origins.spans.into_iter().map(|span| view.location(span)).collect())
}

//! `jumpscope/reach`: what to shade while the cursor is on an escape.

use serde::Serialize;
use tower_lsp::lsp_types::{Location, Position, Range};

use crate::lsp::view::View;
use crate::render::short_name;

#[derive(Serialize)]
pub(in crate::lsp) struct Reach {
    escapes: Vec<Escape>,
}

#[derive(Serialize)]
struct Escape {
    name: String,
    origin: Location,
    aborted: Vec<Range>,
    lands: Vec<Location>,
}

pub(in crate::lsp) fn reach(view: &View, position: Position) -> Option<Reach> {
    let escapes = view.workspace.reach(view.file, view.offset(position)).into_iter().map(|escape| Escape {
        name: short_name(&escape.name).to_owned(),
        origin: view.location(escape.origin),
        aborted: Vec::from_iter(view.within(escape.extent).map(|extent| view.range(extent))),
        lands: escape.lands.iter().map(|&span| view.location(span)).collect(),
    });
    Some(Reach { escapes: escapes.collect() }).filter(|reach| !reach.escapes.is_empty())
}

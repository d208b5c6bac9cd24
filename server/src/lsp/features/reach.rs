//! `jumpscope/reach`: what to shade while the cursor is on an escape.

use std::collections::HashSet;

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
    let offset = view.offset(position);
    let reach = view.workspace.reach(view.file, offset)?;
    let explanation = view.workspace.explain(view.file, offset)?;
    let mut escapes: Vec<_> = explanation.reaches.iter().map(|reach| &reach.escape).collect();
    // What the operands of a `raise` let out is not what the cursor is on.
    let starts_here = |escape: &&jumpscope_analysis::Escape| {
        escape.via.is_empty() && escape.origin.file == view.file && escape.origin.range.start() == reach.origin.start()
    };
    if escapes.iter().any(starts_here) {
        escapes.retain(starts_here);
    } else if escapes.iter().any(|escape| !escape.implicit) {
        escapes.retain(|escape| !escape.implicit);
    }
    let mut seen = HashSet::new();
    let escapes = escapes.into_iter().filter(|escape| seen.insert(&escape.name)).map(|escape| Escape {
        name: short_name(&escape.name).to_owned(),
        origin: view.location(escape.origin),
        aborted: vec![view.range(reach.extent)],
        lands: escape.lands.iter().map(|&span| view.location(span)).collect(),
    });
    Some(Reach { escapes: escapes.collect() })
}

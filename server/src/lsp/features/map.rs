//! `jumpscope/escapeMap`: the picture that `explain --format svg` draws.

use jumpscope_analysis::{Detail, Query};
use serde::Serialize;
use tower_lsp::lsp_types::{Location, Position};

use crate::lsp::view::View;
use crate::render::map;

#[derive(Serialize)]
pub(in crate::lsp) struct EscapeMap {
    title: String,
    svg: String,
    targets: Vec<Location>,
}

pub(in crate::lsp) fn escape_map(view: &View, position: Position) -> Option<EscapeMap> {
    let explanation = view.workspace.explain_query(Query::Offset(view.file, view.offset(position)), Detail::Shown)?;
    let map::Map { title, svg, targets } = map::draw(view.workspace, &explanation);
    Some(EscapeMap { title, svg, targets: targets.into_iter().map(|span| view.location(span)).collect() })
}

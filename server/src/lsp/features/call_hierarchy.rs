//! The call hierarchy. An item's detail names what travels along the call that leads to it.

use jumpscope_analysis::{CallEdge, Callable, ConstructKind, FileId, Span};
use tower_lsp::lsp_types::*;

use crate::lsp::view::View;
use crate::render::short_name;

const MAX_NAMES: usize = 4;

pub(in crate::lsp) fn prepare(view: &View, position: Position) -> Option<Vec<CallHierarchyItem>> {
    let callables = view.workspace.callables(view.file, view.offset(position));
    (!callables.is_empty()).then(|| callables.iter().map(|callable| item(view, callable, &callable.escapes)).collect())
}

pub(in crate::lsp) fn incoming(view: &View, anchor: Position) -> Option<Vec<CallHierarchyIncomingCall>> {
    let edges = view.workspace.incoming_calls(view.file, view.offset(anchor));
    let call = |edge: &CallEdge| CallHierarchyIncomingCall {
        from: item(view, &edge.other, &edge.escapes),
        from_ranges: sites(view, edge, edge.other.anchor.file),
    };
    Some(edges.iter().map(call).collect())
}

pub(in crate::lsp) fn outgoing(view: &View, anchor: Position) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let edges = view.workspace.outgoing_calls(view.file, view.offset(anchor));
    let call = |edge: &CallEdge| CallHierarchyOutgoingCall {
        to: item(view, &edge.other, &edge.escapes),
        from_ranges: sites(view, edge, view.file),
    };
    Some(edges.iter().map(call).collect())
}

fn sites(view: &View, edge: &CallEdge, file: FileId) -> Vec<Range> {
    edge.sites.iter().map(|&range| view.location(Span { file, range }).range).collect()
}

fn item(view: &View, callable: &Callable, escapes: &[String]) -> CallHierarchyItem {
    let Location { uri, range: selection_range } = view.location(callable.anchor);
    let names: Vec<&str> = escapes.iter().take(MAX_NAMES).map(|name| short_name(name)).collect();
    let more = if escapes.len() > MAX_NAMES { format!(" +{}", escapes.len() - MAX_NAMES) } else { String::new() };
    CallHierarchyItem {
        name: callable.name.clone(),
        kind: match callable.kind {
            ConstructKind::Module | ConstructKind::Program => SymbolKind::MODULE,
            ConstructKind::Class => SymbolKind::CLASS,
            _ => SymbolKind::FUNCTION,
        },
        detail: (!names.is_empty()).then(|| format!("lets out {}{more}", names.join(", "))),
        uri,
        range: view.location(Span { range: callable.range, ..callable.anchor }).range,
        selection_range,
        tags: None,
        data: None,
    }
}

//! Code actions: quick fixes for diagnostics, and refactorings.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::diagnostics;
use crate::lsp::view::View;

/// The command that has the server ask the client to apply its one argument, a `WorkspaceEdit`.
pub(in crate::lsp) const APPLY_EDIT: &str = "jumpscope.applyEdit";

pub(in crate::lsp) const KINDS: [CodeActionKind; 2] = [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE];

pub(in crate::lsp) fn code_actions(
    view: &View,
    range: Range,
    only: Option<&[CodeActionKind]>,
) -> Option<CodeActionResponse> {
    if !view.workspace.file(view.file).own {
        return None;
    }
    let path = &view.workspace.file(view.file).path;
    let settings = view.session.roots.settings(path);
    let mut actions =
        view.workspace.code_actions(view.file, view.text_range(range), &settings.for_analysis(path, true));
    actions.retain_mut(|action| {
        action.fixes.as_mut().is_none_or(|fixed| settings.admits(view.workspace, view.file, fixed))
            && action.edits.iter().all(|edit| view.shows(edit.range))
    });
    // Editors list them in this order.
    actions
        .sort_by_key(|action| (!action.preferred, action.fixes.as_ref().map_or(u8::MAX, |fixed| fixed.severity as u8)));
    let converted = actions.into_iter().map(|action| CodeAction {
        title: action.title,
        kind: Some(if action.fixes.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::REFACTOR_REWRITE }),
        diagnostics: action.fixes.map(|fixed| vec![diagnostics::convert(view, &fixed)]),
        edit: Some(view.workspace_edit(action.edits.iter().map(|edit| view.edit(edit)).collect())),
        is_preferred: action.preferred.then_some(true),
        ..CodeAction::default()
    });
    Some(
        converted
            .filter(|action| action.kind.as_ref().is_some_and(|kind| is_asked_for(kind, only)))
            .map(|action| if view.session.abilities.needs_commands { as_command(action).into() } else { action.into() })
            .collect(),
    )
}

fn as_command(action: CodeAction) -> Command {
    Command::new(action.title, APPLY_EDIT.to_owned(), Some(vec![json!(action.edit)]))
}

pub(in crate::lsp) fn offers_any(only: Option<&[CodeActionKind]>) -> bool {
    KINDS.iter().any(|kind| is_asked_for(kind, only))
}

/// `refactor` asks for `refactor.rewrite` too.
fn is_asked_for(kind: &CodeActionKind, only: Option<&[CodeActionKind]>) -> bool {
    let covers = |wanted: &CodeActionKind| format!("{}.", kind.as_str()).starts_with(&format!("{}.", wanted.as_str()));
    only.is_none_or(|only| only.is_empty() || only.iter().any(covers))
}

//! Which changes on disk the client is asked to report.

use std::path::PathBuf;

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::capabilities::Abilities;
use super::document::path_on_disk;

/// Busy folders that hold nothing of ours.
const NOISE: [&str; 3] = [".git", "__pycache__", "node_modules"];

pub(super) fn registrations(abilities: Abilities) -> Vec<Registration> {
    let watchers = json!({"watchers": [
        {"globPattern": "**/*.{py,pyw,pyi,pth,esc,lam,sml}"},
        {"globPattern": "**/{jumpscope.toml,pyproject.toml,pyvenv.cfg,.gitignore,.python-version}"},
        // When a folder is moved or deleted, only the folder is reported.
        {"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete},
    ]});
    let wanted = [
        (abilities.watches_files, "workspace/didChangeWatchedFiles", watchers),
        (abilities.watches_configuration, "workspace/didChangeConfiguration", json!({})),
    ];
    let possible = wanted.into_iter().filter(|(is_possible, ..)| *is_possible);
    possible
        .map(|(_, method, options)| Registration {
            id: method.into(),
            method: method.into(),
            register_options: Some(options),
        })
        .chain(abilities.own_languages.registrations())
        .collect()
}

pub(super) fn file_operations() -> WorkspaceFileOperationsServerCapabilities {
    let pattern = FileOperationPattern { glob: "**/*".to_owned(), ..Default::default() };
    let all = || {
        Some(FileOperationRegistrationOptions {
            filters: vec![FileOperationFilter { scheme: Some("file".to_owned()), pattern: pattern.clone() }],
        })
    };
    WorkspaceFileOperationsServerCapabilities {
        did_create: all(),
        did_rename: all(),
        did_delete: all(),
        ..Default::default()
    }
}

pub(super) fn relevant(uris: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<PathBuf> {
    let paths = uris.into_iter().filter_map(|uri| path_on_disk(&uri.as_ref().parse().ok()?));
    paths.filter(|path| !path.iter().any(|name| NOISE.iter().any(|noise| name == *noise))).collect()
}

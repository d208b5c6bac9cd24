//! LSP's notebook documents. A notebook is one open document, and its cells are documents within it.

use std::path::Path;

use jumpscope_analysis::Language;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::*;

use super::Session;
use crate::files::notebook::is_notebook;
use crate::lsp::document::Document;

/// The `notebookDocumentSync` capability. Markdown cells are asked for too, since they count in a cell's number.
pub(in crate::lsp) fn capability() -> Value {
    json!({"notebookSelector": [{"notebook": {"notebookType": "jupyter-notebook"}}], "save": true})
}

/// The parameters of `didOpen`, `didChange`, `didSave` and `didClose`, which lsp-types 0.94 lacks.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct NotebookParams {
    pub(in crate::lsp) notebook_document: Notebook,
    /// Whole items in `didOpen`, and only their URIs in `didClose`.
    #[serde(default)]
    cell_text_documents: Vec<Value>,
    #[serde(default)]
    change: Change,
}

#[derive(Deserialize)]
pub(in crate::lsp) struct Notebook {
    pub(in crate::lsp) uri: Url,
    #[serde(default)]
    cells: Vec<CellName>,
}

#[derive(Deserialize)]
struct CellName {
    document: Url,
}

#[derive(Default, Deserialize)]
struct Change {
    cells: Option<CellChanges>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct CellChanges {
    structure: Option<Structure>,
    text_content: Vec<CellEdits>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Structure {
    array: Splice,
    #[serde(default)]
    did_open: Vec<TextDocumentItem>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Splice {
    start: usize,
    delete_count: usize,
    #[serde(default)]
    cells: Vec<CellName>,
}

#[derive(Deserialize)]
struct CellEdits {
    document: VersionedTextDocumentIdentifier,
    changes: Vec<TextDocumentContentChangeEvent>,
}

/// The cells with these names, from among the `available` ones.
fn named(names: Vec<CellName>, mut available: Vec<Document>) -> Vec<Document> {
    let take = |name: CellName| Some(available.remove(available.iter().rposition(|cell| cell.uri == name.document)?));
    names.into_iter().filter_map(take).collect()
}

impl Session {
    pub(in crate::lsp) fn open_notebook(&mut self, params: NotebookParams) {
        let Notebook { uri, cells } = params.notebook_document;
        let items = params.cell_text_documents.into_iter().filter_map(|item| serde_json::from_value(item).ok());
        let cells = Some(named(cells, items.map(Document::cell).collect()));
        let path = self.path_of(&uri);
        let path = if is_notebook(&path) { path } else { path.with_added_extension("ipynb") };
        self.add_document(path, Document { uri, language: Language::Python, version: 0, text: "".into(), cells });
    }

    pub(in crate::lsp) fn edit_notebook(&mut self, params: NotebookParams) {
        let (path, changes) = (self.path_of(&params.notebook_document.uri), params.change.cells.unwrap_or_default());
        self.edits += 1;
        let Some(cells) = self.documents.get_mut(&path).and_then(|notebook| notebook.cells.as_mut()) else { return };
        if changes.structure.is_none() && changes.text_content.is_empty() {
            return;
        }
        if let Some(Structure { array, did_open }) = changes.structure {
            let start = array.start.min(cells.len());
            let end = start.saturating_add(array.delete_count).min(cells.len());
            // A cell that is moved is not opened again.
            let available = cells.drain(start..end).chain(did_open.into_iter().map(Document::cell)).collect();
            cells.splice(start..start, named(array.cells, available));
        }
        for CellEdits { document, changes } in changes.text_content {
            if let Some(cell) = cells.iter_mut().find(|cell| cell.uri == document.uri) {
                changes.iter().for_each(|change| cell.edit(change, self.abilities.encoding));
                cell.version = document.version;
            }
        }
        self.chores.edited(&path);
        self.changed.insert(path);
    }

    pub(in crate::lsp) fn close_notebook(&mut self, uri: &Url) {
        let path = self.path_of(uri);
        self.close(uri);
        self.publish_cells(&path, &[]);
    }

    /// The cells of an open notebook, or else nothing.
    pub(in crate::lsp) fn cells(&self, path: &Path) -> &[Document] {
        self.documents.get(path).and_then(|document| document.cells.as_deref()).unwrap_or_default()
    }

    /// Gives each cell the diagnostics whose `data` names it. They are always pushed: VS Code pulls none for a cell.
    pub(super) fn publish_cells(&mut self, path: &Path, diagnostics: &[Diagnostic]) {
        let of_cell = |cell: &Document| {
            let own = diagnostics.iter().filter(|it| it.data.as_ref().is_some_and(|uri| uri == cell.uri.as_str()));
            PublishDiagnosticsParams::new(cell.uri.clone(), own.cloned().collect(), Some(cell.version))
        };
        let now: Vec<_> = self.cells(path).iter().map(of_cell).collect();
        let before = self.published_cells.remove(path).unwrap_or_default();
        let gone = before.iter().filter(|old| now.iter().all(|new| new.uri != old.uri));
        let cleared = gone.map(|old| PublishDiagnosticsParams::new(old.uri.clone(), Vec::new(), None));
        for params in cleared.chain(now.iter().filter(|new| !before.contains(new)).cloned()) {
            self.outbox.notify::<PublishDiagnostics>(params);
        }
        self.published_cells.extend((!now.is_empty()).then(|| (path.to_owned(), now)));
    }
}

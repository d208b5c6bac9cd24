//! Formatting of block and lambda.

use jumpscope_analysis::Code;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextEdit;

use super::request_failed;
use crate::lsp::view::View;

pub(in crate::lsp) fn formatting(view: &View) -> Option<Result<Vec<TextEdit>>> {
    match view.workspace.format(view.file) {
        Ok(edits) => (!edits.is_empty()).then(|| Ok(edits.iter().map(|edit| view.edit(edit)).collect())),
        Err(limit) if limit.code == Code::LimitExceeded => {
            Some(Err(request_failed(format!("{}: {}", limit.code, limit.message))))
        }
        // It is underlined already, and a message on every save would be a nuisance.
        Err(_) => None,
    }
}

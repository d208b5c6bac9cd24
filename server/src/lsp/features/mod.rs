//! One module for each editor feature: it asks the analysis, and puts the answer in LSP's terms.

pub(super) mod actions;
pub(super) mod call_hierarchy;
pub(super) mod completion;
pub(super) mod diagnostics;
pub(super) mod formatting;
pub(super) mod hints;
pub(super) mod hover;
pub(super) mod map;
pub(super) mod names;
pub(super) mod navigation;
pub(super) mod reach;
pub(super) mod symbols;
pub(super) mod tokens;

use tower_lsp::jsonrpc::{Error, ErrorCode};

/// LSP's `RequestFailed`, whose message editors show.
fn request_failed(message: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into(), data: None }
}

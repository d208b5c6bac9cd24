//! What the client can do, and what the server offers it.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::document::Encoding;

/// The default is a client that declares nothing.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) encoding: Encoding,
    pub(super) markdown: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) configuration: bool,
}

impl Abilities {
    pub(super) fn new(params: &InitializeParams) -> Abilities {
        let declared = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let get = |path: &str| declared.pointer(path).unwrap_or(&Value::Null);
        let list = |path: &str| get(path).as_array().into_iter().flatten().filter_map(Value::as_str);
        Abilities {
            encoding: list("/general/positionEncodings").find_map(Encoding::from_name).unwrap_or_default(),
            markdown: list("/textDocument/hover/contentFormat").next() == Some("markdown"),
            related_information: get("/textDocument/publishDiagnostics/relatedInformation") == true,
            diagnostic_tags: !get("/textDocument/publishDiagnostics/tagSupport").is_null(),
            configuration: get("/workspace/configuration") == true,
        }
    }

    pub(super) fn offer(&self) -> ServerCapabilities {
        ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::new(self.encoding.name())),
            text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
                open_close: Some(true),
                change: Some(TextDocumentSyncKind::INCREMENTAL),
                save: Some(TextDocumentSyncSaveOptions::Supported(true)),
                ..TextDocumentSyncOptions::default()
            })),
            hover_provider: Some(true.into()),
            ..ServerCapabilities::default()
        }
    }
}

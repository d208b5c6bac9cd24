//! Offers the features that only block and lambda have, without claiming them for Python.
//!
//! A capability in the answer to `initialize` holds for every document. An editor would then list Jumpscope among
//! Python's formatters, or take its empty outline for the type checker's. So each is registered for the two languages
//! alone, if the client can do that.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::features::tokens;

/// Their names under `textDocument`, in the client's capabilities and as methods to register.
const FEATURES: [&str; 5] = ["documentSymbol", "foldingRange", "formatting", "rename", "semanticTokens"];

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct OwnLanguages {
    is_dynamic: [bool; FEATURES.len()],
    prepares_rename: bool,
    pub(super) nested_symbols: bool,
}

impl OwnLanguages {
    pub(super) fn new(capabilities: &Value) -> OwnLanguages {
        let has = |feature: &str, option: &str| capabilities["textDocument"][feature][option] == true;
        OwnLanguages {
            is_dynamic: FEATURES.map(|feature| has(feature, "dynamicRegistration")),
            prepares_rename: has("rename", "prepareSupport"),
            nested_symbols: has("documentSymbol", "hierarchicalDocumentSymbolSupport"),
        }
    }

    /// What must be offered for all documents.
    pub(super) fn offer(self) -> ServerCapabilities {
        let [symbols, folding, formatting, rename, colours] = self.is_dynamic.map(|is_dynamic| !is_dynamic);
        let prepared = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        ServerCapabilities {
            document_symbol_provider: symbols.then_some(OneOf::Left(true)),
            folding_range_provider: folding.then(|| true.into()),
            document_formatting_provider: formatting.then_some(OneOf::Left(true)),
            rename_provider: rename.then_some(if self.prepares_rename {
                OneOf::Right(prepared)
            } else {
                OneOf::Left(true)
            }),
            semantic_tokens_provider: colours.then(|| tokens::options().into()),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            ..ServerCapabilities::default()
        }
    }

    pub(super) fn registrations(self) -> impl Iterator<Item = Registration> {
        FEATURES.into_iter().zip(self.is_dynamic).filter(|(_, is_dynamic)| *is_dynamic).map(move |(feature, _)| {
            let mut options = match feature {
                "rename" => json!({"prepareProvider": self.prepares_rename}),
                "semanticTokens" => json!(tokens::options()),
                _ => json!({}),
            };
            // The patterns are for editors that have other ids for these files.
            options["documentSelector"] = json!([
                {"language": "block"}, {"language": "lambda"}, {"language": "sml"},
                {"pattern": "**/*.esc"}, {"pattern": "**/*.lam"}, {"pattern": "**/*.sml"},
            ]);
            let method = format!("textDocument/{feature}");
            Registration { id: method.clone(), method, register_options: Some(options) }
        })
    }
}

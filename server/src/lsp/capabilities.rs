//! What the client can do, and what the server offers it.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::document::Encoding;
use super::features::actions;
use super::own_languages::OwnLanguages;
use super::watch;

/// The default is a client that declares nothing.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) encoding: Encoding,
    pub(super) markdown: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) code_description: bool,
    /// It asks for the diagnostics of open files, so they are not pushed.
    pub(super) pulls_diagnostics: bool,
    pub(super) configuration: bool,
    pub(super) watches_configuration: bool,
    pub(super) watches_files: bool,
    pub(super) progress: bool,
    pub(super) definition_links: bool,
    pub(super) versioned_edits: bool,
    /// It takes code actions only as commands. One that says nothing of either actions or edits gets literals.
    pub(super) needs_commands: bool,
    /// It has the commands of our VS Code extension.
    pub(super) commands: bool,
    pub(super) refreshes_diagnostics: bool,
    pub(super) refreshes_hints: bool,
    /// It asks for the places behind the parts of an inlay hint when it needs them.
    pub(super) resolves_hints: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) own_languages: OwnLanguages,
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
            code_description: get("/textDocument/publishDiagnostics/codeDescriptionSupport") == true,
            pulls_diagnostics: !get("/textDocument/diagnostic").is_null(),
            configuration: get("/workspace/configuration") == true,
            watches_configuration: get("/workspace/didChangeConfiguration/dynamicRegistration") == true,
            watches_files: get("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
            definition_links: get("/textDocument/definition/linkSupport") == true,
            versioned_edits: get("/workspace/workspaceEdit/documentChanges") == true,
            needs_commands: get("/textDocument/codeAction/codeActionLiteralSupport").is_null()
                && (get("/workspace/applyEdit") == true || !get("/textDocument/codeAction").is_null()),
            commands: params.initialization_options.as_ref().is_some_and(|options| options["commands"] == true),
            progress: get("/window/workDoneProgress") == true,
            refreshes_diagnostics: get("/workspace/diagnostic/refreshSupport") == true,
            refreshes_hints: get("/workspace/inlayHint/refreshSupport") == true,
            resolves_hints: list("/textDocument/inlayHint/resolveSupport/properties").any(|it| it == "label.location"),
            refreshes_lenses: get("/workspace/codeLens/refreshSupport") == true,
            own_languages: OwnLanguages::new(&declared),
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
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: Some(watch::file_operations()),
            }),
            diagnostic_provider: self.pulls_diagnostics.then(|| {
                DiagnosticServerCapabilities::Options(DiagnosticOptions {
                    identifier: Some("jumpscope".to_owned()),
                    inter_file_dependencies: true,
                    ..DiagnosticOptions::default()
                })
            }),
            hover_provider: Some(true.into()),
            document_highlight_provider: Some(OneOf::Left(true)),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            call_hierarchy_provider: Some(true.into()),
            inlay_hint_provider: Some(match self.resolves_hints {
                true => OneOf::Right(InlayHintServerCapabilities::Options(InlayHintOptions {
                    resolve_provider: Some(true),
                    ..Default::default()
                })),
                false => OneOf::Left(true),
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            code_action_provider: Some(match self.needs_commands {
                true => true.into(),
                false => {
                    CodeActionOptions { code_action_kinds: Some(actions::KINDS.into()), ..Default::default() }.into()
                }
            }),
            execute_command_provider: self.needs_commands.then(|| ExecuteCommandOptions {
                commands: vec![actions::APPLY_EDIT.to_owned()],
                ..Default::default()
            }),
            // So that the list appears as soon as `except ` is typed.
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec![" ".to_owned()]),
                ..Default::default()
            }),
            ..self.own_languages.offer()
        }
    }
}

//! The LSP methods. Each queues its work before its first `.await`, which keeps edits and questions in order.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer, LspServiceBuilder};

use super::capabilities::Abilities;
use super::document::path_on_disk;
use super::features::{
    actions, call_hierarchy, diagnostics, formatting, hints, hover, map, names, reach, symbols, tokens,
};
use super::session::Session;
use super::session::notebooks::NotebookParams;
use super::view::View;
use super::watch;
use super::worker::{Answer, Rank, Worker};

pub(super) struct Backend {
    client: Client,
    worker: Worker,
    abilities: OnceLock<Abilities>,
    /// How many edits have been sent.
    edits: AtomicU64,
}

pub(super) fn with_custom_methods(builder: LspServiceBuilder<Backend>) -> LspServiceBuilder<Backend> {
    #[cfg(debug_assertions)]
    let builder = builder.custom_method("jumpscope/test/fault", Backend::fault);
    builder
        .custom_method("jumpscope/escapeMap", Backend::escape_map)
        .custom_method("jumpscope/reach", Backend::reach)
        .custom_method("notebookDocument/didOpen", Backend::did_open_notebook)
        .custom_method("notebookDocument/didChange", Backend::did_change_notebook)
        .custom_method("notebookDocument/didSave", Backend::did_save_notebook)
        .custom_method("notebookDocument/didClose", Backend::did_close_notebook)
}

impl Backend {
    pub(super) fn new(client: Client, worker: Worker) -> Backend {
        Backend { client, worker, abilities: OnceLock::new(), edits: AtomicU64::new(0) }
    }

    fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    /// Asks about one file, as it is after the edits sent so far. An unknown file has no answer.
    fn ask<T: Send + 'static>(&self, uri: Url, ask: impl Fn(&View) -> Option<T> + Send + 'static) -> Answer<Option<T>> {
        self.worker.ask(Rank::Prompt, move |session| Ok(session.view(&uri).and_then(|view| ask(&view))))
    }

    /// Asks about a file once the whole project is loaded, giving way to hovers and to edits.
    fn ask_patiently<T: Send + 'static>(
        &self,
        uri: Url,
        ask: impl Fn(&View) -> Option<T> + Send + 'static,
    ) -> Answer<Option<T>> {
        self.worker.ask(Rank::Patient, move |session| Ok(session.view(&uri).and_then(|view| ask(&view))))
    }

    /// Asks about a place, for a command of the user's that needs the whole project.
    fn ask_project<T: Send + 'static>(
        &self,
        uri: Url,
        ask: impl Fn(&View) -> Option<T> + Send + 'static,
    ) -> Answer<Option<T>> {
        self.ask_unless_edited(Rank::Project, uri, ask)
    }

    /// An edit that overtakes a question about a place makes it void.
    fn ask_unless_edited<T: Send + 'static>(
        &self,
        rank: Rank,
        uri: Url,
        ask: impl Fn(&View) -> Option<T> + Send + 'static,
    ) -> Answer<Option<T>> {
        let edits = self.edits.load(Ordering::Relaxed);
        self.worker.ask(rank, move |session| {
            if session.edits != edits {
                return Err(Error::content_modified());
            }
            Ok(session.view(&uri).and_then(|view| ask(&view)))
        })
    }

    fn touch(&self, uris: impl IntoIterator<Item = impl AsRef<str>>) {
        let paths = watch::relevant(uris);
        if !paths.is_empty() {
            self.worker.change(|session| session.touch(paths));
        }
    }

    async fn escape_map(&self, at: TextDocumentPositionParams) -> Result<Option<map::EscapeMap>> {
        self.ask_project(at.text_document.uri, move |view| map::escape_map(view, at.position)).await
    }

    async fn reach(&self, at: TextDocumentPositionParams) -> Result<Option<reach::Reach>> {
        self.ask_unless_edited(Rank::Patient, at.text_document.uri, move |view| reach::reach(view, at.position)).await
    }

    async fn did_open_notebook(&self, params: NotebookParams) {
        self.worker.change(|session| session.open_notebook(params));
    }

    async fn did_change_notebook(&self, params: NotebookParams) {
        self.edits.fetch_add(1, Ordering::Relaxed);
        self.worker.change(|session| session.edit_notebook(params));
    }

    async fn did_save_notebook(&self, params: NotebookParams) {
        self.worker.change(move |session| session.save(&params.notebook_document.uri));
    }

    async fn did_close_notebook(&self, params: NotebookParams) {
        self.worker.change(move |session| session.close_notebook(&params.notebook_document.uri));
    }

    /// In a task of its own, since the client may never reply.
    fn fetch_configuration(&self) {
        let (client, worker) = (self.client.clone(), self.worker.clone());
        tokio::spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some("jumpscope".to_owned()) };
            if let Some(configuration) = client.configuration(vec![section]).await.ok().and_then(|mut all| all.pop()) {
                worker.change(move |session| session.roots.configure(&configuration));
            }
        });
    }

    /// Lets tests provoke what no input should: a panic in a handler, a question or a change, or endless analysis.
    #[cfg(debug_assertions)]
    async fn fault(&self, (place, uri): (String, Url)) -> Result<Option<()>> {
        match place.as_str() {
            "handler" => panic!("provoked"),
            "question" => self.ask(uri, |_| panic!("provoked")).await,
            "change" => {
                self.worker.change(|_| panic!("provoked"));
                Ok(Some(()))
            }
            _ => {
                let ask = self.ask(uri, |view| {
                    loop {
                        view.workspace.classify_all(&[view.file], Default::default(), &|_, _| ());
                    }
                });
                ask.await
            }
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::new(&params);
        let mut uris: Vec<Url> = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        if uris.is_empty() {
            #[expect(deprecated, reason = "old clients send nothing else")]
            uris.extend(params.root_uri.or_else(|| Url::from_file_path(params.root_path?).ok()));
        }
        let folders = uris.iter().filter_map(path_on_disk).collect();
        let _ = self.abilities.set(abilities);
        self.worker.change(move |session| {
            session.abilities = abilities;
            session.roots.initialize(folders, &params.initialization_options.unwrap_or_default());
        });
        let info = ServerInfo { name: "jumpscope".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities: abilities.offer(), server_info: Some(info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        // Work begins no sooner, because tower-lsp drops what is sent to the client until `initialize` is answered.
        self.worker.change(Session::begin);
        let (client, registrations) = (self.client.clone(), watch::registrations(self.abilities()));
        if !registrations.is_empty() {
            tokio::spawn(async move { client.register_capability(registrations).await });
        }
        if self.abilities().configuration {
            self.fetch_configuration();
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.worker.change(|session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.edits.fetch_add(1, Ordering::Relaxed);
        self.worker.change(|session| session.edit(params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.worker.change(move |session| session.save(&params.text_document.uri));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.worker.change(move |session| session.close(&params.text_document.uri));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get("jumpscope").is_some() {
            self.worker.change(move |session| session.roots.configure(&params.settings));
        } else if self.abilities().configuration {
            self.fetch_configuration();
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: Vec<WorkspaceFolder>| {
            folders.iter().filter_map(|folder| path_on_disk(&folder.uri)).collect::<Vec<_>>()
        };
        let (added, removed) = (paths(params.event.added), paths(params.event.removed));
        self.worker.change(move |session| session.roots.change_folders(added, &removed));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.touch(params.changes.into_iter().map(|change| change.uri));
    }

    async fn did_create_files(&self, params: CreateFilesParams) {
        self.touch(params.files.into_iter().map(|file| file.uri));
    }

    async fn did_rename_files(&self, params: RenameFilesParams) {
        self.touch(params.files.into_iter().flat_map(|file| [file.old_uri, file.new_uri]));
    }

    async fn did_delete_files(&self, params: DeleteFilesParams) {
        self.touch(params.files.into_iter().map(|file| file.uri));
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let (uri, previous) = (params.text_document.uri, params.previous_result_id);
        self.worker
            .ask(Rank::Patient, move |session| {
                let paths = [session.path_of(&uri)];
                let are_pushed = !session.cells(&paths[0]).is_empty();
                let items = if are_pushed { Vec::new() } else { session.diagnostics(&paths).concat() };
                Ok(diagnostics::report(items, previous.as_deref()))
            })
            .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.ask(text_document.uri, move |view| hover::hover(view, position)).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.ask(at.text_document.uri, move |view| names::highlights(view, at.position)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.ask_project(at.text_document.uri, move |view| names::definition(view, at.position)).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, all) = (params.text_document_position, params.context.include_declaration);
        self.ask_project(at.text_document.uri, move |view| names::references(view, at.position, all)).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let at = params.text_document_position_params;
        self.ask(at.text_document.uri, move |view| call_hierarchy::prepare(view, at.position)).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let CallHierarchyItem { uri, selection_range, .. } = params.item;
        self.ask_project(uri, move |view| call_hierarchy::incoming(view, selection_range.start)).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let CallHierarchyItem { uri, selection_range, .. } = params.item;
        self.ask_project(uri, move |view| call_hierarchy::outgoing(view, selection_range.start)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.ask_patiently(params.text_document.uri, move |view| hints::inlay_hints(view, params.range)).await
    }

    async fn inlay_hint_resolve(&self, hint: InlayHint) -> Result<InlayHint> {
        let Some(uri) = hint.data.as_ref().and_then(|data| data.as_str()?.parse().ok()) else { return Ok(hint) };
        let asked = hint.clone();
        let label = self.ask(uri, move |view| hints::resolve(view, &asked)).await?;
        Ok(InlayHint { label: label.unwrap_or(hint.label), ..hint })
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.ask_patiently(params.text_document.uri, hints::code_lenses).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        // Editors ask for other kinds on every save, and wait for the answer.
        if !actions::offers_any(context.only.as_deref()) {
            return Ok(None);
        }
        self.ask_unless_edited(Rank::Patient, text_document.uri, move |view| {
            actions::code_actions(view, range, context.only.as_deref())
        })
        .await
    }

    async fn execute_command(&self, mut params: ExecuteCommandParams) -> Result<Option<Value>> {
        let argument = params.arguments.pop().filter(|_| params.command == actions::APPLY_EDIT);
        let edit = argument.and_then(|edit| serde_json::from_value(edit).ok());
        let (client, edit) = (self.client.clone(), edit.ok_or_else(|| Error::invalid_params("unknown command"))?);
        // In a task of its own, since the client may reply only once it has this answer.
        tokio::spawn(async move { client.apply_edit(edit).await });
        Ok(None)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let at = params.text_document_position;
        let is_unasked = params.context.is_some_and(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER);
        self.ask(at.text_document.uri, move |view| names::completion(view, at.position, is_unasked)).await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.ask(at.text_document.uri, move |view| names::prepare_rename(view, at.position)).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let RenameParams { text_document_position: at, new_name, .. } = params;
        self.ask(at.text_document.uri, move |view| names::rename(view, at.position, &new_name)).await?.transpose()
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(params.text_document.uri, symbols::document_symbols).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.worker.ask(Rank::Project, move |session| Ok(symbols::workspace_symbols(session, &params.query))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(params.text_document.uri, symbols::folding_ranges).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.ask(params.text_document.uri, tokens::semantic_tokens).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(params.text_document.uri, formatting::formatting).await?.transpose()
    }
}

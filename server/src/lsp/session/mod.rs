//! All that the server knows. Changes are only noted as they arrive, and `settle` brings the analysis up to date.

mod chores;
mod disk;
mod errand;
mod host;
pub(super) mod notebooks;
mod roots;
mod status;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jumpscope_analysis::{FileId, Language, Workspace};
use tower_lsp::lsp_types::notification::{LogMessage, ShowMessage};
use tower_lsp::lsp_types::*;

use super::capabilities::Abilities;
use super::document::{Document, path_of};
use super::outbox::Outbox;
use super::view::View;
use super::worker::Worker;
use crate::environment::Discovery;
use crate::files::{self, Text, cache};
use crate::problem::Problem;
use crate::{settings, threads};
use chores::Chores;
use disk::ProjectFiles;
use host::RememberingHost;
use roots::Roots;
use status::Announced;

/// How many of the project's files are handed to the analysis between two looks at the queue.
const LOAD_BATCH: usize = 256;

pub(super) struct Session {
    pub(super) abilities: Abilities,
    pub(super) workspace: Workspace,
    pub(super) roots: Roots,
    outbox: Outbox,
    worker: Worker,
    documents: BTreeMap<PathBuf, Document>,
    project: ProjectFiles,
    discovery: Discovery,
    /// What the client has for the cells of each notebook.
    published_cells: HashMap<PathBuf, Vec<PublishDiagnosticsParams>>,
    /// The paths whose text the analysis must be given, or made to forget, before the next question.
    changed: BTreeSet<PathBuf>,
    /// The same, but questions need not wait for them.
    backlog: BTreeSet<PathBuf>,
    /// Texts that made the analysis panic. They are kept from it until they change.
    faulty: BTreeMap<PathBuf, Text>,
    /// How many edits have been applied.
    pub(super) edits: u64,
    host: Arc<RememberingHost>,
    chores: Chores,
    announced: Announced,
    /// Each problem is shown once.
    shown: Vec<Problem>,
}

impl Session {
    pub(super) fn new(outbox: Outbox, worker: Worker) -> Session {
        let host = Arc::new(RememberingHost::default());
        Session {
            abilities: Abilities::default(),
            workspace: Workspace::new(host.clone()),
            host,
            announced: Announced::default(),
            roots: Roots::default(),
            outbox,
            worker,
            documents: BTreeMap::new(),
            project: ProjectFiles::default(),
            discovery: Discovery::default(),
            published_cells: HashMap::new(),
            changed: BTreeSet::new(),
            backlog: BTreeSet::new(),
            faulty: BTreeMap::new(),
            edits: 0,
            chores: Chores::default(),
            shown: Vec::new(),
        }
    }

    pub(super) fn begin(&mut self) {
        self.roots.review();
    }

    /// The path under which a URI is analysed. That of a cell is its notebook's.
    pub(super) fn path_of(&self, uri: &Url) -> PathBuf {
        let has_it = |document: &Document| {
            [document].into_iter().chain(document.cells.iter().flatten()).any(|it| it.uri == *uri)
        };
        let open = self.documents.iter().find(|(_, document)| has_it(document));
        open.map_or_else(|| self.roots.spelling(path_of(uri)), |(path, _)| path.clone())
    }

    pub(super) fn open(&mut self, item: TextDocumentItem) {
        if let Some(document) = Document::new(item) {
            self.add_document(self.path_of(&document.uri), document);
        }
    }

    fn add_document(&mut self, path: PathBuf, document: Document) {
        self.documents.insert(path.clone(), document);
        self.roots.review();
        self.project.doubt();
        self.chores.opened(&path);
        self.changed.insert(path);
    }

    pub(super) fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let path = self.path_of(&params.text_document.uri);
        self.edits += 1;
        if let Some(document) = self.documents.get_mut(&path) {
            params.content_changes.iter().for_each(|change| document.edit(change, self.abilities.encoding));
            document.version = params.text_document.version;
            self.chores.edited(&path);
            self.changed.insert(path);
        }
    }

    /// Not every client watches files, so this is also a time to look at the disk again.
    pub(super) fn save(&mut self, uri: &Url) {
        self.roots.review();
        self.project.touch(self.path_of(uri));
        self.project.doubt();
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let path = self.path_of(uri);
        if self.documents.remove(&path).is_some() {
            self.save(uri);
            self.chores.closed(&path);
            self.changed.insert(path);
        }
    }

    /// These files or folders were created, changed or deleted.
    pub(super) fn touch(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            let path = self.roots.spelling(path);
            let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
            if settings::FILE_NAMES.contains(&name) {
                self.roots.review();
            }
            if name.ends_with(".pth") || ["pyvenv.cfg", ".python-version", ".venv", "venv"].contains(&name) {
                self.roots.rediscover();
            }
            // These decide which of the files beside them are the project's.
            let decides = [".gitignore", "pyvenv.cfg"].contains(&name);
            self.project.touch(path.parent().filter(|_| decides).unwrap_or(&path).to_owned());
        }
        self.chores.disk_touched();
    }

    /// Whether the analysis has all of the project's files, and its environment.
    pub(super) fn is_loaded(&self) -> bool {
        self.backlog.is_empty()
            && !self.project.is_scanning()
            && !self.project.is_surveying()
            && !self.roots.is_discovering()
    }

    pub(super) fn is_settled(&self) -> bool {
        self.changed.is_empty() && self.roots.is_settled() && self.project.is_settled()
    }

    pub(super) fn settle(&mut self) {
        self.settle_roots();
        self.settle_project();
        if self.backlog.len() <= LOAD_BATCH {
            self.changed.append(&mut self.backlog);
        }
        let changed = std::mem::take(&mut self.changed);
        self.hand_over(changed);
    }

    fn load_some(&mut self) {
        let batch: Vec<PathBuf> = std::iter::from_fn(|| self.backlog.pop_first()).take(LOAD_BATCH).collect();
        self.hand_over(batch);
    }

    fn hand_over(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let mut present = Vec::new();
        for path in paths {
            let text = self.own_text(&path).map(|(language, text)| (path.clone(), language, text));
            match text.filter(|text| self.faulty.get(&path) != Some(text)) {
                Some(text) => present.push(text),
                None => self.workspace.remove_file(&path),
            }
        }
        if !present.is_empty()
            && let Err(message) = threads::guarded(|| self.workspace.set_files(present.clone()))
        {
            let faulty = threads::faulty(&present);
            if faulty.is_empty() {
                return self.recover(&message);
            }
            for (text, problem) in faulty {
                self.faulty.insert(text.0.clone(), text);
                self.show([problem]);
            }
            self.restart_analysis();
        }
    }

    /// `None` unless the file is the user's own. A library's file becomes that only while it is being edited.
    fn own_text(&self, path: &Path) -> Option<(Language, Arc<str>)> {
        let Some(document) = self.documents.get(path) else {
            return Some((files::language_of(path)?, self.project.text(path)?.clone()));
        };
        let as_on_disk = |text: String| document.text == text;
        let is_untouched =
            self.is_library(path) && files::read_if_present(path, Some(Language::Python)).is_some_and(as_on_disk);
        (!is_untouched).then(|| (document.language, document.source().into()))
    }

    fn is_library(&self, path: &Path) -> bool {
        let is_installed = path.iter().any(|name| name == "site-packages" || name == "dist-packages")
            || self
                .discovery
                .environment
                .standard_library
                .iter()
                .chain(&self.discovery.libraries)
                .any(|it| path.starts_with(it));
        is_installed && files::language_of(path) == Some(Language::Python) && self.project.text(path).is_none()
    }

    /// After a fault outside any request, starts the analysis afresh from the texts, which are still sound.
    pub(super) fn recover(&mut self, message: &str) {
        let problem = Problem::error(message);
        // The same texts would bring the same fault again, without end.
        if !self.shown.contains(&problem) {
            self.restart_analysis();
        }
        self.show([problem]);
    }

    fn restart_analysis(&mut self) {
        self.announce_indexing();
        self.host = Arc::default();
        self.workspace = Workspace::new(self.host.clone());
        self.workspace.set_python_environment(self.discovery.environment.clone());
        self.changed.extend(self.documents.keys().cloned());
        self.backlog.extend(self.project.paths().cloned());
        self.chores.project_changed();
    }

    /// `None` if the file is in none of our languages, or is neither open nor readable.
    pub(super) fn view(&self, uri: &Url) -> Option<View<'_>> {
        let path = self.path_of(uri);
        let is_own = self.documents.contains_key(&path) || self.project.text(&path).is_some();
        let own = self.workspace.find(&path).filter(|&file| is_own && self.workspace.file(file).own);
        let library =
            || (files::language_of(&path)? == Language::Python).then(|| self.workspace.library_file(&path))?;
        let view = View::new(self, own.or_else(library)?);
        match self.cells(&path).iter().position(|cell| cell.uri == *uri) {
            Some(index) => view.of_cell(index),
            None => Some(view),
        }
    }

    pub(super) fn uri(&self, file: FileId) -> Url {
        let file = self.workspace.file(file);
        // Only the built-in models have no place on disk.
        let copy = file
            .path
            .strip_prefix("<models>")
            .ok()
            .and_then(|name| cache::store(&Path::new("models").join(name), &file.text));
        self.uri_of(copy.as_ref().unwrap_or(&file.path))
    }

    pub(super) fn version(&self, file: FileId) -> Option<i32> {
        self.documents.get(&self.workspace.file(file).path).map(|document| document.version)
    }

    fn uri_of(&self, path: &Path) -> Url {
        match self.documents.get(path) {
            Some(document) => document.uri.clone(),
            None => Url::from_file_path(files::paths::absolute(path)).expect("the path is absolute"),
        }
    }

    fn show(&mut self, problems: impl IntoIterator<Item = Problem>) {
        for problem in problems {
            if !self.shown.contains(&problem) {
                let typ = if problem.is_error { MessageType::ERROR } else { MessageType::WARNING };
                // Editors turn `[text](target)` in a message into a link.
                let message = format!("Jumpscope: {problem}").replace("](", "] (");
                self.outbox.notify::<ShowMessage>(ShowMessageParams { typ, message });
                self.shown.push(problem);
            }
        }
    }

    fn log(&self, problem: &Problem) {
        self.outbox.notify::<LogMessage>(LogMessageParams { typ: MessageType::WARNING, message: problem.to_string() });
    }
}

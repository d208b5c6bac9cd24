//! The public face of the crate: files go in, answers come out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::DashMap;
use jumpscope_syntax::TextSize;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::block::BlockProgram;
use crate::cancel::parallel_map;
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::line_index::LineIndex;
use crate::program::Program;
use crate::report::{Classification, Explanation};
use crate::settings::{ClassifyOptions, Progress, Settings};
use crate::source::{FileId, Host, Language, PythonEnvironment, SourceFile, Sources, Span};

/// The user's files, and what is known about them.
///
/// Queries take `&self`, may run on many threads at once, and stop early inside
/// [`CancellationToken::run`](crate::CancellationToken::run). A removed file has empty answers.
pub struct Workspace {
    host: Arc<dyn Host>,
    sources: Arc<Sources>,
    environment: PythonEnvironment,
    /// Each block or lambda file is a program of its own.
    programs: FxHashMap<FileId, Engine>,
    lines: DashMap<FileId, Arc<LineIndex>, FxBuildHasher>,
}

impl Workspace {
    pub fn new(host: Arc<dyn Host>) -> Workspace {
        Workspace {
            host,
            sources: Arc::default(),
            environment: PythonEnvironment::default(),
            programs: FxHashMap::default(),
            lines: DashMap::default(),
        }
    }

    /// Adds or replaces one of the user's own files.
    pub fn set_file(&mut self, path: impl Into<PathBuf>, language: Language, text: Arc<str>) -> FileId {
        self.set_files(vec![(path.into(), language, text)])[0]
    }

    /// Like [`set_file`](Self::set_file) for each, in parallel.
    pub fn set_files(&mut self, files: Vec<(PathBuf, Language, Arc<str>)>) -> Vec<FileId> {
        let set = |(path, language, text)| self.sources.set(SourceFile { path, text, language, own: true });
        let ids: Vec<FileId> = files.into_iter().map(set).collect();
        let programs = parallel_map(&ids, |&id| lone_program(id, &self.sources.get(id)));
        for (&id, program) in ids.iter().zip(programs) {
            self.programs.extend(program.map(|program| (id, Engine::new(program))));
        }
        ids
    }

    /// Forgets one of the user's own files.
    pub fn remove_file(&mut self, path: &Path) {
        if let Some(file) = self.find(path) {
            self.programs.remove(&file);
        }
    }

    /// A Python file that is not the user's own, read through the host. It has answers, but no diagnostics.
    pub fn library_file(&self, path: &Path) -> Option<FileId> {
        self.find(path).or_else(|| {
            let text = self.host.read(path)?.into();
            Some(self.sources.set(SourceFile { path: path.into(), text, language: Language::Python, own: false }))
        })
    }

    pub fn set_python_environment(&mut self, environment: PythonEnvironment) {
        self.environment = environment;
    }

    pub fn file(&self, file: FileId) -> Arc<SourceFile> {
        self.sources.get(file)
    }

    pub fn find(&self, path: &Path) -> Option<FileId> {
        self.sources.find(path)
    }

    pub fn line_index(&self, file: FileId) -> Arc<LineIndex> {
        let text = self.file(file).text.clone();
        if let Some(lines) = self.lines.get(&file).filter(|lines| Arc::ptr_eq(lines.text(), &text)) {
            return lines.clone();
        }
        let lines = Arc::new(LineIndex::new(text));
        self.lines.insert(file, lines.clone());
        lines
    }

    /// Solves all of the user's files ahead of the questions that need them, counting files.
    pub fn index(&self, _progress: Progress<'_>) {}

    /// Ordered by position.
    pub fn diagnostics(&self, file: FileId, _settings: &Settings) -> Vec<Diagnostic> {
        self.programs.get(&file).map_or_else(Vec::new, |engine| engine.program.static_diagnostics(file))
    }

    /// The diagnostics of each file, in parallel.
    pub fn diagnostics_of(
        &self,
        files: &[FileId],
        settings: &Settings,
        progress: Progress<'_>,
    ) -> Vec<Vec<Diagnostic>> {
        each_file(files, progress, |file| self.diagnostics(file, settings))
    }

    pub fn classify(&self, _file: FileId, _options: ClassifyOptions) -> Classification {
        Classification::default()
    }

    /// The classification of each file, in parallel.
    pub fn classify_all(
        &self,
        files: &[FileId],
        options: ClassifyOptions,
        progress: Progress<'_>,
    ) -> Vec<Classification> {
        each_file(files, progress, |file| self.classify(file, options))
    }

    /// A glance at the construct whose keyword or name is at `offset`. It does not wait for [`index`](Self::index).
    pub fn hover(&self, _file: FileId, _offset: TextSize) -> Option<Explanation> {
        None
    }

    /// Everything about the construct whose keyword or name is at `offset`, or else the innermost one around it.
    pub fn explain(&self, _file: FileId, _offset: TextSize) -> Option<Explanation> {
        None
    }

    /// Everything about the main construct of a line, counted from 1.
    pub fn explain_line(&self, _file: FileId, _line: u32) -> Option<Explanation> {
        None
    }

    /// The name of the Python function or class, or the start of the module, that a dotted name stands for.
    pub fn resolve_name(&self, _dotted: &str) -> Option<Span> {
        None
    }

    /// Everything about what a dotted name stands for.
    pub fn explain_name(&self, _dotted: &str) -> Option<Explanation> {
        None
    }
}

/// The program of a file that needs no other.
fn lone_program(id: FileId, file: &SourceFile) -> Option<Box<dyn Program>> {
    match file.language {
        Language::Block => Some(Box::new(BlockProgram::new(id, file))),
        Language::Lambda | Language::Python => None,
    }
}

fn each_file<T: Send>(files: &[FileId], progress: Progress<'_>, query: impl Fn(FileId) -> T + Sync) -> Vec<T> {
    let done = AtomicUsize::new(0);
    parallel_map(files, |&file| {
        let answer = query(file);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, files.len());
        answer
    })
}

//! The public face of the crate: files go in, answers come out.

mod bulk;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dashmap::{DashMap, DashSet};
use jumpscope_syntax::TextSize;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::block::BlockProgram;
use crate::cancel::parallel_map;
use crate::cursor::Subject;
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::flow::Place;
use crate::lambda::{Compiled, LambdaProgram, Surroundings, compile_file};
use crate::line_index::LineIndex;
use crate::names::Tables;
use crate::program::Incremental;
use crate::python::Project;
use crate::report::{Classification, ConstructKind, Detail, Explanation};
use crate::settings::{ClassifyOptions, Settings};
use crate::source::{FileId, Host, Language, PythonEnvironment, SourceFile, Sources, Span};
use crate::{classify, explain};

/// Which construct is to be explained.
#[derive(Debug, Clone, Copy)]
pub enum Query<'a> {
    /// The one whose keyword or name is there, or else the innermost one around it.
    Offset(FileId, TextSize),
    /// The main one of a line, counted from 1.
    Line(FileId, u32),
    /// The Python function, class or module that a dotted name stands for.
    Name(&'a str),
}

/// The user's files, and what is known about them.
///
/// Queries take `&self`, may run on many threads at once, and stop early inside
/// [`CancellationToken::run`](crate::CancellationToken::run). A removed file has empty answers.
pub struct Workspace {
    host: Arc<dyn Host>,
    sources: Arc<Sources>,
    environment: PythonEnvironment,
    /// Each block or lambda file is a program of its own.
    programs: FxHashMap<FileId, Box<Engine>>,
    /// The paths that each lambda file has tried to `use`.
    used: FxHashMap<FileId, Vec<PathBuf>>,
    /// All Python files are one program, which is set up when it is first needed.
    python: OnceLock<Box<Engine<dyn Incremental>>>,
    python_files: FxHashSet<FileId>,
    expects_edits: bool,
    removed: DashSet<FileId, FxBuildHasher>,
    lines: DashMap<FileId, Arc<LineIndex>, FxBuildHasher>,
    pub(crate) tables: Tables,
}

impl Workspace {
    pub fn new(host: Arc<dyn Host>) -> Workspace {
        Workspace {
            host,
            sources: Arc::default(),
            environment: PythonEnvironment::default(),
            programs: FxHashMap::default(),
            used: FxHashMap::default(),
            python: OnceLock::new(),
            python_files: FxHashSet::default(),
            expects_edits: true,
            removed: DashSet::default(),
            lines: DashMap::default(),
            tables: Tables::default(),
        }
    }

    /// For a command that runs once. It saves the time and memory that make an edit quick.
    pub fn for_one_run(host: Arc<dyn Host>) -> Workspace {
        Workspace { expects_edits: false, ..Workspace::new(host) }
    }

    /// Adds or replaces one of the user's own files.
    pub fn set_file(&mut self, path: impl Into<PathBuf>, language: Language, text: Arc<str>) -> FileId {
        self.set_files(vec![(path.into(), language, text)])[0]
    }

    /// Like [`set_file`](Self::set_file) for each, in parallel.
    pub fn set_files(&mut self, files: Vec<(PathBuf, Language, Arc<str>)>) -> Vec<FileId> {
        let (mut ids, mut changed) = (Vec::new(), indexmap::IndexSet::new());
        for (path, language, text) in files {
            let is_same = |old: Arc<SourceFile>| old.own && old.language == language && old.text == text;
            ids.push(self.find(&path).filter(|&id| is_same(self.file(id))).unwrap_or_else(|| {
                let id = self.sources.set(SourceFile { path, text, language, own: true });
                changed.insert(id);
                id
            }));
        }
        let (python, lone): (Vec<_>, Vec<_>) =
            changed.iter().partition(|&&id| self.file(id).language == Language::Python);
        for id in &changed {
            self.programs.remove(id);
            self.removed.remove(id);
        }
        let paths: Vec<PathBuf> = lone.iter().map(|&id| self.file(id).path.clone()).collect();
        self.rebuild(lone.clone(), &paths);
        let no_longer_python: Vec<FileId> = lone.into_iter().filter(|id| self.python_files.remove(id)).collect();
        self.python_files.extend(&python);
        self.update_python(&python, &no_longer_python);
        ids
    }

    /// Forgets one of the user's own files.
    pub fn remove_file(&mut self, path: &Path) {
        let Some((id, file)) = self.find(path).map(|id| (id, self.file(id))).filter(|(_, file)| file.own) else {
            return;
        };
        self.sources.set(SourceFile {
            path: path.into(),
            text: file.text.clone(),
            language: file.language,
            own: false,
        });
        self.programs.remove(&id);
        self.lines.remove(&id);
        self.tables.remove(&id);
        self.removed.insert(id);
        self.used.remove(&id);
        self.rebuild(Vec::new(), &[path.into()]);
        if self.python_files.remove(&id) {
            self.update_python(&[], &[id]);
        }
    }

    /// Makes new engines for these block and lambda files, and for those that `use` any of the paths.
    fn rebuild(&mut self, mut files: Vec<FileId>, paths: &[PathBuf]) {
        let (known, paths): (FxHashSet<_>, FxHashSet<_>) = (files.iter().copied().collect(), paths.iter().collect());
        let users =
            self.used.iter().filter(|(id, used)| !known.contains(id) && used.iter().any(|it| paths.contains(it)));
        files.extend(users.map(|(&id, _)| id));
        let engines = parallel_map(&files, |&id| self.lone_engine(id));
        for (id, built) in files.into_iter().zip(engines) {
            self.tables.remove(&id);
            self.used.remove(&id);
            let Some((engine, used)) = built else { continue };
            self.programs.insert(id, engine);
            self.used.extend((!used.is_empty()).then_some((id, used)));
        }
    }

    /// The engine of a file that is a program of its own, and the paths that it has tried to `use`.
    fn lone_engine(&self, id: FileId) -> Option<(Box<Engine>, Vec<PathBuf>)> {
        let (file, sources) = (self.file(id), self.sources.clone());
        match file.language {
            Language::Block => Some((Box::new(Engine::new(sources, BlockProgram::new(id, &file))), Vec::new())),
            Language::Lambda => {
                let program = LambdaProgram::new(id, &file, &|path| self.text_at(path)).run_by(&self.host);
                let used = program.compiled.used.iter().map(|(path, _)| path.clone()).collect();
                Some((Box::new(Engine::new(sources, program)), used))
            }
            Language::Python => None,
        }
    }

    /// What the user has typed in a file, or else what is on disk.
    fn text_at(&self, path: &Path) -> Option<Arc<str>> {
        let own = self.find(path).map(|id| self.file(id)).filter(|file| file.own);
        own.map(|file| file.text.clone()).or_else(|| self.host.read(path).map(Arc::from))
    }

    /// A lambda file's program, with the files that it uses.
    pub fn compile(&self, file: FileId) -> Compiled {
        self.compile_as(file, &self.file(file).text)
    }

    /// The program that a lambda file would be with another text.
    pub(crate) fn compile_as(&self, file: FileId, text: &str) -> Compiled {
        compile_file(file, text, Surroundings { path: &self.file(file).path, read: &|path| self.text_at(path) })
    }

    /// A Python file that is not the user's own, read through the host. It has answers, but no diagnostics.
    pub fn library_file(&self, path: &Path) -> Option<FileId> {
        self.find(path).filter(|id| !self.removed.contains(id)).or_else(|| {
            let text = self.host.read(path)?.into();
            let id = self.sources.set(SourceFile { path: path.into(), text, language: Language::Python, own: false });
            self.removed.remove(&id);
            Some(id)
        })
    }

    pub fn set_python_environment(&mut self, environment: PythonEnvironment) {
        if environment != self.environment {
            (self.environment, self.python) = (environment, OnceLock::new());
            let mut files: Vec<FileId> = self.python_files.iter().copied().collect();
            files.sort_by_cached_key(|&file| self.file(file).path.clone());
            self.update_python(&files, &[]);
        }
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

    /// Makes the next edit quick. Call it when there is time, after [`index`](Self::index).
    pub fn expect_edits(&mut self) {
        self.python.get_mut().into_iter().for_each(|engine| engine.program.expect_edits());
    }

    /// `false` until [`index`](Self::index) has run, and again after a change that makes it start over.
    pub fn is_indexed(&self) -> bool {
        self.python_files.is_empty() || self.python_engine().is_indexed()
    }

    /// The Python files whose diagnostics no edit since the last call can have added to, unless it was to that file.
    /// Call it after [`index`](Self::index), which finds out how far the edits reach.
    pub fn take_unaffected(&mut self, entry_points: &[String]) -> std::collections::HashSet<FileId> {
        let Some(mut affected) = self.python.get_mut().and_then(|engine| engine.take_affected()) else {
            return Default::default();
        };
        affected.extend(entry_points.iter().flat_map(|name| self.resolve_pattern(name)).map(|place| place.scope.file));
        self.python_files.difference(&affected).copied().collect()
    }

    /// How many Python functions have been analysed, counting each copy for known arguments.
    pub fn functions_analysed(&self) -> usize {
        self.python.get().map_or(0, |engine| engine.lowered_count())
    }

    /// Ordered by position.
    pub fn diagnostics(&self, file: FileId, settings: &Settings) -> Vec<Diagnostic> {
        self.diagnostics_of(&[file], settings, &|_, _| {}).concat()
    }

    pub fn classify(&self, file: FileId, options: ClassifyOptions) -> Classification {
        self.engine(file).map_or_else(Classification::default, |engine| classify::classify(engine, file, options))
    }

    /// With one escape for each name, the most telling first, and no witnesses or landing places. The `origin` of
    /// each is where it leaves the construct's own code.
    pub fn classify_briefly(&self, file: FileId, kind: Option<ConstructKind>) -> Classification {
        self.engine(file).map_or_else(Classification::default, |engine| classify::classify_briefly(engine, file, kind))
    }

    /// A few lines on the construct whose keyword or name is at `offset`. It does not wait for [`index`](Self::index).
    pub fn hover(&self, file: FileId, offset: TextSize) -> Option<Explanation> {
        self.subject_at(file, offset).map(|subject| explain::explain(&subject, Detail::Hover))
    }

    /// Everything about the construct at `offset`.
    pub fn explain(&self, file: FileId, offset: TextSize) -> Option<Explanation> {
        self.explain_query(Query::Offset(file, offset), Detail::All)
    }

    /// Without an [`index`](Self::index), it looks only at the callers that can matter.
    pub fn explain_query(&self, query: Query<'_>, detail: Detail) -> Option<Explanation> {
        let around =
            |file, offset| self.subject_at(file, offset).or_else(|| self.engine(file)?.subject_around(file, offset));
        let subject = match query {
            Query::Offset(file, offset) => around(file, offset),
            Query::Line(file, line) => {
                let line = self.line_index(file).line_range(line)?;
                let first_word = line.end() - TextSize::of(self.file(file).text[line].trim_start());
                self.engine(file)?.subject_on(file, line).or_else(|| around(file, first_word))
            }
            Query::Name(dotted) => self.python_engine().subject(self.resolve(dotted)?),
        };
        Some(explain::explain(&subject?, detail))
    }

    /// The name of the Python function or class, or the start of the module, that a dotted name stands for.
    pub fn resolve_name(&self, dotted: &str) -> Option<Span> {
        Some(self.python_engine().site(self.resolve(dotted)?).anchor())
    }

    /// The top packages that these files import outside any `try`, `if` or function, and that were not found.
    pub fn missing_imports(&self, files: &[FileId]) -> Vec<(FileId, String)> {
        let python = files.iter().filter(|file| self.python_files.contains(file));
        python
            .flat_map(|&file| self.project().program.missing_imports(file).into_iter().map(move |it| (file, it)))
            .collect()
    }

    /// An empty workspace with the same host.
    pub(crate) fn sibling(&self) -> Workspace {
        Workspace::new(self.host.clone())
    }

    pub(crate) fn subject_at(&self, file: FileId, offset: TextSize) -> Option<Subject<'_>> {
        self.engine(file)?.subject_at(file, offset)
    }

    pub(crate) fn engine(&self, file: FileId) -> Option<&Engine> {
        match self.file(file).language {
            _ if self.removed.contains(&file) => None,
            Language::Python => Some(self.python_engine()),
            Language::Block | Language::Lambda => self.programs.get(&file).map(|engine| &**engine),
        }
    }

    /// The block and lambda files, by path.
    pub(crate) fn lone_files(&self) -> Vec<FileId> {
        let is_lone = |file: Arc<SourceFile>| file.own && file.language != Language::Python;
        let mut files: Vec<FileId> = self.sources.ids().filter(|&file| is_lone(self.file(file))).collect();
        files.sort_by_cached_key(|&file| self.file(file).path.clone());
        files
    }

    /// Those of the settings, if they matter to any of `files`.
    pub(crate) fn entry_points(&self, settings: &Settings, files: &[FileId]) -> Vec<Place> {
        let has_python = files.iter().any(|file| self.python_files.contains(file));
        settings.entry_points.iter().filter(|_| has_python).flat_map(|name| self.resolve_pattern(name)).collect()
    }

    pub(crate) fn resolve(&self, dotted: &str) -> Option<Place> {
        self.project().program.resolve_name(dotted)
    }

    fn project(&self) -> &Engine<dyn Incremental> {
        let project =
            || Project::new(self.sources.clone(), self.host.clone(), self.environment.clone(), self.expects_edits);
        self.python.get_or_init(|| Box::new(Engine::new(self.sources.clone(), project())))
    }

    pub(crate) fn python_engine(&self) -> &Engine {
        self.project()
    }

    fn update_python(&mut self, changed: &[FileId], removed: &[FileId]) {
        if changed.is_empty() && removed.is_empty() {
            return;
        }
        self.project();
        if let Some(engine) = self.python.get_mut() {
            let stale = engine.program.update(changed, removed);
            engine.invalidate(&stale);
        }
    }
}

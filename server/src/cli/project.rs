//! From paths and flags to a loaded workspace.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use jumpscope_analysis::{Code, FileId, Host, Language, Severity, Workspace};
use rayon::prelude::*;

use super::console::Console;
use super::input::{self, Input, LanguageFlag};
use super::progress::Progress;
use crate::environment::Discovery;
use crate::files::{self, Disk, Text, paths, patterns, walk};
use crate::problem::Problem;
use crate::settings::{self, Settings};
use crate::{environment, threads};

#[derive(clap::Args)]
#[command(next_help_heading = "Project")]
pub(super) struct ProjectFlags {
    #[command(flatten)]
    language: LanguageFlag,
    /// The Python interpreter or environment whose libraries are read
    #[arg(long, value_name = "PATH")]
    python: Option<PathBuf>,
    /// Also skip what this .gitignore pattern matches, when walking a folder
    #[arg(long, value_name = "PATTERN", value_parser = patterns::parse)]
    exclude: Vec<String>,
    /// Read the settings from this file, not from the nearest one
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub(super) fn parse_severity_flag(flag: &str) -> Result<(Code, Option<Severity>), String> {
    let (code, level) = flag.split_once('=').ok_or("expected CODE=LEVEL, such as dead-handler=off")?;
    settings::parse_severity(code, level)
}

/// The files that a command is about, before they are read.
pub(super) struct Selection {
    pub(super) settings: Settings,
    /// The deepest folder that holds all of the paths given.
    pub(super) folder: PathBuf,
    /// The paths given.
    named: HashSet<PathBuf>,
    /// Each with the language that it is forced to have.
    files: Vec<(PathBuf, Option<Language>)>,
    /// Read for what they tell about the others. Their problems are not reported.
    context: Vec<PathBuf>,
    problems: Vec<Problem>,
    progress: Progress,
}

impl Selection {
    pub(super) fn new(arguments: &[PathBuf], flags: ProjectFlags) -> Selection {
        // It would be drawn over what the user types.
        let is_typed = arguments.iter().any(|argument| input::is_stdin(argument)) && io::stdin().is_terminal();
        let progress = Progress::start(!is_typed);
        let absolute: Vec<PathBuf> = arguments.iter().map(|argument| input::path_of(argument)).collect();
        let folder = paths::common_folder(&absolute).unwrap_or(paths::working_directory()).to_owned();
        let mut problems = Vec::new();
        let language = flags.language.language;
        let named: HashSet<PathBuf> = absolute.iter().cloned().collect();
        let settings = settings_for(&folder, &named, flags, &mut problems);
        let excluded = settings.excluded();
        let mut files = Vec::new();
        for (argument, path) in arguments.iter().zip(absolute) {
            if input::is_stdin(argument) {
                files.push((argument.clone(), language));
            } else if path.is_dir() {
                let found = walk::walk(&path, &excluded, &mut problems);
                if found.is_empty() {
                    problems.push(
                        Problem::warning("holds no .py, .pyw, .esc, .lam or .sml file that is not ignored")
                            .in_file(&path),
                    );
                }
                files.extend(found.into_iter().map(|path| (path, None)));
            } else {
                files.push((path, language));
            }
        }
        files.sort_by_cached_key(|(path, language)| (paths::display(path), language.is_none()));
        files.dedup_by(|(a, _), (b, _)| a == b);
        Selection { settings, folder, named, files, context: Vec::new(), problems, progress }
    }

    /// Also loads the Python files beneath a folder.
    pub(super) fn add_context(&mut self, folder: &Path) {
        let found = walk::walk(folder, &self.settings.excluded(), &mut Vec::new()).into_iter();
        let is_new = |path: &PathBuf| self.files.iter().all(|(file, _)| file != path);
        self.context.extend(found.filter(|path| files::language_of(path) == Some(Language::Python) && is_new(path)));
        self.context.sort();
        self.context.dedup();
    }

    pub(super) fn may_hold_python(&self) -> bool {
        let may_be_python = |language: Option<Language>| language.is_none_or(|language| language == Language::Python);
        self.files.is_empty()
            || self
                .files
                .iter()
                .any(|(path, language)| may_be_python(language.or_else(|| files::language_of_named(path))))
    }

    pub(super) fn load(self) -> Project {
        self.load_into(Workspace::for_one_run, |_, _, _, _| ()).0
    }

    /// `edit` is given the workspace, the files asked for and the settings, and may add problems.
    pub(super) fn load_and_edit<T>(
        self,
        edit: impl FnOnce(&mut Workspace, &[FileId], &Settings, &mut Vec<Problem>) -> T,
    ) -> (Project, T) {
        self.load_into(Workspace::new, edit)
    }

    fn load_into<T>(
        self,
        empty: fn(Arc<dyn Host>) -> Workspace,
        edit: impl FnOnce(&mut Workspace, &[FileId], &Settings, &mut Vec<Problem>) -> T,
    ) -> (Project, T) {
        let wants_python = self.may_hold_python();
        let Selection { settings, folder, named, files, context, mut problems, progress } = self;
        let (read, mut context, discovery) = thread::scope(|scope| {
            let discover = || environment::discover(&[(&folder, &settings)]);
            let environment = wants_python.then(|| scope.spawn(discover));
            let read: Vec<_> = files.par_iter().map(|(path, language)| Input::read(path, *language)).collect();
            let context: Vec<_> = context.par_iter().filter_map(|path| Input::read(path, None).ok()).collect();
            (read, context, environment.and_then(|thread| thread.join().ok()))
        });
        let mut discovery = discovery.unwrap_or_default();
        let is_own = |path: &Path| {
            let is_named_in =
                |library: &PathBuf| path.ancestors().any(|it| it.starts_with(library) && named.contains(it));
            discovery.libraries.iter().all(|library| !path.starts_with(library) || is_named_in(library))
        };
        context.retain(|input| is_own(&input.path));
        let mut inputs = Vec::new();
        for (_, input) in files.iter().zip(read).filter(|((path, _), _)| is_own(path)) {
            match input {
                Ok(mut input) => {
                    problems.extend(input.doubt.take());
                    inputs.push(input);
                }
                Err(problem) => problems.push(problem),
            }
        }
        if files.is_empty() || inputs.iter().any(|input| input.language == Language::Python) {
            problems.append(&mut discovery.problems);
        }
        let mut all: Vec<Text> = inputs
            .iter()
            .chain(&context)
            .map(|input| (input.path.clone(), input.language, input.text.clone()))
            .collect();
        let workspace_of = |texts: &[Text]| {
            let mut workspace = empty(Arc::new(Disk));
            workspace.set_python_environment(discovery.environment.clone());
            workspace.set_files(texts.to_vec());
            workspace
        };
        let mut workspace = threads::guarded(|| workspace_of(&all)).unwrap_or_else(|_| {
            let faulty = threads::faulty(&all);
            all.retain(|text| faulty.iter().all(|(other, _)| other != text));
            problems.extend(faulty.into_iter().map(|(_, problem)| problem));
            workspace_of(&all)
        });
        let ids = |inputs: &[Input]| inputs.iter().filter_map(|input| workspace.find(&input.path)).collect::<Vec<_>>();
        let (files, importers) = (ids(&inputs), ids(if named.is_empty() { &context } else { &inputs }));
        problems.extend(note_on_imports(&discovery, &workspace, &importers));
        let edited = edit(&mut workspace, &files, &settings, &mut problems);
        // Never dropped: the process is about to end, and freeing a large project takes a while.
        let workspace = Box::leak(Box::new(workspace));
        (Project { workspace, files, settings, problems, progress: Some(progress) }, edited)
    }
}

fn note_on_imports(discovery: &Discovery, workspace: &Workspace, files: &[FileId]) -> Option<Problem> {
    threads::guarded(|| discovery.missing_imports(workspace, files)).ok().flatten()
}

fn settings_for(folder: &Path, named: &HashSet<PathBuf>, flags: ProjectFlags, problems: &mut Vec<Problem>) -> Settings {
    let here = paths::working_directory();
    let config = flags.config.as_deref().map(paths::absolute);
    let mut settings = match config.or_else(|| settings::nearest(folder)).or_else(|| settings::nearest(here)) {
        Some(file) => Settings::from_file(&file, problems),
        None => Settings::new(if folder.starts_with(here) { here } else { files::above_packages(folder) }),
    };
    settings.exclude.extend(flags.exclude);
    let targets = Some(named).filter(|named| !named.is_empty() || paths::is_vast(folder));
    settings.find_subprojects(folder, targets, flags.config.is_none(), problems);
    if let Some(python) = &flags.python {
        settings.in_each_layer(|layer| layer.set_python(here, python));
    }
    settings
}

pub(super) struct Project {
    pub(super) workspace: &'static Workspace,
    /// Those that were asked for and could be read, ordered by path.
    pub(super) files: Vec<FileId>,
    pub(super) settings: Settings,
    problems: Vec<Problem>,
    progress: Option<Progress>,
}

impl Project {
    /// Runs the long part of a command under the progress line, then reports the problems met so far.
    pub(super) fn analyse<T>(
        &mut self,
        console: &mut Console,
        work: impl FnOnce(&Project, jumpscope_analysis::Progress) -> T,
    ) -> Result<T, String> {
        let progress = self.progress.take();
        progress.iter().for_each(|line| line.watch(self.workspace));
        let answer = threads::guarded(|| {
            work(self, &|done, total| progress.iter().for_each(|line| line.count("Analysing", done, total)))
        });
        drop(progress);
        self.problems.drain(..).for_each(|problem| console.report(&problem));
        answer
    }

    /// For the commands that print no diagnostics: says which files could be understood only in part.
    pub(super) fn warn_of_syntax_errors(&self, console: &mut Console) {
        let others = Code::ALL.iter().filter(|code| !matches!(code, Code::SyntaxError | Code::LimitExceeded));
        let settings = jumpscope_analysis::Settings {
            severities: others.map(|&code| (code, None)).collect(),
            ..Default::default()
        };
        let found =
            threads::guarded(|| self.workspace.diagnostics_of(&self.files, &settings, &|_, _| ())).unwrap_or_default();
        for (&file, errors) in self.files.iter().zip(found) {
            if let Some(first) = errors.first() {
                let problem =
                    Problem::warning(format!("{}: {}; the verdicts may be incomplete", first.code, first.message));
                let position = self.workspace.line_index(file).line_column(first.range.start());
                console.report(&problem.in_file(&self.workspace.file(file).path).at(position));
            }
        }
    }

    /// Asks about each file in parallel. A fault on one of them is reported, and spares the others.
    pub(super) fn each<T: Send>(
        &self,
        files: &[FileId],
        console: &mut Console,
        query: impl Fn(FileId) -> T + Sync,
    ) -> Vec<Option<T>> {
        let answers: Vec<_> = files.par_iter().with_max_len(1).map(|&file| threads::guarded(|| query(file))).collect();
        let mut report =
            |file, message| console.report(&Problem::error(message).in_file(&self.workspace.file(file).path));
        files.iter().zip(answers).map(|(&file, answer)| answer.map_err(|message| report(file, message)).ok()).collect()
    }
}

//! What must hold of any text in any language. The library is called directly, so no panic is caught on the way.

#![cfg(feature = "languages")]

mod questions;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::sync::{Arc, Once};

use jumpscope_analysis::fixture::MemoryHost;
use jumpscope_analysis::{Code, FileId, Language, PythonEnvironment, Settings, Severity, Workspace};
use jumpscope_syntax::{SyntaxError, TextRange};

/// That of the binary's own threads.
const STACK_BYTES: usize = 256 << 20;

/// One text in this many is also reached by an edit, which triples its cost.
const EDITED: usize = 4;

/// Runs `work` as the binary would, but all on this thread, so that an input always takes the same path.
pub fn on_deep_stack(work: impl FnOnce()) {
    static POOL: Once = Once::new();
    POOL.call_once(|| rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap());
    stacker::grow(STACK_BYTES, || {
        work();
        // What was left for another thread to free.
        while rayon::yield_now() == Some(rayon::Yield::Executed) {}
    });
}

/// The tree prints back as the text, and every error lies within it.
pub fn check_tree(text: &str, printed: &str, errors: &[SyntaxError]) {
    assert_eq!(printed, text);
    errors.iter().for_each(|error| check_range(text, error.range));
}

/// Every question has a well-formed answer, and an edit leaves the answers of a fresh start.
pub fn check_analysis(name: &str, language: Language, text: &str) {
    let seed = BuildHasherDefault::<DefaultHasher>::default().hash_one(text) as usize;
    let path = Path::new("/project").join(name);
    let load = |text: &str| {
        let mut workspace = Workspace::new(Arc::new(MemoryHost::default()));
        workspace.set_python_environment(PythonEnvironment { roots: vec!["/project".into()], ..Default::default() });
        let file = workspace.set_file(&path, language, text.into());
        (workspace, file)
    };
    let (fresh, file) = load(text);
    let answers = questions::about_file(&fresh, file);
    let actions = questions::about_places(&fresh, file, seed);
    // An `ignore` comment could silence a syntax error.
    let parses = |text: &str| {
        let (workspace, file) = load(&text.replace("ignore", "unused"));
        has_sound_syntax(&workspace, file)
    };
    let action = actions.get(seed % actions.len().max(1)).filter(|_| has_sound_syntax(&fresh, file));
    if let Some(action) = action.filter(|_| !text.contains("ignore") || parses(text)) {
        let changed = action.apply(text);
        assert!(parses(&changed), "`{}` breaks the syntax:\n{changed}", action.title);
    }
    if language == Language::Python && (seed >> 32).is_multiple_of(EDITED) {
        let mut lines: Vec<&str> = text.split('\n').collect();
        let removed = lines.remove(seed % lines.len());
        let (mut edited, file) = load(&lines.join("\n"));
        questions::about_file(&edited, file);
        edited.set_file(&path, language, text.into());
        assert_eq!(questions::about_file(&edited, file), answers, "after adding the line {removed:?}");
    }
}

fn has_sound_syntax(workspace: &Workspace, file: FileId) -> bool {
    let diagnostics = workspace.diagnostics(file, &Settings::default());
    diagnostics.iter().all(|diagnostic| !matches!(diagnostic.code, Code::SyntaxError | Code::LimitExceeded))
}

/// Turns on what is off by default.
fn every_diagnostic() -> Settings {
    let severities = [Code::UncaughtException, Code::UndocumentedRaise].map(|code| (code, Some(Severity::Warning)));
    Settings { severities: severities.into(), hints: true, ..Settings::default() }
}

fn check_range(text: &str, range: TextRange) {
    assert!(text.get(std::ops::Range::<usize>::from(range)).is_some(), "{range:?} is no part of the text");
}
